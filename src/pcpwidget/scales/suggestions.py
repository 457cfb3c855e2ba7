"""Axes whose rows are piled up, and the scale that would spread them."""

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
#: Less will do for values over many decades: of rates from 1e-6 to 1, only 5 in 6 lie so.
_CROWDED_DECADES, _MANY_DECADES = 2 / 3, 3
_LEAST_ROWS, _GLANCED_ROWS, _SAMPLED_ROWS = 10, 256, 4096
#: The shares of rows that a robust scale may put in its slots: as first choice, and at all.
_STRAYS, _MOST_BEYOND = 0.015, 0.1
_GOLDEN = (5**0.5 - 1) / 2

Ends = tuple[Any, Any] | None


def better_scale(scale: Scale, ends_under: Callable[[str], Ends]) -> str | None:
    """The plainest kind of scale that spreads a crowded axis, if any does.

    `ends_under` gives the range that the axis would have with a kind of scale.
    """
    column = scale.column
    if column.is_category or column.extent is None:
        return None
    # Most axes are far from crowded, and a glance says so.
    glance = column.take(_spread_rows(len(column.values), _GLANCED_ROWS)).finite()
    if len(glance) > _GLANCED_ROWS // 2 and _crowd(scale, glance) < _CROWDED_DECADES - 0.12:
        return None
    rows = _sampled(column)
    if len(rows.values) < _LEAST_ROWS:
        return None
    crowded = _CROWDED_DECADES if _spans_decades(rows) else _CROWDED
    if _crowd(scale, rows.values) < crowded:
        return None
    # A wide range that was asked for is no fault of the scale.
    own = scale if scale.kind == "log" and rows.values.min() <= 0 else Scale(rows, scale.kind)
    if _crowd(own, rows.values) < crowded:
        return None
    # No scale parts equal values, so a fix is judged by what it does for the others.
    tied = np.unique(rows.values, return_counts=True)[1].max() / len(rows.values)
    for kind, most_beyond in _candidates(rows):
        try:
            trial = Scale(rows, kind, ends_under(kind))
        except InputError:
            continue
        crowd, positions = _crowd(trial, rows.values), trial.position(rows.values)
        beyond = np.count_nonzero((positions < 0) | (positions > 1))
        is_spread = crowd < crowded and crowd <= (1 + tied) / 2
        if is_spread and (kind != "robust" or beyond <= most_beyond):
            return kind
    return None


def _spans_decades(column: Column) -> bool:
    """Whether the bulk of some positive numbers does, their extremes aside."""
    if column.kind != "number" or column.values.min() <= 0:
        return False
    low, high = np.quantile(np.log10(column.values.astype(np.float64)), [0.05, 0.95])
    return bool(high - low >= _MANY_DECADES)


def _candidates(column: Column) -> Iterator[tuple[str, float]]:
    """A few strays should not bend the axis, and a long tail should not be cut off."""
    count = len(column.values)
    yield "robust", max(1, _STRAYS * count)
    yield "log", 0
    yield "symlog", 0
    yield "robust", _MOST_BEYOND * count
    yield "quantile", 0


def _sampled(column: Column) -> Column:
    """Finite values from all through a column, with its extremes."""
    count = len(column.values)
    if count <= _SAMPLED_ROWS:
        return replace(column, values=column.finite(), missing=None)
    some = column.take(_spread_rows(count, _SAMPLED_ROWS)).finite()
    if len(some) < _SAMPLED_ROWS // 4:
        return _sampled(replace(column, values=column.finite(), missing=None))
    extremes = np.array(column.extent, dtype=some.dtype)
    return replace(column, values=np.concatenate([some, extremes]), missing=None)


def _spread_rows(count: int, wanted: int) -> Array:
    # Strides of the golden ratio never fall in step with a table that repeats itself.
    return (np.arange(wanted) * _GOLDEN % 1 * count).astype(np.intp)


def _crowd(scale: Scale, values: Array) -> float:
    """The greatest share of the rows in any one band of the axis."""
    places = np.sort(np.clip(scale.position(values), 0, 1))
    inside = np.searchsorted(places, places + _BAND, "right") - np.arange(len(places))
    return float(inside.max() / len(places))
