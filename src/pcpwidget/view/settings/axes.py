"""Checks of the settings that name columns or rows."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...errors import InputError, LimitError, unknown, whole_number
from ...scales.scale import SCALES
from ...table import Column, Table
from ...table.bounds import bound_json
from ...table.brushes import Brush, brush_json, checked_brush, checked_ends, is_listlike
from ...table.numbers import as_float
from . import checks
from .checks import Context
from .row_colors import with_color_column

MAX_AXES, MAX_PINNED = 500, 100
#: `(low, high)` by column, or one such pair for every number axis.
Ranges = dict[str, tuple[Any, Any]] | tuple[Any, Any]
_ANY_NUMBERS = Column("", "number", np.zeros(0))


def checked_order(value: Any, context: Context) -> list[str]:
    if not is_listlike(value):
        raise InputError(
            f"order must be a list of column names, not {value!r}; "
            "use optimize(method) for a method, or the .columns of an Ordering"
        )
    order = context.table.resolve(value, "order")
    if not order:
        raise InputError("order is empty; name at least one column")
    if len(order) > MAX_AXES:
        raise LimitError(
            f"order has {len(order):,} columns, past the limit of {MAX_AXES} axes; "
            "optimize(n_axes=50) picks the best of them"
        )
    return order


def checked_flipped(value: Any, context: Context) -> list[str]:
    return context.table.resolve(value, "flipped")


def checked_positions(value: Any, order: list[str]) -> list[float] | None:
    if value is None:
        return None
    positions = list(value) if is_listlike(value) else []
    if len(positions) != len(order):
        raise InputError(
            f"positions needs one number for each of the {len(order)} axes, or None for even "
            f"spacing, not {value!r}"
        )
    positions = [checks.number("each of positions", place, 0, 1) for place in positions]
    if positions != sorted(positions):
        raise InputError("positions must rise from left to right; to move an axis, change order")
    return positions


def checked_scales(value: Any, context: Context) -> dict[str, str]:
    scales = checks.by_column("scales", value, context.table)
    for name, kind in scales.items():
        if not isinstance(kind, str) or kind not in SCALES:
            raise unknown("scale", kind, SCALES, f"scales for {name!r}")
    return {name: SCALES[SCALES.index(kind)] for name, kind in scales.items()}


def checked_ranges(value: Any, context: Context) -> Ranges:
    """Check `ranges`: a dict by column, or one (low, high) for every number axis."""
    if value is None or isinstance(value, Mapping):
        return ranges_by_column(value, context)
    try:
        low, high = checked_ends(_ANY_NUMBERS, value, "ranges")
    except InputError:
        raise InputError(
            "ranges must be two numbers, (low, high), for every number axis, or a dict with "
            f"column names as keys, not {value!r}"
        ) from None
    given = [end for end in (low, high) if end is not None]
    if not all(math.isfinite(as_float(end)) for end in given) or (given[1:] and low >= high):
        raise InputError(
            f"ranges must be finite and run from low to high, not {value!r}; "
            "None leaves an end to each axis, and flipped turns an axis over"
        )
    return (low, high) if given else {}


def ranges_by_column(value: Any, context: Context) -> dict[str, tuple[Any, Any]]:
    ranges = checks.by_column("ranges", value, context.table)
    for name, ends in ranges.items():
        if context.table.columns[name].is_category:
            raise InputError(f"{name!r} holds categories, so it has no range; brush it instead")
        ranges[name] = checked_ends(context.table.columns[name], ends, "the range")
    return ranges


def ranges_json(ranges: Ranges, table: Table) -> dict[str, list[Any]] | list[Any]:
    if isinstance(ranges, tuple):
        return [bound_json(_ANY_NUMBERS, end) for end in ranges]
    return {
        name: [bound_json(table.columns[name], end) for end in ends]
        for name, ends in ranges.items()
    }


def checked_categories(value: Any, context: Context) -> dict[str, list[str]]:
    given = checks.by_column("categories", value, context.table)
    listed = {
        name: _category_labels(context.table.columns[name], each) for name, each in given.items()
    }
    return {name: labels for name, labels in listed.items() if labels}


def _category_labels(column: Column, values: Any) -> list[str]:
    """Return the labels of the listed categories, which may be given as values or as labels."""
    where = f"categories for {column.name!r}"
    if not column.is_category:
        raise InputError(
            f"{column.name!r} is a {column.kind} column, so it has no categories to order; "
            "to turn its axis over, use flipped"
        )
    if not is_listlike(values):
        raise InputError(f"{where} must be a list, from bottom to top, not {values!r}")
    by_text = dict(zip(map(str, column.originals or ()), column.categories, strict=False))
    by_text |= {label: label for label in column.categories}
    labels: dict[str, None] = {}
    for value in values:
        if str(value) not in by_text and column.is_part:
            continue
        if str(value) not in by_text:
            raise unknown("category", value, column.categories, where)
        if by_text[str(value)] in labels:
            raise InputError(f"{value!r} is in {where} twice; name each category once")
        labels[by_text[str(value)]] = None
    return list(labels)


def checked_labels(value: Any, context: Context) -> dict[str, str]:
    labels = checks.by_column("labels", value, context.table)
    return {name: checks.text(f"the label of {name!r}", label) for name, label in labels.items()}


def checked_brushes(value: Any, context: Context) -> dict[str, Brush]:
    table = with_color_column(context.table, context.settings)
    given = checks.by_column("brushes", value, table)
    brushes = {name: checked_brush(table.columns[name], brush) for name, brush in given.items()}
    return {name: brush for name, brush in brushes.items() if brush}


def brushes_json(brushes: dict[str, Brush], table: Table) -> dict[str, list[Any]]:
    return {name: brush_json(table.columns[name], brush) for name, brush in brushes.items()}


def checked_pinned(value: Any, context: Context) -> list[int]:
    last = context.table.n_rows - 1
    rows = [whole_number("a pinned row", row, 0, last) for row in checks.listed("pinned", value)]
    if len(rows) > MAX_PINNED:
        raise InputError(f"at most {MAX_PINNED} rows can be pinned; brush to pick out more")
    return list(dict.fromkeys(rows))
