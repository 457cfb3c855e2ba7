"""How a scene changes: checked, worked out, and only then published, all at once."""

import threading
import uuid
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from traitlets import TraitError

from ..errors import InputError
from ..progress import Monitor
from ..view.history import History, Mark, gesture
from ..view.scene import Scene
from .jobs import Job, JobRunner
from .publisher import TURNS, Publisher
from .slots import Slots
from .traits import SettingError
from .wire import Payload

Changes = Mapping[str, Any]


class State(NamedTuple):
    scene: Scene
    history: History


class Shown(NamedTuple):
    """All that follows from a scene: values of traits, and the columns that the page needs."""

    traits: dict[str, Any]
    columns: dict[str, Payload]
    #: For a table in an engine, the gaps that have been counted.
    gaps: dict[str, Payload]


class _Hold(threading.local):
    #: Inside `held`, the assignments refused so far, which a later one may make valid.
    waiting: dict[str, Any] | None = None


class Editor:
    """Owns the scene, its history and the jobs that would change it. Safe on any thread.

    `derive` may be slow, may raise and may call a user's measure, so it runs outside the lock,
    and again if another thread got there first. `after_change` gets the scene before.
    """

    def __init__(
        self,
        scene: Scene,
        publisher: Publisher,
        undoable: Collection[str],
        derive: Callable[[Scene, Monitor | None], Shown],
        after_change: Callable[[Scene], None],
    ) -> None:
        self.publisher, self.jobs = publisher, JobRunner(publisher)
        self._undoable, self._derive, self._after_change = undoable, derive, after_change
        self._slots, self._gap_slots, self._hold = Slots("column"), Slots("gap"), _Hold()
        self._state = State(scene, History())
        self._publish(self._state, derive(scene, None))

    @property
    def scene(self) -> Scene:
        return self._state.scene

    def change(self, changes: Changes, job: Job | None = None) -> None:
        """Change some settings as one step. A `job` that has been dropped changes nothing."""
        self.edit(lambda scene: scene.revised(changes), job, assigned=changes)

    def edit(
        self, step: Callable[[Scene], Scene], job: Job | None = None, assigned: Collection[str] = ()
    ) -> None:
        """As `change`, for a step that depends on the scene. It may be called more than once."""

        def recorded(state: State) -> State:
            before, scene = state.scene, step(state.scene)
            is_step = any(scene[name] != before[name] for name in self._undoable)
            is_step |= scene.workspace is not before.workspace
            return State(scene, state.history.recorded(before) if is_step else state.history)

        def is_outdated(other: Job) -> bool:
            return any(name in assigned for name in other.pending)

        self._commit(recorded, is_outdated, job)

    def change_later(
        self, key: str, changes: Changes, prepare: Callable[[Monitor], object] | None = None
    ) -> None:
        """Make a slow change once a job has worked it out. `prepare` is for a slow check."""
        scene = self.scene if prepare else self.scene.revised(changes)

        def work(monitor: Monitor) -> Shown:
            if prepare:
                prepare(monitor)
            return self._derive(scene.revised(changes) if prepare else scene, monitor)

        self.jobs.drop(lambda job: any(name in changes for name in job.pending))
        self.start(
            scene,
            Job(
                f"set {key}",
                work,
                lambda job, _: self.change(changes, job),
                status={"changes": changes},
                pending=dict(changes),
            ),
        )

    def start(self, scene: Scene, job: Job) -> None:
        """Start a job on a scene, unless another thread has just left that scene behind."""
        self.jobs.start(
            job, lambda: scene.workspace is self.scene.workspace and not job.is_stale(self.scene)
        )

    def replace(self, step: Callable[[Scene], Scene]) -> None:
        """Go to a scene of another table, with no history and no jobs."""
        self._commit(lambda state: State(step(state.scene), History()), _edits_scene)

    def refresh(self, job: Job | None = None) -> None:
        """Work out again what follows from the scene, as more of it has been counted."""
        self._commit(lambda state: State(*state), lambda _: False, job)

    def carry(self, step: Callable[[Scene], Scene], applies: Callable[[Scene], bool]) -> None:
        """Take the scene and its history over to a better sample of the same table."""

        def carried(state: State) -> State | None:
            scene, history = state
            if not applies(scene):
                return None
            past, future = (
                tuple(Mark.of(step(Scene(*mark))) for mark in marks)
                for marks in (history.past, history.future)
            )
            return State(step(scene), History(past, future, history.last_gesture))

        self._commit(carried, _edits_scene)

    def undo(self) -> bool:
        """A change that is still being worked out is the last one, so it is what goes."""
        with self.publisher.batch():
            if pending := self.jobs.drop(lambda job: bool(job.pending)):
                changes = {n: v for job in pending for n, v in job.pending.items()}
                return self._commit(lambda state: _with_redo(state, changes), _edits_scene)
            return self._commit(
                lambda state: self._visit(state, History.undone) if state.history.past else None,
                _edits_scene,
            )

    def redo(self) -> bool:
        return self._commit(
            lambda state: self._visit(state, History.redone) if state.history.future else None,
            _edits_scene,
        )

    def _visit(self, state: State, move: Callable[..., tuple[Mark, History]]) -> State:
        now = state.scene
        then, history = move(state.history, now)
        settings = now.settings | {name: then.settings[name] for name in self._undoable}
        if then.workspace.whole is now.workspace.whole:
            return State(now.with_settings(settings), history)
        return State(Scene(then.workspace, settings), history)

    def assign(self, name: str, value: Any) -> None:
        if self._hold.waiting is None:
            self.change({name: value})
            return
        self._hold.waiting[name] = value
        with suppress(SettingError):
            self._apply_waiting()

    def _apply_waiting(self) -> None:
        if self._hold.waiting:
            self.change(self._hold.waiting)
            self._hold.waiting = {}

    @contextmanager
    def held(self) -> Iterator[None]:
        """Make a block's assignments one step: all of them, or none if any is refused."""
        if self._hold.waiting is not None:
            yield
            return
        before, self._hold.waiting = self._state, {}
        with self.publisher.batch(), self.publisher.paused(), gesture(uuid.uuid4().hex):
            try:
                yield
                self._apply_waiting()
            except TraitError:
                self._commit(lambda _: before, lambda job: False)
                raise
            finally:
                self._hold.waiting = None

    def show_columns(self, scene: Scene, columns: dict[str, Payload]) -> None:
        """Send the page more columns than a scene needs, if it is still the current one."""
        with self.publisher.lock:
            if scene is self.scene:
                self.publisher.put(self._slots.assign(columns, keep_others=True))

    def _commit(
        self,
        step: Callable[[State], State | None],
        is_outdated: Callable[[Job], bool],
        job: Job | None = None,
    ) -> bool:
        def is_unwanted(other: Job) -> bool:
            is_other_table = self.scene.workspace is not before.scene.workspace
            return (
                other is job or is_other_table or is_outdated(other) or other.is_stale(self.scene)
            )

        before, after, shown = self._prepare(step)
        with self.publisher.batch(), TURNS.take():
            while True:
                with self.publisher.lock:
                    if not after or not shown or (job and not self.jobs.is_running(job)):
                        return False
                    if self._state is before:
                        self._publish(after, shown)
                        self.jobs.drop(is_unwanted)
                        break
                before, after, shown = self._prepare(step)
            self._after_change(before.scene)
            self.publisher.announce()
        return True

    def _prepare(
        self, step: Callable[[State], State | None]
    ) -> tuple[State, State | None, Shown | None]:
        before = self._state
        try:
            after = step(before)
            return before, after, after and self._derive(after.scene, None)
        except InputError as error:
            if type(error) is InputError:
                raise SettingError(*error.args) from None
            raise

    def _publish(self, state: State, shown: Shown) -> None:
        scene, history = state
        is_same_table = scene.workspace is self.scene.workspace
        columns = self._slots.assign(shown.columns, is_same_table)
        columns |= self._gap_slots.assign(shown.gaps, is_same_table)
        steps = {"undo": len(history.past), "redo": len(history.future)}
        self._state = state
        self.publisher.put({**scene.settings, **shown.traits, **columns, "_history_state": steps})


def _edits_scene(job: Job) -> bool:
    return job.edits_scene


def _with_redo(state: State, changes: Changes) -> State:
    future = (Mark.of(state.scene.revised(changes)),)
    return State(state.scene, History(state.history.past, future))
