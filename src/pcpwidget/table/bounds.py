"""Converting the bounds of brushes and ranges between user values and a column's raw values."""

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..arrays import Mask
from ..errors import InputError
from . import times
from .column import Column
from .numbers import as_float, number_text

#: A raw value: one in the units of `Column.values`. A time between two counts is a `Fraction`.
Raw = int | float | Fraction

_EXPECTED = {
    "number": "a number",
    "time": 'a date, a datetime or ISO text such as "2024-03-01 12:00"',
    "duration": 'a timedelta or text such as "1h 30min"',
}


def checked_bound(column: Column, value: Any, where: str) -> Any:
    """Validate a user's bound, and return it as a number, time or duration. None is unbounded."""
    if value is None:
        return None
    if isinstance(value, str) and column.spellings.get(value) is not None:
        return from_raw(column, column.spellings[value])
    try:
        if column.kind == "number":
            return _plain_number(value)
        if value != value:
            raise ValueError("not a time")
        return from_raw(column, to_raw(column, value))
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{where} for {column.name!r} needs {_EXPECTED[column.kind]}, not {value!r}"
        ) from None


def _plain_number(value: Any) -> int | float:
    if isinstance(value, str):
        text = value.strip().replace("−", "-")
        value = int(text) if text.lstrip("+-").isdigit() else float(text)
    if isinstance(value, np.timedelta64) or not isinstance(value, Real | Decimal):
        raise TypeError("not a number")
    if isinstance(value, Integral):
        return int(value)
    if math.isnan(value):
        raise ValueError("not a number")
    return as_float(value)


def to_raw(column: Column, value: Any) -> Raw:
    """Convert a user's number, time or duration to the column's raw units."""
    if column.kind == "time":
        nanoseconds = times.time_in_nanoseconds(value, column.zone)
    elif column.kind == "duration":
        nanoseconds = times.duration_in_nanoseconds(value)
    elif column.is_integer:
        return value  # type: ignore[no-any-return]
    else:
        # In the column's own precision, so that 0.1 finds a float32 0.1.
        with np.errstate(over="ignore"):
            return float(column.values.dtype.type(as_float(value)))
    count = Fraction(nanoseconds, times.NANOSECONDS[column.time_unit])
    return int(count) if count.denominator == 1 else count


def in_nanoseconds(column: Column, raw: Raw) -> int:
    return round(Fraction(raw) * times.NANOSECONDS[column.time_unit])


def from_raw(column: Column, raw: Raw) -> Any:
    """Convert a raw value to the number, time or duration that the user sees."""
    if column.kind == "time":
        return times.as_time(in_nanoseconds(column, raw), column.zone)
    if column.kind == "duration":
        return times.as_duration(in_nanoseconds(column, raw))
    if column.is_integer:
        whole = isinstance(raw, int) or (isinstance(raw, Fraction) and raw.denominator == 1)
        return int(raw) if whole else float(raw)
    with np.errstate(over="ignore"):
        return float(str(column.values.dtype.type(as_float(raw))))


def raw_text(column: Column, raw: Raw) -> str:
    """Format a raw value as exact text."""
    if column.is_category:
        return column.categories[int(raw)]
    if column.kind == "time":
        return times.time_text(in_nanoseconds(column, raw), column.zone)
    if column.kind == "duration":
        return times.duration_text(in_nanoseconds(column, raw))
    return number_text(from_raw(column, raw))


def bound_text(column: Column, bound: Any) -> str:
    """Format a checked bound as exact text, which is empty for an open end."""
    if bound is None:
        return ""
    if column.kind == "number":
        return number_text(bound)
    return raw_text(column, to_raw(column, bound))


def bound_json(column: Column, bound: Any) -> int | float | str | None:
    """Return a bound for JSON: a number if JavaScript can hold it exactly, and otherwise text."""
    if bound is None:
        return None
    if column.kind == "number" and abs(bound) < (2**53 if isinstance(bound, int) else math.inf):
        return bound  # type: ignore[no-any-return]
    return bound_text(column, bound)


def raw_ends(column: Column, ends: tuple[Any, Any]) -> tuple[Raw, Raw]:
    """Convert a (low, high) pair to raw values, with infinities for open ends."""
    low, high = ends
    return (
        -math.inf if low is None else bound_to_raw(column, low),
        math.inf if high is None else bound_to_raw(column, high),
    )


def bound_to_raw(column: Column, value: Any) -> Raw:
    """Convert a bound as `to_raw` does, but map the printed form of a float16 to its value."""
    raw = to_raw(column, value)
    if column.is_half and -65_504 <= raw <= 65_504 and float(str(half := np.float16(raw))) == raw:
        return float(half)
    return raw


def between(column: Column, low: Raw, high: Raw) -> Mask:
    """Return the mask of the rows within a closed range of raw values, compared exactly."""
    if column.is_integer:
        low = low if abs(low) == math.inf else math.ceil(low)
        high = high if abs(high) == math.inf else math.floor(high)
    inside = np.asarray((column.values >= low) & (column.values <= high), dtype=bool)
    return inside if column.missing is None else inside & ~column.missing
