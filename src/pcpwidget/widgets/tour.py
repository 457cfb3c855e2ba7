"""The grand tour: Python plans the planes, and the page turns through them."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from ..arrays import Floats
from ..errors import InputError, whole_number
from ..progress import Monitor
from ..view.scene import Scene
from ..view.stored import read_state, write_state
from ..view.tour_path import Pose, TourPath, checked_pose, projected, tour_frame
from .base import TableWidget
from .settings import TourArguments, TourSettings, TourTraits
from .shown import table_traits
from .signatures import spelt_out
from .traits import Derived

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PLANNED_LEGS, _SAVED_LEGS = 64, 512


class GrandTour(TableWidget, TourTraits):
    """Huh's grand tour: the table seen from every direction in turn."""

    _bundle = "tour"
    _kind = "GrandTour"

    #: The current p x p rotation. While playing, the page reports it about once a second.
    rotation = Derived[Floats](sync=False, instead="call advance() or turn_to()")

    _jumps = 0

    @spelt_out(TourTraits)
    def __init__(self, data: Any, **keywords: Unpack[TourArguments]) -> None:
        super().__init__(data, **keywords)

    @spelt_out(TourTraits)
    def update(self, **settings: Unpack[TourSettings]) -> None:
        """Change several settings as one step. If any is refused, none changes."""
        self._update(settings)

    def _after_opening(self) -> None:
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

    def play(self) -> None:
        self.playing = True

    def pause(self) -> None:
        self.playing = False

    def advance(self, steps: int = 1) -> None:
        """Move on by some steps at once."""
        steps = whole_number("steps", steps, 0)
        self._move(lambda: _path(self._scene).advanced(self._pose, steps))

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

    def view_state(self) -> dict[str, Any]:
        return write_state(type(self).__name__, self._scene, {"pose": self._pose.as_json()})

    def restore(self, state: Mapping[str, Any] | str) -> None:
        stored = read_state(state, type(self).__name__, self._scene.workspace.rules, ["pose"])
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
        centres, radius = tour_frame(scene)
        frame = {"names": names, "centres": centres, "radius": radius}
        traits = table_traits(scene, set(names), monitor)
        if gappy := ", ".join(repr(name) for name in names if scene.slots(name)["missing"]):
            traits["notices"].append(f"Missing values of {gappy} stand at the column's mean.")
        return {**traits, "_frame": frame}

    def _after_change(self, before: Scene) -> None:
        scene = self._scene
        if before.workspace.first_axes != scene.workspace.first_axes:
            self._place(Pose(np.eye(len(self.names))))
        elif any(before[name] != scene[name] for name in ("step", "seed")):
            self._place(Pose(self._pose.rotation))

    def _move(self, next_pose: Callable[[], Pose], reported_by: str | None = None) -> None:
        with self._publisher.batch():
            with self._publisher.lock:
                self._place(next_pose(), reported_by)
            self._publisher.announce()

    def _place(self, pose: Pose, reported_by: str | None = None) -> None:
        """Every view jumps to a pose of Python's. One that reported it is already past it."""
        first = pose.leg // (_PLANNED_LEGS // 2) * (_PLANNED_LEGS // 2)
        rotation = pose.rotation.copy()
        rotation.flags.writeable = False
        with self._publisher.lock:
            self._pose = pose
            if reported_by is None:
                self._jumps += 1
            placed = {"leg": pose.leg, "done": pose.done, "jumps": self._jumps, "view": reported_by}
            self._publisher.put(
                {
                    "_pose_state": {**placed, "rotation": rotation.astype("<f8").tobytes()},
                    "_plan": _plan(self._scene, first, _PLANNED_LEGS),
                    "rotation": rotation,
                }
            )

    def _commands(self) -> dict[str, Callable[..., Any]]:
        return {**super()._commands(), "pose": self._follow_page}

    def _follow_page(
        self, rotation: list[float], leg: int, done: float, jumps: int, view: str
    ) -> None:
        if jumps == self._jumps:
            pose = checked_pose({"rotation": rotation, "leg": leg, "done": done}, len(self.names))
            self._move(lambda: pose, view)

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        return {"_plan": _plan(scene, self._pose.leg, _SAVED_LEGS)}

    def _draw(self, ax: "Axes | None") -> "Figure":
        from ..export.figures.tour import tour_figure

        return tour_figure(self._scene, self.rotation, ax)


def _path(scene: Scene) -> TourPath:
    key = (len(scene.workspace.first_axes), scene["step"], scene["seed"])
    return scene.memo.get("tour path", key, lambda: TourPath(*key))


def _plan(scene: Scene, first: int, count: int) -> dict[str, Any]:
    legs = _path(scene).legs(first, count)
    planes = np.array([(leg.u, leg.v) for leg in legs], dtype="<f8").tobytes()
    steps = [int(leg.steps) for leg in legs]
    return {"first": first, "angle": scene["step"], "steps": steps, "planes": planes}
