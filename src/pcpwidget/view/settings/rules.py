"""Applying changes to settings, each by its own rule."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any, Protocol

from ...table import Table
from .checks import Check, Context, Settings, ToJson
from .row_colors import RowColors


class Rule(Protocol):
    """The part of a setting's declaration that a scene needs. `widgets.traits.Setting` is one."""

    check: Check
    #: Converts a value to JSON that `check` reads back as the same value.
    to_json: ToJson | None
    is_slow: bool
    #: The value to assume if a view state lacks the setting; `REQUIRED` if every state has it.
    in_older_states: Any


#: The rules by setting name, in the order in which they are checked.
Rules = Mapping[str, Rule]
REQUIRED = object()
NOTHING_SELECTED: Mapping[str, Any] = {
    "brushes": {},
    "linear_brushes": [],
    "row_brushes": {},
    "front": False,
}


def revised(rules: Rules, table: Table, settings: Settings, changes: Mapping[str, Any]) -> Settings:
    """Return new settings, with `changes` checked and the settings that they invalidate reset."""
    new = dict(settings)
    # Linear brushes go last: they store the axes' ranges, which may depend on any other setting.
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
    """Return a setting as the user sees it: a copy, or the per-row colours as they were given."""
    return value.given if isinstance(value, RowColors) else deepcopy(value)
