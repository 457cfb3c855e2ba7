"""What the page sends back.

The page keeps its commands in the `_inbox` trait until `_ack` covers them, and meanwhile
lays them over Python's state. So an echo cannot disturb a gesture, and a busy kernel only
delays. Questions that change nothing come as custom messages.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..table.brushes import checked_brush
from ..table.cells import as_csv, cell_texts, sorted_rows
from ..view.scene import Scene
from ..view.spans import spans_brush
from .jobs import describe
from .live import LiveWidget
from .traits import Derived
from .wire import scale_key

Command = Mapping[str, Any]
MAX_CSV_CELLS = 5_000_000
_REMEMBERED_VIEWS = 32
_SLOW_SETTINGS = ("measure", "plane")


class CommandWidget(LiveWidget):
    """A command of type "x" goes to `_do_x`, and a question to `_answer_x`."""

    _inbox = Derived[list[Command]]()
    _ack = Derived[dict[str, int]]()

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.on_msg(type(self)._on_question)

    def set_state(self, sync_data: dict[str, Any]) -> None:
        with self._lock, self.hold_sync():
            settings = self._settings()
            self._change({name: value for name, value in sync_data.items() if name in settings})
            commands = sync_data.get("_inbox") or []
            for command in commands:
                self._receive(command)
            ours = {*settings, *self._published, "_inbox"}
            others = {name: value for name, value in sync_data.items() if name not in ours}
            if others:
                super().set_state(others)

    def _receive(self, command: Command) -> None:
        done = dict(self._ack or {})
        if command["seq"] <= done.pop(command["view"], 0):
            return
        done[command["view"]] = command["seq"]
        self._publish({"_ack": dict(list(done.items())[-_REMEMBERED_VIEWS:])})
        try:
            getattr(self, f"_do_{command['type']}")(command)
        except Exception as error:  # No cell is running that could show it.
            self._say(describe(error))

    def _do_set(self, command: Command) -> None:
        changes = dict(command["changes"])
        self._check_keywords(changes)
        slow = [name for name in changes if name in _SLOW_SETTINGS]
        if changes.get("color") == "neighbors":
            slow.append("color")
        for name in changes:
            self._drop_job(f"set {name}")
        if not slow:
            self._change(changes, command.get("gesture"))
            return
        scene = self._scene.revised(changes)
        self._start_job(
            f"set {slow[0]}",
            lambda monitor: self._derive(scene, monitor),
            lambda _: self._change(changes),
            changes=changes,
        )

    def _do_entry(self, command: Command) -> None:
        """Set or remove one column's entry in a dict, such as its scale."""
        entries = dict(self._scene[command["setting"]])
        entries.pop(command["name"], None)
        if command["value"] is not None:
            entries[command["name"]] = command["value"]
        self._change({command["setting"]: entries})

    def _do_filter(self, command: Command) -> None:
        scene = self._scene
        name = scene.table.column(command["name"], "a brush").name
        if command["spans"] and command["key"] != scale_key(scene, name):
            raise InputError(f"the axis {name!r} changed while it was being brushed; brush again")
        brush = spans_brush(scene.scale(name), command["spans"], command["missing"])
        self._change({"brushes": {**scene["brushes"], name: brush}}, command.get("gesture"))

    def _do_typed_brush(self, command: Command) -> None:
        scene, name = self._scene, command["name"]
        typed = checked_brush(scene.table.column(name), [command["ends"]])
        self._change({"brushes": {**scene["brushes"], name: typed}})

    def _do_linear(self, command: Command) -> None:
        """Replace the linear brushes that have a label."""
        label = command["label"]
        kept = [brush for brush in self._scene["linear_brushes"] if brush["label"] != label]
        for brush in command["brushes"]:
            weights, fill = dict(brush["weights"]), dict(brush.get("fill", []))
            kept.append({"label": label, "weights": weights, "range": brush["range"], "fill": fill})
        self._change({"linear_brushes": kept}, command.get("gesture"))

    def _do_clear(self, command: Command) -> None:
        self._change({"brushes": {}, "linear_brushes": []})

    def _do_undo(self, command: Command) -> None:
        self.undo()

    def _do_redo(self, command: Command) -> None:
        self.redo()

    def _do_cancel(self, command: Command) -> None:
        if command["key"] in self._jobs:
            self._jobs[command["key"]].monitor.cancel()

    def _on_question(self, question: Any, buffers: object) -> None:
        if not isinstance(question, Mapping) or "ask" not in question:
            return
        try:
            reply = {"answer": getattr(self, f"_answer_{question['ask']}")(question)}
        except Exception as error:
            reply = {"error": describe(error)}
        self.send({"id": question["id"], **reply})

    def _answer_cells(self, question: Command) -> list[list[str | None]]:
        table, rows = self._scene.table, np.array(question["rows"], dtype=np.intp)
        return [cell_texts(table.column(name), rows) for name in question["names"]]

    def _answer_sorted(self, question: Command) -> list[int]:
        scene = self._scene
        column, selected = scene.table.column(question["name"]), scene.selected
        rows = scene.memo.get(
            "sorted",
            (column, question["descending"], np.packbits(selected).tobytes()),
            lambda: sorted_rows(column, np.flatnonzero(selected), question["descending"]),
        )
        window: list[int] = rows[question["start"] : question["stop"]].tolist()
        return window

    def _answer_csv(self, question: Command) -> str:
        scene = self._scene
        columns, rows = list(scene.workspace.table.columns.values()), np.flatnonzero(scene.selected)
        if len(columns) * len(rows) > MAX_CSV_CELLS:
            raise LimitError(
                f"the selection has {len(columns) * len(rows):,} cells, past the limit of "
                f"{MAX_CSV_CELLS:,} for a download; write selection() to a file from Python"
            )
        return as_csv(columns, rows)
