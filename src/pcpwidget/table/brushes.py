"""Brushes in the user's units, and the rows they pick."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from ..arrays import Mask
from ..errors import InputError, unknown
from .bounds import between, bound_json, checked_bound, raw_ends
from .column import Column
from .objects import is_missing

#: Closed (low, high) ranges, or categories. None picks the missing values.
Brush = list[Any]


def is_listlike(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def checked_brush(column: Column, value: Any) -> Brush:
    parts = list(value) if is_listlike(value) else [value]
    if column.is_category:
        indices = dict.fromkeys(category_indices(column, parts))
        return [None if index is None else category_value(column, index) for index in indices]
    is_pair = len(parts) == 2 and not any(map(is_listlike, parts))
    if is_pair and isinstance(value, tuple):
        parts = [parts]
    elif _are_among_few(column, [part for part in parts if not is_missing(part)]):
        # Classes that are numbered: [0, 2] must not take in class 1.
        parts = [part if is_missing(part) else (part, part) for part in parts]
    elif is_pair and not any(map(is_missing, parts)):
        parts = [parts]
    checked = (None if is_missing(part) else _checked_range(column, part) for part in parts)
    return list(dict.fromkeys(checked))


def _are_among_few(column: Column, parts: list[Any]) -> bool:
    are_numbers = column.kind == "number" and all(isinstance(part, Real) for part in parts)
    few = column.few_values() if are_numbers and parts else None
    return all(part in (few or ()) for part in parts)


def checked_ends(column: Column, value: Any, where: str) -> tuple[Any, Any]:
    ends = list(value) if is_listlike(value) else []
    if len(ends) != 2:
        raise InputError(f"{where} for {column.name!r} needs (low, high), not {value!r}")
    return checked_bound(column, ends[0], where), checked_bound(column, ends[1], where)


def _checked_range(column: Column, part: Any) -> tuple[Any, Any]:
    ends = checked_ends(column, part, "a brush")
    low, high = raw_ends(column, ends)
    return ends if low <= high else (ends[1], ends[0])


def category_value(column: Column, index: int) -> Any:
    return column.categories[index] if column.originals is None else column.originals[index]


def category_indices(column: Column, values: list[Any]) -> list[int | None]:
    """Each category's place, found by the user's own value or by its label."""
    by_label = {label: index for index, label in enumerate(column.categories)}
    by_value = {(type(v), str(v)): index for index, v in enumerate(column.originals or [])}
    indices: list[int | None] = []
    for value in values:
        index = by_value.get((type(value), str(value)), by_label.get(str(value)))
        if is_missing(value):
            index = None
        elif index is None:
            raise unknown("category", value, column.categories, f"the brush for {column.name!r}")
        indices.append(index)
    return indices


def brush_mask(column: Column, brush: Brush) -> Mask:
    if column.is_category:
        chosen = np.zeros(len(column.categories) + 1, dtype=bool)
        chosen[[index for index in category_indices(column, brush) if index is not None]] = True
        mask = np.asarray(chosen[column.values])
    else:
        mask = np.zeros(len(column.values), dtype=bool)
        for part in brush:
            if part is not None:
                mask |= between(column, *raw_ends(column, part))
    if column.missing is not None:
        mask[column.missing] = any(part is None for part in brush)
    return mask


def brush_json(column: Column, brush: Brush) -> list[Any]:
    if column.is_category:
        indices = category_indices(column, brush)
        return [None if index is None else column.categories[index] for index in indices]
    return [None if part is None else [bound_json(column, end) for end in part] for part in brush]
