"""The grand tour widget: Python plans the planes of rotation, and the page animates them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np

from ..arrays import Floats
from ..errors import InputError, unknown, whole_number
from ..geometry.steering import confined, rotate_column_to
from ..progress import Monitor
from ..view.derived.guide import Guide, guide_notices, guide_of
from ..view.derived.tour_path import Pose, TourPath, checked_pose, projected, tour_frame
from ..view.scene import Scene
from ..view.settings import checks
from ..view.stored import write_state
from .base import TableWidget
from .settings import TourArguments, TourSettings, TourTraits
from .signatures import document_keywords, expand_keywords
from .sync.publisher import CHANGE_LOCK
from .traits import Derived
from .wire.scene_traits import table_traits

if TYPE_CHECKING:
    from ..figures.backends.backend import Backend

#: How many legs are sent ahead to a live page, and how many a saved page holds.
_PLANNED_LEGS, _SAVED_LEGS = 64, 512


@document_keywords
class GrandTour(TableWidget, TourTraits):
    """Huh's grand tour: an animation that rotates the table to show it from every direction.

    With a `guide`, it rotates to the projection that scores highest, and stops there.

    Each setting is a keyword, and also a trait that can be assigned and observed, and that follows
    what the user does in the browser.

    Parameters
    ----------
    data : table
        A table of pandas, polars, pyarrow, DuckDB, Dask or Spark; or an array, a dict of columns or
        a list of dicts.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
    >>> tour = pcp.GrandTour(data, playing=False)
    >>> tour.advance(10)
    >>> tour.projected().shape
    (4, 2)
    """

    _bundle = "tour"
    _kind = "GrandTour"

    #: The current p x p rotation. While playing, the page reports it about once a second.
    rotation = Derived[Floats](sync=False, instead="call advance() or turn_to()", depends_on=())

    #: How often Python has set the pose. Reports that the page made before the last are ignored.
    _jumps = 0

    @expand_keywords(TourTraits)
    def __init__(self, data: Any, **keywords: Unpack[TourArguments]) -> None:
        super().__init__(data, **keywords)

    @expand_keywords(TourTraits)
    def update(self, **settings: Unpack[TourSettings]) -> None:
        """Change several settings as one undo step. If any is refused, none changes.

        Parameters
        ----------
        **settings
            The new values, by the names listed below. Settings that are left out keep theirs.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> tour.update(display="parallel", speed=2)
        >>> tour.display
        'parallel'
        """
        self._update(settings)

    def _after_first_scene(self) -> None:
        self._guide = guide_of(self._scene)
        self._editor.current_pose = lambda: self._pose
        self._set_pose(Pose(np.eye(len(self.names))))

    @property
    def names(self) -> list[str]:
        """The names of the p toured columns, one for each row of `rotation`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> tour.names
        ['a', 'b', 'c']
        """
        return list(self._scene.workspace.first_axes)

    @property
    def projection(self) -> Floats:
        """The p x 2 array of each column's direction on screen: `rotation[:, :2]`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> tour.projection.tolist()
        [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0]]
        """
        return self.rotation[:, :2]

    def projected(self) -> Floats:
        """Return the coordinates of the rows in the scatter display.

        Returns
        -------
        numpy.ndarray of shape (n_rows, 2)
            The rows' centred axis positions times `projection`. With a `guide`, the positions are
            standardised first.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> tour.projected().shape
        (4, 2)
        """
        return projected(self._scene, self.projection)

    @property
    def index_value(self) -> float | None:
        """The `guide`'s index of the current projection, or None without a guide.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> tour.index_value is None
        True
        >>> tour.guide = "holes"
        >>> tour.index_value > 0
        True
        """
        with self._publisher.lock:
            return self._guide.value(self.projection) if self._guide else None

    def play(self) -> None:
        """Start the animation. This is the same as `playing = True`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> tour.play()
        >>> tour.playing
        True
        """
        self.playing = True

    def pause(self) -> None:
        """Stop the animation where it is. This is the same as `playing = False`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data)
        >>> tour.pause()
        >>> tour.playing
        False
        """
        self.playing = False

    def advance(self, steps: int = 1) -> None:
        """Jump ahead along the tour. A guided tour stops at its best projection.

        Parameters
        ----------
        steps : int, default 1
            The number of steps, each of `step` radians.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> start = tour.rotation
        >>> tour.advance(10)
        >>> bool((tour.rotation == start).all())
        False
        """
        steps = whole_number("steps", steps, 0)

        def next_pose() -> Pose:
            if self._guide:
                return self._pose.climbed(self._guide, steps * self._scene.settings.step)
            return _path(self._scene).advanced(self._pose, steps)

        self._move(next_pose)

    def aim(self, column: Any, x: float, y: float) -> None:
        """Pause, and rotate so that a column's arrow points at (x, y), as dragging it does.

        Parameters
        ----------
        column : str
            The column whose arrow moves.
        x, y : float
            A point on the compass, whose radius is 1. A point outside is moved onto the rim.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> tour.aim("c", 0.6, 0.8)
        >>> tour.projection[2].round(3).tolist()
        [0.6, 0.8]
        """
        name = self._scene.table.column(column, "aim").name
        x, y = checks.number("x", x), checks.number("y", y)
        used = self._guide.data.used if self._guide else range(len(self.names))
        if name not in (rotating := [self.names[j] for j in used]):
            raise unknown("arrow", name, rotating, "the compass")
        self.pause()

        def next_pose() -> Pose:
            pose = self._pose
            rotation = rotate_column_to(pose.rotation, self.names.index(name), x, y, len(used))
            return replace(pose, rotation=rotation, origin=None)

        with self._publisher.batch():
            self._editor.record_rotation(self._pose)
            self._move(next_pose)

    def turn_to(self, rotation: Any) -> None:
        """Jump to a rotation.

        Parameters
        ----------
        rotation : array-like of shape (p, p)
            An orthogonal matrix, such as an earlier value of `rotation`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> tour.turn_to([[0, 1, 0], [0, 0, 1], [1, 0, 0]])
        >>> tour.projection[2].tolist()
        [1.0, 0.0]
        """
        p = len(self.names)
        try:
            pose = checked_pose({"rotation": rotation, "leg": 0, "done": 0}, p)
        except InputError:
            raise InputError(f"turn_to takes an orthogonal {p} x {p} matrix") from None
        self._move(lambda: pose)

    def _extra_python_calls(self) -> list[str]:
        is_rotated = not np.array_equal(self.rotation, np.eye(len(self.names)))
        return [f"turn_to({self.rotation.round(9).tolist()})"] if is_rotated else []

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        other = super().__deepcopy__(memo)
        other._move(lambda: self._pose)
        return other

    def view_state(self) -> dict[str, Any]:
        """Return every setting and the rotation, in a form that `json.dump` and `restore` take.

        Returns
        -------
        dict
            The format's name and version, the kind of widget, and the `"settings"`, in which
            `"pose"` holds the rotation and the place along the tour.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> tour.view_state()["settings"]["pose"]["rotation"][0]
        [1.0, 0.0, 0.0]
        """
        self._wait_for_page()
        return write_state(type(self).__name__, self._scene, {"pose": self._pose.as_json()})

    def restore(self, state: Mapping[str, Any] | str) -> None:
        """Return to a view state and its rotation. An invalid state changes nothing.

        Parameters
        ----------
        state : dict or str
            A result of `view_state()`, its JSON text, or a link copied from a saved page.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> tour = pcp.GrandTour(data, playing=False)
        >>> state = tour.view_state()
        >>> tour.advance(10)
        >>> tour.restore(state)
        >>> tour.rotation[0].tolist()
        [1.0, 0.0, 0.0]
        """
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
        if with_missing := ", ".join(repr(name) for name in names if scene.slots(name)["missing"]):
            traits["notices"].append(
                f"Missing values of {with_missing} stand at the column's mean."
            )
        return {**traits, "_frame": frame}

    def _after_change(self, before: Scene) -> None:
        scene, guide = self._scene, guide_of(self._scene)
        with self._publisher.lock:
            is_redirected, self._guide = not _have_same_best(guide, self._guide), guide
            restored = self._editor.restored_pose
            if before.workspace.first_axes != scene.workspace.first_axes:
                self._set_pose(Pose(np.eye(len(self.names))))
            elif restored and len(restored.rotation) == len(self.names):
                self._set_pose(restored)
            elif any(before[name] != scene[name] for name in ("step", "seed")):
                self._set_pose(Pose(self._pose.rotation))
            elif is_redirected:
                self._set_pose(replace(self._pose, origin=None))

    def _move(self, next_pose: Callable[[], Pose], reported_by: str | None = None) -> None:
        """Set the pose to the result of `next_pose`, called under the lock, and tell observers."""
        with self._publisher.batch(), CHANGE_LOCK.acquired():
            with self._publisher.lock:
                self._set_pose(next_pose(), reported_by)
            self._publisher.announce()

    def _set_pose(self, pose: Pose, reported_by: str | None = None) -> None:
        """Publish a pose, and the legs that follow it.

        Every view jumps to it, except the view `reported_by`, which has already moved past it.
        """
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
                    "_plan": _legs_payload(self._scene, first, _PLANNED_LEGS),
                    "rotation": rotation,
                }
            )

    def _commands(self) -> dict[str, Callable[..., Any]]:
        return {**super()._commands(), "pose": self._receive_pose}

    def _receive_pose(
        self,
        rotation: list[float],
        leg: int,
        done: float,
        jumps: int,
        view: str,
        origin: list[float] | None = None,
        before: list[float] | None = None,
    ) -> None:
        """Take a pose that a view reports. `before` is where a manual rotation began, if any."""
        if jumps != self._jumps:
            return
        p, place = len(self.names), {"leg": leg, "done": done}
        pose = checked_pose({"rotation": rotation, "origin": origin, **place}, p)
        if before is not None:
            earlier = checked_pose({"rotation": before, **place}, p)
            is_known = np.array_equal(earlier.rotation, self._pose.rotation)
            self._editor.record_rotation(self._pose if is_known else earlier)
        self._move(lambda: pose, view)

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        from .offline import tour_traits

        plan = _legs_payload(scene, self._pose.leg, _SAVED_LEGS)
        return {"_plan": plan, **tour_traits(scene, self._axes(scene))}

    def _draw(self, backend: "Backend") -> None:
        from ..figures.tour import tour_figure

        tour_figure(self._scene, self._pose, backend)


def _have_same_best(one: Guide | None, other: Guide | None) -> bool:
    """Return whether two guides have the same best projection, or are both None."""
    return np.array_equal(one.best, other.best) if one and other else one is other


def _path(scene: Scene) -> TourPath:
    key = (len(scene.workspace.first_axes), scene.settings.step, scene.settings.seed)
    return scene.memo.get("tour path", key, lambda: TourPath(*key))


def _legs_payload(scene: Scene, first: int, count: int) -> dict[str, Any]:
    """Return the payload of `count` legs of the tour, from the one numbered `first`."""
    legs = _path(scene).legs(first, count)
    planes = np.array([(leg.u, leg.v) for leg in legs], dtype="<f8").tobytes()
    steps = [int(leg.steps) for leg in legs]
    return {"first": first, "angle": scene.settings.step, "steps": steps, "planes": planes}
