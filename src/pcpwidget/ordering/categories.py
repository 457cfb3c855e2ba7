"""Sort the categories of unordered categorical axes, to reduce crossings.

Each such axis is first sorted by its categories' mean rank in the column that separates them best,
so that the labels' spelling never matters. Once the axes are ordered, one category at a time moves
to where the fewest lines cross in the adjacent gaps, until no move helps. If the measure depends on
the order of categories, the axis search and this sorting alternate.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from itertools import cycle, pairwise

import numpy as np

from ..arrays import Array, Floats
from ..progress import Cancelled, with_progress
from ..table import Column, Table
from ..weighting.registry import find_measure
from .request import Request
from .result import Ordering

_ROUNDS = 3
#: Moving categories one at a time costs the square of their number.
_MAX_SORTED_CATEGORIES = 500
#: A neighbour with more distinct values is counted in this many levels of equal count.
_RANK_LEVELS = 2048
_ROWS_FOR_START = 20_000
_STAGE = "Sorting categories"
_TIME_LIMIT_NOTICE = (
    "The time limit ended the sorting of categories early; time_limit=None finishes it."
)

Search = Callable[[Request], Ordering]


def with_sorted_categories(search: Search, request: Request) -> Ordering:
    """Run `search` and sort the categories. Return the ordering, with `categories` filled in.

    All searches and all sorting share the request's one time limit.
    """
    cache = request.cache("sort_categories=True")
    if not any(_is_sortable(cache.table.columns[name]) for name in request.names):
        return search(request)
    is_order_ignored = find_measure(request.measure).kernel.ignores_category_order
    table, is_initialized = _with_initial_orders(request)
    # Leave time for sorting, and for a second search if sorting changes the weights.
    limit = request.time_limit * (3 / 4 if is_order_ignored else 1 / 3)
    began = time.monotonic()
    ordering = search(replace(request, source=cache.with_table(table), time_limit=limit))
    if ordering.cancelled or request.monitor.cancelled:
        is_finished = True
    elif is_order_ignored:
        table, is_finished = _with_fewer_crossings(table, ordering, request, request.deadline())
    else:
        seconds = time.monotonic() - began
        table, ordering, is_finished = _sort_and_search(search, request, table, ordering, seconds)
    # The bound also depends on the category order of candidates that got no axis, so report those.
    names = ordering.columns + ([] if is_order_ignored else request.names)
    columns = (table.columns[name] for name in names)
    return replace(
        ordering,
        categories={each.name: list(each.categories) for each in columns if _is_sortable(each)},
        cancelled=ordering.cancelled or request.monitor.cancelled,
        notices=ordering.notices
        + (() if is_initialized and is_finished else (_TIME_LIMIT_NOTICE,)),
    )


def _sort_and_search(
    search: Search, request: Request, table: Table, ordering: Ordering, search_seconds: float
) -> tuple[Table, Ordering, bool]:
    """Sort and search in turns. Return a table, its ordering, and whether time sufficed."""
    end = request.started + request.time_limit
    for _ in range(_ROUNDS):
        # The next search is given a little longer than the first one took.
        improved, is_finished = _with_fewer_crossings(
            table, ordering, request, end - 1.25 * search_seconds
        )
        if improved is table or request.monitor.cancelled:
            return table, ordering, is_finished
        now, source = time.monotonic(), request.cache().with_table(improved)
        limit = max(end - now, search_seconds)
        try:
            ordering = search(replace(request, source=source, started=now, time_limit=limit))
        except (Cancelled, KeyboardInterrupt):
            return table, replace(ordering, cancelled=True), True
        table = improved
        if ordering.cancelled or not is_finished:
            return table, ordering, is_finished
    return table, ordering, True


def _is_sortable(column: Column) -> bool:
    count = len(column.categories)
    return column.is_category and not column.is_ordered and 1 < count <= _MAX_SORTED_CATEGORIES


def _in_order(column: Column, order: Array) -> Column:
    return column.with_categories([column.categories[index] for index in order])


def _coarse_ranks(column: Column) -> Array:
    """Return each row's dense rank, in at most `_RANK_LEVELS` levels; -1 where it is missing."""
    _, ranks, counts = np.unique(column.present(), return_inverse=True, return_counts=True)
    if len(counts) > _RANK_LEVELS:
        ranks = ((counts.cumsum(dtype=np.int64) - counts) * _RANK_LEVELS // counts.sum())[ranks]
    axis_ranks = np.full(len(column.values), -1)
    axis_ranks[column.is_present()] = ranks
    return axis_ranks


def _with_initial_orders(request: Request) -> tuple[Table, bool]:
    """Return the table with each sortable column in its initial order, and whether time sufficed.

    Columns that are not reached in a quarter of the time limit are ordered by count.
    """
    table, deadline = request.cache().table, time.monotonic() + request.time_limit / 4
    columns = [table.columns[name] for name in request.names]
    sortable = [_by_count(column) for column in columns if _is_sortable(column)]
    rows = np.arange(0, table.n_rows, max(1, table.n_rows // _ROWS_FOR_START))
    references = [_coarse_ranks(c.take(rows)) for c in columns if c.is_ordered or not c.is_category]
    for index, column in enumerate(with_progress(sortable, _STAGE, request.monitor)):
        if references and time.monotonic() >= deadline:
            return table.with_columns(*sortable), False
        sample = column.take(rows)
        variances = (_between_variance(sample, reference) for reference in references)
        _, means = max(variances, key=lambda variance: variance[0], default=(0, None))
        if means is not None:
            sortable[index] = _in_order(column, means.argsort(kind="stable"))
    return table.with_columns(*sortable), True


def _by_count(column: Column) -> Column:
    """Sort the categories by decreasing count, breaking ties by first occurrence."""
    codes, first_rows, counts = np.unique(column.present(), return_index=True, return_counts=True)
    return _in_order(column, codes[np.lexsort((first_rows, -counts))])


def _between_variance(column: Column, reference: Array) -> tuple[float, Floats]:
    """Return the between-category variance of the ranks in `reference`, and the category means."""
    both = column.is_present() & (reference >= 0)
    codes, ranks, size = column.values[both], reference[both].astype(float), len(column.categories)
    if not len(ranks) or not ranks.std():
        return 0.0, np.zeros(size)
    counts = np.bincount(codes, minlength=size)
    means = np.bincount(codes, (ranks - ranks.mean()) / ranks.std(), size) / np.maximum(counts, 1)
    return round(float(counts @ means**2), 6), means.round(9)


def _with_fewer_crossings(
    table: Table, ordering: Ordering, request: Request, deadline: float
) -> tuple[Table, bool]:
    """Sort each sortable axis until no single move improves it, or the search is cancelled.

    Return the table, which is the same object if nothing moved, and whether time sufficed.
    """
    columns = {name: table.columns[name] for name in ordering.columns}
    neighbors: dict[str, list[tuple[str, bool]]] = {name: [] for name in columns}
    for left, right in pairwise(columns):
        is_opposed = (left in ordering.flipped) != (right in ordering.flipped)
        neighbors[left].append((right, is_opposed))
        neighbors[right].append((left, is_opposed))
    sortable = [name for name in columns if neighbors[name] and _is_sortable(columns[name])]
    ranks: dict[str, Array] = {}
    unsettled, moved = set(sortable), {}
    # Each change removes crossings, so this ends.
    for name in cycle(sortable):
        if not unsettled or request.monitor.cancelled or time.monotonic() >= deadline:
            break
        if name not in unsettled:
            continue
        unsettled.remove(name)
        ranks |= {n: _coarse_ranks(columns[n]) for n, _ in neighbors[name] if n not in ranks}
        costs = sum(
            _crossings(columns[name], ranks[other], is_opposed)
            for other, is_opposed in neighbors[name]
        )
        order = _cheapest_order(np.asarray(costs), deadline)
        if order != sorted(order):
            moved[name] = columns[name] = _in_order(columns[name], np.array(order))
            ranks.pop(name, None)
            unsettled.update(other for other, _ in neighbors[name] if other in sortable)
    is_finished = not sortable or time.monotonic() < deadline
    return table.with_columns(*moved.values()) if moved else table, is_finished


def _crossings(column: Column, neighbor: Array, is_opposed: bool) -> Array:
    """Return a matrix whose [a, b] counts the crossings of categories a and b if a is below b."""
    both = column.is_present() & (neighbor >= 0)
    size, width = len(column.categories), int(neighbor.max(initial=0)) + 1
    cells = column.values[both].astype(np.intp) * width + neighbor[both]
    counts = np.bincount(cells, minlength=size * width).reshape(size, width).astype(float)
    # Floats multiply many times faster than integers, and are exact up to 2**53 crossings.
    crossings = (counts @ (counts.cumsum(axis=1) - counts).T).astype(np.int64)
    return np.asarray(crossings.T if is_opposed else crossings)


def _cheapest_order(costs: Array, deadline: float) -> list[int]:
    """Move one category at a time to its cheapest position, until no move lowers the cost."""
    order, swap_costs = list(range(len(costs))), costs.T - costs
    has_moved = True
    while has_moved and time.monotonic() < deadline:
        has_moved = False
        for category in list(order):
            place = order.index(category)
            del order[place]
            # What it costs to lift the category past each of the others in turn.
            costs_by_place = np.concatenate([[0], swap_costs[category, order].cumsum()])
            if costs_by_place.min() < costs_by_place[place]:
                place, has_moved = int(costs_by_place.argmin()), True
            order.insert(place, category)
    return order
