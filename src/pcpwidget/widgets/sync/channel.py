"""Handling the commands and questions that the page sends.

Commands and questions come as custom messages, which reach the kernel in the order of the user's
actions, among the runs of cells. Each message has every command that `_ack` does not yet cover,
and the page applies those optimistically on top of Python's state. So an echo cannot disturb a
gesture, and a busy kernel only causes a delay.
"""

import threading
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from inspect import signature
from itertools import chain
from typing import Any

from ...errors import InputError, unknown_keyword
from ...scales.scale import Scale
from ...view.history import gesture
from ...view.scene import Scene
from ...view.selection.front import FRONT_LABEL
from ...view.selection.spans import spans_brush
from ...view.settings.row_colors import asks_for_clusters, cluster_colors
from ...view.settings.rules import NOTHING_SELECTED
from ..wire.payloads import scale_key
from .editor import Editor
from .jobs import describe
from .publisher import Publisher
from .typed_brush import type_brush

Message = Mapping[str, Any]
#: Handlers by message type. Their parameters are the message's fields in js/src/model/wire.ts.
Handlers = Mapping[str, Callable[..., Any]]
_REMEMBERED_VIEWS = 32
#: A message that was queued behind another begins within this time of the other's end.
_IDLE_SECONDS = 0.05


class PageChannel:
    """The dispatcher of the page's messages. It applies each command once, and acknowledges it."""

    def __init__(self, publisher: Publisher, commands: Handlers, questions: Handlers) -> None:
        self._publisher, self.commands, self.questions = publisher, commands, questions
        #: The sequence number of the last command from each view.
        self._received: dict[str, int] = {}
        self._n_receiving = 0
        self._receiving_changed = threading.Condition()

    def receive(self, inbox: Iterable[Message]) -> None:
        """Apply the commands that are new, in order."""
        self._count_receiving(+1)
        try:
            for command in inbox:
                if self._is_new(command["view"], command["seq"]):
                    self._apply(command)
        finally:
            self._count_receiving(-1)

    def wait_until_idle(self) -> None:
        """Wait for the commands that another thread is applying, as over ipykernel's subshells."""
        with self._receiving_changed:
            while self._n_receiving:
                self._receiving_changed.wait_for(lambda: not self._n_receiving)
                self._receiving_changed.wait(_IDLE_SECONDS)

    def _count_receiving(self, change: int) -> None:
        with self._receiving_changed:
            self._n_receiving += change
            self._receiving_changed.notify_all()

    def _apply(self, command: Message) -> None:
        with self._publisher.batch():
            try:
                with gesture(command.get("gesture")):
                    _call(self.commands[command["type"]], command)
            except Exception as error:
                self._publisher.show_error(describe(error))
            self._publisher.put({"_ack": self._received})

    def _is_new(self, view: str, number: int) -> bool:
        """Record a command's sequence number, and return whether it had not been seen before."""
        with self._publisher.lock:
            others = dict(self._received)
            if number <= others.pop(view, 0):
                return False
            self._received = dict([*others.items(), (view, number)][-_REMEMBERED_VIEWS:])
            return True

    def answer(self, question: Message) -> dict[str, Any]:
        """Return the reply to a question, with either an "answer" or an "error"."""
        try:
            reply = {"answer": _call(self.questions[question["ask"]], question)}
        except Exception as error:
            reply = {"error": describe(error)}
        return {"id": question["id"], **reply}


def _call(handler: Callable[..., Any], message: Message) -> Any:
    """Call a handler with those fields of the message that it has parameters for."""
    fields = signature(handler).parameters
    return handler(**{name: value for name, value in message.items() if name in fields})


def set_settings(editor: Editor, changes: dict[str, Any]) -> None:
    """Apply settings from the page: at once, or in a job if any is slow to compute."""
    for name in changes:
        if name not in editor.scene.settings:
            raise unknown_keyword(name, editor.scene.settings)
    slow = [name for name in changes if editor.scene.workspace.rules[name].is_slow]
    if changes.get("color") == "neighbors":
        slow.append("color")
    table = editor.scene.workspace.whole.table
    if asks_for_clusters(changes.get("color"), table):
        editor.change_later("color", changes, partial(cluster_colors, table))
    elif slow:
        editor.change_later(slow[0], changes)
    else:
        editor.change(changes)


def set_entry(editor: Editor, setting: str, name: str, value: Any) -> None:
    """Set one column's entry in a dict setting, such as its scale. None removes the entry."""

    def step(scene: Scene) -> Scene:
        # One range for every axis becomes a range for each, so that the others keep theirs.
        entries = scene.domains.all_given if setting == "ranges" else scene[setting]
        others = {key: entry for key, entry in entries.items() if key != name}
        return scene.revised({setting: others if value is None else {**others, name: value}})

    editor.edit(step)


def _axis_changed_error(name: str) -> InputError:
    return InputError(f"the axis {name!r} changed while it was being brushed; brush again")


def _scale_brushed(editor: Editor, now: Scene, name: str, key: str) -> Scale:
    """Return the scale that the page showed, which Keep or Undo may since have replaced.

    While categories are being reordered, the page lists them in one order and draws them in
    another, so it is not clear which were meant.
    """
    for scene in chain([now], editor.recent_scenes()):
        has_same_categories = scene.settings.categories.get(name) == now.settings.categories.get(
            name
        )
        if (
            has_same_categories
            and name in scene.table.columns
            and scale_key(scene.scale(name)) == key
        ):
            return scene.scale(name)
    raise _axis_changed_error(name)


def draw_brush(
    editor: Editor,
    name: str,
    key: str,
    spans: list[Message],
    missing: bool,
    also: Message | None = None,
) -> None:
    """Set a column's brush from the spans of codes drawn on the scale with this `key`.

    `also` is a second column's brush, for a box in the XY plot.
    """

    def drawn(scene: Scene, name: str, key: str, spans: list[Message], missing: bool) -> Any:
        name = scene.table.column(name, "a brush").name
        scale = _scale_brushed(editor, scene, name, key) if spans else scene.scale(name)
        return spans_brush(scale, spans, missing)

    def step(scene: Scene) -> Scene:
        brushes = {**scene.settings.brushes, name: drawn(scene, name, key, spans, missing)}
        if also:
            brushes[also["name"]] = drawn(scene, **also)
        return scene.revised({"brushes": brushes})

    editor.edit(step)


def set_linear_brushes(
    editor: Editor, label: str, brushes: list[dict[str, Any]], keys: Iterable[list[str]] = ()
) -> None:
    """Replace the brushes that the page shows as a chip with this label.

    `keys` pairs each weighed column with the key of the scale that the page showed it on.
    """

    def step(scene: Scene) -> Scene:
        for name, key in keys:
            if key != scale_key(scene.scale(scene.table.column(name, "a brush").name)):
                raise _axis_changed_error(name)
        kept = [brush for brush in scene.settings.linear_brushes if brush["label"] != label]
        for brush in brushes:
            weights, fill = dict(brush["weights"]), dict(brush.get("fill", []))
            kept.append({"label": label, "weights": weights, "range": brush["range"], "fill": fill})
        front = scene.settings.front and label != FRONT_LABEL
        rows = {name: each for name, each in scene.settings.row_brushes.items() if name != label}
        return scene.revised({"linear_brushes": kept, "front": front, "row_brushes": rows})

    editor.edit(step)


def shared_commands(editor: Editor) -> dict[str, Callable[..., Any]]:
    """Return the command handlers that need only the editor."""
    return {
        "set": partial(set_settings, editor),
        "entry": partial(set_entry, editor),
        "filter": partial(draw_brush, editor),
        "typed_brush": partial(type_brush, editor),
        "linear": partial(set_linear_brushes, editor),
        "clear": lambda: editor.change(NOTHING_SELECTED),
        "undo": editor.undo,
        "redo": editor.redo,
        "cancel": editor.jobs.stop,
    }
