"""Migrating a view's settings from one table to another."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ..errors import InputError
from ..table.brushes import checked_brush
from .scene import Scene
from .selection.narrowing import Step, brushed_by
from .settings.checks import Settings
from .settings.row_colors import is_by_row

#: The dict settings whose entries are lists, which are migrated item by item.
_DICTS_OF_LISTS = ("brushes", "categories")
#: The settings that are migrated piece by piece if the new table refuses the whole value.
_DIVISIBLE = (
    "ranges",
    "scales",
    "labels",
    "order",
    "flipped",
    "linear_brushes",
    "objectives",
    *_DICTS_OF_LISTS,
)
_COLORS_KEPT = (
    "The colours that were given row by row are kept, as the new table has the same row labels. "
    "If its rows are others, set color again."
)


def migrated(fresh: Scene, before: Scene, old: Settings) -> Scene:
    """Return `fresh` with those `old` settings of `before` that apply, and a notice of the rest."""
    # These hold row numbers, which mean other rows in another table.
    scene, lost = fresh, [name for name in ("pinned", "row_brushes") if old[name]]
    old, notices = {**old, "pinned": [], "row_brushes": {}}, []
    if is_by_row(old["color"]):
        if fresh.whole_table.has_row_labels_of(before.whole_table):
            notices.append(_COLORS_KEPT)
        else:
            old["color"] = None
            lost.append("color, whose values were given for other rows")
    # `order` goes first so that lost axes lead the notice, then `narrowed`, as other settings may
    # be valid only for its subset.
    for name in dict.fromkeys(n for n in ("order", "narrowed", *fresh.workspace.rules) if n in old):
        if name == "narrowed":
            scene = _with_steps(scene, old[name], lost)
            continue
        with suppress(InputError):
            scene = scene.revised({name: old[name]})
            continue
        if name not in _DIVISIBLE:
            lost.append(name)
            continue
        kept: Any = type(old[name])()
        for label, piece in _pieces(name, old[name]):
            trial = _with_piece(name, kept, piece)
            try:
                scene, kept = scene.revised({name: trial}), trial
            except InputError:
                lost.append(f"{label} in {name}")
    dropped = ", ".join(dict.fromkeys(lost))
    if lost:
        notices.insert(0, f"Left out of the view, as the new table does not fit: {dropped}.")
    scene.workspace.whole.notices = notices
    return scene


def _with_steps(scene: Scene, steps: list[Step], lost: list[str]) -> Scene:
    """Apply each step of `narrowed` that fits the new table, and add the others to `lost`."""
    for step in steps:
        label = f"{step['action']} by {brushed_by(step, {})} in narrowed"
        # Like pins, a step's row masks would mean other rows in another table.
        if "rows" in step:
            lost.append(label)
            continue
        try:
            brushes = {
                n: _without_absent_categories(scene, n, each)
                for n, each in step.get("brushes", {}).items()
            }
            scene = scene.revised(
                {"narrowed": [*scene.settings.narrowed, {**step, "brushes": brushes}]}
            )
        except InputError:
            lost.append(label)
    return scene


def _without_absent_categories(scene: Scene, name: str, brush: list[Any]) -> list[Any]:
    """Return a brush without the categories that the new table lacks, unless that is all."""
    column, parts = scene.workspace.whole.table.column(name), []
    for part in brush if column.is_category else ():
        with suppress(InputError):
            parts += checked_brush(column, [part])
    return parts or brush


def _pieces(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Split a setting into its smallest values, and yield each with a label for the notice."""
    if name in _DICTS_OF_LISTS:
        for key, brush in value.items():
            yield from ((f"{key!r}: {part!r}", {key: [part]}) for part in brush)
    elif isinstance(value, dict):
        yield from ((repr(key), {key: entry}) for key, entry in value.items())
    else:
        yield from ((repr(v["label"] if isinstance(v, dict) else v), [v]) for v in value)


def _with_piece(name: str, kept: Any, piece: Any) -> Any:
    """Return the setting's value `kept` with one more piece."""
    if name in _DICTS_OF_LISTS:
        return {**kept, **{key: kept.get(key, []) + parts for key, parts in piece.items()}}
    return {**kept, **piece} if isinstance(kept, dict) else kept + piece
