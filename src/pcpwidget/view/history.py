"""Scenes to return to."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from .scene import Scene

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


@dataclass(frozen=True)
class History:
    past: tuple[Scene, ...] = ()
    future: tuple[Scene, ...] = ()
    last_gesture: str | None = None

    def recorded(self, before: Scene) -> "History":
        name = _GESTURE.get()
        continues = name is not None and name == self.last_gesture
        return History(self.past if continues else (*self.past, before.bare())[-_DEPTH:], (), name)

    def undone(self, current: Scene) -> tuple[Scene, "History"]:
        return self.past[-1], History(self.past[:-1], (*self.future, current.bare()))

    def redone(self, current: Scene) -> tuple[Scene, "History"]:
        return self.future[-1], History((*self.past, current.bare()), self.future[:-1])
