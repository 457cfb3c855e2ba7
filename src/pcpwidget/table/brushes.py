"""Validating brushes, which are in the user's units, and finding the rows that they select."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from ..arrays import Array, Mask
from ..errors import InputError, unknown
from .bounds import Raw, between, bound_json, bound_to_raw, checked_bound, from_raw, raw_ends
from .column import Column
from .days import including_day
from .objects import is_missing
from .times import is_period

#: A list of closed (low, high) ranges, or of categories. A None in it selects the missing values.
Brush = list[Any]


def is_listlike(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def checked_brush(column: Column, value: Any) -> Brush:
    """Validate a user's range, ranges, values or categories, and return them as a `Brush`."""
    parts = list(value) if is_listlike(value) else [value]
    if column.is_category:
        is_one_tuple = isinstance(value, tuple) and str(value) in column.categories
        indices = dict.fromkeys(category_indices(column, [value] if is_one_tuple else parts))
        return [None if index is None else category_value(column, index) for index in indices]
    is_pair = len(parts) == 2 and not any(map(is_listlike, parts))
    present = [part for part in parts if not is_missing(part)]
    if _are_spellings(column, present, is_pair and isinstance(value, tuple)):
        raws = (None if is_missing(part) else column.spellings[str(part)] for part in parts)
        parts = [None if raw is None else (from_raw(column, raw),) * 2 for raw in raws]
    elif is_pair and isinstance(value, tuple):
        parts = [parts]
    elif _are_values(column, present, could_be_range=is_pair and len(present) == 2):
        # These are single values, such as numbered classes: [0, 2] must not select class 1.
        parts = [part if is_missing(part) else (part, part) for part in parts]
    elif is_pair and len(present) == 2:
        parts = [parts]
    checked = (None if is_missing(part) else _checked_range(column, part) for part in parts)
    return list(dict.fromkeys(checked))


def _are_spellings(column: Column, parts: list[Any], is_tuple_of_two: bool) -> bool:
    """Return whether the parts are all original texts of the column, such as "39.1 mm".

    Each then selects its own rows, as a category would.
    """
    if is_tuple_of_two and not all(isinstance(part, str) for part in parts):
        return False
    return bool(parts) and all(str(part) in column.spellings for part in parts)


def _are_values(column: Column, parts: list[Any], could_be_range: bool) -> bool:
    """Return whether the parts list single values of the column, and are not a range."""
    if column.kind == "time" and all(map(is_period, parts)):
        return True
    is_number = column.kind == "number"
    if any(is_listlike(part) or (is_number and not isinstance(part, Real)) for part in parts):
        return False
    if could_be_range and not (is_number and column.few_values()):
        return False
    try:
        raws = [bound_to_raw(column, checked_bound(column, part, "a brush")) for part in parts]
    except InputError:
        return False
    if could_be_range:
        return set(raws) <= set(column.few_values() or ())
    values = representable_values(column, raws)
    return len(values) == len(set(raws)) and bool(np.isin(values, column.present()).all())


def checked_ends(column: Column, value: Any, where: str) -> tuple[Any, Any]:
    """Validate a (low, high) pair. A pandas Period as the upper end includes the whole period."""
    ends = list(value) if is_listlike(value) else []
    if len(ends) != 2:
        raise InputError(f"{where} for {column.name!r} needs (low, high), not {value!r}")
    if all(map(is_period, ends)):
        ends.sort(key=lambda period: period.start_time)
    if is_period(ends[1]):
        ends[1] = ends[1].end_time
    return checked_bound(column, ends[0], where), checked_bound(column, ends[1], where)


def _checked_range(column: Column, part: Any) -> tuple[Any, Any]:
    """Validate one range of a brush, and put its ends in ascending order."""
    given = list(part) if is_listlike(part) and not isinstance(part, tuple) else part
    first, second = checked_ends(column, given, "a brush")
    upper = including_day(column, given[1], second)
    low, high = raw_ends(column, (first, upper))
    return (first, upper) if low <= high else (second, including_day(column, given[0], first))


def category_value(column: Column, index: int) -> Any:
    """Return the user's own value for a category, which may be its label."""
    return column.categories[index] if column.originals is None else column.originals[index]


def category_indices(column: Column, values: list[Any]) -> list[int | None]:
    """Return the index of each category, given by value or by label, and None for missing.

    An unknown category is an error, unless the column `is_part`; then it is skipped.
    """
    by_label = {label: index for index, label in enumerate(column.categories)}
    by_value = {(type(v), str(v)): index for index, v in enumerate(column.originals or [])}
    indices: list[int | None] = []
    for value in values:
        index = by_value.get((type(value), str(value)), by_label.get(str(value)))
        if is_missing(value) or (index is None and str(value) in column.spellings):
            index = None
        elif index is None and column.is_part:
            continue
        elif index is None:
            raise unknown("category", value, column.categories, f"the brush for {column.name!r}")
        indices.append(index)
    return indices


def representable_values(column: Column, raws: Iterable[Raw]) -> Array:
    """Return the distinct raw values that the column's type can hold, as an array of that type."""
    dtype, distinct = column.values.dtype, sorted(set(raws))
    if column.is_integer:
        limits = None if dtype.kind == "O" else np.iinfo(dtype)
        low, high = (limits.min, limits.max) if limits else (-math.inf, math.inf)
        distinct = [int(raw) for raw in distinct if low <= raw <= high and raw % 1 == 0]
    return np.array(distinct, dtype)


def values_and_ranges(column: Column, brush: Brush) -> tuple[Array, list[tuple[Raw, Raw]]]:
    """Split a brush on numbers or times into the single values that it lists and its ranges."""
    ends = [raw_ends(column, part) for part in brush if part is not None]
    values = representable_values(column, (low for low, high in ends if low == high))
    return values, [(low, high) for low, high in ends if low != high]


def brush_mask(column: Column, brush: Brush) -> Mask:
    """Return the mask of the rows that a checked brush selects."""
    if column.is_category:
        chosen = np.zeros(len(column.categories) + 1, dtype=bool)
        chosen[[index for index in category_indices(column, brush) if index is not None]] = True
        mask = np.asarray(chosen[column.values])
    else:
        values, ranges = values_and_ranges(column, brush)
        mask = np.isin(column.values, values)
        for low, high in ranges:
            mask |= between(column, low, high)
    if column.missing is not None:
        mask[column.missing] = any(part is None for part in brush)
    return mask


def brush_json(column: Column, brush: Brush) -> list[Any]:
    """Return a checked brush in a form that JSON can hold, with categories as labels."""
    if column.is_category:
        indices = category_indices(column, brush)
        return [None if index is None else column.categories[index] for index in indices]
    return [None if part is None else [bound_json(column, end) for end in part] for part in brush]
