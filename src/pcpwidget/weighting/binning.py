"""A column as a few bins."""

import numpy as np

from ..arrays import Array, Codes, Mask
from ..errors import unknown, whole_number
from ..table import Column
from .ranks import FINE_CELLS, fine_cells

BINNINGS = ("frequency", "width")
MAX_BINS = 1024
MAX_CATEGORIES = 32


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
    """Each row's bin and each bin's size. No bin is empty, and missing values have their own."""
    present = column.present()
    if not len(present):
        codes = np.zeros(0, np.uint16)
    elif column.is_category:
        codes = _pooled(present)
    elif binning == "width":
        unit = column.unit() if column.missing is None else column.unit()[~column.missing]
        codes = np.minimum(unit * bins, bins - 1).astype(np.uint16)
    else:
        codes = _by_frequency(present, bins)
    if column.missing is not None:
        filled = np.full(len(column.values), codes.max(initial=0) + 1, np.uint16)
        filled[~column.missing] = codes
        codes = filled
    sizes = np.bincount(codes)
    if not sizes.all():
        codes = (np.cumsum(sizes > 0) - 1).astype(np.uint16)[codes]
    return codes, sizes[sizes > 0]


def _by_frequency(values: Array, bins: int) -> Codes:
    """(rank - 1) * bins // n with ties at their lowest rank: the number of edges below a value."""
    edge_ranks = -(-np.arange(1, bins) * len(values) // bins) - 1
    if len(values) < FINE_CELLS or values.dtype.kind == "O":
        return np.searchsorted(np.sort(values)[edge_ranks], values).astype(np.uint16)
    # Sorting is most of the cost. On a fine grid, counting finds the cell of each edge, and only
    # those cells need sorting; not even they, if they hold a single value.
    cells = fine_cells(values)
    sizes = np.bincount(cells, minlength=FINE_CELLS)
    edge_cells = np.searchsorted(np.cumsum(sizes), edge_ranks, side="right")
    codes = np.searchsorted(edge_cells, np.arange(FINE_CELLS)).astype(np.uint16).take(cells)
    rows = np.flatnonzero(_marked(edge_cells).take(cells))
    cells, values = cells.take(rows), values.take(rows)
    example = np.zeros(FINE_CELLS, values.dtype)
    example[cells] = values
    mixed = _marked(cells[values != example.take(cells)])
    kept = np.flatnonzero(mixed.take(cells))
    rows, cells, values = rows[kept], cells[kept], values[kept]
    in_mixed = mixed[edge_cells]
    skipped = np.cumsum(sizes * ~mixed)[edge_cells]
    edges = np.sort(values)[(edge_ranks - skipped)[in_mixed]]
    codes[rows] = np.searchsorted(edges, values) + np.searchsorted(edge_cells[~in_mixed], cells)
    return codes


def _marked(cells: Array) -> Mask:
    marks = np.zeros(FINE_CELLS, bool)
    marks[cells] = True
    return marks


def _pooled(categories: Array) -> Codes:
    sizes = np.bincount(categories)
    by_size = np.argsort(-sizes, kind="stable")
    bins = np.empty(len(sizes), np.uint16)
    bins[by_size] = np.minimum(np.arange(len(sizes)), MAX_CATEGORIES - 1)
    return bins[categories]


def class_codes(column: Column) -> Codes:
    """Each row's class: its category, its number if there are few, or else its bin."""
    few = None if column.is_category else column.few_values(MAX_CATEGORIES)
    if few is not None:
        distinct = np.unique(column.values, return_inverse=True)[1]
        column = Column(column.name, "category", distinct, column.missing)
    return bin_column(column, min(default_bins(len(column.values)), 8))[0]
