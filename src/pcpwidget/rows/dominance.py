"""Non-dominated sorting of points, where less is better in every coordinate.

moocore does the work. It is compiled, so there is a numpy fallback for platforms with no wheel.
"""

from bisect import bisect_left
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from ..arrays import Array, Floats, Mask

#: moocore takes no more coordinates than this.
_MOST_FOR_MOOCORE = 31


def ranks(points: Floats) -> Array:
    """Return 0 for non-dominated points, 1 for those that only these dominate, and so on."""
    if moocore := _moocore_for(points):
        return np.asarray(moocore.pareto_rank(points), np.int64)
    distinct, places = np.unique(points, axis=0, return_inverse=True)
    ranked = distinct.shape[1] == 1 or not len(distinct)
    return (np.arange(len(distinct)) if ranked else _sorted_ranks(distinct))[places.ravel()]


def unbeaten(points: Floats) -> Mask:
    """Return the mask of the non-dominated points. This is faster than `ranks(points) == 0`."""
    if moocore := _moocore_for(points):
        return np.asarray(moocore.is_nondominated(points, keep_weakly=True), bool)
    found, left = np.zeros(len(points), bool), np.lexsort(points.T)
    while len(left):
        rest, first = points[left], points[left[0]]
        found[left[(rest == first).all(axis=1)]] = True
        left = left[(rest < first).any(axis=1)]
    return found


def _moocore_for(points: Floats) -> Any:
    """Return the moocore module if it is installed and accepts the points, or else None."""
    if len(points) < 2 or not 2 <= points.shape[1] <= _MOST_FOR_MOOCORE:
        return None
    try:
        return import_module("moocore")
    except ImportError:
        return None


def _sorted_ranks(points: Floats) -> Array:
    """Rank distinct, lexicographically sorted points, so that none dominates an earlier one.

    A point that one front dominates is dominated by every earlier front too, so a binary search
    finds its own.
    """
    fronts: list[Floats] = []
    found = np.empty(len(points), np.int64)
    for row, point in enumerate(points[:, 1:, None]):
        found[row] = rank = bisect_left(fronts, True, key=partial(_admits, point))
        if rank == len(fronts):
            fronts.append(point)
        else:
            # Sorting settled the first coordinate, so drop members that are no better in any other.
            front = fronts[rank]
            fronts[rank] = np.hstack([front[:, (front < point).any(axis=0)], point])
    return found


def _admits(point: Floats, front: Floats) -> bool:
    """Return whether no member of a front dominates the point."""
    return not (front <= point).all(axis=0).any()
