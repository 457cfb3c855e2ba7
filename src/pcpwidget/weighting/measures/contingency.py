"""Contingency (joint) tables of binned columns, computed for many pairs at a time."""

import math
from collections.abc import Sequence

import numpy as np

from ...arrays import Array, Codes, Floats
from ..chance import expected_terms
from .statistics import Statistic

#: A chunk of this many rows, with its counts, fits in the processor's cache.
_CHUNK_ROWS = 1 << 16
_MAX_CUBE_CELLS = 33**3


class BinnedColumns:
    """The bin codes and bin sizes of some columns.

    With `skips_missing[i]`, the rows in column i's last bin are left out of its tables. In the
    methods, `left`, `right` and `side` are arrays of column indices.
    """

    def __init__(self, binned: Sequence[tuple[Codes, Array]], skips_missing: Array) -> None:
        self.codes = [codes for codes, _ in binned]
        self.sizes = [sizes for _, sizes in binned]
        self.n_rows = len(self.codes[0]) if binned else 0
        self.bins = np.array([len(sizes) for sizes in self.sizes], dtype=np.intp)
        self.skips_missing = skips_missing
        self.levels = self.bins - skips_missing
        self._bits: dict[int, Array] = {}

    def skipped_bins(self, side: Array) -> Array:
        """Return the indices of the skipped missing-value bins among all bins of `side`."""
        return np.asarray((np.cumsum(self.bins[side]) - 1)[self.skips_missing[side]])

    def sum_bins(self, terms: Floats, side: Array) -> Floats:
        """Reduce `terms`, which has a row per bin, to a row per column of `side`."""
        bins, starts = self.bins[side], self._starts(side)
        if bins.max() > 8:
            return np.add.reduceat(terms, starts)
        sums = terms[starts]
        for level in range(1, bins.max()):
            wider = np.flatnonzero(bins > level)
            sums[slice(None) if len(wider) == len(side) else wider] += terms[starts[wider] + level]
        return np.asarray(sums)

    def _starts(self, side: Array) -> Array:
        return np.asarray(np.cumsum(self.bins[side]) - self.bins[side])

    def joint_counts(self, left: Array, right: Array) -> Array:
        """Return the joint table of each of `left` with each of `right`, tiled in one matrix."""
        shape = self.bins[left].sum(), self.bins[right].sum()
        pairs = len(left) * len(right)
        # Compare estimated nanoseconds: intersecting bitsets, against a bincount for each pair.
        by_bits = -(-self.n_rows // 64) * (1.5 * shape[0] * shape[1] + 3000)
        if by_bits < pairs * (2 * self.n_rows + 5000):
            # A matrix product would work too, but BLAS threads stall on a busy machine.
            shared = np.zeros(shape, np.min_scalar_type(self.n_rows))
            for down, across in zip(self._bitsets(left), self._bitsets(right), strict=True):
                shared += np.bitwise_count(down[:, None] & across)
            return shared
        counts = np.zeros(shape)
        starts = dict(zip(right.tolist(), self._starts(right), strict=True))
        mirrored = np.array_equal(left, right)
        # A three-way table halves the passes over the rows, as long as it stays small.
        cube = int(self.bins[left].max()) * int(self.bins[right].max()) ** 2
        step = 2 if cube <= min(_MAX_CUBE_CELLS, self.n_rows // 8) else 1
        for i, top in zip(left, self._starts(left), strict=True):
            others = [j for j in starts if j > i or not mirrored]
            for group in (others[at : at + step] for at in range(0, len(others), step)):
                joint = self._cross_tabulated([i, *group])
                tiles = [joint] if len(group) == 1 else [joint.sum(axis=2), joint.sum(axis=1)]
                for j, tile in zip(group, tiles, strict=True):
                    counts[top : top + len(tile), starts[j] : starts[j] + self.bins[j]] = tile
        return counts

    def _cross_tabulated(self, columns: list[int]) -> Array:
        shape = self.bins[columns].tolist()
        size = math.prod(shape)
        counts = np.zeros(size, np.intp)
        chunk = max(_CHUNK_ROWS, 4 * size)
        cell_type = np.uint16 if size < 2**16 else np.intp
        for start in range(0, self.n_rows, chunk):
            rows = slice(start, start + chunk)
            cells: Array = self.codes[columns[0]][rows].astype(cell_type)
            for index, bins in zip(columns[1:], shape[1:], strict=True):
                cells *= bins
                cells += self.codes[index][rows]
            counts += np.bincount(cells, minlength=size)
        return counts.reshape(shape)

    def _bitsets(self, side: Array) -> Array:
        """Return each bin's rows as a bitset, in an array of shape (64-row words, bins)."""
        for index in set(side.tolist()).difference(self._bits):
            inside = np.zeros((self.bins[index], -(-self.n_rows // 64) * 64), bool)
            inside[self.codes[index], np.arange(self.n_rows)] = True
            self._bits[index] = np.packbits(inside, axis=1).view(np.uint64)
        return np.concatenate([self._bits[index] for index in side.tolist()]).T.copy()


class JointTables:
    """The joint tables of each of `left` with each of `right`, tiled in one matrix of cells."""

    def __init__(self, binned: BinnedColumns, left: Array, right: Array) -> None:
        self._binned, self._left, self._right = binned, left, right
        self.counts = binned.joint_counts(left, right)
        self._chance_cache: dict[Statistic, Floats] = {}
        self._complete = not (binned.skips_missing[left].any() or binned.skips_missing[right].any())
        if self._complete:
            down = np.concatenate([binned.sizes[i] for i in left], dtype=float)
            across = np.concatenate([binned.sizes[i] for i in right], dtype=float)
            self.rows = np.full((len(left), len(right)), float(binned.n_rows))
            self.freedom = np.outer(binned.bins[left] - 1, binned.bins[right] - 1)
            self._margins = down[:, None], across, np.array(float(binned.n_rows))
        else:
            self._leave_out_missing()
        self.expected = self._margins[0] / np.maximum(self._margins[2], 1) * self._margins[1]

    def _leave_out_missing(self) -> None:
        """Zero the missing-value bins, and compute separate margins for every pair."""
        binned, left, right = self._binned, self._left, self._right
        self.counts = self.counts.astype(float)
        self.counts[binned.skipped_bins(left)] = 0
        self.counts[:, binned.skipped_bins(right)] = 0
        down, across = binned.sum_bins(self.counts.T, right).T, binned.sum_bins(self.counts, left)
        self.rows = binned.sum_bins(down, left)
        heights = binned.sum_bins(np.sign(down), left)
        widths = binned.sum_bins(np.sign(across).T, right).T
        self.freedom = np.maximum(heights - 1, 0) * np.maximum(widths - 1, 0)
        self._margins = (
            down.repeat(binned.bins[right], axis=1),
            across.repeat(binned.bins[left], axis=0),
            self.rows.repeat(binned.bins[left], axis=0).repeat(binned.bins[right], axis=1),
        )

    def _per_pair(self, cells: Floats) -> Floats:
        """Sum the cells of each pair's table; 0 for a pair with no degrees of freedom."""
        sum_bins = self._binned.sum_bins
        return np.where(self.freedom > 0, sum_bins(sum_bins(cells, self._left).T, self._right).T, 0)

    def divergence(self, statistic: Statistic) -> Floats:
        """Return each pair's general information, times its number of rows."""
        divisor = self.expected if self._complete else np.maximum(self.expected, 1e-300)
        terms = statistic.terms(self.counts / divisor)
        terms *= self.expected
        return self._per_pair(terms) / statistic.curvature

    def chance_divergence(self, statistic: Statistic) -> Floats:
        """Return the mean of `divergence` over all permutations of one column's rows."""
        if statistic in self._chance_cache:
            return self._chance_cache[statistic]
        down, across, rows = self._margins
        if self._complete:
            (down, i), (across, j) = np.unique_inverse(down.ravel()), np.unique_inverse(across)
            cells = expected_terms(statistic, down[:, None], across, rows)[np.ix_(i, j)]
        else:
            cells = expected_terms(statistic, down, across, rows)
        self._chance_cache[statistic] = self._per_pair(cells) / statistic.curvature
        return self._chance_cache[statistic]

    def joint_entropy(self) -> Floats:
        shares = self.counts / np.maximum(self._margins[2], 1)
        return self._per_pair(-shares * np.log(shares + (shares == 0)))
