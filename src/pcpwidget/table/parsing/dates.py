"""Parsing dates in ISO 8601 and other common formats."""

import re

import numpy as np

from ...arrays import Mask
from ..column import Column
from ..numbers import fill_rows
from ..times import from_numpy_times, from_python_times

_ISO_TIME = re.compile(
    r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,9})?)?(?P<zone>Z|[+-]\d\d(:?\d\d)?)?)?", re.A
)
_MONTH_NAMES = "january february march april may june july august september october november"
_MONTHS = {
    name[:length]: number
    for number, name in enumerate([*_MONTH_NAMES.split(), "december"], 1)
    for length in (3, 4, None)
}
_CLOCK = (
    r"(?:(?:T|,? +)(?P<hour>\d\d?)(?P<rest>:\d\d(?::\d\d(?:\.\d{1,9})?)?) ?(?P<half>[ap]m)?"
    r" ?(?P<zone>Z|UTC|GMT|[+-]\d\d:?\d\d)?)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_DAY, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<year>\d{4})"
_MONTH, _NAMED = r"(?P<month>\d\d?)", r"(?P<month>[a-z]{3,9})\.?"


def _compile_formats(*dates: str) -> list[re.Pattern[str]]:
    """Compile date patterns, each followed by an optional time of day."""
    return [re.compile(date + _CLOCK, re.A | re.I) for date in dates]


_UNAMBIGUOUS = _compile_formats(
    rf"{_YEAR}[/.-]{_MONTH}[/.-]{_DAY}",
    rf"{_YEAR}年{_MONTH}月{_DAY}日",
    rf"{_YEAR}[ /-]{_NAMED}[ /-]{_DAY}",
    rf"{_WEEKDAY}{_DAY}\.?[ /-]?{_NAMED},?[ /-]?{_YEAR}",
    rf"{_WEEKDAY}{_NAMED}[ /-]{_DAY},?[ /-]{_YEAR}",
)
#: The patterns for each order of day and month, by the phrase that describes it in a notice.
_READINGS = {
    "": _UNAMBIGUOUS,
    ", day first": _UNAMBIGUOUS + _compile_formats(rf"{_DAY}[/.-]{_MONTH}[/.-]{_YEAR}"),
    ", month first": _UNAMBIGUOUS + _compile_formats(rf"{_MONTH}[/.-]{_DAY}[/.-]{_YEAR}"),
}


def from_iso(name: str, texts: list[str], blank: Mask, notices: list[str]) -> Column | None:
    """Build a time column from the texts of the non-blank rows, or None unless all are ISO 8601."""
    zoned = False
    for text in texts:
        match = _ISO_TIME.fullmatch(text)
        if not match:
            return None
        zoned = zoned or bool(match["zone"])
    try:
        parsed = None if zoned else np.array(texts, dtype="datetime64")
        # numpy's nanoseconds wrap around outside these years.
        if parsed is None or (
            parsed.dtype == "M8[ns]" and not "1678" <= min(texts) <= max(texts) < "2262"
        ):
            return from_python_times(name, texts, blank, notices)
    except ValueError:
        return None
    return from_numpy_times(name, fill_rows(parsed, blank), blank)


def to_iso(texts: list[str]) -> tuple[list[str], str] | None:
    """Rewrite dates in ISO 8601, or return None if any is unreadable or the order is ambiguous.

    The second result is the phrase for the notice, such as ", day first".
    """
    readings: list[tuple[list[str], str]] = []
    for how, formats in _READINGS.items():
        written = []
        for text in texts:
            if (iso := _iso(text, formats)) is None:
                break
            written.append(iso)
        else:
            if not how:
                return written, how
            readings.append((written, how))
    return readings[0] if readings and readings[0][0] == readings[-1][0] else None


def is_date(text: str) -> bool:
    return any(_iso(text, formats) for formats in _READINGS.values())


def _iso(text: str, formats: list[re.Pattern[str]]) -> str | None:
    """Rewrite one date in ISO 8601 by the first pattern that matches, or return None."""
    match = next(filter(None, (pattern.fullmatch(text) for pattern in formats)), None)
    if match is None:
        return None
    month = int(match["month"]) if match["month"].isdigit() else _MONTHS.get(match["month"].lower())
    if not month or month > 12:
        return None
    day = f"{match['year']}-{month:02}-{int(match['day']):02}"
    if not match["hour"]:
        return day
    hour, zone = int(match["hour"]), match["zone"] or ""
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].lower() == "pm" else 0)
    return f"{day} {hour:02}{match['rest']}{'Z' if zone.isalpha() else zone}"
