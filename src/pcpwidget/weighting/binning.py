"""Discretise a column into a few bins, by equal frequency, equal width or category."""

import numpy as np

from ..arrays import Array, Codes, Mask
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
    """Return the cube root of `n_rows`, rounded down and kept within 2..32."""
    root = round(n_rows ** (1 / 3))
    return int(np.clip(root - (root**3 > n_rows), 2, 32))


def check_binning(bins: object, binning: object) -> None:
    if bins is not None:
        whole_number("bins", bins, 2, MAX_BINS)
    if not isinstance(binning, str) or binning not in BINNINGS:
        raise unknown("binning", binning, BINNINGS)


def bin_column(column: Column, bins: int, binning: str = "frequency") -> tuple[Codes, Array]:
    """Return each row's bin, and each bin's size.

    No bin is empty, and missing values get the last. Besides `BINNINGS`, `binning` can be
    "lowest_rank": (rank - 1) * bins // n, with tied values at their lowest rank.
    """
    codes, sizes = _bin_present(column, bins, binning)
    if not sizes.all():
        codes, sizes = (np.cumsum(sizes > 0) - 1).astype(np.uint16)[codes], sizes[sizes > 0]
    if column.missing is None:
        return codes, sizes
    filled = np.full(len(column.values), len(sizes), np.uint16)
    filled[~column.missing] = codes
    return filled, np.append(sizes, len(filled) - len(codes))


def even_sizes(n_rows: int, bins: int) -> Array:
    """Return the sizes of equal-frequency bins for `n_rows` values without ties."""
    return np.diff(-(-np.arange(bins + 1) * n_rows // bins))


def _bin_present(column: Column, bins: int, binning: str) -> tuple[Codes, Array]:
    """Bin the values that are not missing. Some bins may be empty."""
    present = column.present()
    if not len(present):
        codes = np.zeros(0, np.uint16)
    elif column.is_category:
        codes = category_bins(np.bincount(present))[present]
    elif binning == "width":
        unit = column.unit() if column.missing is None else column.unit()[~column.missing]
        codes = np.minimum(unit * bins, bins - 1).astype(np.uint16)
    elif binning == "lowest_rank":
        return _by_lowest_rank(present, bins)
    else:
        return _by_frequency(present, bins)
    return codes, np.bincount(codes)


def _by_frequency(values: Array, bins: int) -> tuple[Codes, Array]:
    """Bin by equal counts, or as near to that as the ties allow."""
    sample = values[:: max(1, len(values) // 2000)]
    if len(values) >= FINE_CELLS and len(np.unique(sample)) == len(sample):
        # Ties are rare, so try first what needs no sorting.
        codes, sizes = _by_lowest_rank(values, bins)
        if (sizes == even_sizes(len(values), bins)).all():
            return codes, sizes
    ordered = np.sort(values)
    cuts = np.cumsum(even_sizes(len(values), bins))[:-1]
    if len(values) < bins or (ordered[cuts - 1] == ordered[cuts]).any():
        changes = np.flatnonzero(ordered[1:] != ordered[:-1]) + 1
        cuts = _cuts_between_ties(np.concatenate([[0], changes, [len(values)]]), bins)
    return edges_below(values, ordered[cuts - 1]), np.diff([0, *cuts, len(values)])


def _by_lowest_rank(values: Array, bins: int) -> tuple[Codes, Array]:
    """Bin by (rank - 1) * bins // n, with tied values at their lowest rank."""
    edge_ranks = np.cumsum(even_sizes(len(values), bins))[:-1] - 1
    if len(values) < FINE_CELLS or values.dtype.kind == "O":
        codes = np.searchsorted(np.sort(values)[edge_ranks], values).astype(np.uint16)
        return codes, np.bincount(codes, minlength=bins)
    # Sorting is most of the cost. On a fine grid, counting finds the cell of each edge, and only
    # those cells need sorting; not even they, if they hold a single value.
    cells = fine_cells(values)
    sizes = np.bincount(cells, minlength=FINE_CELLS)
    edge_cells = np.searchsorted(np.cumsum(sizes), edge_ranks, side="right")
    by_cell = np.searchsorted(edge_cells, np.arange(FINE_CELLS)).astype(np.uint16)
    codes = np.where(_cell_mask(edge_cells), MAX_BINS, by_cell).take(cells)
    rows = np.flatnonzero(codes == MAX_BINS)
    cells, values = cells.take(rows), values.take(rows)
    codes[rows] = by_cell.take(cells)
    example = np.zeros(FINE_CELLS, values.dtype)
    example[cells] = values
    mixed = _cell_mask(cells[values != example.take(cells)])
    kept = np.flatnonzero(mixed.take(cells))
    rows, cells, values = rows[kept], cells[kept], values[kept]
    in_mixed = mixed[edge_cells]
    skipped = np.cumsum(sizes * ~mixed)[edge_cells]
    edges = np.sort(values)[(edge_ranks - skipped)[in_mixed]]
    codes[rows] = np.searchsorted(edges, values) + np.searchsorted(edge_cells[~in_mixed], cells)
    unmixed = np.bincount(by_cell, sizes * ~mixed, bins).astype(np.intp)
    return codes, unmixed + np.bincount(codes[rows], minlength=bins)


def _cell_mask(cells: Array) -> Mask:
    marks = np.zeros(FINE_CELLS, bool)
    marks[cells] = True
    return marks


def _cuts_between_ties(bounds: Array, bins: int) -> Array:
    """Choose cuts among `bounds`, the ranks where the value changes, for near-equal counts.

    A heavy (very frequent) value gets its own bin. The runs between such values share the others.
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
    """Return the values frequent enough to fill a bin, most frequent first.

    A bin's share is worked out from the rows and bins that more frequent values leave over.
    """
    tied = np.flatnonzero(counts > 1)
    heaviest = tied[np.argsort(-counts[tied], kind="stable")[: bins - 1]]
    remaining_rows = counts.sum() - np.cumsum(counts[heaviest]) + counts[heaviest]
    fills = counts[heaviest] * (bins - np.arange(len(heaviest))) >= remaining_rows
    heavy: list[int] = heaviest[np.logical_and.accumulate(fills)].tolist()
    return heavy


def edges_below(values: Array, edges: Array) -> Codes:
    """Count the edges below each value: a faster `np.searchsorted(edges, values)`."""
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


def category_bins(sizes: Array) -> Codes:
    """Return each category's bin, given the category sizes. The rarest may share one.

    Only the sizes decide which are pooled, as the order of the labels is arbitrary.
    """
    kept = sizes > 0
    if kept.sum() > CATEGORY_BINS:
        least = np.sort(sizes)[1 - CATEGORY_BINS]
        keeps_ties = least > 1 and (sizes >= least).sum() < _MOST_TIED_CATEGORY_BINS
        kept = sizes >= least if keeps_ties else sizes > least
    return np.where(kept, np.cumsum(kept) - 1, kept.sum()).astype(np.uint16)


def class_codes(column: Column) -> Codes:
    """Return each row's class: its category, its value if there are few, or else its bin."""
    few = None if column.is_category else column.few_values(CATEGORY_BINS)
    if few is not None:
        distinct = np.unique(column.values, return_inverse=True)[1]
        column = Column(column.name, "category", distinct, column.missing)
    return bin_column(column, min(default_bins(len(column.values)), 8))[0]
