"""Encode rows as points for clustering, so that no column dominates by units, skew or outliers."""

import zlib
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ..arrays import Array, Floats
from ..table import Column
from ..table.column import fraction

#: Only this many categories get a coordinate. Rarer ones are all zeros.
_MAX_LEVELS = 12
#: A column with at most this many values has gaps whether or not the rows have clusters.
_FEW_VALUES = 20
#: A column is skewed if its values are this much sparser at one end than at the other.
_SKEWED = 4.0
_DONORS = 500
_HASH_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


class Feature(Protocol):
    """An encoder of one column, fitted to a sample."""

    is_continuous: bool

    def __call__(self, column: Column) -> Array:
        """Return an array of shape (coordinates, rows), with NaN where the value is missing."""


class _OneHot:
    """One-hot encoding. Different levels lie as far apart as two z-scores do on average."""

    is_continuous = False

    def __init__(self, sample: Column) -> None:
        values, counts = np.unique(sample.present(), return_counts=True)
        keys = [sample.categories[value] for value in values] if sample.is_category else values
        self._levels = values[np.lexsort((np.array(keys), -counts))[:_MAX_LEVELS], None]

    def __call__(self, column: Column) -> Array:
        return _with_nan((column.values == self._levels).astype(np.float32), column)


class _RobustScaler:
    """Takes the logarithm if the column is skewed, clips far outliers, and standardises.

    Ranks would do all of that, but they also close the gaps that make clusters.
    """

    def __init__(self, sample: Column) -> None:
        values = np.sort(sample.finite())
        distinct = np.unique(values)
        self.is_continuous = len(distinct) > _FEW_VALUES
        # Scale by the central 90%: with the extent, one outlier would round the rest together.
        for among in (values, distinct):
            tail = min(max(len(among) // 20, 1), (len(among) - 2) // 3)
            self._bulk = among[[tail, -1 - tail]].tolist()
            if self._bulk[0] < self._bulk[1]:
                break
        self._log_origin = _log_origin(fraction(distinct, *self._bulk))
        low, high = self._log_if_skewed(np.array([0.0, 1.0]))
        self._fences = 2 * low - high, 2 * high - low
        transformed = self._transformed(values)
        # A column that is nearly all one value has a tiny deviation.
        self._mean, self._unit = transformed.mean(), max(transformed.std(), np.ptp(transformed) / 8)

    def _log_if_skewed(self, positions: Floats) -> Floats:
        if self._log_origin is None:
            return positions
        side = 1 if self._log_origin < 0 else -1
        return np.asarray(side * np.log(np.maximum(side * (positions - self._log_origin), 1e-300)))

    def _transformed(self, values: Array) -> Floats:
        positions = fraction(values, *self._bulk)
        if self._log_origin is not None:
            # Past the crowded end, the logarithm would make outliers of ordinary values.
            limits = (
                (self._log_origin / 2, None)
                if self._log_origin < 0
                else (None, (1 + self._log_origin) / 2)
            )
            positions = np.clip(positions, *limits)
        return np.asarray(np.clip(self._log_if_skewed(positions), *self._fences))

    def __call__(self, column: Column) -> Array:
        scores = (self._transformed(column.values) - self._mean) / self._unit
        return _with_nan(scores.astype(np.float32)[None], column)


def _log_origin(positions: Floats) -> float | None:
    """Return the origin, outside 0..1, of a log scale that makes both ends equally dense.

    Return None if the values are not skewed. Density is judged by median gaps, so that a distant
    cluster is not mistaken for skew.
    """
    if len(positions) <= _FEW_VALUES:
        return None
    steps = positions[np.linspace(0, len(positions) - 1, min(len(positions) // 3, 60)).astype(int)]
    steps = np.clip(steps, -1e100, 1e100)
    lower, _, upper = np.array_split(steps, 3)
    ratio = float(np.median(np.diff(upper)) / max(np.median(np.diff(lower)), 1e-100))
    if 1 / _SKEWED < ratio < _SKEWED:
        return None
    near, far = np.median(lower), np.median(upper)
    origin = float((ratio * near - far) / (ratio - 1))
    if ratio > 1:
        return min(origin, -max(float(near), 1e-12) / 4)
    return max(origin, 1 + max(1 - float(far), 1e-12) / 4)


def _with_nan(coordinates: Array, column: Column) -> Array:
    if column.missing is not None:
        coordinates[:, column.missing] = np.nan
    return coordinates


def feature_of(sample: Column) -> Feature:
    """Fit an encoder to a column: one-hot for categories and two-valued columns, else a scaler."""
    is_numeric = not sample.is_category and len(np.unique(sample.finite())) > 2
    return _RobustScaler(sample) if is_numeric else _OneHot(sample)


def even_sample(columns: Sequence[Column], size: int) -> Array:
    """Return the indices of `size` rows, chosen by row hash so that row order does not matter."""
    n_rows = len(columns[0].values)
    if n_rows <= size:
        return np.arange(n_rows)
    hashes = np.zeros(n_rows, np.uint64)
    for column in columns:
        if column.is_category:
            labels = [zlib.crc32(label.encode(errors="replace")) for label in column.categories]
            bits = np.array(labels, np.uint64).take(column.values, mode="clip")
        else:
            bits = column.values.astype(np.float64).view(np.uint64)
        if column.missing is not None:
            bits[column.missing] = 1
        hashes ^= bits
        hashes ^= hashes >> np.uint64(32)
        hashes *= _HASH_MULTIPLIER
    # Even steps through the sorted hashes, unlike the lowest, keep duplicate rows in proportion.
    return np.argsort(hashes).take(((np.arange(size) + 0.5) * n_rows / size).astype(int))


def filled(points: Floats, random: np.random.Generator) -> Floats:
    """Impute each NaN from the nearest row that has the value. Means would form false clusters."""
    present = ~np.isnan(points)
    known, result = np.where(present, points, 0), points.copy()
    shuffled = random.permutation(len(points))
    patterns, pattern_of = np.unique(present, axis=1, return_inverse=True)
    for index, has in enumerate(patterns.T):
        if has.all():
            continue
        donors = shuffled[has[shuffled]][:_DONORS]
        x, y, in_x, in_y = known[~has], known[donors], 1.0 * present[~has], 1.0 * present[donors]
        squares = x**2 @ in_y.T + in_x @ (y**2).T - 2 * x @ y.T
        # A donor's own missing values count as typical differences, and noise breaks ties.
        squares += (x**2 + in_x) @ (1 - in_y).T + 1e-4 * random.random(squares.shape)
        alike = np.flatnonzero(pattern_of.ravel() == index)
        result[np.ix_(~has, alike)] = y[np.ix_(squares.argmin(axis=1), alike)]
    return result
