"""Converting and formatting times and durations, which are held as integer counts of a unit."""

import re
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from fractions import Fraction
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from ..arrays import Array, Mask
from .column import Column
from .numbers import fill_rows
from .parsing.numbers import MAX_PARSED_LENGTH

SECOND = 10**9
DAY = 86_400 * SECOND
NANOSECONDS = {"D": DAY, "s": SECOND, "ms": 10**6, "us": 10**3, "ns": 1}
_NEAREST_UNIT = {"Y": "D", "M": "D", "W": "D", "h": "s", "m": "s", "generic": "s"}
_EPOCH = datetime(1970, 1, 1)
_MICROSECOND = timedelta(microseconds=1)
#: Years that Python's datetime cannot hold, as `time_text` writes them.
_FAR_TIME = re.compile(r"((?:0000|-\d{3,}|\d{5,})-[\d:T-]+)(?:\.(\d{1,9}))?(?:\+00:00)?")
_DURATION = re.compile(r"(\d+(?:\.\d+)?)\s*(d|h|min|ms|us|µs|ns|s)\s*")
_DURATION_UNITS = {"d": DAY, "h": 3600 * SECOND, "min": 60 * SECOND, "s": SECOND}


def find_zone(name: str) -> tzinfo:
    """Return the time zone for an IANA name or an offset such as "+08:00"."""
    offset = re.fullmatch(r"(?:UTC)?([+-]\d\d):?(\d\d)?", name)
    if offset:
        return datetime.strptime(offset[1] + (offset[2] or "00"), "%z").tzinfo or UTC
    return UTC if name == "UTC" else ZoneInfo(name)


def is_period(value: Any) -> bool:
    return type(value).__name__ == "Period" and hasattr(value, "end_time")


def from_numpy_times(name: str, array: Array, missing: Mask | None) -> Column:
    unit = np.datetime_data(array.dtype)[0]
    unit = unit if unit in NANOSECONDS else _NEAREST_UNIT.get(unit, "ns")
    absent = np.isnat(array) if missing is None else missing | np.isnat(array)
    counts = array.astype(f"{array.dtype.kind}8[{unit}]").view(np.int64)
    counts[absent] = 0
    is_time = array.dtype.kind == "M"
    return Column(name, "time" if is_time else "duration", counts, absent, time_unit=unit)


def from_python_times(name: str, present: list[Any], missing: Mask, notices: list[str]) -> Column:
    """Build a time column from its non-missing values: dates, datetimes or ISO text."""
    parsed = (datetime.fromisoformat(item) if isinstance(item, str) else item for item in present)
    zones = [getattr(moment, "tzinfo", None) for moment in parsed]
    zone = next((zone for zone in zones if zone is not None), None)
    if zone is not None and any(other != zone for other in zones):
        notices.append(f"{name!r} mixes time zones; all are shown in UTC, as are times with none.")
        zone = UTC
    counts, unit = _coarsest([time_in_nanoseconds(moment, zone) for moment in present])
    return Column(name, "time", fill_rows(counts, missing), missing, time_unit=unit, zone=zone)


def from_python_durations(name: str, present: list[Any], missing: Mask) -> Column:
    counts, unit = _coarsest([duration_in_nanoseconds(span) for span in present])
    return Column(name, "duration", fill_rows(counts, missing), missing, time_unit=unit)


def _coarsest(nanoseconds: list[int]) -> tuple[Array, str]:
    """Return the values as counts of the coarsest unit that keeps them exact, and that unit."""
    unit, size = next(
        (unit, size)
        for unit, size in NANOSECONDS.items()
        if all(count % size == 0 for count in nanoseconds)
    )
    counts = [count // size for count in nanoseconds]
    return np.array(counts, dtype=np.int64 if max(map(abs, counts)) < 2**63 else object), unit


def _numpy_nanoseconds(value: np.datetime64 | np.timedelta64) -> int:
    column = from_numpy_times("", np.array([value]), None)
    return int(column.values[0]) * NANOSECONDS[column.time_unit]


def time_in_nanoseconds(value: Any, zone: tzinfo | None) -> int:
    """Return nanoseconds since 1970. A naive time is in `zone`, but a datetime64 is in UTC."""
    if isinstance(value, np.datetime64):
        return _numpy_nanoseconds(value)
    value = value.start_time if is_period(value) else value
    extra = getattr(value, "nanosecond", 0)
    if isinstance(value, str):
        if far := _FAR_TIME.fullmatch(value.strip()):
            return _numpy_nanoseconds(np.datetime64(far[1])) + int((far[2] or "").ljust(9, "0"))
        digits = re.search(r"\.\d{6}(\d{1,3})", value)
        extra = int(digits[1].ljust(3, "0")) if digits else 0
        value = datetime.fromisoformat(value.strip())
    if not isinstance(value, date):
        raise TypeError("not a time")
    if isinstance(value, datetime):
        clock, offset = datetime.combine(value.date(), value.time()), value.utcoffset()
    else:
        clock, offset = datetime(value.year, value.month, value.day), None
    if offset is None and zone is not None:
        localize = getattr(zone, "localize", None)  # pytz zones are wrong without it
        offset = (localize(clock) if localize else clock.replace(tzinfo=zone)).utcoffset()
    return (clock - _EPOCH - (offset or timedelta())) // _MICROSECOND * 1000 + int(extra)


def duration_in_nanoseconds(value: Any) -> int:
    """Return the nanoseconds in a timedelta, or in text such as "1h 30min"."""
    if isinstance(value, np.timedelta64):
        return _numpy_nanoseconds(value)
    if isinstance(value, timedelta):
        whole = (value.days * 86_400 + value.seconds) * SECOND + value.microseconds * 1000
        return whole + int(getattr(value, "nanoseconds", 0))
    if not isinstance(value, str):
        raise TypeError("not a duration")
    text = value.strip().removeprefix("-")
    if not 0 < len(text) <= MAX_PARSED_LENGTH or _DURATION.sub("", text):
        raise ValueError("not a duration")
    sizes = {**NANOSECONDS, **_DURATION_UNITS, "µs": 1000}
    total = round(sum(Fraction(count) * sizes[unit] for count, unit in _DURATION.findall(text)))
    return -total if value.strip().startswith("-") else total


def _count_and_unit(nanoseconds: int) -> tuple[int, str]:
    """Return a 64-bit count and its unit: exact if possible, else in the finest unit that fits."""
    counts = {unit: Fraction(nanoseconds, size) for unit, size in NANOSECONDS.items()}
    fitting = [unit for unit, count in counts.items() if abs(count) <= 2**63 - 1] or ["D"]
    unit = next((unit for unit in fitting if counts[unit].denominator == 1), fitting[-1])
    return round(counts[unit]), unit


def as_time(nanoseconds: int, zone: tzinfo | None) -> datetime | np.datetime64:
    """Convert nanoseconds since 1970 to a datetime, or to a datetime64 if none can hold them."""
    if nanoseconds % 1000 == 0:
        try:
            moment = _EPOCH + nanoseconds // 1000 * _MICROSECOND
            moment = moment.replace(tzinfo=UTC).astimezone(zone) if zone else moment
            # When clocks go back, both occurrences of the repeated hour compare equal within a
            # zone, so the second gets a fixed offset.
            offset = moment.utcoffset() or timedelta()
            return moment.astimezone(timezone(offset)) if moment.fold else moment
        except OverflowError:
            pass
    return np.datetime64(*_count_and_unit(nanoseconds))  # type: ignore[call-overload, no-any-return]


def as_duration(nanoseconds: int) -> timedelta | np.timedelta64:
    """Convert nanoseconds to a timedelta, or to a timedelta64 if none can hold them."""
    if nanoseconds % 1000 == 0 and -999_999_999 * DAY <= nanoseconds < 10**9 * DAY:
        return nanoseconds // 1000 * _MICROSECOND
    return np.timedelta64(*_count_and_unit(nanoseconds))  # type: ignore[call-overload, no-any-return]


def time_text(nanoseconds: int, zone: tzinfo | None) -> str:
    """Format a time as exact ISO text, without trailing decimal zeros or a naive midnight."""
    seconds, part = divmod(nanoseconds, SECOND)
    moment = as_time(seconds * SECOND, zone)
    decimals = f".{part:09d}".rstrip("0") if part else ""
    if not isinstance(moment, datetime):
        if zone is None and not part:
            return str(moment)
        return f"{np.datetime64(seconds, 's')}{decimals}{'+00:00' if zone else ''}"
    text = moment.isoformat(" ")
    if zone is None and nanoseconds % DAY == 0:
        return text[:10]
    return text[:19] + decimals + text[19:]


def duration_text(nanoseconds: int) -> str:
    """Format a duration like "1d 2h 30min" or "250ms", which `duration_in_nanoseconds` parses."""
    sign, rest = "-" if nanoseconds < 0 else "", abs(nanoseconds)
    if 0 < rest < SECOND:
        unit = next(unit for unit in ("ms", "us", "ns") if rest % NANOSECONDS[unit] == 0)
        return f"{sign}{rest // NANOSECONDS[unit]}{unit}"
    parts = []
    for unit in ("d", "h", "min"):
        count, rest = divmod(rest, _DURATION_UNITS[unit])
        if count:
            parts.append(f"{count}{unit}")
    if rest or not parts:
        parts.append(f"{rest // SECOND}.{rest % SECOND:09d}".rstrip("0").rstrip(".") + "s")
    return sign + " ".join(parts)
