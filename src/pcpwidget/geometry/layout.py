"""Place axes on a line or a plane so that similar ones are close (Peltonen and Lin)."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..analysis.retrieval import TRADEOFF, Retrieval, checked_tradeoff
from ..arrays import Floats, Mask
from ..errors import LimitError, whole_number
from ..progress import Monitor, watching, with_progress
from ..table import Column
from ..weighting.cache import WeightCache, as_cache
from ..weighting.measures.kernel import PREPARING
from ..weighting.options import switch
from ..weighting.ranks import unit_ranks
from .balloon import Edges, balloon_positions, spanning_tree

MAX_LAYOUT_AXES = 500
#: On a line, no gap is less than this share of an even one.
LEAST_GAP = 0.5
#: On a plane, no distance is much less than this share of an even grid's.
LEAST_DISTANCE = 0.2


@dataclass(frozen=True, eq=False)
class Layout:
    """The result of a layout: a position within 0..1 for each axis, and a tree that joins them.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"a": [1, 2, 3, 4], "b": [2, 4, 1, 3], "c": [1, 2, 4, 3]}
    >>> layout = pcp.balloon_layout(table)
    >>> [(layout.names[i], layout.names[j]) for i, j in layout.edges]
    [('a', 'c'), ('b', 'c')]
    """

    #: The columns that were placed.
    names: list[str]
    #: A row for each name, with a coordinate for each dimension.
    positions: Floats
    #: The edges of the tree that joins the axes, as pairs of indices into `names`.
    edges: Edges


def neighbor_layout(
    data: Any,
    *,
    dims: int = 1,
    tradeoff: float = TRADEOFF,
    ranks: bool = False,
    seed: int = 0,
    columns: Iterable[str] | None = None,
    monitor: Monitor | None = None,
) -> Layout:
    """Place axes on a line or a plane, close together where rows have the same neighbours.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
    dims : {1, 2}, default 1
        1 for a line, 2 for a plane.
    tradeoff : float, default 0.5
        From 0 to 1. Towards 1 it avoids missed neighbours, and towards 0 false ones.
    ranks : bool, default False
        Find the rows' neighbours by rank instead of by value.
    seed : int, default 0
        The seed for the random starts.
    columns : iterable of str, optional
        The columns to use. By default, all that can be axes.
    monitor : pcpwidget.progress.Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Layout
        The positions, and as edges their minimum spanning tree before crowded axes are pushed
        apart. With `ranks` on a plane, the tree is that of the divergences between the columns.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"a": [1, 2, 3, 4], "b": [2, 4, 1, 3], "c": [1, 2, 4, 3]}
    >>> layout = pcp.neighbor_layout(table, dims=2)
    >>> layout.names, layout.positions.shape, len(layout.edges)
    (['a', 'b', 'c'], (3, 2), 2)
    """
    tradeoff, ranks = checked_tradeoff(tradeoff), switch("ranks", ranks)
    dims, seed = whole_number("dims", dims, 1, 2), whole_number("seed", seed, 0)
    cache, names = as_cache(data, columns)
    check_layout_size(len(names), "choose some with columns=[...]")
    varied = np.array([not cache.table.columns[name].is_constant for name in names])
    with watching(monitor) as watcher:
        if ranks:
            ranked = (
                _ranked(cache.table.columns[n]) for n in with_progress(names, PREPARING, watcher)
            )
            cache = WeightCache(cache.table.with_columns(*ranked))
        divergences = cache.get("neighbors", names, monitor=watcher).divergences()
        positions = place_axes(divergences, varied, dims, tradeoff, seed, watcher)
        if dims == 1:
            order = np.argsort(positions[:, 0], kind="stable")
            positions[order, 0] = readable_line(positions[order, 0])
            edges = spanning_tree(_distances(positions))
        else:
            edges = spanning_tree(divergences + divergences.T if ranks else _distances(positions))
            positions = readable_plane(positions, LEAST_DISTANCE, watcher)
    return Layout(list(names), positions, edges)


def _ranked(column: Column) -> Column:
    """Replace a column's values by their ranks. Ties share their mean rank."""
    ranks = np.zeros(len(column.values))
    if not column.is_constant:
        present = column.is_present()
        ranks[present] = unit_ranks(column.take(present))
    return Column(column.name, "number", ranks, column.missing)


def balloon_layout(
    data: Any, *, columns: Iterable[str] | None = None, monitor: Monitor | None = None
) -> Layout:
    """Place axes on a plane, as a balloon layout of their tree of correlations.

    The tree is the minimum spanning tree on `1 - abs(r)`, where r is Pearson's correlation. This
    is the baseline that Peltonen and Lin compare `neighbor_layout` with.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
    columns : iterable of str, optional
        The columns to use. By default, all that can be axes.
    monitor : pcpwidget.progress.Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Layout
        The positions within the unit square, and the edges of the tree.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"a": [1, 2, 3, 4], "b": [2, 4, 1, 3], "c": [1, 2, 4, 3]}
    >>> layout = pcp.balloon_layout(table)
    >>> layout.positions.shape, layout.edges
    ((3, 2), [(0, 2), (1, 2)])
    """
    cache, names = as_cache(data, columns)
    check_layout_size(len(names), "choose some with columns=[...]")
    edges = spanning_tree(1 - cache.get("pearson", names, monitor=monitor).values)
    return Layout(list(names), _in_unit_square(balloon_positions(len(names), edges)), edges)


def check_layout_size(count: int, remedy: str) -> None:
    if count > MAX_LAYOUT_AXES:
        raise LimitError(f"{count:,} axes are past a layout's limit of {MAX_LAYOUT_AXES}; {remedy}")


def place_axes(
    divergences: Floats,
    varied: Mask,
    dims: int,
    tradeoff: float,
    seed: int,
    monitor: Monitor,
    deadline: float = math.inf,
) -> Floats:
    """Return the positions of lowest retrieval cost found by a `time.monotonic` deadline.

    Constant columns (those not `varied`) resemble no other, and are placed to one side.
    """
    count = int(varied.sum())
    positions = np.zeros((len(varied), dims))
    if count > 2:
        among_varied = divergences[np.ix_(varied, varied)]
        positions[varied] = _optimized(among_varied, dims, tradeoff, seed, monitor, deadline)
    else:
        positions[varied, 0] = np.arange(count)
    step = (np.ptp(positions[:, 0]) or 1) / max(count, 1) ** (1 / dims)
    constant_indices = np.arange(len(varied) - count)
    if dims == 1:
        positions[~varied, 0] = positions.max() + step * (constant_indices + 1)
    else:
        height = int(np.sqrt(len(varied))) + 1
        corner = [positions[:, 0].max() + step, positions[:, 1].min()]
        positions[~varied] = corner + step * np.column_stack(np.divmod(constant_indices, height))
    return positions


def _optimized(
    divergences: Floats, dims: int, tradeoff: float, seed: int, monitor: Monitor, deadline: float
) -> Floats:
    """Minimise the retrieval cost from several starts, and return the best positions."""
    count = len(divergences)
    # A perplexity of 1, which three axes would get, is only reached in the limit.
    retrieval = Retrieval(divergences, float(np.clip((count - 1) / 2, 1.5, 7)), tradeoff)
    random = np.random.default_rng(seed)
    classical = retrieval.classical_start(dims)
    starts = [
        classical * (1 - disorder) + random.normal(size=(count, dims)) * 0.3 * disorder
        for disorder in np.linspace(0.02, 1, 8 if count <= 100 else 2)
    ]

    def report(index: int, done: float) -> None:
        monitor.step("Placing axes", (index + done) / len(starts))

    trials = [
        retrieval.minimize(start, "CG", 200, partial(report, index), deadline)
        for index, start in enumerate(starts)
        if not index or time.monotonic() < deadline
    ]
    best = min(trials, key=lambda trial: trial[0])[1]
    # The cost ignores rotation and reflection: put the long side along x, and the first column low.
    best = best - best.mean(axis=0)
    best = best @ np.linalg.svd(best, full_matrices=False)[2].T
    return np.asarray(best * np.where(best[0] > 0, -1, 1))


def readable_line(positions: Floats) -> Floats:
    """Rescale ordered positions to 0..1, evening out their gaps enough to keep `LEAST_GAP`."""
    if len(positions) == 1:
        return np.array([0.5])
    gaps = np.abs(np.diff(positions))
    gaps = gaps / gaps.mean() if gaps.any() else np.ones_like(gaps)
    cumulative = np.cumsum([0, *(LEAST_GAP + (1 - LEAST_GAP) * gaps)])
    return np.asarray(cumulative / cumulative[-1])


def _distances(positions: Floats) -> Floats:
    return np.asarray(np.linalg.norm(positions[:, None] - positions, axis=2))


def _in_unit_square(positions: Floats) -> Floats:
    """Centre and scale positions to fit the unit square, keeping their aspect ratio."""
    low, high = positions.min(axis=0), positions.max(axis=0)
    centred: Floats = (positions - (low + high) / 2) / ((high - low).max() or 1)
    return np.clip(centred + 0.5, 0, 1)


def readable_plane(positions: Floats, share: float, monitor: Monitor) -> Floats:
    """Push apart the axes that are closer than a `share` of an even grid's spacing."""
    least = share / np.sqrt(len(positions))
    angles = np.arange(len(positions)) * 2.4
    jitter = 1e-6 * np.column_stack([np.cos(angles), np.sin(angles)])
    positions = _in_unit_square(positions) + jitter
    for _ in range(100):
        monitor.check()
        distances = _distances(positions)
        np.fill_diagonal(distances, np.inf)
        if distances.min() > 0.95 * least:
            break
        pushes = np.maximum(least / distances - 1, 0) / 2
        positions += pushes.sum(axis=1)[:, None] * positions - pushes @ positions
    return _in_unit_square(positions)
