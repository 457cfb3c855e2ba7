"""Undo for a tour's turns by hand, which change no setting and so are in no scene."""

from typing import NamedTuple

from ..view.derived.tour_path import Pose

_DEPTH = 200


class _Turn(NamedTuple):
    #: How many of the editor's steps came before it.
    after: int
    #: Where undoing it, or redoing it, leads.
    pose: Pose


class ManualTourHistory:
    """Keeps the turns in their places among the editor's steps."""

    def __init__(self) -> None:
        self._past: list[_Turn] = []
        self._future: list[_Turn] = []
        self._steps = {"undo": 0, "redo": 0}
        #: Its counts alone do not tell the editor's last redo from a new step.
        self.is_redoing = False

    @property
    def counts(self) -> dict[str, int]:
        """The editor's steps and the turns together."""
        undo, redo = self._steps["undo"], self._steps["redo"]
        return {"undo": undo + len(self._past), "redo": redo + len(self._future)}

    def follow(self, steps: dict[str, int]) -> None:
        """Take note of the editor's counts after a change."""
        if any(self._steps.values()) and not any(steps.values()):
            self.clear()
        elif steps["undo"] > self._steps["undo"] and not self.is_redoing:
            self._future = []
        # A linked widget may have undone a step from under a turn.
        self._past = [turn._replace(after=min(turn.after, steps["undo"])) for turn in self._past]
        self._steps = steps

    def clear(self) -> None:
        self._past, self._future = [], []

    def record(self, before: Pose) -> None:
        self._past, self._future = [*self._past, _Turn(self._steps["undo"], before)][-_DEPTH:], []

    def undone(self, now: Pose) -> Pose | None:
        """None unless the last step was a turn."""
        return self._moved(self._past, self._future, now)

    def redone(self, now: Pose) -> Pose | None:
        return self._moved(self._future, self._past, now)

    def _moved(self, source: list[_Turn], to: list[_Turn], now: Pose) -> Pose | None:
        if not source or source[-1].after != self._steps["undo"]:
            return None
        to.append(_Turn(source[-1].after, now))
        return source.pop().pose
