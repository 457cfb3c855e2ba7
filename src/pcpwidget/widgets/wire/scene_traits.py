"""The values of the derived traits that several widgets have in common."""

from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import Any
from uuid import uuid4

from ...ordering import methods
from ...progress import Monitor
from ...view.derived.notices import scene_notices
from ...view.derived.search import displayed_weights, weighs_selection
from ...view.derived.target import shares_payload
from ...view.scene import Scene
from ...view.selection.front import FRONT_LABEL
from ...weighting.registry import measures
from . import geometry as wire_geometry
from . import payloads as wire

_TEXT_COLUMNS_IN_TOOLTIP = 20


def table_traits(
    scene: Scene, axes: set[str], monitor: Monitor | None, if_wide: str = ""
) -> dict[str, Any]:
    """Return the derived traits of every widget.

    `if_wide` is advice for the notice of a wide table, on how to see its hidden columns.
    """
    notices = scene_notices(scene, axes, _tooltip_columns(scene))
    if scene.workspace.is_wide and len(axes) < len(scene.table.names):
        count_text = f"{len(axes)} of {len(scene.table.names):,} columns are shown"
        default_notice = f"The first {count_text}; choose others with columns=."
        notices.insert(0, f"{count_text}; {if_wide}." if if_wide else default_notice)
    return {
        **_selection_traits(scene),
        "notices": notices,
        "_table": scene.memo.get("table", None, lambda: wire.table_payload(scene) | _new_id()),
        "_style": scene.memo.get("style", None, wire.style_payload),
        "_titles": [list(entry) for entry in scene.settings.labels.items()],
        "_objectives": [list(entry) for entry in scene.settings.objectives.items()],
        "_tooltip": _tooltip_columns(scene),
        "_filters": wire.filters_payload(scene),
        "_linear": wire.linear_payload(scene),
        "_paint": wire.paint_payload(scene, scene.paint(monitor)),
    }


def _new_id() -> dict[str, str]:
    """Return a field by which the page tells a new table from an old one of the same shape."""
    return {"id": uuid4().hex}


def _selection_traits(scene: Scene) -> dict[str, Any]:
    """Return `selected` if every row is at hand, and `selected_count` once it is exact."""
    traits: dict[str, Any] = {"selected": scene.selected} if scene.table.has_every_row else {}
    count = scene.known_count
    return traits if count is None else {**traits, "selected_count": count}


def order_traits(
    scene: Scene, orders: Sequence[list[str]], monitor: Monitor | None, if_wide: str = ""
) -> dict[str, Any]:
    """Return the traits of widgets with a row of axes: `table_traits`, arcs, bundles, weights."""
    axes, lines = {name for order in orders for name in order}, scene.settings.lines
    traits = table_traits(scene, axes, monitor, if_wide)
    gaps = dict.fromkeys(gap for order in orders for gap in pairwise(order))
    weights = displayed_weights(scene, axes, monitor=monitor)
    is_selection = weighs_selection(scene)
    is_sample = weights.n_rows < (scene.selected_count if is_selection else scene.rows.n_rows)
    # Where queries count the gaps, the page computes the ribbons from those counts.
    sends_ribbons = lines == "ribbons" and scene.rows.queries is None
    is_bundled = lines in ("bundled", "ribbons")
    return {
        **traits,
        **menu_traits(),
        "notices": [*traits["notices"], *weights.notices],
        "_arc": scene.memo.get("arc", None, wire_geometry.arc_payload),
        "_sections": wire_geometry.sections_payload(scene, axes) if is_bundled else [],
        "_ribbons": wire_geometry.ribbons_payload(scene, gaps) if sends_ribbons else [],
        "_shares": shares_payload(scene, axes),
        "_weights": wire_geometry.weights_payload(weights, is_selection, is_sample),
    }


def menu_traits() -> dict[str, Any]:
    listed = {"measures": measures(), "methods": methods()}
    return {"_menus": {menu: list(map(list, each.items())) for menu, each in listed.items()}}


def _tooltip_columns(scene: Scene) -> list[str]:
    table = scene.workspace.table
    texts = [name for name, column in table.columns.items() if column.kind == "text"]
    names = [*table.row_names, *scene.workspace.hover, *texts[:_TEXT_COLUMNS_IN_TOOLTIP]]
    return list(dict.fromkeys(names))


def columns_on_axes(scene: Scene, axes: Iterable[str]) -> set[str]:
    """Return the columns whose codes the page needs: axes, brushed columns and the colour."""
    color = scene.color_column
    return {*axes, *scene.settings.brushes, *([] if color is None else [color.name])}


def column_payloads(scene: Scene, axes: Iterable[str]) -> dict[str, wire.Payload]:
    """Return the columns that a live page needs, with exact values if the table is small."""
    exact = scene.table.n_rows <= wire.EXACT_ROWS
    return _column_payloads(scene, axes, _tooltip_columns(scene) if exact else [], exact)


def _column_payloads(
    scene: Scene, axes: Iterable[str], others: list[str], exact: bool
) -> dict[str, wire.Payload]:
    on_axis = columns_on_axes(scene, axes)
    return {
        name: wire.column_payload(scene, name, name in on_axis, exact)
        for name in scene.in_table_order(on_axis | set(others))
    }


def _named_tooltip_columns(scene: Scene) -> list[str]:
    """Return the columns of `hover`, and an index that only numbers the rows."""
    table = scene.workspace.table
    numbering = table.row_names if table.has_numbered_rows else ()
    return list(dict.fromkeys([*numbering, *scene.workspace.hover]))


def _saved_notices(scene: Scene, notices: list[str], in_file: Collection[str]) -> list[str]:
    """Leave out the notices that name a column which the file lacks: they may quote its values."""
    absent = [repr(name) for name in scene.table.columns if name not in in_file]
    return [notice for notice in notices if not any(name in notice for name in absent)]


def offline_traits(
    scene: Scene, axes: set[str], notices: list[str], exact: bool, only_named: bool
) -> dict[str, Any]:
    """Return what a saved page has in place of a live one's columns and jobs.

    With `only_named`, the tooltip has no column that the author did not ask for.
    """
    tooltip = (_named_tooltip_columns if only_named else _tooltip_columns)(scene) if exact else []
    columns = _column_payloads(scene, axes, tooltip, exact)
    column_traits = {f"_column_{index}": column for index, column in enumerate(columns.values())}
    table: wire.Payload = wire.table_payload(scene) | {"others": []}
    table["candidates"] = [name for name in scene.table.names if "axis" in columns.get(name, ())]
    for listed in ("rowNames", "classes"):
        table[listed] = [name for name in table[listed] if name in columns]
    traits: dict[str, Any] = {
        **column_traits,
        "notices": _saved_notices(scene, notices, columns),
        "_column_slots": list(column_traits),
        "_table": table,
        "_tooltip": tooltip,
        # With no Python, the front cannot follow the brushes.
        "_linear": wire.linear_payload(scene, f"{FRONT_LABEL}, as saved"),
        "_job_states": [],
        "_message": None,
    }
    if "sections" in scene.settings:
        traits["_sections"] = wire_geometry.sections_payload(scene, axes)
    return traits
