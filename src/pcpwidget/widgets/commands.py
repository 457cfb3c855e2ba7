"""The commands and questions that every widget takes. js/src/model/wire.ts has their fields."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError, LimitError, unknown_keyword
from ..table.brushes import checked_brush
from ..table.cells import as_csv, cell_texts, sorted_rows
from ..view.scene import Scene
from ..view.spans import spans_brush
from .channel import Handlers
from .editor import Editor
from .wire import scale_key

MAX_CSV_CELLS = 5_000_000
_SLOW_SETTINGS = ("measure", "plane")


def set_settings(editor: Editor, changes: dict[str, Any]) -> None:
    for name in changes:
        if name not in editor.scene.settings:
            raise unknown_keyword(name, editor.scene.settings)
    slow = [name for name in changes if name in _SLOW_SETTINGS]
    if changes.get("color") == "neighbors":
        slow.append("color")
    if slow:
        editor.change_later(slow[0], changes)
    else:
        editor.change(changes)


def set_entry(editor: Editor, setting: str, name: str, value: Any) -> None:
    """Set or remove one column's entry in a dict, such as its scale."""

    def step(scene: Scene) -> Scene:
        others = {key: entry for key, entry in scene[setting].items() if key != name}
        return scene.revised({setting: others if value is None else {**others, name: value}})

    editor.edit(step)


def draw_brush(
    editor: Editor, name: str, key: str, spans: list[Mapping[str, Any]], missing: bool
) -> None:
    def step(scene: Scene) -> Scene:
        scale = scene.scale(scene.table.column(name, "a brush").name)
        if spans and key != scale_key(scale):
            raise InputError(f"the axis {name!r} changed while it was being brushed; brush again")
        brush = spans_brush(scale, spans, missing)
        return scene.revised({"brushes": {**scene["brushes"], name: brush}})

    editor.edit(step)


def type_brush(editor: Editor, name: str, ends: list[str | None]) -> None:
    def step(scene: Scene) -> Scene:
        brush = checked_brush(scene.table.column(name), [ends])
        return scene.revised({"brushes": {**scene["brushes"], name: brush}})

    editor.edit(step)


def set_linear_brushes(editor: Editor, label: str, brushes: list[dict[str, Any]]) -> None:
    """Replace the linear brushes that have a label."""

    def step(scene: Scene) -> Scene:
        kept = [brush for brush in scene["linear_brushes"] if brush["label"] != label]
        for brush in brushes:
            weights, fill = dict(brush["weights"]), dict(brush.get("fill", []))
            kept.append({"label": label, "weights": weights, "range": brush["range"], "fill": fill})
        return scene.revised({"linear_brushes": kept})

    editor.edit(step)


def cells(editor: Editor, names: list[str], rows: list[int]) -> list[list[str | None]]:
    table = editor.scene.table
    return [cell_texts(table.column(name), np.array(rows, dtype=np.intp)) for name in names]


def sorted_window(editor: Editor, name: str, descending: bool, start: int, stop: int) -> list[int]:
    scene = editor.scene
    column, selected = scene.table.column(name), scene.selected
    rows = scene.memo.get(
        "sorted",
        (column, descending, np.packbits(selected).tobytes()),
        lambda: sorted_rows(column, np.flatnonzero(selected), descending),
    )
    window: list[int] = rows[start:stop].tolist()
    return window


def selection_csv(editor: Editor) -> str:
    scene = editor.scene
    table, rows = scene.workspace.table, np.flatnonzero(scene.selected)
    names = dict.fromkeys([*table.row_names, *table.columns])
    if len(names) * len(rows) > MAX_CSV_CELLS:
        raise LimitError(
            f"the selection has {len(names) * len(rows):,} cells, past the limit of "
            f"{MAX_CSV_CELLS:,} for a download; write selection() to a file from Python"
        )
    return as_csv([table.columns[name] for name in names], rows)


def shared_commands(editor: Editor) -> dict[str, Callable[..., Any]]:
    return {
        "set": partial(set_settings, editor),
        "entry": partial(set_entry, editor),
        "filter": partial(draw_brush, editor),
        "typed_brush": partial(type_brush, editor),
        "linear": partial(set_linear_brushes, editor),
        "clear": lambda: editor.change({"brushes": {}, "linear_brushes": []}),
        "undo": editor.undo,
        "redo": editor.redo,
        "cancel": editor.jobs.stop,
    }


def shared_questions(editor: Editor) -> Handlers:
    return {
        "cells": partial(cells, editor),
        "sorted": partial(sorted_window, editor),
        "csv": partial(selection_csv, editor),
    }
