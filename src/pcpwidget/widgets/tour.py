"""The grand tour: Python plans the planes, and the page turns through them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np

from ..arrays import Floats
from ..errors import InputError, unknown, whole_number
from ..geometry.steering import aimed, confined
from ..progress import Monitor
from ..view.derived.guide import Guide, guide_notices, guide_of
from ..view.derived.tour_path import Pose, TourPath, checked_pose, projected, tour_frame
from ..view.scene import Scene
from ..view.settings import checks
from ..view.stored import write_state
from .base import TableWidget
from .manual_tour import ManualTourHistory
from .settings import TourArguments, TourSettings, TourTraits
from .signatures import spelt_out
from .sync.publisher import TURNS
from .traits import Derived
from .wire.scene_traits import table_traits

if TYPE_CHECKING:
    from ..figures.backends.backend import Backend

_PLANNED_LEGS, _SAVED_LEGS = 64, 512


class GrandTour(TableWidget, TourTraits):
    """Huh's grand tour: the table seen from every direction in turn.

    With a `guide` it turns to the projection that scores highest, and rests there.
    """

    _bundle = "tour"
    _kind = "GrandTour"

    #: The current p x p rotation. While playing, the page reports it about once a second.
    rotation = Derived[Floats](sync=False, instead="call advance() or turn_to()", follows=())

    _jumps = 0

    @spelt_out(TourTraits)
    def __init__(self, data: Any, **keywords: Unpack[TourArguments]) -> None:
        super().__init__(data, **keywords)

    @spelt_out(TourTraits)
    def update(self, **settings: Unpack[TourSettings]) -> None:
        """Change several settings as one step. If any is refused, none changes."""
        self._update(settings)

    def _after_opening(self) -> None:
        self._turns, self._guide = ManualTourHistory(), guide_of(self._scene)
        self._place(Pose(np.eye(len(self.names))))

    @property
    def names(self) -> list[str]:
        """The columns toured: one for each row of `rotation`."""
        return list(self._scene.workspace.first_axes)

    @property
    def projection(self) -> Floats:
        """p x 2: the direction of each column on screen."""
        return self.rotation[:, :2]

    def projected(self) -> Floats:
        """n x 2: the rows as the scatter display shows them."""
        return projected(self._scene, self.projection)

    @property
    def index_value(self) -> float | None:
        """What the `guide` makes of the projection on screen; None without one."""
        with self._publisher.lock:
            return self._guide.value(self.projection) if self._guide else None

    def play(self) -> None:
        """Set it moving: the same as `playing = True`."""
        self.playing = True

    def pause(self) -> None:
        """Stop it where it is: the same as `playing = False`."""
        self.playing = False

    def advance(self, steps: int = 1) -> None:
        """Move on by some steps at once. A guided tour goes no farther than the best."""
        steps = whole_number("steps", steps, 0)

        def next_pose() -> Pose:
            if self._guide:
                return self._pose.climbed(self._guide, steps * self._scene["step"])
            return _path(self._scene).advanced(self._pose, steps)

        self._move(next_pose)

    def aim(self, column: Any, x: float, y: float) -> None:
        """Pause, and turn so that a column points at (x, y), as dragging its arrow does.

        The compass has radius 1, and a point outside it stands for one on its rim.
        """
        name = self._scene.table.column(column, "aim").name
        x, y = checks.number("x", x), checks.number("y", y)
        used = self._guide.data.used if self._guide else range(len(self.names))
        if name not in (turning := [self.names[j] for j in used]):
            raise unknown("arrow", name, turning, "the compass")
        self.pause()

        def next_pose() -> Pose:
            self._record(pose := self._pose)
            rotation = aimed(pose.rotation, self.names.index(name), x, y, len(used))
            return replace(pose, rotation=rotation, origin=None)

        self._move(next_pose)

    def undo(self) -> bool:
        """Take back the last change, or turn by hand. False if there is none."""
        is_pending = any(job.get("changes") for job in self._publisher.values["_job_states"])
        return (not is_pending and self._revisit(self._turns.undone)) or super().undo()

    def redo(self) -> bool:
        """Repeat the change, or turn by hand, last taken back. False if there is none."""
        self._turns.is_redoing = True
        try:
            return self._revisit(self._turns.redone) or super().redo()
        finally:
            self._turns.is_redoing = False

    def _revisit(self, step: Callable[[Pose], Pose | None]) -> bool:
        with self._publisher.batch(), TURNS.take():
            with self._publisher.lock:
                if (pose := step(self._pose)) is None:
                    return False
                self._place(pose)
                self._count_steps()
            self._publisher.announce()
        return True

    def _record(self, before: Pose) -> None:
        self._turns.record(before)
        self._count_steps()

    def _count_steps(self) -> None:
        self._publisher.put({"_history_state": self._turns.counts})

    def turn_to(self, rotation: Any) -> None:
        """Jump to a p x p rotation, such as an earlier value of `rotation`."""
        p = len(self.names)
        try:
            pose = checked_pose({"rotation": rotation, "leg": 0, "done": 0}, p)
        except InputError:
            raise InputError(f"turn_to takes an orthogonal {p} x {p} matrix") from None
        self._move(lambda: pose)

    def _calls_in_python(self) -> list[str]:
        is_turned = not np.array_equal(self.rotation, np.eye(len(self.names)))
        return [f"turn_to({self.rotation.round(9).tolist()})"] if is_turned else []

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        other = super().__deepcopy__(memo)
        other._move(lambda: self._pose)
        return other

    def view_state(self) -> dict[str, Any]:
        self._wait_for_page()
        return write_state(type(self).__name__, self._scene, {"pose": self._pose.as_json()})

    def restore(self, state: Mapping[str, Any] | str) -> None:
        stored = self._read_state(state, ["pose"])
        given = stored.settings.pop("pose")
        scene = self._restored(self._scene, stored)
        pose = checked_pose(given, len(scene.workspace.first_axes))
        with self._publisher.batch(), self._publisher.paused():
            self._editor.edit(lambda _: scene, assigned=stored.settings)
            self._move(lambda: pose)

    def _traits_for(self, scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
        names = scene.workspace.first_axes
        if len(names) < 2:
            raise InputError(f"a tour turns two columns or more, and only {names[0]!r} is usable")
        traits = table_traits(scene, set(names), monitor)
        if guide := guide_of(scene, monitor):
            traits["notices"] += guide_notices(scene, guide)
            return {**traits, "_frame": {"names": names, **guide.frame()}}
        centres, radius = tour_frame(scene)
        frame = {"names": names, "centres": centres, "radius": radius}
        if gappy := ", ".join(repr(name) for name in names if scene.slots(name)["missing"]):
            traits["notices"].append(f"Missing values of {gappy} stand at the column's mean.")
        return {**traits, "_frame": frame}

    def _after_change(self, before: Scene) -> None:
        scene, guide = self._scene, guide_of(self._scene)
        with self._publisher.lock:
            is_redirected, self._guide = not _lead_alike(guide, self._guide), guide
            self._turns.follow(self._publisher.values["_history_state"])
            if before.workspace.first_axes != scene.workspace.first_axes:
                self._turns.clear()
                self._place(Pose(np.eye(len(self.names))))
            elif any(before[name] != scene[name] for name in ("step", "seed")):
                self._place(Pose(self._pose.rotation))
            elif is_redirected:
                self._place(replace(self._pose, origin=None))
            self._count_steps()

    def _move(self, next_pose: Callable[[], Pose], reported_by: str | None = None) -> None:
        with self._publisher.batch(), TURNS.take():
            with self._publisher.lock:
                self._place(next_pose(), reported_by)
            self._publisher.announce()

    def _place(self, pose: Pose, reported_by: str | None = None) -> None:
        """Every view jumps to a pose of Python's. One that reported it is already past it."""
        if self._guide:
            kept = confined(pose.rotation, self._guide.data.stretch > 0)
            pose = pose if kept is pose.rotation else Pose(kept, pose.leg, pose.done)
        first = pose.leg // (_PLANNED_LEGS // 2) * (_PLANNED_LEGS // 2)
        rotation = pose.rotation.copy()
        rotation.flags.writeable = False
        with self._publisher.lock:
            self._pose = pose
            if reported_by is None:
                self._jumps += 1
            placed = {"leg": pose.leg, "done": pose.done, "jumps": self._jumps, "view": reported_by}
            origin = None if pose.origin is None else pose.origin.ravel().tolist()
            self._publisher.put(
                {
                    "_pose_state": {
                        **placed,
                        "origin": origin,
                        "rotation": rotation.astype("<f8").tobytes(),
                    },
                    "_plan": _plan(self._scene, first, _PLANNED_LEGS),
                    "rotation": rotation,
                }
            )

    def _commands(self) -> dict[str, Callable[..., Any]]:
        return {
            **super()._commands(),
            "pose": self._follow_page,
            "undo": self.undo,
            "redo": self.redo,
        }

    def _follow_page(
        self,
        rotation: list[float],
        leg: int,
        done: float,
        jumps: int,
        view: str,
        origin: list[float] | None = None,
        before: list[float] | None = None,
    ) -> None:
        """`before` is the rotation at which a turn by hand began."""
        if jumps != self._jumps:
            return
        p, place = len(self.names), {"leg": leg, "done": done}
        pose = checked_pose({"rotation": rotation, "origin": origin, **place}, p)

        def next_pose() -> Pose:
            if before is not None:
                earlier = checked_pose({"rotation": before, **place}, p)
                is_known = np.array_equal(earlier.rotation, self._pose.rotation)
                self._record(self._pose if is_known else earlier)
            return pose

        self._move(next_pose, view)

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        from .variants import tour_traits

        plan = _plan(scene, self._pose.leg, _SAVED_LEGS)
        return {"_plan": plan, **tour_traits(scene, self._axes(scene))}

    def _draw(self, backend: "Backend") -> None:
        from ..figures.tour import tour_figure

        tour_figure(self._scene, self._pose, backend)


def _lead_alike(one: Guide | None, other: Guide | None) -> bool:
    return np.array_equal(one.best, other.best) if one and other else one is other


def _path(scene: Scene) -> TourPath:
    key = (len(scene.workspace.first_axes), scene["step"], scene["seed"])
    return scene.memo.get("tour path", key, lambda: TourPath(*key))


def _plan(scene: Scene, first: int, count: int) -> dict[str, Any]:
    legs = _path(scene).legs(first, count)
    planes = np.array([(leg.u, leg.v) for leg in legs], dtype="<f8").tobytes()
    steps = [int(leg.steps) for leg in legs]
    return {"first": first, "angle": scene["step"], "steps": steps, "planes": planes}
