"""The exact answer for a few columns, by dynamic programming over subsets."""

from collections.abc import Callable

import numpy as np

from ...arrays import Floats
from ..request import Request

MOST_COLUMNS = 16


def best_by_subsets(values: Floats, request: Request, check: Callable[[], None]) -> list[int]:
    """Return the best path, or cycle, through `n_axes` columns (the Held-Karp algorithm)."""
    count, n_axes, first, cycle = len(values), request.n_axes, request.first, request.cycle
    subsets = np.arange(1 << count)
    sizes = np.bitwise_count(subsets)
    # A cycle starts at the pinned column, or else at its lowest, so its subset says where to close.
    origins = np.bitwise_count((subsets & -subsets) - 1).astype(np.intp)
    if first is not None:
        origins[:] = first
    # best[last, subset] is the weight of the best path through a subset that ends at `last`.
    best = np.full((count, len(subsets)), -np.inf)
    for start in range(count) if first is None else [first]:
        best[start, 1 << start] = 0
    for size in range(1, n_axes):
        check()
        layer = subsets[sizes == size]
        # Keep rows long, as numpy is slow to take the maximum of many short ones.
        paths = best.take(layer, axis=1)
        for last in range(count):
            is_open = layer >> last & 1 == 0
            if cycle and first is None:
                is_open &= origins[layer] < last
            longer = (paths + values[last, :, None]).max(axis=0)
            best[last, layer[is_open] | 1 << last] = longer[is_open]
    layer = subsets[sizes == n_axes]
    totals = best.T[layer] + (values[origins[layer]] if cycle else 0)
    row, last = divmod(int(totals.argmax()), count)
    subset, path = int(layer[row]), [last]
    while len(path) < n_axes:
        subset ^= 1 << path[-1]
        path.append(int((best[:, subset] + values[path[-1]]).argmax()))
    return path[::-1]
