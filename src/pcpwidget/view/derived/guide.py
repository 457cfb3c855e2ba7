"""The projection index that a guided tour climbs, computed on the rows' axis positions."""

from typing import Any, NamedTuple

import numpy as np

from ...analysis.indices import BY_CLASS, class_codes
from ...analysis.pursuit import Pursuit
from ...analysis.standardised import Standardised, Variable
from ...arrays import Floats
from ...errors import InputError
from ...geometry.steering import SAME_PLANE_RADIANS, Geodesic
from ...progress import Monitor, watching
from ..scene import Scene

#: The least radius of the view, in standard deviations. A normal column seldom exceeds it.
_MIN_RADIUS = 3.0
_TRACE_STEPS = 40


class Trace(NamedTuple):
    """The index's values along a guided tour's climb so far."""

    #: Fractions of the path to the best projection, from 0 to 1. `values` has the index at each.
    shares: list[float]
    values: list[float]


class Guide(Pursuit):
    """A projection pursuit, with what a tour needs to show the climb to its best projection."""

    def radius(self) -> float:
        """Return the radius of a view that holds the best projection."""
        return max(_MIN_RADIUS, 1.05 * np.abs(self.sample @ self.best[self.data.used]).max())

    def trace(self, origin: Floats, basis: Floats) -> Trace:
        """Return the trace of the climb that began at `origin` and has reached `basis`."""
        path, remaining = Geodesic(origin, self.best), Geodesic(basis, self.best).length
        progress = (
            1.0 if remaining < SAME_PLANE_RADIANS else 1 - remaining / max(path.length, remaining)
        )
        passed = [k / _TRACE_STEPS for k in range(_TRACE_STEPS) if k / _TRACE_STEPS < progress]
        bases = [*map(path.basis_at, passed), basis]
        return Trace([*passed, progress], [self.value(each) for each in bases])

    def frame(self) -> dict[str, Any]:
        """Return what the page needs to climb and to compute the index without Python."""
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


def excluded_column(scene: Scene) -> str | None:
    """Return the colour column's name if it holds classes, so that the guide must leave it out."""
    color = scene.color_column
    if color is None or color.name not in scene.workspace.first_axes:
        return None

    def names_classes() -> bool:
        return color.is_category or color.few_values() is not None

    is_excluded = scene.settings.guide in BY_CLASS or scene.memo.get(
        "has classes", color, names_classes
    )
    return color.name if is_excluded else None


def guide_of(scene: Scene, monitor: Monitor | None = None) -> Guide | None:
    """Return the guide for a scene's `guide` setting, or None. The first call runs the search."""
    index, names, color = scene.settings.guide, scene.workspace.first_axes, scene.color_column
    if index is None:
        return None
    scales = [scene.scale(name) for name in names]
    by_class, excluded = index in BY_CLASS, excluded_column(scene)

    def find() -> Guide:
        fix = "colour the tour by a column of classes"
        try:
            codes = class_codes(color, index, fix) if by_class else None
            data = Standardised(
                [Variable(each.column, each.positions) for each in scales], excluded
            )
            with watching(monitor) as watcher:
                return Guide(data, index, codes, scene.settings.seed, watcher)
        except InputError as error:
            raise InputError(f"the tour cannot be guided: {error}") from None

    key = (scales, excluded, color if by_class else scene.settings.seed)
    return scene.memo.get(("guide", index), key, find)


def have_same_guide(one: Scene, other: Scene) -> bool:
    """Return whether two scenes that differ only in their colours have the same guide."""
    index = one["guide"]
    return index is None or (
        index not in BY_CLASS and excluded_column(one) == excluded_column(other)
    )


def guide_notices(scene: Scene, guide: Guide) -> list[str]:
    sampled = f"The index {guide.index!r} is that of the sample."
    notices = [*guide.data.repairs(), *guide.notices]
    return notices if scene.table.has_every_row else [*notices, sampled]
