"""The panels of a comparison, as a setting."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from ...errors import InputError, LimitError, unknown, whole_number
from ...table import Table
from ...table.brushes import is_listlike
from . import checks
from .axes import checked_order, checked_positions

Panel = dict[str, Any]
MAX_PANELS = 30
_OPTIONAL: Panel = {
    "flipped": [],
    "positions": None,
    "method": None,
    "measure": None,
    "seconds": None,
    "error": None,
    "color_index": None,
    # Whether the method found this order for a table that `set_data` has since replaced.
    "is_outdated": False,
}
#: The fields that mark a panel as edited by hand, so that its order is no longer the method's.
EDITED_BY_HAND: Panel = {"seconds": None, "is_outdated": False}
_SEARCH = ("title", "method", "measure", "seconds", "is_outdated")
_ARRANGEMENT = ("order", "flipped", "positions")
#: The methods whose result is only "optimal" or "greedy" for the measure that they used.
_BY_MEASURE = ("optimal", "greedy")


def checked_panels(value: Any, context: checks.Context) -> list[Panel]:
    """Check `panels`, give each a colour, and mark those that were rearranged by hand."""
    given = list(value) if is_listlike(value) else []
    if not given:
        raise InputError(f"panels must be a list of at least one dict, not {value!r}")
    check_panel_count(len(given))
    panels = [_checked_panel(panel, context) for panel in given]
    titles = [panel["title"] for panel in panels]
    if len(set(titles)) < len(titles):
        raise InputError(f"each panel needs a title of its own, but they are {titles!r}")
    _assign_colors(panels)
    for panel in panels:
        if any(_is_rearranged(panel, old) for old in context.settings.get("panels", ())):
            panel.update(EDITED_BY_HAND)
    return panels


def _assign_colors(panels: list[Panel]) -> None:
    """Give the lowest free colour to each panel that has none, or that has an earlier panel's."""
    owners = {panel["color_index"]: panel for panel in reversed(panels)}
    free = (index for index in count() if index not in owners)
    for panel in panels:
        if panel["color_index"] is None or owners[panel["color_index"]] is not panel:
            panel["color_index"] = next(free)


def _is_rearranged(panel: Panel, old: Panel) -> bool:
    """Return whether a panel has an old panel's method and timing, but differs in its axes."""
    is_same_search = all(panel[field] == old.get(field) for field in _SEARCH)
    return is_same_search and any(panel[field] != old[field] for field in _ARRANGEMENT)


def panels_json(panels: list[Panel], table: Table) -> list[Panel]:
    """Return the panels for a view state, without the keys that say nothing new."""
    are_in_place = all(panel["color_index"] == index for index, panel in enumerate(panels))
    stored = [dict(panel) for panel in panels]
    for panel in stored:
        if are_in_place:
            del panel["color_index"]
        if not panel["is_outdated"]:
            del panel["is_outdated"]
    return stored


def is_from_method(panel: Panel) -> bool:
    """Return whether a panel shows the order its method found, for this or an earlier table."""
    return panel["method"] is not None and (panel["seconds"] is not None or panel["is_outdated"])


def has_failed(panel: Panel) -> bool:
    """Return whether a panel's error is from its own method, and not from one tried later."""
    return bool(panel["error"] and panel["error"].startswith(f"{panel['method']} failed"))


def panel_label(panel: Panel, measure: str) -> str:
    """Return a panel's title, with a note such as "(edited)" if it would mislead under `measure`.

    `panelLabel` in js/src/widgets/compare/panelLabel.ts does the same for the page.
    """
    title: str = panel["title"]
    method, own = panel["method"], panel["measure"]
    if method is not None and not is_from_method(panel):
        return f"{title} ({'failed' if has_failed(panel) else 'edited'})"
    if panel["is_outdated"]:
        return f"{title} (earlier table)"
    if method in _BY_MEASURE and own not in (None, measure) and f", {own}" not in title:
        return f"{title} (by {own.replace('_', ' ')})"
    return title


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
            panel[field] = checks.text(f"a panel's {field}", panel[field])
    panel["is_outdated"] = checks.flag("a panel's is_outdated", panel["is_outdated"])
    if (index := panel["color_index"]) is not None:
        panel["color_index"] = whole_number("a panel's color_index", index, 0, MAX_PANELS - 1)
    if panel["seconds"] is not None:
        panel["seconds"] = checks.number("a panel's seconds", panel["seconds"])
    return panel
