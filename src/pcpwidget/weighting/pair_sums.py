"""Joint counts and moments of all column pairs, as sums that an engine adds up over row blocks."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..rows.rows import Bins
from ..scales.scale import Scale
from ..table import Column, Table
from .binning import bin_column, category_bins, edges_below
from .measures.contingency import BinnedColumns


def most_fine_bins(column: Column, bins: int) -> int:
    """Return an upper bound on the number of bins that `fine_bins` gives a column."""
    return (len(column.categories) if column.is_category else bins) + 1


def fine_bins(column: Column, scale: Scale, bins: int, binning: str) -> Bins:
    """Return the bins that an engine counts, before rare categories and empty bins are pooled.

    Each category has its own. Edges for numbers come from the sample. Missing values get the last.
    """
    name, has_missing, edges = column.name, column.missing is not None, None
    size = len(column.categories) if column.is_category else bins
    if not column.is_category and binning != "width":
        sizes = bin_column(column, bins, binning)[1][: -1 if has_missing else None]
        edges = np.sort(column.present())[np.cumsum(sizes)[:-1] - 1]
        size = len(edges) + 1

    def of(block: Table) -> Array:
        part = block.columns[name]
        values = part.values
        if part.missing is not None and not part.is_integer:
            values = np.where(part.missing, 0 if edges is None or size < 2 else edges[0], values)
        if part.is_category:
            found = values.astype(np.uint16)
        elif edges is None:
            found = np.clip(scale.position(values) * bins, 0, bins - 1).astype(np.uint16)
        else:
            found = edges_below(values.astype(edges.dtype, copy=False), edges)
        if part.missing is not None:
            found[part.missing] = size
        return found

    return Bins(size + has_missing, of, [name])


def pair_counts(columns: Sequence[Bins], block: Table) -> list[Array]:
    """Return a block's joint tables, tiled above the diagonal of one matrix."""
    widths, every = np.array([each.size for each in columns]), np.arange(len(columns))
    binned = BinnedColumns([(b.of(block), np.zeros(b.size)) for b in columns], np.zeros_like(every))
    owner = np.repeat(every, widths)
    counts = binned.joint_counts(every, every) * (owner[:, None] < owner)
    return [counts.astype(np.int64)]


def pair_moments(scales: Sequence[Scale], centres: Array, block: Table) -> list[Array]:
    """Return a block's matrices of counts, sums, sums of squares and sums of products.

    Entry [i, j] covers the rows that columns i and j share. Sums and squares are of column i.
    """
    x = np.array([scale.positions(scale.column_in(block)) for scale in scales])
    x -= centres[:, None]
    ones = np.ones((len(x), len(x)))
    if all(block.columns[scale.column.name].missing is None for scale in scales):
        sums, squares = x.sum(axis=1, keepdims=True), np.vecdot(x, x)[:, None]
        return [ones * block.n_rows, ones * sums, ones * squares, x @ x.T]
    is_missing = np.isnan(x)
    x[is_missing] = 0
    present = 1.0 - is_missing
    return [present @ present.T, x @ present.T, x**2 @ present.T, x @ x.T]


class CountedColumns(BinnedColumns):
    """`BinnedColumns` backed by the result of `pair_counts`, for the columns at `indices`.

    Rare categories are pooled, and empty bins are dropped.
    """

    def __init__(
        self,
        columns: Sequence[Column],
        counts: Array,
        widths: Array,
        indices: Sequence[int],
        skips_missing: Array,
    ) -> None:
        counts, starts = counts + counts.T, np.cumsum(widths) - widths
        # A bin's row of the matrix counts each table row once for every other column.
        fine_sizes = counts.sum(axis=1) // (len(widths) - 1)
        fine = [np.arange(starts[place], starts[place] + widths[place]) for place in indices]
        pools = [_pools(column, fine_sizes[at]) for column, at in zip(columns, fine, strict=True)]
        sizes = [np.bincount(pool, fine_sizes[at]) for pool, at in zip(pools, fine, strict=True)]
        super().__init__(
            [(np.zeros(0, np.uint16), s.astype(np.int64)) for s in sizes], skips_missing
        )
        self.n_rows = int(sizes[0].sum())
        self._first = np.cumsum(self.bins) - self.bins
        pooled, kept = np.concatenate([*map(np.add, pools, self._first)]), np.concatenate(fine)
        self._counts = np.zeros((self.bins.sum(),) * 2)
        np.add.at(self._counts, np.ix_(pooled, pooled), counts[np.ix_(kept, kept)])

    def joint_counts(self, left: Array, right: Array) -> Array:
        return np.asarray(self._counts[np.ix_(self._bins_of(left), self._bins_of(right))])

    def _bins_of(self, side: Array) -> Array:
        return np.concatenate([self._first[i] + np.arange(self.bins[i]) for i in side])

    def shared_rows(self) -> Array:
        """Count the rows that each pair of columns shares."""
        every = np.arange(len(self.bins))
        counts = self._counts + np.diag(np.concatenate(self.sizes))
        counts[self.skipped_bins(every)] = counts[:, self.skipped_bins(every)] = 0
        return self.sum_bins(self.sum_bins(counts, every).T, every)


def _pools(column: Column, sizes: Array) -> Array:
    """Map each fine bin to its pooled bin. An empty fine bin may map to any."""
    present = sizes if column.missing is None else sizes[:-1]
    bins = category_bins(present) if column.is_category else np.arange(len(present))
    used = np.unique(bins[present > 0])
    pools = np.minimum(np.searchsorted(used, bins), max(len(used) - 1, 0))
    return pools if column.missing is None else np.append(pools, len(used))
