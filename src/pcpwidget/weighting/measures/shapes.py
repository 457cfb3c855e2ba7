"""The "dispersion" and "skewness" measures.

Tilouche et al. only name them. The densities F and H that they compare are our own choices.
"""

import numpy as np

from ...arrays import Array, Floats
from ...errors import whole_number
from ..binning import MAX_BINS, default_bins
from .kernel import PairKernel
from .moments import split_missing, standardized

#: A smaller share of a column's variance is the rounding error of a constant or a duplicate.
_MIN_VARIANCE = 1e-12


class Dispersion(PairKernel):
    """The entropy of a pair on an even grid over both axes.

    That is the log of the cell count, minus the general information of the rows (F) against a
    uniform density (H). It is greatest where the lines fill the whole gap.
    """

    row_cost = 5.0

    def prepare(self, *, bins: int | None = None) -> None:
        count = (
            default_bins(self.n_rows) if bins is None else whole_number("bins", bins, 2, MAX_BINS)
        )
        self.bins = count
        self.codes = self.stacked(
            lambda column: np.nan_to_num(np.minimum(column.unit() * count, count - 1), nan=count),
            np.uint16,
        )

    def pairs_per_block(self) -> int:
        return max(1, 2_000_000 // (self.n_rows + self.bins**2 + 100))

    def pairs(self, first: Array, second: Array) -> Floats:
        side = self.bins + 1
        cells = (np.arange(len(first))[:, None] * side + self.codes[first]) * side
        cells += self.codes[second]
        counts = np.bincount(cells.ravel(), minlength=len(first) * side**2)
        counts = counts.reshape(-1, side, side)[:, :-1, :-1]
        totals = np.maximum(counts.sum(axis=(1, 2), keepdims=True), 1)
        entropy = (counts / totals * np.log(totals / np.maximum(counts, 1))).sum(axis=(1, 2))
        return np.where(self.varied[first] & self.varied[second], entropy, 0.0)


class Skewness(PairKernel):
    """Mardia's bivariate skewness, divided by 12.

    To second order that is the general information, for any G, of a normal corrected by the pair's
    third moments (F) against the plain normal (H).
    """

    row_cost = 30.0

    def prepare(self) -> None:
        self.scores = self.stacked(standardized)

    def pairs(self, first: Array, second: Array) -> Floats:
        (x, has_x), (y, has_y) = (
            split_missing(self.scores[first]),
            split_missing(self.scores[second]),
        )
        shared = has_x * has_y
        count = np.maximum(shared.sum(axis=1, keepdims=True), 1)

        def mean(a: Floats, b: Floats) -> Floats:
            return np.asarray(np.vecdot(a, b)[:, None] / count)

        def whitened(values: Floats) -> Floats:
            values = (values - mean(values, shared)) * shared
            variance = mean(values, values)
            return np.asarray(
                values / np.sqrt(np.where(variance > _MIN_VARIANCE, variance, np.inf))
            )

        u, v = whitened(x), whitened(y)
        v = whitened(v - mean(u, v) * u)
        uu, vv = u * u, v * v
        mardia = mean(uu, u) ** 2 + 3 * mean(uu, v) ** 2 + 3 * mean(vv, u) ** 2 + mean(vv, v) ** 2
        return np.where(self.varied[first] & self.varied[second], mardia[:, 0] / 12, 0.0)
