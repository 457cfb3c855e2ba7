"""The colours of a scene's rows, whichever kind of `color` it has."""

from typing import TYPE_CHECKING

import numpy as np

from ...color.paint import Paint, column_paint, plain_paint, rgb_paint
from ...progress import Monitor
from ..settings.row_colors import RowColors
from .subset_colors import column_classes, subset_paint

if TYPE_CHECKING:
    from ..scene import Scene


def paint_of(scene: "Scene", monitor: Monitor | None) -> Paint:
    """Return the rows' colours. In a subset, per-row colours stay as in the whole table."""
    column, color, colormap = scene.color_column, scene.settings.color, scene.settings.colormap
    is_by_row = color is not None and (column is None or column.is_per_row)
    if is_by_row and (kept := scene.table.kept) is not None:
        whole = scene.with_settings({**scene.settings, "narrowed": []}).paint(monitor)
        if column is None or whole.ticks:
            return scene.memo.get("paint", whole, lambda: subset_paint(whole, kept))
    if column is not None:
        whole_column = scene.whole_table.columns[column.name]
        labels = whole_column.categories
        if scene.workspace.narrowing:
            labels = scene.memo.get(
                "class labels", whole_column, lambda: column_classes(whole_column)
            )
        # A ramp uses the unaligned scale: on an aligned one, all rows might get one colour.
        scales = scene.unaligned_scale(column.name), scene.scale(column.name)
        key = (*scales, colormap, labels, scene.settings.class_colors)
        return scene.memo.get("paint", key, lambda: column_paint(scene.rows, *key))
    if color is None:
        return scene.memo.get("paint", (None, colormap), lambda: plain_paint(colormap))
    if isinstance(color, RowColors):
        return scene.memo.get("paint", color, lambda: rgb_paint(np.asarray(color.rgb), ""))
    return scene.memo.get(
        "neighbor paint", scene.settings.tradeoff, lambda: _neighbor_paint(scene, monitor)
    )


def _neighbor_paint(scene: "Scene", monitor: Monitor | None) -> Paint:
    from ...color.neighbors import neighbor_colors

    rgb = neighbor_colors(scene.workspace.table, tradeoff=scene.settings.tradeoff, monitor=monitor)
    return rgb_paint(rgb, "like rows have like colours")
