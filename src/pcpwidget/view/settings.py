"""Every setting of every widget: how it is checked, and how it is written as JSON."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from ..color.palettes import checked_colormap
from ..errors import InputError, unknown, whole_number
from ..geometry.arcs import AXIS_SHAPES
from ..geometry.bundles import SHARES, checked_sections
from ..table import Table
from ..table.brushes import brush_json, is_listlike
from ..weighting import measures
from ..weighting.registry import find_measure
from . import axis_settings as axes
from . import checks
from .axis_settings import Settings
from .linear import checked_linear_brush, linear_json
from .panels import checked_panels
from .row_colors import RowColors, checked_row_colors

LINE_STYLES = ("straight", "curved", "bundled", "ribbons")
MAX_PINNED = 100
_CHOICES = {
    "axis_shape": AXIS_SHAPES,
    "lines": LINE_STYLES,
    "ribbon_share": SHARES,
    "theme": ("auto", "light", "dark"),
    "plane": ("neighbors", "balloon"),
    "display": ("scatter", "parallel"),
}
_NUMBERS = {
    "azimuth": (-360, 360),
    "elevation": (0, 90),
    "zoom": (0.25, 8),
    "speed": (0.1, 100),
    "step": (0.001, 1.5),
}
_FLAGS = ("histograms", "tracking", "playing")


def _color(value: Any, table: Table) -> str | RowColors | None:
    if value is None:
        return None
    if isinstance(value, str | int | np.integer) or (
        isinstance(value, tuple) and table.find(value)
    ):
        found = table.find(value)
        if found is None and value != "neighbors":
            raise unknown("column", value, [*table.columns, "neighbors"], "color")
        return found.name if found else "neighbors"
    return checked_row_colors(value, table)


def _listed(name: str, value: Any) -> list[Any]:
    if not is_listlike(value):
        raise InputError(f"{name} must be a list, not {value!r}")
    return list(value)


def _pinned(value: Any, table: Table) -> list[int]:
    rows = [
        whole_number("a pinned row", row, 0, table.n_rows - 1) for row in _listed("pinned", value)
    ]
    if len(rows) > MAX_PINNED:
        raise InputError(f"at most {MAX_PINNED} rows can be pinned; brush to pick out more")
    return list(dict.fromkeys(rows))


def _measure_options(value: Any, table: Table, settings: Settings) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f'measure_options must be a dict like {{"bins": 16}}, not {value!r}')
    options = {str(k): v.item() if isinstance(v, np.generic) else v for k, v in value.items()}
    if not all(map(checks.is_plain, options.values())):
        raise InputError(
            "measure_options takes numbers, text and booleans; pass anything else to optimize()"
        )
    find_measure(settings["measure"]).check(options)
    if settings["measure"] == "separation" and options.get("classes") is not None:
        table.column(options["classes"], "classes")
    return options


# In the order they are checked: some look at those before them.
_CHECKS: dict[str, Callable[[Any, Table, Settings], Any]] = {
    "order": lambda value, table, _: axes.checked_order(value, table),
    "flipped": lambda value, table, _: table.resolve(value, "flipped"),
    "positions": lambda value, _, settings: axes.checked_positions(value, settings["order"]),
    "panels": lambda value, table, _: checked_panels(value, table),
    "scales": lambda value, table, _: axes.checked_scales(value, table),
    "ranges": lambda value, table, _: axes.checked_ranges(value, table),
    "categories": lambda value, table, _: axes.checked_categories(value, table),
    "labels": lambda value, table, _: axes.checked_labels(value, table),
    "color": lambda value, table, _: _color(value, table),
    "brushes": lambda value, table, settings: axes.checked_brushes(
        value, with_color_column(table, settings)
    ),
    "linear_brushes": lambda value, table, settings: [
        checked_linear_brush(brush, table, settings) for brush in _listed("linear_brushes", value)
    ],
    "pinned": lambda value, table, _: _pinned(value, table),
    "measure": lambda value, *_: checks.one_of("measure", value, list(measures())),
    "board_measures": lambda value, *_: [
        checks.one_of("measure", name, list(measures()))
        for name in _listed("board_measures", value)
    ],
    "measure_options": _measure_options,
    "colormap": lambda value, *_: checked_colormap(value),
    "sections": lambda value, *_: checked_sections(value),
    "height": lambda value, *_: whole_number("height", value, 120, 2000),
    "seed": lambda value, *_: whole_number("seed", value, 0, 2**53),
    "opacity": lambda value, *_: (
        None if value is None else checks.number("opacity", value, 0.001, 1)
    ),
}


def _checked(name: str, value: Any, table: Table, settings: Settings) -> Any:
    if name in _CHOICES:
        return checks.one_of(name, value, _CHOICES[name])
    if name in _NUMBERS:
        return checks.number(name, value, *_NUMBERS[name])
    if name in _FLAGS:
        return checks.flag(name, value)
    return _CHECKS[name](value, table, settings)


def in_checking_order(names: Mapping[str, Any]) -> list[str]:
    return [name for name in (*_CHECKS, *_CHOICES, *_NUMBERS, *_FLAGS) if name in names]


def revised(table: Table, settings: Settings, changes: Mapping[str, Any]) -> Settings:
    """New settings, with the changes checked and whatever they outdate taken away."""
    new = dict(settings)
    for name in in_checking_order(changes):
        new[name] = _checked(name, changes[name], table, new)
    if new.get("positions") and len(new["positions"]) != len(new["order"]):
        new["positions"] = None
    if new.get("measure") != settings.get("measure") and "measure_options" not in changes:
        new["measure_options"] = {}
    if new["color"] is not settings["color"] and "brushes" not in changes:
        new["brushes"] = {n: brush for n, brush in new["brushes"].items() if n in table.columns}
    return new


def with_color_column(table: Table, settings: Settings) -> Table:
    color = settings["color"]
    if isinstance(color, RowColors) and color.column is not None:
        return table.with_columns(color.column)
    return table


def public(value: Any) -> Any:
    """A setting as the user sees it. A copy, so that editing it in place harms nothing."""
    return value.given if isinstance(value, RowColors) else deepcopy(value)


def as_json(name: str, value: Any, table: Table) -> Any:
    """A form that `revised` reads back to the same setting."""
    if isinstance(value, RowColors):
        return value.as_json()
    if name == "brushes":
        return {key: brush_json(table.columns[key], brush) for key, brush in value.items()}
    if name == "ranges":
        return axes.ranges_json(value, table)
    if name == "linear_brushes":
        return deepcopy([linear_json(brush, table) for brush in value])
    return deepcopy(value)
