"""Measures computed over every row of an engine's table, from its joint counts and moments."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..progress import Monitor
from ..scales.scale import Scale
from ..table import Column
from .measures.contingency import BinnedColumns
from .measures.correlation import Euclidean, Gaussian, Pearson
from .measures.dependence import Binned, Dependence, NonlinearCorrelation
from .measures.kernel import Kernel
from .overlap import CountedOverlap
from .pair_sums import CountedColumns, fine_bins, most_fine_bins, pair_counts, pair_moments
from .population import BlockFunction, Population
from .registry import Measure

#: All joint tables form one square matrix per thread. This keeps it to about 90 MB.
_MAX_TOTAL_BINS = 3400
_MIN_BINS = 32


class _TooWide(Exception):
    """The columns have too many bins in total to be counted in one query."""


class _Counted(Kernel):
    """Base of kernels that get their sums from a `Population` instead of from rows in memory.

    Without a monitor, it raises `NotCounted` rather than run a query.
    """

    def __init__(
        self,
        population: Population,
        columns: Sequence[Column],
        scales: Sequence[Scale],
        monitor: Monitor | None,
        /,
        *arguments: Any,
        **options: Any,
    ) -> None:
        self.population, self.scales, self._query_monitor = population, scales, monitor
        self.names = [column.name for column in columns]
        super().__init__(columns, monitor or Monitor(), *arguments, **options)

    def rows_weighed(self) -> int:
        return self.population.n_rows

    def _scale_keys(self) -> list[Any]:
        """Return a key for each column that changes whenever its scale does."""
        return [
            (s.column.name, s.kind, s.low, s.high, tuple(s.column.categories)) for s in self.scales
        ]


class _CountedBins(_Counted, Binned):
    """A binned measure whose joint tables are counted by the engine."""

    def bin(self, bins: int | None, binning: str, adjust: bool, missing: str) -> None:
        max_bins = max(_MIN_BINS, _MAX_TOTAL_BINS // len(self.columns) - 1)
        super().bin(bins or min(self.usual_bins(self.n_rows), max_bins), binning, adjust, missing)

    def binned_columns(self, binning: str, skips_missing: Array) -> BinnedColumns:
        columns = [self.population.sample.columns[name] for name in self.names]
        if sum(most_fine_bins(column, self.bins) for column in columns) > _MAX_TOTAL_BINS:
            raise _TooWide

        def plan() -> tuple[BlockFunction, Array]:
            pairs = zip(columns, self.scales, strict=True)
            fine = [fine_bins(*pair, self.bins, binning) for pair in pairs]
            return partial(pair_counts, fine), np.array([each.size for each in fine])

        keys = self._scale_keys() if binning == "width" else list(self.names)
        indices, (counts, widths) = self.population.sums(
            (self.bins, binning), keys, self.names, plan, self._query_monitor
        )
        counted = CountedColumns(columns, counts, widths, indices, skips_missing)
        if self.overlap is not None:
            self.overlap = CountedOverlap(counted.shared_rows())
        return counted


class _CountedMoments(_Counted):
    """A measure whose sums, squares and products are computed by the engine."""

    def prepare(self) -> None:
        def plan() -> tuple[BlockFunction, Array]:
            centres = np.array([_centre(scale) for scale in self.scales])
            return partial(pair_moments, self.scales, centres), centres

        indices, sums = self.population.sums(
            "moments", self._scale_keys(), self.names, plan, self._query_monitor
        )
        *moments, centres = sums
        self.shared, self.sums, self.squares, self.products = (
            each[np.ix_(indices, indices)] for each in moments
        )
        self.centres = centres[indices]
        self.overlap = CountedOverlap(self.shared) if self.has_missing else None


def _centre(scale: Scale) -> float:
    """Return the median position. Centring on it avoids cancellation in the sums of squares."""
    positions = scale.positions()
    return 0.5 if np.isnan(positions).all() else float(np.nanmedian(positions))


class _CountedPearson(_CountedMoments, Pearson):
    def signed(self, left: Array, right: Array) -> Floats:
        rows = np.maximum(self.shared, 1)
        variation = self.squares - self.sums**2 / rows
        # A column that is constant in the shared rows still varies by rounding error.
        is_usable = (variation > 1e-12 * self.squares) & self.varied[:, None]
        is_usable &= is_usable.T
        scale = np.sqrt(np.where(is_usable, variation * variation.T, 1))
        values = np.where(is_usable, (self.products - self.sums * self.sums.T / rows) / scale, 0)
        return np.asarray(np.clip(values, -1, 1)[np.ix_(left, right)])


class _CountedGaussian(_CountedPearson, Gaussian): ...


class _CountedEuclidean(_CountedMoments, Euclidean):
    def prepare(self) -> None:
        super().prepare()
        self.worst = 0.0 - math.sqrt(self.n_rows)

    def block(self, left: Array, right: Array) -> Floats:
        # Centred on the middle of the axis, a flip is a change of sign.
        shift, rows = self.centres[:, None] - 0.5, self.shared
        squares = self.squares + 2 * shift * self.sums + shift**2 * rows
        cross = shift.T * self.sums
        products = self.products + cross + cross.T + shift * shift.T * rows
        pairs = np.ix_(left, right)
        return self.distances(
            left, right, rows[pairs], (squares + squares.T)[pairs], products[pairs]
        )


class _CountedDependence(_CountedBins, Dependence): ...


class _CountedCorrelation(_CountedBins, NonlinearCorrelation): ...


_KERNELS: dict[type[Kernel], type[_Counted]] = {
    Dependence: _CountedDependence,
    NonlinearCorrelation: _CountedCorrelation,
    Pearson: _CountedPearson,
    Gaussian: _CountedGaussian,
    Euclidean: _CountedEuclidean,
}


def counted_kernel(
    measure: Measure,
    population: Population,
    columns: Sequence[Column],
    scales: Sequence[Scale],
    monitor: Monitor | None,
    options: dict[str, Any],
) -> Kernel | None:
    """Return the measure's kernel over the whole population; None if the sample must be used."""
    kernel = _KERNELS.get(measure.kernel)
    if kernel is None or not population.is_counted or len(columns) < 2:
        return None
    try:
        return kernel(population, columns, scales, monitor, *measure.arguments, **options)
    except _TooWide:
        return None
