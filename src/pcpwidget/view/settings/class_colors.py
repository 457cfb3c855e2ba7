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

#: How many classes that the new table lacks keep their colours.
_MAX_ABSENT_CLASSES = 20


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
    """Return a new table's `scene`, with each class in the colour that it had in `old`."""
    scene = scene.revised({"class_colors": {}})
    if scene.color_column is None or old.color_column is None:
        return scene
    before, defaults = old.settings.class_colors | _current_colors(old), _current_colors(scene)
    is_unchanged = all(before.get(label, pair) == pair for label, pair in defaults.items())
    are_all_new = bool(defaults) and before.keys().isdisjoint(defaults)
    if are_all_new or (is_unchanged and before.keys() <= defaults.keys()):
        return scene
    # An absent class keeps its colour too, in case a later table has it again.
    absent = [label for label in before if label not in defaults]
    for label in absent[:-_MAX_ABSENT_CLASSES]:
        del before[label]
    return scene.revised({"class_colors": before})


def _current_colors(scene: Scene) -> ClassColors:
    """Return the light and dark colour of each class of the whole table."""
    paint = (scene.revised({"narrowed": []}) if scene.settings.narrowed else scene).paint()
    return {
        swatch.label: [paint.palette[theme][swatch.entry] for theme in THEMES]
        for swatch in paint.swatches
        if swatch.code != MISSING
    }
