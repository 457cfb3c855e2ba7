"""Rows as points, such that no column dominates by its units, its skew or a few wild values."""

import zlib
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ..arrays import Array, Floats
from ..table import Column
from ..table.column import fraction

#: Rarer categories are equally far from all.
_MOST_LEVELS = 12
#: A column with at most this many values has gaps whether or not the rows have clusters.
_FEW_VALUES = 20
#: A column is skewed if its values are this much sparser at one end than at the other.
_SKEWED = 4.0
_DONORS = 500
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Feature(Protocol):
    is_continuous: bool

    def __call__(self, column: Column) -> Array:
        """Coordinates by rows, NaN where missing."""


class _Levels:
    """Two rows that differ are as far apart as two standardised numbers are on average."""

    is_continuous = False

    def __init__(self, sample: Column) -> None:
        values, counts = np.unique(sample.present(), return_counts=True)
        keys = [sample.categories[value] for value in values] if sample.is_category else values
        self._levels = values[np.lexsort((np.array(keys), -counts))[:_MOST_LEVELS], None]

    def __call__(self, column: Column) -> Array:
        return _blanked((column.values == self._levels).astype(np.float32), column)


class _Amounts:
    """On a log scale if skewed, clipped at far fences, and standardised.

    Ranks would do all of that, but they also close the gaps that make clusters.
    """

    def __init__(self, sample: Column) -> None:
        values = np.sort(sample.finite())
        distinct = np.unique(values)
        self.is_continuous = len(distinct) > _FEW_VALUES
        # The bulk, and not the extent: one wild value would round all the others together.
        for among in (values, distinct):
            tail = min(max(len(among) // 20, 1), (len(among) - 2) // 3)
            self._bulk = among[[tail, -1 - tail]].tolist()
            if self._bulk[0] < self._bulk[1]:
                break
        self._pole = _pole(fraction(distinct, *self._bulk))
        low, high = self._bent(np.array([0.0, 1.0]))
        self._fences = 2 * low - high, 2 * high - low
        shaped = self._shaped(values)
        # A column that is nearly all one value has a tiny deviation.
        self._mean, self._unit = shaped.mean(), max(shaped.std(), np.ptp(shaped) / 8)

    def _bent(self, places: Floats) -> Floats:
        if self._pole is None:
            return places
        side = 1 if self._pole < 0 else -1
        return np.asarray(side * np.log(np.maximum(side * (places - self._pole), 1e-300)))

    def _shaped(self, values: Array) -> Floats:
        places = fraction(values, *self._bulk)
        if self._pole is not None:
            # Past the crowded end, the logarithm would make outliers of ordinary values.
            limits = (self._pole / 2, None) if self._pole < 0 else (None, (1 + self._pole) / 2)
            places = np.clip(places, *limits)
        return np.asarray(np.clip(self._bent(places), *self._fences))

    def __call__(self, column: Column) -> Array:
        scores = (self._shaped(column.values) - self._mean) / self._unit
        return _blanked(scores.astype(np.float32)[None], column)


def _pole(places: Floats) -> float | None:
    """The origin, outside 0..1, of the logarithm that makes both ends equally dense, if needed.

    Density is judged by typical gaps, so that a distant cluster does not pass for skew.
    """
    if len(places) <= _FEW_VALUES:
        return None
    steps = places[np.linspace(0, len(places) - 1, min(len(places) // 3, 60)).astype(int)]
    steps = np.clip(steps, -1e100, 1e100)
    lower, _, upper = np.array_split(steps, 3)
    ratio = float(np.median(np.diff(upper)) / max(np.median(np.diff(lower)), 1e-100))
    if 1 / _SKEWED < ratio < _SKEWED:
        return None
    near, far = np.median(lower), np.median(upper)
    pole = float((ratio * near - far) / (ratio - 1))
    if ratio > 1:
        return min(pole, -max(float(near), 1e-12) / 4)
    return max(pole, 1 + max(1 - float(far), 1e-12) / 4)


def _blanked(coordinates: Array, column: Column) -> Array:
    if column.missing is not None:
        coordinates[:, column.missing] = np.nan
    return coordinates


def feature_of(sample: Column) -> Feature:
    is_measured = not sample.is_category and len(np.unique(sample.finite())) > 2
    return _Amounts(sample) if is_measured else _Levels(sample)


def even_sample(columns: Sequence[Column], size: int) -> Array:
    """The numbers of some rows, chosen by what they hold, so that their order is immaterial."""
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
        hashes *= _MIXER
    # Even steps, and not the least hashes, keep repeated rows in proportion.
    return np.argsort(hashes).take(((np.arange(size) + 0.5) * n_rows / size).astype(int))


def filled(points: Floats, random: np.random.Generator) -> Floats:
    """Each blank takes the value of the nearest row that has one. Means would form clusters."""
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
        # A donor's own blanks count as ordinary differences, and chance breaks ties.
        squares += (x**2 + in_x) @ (1 - in_y).T + 1e-4 * random.random(squares.shape)
        alike = np.flatnonzero(pattern_of.ravel() == index)
        result[np.ix_(~has, alike)] = y[np.ix_(squares.argmin(axis=1), alike)]
    return result
