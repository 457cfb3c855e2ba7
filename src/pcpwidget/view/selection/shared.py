"""The settings that linked widgets share, and copying them from one scene to another."""

from ...errors import InputError
from ...table.brushes import brush_mask
from ...table.fingerprint import fingerprint
from ..scene import Scene
from ..settings.checks import Settings
from .row_brushes import rows_as_text

SHARED_SETTINGS = ("brushes", "linear_brushes", "row_brushes", "objectives", "front", "narrowed")


def same_shared_settings(one: Scene, other: Scene) -> bool:
    """Return whether two scenes of one widget have the same shared settings."""
    is_same = all(one[name] == other[name] for name in SHARED_SETTINGS)
    return is_same and (
        one.settings.color is other.settings.color or color_rows(one) == color_rows(other)
    )


def color_rows(scene: Scene) -> dict[str, str]:
    """Return the packed row mask of each brush on per-row colours, by its column's name."""
    columns = scene.whole_table.columns
    return {
        name: rows_as_text(brush_mask(columns[name], brush))
        for name, brush in scene.settings.brushes.items()
        if columns[name].is_per_row
    }


def with_selection_of(scene: Scene, leader: Scene) -> Scene:
    """Return `scene` with the leader's selection.

    A brush on per-row colours that `scene` lacks becomes one of its `row_brushes`.
    """
    shared: Settings = {name: leader[name] for name in SHARED_SETTINGS}
    on_colors = color_rows(leader)
    shared["brushes"] = {n: b for n, b in leader.settings.brushes.items() if n not in on_colors}
    shared["row_brushes"], own_rows = {}, color_rows(scene)
    for name, rows in (leader.settings.row_brushes | on_colors).items():
        _check_same_rows(scene, leader, name)
        if own_rows.get(name) == rows:
            shared["brushes"][name] = scene.settings.brushes[name]
        elif name in on_colors and _has_same_colors(scene, leader, name):
            shared["brushes"][name] = leader.settings.brushes[name]
        else:
            shared["row_brushes"][name] = rows
    return scene.revised(shared)


def check_same_count(scene: Scene, leader: Scene) -> None:
    """Raise if two scenes select different numbers of rows, as their tables' values differ.

    Tables in an engine are not checked, since counting would take a query.
    """
    if scene.rows.queries is None and leader.rows.queries is None:
        own, wanted = scene.selected_count, leader.selected_count
        if own != wanted:
            raise InputError(f"its table has {own:,} rows in this selection, and not {wanted:,}")


def _check_same_rows(scene: Scene, leader: Scene, name: str) -> None:
    own, other = (each.workspace.whole.table for each in (scene, leader))
    if fingerprint(own) != fingerprint(other):
        raise InputError(f"{name!r} picks rows by position, and its table's rows are others")


def _has_same_colors(scene: Scene, leader: Scene, name: str) -> bool:
    column = scene.whole_table.columns.get(name)
    if column is None or not column.is_per_row:
        return False
    return column.equals(leader.whole_table.columns[name])
