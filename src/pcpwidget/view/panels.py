"""The panels of a comparison, as a setting."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError, LimitError, unknown
from . import checks
from .axis_settings import checked_order, checked_positions

Panel = dict[str, Any]
MAX_PANELS = 30
_OPTIONAL: Panel = {
    "flipped": [],
    "positions": None,
    "method": None,
    "measure": None,
    "seconds": None,
    "error": None,
}


def checked_panels(value: Any, context: checks.Context) -> list[Panel]:
    if not isinstance(value, list | tuple) or not value:
        raise InputError(f"panels must be a list of at least one dict, not {value!r}")
    check_panel_count(len(value))
    panels = [_checked_panel(panel, context) for panel in value]
    titles = [panel["title"] for panel in panels]
    if len(set(titles)) < len(titles):
        raise InputError(f"each panel needs a title of its own, but they are {titles!r}")
    return panels


def check_panel_count(count: int) -> None:
    if count > MAX_PANELS:
        raise LimitError(
            f"that makes {count} panels, past the limit of {MAX_PANELS}; "
            "compare fewer orders, or fewer columns with columns=[...]"
        )


def _checked_panel(value: Any, context: checks.Context) -> Panel:
    if not isinstance(value, Mapping) or "title" not in value or "order" not in value:
        raise InputError(f'a panel is a dict with a "title" and an "order", not {value!r}')
    panel = {"title": None, "order": None, **_OPTIONAL}
    for field in value:
        if field not in panel:
            raise unknown("key", field, panel, "a panel")
    panel.update(value)
    order = checked_order(panel["order"], context)
    panel.update(
        title=checks.text("a panel's title", panel["title"]),
        order=order,
        flipped=context.table.resolve(panel["flipped"], "flipped"),
        positions=checked_positions(panel["positions"], order),
    )
    for field in ("method", "measure", "error"):
        if panel[field] is not None:
            checks.text(f"a panel's {field}", panel[field])
    if panel["seconds"] is not None:
        panel["seconds"] = checks.number("a panel's seconds", panel["seconds"])
    return panel
