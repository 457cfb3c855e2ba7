"""Columns of Python objects, typed by what they hold."""

import math
from collections.abc import Hashable
from contextlib import suppress
from datetime import date, time, timedelta
from decimal import Decimal
from enum import Enum
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..arrays import Mask
from .column import Column
from .numbers import from_numbers
from .text import from_labels
from .times import from_python_durations, from_python_times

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
    missing = np.fromiter(map(is_missing, items), bool, len(items))
    present = [item for item, absent in zip(items, missing.tolist(), strict=True) if not absent]
    types = set(map(type, present))

    def all_are(*kinds: type) -> bool:
        return all(issubclass(found, kinds) for found in types)

    if not present:
        return Column(name, "number", np.full(len(items), np.nan), missing)
    if all_are(bool, np.bool_):
        return _listed(name, [False, True], ["False", "True"], present, missing, notices)
    if len(types) == 1 and all_are(Enum):
        members = list(dict.fromkeys([*present[0].__class__, *present]))
        labels = [member.name or str(member) for member in members]
        return _listed(name, members, labels, present, missing, notices)
    if all_are(timedelta, np.timedelta64):
        return from_python_durations(name, present, missing)
    if all_are(date, np.datetime64):
        return from_python_times(name, present, missing, notices)
    if all_are(Real, Decimal) and np.timedelta64 not in types:
        if not all_are(Integral, float, np.floating):
            notices.append(f"{name!r} holds decimals or fractions; they are read as floats.")
        return from_numbers(name, present, missing, notices)
    if all_are(bytes):
        with suppress(UnicodeDecodeError):
            present, types = [item.decode() for item in present], {str}
            notices.append(f"{name!r} holds bytes; they are read as UTF-8 text.")

    index: dict[str, int] = {}
    codes = np.full(len(items), -1, dtype=np.int32)
    codes[~missing] = [index.setdefault(str(item), len(index)) for item in present]
    if not all_are(str, Real, Decimal, date, time, np.bool_, Enum):
        reason = "holds lists or other objects"
        return Column(name, "text", np.maximum(codes, 0), missing, list(index), why_no_axis=reason)
    column = from_labels(name, list(index), codes, notices)
    if len(types) > 1 and column.kind == "category" and not all_are(str):
        notices.append(f"{name!r} mixes values of several types; all are read as text.")
    return column


def _listed(
    name: str,
    members: list[Hashable],
    labels: list[str],
    present: list[Any],
    missing: Mask,
    notices: list[str],
) -> Column:
    index = {member: code for code, member in enumerate(members)}
    codes = np.full(len(missing), -1, dtype=np.int32)
    codes[~missing] = [index[item] for item in present]
    return from_labels(name, labels, codes, notices, originals=members)
