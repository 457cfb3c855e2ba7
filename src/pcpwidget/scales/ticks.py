"""Tick positions and labels."""

import math
import re
from datetime import datetime, tzinfo
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..table import times
from ..table.bounds import Raw, in_nanoseconds, raw_text, to_raw
from .scale import Scale

_TARGET = 6
_MOST_CATEGORY_TICKS = 100
_WIDE = Context(prec=400)
_MINUTE, _HOUR = 60 * times.SECOND, 3600 * times.SECOND
_CLOCK_STEPS = [
    *(step * 10**power for power in range(9) for step in (1, 2, 5)),
    *(step * unit for unit in (times.SECOND, _MINUTE) for step in (1, 2, 5, 10, 15, 30)),
    *(step * _HOUR for step in (1, 2, 3, 6, 12)),
    *(step * times.DAY for step in (1, 2, 4, 7, 14)),
]


class Tick(NamedTuple):
    """A tick's position on an axis that runs from 0 to 1, and its label."""

    position: float
    label: str


def ticks(scale: Scale) -> list[Tick]:
    """Return a scale's ticks from low to high. The renderer drops any that would overlap."""
    placed = (Tick(scale.position_of(raw), label) for raw, label in _labelled(scale))
    return [tick for tick in placed if 0 <= tick.position <= 1]


def _labelled(scale: Scale) -> list[tuple[Raw, str]]:
    """Return the raw value and the label of each tick."""
    column = scale.column
    if column.is_category:
        stride = math.ceil(len(column.categories) / _MOST_CATEGORY_TICKS) or 1
        return [(i, column.categories[i]) for i in range(0, len(column.categories), stride)]
    if column.extent is None and not scale.has_chosen_range:
        return []
    values: list[Raw] = []
    if scale.kind in ("log", "symlog") and column.kind == "number":
        values = _decades(scale)
    if len(values) < 3:
        values = _few_values(scale)
    if not values and not scale.is_linear:
        values = _evenly_placed(scale)
    if not values and column.kind == "time":
        return _calendar(scale)
    if not values:
        values = _durations(scale) if column.kind == "duration" else _round_numbers(scale)
    if column.kind == "number":
        return list(zip(values, _number_labels(values), strict=True))
    return [(value, raw_text(column, value)) for value in values]


def _few_values(scale: Scale) -> list[Raw]:
    """Return a column's own values as ticks if it has few, unless they hide a chosen range."""
    values: list[Raw] = [v for v in scale.column.few_values() or [] if scale.low <= v <= scale.high]
    if scale.has_chosen_range and not (scale.kind == "quantile" and len(values) > 1):
        return values if scale.low in values and scale.high in values else []
    return values


def _round_step(span: Fraction) -> Fraction:
    """Return a step of 1, 2 or 5 times a power of ten that gives about `_TARGET` ticks."""
    power = Fraction(10) ** _decimal(span / _TARGET).adjusted()
    return next(power * m for m in (1, 2, 5, 10) if span / (power * m) <= _TARGET + 1.5)


def _multiples(low: Raw, high: Raw, step: Fraction | int) -> list[Fraction]:
    first, last = math.ceil(Fraction(low) / step), math.floor(Fraction(high) / step)
    return [Fraction(step) * count for count in range(first, last + 1)]


def _round_numbers(scale: Scale) -> list[Raw]:
    # Read the ends from their shortest text, so that an axis that starts at 0.1 has a tick there.
    low, high = (Fraction(raw_text(scale.column, end)) for end in (scale.low, scale.high))
    if low == high:
        return [scale.low]
    step = _round_step(high - low)
    if scale.column.is_integer:
        whole: list[Raw] = [int(value) for value in _multiples(low, high, max(step, Fraction(1)))]
        return whole if len(whole) > 1 else [float(v) for v in _multiples(low, high, step)]
    return list(dict.fromkeys(to_raw(scale.column, v) for v in _multiples(low, high, step)))


def _decades(scale: Scale) -> list[Raw]:
    """Return log or symlog ticks at powers of ten, adding 2 and 5 times each if too few."""
    largest = max(abs(scale.low), abs(scale.high))
    smallest = scale.low if scale.kind == "log" else scale.linthresh
    if largest <= 0 or smallest <= 0:
        return []
    powers = range(math.floor(math.log10(smallest)), math.floor(math.log10(largest) + 1e-6) + 1)
    stride = math.ceil(len(powers) * (2 if scale.low < 0 < scale.high else 1) / 9) or 1
    found: list[Raw] = []
    for leads in ((1,), (1, 2, 5)):
        sizes = [float(f"{lead}e{power}") for power in powers[::stride] for lead in leads]
        signed = [to_raw(scale.column, v) for v in (*(-size for size in sizes[::-1]), 0, *sizes)]
        found = [value for value in signed if scale.low <= value <= scale.high]
        if len(found) >= 3:
            break
    return found


def _evenly_placed(scale: Scale) -> list[Raw]:
    """Return round values near evenly spaced positions on the axis."""
    places = np.linspace(0, 1, _TARGET).tolist()
    found = (round_near(scale, scale.value_at(t - 0.03), scale.value_at(t + 0.03)) for t in places)
    is_whole = scale.column.is_integer and scale.column.kind == "number"
    return list(dict.fromkeys(round(value) if is_whole else value for value in found))


def round_near(scale: Scale, low: Fraction, high: Fraction) -> Fraction:
    """Return the roundest raw value in a closed range: the one that is shortest to write."""
    if low >= high:
        return low
    if scale.column.time_unit:
        unit = times.NANOSECONDS[scale.column.time_unit]
        clock = (times.DAY, _HOUR, _MINUTE, *(10**power for power in range(9, -1, -1)))
        steps = [Fraction(step, unit) for step in clock]
    else:
        finest = _decimal(high - low).adjusted()
        steps = [Fraction(10) ** (finest + 1), Fraction(10) ** finest]
    for step in steps:
        nearest = round((low + high) / 2 / step) * step
        if low <= nearest <= high:
            return nearest
    return low


def _decimal(value: Raw) -> Decimal:
    if isinstance(value, Fraction):
        return _WIDE.divide(Decimal(value.numerator), Decimal(value.denominator))
    return Decimal(str(value))


def _number_labels(values: list[Raw]) -> list[str]:
    """Format numbers with the fewest significant digits, six or more, that keep them distinct."""
    exact = [_decimal(value) for value in values]
    for digits in range(6, 400):
        rounded = [Context(prec=digits).normalize(value) for value in exact]
        if len(set(rounded)) == len(set(exact)):
            break
    # An integer is never rounded: it may be an identifier.
    displayed = [
        _WIDE.normalize(whole) if isinstance(value, int) else short
        for value, whole, short in zip(values, exact, rounded, strict=True)
    ]
    # Thousands are written out, as they may be years, but not beside "100k".
    has_prefixes = any(_takes_prefix(value, 5) for value in displayed)
    return [_number_label(value, 3 if has_prefixes else 5) for value in displayed]


def _takes_prefix(value: Decimal, least_size: int) -> bool:
    """Return whether a number is written with k, M or G. `least_size` is a power of ten."""
    return least_size <= value.adjusted() < 12 and len(value.as_tuple().digits) <= 3


def _number_label(value: Decimal, least_prefixed: int) -> str:
    size, digits = value.adjusted(), len(value.as_tuple().digits)
    if not value:
        text = "0"
    elif _takes_prefix(value, least_prefixed):
        text = f"{value.scaleb(-(size // 3) * 3):f}{'kMG'[size // 3 - 1]}"
    elif -4 <= size < max(12, digits + 3):
        text = f"{value:f}"
    else:
        text = f"{value:e}".replace("e+", "e")
    return text.replace("-", "−")


def _clock_ticks(low: int, high: int, offset: int = 0) -> tuple[list[int], int]:
    """Return round times between two others, and their step, all in nanoseconds.

    `offset` is the zone's offset from UTC, so that the ticks are round in local time.
    """
    fitting = (step for step in _CLOCK_STEPS if (high - low) / step <= _TARGET + 1)
    step = next(fitting, 0) or int(_round_step(Fraction(high - low, times.DAY))) * times.DAY
    return [int(at) - offset for at in _multiples(low + offset, high + offset, step)], step


def _durations(scale: Scale) -> list[Raw]:
    column = scale.column
    found, _ = _clock_ticks(in_nanoseconds(column, scale.low), in_nanoseconds(column, scale.high))
    return [Fraction(at, times.NANOSECONDS[column.time_unit]) for at in found]


def _calendar(scale: Scale) -> list[tuple[Raw, str]]:
    """Return the raw value and the label of each tick on a time axis."""
    column, zone = scale.column, scale.column.zone
    low, high = in_nanoseconds(column, scale.low), in_nanoseconds(column, scale.high)
    start, end = (times.as_time(at // 1000 * 1000, zone) for at in (low, high))
    if not isinstance(start, datetime) or not isinstance(end, datetime):
        return [(raw, raw_text(column, raw)) for raw in _evenly_placed(scale)]
    if high - low > 95 * times.DAY:
        moments, labels = _months(start, end, zone)
    else:
        offset = start.utcoffset()
        moments, step = _clock_ticks(low, high, times.duration_in_nanoseconds(offset or "0s"))
        moments, labels = _clock_labels(moments, step, zone)
    unit = times.NANOSECONDS[column.time_unit]
    return [(Fraction(at, unit), label) for at, label in zip(moments, labels, strict=True)]


def _months(start: datetime, end: datetime, zone: tzinfo | None) -> tuple[list[int], list[str]]:
    """Return ticks at the starts of months or years, in nanoseconds, and their labels."""
    first, last = (moment.year * 12 + moment.month - 1 for moment in (start, end))
    fitting = (step for step in (1, 2, 3, 6, 12) if (last - first) / step <= _TARGET + 1)
    step = next(fitting, 0) or int(_round_step(Fraction(last - first, 12))) * 12
    days = [datetime(int(at) // 12, int(at) % 12 + 1, 1) for at in _multiples(first, last, step)]
    labels = [day.isoformat()[: 4 if step >= 12 else 7] for day in days]
    return [times.time_in_nanoseconds(day, zone) for day in days], labels


def _clock_labels(
    moments: list[int], step: int, zone: tzinfo | None
) -> tuple[list[int], list[str]]:
    """Return ticks and their labels: dates, or times of day with the date where it changes."""
    if step >= times.DAY:
        # From noon, so that a change of the clocks cannot move a tick off its midnight.
        days = [times.time_text(at + 12 * _HOUR, zone)[:10] for at in moments]
        return [times.time_in_nanoseconds(day, zone) for day in days], days
    labels, previous_day = [], ""
    for at in moments:
        text = re.sub(r"(?<=.{19})[+-][\d:]+$", "", times.time_text(at, zone))
        day, clock = text[:10], text[11:] or "00:00:00"
        clock = clock[:5] if step >= _MINUTE else clock
        labels.append(clock if day == previous_day else f"{day}\n{clock}")
        previous_day = day
    return moments, labels
