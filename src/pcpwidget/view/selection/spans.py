"""Converting between brushes in a column's units and the page's spans of codes.

The page's count must equal Python's. So a span drawn in the page becomes the shortest
bounds that pick the same rows, and bounds that codes cannot express travel with a mask.
"""

from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby
from typing import Any

import numpy as np

from ...arrays import Mask
from ...errors import InputError
from ...scales.scale import HIGH, LOW, OVER, UNDER, Scale, code_at
from ...scales.ticks import round_near
from ...table.bounds import (
    Raw,
    between,
    bound_json,
    bound_text,
    bound_to_raw,
    checked_bound,
    from_raw,
    raw_ends,
)
from ...table.brushes import Brush, category_indices, category_value
from ...table.days import upper_bound_text
from ..settings import checks

Span = dict[str, Any]
#: How many codes a bound may move to become a round number: about half a pixel.
_SLACK = 80


def pack_mask(mask: Mask) -> bytes:
    return np.packbits(mask, bitorder="little").tobytes()


def _within(scale: Scale, low: int, high: int) -> Mask:
    return np.asarray((scale.codes >= max(low, UNDER)) & (scale.codes <= high))


def brush_spans(scale: Scale, brush: Brush) -> list[Span]:
    """Convert a brush to the page's spans: one for each range or run of adjacent categories."""
    column = scale.column
    if not column.is_category:
        return [_range_span(scale, part) for part in brush if part is not None]
    chosen = sorted(index for index in category_indices(column, brush) if index is not None)
    spans = []
    for _, group in groupby(enumerate(chosen), lambda pair: pair[1] - pair[0]):
        run = [index for _, index in group]
        margin = min(0.4, 0.04 * len(column.categories))
        ends = (scale.position_of(run[0] - margin), scale.position_of(run[-1] + margin))
        spans.append(_span(scale, ends, between(column, run[0], run[-1])))
    return spans


def _range_span(scale: Scale, bounds: tuple[Any, Any]) -> Span:
    column = scale.column
    low, high = raw_ends(column, bounds)
    ends = (scale.position_of(low), scale.position_of(high))
    span = _span(scale, ends, between(column, low, high))
    for side, bound, text in (("from", bounds[0], bound_text), ("to", bounds[1], upper_bound_text)):
        span[side] = {"value": bound_json(column, bound), "text": text(column, bound)}
    return span


def _span(scale: Scale, ends: tuple[float, float], rows: Mask) -> Span:
    """Return the span of codes that selects exactly `rows`, or else one flagged to use a mask."""
    low, high = map(code_at, ends)
    for start, end in ((low, high), (low + 1, high), (low, high - 1), (low + 1, high - 1)):
        if start <= end and np.array_equal(_within(scale, start, end), rows):
            return {"low": start, "high": end}
    # The page takes a masked span's rows to be those of the brush's mask that lie within it.
    codes = scale.codes[rows & ~_within(scale, low, high)]
    return {"low": int(codes.min(initial=low)), "high": int(codes.max(initial=high)), "mask": True}


def spans_brush(scale: Scale, spans: list[Mapping[str, Any]], missing: bool) -> Brush:
    """Convert the page's spans to a brush. An end that was not moved keeps its exact value."""
    column = scale.column
    brush: Brush = []
    if column.is_category:
        codes = scale.encode(np.arange(len(column.categories)))
        chosen = np.zeros(len(codes), dtype=bool)
        for span in spans:
            chosen |= (codes >= span["low"]) & (codes <= span["high"])
        brush = [category_value(column, index) for index in np.flatnonzero(chosen).tolist()]
    else:
        for span in spans:
            drawn = None if "from" in span and "to" in span else _bounds(scale, span)
            low = span["from"]["value"] if "from" in span or not drawn else drawn[0]
            high = span["to"]["value"] if "to" in span or not drawn else drawn[1]
            brush.append((low, high))
    return [*brush, None] if missing else brush


def split_by_position(brushes: Any) -> tuple[Any, dict[str, Any]]:
    """Split the `brushes` setting into those in columns' units and those with a position.

    A page that lacks a column's exact values writes an end that it drew as `{"position": 0.25}`.
    """

    def has_position(brush: Any) -> bool:
        ranges = [part for part in brush if isinstance(part, list | tuple)]
        return any(isinstance(end, Mapping) for ends in ranges for end in ends)

    if not isinstance(brushes, Mapping):
        return brushes, {}
    drawn = {
        n: each for n, each in brushes.items() if isinstance(each, list) and has_position(each)
    }
    return {name: brush for name, brush in brushes.items() if name not in drawn}, drawn


def positions_brush(scale: Scale, parts: list[Any]) -> Brush:
    """Convert ranges whose ends may be `{"position": ...}` to a brush in the column's units."""
    where = f"a brush for {scale.column.name!r}"
    spans: list[Mapping[str, Any]] = []
    for part in (part for part in parts if part is not None):
        if not isinstance(part, list | tuple) or len(part) != 2:
            raise InputError(f"{where} needs (low, high), not {part!r}")
        span: Span = {}
        for end, code, bound in zip(part, ("low", "high"), ("from", "to"), strict=True):
            if isinstance(end, Mapping):
                position = checks.number(f"a position in {where}", end.get("position"), -0.01, 1.01)
                span[code] = round(LOW + position * (HIGH - LOW))
            else:
                open_end = UNDER if code == "low" else OVER
                span[code] = open_end if end is None else _code_of(scale, end, where)
                span[bound] = {"value": end}
        spans.append(span)
    return spans_brush(scale, spans, None in parts)


def _code_of(scale: Scale, bound: Any, where: str) -> int:
    if scale.column.is_category:
        raise InputError(f"{where} takes categories or positions, not both")
    raw = bound_to_raw(scale.column, checked_bound(scale.column, bound, "a brush"))
    return code_at(scale.position_of(raw))


def _bounds(scale: Scale, span: Mapping[str, Any]) -> tuple[Any, Any]:
    """Return the roundest bounds, in the column's units, that select the same rows as a span."""
    column = scale.column
    low, high = int(span["low"]), int(span["high"])
    rows = _within(scale, low, high)
    inside = column.values[rows]
    tight = (
        [_as_python_number(end) for end in (inside.min(), inside.max())] if len(inside) else None
    )
    if tight and low == high:
        return from_raw(column, tight[0]), from_raw(column, tight[1])
    bounds: list[Any] = []
    # Wide slack gives the roundest numbers, if no row lies in the way.
    for slack in (_SLACK, _SLACK / 10, 0.4, 0):
        ends: list[Raw] = [
            _round_end(scale, low - 0.5, slack),
            _round_end(scale, high + 0.5, slack),
        ]
        if tight:
            ends = [min(ends[0], tight[0]), max(ends[1], tight[1])]
        bounds = [from_raw(column, end) for end in ends]
        # Between two huge integers, rounding to floats can swap the ends.
        raw_low, raw_high = raw_ends(column, (bounds[0], bounds[1]))
        if raw_low <= raw_high and np.array_equal(between(column, raw_low, raw_high), rows):
            return bounds[0], bounds[1]
    if tight:
        return from_raw(column, tight[0]), from_raw(column, tight[1])
    return _empty_bounds(scale, low, high)


def _as_python_number(value: Any) -> int | float:
    return value.item() if isinstance(value, np.generic) else value  # type: ignore[no-any-return]


def _round_end(scale: Scale, code: float, slack: float) -> Fraction:
    """Return a round value within `slack` codes of `code`, or the axis's end if it is past that."""
    if not LOW < code < HIGH:
        return scale.value_at(float(code > LOW))
    ends = (scale.value_at((code + side * slack - LOW) / (HIGH - LOW)) for side in (-1, 1))
    return round_near(scale, *ends)


def _empty_bounds(scale: Scale, low: int, high: int) -> tuple[Any, Any]:
    """Return bounds that select no row, for an empty span too narrow to write bounds within."""
    column = scale.column
    middle = from_raw(column, scale.value_at(((low + high) / 2 - LOW) / (HIGH - LOW)))
    if not between(column, *raw_ends(column, (middle, middle))).any():
        return middle, middle
    greatest = (column.extent or (0, 0))[1]
    with np.errstate(over="ignore"):
        scalar_type = column.values.dtype.type
        beyond = greatest + 1 if column.is_integer else np.nextafter(scalar_type(greatest), np.inf)
    return from_raw(column, _as_python_number(beyond)), from_raw(column, _as_python_number(beyond))
