"""Ranks of a column's values, exact for every kind of number."""

import numpy as np

from ..arrays import Array, Floats
from ..table import Column
from ..table.column import fraction

FINE_CELLS = 1 << 15


def fine_cells(values: Array) -> Array:
    """Map values monotonically to `FINE_CELLS` grid cells, as the first pass of a bucket sort.

    The grid spans about the 1st to the 99th percentile. It needs at least 1,000 values.
    """
    sample = values[:: len(values) // 1000]
    sample = np.sort(sample[np.isfinite(sample)])
    tail = len(sample) // 100
    low, high = sample[[tail, -1 - tail]].tolist() if len(sample) else (0, 0)
    cells = np.empty(len(values), np.intp)
    # Ordinary floats need none of the care that `fraction` takes, and no division.
    is_ordinary = values.dtype.kind == "f" and 1e-100 < high - low < 1e100
    for start in range(0, len(values), FINE_CELLS):
        rows = slice(start, start + FINE_CELLS)
        with np.errstate(over="ignore"):
            if is_ordinary:
                part = np.subtract(values[rows], low, dtype=np.float64)
                part *= FINE_CELLS / (high - low)
            else:
                part = fraction(values[rows], low, high) * FINE_CELLS
        cells[rows] = np.clip(part, 0, FINE_CELLS - 1, out=part)
    return cells


def _sorted_runs(values: Array) -> tuple[Array, Array]:
    """Return the argsort of `values`, and a mask of where each run of equal values starts."""
    if len(values) < FINE_CELLS or values.dtype.kind == "O":
        order = np.argsort(values)
        values = values[order]
    else:
        # A radix sort by cell first, so that the comparisons that follow stay within the cache.
        rough = np.argsort(fine_cells(values).astype(np.uint16), kind="stable")
        values = values.take(rough)
        fine = np.argsort(values, kind="stable")
        order, values = rough.take(fine), values.take(fine)
    starts = np.ones(len(values), bool)
    starts[1:] = values[1:] != values[:-1]
    return order, starts


def dense_ranks(column: Column) -> Array:
    """Return each row's dense rank, from 0. Missing values get the number of rows."""
    order, starts = _sorted_runs(column.present())
    if column.missing is not None:
        order = np.flatnonzero(~column.missing)[order]
    ranks = np.full(len(column.values), len(column.values), np.int64)
    ranks[order] = np.cumsum(starts) - 1
    return ranks


def unit_ranks(column: Column) -> Floats:
    """Return a complete column's mean ranks, centred and scaled to norm 1; zeros if constant."""
    order, starts = _sorted_runs(column.values)
    bounds = np.append(np.flatnonzero(starts), len(order))
    centred = np.repeat((bounds[:-1] + bounds[1:] - len(order)) / 2, np.diff(bounds))
    ranks = np.empty(len(order))
    ranks[order] = centred / (np.sqrt(np.einsum("i,i", centred, centred)) or 1)
    return ranks
