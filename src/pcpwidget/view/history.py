"""The undo history: stacks of snapshots of scenes."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

from .derived.tour_path import Pose
from .scene import Scene
from .settings.checks import Settings
from .workspace import Workspace

_MAX_STEPS = 200
_GESTURE: ContextVar[str | None] = ContextVar("gesture", default=None)


@contextmanager
def gesture(name: str | None) -> Iterator[None]:
    """Merge the changes made under one gesture name into one undo step, in every linked widget."""
    token = _GESTURE.set(name)
    try:
        yield
    finally:
        _GESTURE.reset(token)


def step_id() -> str:
    """Return the id of a change made now: that of its gesture, or else a new one."""
    return _GESTURE.get() or uuid.uuid4().hex


class Snapshot(NamedTuple):
    """A scene's settings and workspace, without its per-row results or its subset of the rows."""

    workspace: Workspace
    settings: Settings
    #: The id of the step between this scene and its neighbour on the side of the present.
    #: Linked widgets record a change to what they share under one id.
    step: str
    #: The pose to return to, if the step is a manual rotation of a tour, which changes no setting.
    pose: Pose | None = None

    @classmethod
    def of(cls, scene: Scene, step: str, pose: Pose | None = None) -> "Snapshot":
        # On an engine the subset is kept: its sample is small, and resampling takes a query.
        workspace = scene.workspace if scene.rows.queries else scene.workspace.whole
        return cls(workspace, scene.settings, step, pose)

    @property
    def scene(self) -> Scene:
        return Scene(self.workspace, self.settings)


#: A stack of snapshots, with the nearest to the present last.
Snapshots = tuple[Snapshot, ...]


@dataclass(frozen=True)
class History:
    """Immutable undo and redo stacks."""

    past: Snapshots = ()
    future: Snapshots = ()
    #: The id of the latest step. Further changes with this id are merged into it.
    open_step: str | None = None

    def recorded(self, before: Scene, step: str, pose: Pose | None = None) -> "History":
        """Return the history after a change from the scene `before`, with no redo steps."""
        is_merged = step == self.open_step and pose is None
        past = self.past if is_merged else (*self.past, Snapshot.of(before, step, pose))
        return History(past[-_MAX_STEPS:], (), step if pose is None else None)

    def undone(self, current: Scene, pose: Pose | None) -> tuple[Snapshot, "History"]:
        """Return the snapshot to go back to from a scene and pose, and the history after that."""
        snapshot = self.past[-1]
        redo = Snapshot.of(current, snapshot.step, snapshot.pose and pose)
        return snapshot, History(self.past[:-1], (*self.future, redo))

    def mapped(self, change: Callable[[Scene], Scene]) -> "History":
        """Return the history with `change` applied to each of its scenes."""
        past, future = (
            tuple(Snapshot.of(change(each.scene), each.step, each.pose) for each in snapshots)
            for snapshots in (self.past, self.future)
        )
        return History(past, future, self.open_step)


class State(NamedTuple):
    """An editor's current scene and its history."""

    scene: Scene
    history: History
    #: The pose that a tour must jump to, if undoing or redoing a manual rotation led here.
    pose: Pose | None = None

    def reversed(self) -> "State":
        """Return the state with past and future swapped, in which undoing is redoing."""
        return State(self.scene, History(self.history.future, self.history.past), self.pose)
