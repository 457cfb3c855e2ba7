"""`importance`: rank columns by how much they tell about a target column."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..progress import Monitor, watching
from .cache import WeightCache, as_cache
from .explained import Explained, explained
from .target_tables import check_target, tables_in_engine, tables_in_memory


def importance(
    data: Any,
    target: Any,
    *,
    columns: Iterable[str] | None = None,
    pushdown: bool | None = None,
    monitor: Monitor | None = None,
) -> dict[str, float]:
    """Rank columns by the share of a target's entropy that each one explains.

    Shares are corrected for chance: noise scores about 0, and a copy of the target 1. Each column
    is scored alone, so the shares need not add up to 1. Rows with no target are left out. In other
    columns a missing value counts as a value, as an unused setting may be what decides a result.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
    target : str
        The name of the column to explain.
    columns : iterable of str, optional
        The columns to score. By default, all that can be axes. The target is never scored.
    pushdown : bool, optional
        Whether a lazy table stays in its engine (DuckDB, polars, Dask or Spark) instead of being
        loaded into memory. By default its size decides.
    monitor : pcpwidget.progress.Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    dict of str to float
        Each column's share, from 0 to 1, highest first.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"noise": [1, 2] * 6, "dose": [1] * 6 + [2] * 6, "cured": ["no"] * 6 + ["yes"] * 6}
    >>> pcp.importance(table, "cured")
    {'dose': 1.0, 'noise': 0.0}
    """
    cache, names = as_cache(data, columns, pushdown, {"target": target}, monitor)
    return ranked(
        explained_by_column(cache, cache.table.column(target, "target").name, names, monitor)
    )


def ranked(found: Mapping[str, Explained]) -> dict[str, float]:
    """Return the shares, highest first. Ties, such as zeros, keep their order."""
    return {name: found[name].share for name in sorted(found, key=lambda name: -found[name].share)}


def explained_by_column(
    cache: WeightCache, target: str, names: Iterable[str], monitor: Monitor | None = None
) -> dict[str, Explained]:
    """Return how much of the target each other column in `names` explains, and cache it."""
    others, known, population = [n for n in names if n != target], cache.explained, cache.population
    if not others:
        check_target(cache.table.columns[target])
    if uncached := [name for name in others if (target, name) not in known]:
        with watching(monitor) as watcher:
            if population is not None and population.is_counted:
                tables = tables_in_engine(population, target, uncached, watcher)
            else:
                tables = tables_in_memory(cache.table, target, uncached, watcher)
            for name, counts in zip(uncached, tables, strict=True):
                known[target, name] = explained(counts)
    return {name: known[target, name] for name in others}
