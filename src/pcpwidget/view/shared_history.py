"""How a widget's history follows a change that a linked widget makes to what they share.

Each widget keeps its own history, in which a shared step has one id everywhere. Undoing it in one
widget takes it out of every history, even from under a widget's later steps of its own.
"""

from collections.abc import Collection
from contextlib import suppress

from ..errors import InputError
from .history import History, Mark, Marks, State
from .scene import Scene
from .selection.shared import check_same_count, following


def followed(state: State, before: State, after: State, undoable: Collection[str]) -> State:
    """Return `state` once it has followed a leader that went from `before` to `after`."""
    if step := after.history.open_step:
        scene = following(state.scene, after.scene)
        result = State(scene, state.history.recorded(state.scene, step))
    elif len(after.history.future) > len(before.history.future):
        result = _undone(state, after.history.future[-1].step, after.scene, undoable)
    else:
        result = _undone(state.reversed(), after.history.past[-1].step, after.scene, undoable)
        result = result.reversed()
    check_same_count(result.scene, after.scene)
    return result


def joined(state: State, leader: Scene, undoable: Collection[str]) -> State:
    """Return `state` with a leader's selection, and with no step that would change it again."""
    scene, history = following(state.scene, leader), state.history
    check_same_count(scene, leader)
    past, future = (_rebased(marks, scene, undoable) for marks in (history.past, history.future))
    return State(scene, History(past, future))


def _undone(state: State, step: str, leader: Scene, undoable: Collection[str]) -> State:
    """Take a shared step out of the past. One that this history lacks is older than all of it."""
    now, past = state.scene, state.history.past
    start = max((place for place, mark in enumerate(past) if mark.step == step), default=0)
    follower = now
    if past and past[start].settings["color"] is now["color"]:
        # A brush on this widget's own colours comes back as that brush, and not as its rows.
        follower = now.with_settings(now.settings | {"brushes": past[start].settings["brushes"]})
    scene = following(follower, leader)
    past = past[:start] + _rebased(past[start:], scene, undoable)
    return State(scene, History(past, (*state.history.future, Mark.of(now, step))))


def _rebased(marks: Marks, present: Scene, undoable: Collection[str]) -> Marks:
    """Give each mark the present selection. Those that then change nothing, or fail, go."""
    kept: list[Mark] = []
    neighbour = present
    for mark in reversed(marks):
        with suppress(InputError):
            scene = following(mark.scene, present)
            if any(scene[name] != neighbour[name] for name in undoable):
                # What is left of the step is the widget's own, so it needs another id.
                kept.append(Mark.of(scene, f"{mark.step}'"))
                neighbour = scene
    return tuple(reversed(kept))
