"""Applying changes to settings, each by its own rule."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any, Protocol

from ...table import Table
from .checks import Check, Context, Settings, ToJson
from .row_colors import RowColors


class Rule(Protocol):
    check: Check
    #: Gives a form that `check` reads back to the same value.
    to_json: ToJson | None
    is_slow: bool
    #: What a view state that lacks the setting stands for; `REQUIRED` if all have it.
    in_older_states: Any


#: By name, in the order of checking.
Rules = Mapping[str, Rule]
REQUIRED = object()
NOTHING_SELECTED: Mapping[str, Any] = {
    "brushes": {},
    "linear_brushes": [],
    "row_brushes": {},
    "front": False,
}


def revised(rules: Rules, table: Table, settings: Settings, changes: Mapping[str, Any]) -> Settings:
    """New settings, with the changes checked and whatever they outdate taken away."""
    new = dict(settings)
    # A linear brush keeps the axes' ranges, which may depend on any other setting.
    for name, rule in sorted(rules.items(), key=lambda entry: entry[0] == "linear_brushes"):
        if name in changes:
            new[name] = rule.check(changes[name], Context(name, table, new))
    new["front"] = new["front"] and bool(new["objectives"])
    if new.get("positions") and len(new["positions"]) != len(new["order"]):
        new["positions"] = None
    if new.get("measure") != settings.get("measure") and "measure_options" not in changes:
        new["measure_options"] = {}
    is_recolored = any(new[name] != settings[name] for name in ("color", "colormap"))
    if is_recolored and "class_colors" not in changes:
        new["class_colors"] = {}
    if new["color"] is not settings["color"] and "brushes" not in changes:
        new["brushes"] = {n: brush for n, brush in new["brushes"].items() if n in table.columns}
    # A brush on this widget's colours replaces the one that a linked widget drew on its own.
    new["row_brushes"] = {
        n: rows for n, rows in new["row_brushes"].items() if n not in new["brushes"]
    }
    return new


def public(value: Any) -> Any:
    """A setting as the user sees it. A copy, so that editing it in place harms nothing."""
    return value.given if isinstance(value, RowColors) else deepcopy(value)
