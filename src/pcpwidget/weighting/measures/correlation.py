"""Correlation and distance measures, over the rows in which both columns have a value."""

import math
from collections.abc import Callable

import numpy as np

from ...arrays import Array, Floats
from ...table import Column
from ..ranks import dense_ranks, unit_ranks
from .kernel import Kernel, PairKernel
from .moments import rows_of, scatter, shared_rows, split_missing, standardized

#: Keeps the Gaussian information of duplicate columns finite, at 13.8.
_MIN_RESIDUAL = 1e-12


class Pearson(Kernel):
    """The absolute value of Pearson's correlation."""

    row_cost = 0.5
    row_cost_with_missing = 2.0
    correlations: Callable[[Floats], Floats] | None = np.abs

    def prepare(self) -> None:
        self.scores = self.stacked(standardized)

    def signed(self, left: Array, right: Array) -> Floats:
        """Return the signed correlation of each of `left` with each of `right`."""
        rows, xx, yy, xy = scatter(rows_of(self.scores, left), rows_of(self.scores, right))
        usable = np.outer(self.varied[left], self.varied[right]) & (rows > 1)
        is_accurate = usable & (np.minimum(xx, yy) > 1e-7 * self.n_rows)
        values = np.where(is_accurate, xy / np.sqrt(np.where(is_accurate, xx * yy, 1)), 0.0)
        # If the shared rows hold almost none of a column's variance, the sums cancel: recompute.
        for i, j in np.argwhere(usable & ~is_accurate):
            self.monitor.check()
            x, y = map(standardized, shared_rows(self.columns[left[i]], self.columns[right[j]]))
            values[i, j] = x @ y / len(x)
        return np.clip(values, -1, 1)

    def block(self, left: Array, right: Array) -> Floats:
        return np.abs(self.signed(left, right))


def _correlations_of_information(weights: Floats) -> Floats:
    """Convert Gaussian mutual information back to absolute correlations."""
    return np.asarray(np.sqrt(-np.expm1(-2 * weights)))


class Gaussian(Pearson):
    """The mutual information of a bivariate normal, -log(1 - r^2) / 2."""

    correlations = staticmethod(_correlations_of_information)

    def block(self, left: Array, right: Array) -> Floats:
        residual = np.maximum(1 - self.signed(left, right) ** 2, _MIN_RESIDUAL)
        return np.asarray(np.log(1 / residual) / 2)


class _SharedRanks(PairKernel):
    """Signed rank correlations, with the ranks recomputed among each pair's shared rows."""

    row_cost = 30.0

    def prepare(self) -> None:
        self.ranks = self.stacked(dense_ranks, np.intp)

    def pairs(self, first: Array, second: Array) -> Floats:
        a, b = self.ranks[first], self.ranks[second]
        shared = (a < self.n_rows) & (b < self.n_rows)
        x, y = _centred_ranks(a, shared), _centred_ranks(b, shared)
        spread = np.sqrt(np.einsum("ij,ij->i", x, x) * np.einsum("ij,ij->i", y, y))
        return np.asarray(np.einsum("ij,ij->i", x, y) / np.where(spread > 0, spread, 1))


def _centred_ranks(ranks: Array, shared: Array) -> Floats:
    """Return the centred mean ranks among the shared rows, with 0 at the other rows."""
    count, n_rows = ranks.shape
    cells = ranks + (n_rows + 1) * np.arange(count)[:, None]
    ties = np.bincount(cells[shared], minlength=count * (n_rows + 1)).reshape(count, -1)
    cumulative = np.cumsum(ties, axis=1)
    return np.asarray((cumulative - (ties + cumulative[:, -1:]) / 2).ravel()[cells] * shared)


class Spearman(Pearson):
    """The absolute value of Spearman's rank correlation."""

    is_rank_based = True
    row_cost_with_missing = _SharedRanks.row_cost

    def prepare(self) -> None:
        self.shared = _SharedRanks(self.columns, self.monitor) if self.has_missing else None
        if self.shared is None:
            self.scores = self.stacked(unit_ranks)

    def signed(self, left: Array, right: Array) -> Floats:
        if self.shared is not None:
            return np.clip(self.shared.block(left, right), -1, 1)
        products: Floats = rows_of(self.scores, left) @ rows_of(self.scores, right).T
        return np.clip(products, -1, 1)


class Euclidean(Kernel):
    """Minus the distance between min-max scaled columns, extrapolated from shared rows to all."""

    row_cost = 0.5
    row_cost_with_missing = 2.0
    flips_matter = True

    def prepare(self) -> None:
        self.worst = 0.0 - math.sqrt(self.n_rows)
        # Centred on the middle of the axis, a flip is a change of sign.
        self.units = self.stacked(Column.unit)
        self.units -= 0.5

    def block(self, left: Array, right: Array) -> Floats:
        x, y = rows_of(self.units, left), rows_of(self.units, right)
        if self.has_missing:
            (x, has_x), (y, has_y) = split_missing(x), split_missing(y)
            rows, sizes = has_x @ has_y.T, x**2 @ has_y.T + has_x @ (y**2).T
        else:
            sizes = np.add.outer(np.vecdot(x, x), np.vecdot(y, y))
            rows = np.full(sizes.shape, self.n_rows)
        return self.distances(left, right, rows, sizes, x @ y.T)

    def distances(
        self, left: Array, right: Array, rows: Array, sizes: Floats, products: Floats
    ) -> Floats:
        """Return the negated distances, unflipped and flipped, from sums over shared rows.

        `rows` counts those rows, `sizes` sums x^2 + y^2, and `products` sums x * y.
        """
        squares = sizes + np.multiply.outer([-2, 2], products)
        # Equal columns differ by rounding error, which the square root would magnify.
        squares[squares < 1e-14 * sizes] = 0
        usable = np.outer(self.varied[left], self.varied[right]) & (rows > 0)
        mean_square = np.where(usable, squares / np.maximum(rows, 1), 1.0)
        return np.asarray(0.0 - np.sqrt(mean_square * self.n_rows))
