"""Dependence between binned columns: the general information of Tilouche and others, and NCC."""

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError
from ..progress import Monitor
from ..table import Column
from .binning import MAX_BINS, bin_column, check_binning, default_bins
from .kernel import Kernel
from .options import switch

_BLOCK_CELLS = 100_000


@dataclass(frozen=True)
class Statistic:
    """G for positive ratios, its second derivative at 1, and what an empty cell adds."""

    g: Callable[[Floats], Floats]
    curvature: float
    at_zero: float = 0.0

    def terms(self, ratios: Floats) -> Floats:
        empty = ratios == 0
        # G(1) is 0, so moving empty cells there keeps them out of G.
        terms = self.g(ratios + empty)
        return np.asarray(terms + self.at_zero * empty if self.at_zero else terms, dtype=float)


STATISTICS = {
    "mutual_information": Statistic(lambda u: u * np.log(u), 1),
    "likelihood_ratio": Statistic(lambda u: 2 * u * np.log(u), 2),
    "chi_square": Statistic(lambda u: (u - 1) ** 2, 2, at_zero=1),
    "freeman_tukey": Statistic(lambda u: u - np.sqrt(u), 1 / 4),
    "neyman": Statistic(lambda u: (1 - u) ** 2 / u, 2),
    "cressie_read": Statistic(lambda u: u * (np.cbrt(u) ** 2 - 1), 10 / 9),
}


def users_statistic(g: Any) -> Statistic:
    if not callable(g):
        raise InputError(f"g must be a function such as lambda u: u * np.log(u), not {g!r}")
    step = 2e-3
    near_one = 1 + step * np.arange(-2.0, 3.0)
    try:
        takes_arrays = np.shape(g(near_one)) == near_one.shape
    except (TypeError, ValueError):  # Written for one number, with `math` or `if`.
        takes_arrays = False
    function = g if takes_arrays else np.vectorize(g, otypes=[float])
    around = np.asarray(function(near_one), dtype=float)
    curvature = float(around @ [-1, 16, -30, 16, -1]) / (12 * step**2)
    if not (abs(curvature) > 1e-6 * np.abs(around).max() and abs(around[2] / curvature) < 1e-9):
        raise InputError(
            "g must have g(1) = 0 and a second derivative at 1 other than 0, like (u - 1) ** 2; "
            f"it has g(1) = {around[2]:.3g} and g''(1) = {curvature:.3g}"
        )
    with np.errstate(all="ignore"):
        small, smaller = function(np.array([1e-100, 1e-150]))
    converges = math.isfinite(smaller) and abs(small - smaller) < 1e-6 * abs(curvature)
    return Statistic(function, curvature, float(smaller) if converges else 0.0)


class _Binned(Kernel):
    row_cost = 2.0

    @staticmethod
    @abstractmethod
    def usual_bins(n_rows: int) -> int:
        """The bins per column when none are asked for."""

    @classmethod
    def pair_cost(cls, n_rows: int, has_gaps: bool, options: Mapping[str, Any]) -> float:
        check_binning(options.get("bins"), "frequency")
        bins = min(int(options.get("bins") or cls.usual_bins(n_rows)), n_rows)
        return super().pair_cost(n_rows, has_gaps, options) + 10 * bins**2

    def bin(self, bins: int, binning: str) -> None:
        binned = self.each(lambda column: bin_column(column, bins, binning))
        self.codes = [codes for codes, _ in binned]
        self.sizes = [sizes for _, sizes in binned]
        self.bins = np.array([len(sizes) for sizes in self.sizes], dtype=np.intp)
        self.varied = self.bins > 1
        self._bits: dict[int, Array] = {}

    def pairs_per_block(self) -> int:
        cells = max(1.0, float(np.mean(self.bins)) ** 2) if len(self.bins) else 1.0
        return max(1, min(super().pairs_per_block(), int(_BLOCK_CELLS / cells)))

    def information(self, left: Array, right: Array, statistic: Statistic) -> Floats:
        """The general information of each pair; 0 where a column has one bin."""
        if not self.n_rows:
            return np.zeros((len(left), len(right)))
        margins = [np.concatenate([self.sizes[i] for i in side]) for side in (left, right)]
        expected = np.outer(margins[0] / self.n_rows, margins[1].astype(float))
        terms = statistic.terms(self._joint_counts(left, right) / expected)
        terms *= expected
        terms = self._sum_bins(self._sum_bins(terms, left).T, right).T
        return np.where(
            np.outer(self.varied[left], self.varied[right]),
            terms / (self.n_rows * statistic.curvature),
            0.0,
        )

    def _sum_bins(self, terms: Floats, side: Array) -> Floats:
        """Add up the rows that belong to each column."""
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

    def _joint_counts(self, left: Array, right: Array) -> Array:
        """The pairs' joint tables, tiled into one matrix."""
        shape = self.bins[left].sum(), self.bins[right].sum()
        pairs = len(left) * len(right)
        # In nanoseconds: intersecting the bins as sets of bits, against one count per pair.
        by_bits = -(-self.n_rows // 64) * (1.5 * shape[0] * shape[1] + 3000)
        if by_bits < pairs * (2 * self.n_rows + 5000):
            # A matrix product would do, but BLAS threads stall for each on a busy machine.
            shared = np.zeros(shape, np.min_scalar_type(self.n_rows))
            for down, across in zip(self._members(left), self._members(right), strict=True):
                shared += np.bitwise_count(down[:, None] & across)
            return shared
        counts = np.zeros(shape)
        starts = self._starts(right)
        mirrored = np.array_equal(left, right)
        widest = int(self.bins[right].max())
        for i, top in zip(left, self._starts(left), strict=True):
            height = int(self.bins[i])
            shifted = self.codes[i].astype(np.min_scalar_type(height * widest + 256)) * widest
            for j, start in zip(right, starts, strict=True):
                if j > i or not mirrored:
                    joint = np.bincount(shifted + self.codes[j], minlength=height * widest)
                    tile = joint.reshape(height, widest)[:, : self.bins[j]]
                    counts[top : top + height, start : start + self.bins[j]] = tile
        return counts

    def _members(self, side: Array) -> Array:
        """For each run of 64 rows, the rows of each bin as bits."""
        for index in set(side.tolist()).difference(self._bits):
            inside = np.zeros((self.bins[index], -(-self.n_rows // 64) * 64), bool)
            inside[self.codes[index], np.arange(self.n_rows)] = True
            self._bits[index] = np.packbits(inside, axis=1).view(np.uint64)
        return np.concatenate([self._bits[index] for index in side.tolist()]).T.copy()


class Dependence(_Binned):
    """The general information between a pair's joint table and the product of its margins."""

    usual_bins = staticmethod(default_bins)

    def __init__(
        self,
        statistic: Statistic,
        columns: Sequence[Column],
        monitor: Monitor,
        *,
        bins: int | None = None,
        binning: str = "frequency",
        g: Callable[..., Any] | None = None,
    ) -> None:
        super().__init__(columns, monitor)
        check_binning(bins, binning)
        self.statistic = statistic if g is None else users_statistic(g)
        self.bin(int(bins or default_bins(self.n_rows)), binning)
        self.levels = self.bins

    def block(self, left: Array, right: Array) -> Floats:
        values = self.information(left, right, self.statistic)
        if not np.isfinite(values).all():
            raise InputError("g gave NaN or infinity; it must be finite for every u above 0")
        # Rounding leaves independent columns a hair below zero.
        return np.where((values < 0) & (values > -1e-12), 0.0, values)


class NonlinearCorrelation(_Binned):
    """Mutual information in base `bins`, after Lu, Wang and Tan."""

    @staticmethod
    def usual_bins(n_rows: int) -> int:
        return min(round(1.87 * math.pow(max(n_rows - 1, 1), 0.4)), MAX_BINS)

    def __init__(
        self,
        columns: Sequence[Column],
        monitor: Monitor,
        *,
        bins: int | None = None,
        assume_uniform: bool = False,
    ) -> None:
        super().__init__(columns, monitor)
        check_binning(bins, "frequency")
        self.assume_uniform = switch("assume_uniform", assume_uniform)
        self.base = int(bins or self.usual_bins(self.n_rows))
        self.bin(self.base, "frequency")
        shares = [sizes / self.n_rows for sizes in self.sizes]
        self.entropy = np.array([-share @ np.log(share) for share in shares]) / math.log(self.base)

    def block(self, left: Array, right: Array) -> Floats:
        information = self.information(left, right, STATISTICS["mutual_information"])
        values = np.maximum(information, 0) / math.log(self.base)
        if self.assume_uniform:
            values += 2 - np.add.outer(self.entropy[left], self.entropy[right])
        return np.where(np.outer(self.varied[left], self.varied[right]), values, 0.0)
