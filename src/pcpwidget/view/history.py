"""Scenes to return to."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

from .scene import Scene
from .settings.checks import Settings
from .workspace import Workspace

_DEPTH = 200
_GESTURE: ContextVar[str | None] = ContextVar("gesture", default=None)


@contextmanager
def gesture(name: str | None) -> Iterator[None]:
    """Changes made under one name are one step, in every widget that they reach."""
    token = _GESTURE.set(name)
    try:
        yield
    finally:
        _GESTURE.reset(token)


def step_id() -> str:
    """Return the id of a change made now: that of its gesture, or else a new one."""
    return _GESTURE.get() or uuid.uuid4().hex


class Mark(NamedTuple):
    """A scene without what has been worked out for each row, nor its copy of the rows left."""

    workspace: Workspace
    settings: Settings
    #: The id of the step between this scene and its neighbour on the side of the present.
    #: Linked widgets record a change to what they share under one id.
    step: str

    @classmethod
    def of(cls, scene: Scene, step: str) -> "Mark":
        # An engine's sample is small, and would take a query to draw again.
        workspace = scene.workspace if scene.table.engine else scene.workspace.whole
        return cls(workspace, scene.settings, step)

    @property
    def scene(self) -> Scene:
        return Scene(self.workspace, self.settings)


#: A stack of scenes, with the nearest to the present last.
Marks = tuple[Mark, ...]


@dataclass(frozen=True)
class History:
    past: Marks = ()
    future: Marks = ()
    #: The id of the step that further changes under the same id add to.
    open_step: str | None = None

    def recorded(self, before: Scene, step: str) -> "History":
        past = self.past if step == self.open_step else (*self.past, Mark.of(before, step))
        return History(past[-_DEPTH:], (), step)

    def undone(self, current: Scene) -> tuple[Mark, "History"]:
        mark = self.past[-1]
        return mark, History(self.past[:-1], (*self.future, Mark.of(current, mark.step)))

    def mapped(self, change: Callable[[Scene], Scene]) -> "History":
        past, future = (
            tuple(Mark.of(change(mark.scene), mark.step) for mark in marks)
            for marks in (self.past, self.future)
        )
        return History(past, future, self.open_step)


class State(NamedTuple):
    scene: Scene
    history: History

    def reversed(self) -> "State":
        """Return the state with past and future swapped, in which undoing is redoing."""
        return State(self.scene, History(self.history.future, self.history.past))
