"""How a widget's history follows a change that a linked widget makes to what they share.

Each widget keeps its own history, in which a shared step has one id everywhere. Undoing it in one
widget takes it out of every history, even from under a widget's later steps of its own.
"""

from collections.abc import Collection
from contextlib import suppress

from ..errors import InputError
from .history import History, Snapshot, Snapshots, State
from .scene import Scene
from .selection.shared import check_same_count, with_selection_of


def follow_leader(state: State, before: State, after: State, undoable: Collection[str]) -> State:
    """Return a linked widget's `state` after its leader's edit, undo or redo.

    The leader went from `before` to `after`.
    """
    if step := after.history.open_step:
        scene = with_selection_of(state.scene, after.scene)
        result = State(scene, state.history.recorded(state.scene, step))
    elif len(after.history.future) > len(before.history.future):
        result = _undone(state, after.history.future[-1].step, after.scene, undoable)
    else:
        result = _undone(state.reversed(), after.history.past[-1].step, after.scene, undoable)
        result = result.reversed()
    check_same_count(result.scene, after.scene)
    return result


def join_leader(state: State, leader: Scene, undoable: Collection[str]) -> State:
    """Return `state` with a leader's selection, and a history in which no step changes that."""
    scene, history = with_selection_of(state.scene, leader), state.history
    check_same_count(scene, leader)
    past, future = (
        _rebased(snapshots, scene, undoable) for snapshots in (history.past, history.future)
    )
    return State(scene, History(past, future))


def _undone(state: State, step: str, leader: Scene, undoable: Collection[str]) -> State:
    """Undo a shared step. If this history lacks the step, it is older than the whole history."""
    now, past = state.scene, state.history.past
    start = max((index for index, snapshot in enumerate(past) if snapshot.step == step), default=0)
    follower = now
    if past and past[start].settings["color"] is now.settings.color:
        # A brush on this widget's own colours comes back as that brush, and not as its rows.
        follower = now.with_settings(now.settings | {"brushes": past[start].settings["brushes"]})
    scene = with_selection_of(follower, leader)
    past = past[:start] + _rebased(past[start:], scene, undoable)
    return State(scene, History(past, (*state.history.future, Snapshot.of(now, step))))


def _rebased(snapshots: Snapshots, present: Scene, undoable: Collection[str]) -> Snapshots:
    """Give each snapshot the present selection, and drop those that fail or change nothing."""
    kept: list[Snapshot] = []
    neighbour = present
    for snapshot in reversed(snapshots):
        with suppress(InputError):
            scene = with_selection_of(snapshot.scene, present)
            if snapshot.pose or any(scene[name] != neighbour[name] for name in undoable):
                # What is left of the step is the widget's own, so it needs another id.
                kept.append(Snapshot.of(scene, f"{snapshot.step}'", snapshot.pose))
                neighbour = scene
    return tuple(reversed(kept))
