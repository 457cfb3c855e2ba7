"""The colours of a scene's rows, whichever kind of `color` it has."""

from typing import TYPE_CHECKING

import numpy as np

from ...color.paint import Paint, column_paint, plain_paint, rgb_paint
from ...progress import Monitor
from ..settings.row_colors import RowColors
from .subset_colors import paint_of_part, usual_classes

if TYPE_CHECKING:
    from ..scene import Scene


def paint_of(scene: "Scene", monitor: Monitor | None) -> Paint:
    column, color, colormap = scene.color_column, scene["color"], scene["colormap"]
    is_by_row = color is not None and (column is None or column.is_apart)
    if is_by_row and (kept := scene.table.kept) is not None:
        whole = scene.with_settings({**scene.settings, "narrowed": []}).paint(monitor)
        if column is None or whole.ticks:
            return scene.memo.get("paint", whole, lambda: paint_of_part(whole, kept))
    if column is not None:
        first = scene.whole_table.columns[column.name]
        usual = first.categories
        if scene.workspace.narrowing:
            usual = scene.memo.get("usual classes", first, lambda: usual_classes(first))
        # An aligned axis may leave a column a sliver, and its rows one colour.
        scales = scene.unaligned_scale(column.name), scene.scale(column.name)
        key = (*scales, colormap, usual, scene["class_colors"])
        return scene.memo.get("paint", key, lambda: column_paint(scene.rows, *key))
    if color is None:
        return scene.memo.get("paint", (None, colormap), lambda: plain_paint(colormap))
    if isinstance(color, RowColors):
        return scene.memo.get("paint", color, lambda: rgb_paint(np.asarray(color.rgb), ""))
    return scene.memo.get(
        "neighbor paint", scene["tradeoff"], lambda: _neighbor_paint(scene, monitor)
    )


def _neighbor_paint(scene: "Scene", monitor: Monitor | None) -> Paint:
    from ...color.neighbors import neighbor_colors

    rgb = neighbor_colors(scene.workspace.table, tradeoff=scene["tradeoff"], monitor=monitor)
    return rgb_paint(rgb, "like rows have like colours")
