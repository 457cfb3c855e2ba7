"""Brush bounds given as dates, which cover the whole day on a column that has times of day."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

from . import times
from .bounds import bound_text
from .column import Column

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def parsed_day(column: Column, text: str | None) -> date | str | None:
    """Read a bound typed for a time column as a `date`, if it is one. Other text is unchanged."""
    if column.kind == "time" and text and text not in column.spellings:
        with suppress(ValueError):
            return date.fromisoformat(text)
    return text


def including_day(column: Column, given: Any, checked: Any) -> Any:
    """Return the day's last instant if an upper bound was `given` as a `date`, else `checked`."""
    is_day = isinstance(given, date) and not isinstance(given, datetime)
    if not is_day or not _has_times_of_day(column):
        return checked
    return _end_of_day(column, given)


def _end_of_day(column: Column, day: date) -> Any:
    if day == date.max:
        return datetime.max.replace(tzinfo=column.zone)
    # A day on which the clocks change does not have 24 hours.
    midnight = times.time_in_nanoseconds(day + timedelta(days=1), column.zone)
    return times.as_time(midnight - (1 if column.time_unit == "ns" else 1000), column.zone)


def upper_bound_text(column: Column, bound: Any) -> str:
    """Write an upper bound as it would be typed, where a bare date includes the whole day."""
    text = bound_text(column, bound)
    day = parsed_day(column, text[:10])
    if not isinstance(day, date):
        return text
    if _ISO_DATE.fullmatch(text):
        return f"{text} 00:00" if _has_times_of_day(column) else text
    return text[:10] if text == bound_text(column, _end_of_day(column, day)) else text


def _has_times_of_day(column: Column) -> bool:
    if column.kind != "time":
        return False
    per_day = times.DAY // times.NANOSECONDS[column.time_unit]
    return column.zone is not None or bool((column.values % per_day).any())
