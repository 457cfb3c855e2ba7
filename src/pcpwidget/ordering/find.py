"""`find_order`: validate the arguments, run the method, and add flips and notices."""

import math
import time
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError, unknown, whole_number
from ..progress import Cancelled, Monitor, watching
from ..weighting import WeightCache, Weights
from ..weighting.cache import as_cache
from ..weighting.measures.custom import PairFunction
from ..weighting.options import number_above, switch
from ..weighting.registry import DEFAULT_MEASURE, find_measure
from .categories import with_sorted_categories
from .flips import fewest_flips, rank_agreements
from .greedy import first_best
from .registry import find_method, split_options
from .request import Request
from .result import Ordering
from .spectral import greatest_contribution
from .target import with_target

#: Up to this many cells, flips are quick enough to finish after a cancel.
_QUICK_CELLS = 1_000_000


def find_order(
    data: Any,
    method: str = "optimal",
    *,
    measure: str | PairFunction | None = None,
    columns: Iterable[str] | None = None,
    n_axes: int | None = None,
    first: str | None = None,
    cycle: bool = False,
    flip: bool = False,
    sort_categories: bool = False,
    time_limit: float | None = 10,
    seed: int = 0,
    pushdown: bool | None = None,
    monitor: Monitor | None = None,
    **options: Any,
) -> Ordering:
    """Find a good order for the axes of a parallel-coordinates plot.

    A search that is cancelled or interrupted returns its best order so far, if it has one.

    Parameters
    ----------
    data : table or Weights
        Any table that the widgets accept, or weights that are already computed.
    method : str, default "optimal"
        A name from `methods()`.
    measure : str or callable, optional
        A name from `measures()`, or a function of two arrays. By default, mutual information.
    columns : iterable of str, optional
        The candidates for axes. By default, all columns that can be axes.
    n_axes : int, optional
        How many of the candidates to choose. By default, all of them.
    first : str, optional
        The column to pin as the leftmost axis, or `"auto"` to have one chosen.
    cycle : bool, default False
        Find the best closed tour, and cut it at its weakest pair, or at `first` if that is given.
        Only for the method `"optimal"`.
    flip : bool, default False
        Turn axes upside down so that neighbours rise together.
    sort_categories : bool, default False
        Sort unordered categories so that few lines cross.
    time_limit : float or None, default 10
        The time allowed for the search, in seconds. None sets no limit.
    seed : int, default 0
        The seed for the random steps of the method and the measure.
    pushdown : bool, optional
        Whether a lazy table stays in its engine (DuckDB, polars, Dask or Spark) instead of being
        loaded into memory. By default its size decides.
    monitor : pcpwidget.progress.Monitor, optional
        Receives progress reports, and can cancel the work.
    **options
        Options of the method or the measure. The method `"target"` takes `target`, by default the
        last column, which counts among the `n_axes`.

    Returns
    -------
    Ordering
        The axes from left to right, with their score and whether it is proved optimal.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"a": [1, 2, 3, 4], "b": [2, 4, 1, 3], "c": [1, 2, 4, 3]}
    >>> pcp.find_order(table, measure="pearson").columns
    ['a', 'c', 'b']
    >>> pcp.find_order(table, "greedy", measure="pearson", first="b", n_axes=2).columns
    ['b', 'c']
    """
    started = time.monotonic()
    method_options, measure_options = split_options(method, measure, options)
    source: WeightCache | Weights
    if isinstance(data, Weights):
        source, names = data, _names_among(data, columns, measure, measure_options)
    else:
        source, names = as_cache(data, columns, pushdown, options | {"first": first}, monitor)
    if method == "target":
        names = with_target(source, names, options.get("target"))
        # "auto" has no effect here: importance decides which column is leftmost.
        first = None if first == "auto" and first not in names else first
    measure = DEFAULT_MEASURE if measure is None else measure
    seed = whole_number("seed", seed, 0)
    if seed and "seed" in find_measure(measure).defaults:
        measure_options["seed"] = seed
    count = len(names) if n_axes is None else whole_number("n_axes", n_axes, 1, len(names))
    if switch("cycle", cycle) and method != "optimal":
        raise InputError(f"cycle=True needs the method 'optimal', not {method!r}")
    limit = math.inf if time_limit is None else number_above("time_limit", time_limit, 0, math.inf)
    with watching(monitor) as watcher:
        request = Request(
            source, names, method, measure, measure_options, count, bool(cycle), limit, seed,
            watcher, started, switch("flip", flip),
        )  # fmt: skip
        if request.flip and not request.measure_chooses_flips:
            request.cache("flip=True")
        search = partial(_run, first=first, options=method_options)
        if switch("sort_categories", sort_categories):
            result = with_sorted_categories(search, request)
        else:
            result = search(request)
    result = _with_sample_notices(result, request, sort_categories)
    return replace(result, seconds=time.monotonic() - started)


def _with_sample_notices(result: Ordering, request: Request, sorts: bool) -> Ordering:
    """Add notices of what was decided from a sample, for a table that stays in an engine."""
    population = request.cache().population if request.has_table else None
    if population is None or population.sample.n_rows == population.n_rows:
        return result
    parts = [f"the method {result.method!r}"] if find_method(result.method).reads_rows else []
    parts += ["the flips"] if request.flip and not request.measure_chooses_flips else []
    parts += ["the order of categories"] if sorts else []
    sampled = (f"A sample of {population.sample.n_rows:,} rows decided {' and '.join(parts)}.",)
    notices = (*result.notices, *population.notices(result.n_rows), *(sampled if parts else ()))
    return replace(result, notices=notices)


def _run(request: Request, first: object, options: dict[str, Any]) -> Ordering:
    """Run the method and choose flips. If it is cancelled, return its best order so far, if any."""
    request.first = _first(request, first)
    try:
        best = request.describe(find_method(request.method).run(request, **options))
    except (Cancelled, KeyboardInterrupt):
        if request.best is None:
            raise
        best = replace(request.best, cancelled=True)
    return (
        _with_flips(request, best) if request.flip and not request.measure_chooses_flips else best
    )


def _names_among(
    data: Weights, columns: Iterable[str] | None, measure: object, options: dict[str, Any]
) -> list[str]:
    """Return the candidates among precomputed weights, rejecting any change of measure."""
    if options or (measure is not None and find_measure(measure).name != data.measure):
        given = next(iter(options), "measure")
        raise InputError(
            f"{given}= cannot change weights that are already computed; "
            "give it to weights(), or pass the table"
        )
    names = data.names if columns is None else [data.names[i] for i in data.indices(columns)]
    if not names:
        raise InputError("there are no columns to order; give the weights of at least one")
    return names


def _first(request: Request, first: object) -> int | None:
    """Resolve `first`, a column or "auto", to an index into `request.names`."""
    if first is None:
        return None
    column = request.cache().table.find(first) if request.has_table else None
    name = str(first) if column is None else column.name
    if name in request.names:
        return request.names.index(name)
    if name != "auto":
        raise unknown("column", first, [*request.names, "auto"], "first")
    if not request.has_table:
        return first_best(np.sum(request.weights().values, axis=1))
    if find_measure(request.measure).kernel.has_univariate:
        names, options = request.names, request.measure_options
        cache = request.cache()
        kernel = cache.kernel(request.measure, names, len(names), request.monitor, options)
        return first_best(kernel.univariate())
    return greatest_contribution(request)


def _with_flips(request: Request, ordering: Ordering) -> Ordering:
    """Flip axes so that no two neighbours have a negative rank correlation."""
    table = request.cache().table
    columns = [table.columns[name] for name in ordering.columns]
    quick = table.n_rows * len(columns) <= _QUICK_CELLS
    try:
        agreements = rank_agreements(columns, Monitor() if quick else request.monitor)
    except (Cancelled, KeyboardInterrupt):
        return replace(ordering, cancelled=True)
    return replace(ordering, flipped=fewest_flips(ordering.columns, agreements))
