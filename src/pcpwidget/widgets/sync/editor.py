"""The editor, which checks a change, computes its results and then publishes them all at once."""

import threading
import uuid
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from functools import partial
from typing import Any, NamedTuple
from weakref import WeakSet

from traitlets import TraitError

from ...errors import InputError
from ...progress import Monitor
from ...view.derived.tour_path import Pose
from ...view.history import History, Snapshot, Snapshots, State, gesture, step_id
from ...view.scene import Scene
from ...view.selection.shared import same_shared_settings, with_selection_of
from ...view.shared_history import follow_leader, join_leader
from ..traits import SettingError
from ..wire.payloads import Payload
from .jobs import Job, JobRunner
from .publisher import CHANGE_LOCK, Publisher
from .slots import TraitPool

Changes = Mapping[str, Any]
#: The editors of some linked widgets.
EditorGroup = WeakSet["Editor"]
#: A function from the states of all linked editors to the new states of those that change.
Plan = Callable[[dict["Editor", State]], dict["Editor", State]]
#: The settings that change where values lie on the axes, and how many such changes are remembered.
_SCALING, _MAX_RESCALED = ("narrowed", "scales", "ranges", "align"), 10


class DerivedValues(NamedTuple):
    """The values derived from a scene: its traits, and the column payloads that the page needs."""

    traits: dict[str, Any]
    columns: dict[str, Payload]
    #: For a table in an engine, the gaps that have been counted.
    gaps: dict[str, Payload]


class _Transaction(threading.local):
    """The per-thread state of `Editor.transaction`."""

    #: The assignments refused so far, which a later one may make valid. None outside a transaction.
    waiting: dict[str, Any] | None = None


class Editor:
    """The owner of a widget's scene, its history and the jobs that would change it. Thread-safe.

    `derive` may be slow, may raise and may call a user's measure, so it runs outside the lock, and
    again if another thread commits first. `after_change` gets the previous scene. `widget` is the
    owner, which errors name and `set_data` reaches through links. Linked editors also compute their
    new scenes before committing, so they change together or not at all.
    """

    def __init__(
        self,
        widget: Any,
        scene: Scene,
        publisher: Publisher,
        undoable: Collection[str],
        derive: Callable[[Scene, Monitor | None], DerivedValues],
        after_change: Callable[[Scene], None],
    ) -> None:
        self.widget, self.publisher, self.jobs = widget, publisher, JobRunner(publisher)
        #: Gives a tour's current pose. Other widgets have none.
        self.current_pose: Callable[[], Pose | None] = lambda: None
        self._rescaled: Snapshots = ()
        self._groups: list[EditorGroup] = []
        self._undoable, self._derive, self._after_change = undoable, derive, after_change
        self._column_traits, self._gap_traits, self._transaction = (
            TraitPool("column"),
            TraitPool("gap"),
            _Transaction(),
        )
        self._state = State(scene, History())
        self._publish(self._state, derive(scene, None))

    @property
    def scene(self) -> Scene:
        return self._state.scene

    @property
    def restored_pose(self) -> Pose | None:
        """The pose that the last change returned to, if it undid or redid a manual rotation."""
        return self._state.pose

    def recent_scenes(self) -> Iterator[Scene]:
        """Yield the last few scenes whose axes had other scales, the latest first."""
        return (snapshot.scene for snapshot in self._rescaled)

    def linked(self) -> list["Editor"]:
        """Return this editor, and then every one that a chain of links joins to it."""
        found = [self]
        for editor in found:
            for group in editor._groups:
                found += [other for other in group if other not in found]
        return found

    def link_group(self, group: EditorGroup) -> None:
        """Link a group of editors and give them this one's selection. If one refuses, link none."""
        already_linked = self.linked()

        def plan(states: dict[Editor, State]) -> dict[Editor, State]:
            leader, changed = states[self].scene, {}
            for editor in states.keys() - already_linked:
                with editor._linked_errors():
                    changed[editor] = join_leader(states[editor], leader, editor._undoable)
            return changed

        for editor in group:
            editor._groups = [*filter(None, editor._groups), group]
        try:
            self._commit_all(plan, lambda job: False)
        except InputError:
            group.clear()
            raise

    def close(self) -> None:
        """Leave all links, and end all jobs."""
        for group in self._groups:
            group.discard(self)
        self._groups = []
        self.jobs.drop(lambda job: True)

    def change(self, changes: Changes, job: Job | None = None) -> None:
        """Change some settings as one step. A `job` that has been dropped changes nothing."""
        self.edit(lambda scene: scene.revised(changes), job, assigned=changes)

    def edit(
        self, step: Callable[[Scene], Scene], job: Job | None = None, assigned: Collection[str] = ()
    ) -> None:
        """Apply `step`, a function from the current scene to the next, as one undo step.

        `step` may be called more than once. Jobs with a pending value for any of the `assigned`
        settings are dropped.
        """

        def recorded(state: State) -> State:
            before, scene = state.scene, step(state.scene)
            is_step = any(scene[name] != before[name] for name in self._undoable)
            is_step |= scene.workspace is not before.workspace
            history = state.history.recorded(before, step_id()) if is_step else state.history
            return State(scene, history)

        def is_outdated(other: Job) -> bool:
            return any(name in assigned for name in other.pending)

        self._commit(recorded, is_outdated, job)

    def record_rotation(self, before: Pose) -> None:
        """Add a tour's manual rotation from the pose `before` to the history, as one step."""

        def recorded(state: State) -> State:
            return State(state.scene, state.history.recorded(state.scene, step_id(), before))

        self._commit(recorded, lambda job: False)

    def change_later(
        self, key: str, changes: Changes, prepare: Callable[[Monitor], object] | None = None
    ) -> None:
        """Compute a slow change in a job, and then apply it.

        `prepare` runs first in the job, for a setting whose check is itself slow.
        """
        scene = self.scene if prepare else self.scene.revised(changes)

        def work(monitor: Monitor) -> DerivedValues:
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
                # A brush on colours goes with them.
                sets=[*changes, "brushes"] if "color" in changes else list(changes),
            ),
        )

    def start(self, scene: Scene, job: Job) -> None:
        """Start a job for `scene`, unless another thread's change has already made it stale."""
        self.jobs.start(
            job, lambda: scene.workspace is self.scene.workspace and not job.is_stale(self.scene)
        )

    def replace(self, steps: Mapping["Editor", Callable[[Scene], Scene]]) -> None:
        """Move this editor and those linked to it to another table, clearing history and jobs."""

        def plan(states: dict[Editor, State]) -> dict[Editor, State]:
            scenes = {self: steps[self](states[self].scene)}
            for editor in states.keys() - {self}:
                with editor._linked_errors():
                    scenes[editor] = with_selection_of(
                        steps[editor](states[editor].scene), scenes[self]
                    )
            return {editor: State(scene, History()) for editor, scene in scenes.items()}

        self._commit_all(plan, _edits_scene)

    def refresh(self, job: Job | None = None) -> None:
        """Derive and publish the current scene again, as more of it has been counted."""
        self._commit(lambda state: State(state.scene, state.history), lambda _: False, job)

    def migrate(self, step: Callable[[Scene], Scene], applies: Callable[[Scene], bool]) -> None:
        """Move the scene and its history to a better sample of the same table, if it `applies`."""

        def migrated(state: State) -> State | None:
            scene, history, _ = state
            if not applies(scene):
                return None
            return State(step(scene), history.mapped(step))

        self._commit(migrated, _edits_scene)

    def undo(self) -> bool:
        """Undo the last step. A change that a job is still computing counts as the last."""
        with self.publisher.batch():
            if pending := self.jobs.drop(lambda job: bool(job.pending)):
                changes = {n: v for job in pending for n, v in job.pending.items()}
                return self._commit(lambda state: _with_redo(state, changes), _edits_scene)
            return self._commit(self._undone, _edits_scene)

    def redo(self) -> bool:
        def redone(state: State) -> State | None:
            after = self._undone(state.reversed())
            return after and after.reversed()

        return self._commit(redone, _edits_scene)

    def _undone(self, state: State) -> State | None:
        if not state.history.past:
            return None
        now = state.scene
        earlier, history = state.history.undone(now, self.current_pose())
        settings = now.settings | {name: earlier.settings[name] for name in self._undoable}
        if earlier.workspace.whole is now.workspace.whole:
            return State(now.with_settings(settings), history, earlier.pose)
        return State(Scene(earlier.workspace, settings), history, earlier.pose)

    def assign(self, name: str, value: Any) -> None:
        """Set one setting. In a transaction, a refused value is retried with later assignments."""
        if self._transaction.waiting is None:
            self.change({name: value})
            return
        self._transaction.waiting[name] = value
        with suppress(SettingError):
            self._apply_waiting()

    def _apply_waiting(self) -> None:
        if self._transaction.waiting:
            self.change(self._transaction.waiting)
            self._transaction.waiting = {}

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Make a block's assignments one step: all of them, or none if any is refused."""
        if self._transaction.waiting is not None:
            yield
            return
        before, self._transaction.waiting = self._linked_states(), {}
        with ExitStack() as stack:
            for editor in before:
                stack.enter_context(editor.publisher.batch())
                stack.enter_context(editor.publisher.paused())
            stack.enter_context(gesture(uuid.uuid4().hex))
            try:
                yield
                self._apply_waiting()
            except TraitError:
                self._commit_all(
                    lambda now: {each: before[each] for each in now if each in before},
                    lambda job: False,
                )
                raise
            finally:
                self._transaction.waiting = None

    def show_columns(self, scene: Scene, columns: dict[str, Payload]) -> None:
        """Send the page more columns than a scene needs, if it is still the current one."""
        with self.publisher.lock:
            if scene is self.scene:
                self.publisher.put(self._column_traits.assign(columns, keep_others=True))

    def _commit(
        self,
        step: Callable[[State], State | None],
        is_outdated: Callable[[Job], bool],
        job: Job | None = None,
    ) -> bool:
        """Commit a step of this editor. Linked editors follow if it changes what they share."""

        def plan(states: dict[Editor, State]) -> dict[Editor, State]:
            before, after = states[self], step(states[self])
            if after is None:
                return {}
            changed = {self: after}
            if len(states) > 1 and not same_shared_settings(before.scene, after.scene):
                for editor in states.keys() - {self}:
                    with editor._linked_errors():
                        changed[editor] = follow_leader(
                            states[editor], before, after, editor._undoable
                        )
            return changed

        return self._commit_all(plan, is_outdated, job)

    def _commit_all(
        self, plan: Plan, is_outdated: Callable[[Job], bool], job: Job | None = None
    ) -> bool:
        """Commit a plan for all linked editors at once. Return whether it was committed.

        The plan is computed outside the locks, and again if any editor's state changed meanwhile.
        This editor's jobs for which `is_outdated` is true are dropped.
        """
        before, after = self._prepare(plan)
        with ExitStack() as stack:
            for editor in before:
                stack.enter_context(editor.publisher.batch())
            stack.enter_context(CHANGE_LOCK.acquired())
            while True:
                with _locked(before):
                    if not after or (job and not self.jobs.is_running(job)):
                        return False
                    if all(editor._state is state for editor, state in before.items()):
                        for editor, (state, derived) in after.items():
                            editor._publish(state, derived)
                            editor.jobs.drop(partial(editor._is_job_stale, before[editor].scene))
                        self.jobs.drop(lambda other: other is job or is_outdated(other))
                        break
                before, after = self._prepare(plan)
            for editor in after:
                editor._after_change(before[editor].scene)
            # As exit callbacks, so that one widget's failing observer silences no other's.
            for editor in reversed(after):
                stack.callback(editor.publisher.announce)
        return True

    def _prepare(
        self, plan: Plan
    ) -> tuple[dict["Editor", State], dict["Editor", tuple[State, DerivedValues]]]:
        """Return the current states, and the planned states with their derived values."""
        before, after = self._linked_states(), {}
        try:
            for editor, state in plan(before).items():
                with nullcontext() if editor is self else editor._linked_errors():
                    after[editor] = state, editor._derive(state.scene, None)
        except InputError as error:
            if type(error) is InputError:
                raise SettingError(*error.args) from None
            raise
        return before, after

    def _linked_states(self) -> dict["Editor", State]:
        return {editor: editor._state for editor in self.linked()}

    def _is_job_stale(self, before: Scene, job: Job) -> bool:
        """Return whether the change from `before` to the current scene has made a job stale."""
        return self.scene.workspace is not before.workspace or job.is_stale(self.scene)

    @contextmanager
    def _linked_errors(self) -> Iterator[None]:
        """Reword an `InputError` in the block to say that this linked widget cannot follow."""
        try:
            yield
        except InputError as error:
            raise InputError(
                f"nothing has changed, as the linked {type(self.widget).__name__} cannot follow: "
                f"{error}. Change that widget first, or unlink it"
            ) from None

    def _publish(self, state: State, derived: DerivedValues) -> None:
        """Make `state` the current one, and give the publisher its values."""
        scene, history, _ = state
        is_same_table = scene.workspace is self.scene.workspace
        columns = self._column_traits.assign(derived.columns, is_same_table)
        columns |= self._gap_traits.assign(derived.gaps, is_same_table)
        steps = {"undo": len(history.past), "redo": len(history.future)}
        if scene.workspace.whole is not self.scene.workspace.whole:
            self._rescaled = ()
        elif any(scene[name] != self.scene[name] for name in _SCALING):
            self._rescaled = (Snapshot.of(self.scene, step=""), *self._rescaled)[:_MAX_RESCALED]
        self._state = state
        self.publisher.put({**scene.settings, **derived.traits, **columns, "_history_state": steps})


@contextmanager
def _locked(editors: Collection[Editor]) -> Iterator[None]:
    """Hold the locks of several editors, always taken in the same order to avoid deadlock."""
    with ExitStack() as stack:
        for editor in sorted(editors, key=id):
            stack.enter_context(editor.publisher.lock)
        yield


def _edits_scene(job: Job) -> bool:
    return job.edits_scene


def _with_redo(state: State, changes: Changes) -> State:
    """Return `state` with the changes of a cancelled job as its only redo step."""
    future = (Snapshot.of(state.scene.revised(changes), step_id()),)
    return State(state.scene, History(state.history.past, future))
