"""Scenes to return to."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

from .checks import Settings
from .scene import Scene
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


class Mark(NamedTuple):
    """A scene without what has been worked out for each row, nor its copy of the rows left."""

    workspace: Workspace
    settings: Settings

    @classmethod
    def of(cls, scene: Scene) -> "Mark":
        # An engine's sample is small, and would take a query to draw again.
        workspace = scene.workspace if scene.table.engine else scene.workspace.whole
        return cls(workspace, scene.settings)


@dataclass(frozen=True)
class History:
    past: tuple[Mark, ...] = ()
    future: tuple[Mark, ...] = ()
    last_gesture: str | None = None

    def recorded(self, before: Scene) -> "History":
        name = _GESTURE.get()
        continues = name is not None and name == self.last_gesture
        past = self.past if continues else (*self.past, Mark.of(before))[-_DEPTH:]
        return History(past, (), name)

    def undone(self, current: Scene) -> tuple[Mark, "History"]:
        return self.past[-1], History(self.past[:-1], (*self.future, Mark.of(current)))

    def redone(self, current: Scene) -> tuple[Mark, "History"]:
        return self.future[-1], History((*self.past, Mark.of(current)), self.future[:-1])
