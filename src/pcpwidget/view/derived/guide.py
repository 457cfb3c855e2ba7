"""The index that a tour climbs, on the columns as its axes place them."""

from typing import Any, NamedTuple

import numpy as np

from ...analysis.indices import BY_CLASS, class_codes
from ...analysis.pursuit import Pursuit
from ...analysis.standardised import Standardised, Variable
from ...arrays import Floats
from ...errors import InputError
from ...geometry.steering import ARRIVED, Geodesic
from ...progress import Monitor, watching
from ..scene import Scene

#: In deviations. A normal column seldom reaches past it.
_LEAST_RADIUS = 3.0
_TRACE_STEPS = 40


class Trace(NamedTuple):
    #: How much of the way to the best has been come, from 0 to 1, and the index there.
    shares: list[float]
    values: list[float]


class Guide(Pursuit):
    def radius(self) -> float:
        """Of a view that holds the best projection."""
        return max(_LEAST_RADIUS, 1.05 * np.abs(self.sample @ self.best[self.data.used]).max())

    def trace(self, origin: Floats, basis: Floats) -> Trace:
        """The climb that began at `origin` and has come to `basis`."""
        way, left = Geodesic(origin, self.best), Geodesic(basis, self.best).length
        come = 1.0 if left < ARRIVED else 1 - left / max(way.length, left)
        passed = [k / _TRACE_STEPS for k in range(_TRACE_STEPS) if k / _TRACE_STEPS < come]
        bases = [*map(way.basis_at, passed), basis]
        return Trace([*passed, come], [self.value(each) for each in bases])

    def frame(self) -> dict[str, Any]:
        """What the page needs to climb, and to score, with no help."""
        p, used, spread = len(self.best), self.data.used, None
        if self.spread:
            whole = np.zeros((2, p, p))
            whole[:, used[:, None], used] = self.spread
            spread = whole.reshape(2, -1).tolist()
        guide = {
            "index": self.index,
            "stretch": self.data.stretch.tolist(),
            "best": self.best.ravel().tolist(),
            "value": self.value(self.best),
            "spread": spread,
        }
        centres = self.data.centres.tolist()
        return {"centres": centres, "radius": float(self.radius()), "guide": guide}


def set_apart(scene: Scene) -> str | None:
    """The column that a guide leaves out, as it names the classes that the colours show."""
    color = scene.color_column
    if color is None or color.name not in scene.workspace.first_axes:
        return None

    def names_classes() -> bool:
        return color.is_category or color.few_values() is not None

    is_apart = scene["guide"] in BY_CLASS or scene.memo.get("has classes", color, names_classes)
    return color.name if is_apart else None


def guide_of(scene: Scene, monitor: Monitor | None = None) -> Guide | None:
    index, names, color = scene["guide"], scene.workspace.first_axes, scene.color_column
    if index is None:
        return None
    scales = [scene.scale(name) for name in names]
    by_class, apart = index in BY_CLASS, set_apart(scene)

    def find() -> Guide:
        fix = "colour the tour by a column of classes"
        try:
            codes = class_codes(color, index, fix) if by_class else None
            data = Standardised([Variable(each.column, each.positions) for each in scales], apart)
            with watching(monitor) as watcher:
                return Guide(data, index, codes, scene["seed"], watcher)
        except InputError as error:
            raise InputError(f"the tour cannot be guided: {error}") from None

    key = (scales, apart, color if by_class else scene["seed"])
    return scene.memo.get(("guide", index), key, find)


def guides_alike(one: Scene, other: Scene) -> bool:
    """Whether two scenes that differ in their colours have the same guide."""
    index = one["guide"]
    return index is None or (index not in BY_CLASS and set_apart(one) == set_apart(other))


def guide_notices(scene: Scene, guide: Guide) -> list[str]:
    sampled = f"The index {guide.index!r} is that of the sample."
    return [*guide.data.repairs(), *guide.notices, *([sampled] if scene.table.engine else [])]
