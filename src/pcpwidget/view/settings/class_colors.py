"""The `class_colors` setting, by which classes keep their colours from one table to the next."""

from collections.abc import Mapping
from operator import length_hint
from typing import Any

from ...color.colormaps import checked_color
from ...color.palettes import THEMES, ClassColors
from ...errors import InputError
from ...scales.scale import MISSING
from ...table.brushes import is_listlike
from ..scene import Scene
from .checks import Context

_MOST_GONE = 20


def checked_class_colors(value: Any, context: Context) -> ClassColors:
    if not isinstance(value, Mapping) or not all(
        is_listlike(pair) and length_hint(pair) == len(THEMES) for pair in value.values()
    ):
        raise InputError(
            f"class_colors must be a dict from class to [light, dark] colours, not {value!r}; "
            "for one colour each, give colormap a dict"
        )
    return {str(label): list(map(checked_color, pair)) for label, pair in value.items()}


def with_colors_kept(scene: Scene, old: Scene) -> Scene:
    """A scene of a new table, in which each class has the colour that it had in the old one."""
    scene = scene.revised({"class_colors": {}})
    if scene.color_column is None or old.color_column is None:
        return scene
    before, usual = old["class_colors"] | _shown_colors(old), _shown_colors(scene)
    is_unchanged = all(before.get(label, pair) == pair for label, pair in usual.items())
    are_all_new = bool(usual) and before.keys().isdisjoint(usual)
    if are_all_new or (is_unchanged and before.keys() <= usual.keys()):
        return scene
    # A class that has gone keeps its colour too, for when it comes back.
    gone = [label for label in before if label not in usual]
    for label in gone[:-_MOST_GONE]:
        del before[label]
    return scene.revised({"class_colors": before})


def _shown_colors(scene: Scene) -> ClassColors:
    """Of the classes of the whole table."""
    paint = (scene.revised({"narrowed": []}) if scene["narrowed"] else scene).paint()
    return {
        swatch.label: [paint.palette[theme][swatch.entry] for theme in THEMES]
        for swatch in paint.swatches
        if swatch.code != MISSING
    }
