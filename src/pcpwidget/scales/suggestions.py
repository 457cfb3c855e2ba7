"""Detecting axes whose rows are crowded together, and suggesting a scale that spreads them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..table.column import Column
from .scale import Scale

#: An axis is crowded when this share of its rows lies in `_BAND` of its height.
_CROWDED, _BAND = 0.9, 0.1
#: A lower share applies to values that span many decades: of log-uniform rates from 1e-6 to 1, only
#: 5 in 6 lie in one band.
_CROWDED_DECADES, _MANY_DECADES = 2 / 3, 3
_LEAST_ROWS, _PRECHECK_ROWS, _SAMPLED_ROWS = 10, 256, 4096
#: The share of rows that a robust scale may leave out of range: as the first choice, and at most.
_FEW_BEYOND, _MOST_BEYOND = 0.015, 0.1
_GOLDEN = (5**0.5 - 1) / 2

Ends = tuple[Any, Any] | None


def better_scale(scale: Scale, ends_under: Callable[[str], Ends]) -> str | None:
    """Return the simplest kind of scale that spreads a crowded axis, or None.

    `ends_under(kind)` gives the range that the axis would have with that kind of scale.
    """
    column = scale.column
    if column.is_category or column.extent is None:
        return None
    # Most axes are far from crowded, which a small sample is enough to show.
    precheck = column.take(_spread_rows(len(column.values), _PRECHECK_ROWS)).finite()
    if (
        len(precheck) > _PRECHECK_ROWS // 2
        and _peak_share(scale, precheck) < _CROWDED_DECADES - 0.12
    ):
        return None
    rows = _sampled(column)
    if len(rows.values) < _LEAST_ROWS:
        return None
    crowded = _CROWDED_DECADES if _spans_decades(rows) else _CROWDED
    if _peak_share(scale, rows.values) < crowded:
        return None
    # If only a wide range that the user chose crowds the rows, another scale is not the fix.
    own = scale if scale.kind == "log" and rows.values.min() <= 0 else Scale(rows, scale.kind)
    if _peak_share(own, rows.values) < crowded:
        return None
    # No scale separates equal values, so a candidate is judged by how it spreads the others.
    tied = np.unique(rows.values, return_counts=True)[1].max() / len(rows.values)
    for kind, most_beyond in _candidates(rows):
        try:
            trial = Scale(rows, kind, ends_under(kind))
        except InputError:
            continue
        peak_share, positions = _peak_share(trial, rows.values), trial.position(rows.values)
        beyond = np.count_nonzero((positions < 0) | (positions > 1))
        is_spread = peak_share < crowded and peak_share <= (1 + tied) / 2
        if is_spread and (kind != "robust" or beyond <= most_beyond):
            return kind
    return None


def _spans_decades(column: Column) -> bool:
    """Return whether the numbers are positive, and their middle 90% spans many decades."""
    if column.kind != "number" or column.values.min() <= 0:
        return False
    low, high = np.quantile(np.log10(column.values.astype(np.float64)), [0.05, 0.95])
    return bool(high - low >= _MANY_DECADES)


def _candidates(column: Column) -> Iterator[tuple[str, float]]:
    """Yield kinds of scale, best first, each with the rows that it may leave out of range.

    A few outliers should not make the axis nonlinear, and a long tail should not be cut off.
    """
    count = len(column.values)
    yield "robust", max(1, _FEW_BEYOND * count)
    yield "log", 0
    yield "symlog", 0
    yield "robust", _MOST_BEYOND * count
    yield "quantile", 0


def _sampled(column: Column) -> Column:
    """Return a column of finite values sampled from all through a column, with its extremes."""
    count = len(column.values)
    if count <= _SAMPLED_ROWS:
        return replace(column, values=column.finite(), missing=None)
    some = column.take(_spread_rows(count, _SAMPLED_ROWS)).finite()
    if len(some) < _SAMPLED_ROWS // 4:
        return _sampled(replace(column, values=column.finite(), missing=None))
    extremes = np.array(column.extent, dtype=some.dtype)
    return replace(column, values=np.concatenate([some, extremes]), missing=None)


def _spread_rows(count: int, wanted: int) -> Array:
    # Golden-ratio strides avoid aliasing with a periodic table.
    return (np.arange(wanted) * _GOLDEN % 1 * count).astype(np.intp)


def _peak_share(scale: Scale, values: Array) -> float:
    """Return the greatest share of the values that lie in any one band of the axis."""
    places = np.sort(np.clip(scale.position(values), 0, 1))
    inside = np.searchsorted(places, places + _BAND, "right") - np.arange(len(places))
    return float(inside.max() / len(places))
