"""The colours and scales that a reader of a saved page can choose."""

from collections.abc import Callable

from ...view.derived.notices import color_notices
from ...view.derived.search import weighs_selection
from ...view.scene import Scene
from ...view.settings.row_colors import RowColors
from ..wire.payloads import Payload
from ..wire.scene_traits import columns_on_axes
from . import limits
from .colors import Paints
from .scales import AxisScales


def fixed_settings(scene: Scene, n_axes: int) -> dict[str, str]:
    """Return why each of a scene's colour, scales and measure cannot change, or "" if it can."""
    aligned = "" if scene.settings.align == "range" else limits.ALIGNED
    fixed = {
        "color": limits.why_fixed("color", scene, n_axes, takes_rows=False),
        "scales": limits.why_fixed("scales", scene, n_axes) or aligned,
    }
    color = scene.color_column
    if (
        color
        and color.is_per_row
        and color.name in scene.settings.brushes
        and weighs_selection(scene)
    ):
        fixed["color"] = limits.BRUSHED_COLORS
    if "measure" in scene.settings:
        fixed["measure"] = limits.why_fixed("measure", scene, n_axes)
    return fixed


def choices_payload(
    saved: Scene,
    axes: set[str],
    fixed: dict[str, str],
    color_refusal: Callable[[Scene], str] = lambda scene: "",
) -> Payload:
    """Return the scales and colours of the columns that the page holds anyway, and of no others."""
    scene, color = saved.fork(), _color_in_menu(saved)
    can_recolor, can_rescale = not fixed["color"], fixed.get("scales") == ""
    paints, columns = Paints(len(axes), color_refusal), []
    held = saved.in_table_order(columns_on_axes(saved, axes))
    for name in held if can_recolor or can_rescale else ():
        axis = AxisScales(scene, name, can_rescale)
        columns.append(axis.payload(axes))
        is_offered = can_recolor and not scene.scale(name).column.is_per_row
        needs_paint = len(axis.scenes) > 1 if name == color else is_offered
        if needs_paint:
            for scale, paint in zip(columns[-1]["scales"], paints.by_scale(axis), strict=True):
                scale["paint"] = paint
    return {
        "color": color,
        "isOwnColor": isinstance(saved.settings.color, RowColors),
        "colorNotices": color_notices(scene),
        "plain": paints.payload(scene.fork(), None) if can_recolor and color is not None else None,
        "palettes": paints.palettes,
        "columns": columns,
        "fixed": fixed,
    }


def _color_in_menu(scene: Scene) -> str | bool | None:
    """Return the colour column's name, None for one colour, or False for colours given by row."""
    color, column = scene.settings.color, scene.color_column
    return (column.name if column else False) if isinstance(color, RowColors) else color
