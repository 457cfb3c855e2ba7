"""A tour's pose, its path through random planes, and the projection of the rows."""

import threading
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ...errors import InputError, whole_number
from ...geometry.steering import rotate_towards
from ...geometry.tour import Leg, tour_legs, turn
from ..scene import Scene
from ..settings import checks
from .guide import Guide, guide_of


@dataclass(frozen=True, eq=False)
class Pose:
    """A tour's rotation, reached `done` steps into the leg numbered `leg`."""

    rotation: Floats
    leg: int = 0
    done: float = 0.0
    #: In a guided tour, the p x 2 projection from which it has climbed, if it has.
    origin: Floats | None = None

    @property
    def start(self) -> Floats:
        """The projection at which a guided climb began, or would begin."""
        return self.rotation[:, :2] if self.origin is None else self.origin

    def as_json(self) -> dict[str, Any]:
        climb = {} if self.origin is None else {"origin": self.origin.tolist()}
        return {"rotation": self.rotation.tolist(), "leg": self.leg, "done": self.done, **climb}

    def climbed(self, guide: Guide, radians: float) -> "Pose":
        """Return the pose after rotating by up to `radians` towards the guide's best projection."""
        rotation = rotate_towards(self.rotation, guide.best, radians)
        return Pose(rotation, self.leg, self.done, self.start)


def _is_orthonormal(basis: Floats) -> bool:
    with np.errstate(all="ignore"):
        return np.allclose(basis.T @ basis, np.eye(basis.shape[1]), atol=1e-6)


def checked_pose(stored: Any, p: int) -> Pose:
    """Read a pose of `p` columns from the form that `Pose.as_json` gives."""
    try:
        rotation = np.array(stored["rotation"], dtype=float).reshape(p, p)
        leg, done = whole_number("leg", stored["leg"], 0, 10**6), stored["done"]
        given = stored.get("origin")
        origin = None if given is None else np.array(given, dtype=float).reshape(p, 2)
        if _is_orthonormal(rotation.T) and (origin is None or _is_orthonormal(origin)):
            return Pose(rotation, leg, checks.number("done", done, 0, 10**4), origin)
    except (KeyError, TypeError, ValueError):
        pass
    raise InputError(f"the tour's pose is damaged, or is not that of a tour of {p} columns")


class TourPath:
    """The legs of `grand_tour(p, step=step, seed=seed)`, generated on demand, by number."""

    def __init__(self, p: int, step: float, seed: int) -> None:
        self.p, self.step, self.seed = p, step, seed
        self._lock = threading.Lock()
        self._restart()

    def _restart(self) -> None:
        self._source = tour_legs(self.p, step=self.step, seed=self.seed)
        self._first = 0
        self._legs: list[Leg] = []

    def legs(self, first: int, count: int) -> list[Leg]:
        with self._lock:
            return self._planned(first, count)

    def _planned(self, first: int, count: int) -> list[Leg]:
        if first < self._first:
            self._restart()
        while self._first + len(self._legs) < first + count:
            self._legs += islice(self._source, 256)
            passed = max(0, min(first - self._first - 256, len(self._legs)))
            self._first, self._legs = self._first + passed, self._legs[passed:]
        return self._legs[first - self._first :][:count]

    def advanced(self, pose: Pose, steps: float) -> Pose:
        """Return the pose that is `steps` steps further along the path."""
        rotation, number, done = pose.rotation, pose.leg, pose.done
        while steps > 0:
            (leg,) = self.legs(number, 1)
            if done >= leg.steps:
                number, done = number + 1, 0.0
                continue
            taken = min(steps, leg.steps - done)
            rotation = turn(rotation, leg, taken * self.step)
            steps, done = steps - taken, done + taken
        return Pose(rotation, number, done)


def tour_frame(scene: Scene) -> tuple[list[float], float]:
    """Return the centre of the rows' axis positions, and the radius of the view around it."""
    if guide := guide_of(scene):
        return guide.data.centres.tolist(), guide.radius()
    scales = [scene.scale(name) for name in scene.workspace.first_axes]

    def compute() -> tuple[list[float], float]:
        centres, squares = [], np.zeros(scene.table.n_rows)
        for scale in scales:
            count, total, _ = scene.rows.moments([scale])
            centres.append(total.item() / count.item() if count else 0.5)
            squares += np.nan_to_num(scale.positions() - centres[-1]) ** 2
        # No projection reaches past the farthest row, but in many dimensions few come near it.
        farthest = float(np.sqrt(squares.max(initial=0)))
        return centres, (farthest * max(0.72, min(1, (3 / len(scales)) ** 0.25))) or 0.5

    return scene.memo.get("tour frame", scales, compute)


def projected(scene: Scene, rotation: Floats, rows: Array | None = None) -> Floats:
    """Return the rows' centred axis positions times `rotation`. Missing values count as centred.

    Under a guide they are standardised, so that what is shown is what its index scores.
    """
    if guide := guide_of(scene):
        rotation = rotation * guide.data.stretch[:, None]
    result = np.zeros((scene.table.n_rows if rows is None else len(rows), rotation.shape[1]))
    names, (centres, _) = scene.workspace.first_axes, tour_frame(scene)
    for name, centre, direction in zip(names, centres, rotation, strict=True):
        scale = scene.scale(name)
        positions = scale.positions(None if rows is None else scale.column.take(rows))
        result += np.outer(np.nan_to_num(positions - centre), direction)
    return result
