"""A column as a few bins."""

import numpy as np

from ..arrays import Array, Codes
from ..errors import unknown, whole_number
from ..table import Column
from .ranks import FINE_CELLS, fine_cells

BINNINGS = ("frequency", "width")
MAX_BINS = 1024
#: Past this many categories, the rarest share one bin.
CATEGORY_BINS = 32
#: Equally common categories are kept or pooled together, up to this many bins.
_MOST_TIED_CATEGORY_BINS = 128


def default_bins(n_rows: int) -> int:
    """The cube root of the rows, rounded down and kept within 2..32."""
    root = round(n_rows ** (1 / 3))
    return int(np.clip(root - (root**3 > n_rows), 2, 32))


def check_binning(bins: object, binning: object) -> None:
    if bins is not None:
        whole_number("bins", bins, 2, MAX_BINS)
    if not isinstance(binning, str) or binning not in BINNINGS:
        raise unknown("binning", binning, BINNINGS)


def bin_column(column: Column, bins: int, binning: str = "frequency") -> tuple[Codes, Array]:
    """Each row's bin and each bin's size. No bin is empty, and missing values have the last.

    Beside `BINNINGS` there is "lowest_rank": (rank - 1) * bins // n, whatever the ties.
    """
    present = column.present()
    if not len(present):
        codes = np.zeros(0, np.uint16)
    elif column.is_category:
        codes = _category_bins(np.bincount(present))[present]
    elif binning == "width":
        unit = column.unit() if column.missing is None else column.unit()[~column.missing]
        codes = np.minimum(unit * bins, bins - 1).astype(np.uint16)
    else:
        codes = _edges_below(present, _frequency_edges(np.sort(present), bins, binning))
    if column.missing is not None:
        filled = np.full(len(column.values), codes.max(initial=0) + 1, np.uint16)
        filled[~column.missing] = codes
        codes = filled
    sizes = np.bincount(codes)
    if not sizes.all():
        codes = (np.cumsum(sizes > 0) - 1).astype(np.uint16)[codes]
    return codes, sizes[sizes > 0]


def _frequency_edges(ordered: Array, bins: int, binning: str) -> Array:
    """The greatest value of each bin but the last."""
    cuts = -(-np.arange(1, bins) * len(ordered) // bins)
    if binning == "lowest_rank" or (
        len(ordered) >= bins and (ordered[cuts - 1] != ordered[cuts]).all()
    ):
        return np.asarray(ordered[cuts - 1])
    bounds = np.concatenate([[0], np.flatnonzero(ordered[1:] != ordered[:-1]) + 1, [len(ordered)]])
    return np.asarray(ordered[_cuts_between_ties(bounds, bins) - 1])


def _cuts_between_ties(bounds: Array, bins: int) -> Array:
    """Which of the `bounds` between distinct values to cut at, for counts near to equal.

    A heavy value has a bin to itself, and the stretches between such values share the rest.
    """
    if len(bounds) - 1 <= bins:
        return bounds[1:-1]
    heavy = _heavy_values(np.diff(bounds), bins)
    while True:
        ends = np.unique([0, *heavy, *(value + 1 for value in heavy), len(bounds) - 1])
        if len(ends) - 1 <= bins:
            break
        heavy.pop()
    rows, values = np.diff(bounds[ends]), np.diff(ends)
    shares = np.ones(len(rows), int)
    for _ in range(bins - len(rows)):
        shares[np.argmax(rows / (shares + 0.5) * (shares < values))] += 1
    cuts = [bounds[ends[1:-1]]]
    for stretch in np.flatnonzero(shares > 1):
        inner = bounds[ends[stretch] + 1 : ends[stretch + 1]]
        even = np.arange(1, shares[stretch]) * rows[stretch] / shares[stretch]
        midpoints = (inner[:-1] + inner[1:]) / 2
        cuts.append(inner[np.searchsorted(midpoints, bounds[ends[stretch]] + even)])
    return np.unique(np.concatenate(cuts))


def _heavy_values(counts: Array, bins: int) -> list[int]:
    """The values that fill a bin's share of the rows left by heavier ones, heaviest first."""
    tied = np.flatnonzero(counts > 1)
    heaviest = tied[np.argsort(-counts[tied], kind="stable")[: bins - 1]]
    rows_left = counts.sum() - np.cumsum(counts[heaviest]) + counts[heaviest]
    fills = counts[heaviest] * (bins - np.arange(len(heaviest))) >= rows_left
    heavy: list[int] = heaviest[np.logical_and.accumulate(fills)].tolist()
    return heavy


def _edges_below(values: Array, edges: Array) -> Codes:
    if len(values) < FINE_CELLS or values.dtype.kind == "O":
        return np.searchsorted(edges, values).astype(np.uint16)
    # A search for every row is slow. On a fine grid, only the cells of the edges need one.
    cells, edge_cells = np.split(fine_cells(np.concatenate([values, edges])), [len(values)])
    by_cell = np.searchsorted(edge_cells, np.arange(FINE_CELLS)).astype(np.uint16)
    by_cell[edge_cells] = MAX_BINS
    codes = by_cell.take(cells)
    rows = np.flatnonzero(codes == MAX_BINS)
    codes[rows] = np.searchsorted(edges, values[rows])
    return codes


def _category_bins(sizes: Array) -> Codes:
    """Each category's bin. It follows from the sizes alone, as the labels' order is arbitrary."""
    kept = sizes > 0
    if kept.sum() > CATEGORY_BINS:
        least = np.sort(sizes)[1 - CATEGORY_BINS]
        keeps_ties = least > 1 and (sizes >= least).sum() < _MOST_TIED_CATEGORY_BINS
        kept = sizes >= least if keeps_ties else sizes > least
    return np.where(kept, np.cumsum(kept) - 1, kept.sum()).astype(np.uint16)


def class_codes(column: Column) -> Codes:
    """Each row's class: its category, its number if there are few, or else its bin."""
    few = None if column.is_category else column.few_values(CATEGORY_BINS)
    if few is not None:
        distinct = np.unique(column.values, return_inverse=True)[1]
        column = Column(column.name, "category", distinct, column.missing)
    return bin_column(column, min(default_bins(len(column.values)), 8))[0]
