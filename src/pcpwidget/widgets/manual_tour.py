"""Undo history for a tour's manual rotations, which change no setting and so are in no scene."""

from typing import NamedTuple

from ..view.derived.tour_path import Pose

_MAX_STEPS = 200


class _ManualRotation(NamedTuple):
    """One manual rotation in the history."""

    #: The number of the editor's undo steps that came before it.
    after: int
    #: The pose that undoing or redoing it restores.
    pose: Pose


class ManualTourHistory:
    """Undo and redo stacks of manual rotations, interleaved with the editor's steps."""

    def __init__(self) -> None:
        self._past: list[_ManualRotation] = []
        self._future: list[_ManualRotation] = []
        self._steps = {"undo": 0, "redo": 0}
        #: Set during a redo, as the editor's counts alone cannot tell its last redo from a new
        #: step.
        self.is_redoing = False

    @property
    def counts(self) -> dict[str, int]:
        """The numbers of undo and redo steps, counting the editor's and the manual rotations."""
        undo, redo = self._steps["undo"], self._steps["redo"]
        return {"undo": undo + len(self._past), "redo": redo + len(self._future)}

    def follow(self, steps: dict[str, int]) -> None:
        """Update the stacks from the editor's undo and redo counts after a change."""
        if any(self._steps.values()) and not any(steps.values()):
            self.clear()
        elif steps["undo"] > self._steps["undo"] and not self.is_redoing:
            self._future = []
        # A linked widget may have undone a step that came before a manual rotation.
        self._past = [entry._replace(after=min(entry.after, steps["undo"])) for entry in self._past]
        self._steps = steps

    def clear(self) -> None:
        self._past, self._future = [], []

    def record(self, before: Pose) -> None:
        """Add a manual rotation that started at the pose `before`."""
        self._past, self._future = (
            [*self._past, _ManualRotation(self._steps["undo"], before)][-_MAX_STEPS:],
            [],
        )

    def undone(self, now: Pose) -> Pose | None:
        """Undo the last step if it is a manual rotation, and return the pose to go to, or None."""
        return self._transfer(self._past, self._future, now)

    def redone(self, now: Pose) -> Pose | None:
        """Redo the next step if it is a manual rotation, and return the pose to go to, or None."""
        return self._transfer(self._future, self._past, now)

    def _transfer(
        self, source: list[_ManualRotation], to: list[_ManualRotation], now: Pose
    ) -> Pose | None:
        if not source or source[-1].after != self._steps["undo"]:
            return None
        to.append(_ManualRotation(source[-1].after, now))
        return source.pop().pose
