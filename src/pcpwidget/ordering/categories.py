"""Sorting the categories of axes that have no order of their own, to reduce crossings.

Each such axis starts in the order of the column that its categories differ most in, so that
spelling never counts. Once the axes are ordered, one category at a time moves to the place
where the fewest lines cross in the gaps beside it, until none gains. Under a measure that
sees the order of categories, the two searches take turns.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..arrays import Array, Floats
from ..progress import Monitor, with_progress
from ..table import Column, Table
from ..weighting import WeightCache, measures
from .result import Ordering

_ROUNDS = 3
#: Moving categories one at a time costs the square of their number.
_MAX_SORTED_CATEGORIES = 500
#: A neighbour with more distinct values is counted in this many levels of equal count.
_RANK_LEVELS = 2048
_ROWS_FOR_START = 20_000


def with_sorted_categories(
    search: Callable[[WeightCache], Ordering],
    cache: WeightCache,
    names: list[str],
    monitor: Monitor,
) -> Ordering:
    """The result of `search`, with `categories` for each of its unordered category axes."""
    table = _with_initial_orders(cache.table, names, monitor)
    ordering = search(cache.with_table(table))
    for _ in range(_ROUNDS):
        if ordering.cancelled or monitor.cancelled:
            break
        improved = _with_fewer_crossings(table, ordering)
        if _categories(improved, ordering) == _categories(table, ordering):
            break
        table, resorted = improved, cache.with_table(improved)
        if _scores_the_same(resorted, ordering):
            break
        ordering = search(resorted)
    return replace(ordering, categories=_categories(table, ordering))


def _is_sortable(column: Column) -> bool:
    count = len(column.categories)
    return column.is_category and not column.is_ordered and 1 < count <= _MAX_SORTED_CATEGORIES


def _categories(table: Table, ordering: Ordering) -> dict[str, list[str]]:
    columns = (table.columns[name] for name in ordering.columns)
    return {column.name: list(column.categories) for column in columns if _is_sortable(column)}


def _scores_the_same(cache: WeightCache, ordering: Ordering) -> bool:
    if ordering.measure not in measures():
        return False
    weights = cache.get(
        ordering.measure, ordering.columns, monitor=Monitor(), **ordering.measure_options
    )
    return math.isclose(weights.score(ordering.columns, ordering.flipped), ordering.score)


def _in_order(column: Column, order: Array) -> Column:
    return column.with_categories([column.categories[index] for index in order])


def _coarse_ranks(column: Column) -> Array:
    """Each row's rank among the distinct values, or -1 where it has none."""
    _, ranks, counts = np.unique(column.present(), return_inverse=True, return_counts=True)
    if len(counts) > _RANK_LEVELS:
        ranks = ((counts.cumsum(dtype=np.int64) - counts) * _RANK_LEVELS // counts.sum())[ranks]
    axis_ranks = np.full(len(column.values), -1)
    axis_ranks[column.is_present()] = ranks
    return axis_ranks


def _with_initial_orders(table: Table, names: list[str], monitor: Monitor) -> Table:
    columns = [table.columns[name] for name in names]
    sortable = [_by_count(column) for column in columns if _is_sortable(column)]
    if not sortable:
        return table
    rows = np.arange(0, table.n_rows, max(1, table.n_rows // _ROWS_FOR_START))
    guides = [_coarse_ranks(c.take(rows)) for c in columns if c.is_ordered or not c.is_category]
    initial = []
    for column in with_progress(sortable, "Sorting categories", monitor):
        variances = (_between_variance(column.take(rows), guide) for guide in guides)
        _, means = max(variances, key=lambda variance: variance[0], default=(0, None))
        initial.append(column if means is None else _in_order(column, means.argsort(kind="stable")))
    return table.with_columns(*initial)


def _by_count(column: Column) -> Column:
    """The commonest first, and of equals the one that occurs first."""
    codes, first_rows, counts = np.unique(column.present(), return_index=True, return_counts=True)
    return _in_order(column, codes[np.lexsort((first_rows, -counts))])


def _between_variance(column: Column, guide: Array) -> tuple[float, Floats]:
    """How much of a guide's variance lies between the categories, and their mean ranks in it."""
    both = column.is_present() & (guide >= 0)
    codes, ranks, size = column.values[both], guide[both].astype(float), len(column.categories)
    if not len(ranks) or not ranks.std():
        return 0.0, np.zeros(size)
    counts = np.bincount(codes, minlength=size)
    means = np.bincount(codes, (ranks - ranks.mean()) / ranks.std(), size) / np.maximum(counts, 1)
    return round(float(counts @ means**2), 6), means.round(9)


def _with_fewer_crossings(table: Table, ordering: Ordering) -> Table:
    """The table with each sortable axis in an order that no single move improves."""
    columns = {name: table.columns[name] for name in ordering.columns}
    gaps = [
        (left, right, (left in ordering.flipped) != (right in ordering.flipped))
        for left, right in pairwise(ordering.columns)
        if _is_sortable(columns[left]) or _is_sortable(columns[right])
    ]
    axis_ranks = {name: _coarse_ranks(columns[name]) for gap in gaps for name in gap[:2]}
    # Each change removes crossings, so this ends.
    has_changed = True
    while has_changed:
        has_changed = False
        for name in (name for name in axis_ranks if _is_sortable(columns[name])):
            costs = sum(
                _crossings(columns[name], axis_ranks[right if left == name else left], is_opposed)
                for left, right, is_opposed in gaps
                if name in (left, right)
            )
            order = _cheapest_order(np.asarray(costs))
            if order != sorted(order):
                columns[name] = _in_order(columns[name], np.array(order))
                axis_ranks[name], has_changed = _coarse_ranks(columns[name]), True
    return table.with_columns(*columns.values())


def _crossings(column: Column, neighbor: Array, is_opposed: bool) -> Array:
    """At [a, b], how many lines of the two categories cross if a lies below b."""
    both = column.is_present() & (neighbor >= 0)
    size, width = len(column.categories), int(neighbor.max(initial=0)) + 1
    cells = column.values[both].astype(np.intp) * width + neighbor[both]
    counts = np.bincount(cells, minlength=size * width).reshape(size, width)
    crossings = counts @ (counts.cumsum(axis=1, dtype=np.int64) - counts).T
    return np.asarray(crossings.T if is_opposed else crossings)


def _cheapest_order(costs: Array) -> list[int]:
    order, swap_costs = list(range(len(costs))), costs.T - costs
    has_moved = True
    while has_moved:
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
