"""Brushes on a weighted sum of axis positions: a slope between two axes, or a box in a tour.

Each keeps the scales, ranges and categories it was drawn with, so that its rows stay the same.
Its ranges include those that `align` gave.
"""

from collections.abc import Mapping
from typing import Any

from ...errors import InputError, unknown
from ...rows.filters import SumWithin
from ...scales.scale import Scale
from ...table import Table
from ...table.brushes import is_listlike
from ..derived.domains import Domains
from ..settings import checks
from ..settings.axes import checked_categories, checked_scales, ranges_by_column, ranges_json

LinearBrush = dict[str, Any]
_FIELDS = ("label", "weights", "range", "fill", "scales", "ranges", "categories")


def read_linear_brush(value: Any, context: checks.Context) -> LinearBrush:
    """Check a linear brush's form, and fill in its scales and ranges from the current settings.

    This does not check that the scales are valid for the rows.
    """
    _, table, settings = context
    if not isinstance(value, Mapping) or not value.get("weights") or "range" not in value:
        raise InputError(
            f'a linear brush is a dict like {{"weights": {{"a": -1, "b": 1}}, "range": (0, 1)}}, '
            f"not {value!r}"
        )
    for field in value:
        if field not in _FIELDS:
            raise unknown("key", field, _FIELDS, "a linear brush")

    def numbers(field: str) -> dict[str, float]:
        given = checks.by_column(field, value.get(field), table)
        return {name: checks.number(f"{field} of {name!r}", v) for name, v in given.items()}

    weights = numbers("weights")
    ends = list(value["range"]) if is_listlike(value["range"]) else []
    if len(ends) != 2:
        raise InputError(f"a linear brush's range needs (low, high), not {value['range']!r}")

    def given_or_current(field: str) -> Any:
        return value.get(field, {n: v for n, v in settings[field].items() if n in weights})

    def ranges_now() -> dict[str, Any]:
        domains = Domains(table, settings)
        return {name: ends for name in weights if (ends := domains.ends(name))}

    brush: LinearBrush = {
        "label": checks.text("label", value.get("label", ", ".join(weights))),
        "weights": weights,
        "range": tuple(sorted(checks.number("a linear brush's range", end) for end in ends)),
        "fill": numbers("fill"),
        "scales": checked_scales(given_or_current("scales"), context),
        "ranges": ranges_by_column(value["ranges"] if "ranges" in value else ranges_now(), context),
    }
    # A brush that states its scales is complete, so it takes no categories from the settings.
    categories = value.get("categories") if "scales" in value else given_or_current("categories")
    if categories:
        brush["categories"] = checked_categories(categories, context)
    return brush


def _checked_linear_brush(value: Any, context: checks.Context) -> LinearBrush:
    brush = read_linear_brush(value, context)
    linear_condition(context.table, brush)
    return brush


def linear_condition(table: Table, brush: LinearBrush) -> SumWithin:
    scales = [brush_scale(table, brush, name) for name in brush["weights"]]
    return SumWithin(scales, brush["weights"], brush["fill"], brush["range"])


def brush_scale(table: Table, brush: LinearBrush, name: str) -> Scale:
    """Return the scale that a linear brush stores for one of its columns."""
    column = table.columns[name]
    if labels := brush.get("categories", {}).get(name):
        column = column.with_categories(labels)
    return Scale(column, brush["scales"].get(name, "linear"), brush["ranges"].get(name))


checked_linear_brushes = checks.each(_checked_linear_brush)


def linear_json(brushes: list[LinearBrush], table: Table) -> list[dict[str, Any]]:
    return [
        {**brush, "range": list(brush["range"]), "ranges": ranges_json(brush["ranges"], table)}
        for brush in brushes
    ]
