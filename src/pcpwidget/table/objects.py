"""Inferring the type of a column of Python objects."""

import math
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal
from enum import Enum
from functools import partial
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..arrays import Array, Mask
from .column import Column
from .numbers import from_numbers
from .parsing.text import MAX_CATEGORIES, categories, from_labels, natural_key
from .times import DAY, as_duration, from_python_durations, from_python_times, is_period

_MISSING_TYPES = {"NoneType", "NAType", "NaTType", "MaskedConstant"}


def is_missing(value: Any) -> bool:
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    if isinstance(value, Decimal):
        return value.is_nan()
    if isinstance(value, np.datetime64 | np.timedelta64):
        return bool(np.isnat(value))
    return type(value).__name__ in _MISSING_TYPES


def from_objects(name: str, items: list[Any], notices: list[str]) -> Column:
    """Build a column from Python objects, choosing its kind by the types among them."""
    missing = np.fromiter(map(is_missing, items), bool, len(items))
    present = [item for item, absent in zip(items, missing.tolist(), strict=True) if not absent]
    types = set(map(type, present))

    def all_are(*kinds: type) -> bool:
        return all(issubclass(found, kinds) for found in types)

    def from_members(members: list[Hashable], labels: list[str]) -> Column:
        index = {member: code for code, member in enumerate(members)}
        codes = np.full(len(missing), -1, dtype=np.int32)
        codes[~missing] = [index[item] for item in present]
        return from_labels(name, labels, codes, notices, members, is_ordered=True)

    if not present:
        return Column(name, "number", np.full(len(items), np.nan), missing)
    if all_are(bool, np.bool_):
        return from_members([False, True], ["False", "True"])
    if len(types) == 1 and all_are(Enum):
        members = list(dict.fromkeys([*present[0].__class__, *present]))
        return from_members(members, [member.name or str(member) for member in members])
    if all_are(timedelta, np.timedelta64):
        return from_python_durations(name, present, missing)
    if all_are(date, np.datetime64):
        return from_python_times(name, present, missing, notices)
    if all(map(is_period, present)):
        notices.append(f"{name!r} holds periods; each is drawn at its start.")
        column = from_python_times(name, present, missing, notices)
        return replace(column, format_1=partial(as_text, name, present, missing))
    if {found.__name__ for found in types} == {"MonthDayNano"}:
        if any(span.months for span in present):
            notices.append(f"{name!r} holds intervals of months; a month counts as 30 days.")
        spans = [(30 * months + days) * DAY + rest for months, days, rest in present]
        column = from_python_durations(name, list(map(as_duration, spans)), missing)
        return replace(column, format_1=partial(as_text, name, present, missing))
    if all_are(Real, Decimal) and np.timedelta64 not in types:
        if Decimal in types and all(map(_is_whole, present)):
            return from_numbers(name, list(map(int, present)), missing, notices)
        if not all_are(Integral, float, np.floating):
            notices.append(f"{name!r} holds decimals or fractions; they are read as floats.")
        return from_numbers(name, present, missing, notices)
    if all_are(bytes):
        with suppress(UnicodeDecodeError):
            present, types = [item.decode() for item in present], {str}
            notices.append(f"{name!r} holds bytes; they are read as UTF-8 text.")

    if not all_are(str, Real, Decimal, date, time, np.bool_, Enum):
        return _from_compounds(as_text(name, present, missing), present)
    column = from_labels(name, *_labelled(present, missing), notices)
    if len(types) > 1 and column.kind == "category" and not (all_are(str) or column.is_ordered):
        notices.append(f"{name!r} mixes values of several types; all are read as text.")
    column.is_ordered |= all_are(time)
    return column


def _is_whole(number: Any) -> bool:
    if isinstance(number, Decimal):
        return number.is_finite() and number.adjusted() < 300 and number == int(number)
    return isinstance(number, Integral)


def is_interval(value: Any) -> bool:
    return type(value).__name__ == "Interval" and hasattr(value, "closed")


def _labelled(present: list[Any], missing: Mask) -> tuple[list[str], Array]:
    """Return the distinct `str` of the values, and each row's index among them, -1 if missing."""
    index: dict[str, int] = {}
    codes = np.full(len(missing), -1, dtype=np.int32)
    codes[~missing] = [index.setdefault(str(item), len(index)) for item in present]
    return list(index), codes


def as_text(name: str, present: list[Any], missing: Mask) -> Column:
    """Build a free-text column from the `str` of each non-missing value."""
    labels, codes = _labelled(present, missing)
    reason = "holds lists or other objects"
    return Column(name, "text", np.maximum(codes, 0), missing, labels, why_no_axis=reason)


def _from_compounds(texts: Column, present: list[Any]) -> Column:
    """Turn a few distinct tuples or intervals, such as layer sizes, into ordered categories.

    `texts` is the column as free text, which is returned if there are too many or they have no
    order.
    """
    labels = texts.categories
    if len(labels) <= MAX_CATEGORIES:
        _, firsts = np.unique(texts.present(), return_index=True)
        with suppress(TypeError):
            keys = [_sort_key(present[first]) for first in firsts.tolist()]
            order = sorted(range(len(labels)), key=keys.__getitem__)
            may_be_names = not is_interval(present[0])
            column = categories(texts.name, labels, texts.codes(), order, may_be_names)
            return replace(column, is_ordered=True, format_1=lambda: texts)
    return texts


def _sort_key(value: Any) -> tuple[int, Any]:
    if is_missing(value):
        return 0, 0
    if isinstance(value, Real | Decimal | np.bool_):
        return 1, value
    if isinstance(value, tuple):
        return 2, [_sort_key(part) for part in value]
    if is_interval(value):
        return 3, (value.left, value.right)
    if isinstance(value, str | date | time | Enum):
        return 4, natural_key(str(value))
    raise TypeError("no natural order")
