"""The orthographic camera of the 3D plot. Twin: js/src/widgets/plot3d/camera.ts."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ..backends.backend import Box
from ..theme import THEME

STANDING = THEME.standing


class Foot(NamedTuple):
    """The projected lower end of an axis, which a stalk holds above the floor."""

    x: float
    y: float
    #: Greater is farther.
    depth: float
    #: From 0 for the farthest axis to 1 for the nearest. Seen from above, all are near.
    nearness: float


class Projection(NamedTuple):
    """A 3D scene as the camera sees it."""

    feet: list[Foot]
    #: The length of an axis on the canvas.
    length: float
    #: Maps points on the floor to the canvas.
    on_floor: Callable[[Floats], Floats]


#: A wall of lines between two feet, or an axis if the two are the same.
Upright = tuple[Foot, Foot]


def project(points: Floats, azimuth: float, elevation: float, zoom: float, box: Box) -> Projection:
    """Project axes that stand at `points` on the floor into `box`. Angles are in degrees."""
    yaw, pitch = math.radians(azimuth), math.radians(elevation)
    rotation = np.array([[math.cos(yaw), math.sin(yaw)], [-math.sin(yaw), math.cos(yaw)]])
    across, depths = (points @ rotation).T
    # Many axes are shorter, so that near walls hide less of the far ones.
    share = min(1, math.sqrt(STANDING.mostAxesAtFullLength / len(points)))
    rise, rim = (
        STANDING.axisLength * share * math.cos(pitch),
        STANDING.floorMargin * math.sin(pitch),
    )
    low = depths.min() * math.sin(pitch) - rim
    high = depths.max() * math.sin(pitch) + max(rim, rise * (1 + STANDING.stalk))
    left, top, right, bottom = box
    wide = np.ptp(across) + 2 * STANDING.floorMargin
    widest = (right - left - 2 * STANDING.side) / max(0.5, wide)
    fitting = min(widest, max(1, bottom - top) / max(0.5, high - low))
    # Seen from the side, the floor is stretched into the spare width.
    stretch = 1 + (min(STANDING.mostStretch, widest / fitting) - 1) * math.cos(pitch)
    scale = zoom * fitting

    def on_floor(floor: Floats) -> Floats:
        x, depth = (floor @ rotation).T
        xs = (left + right) / 2 + (x - (across.min() + across.max()) / 2) * scale * stretch
        ys = (top + bottom) / 2 - (depth * math.sin(pitch) - (low + high) / 2) * scale
        return np.column_stack([xs, ys])

    ends = on_floor(points) - [0, STANDING.stalk * rise * scale]
    nearness = 1 - math.cos(pitch) * (depths - depths.min()) / max(1, np.ptp(depths))
    feet = [Foot(*foot) for foot in np.column_stack([ends, depths, nearness]).tolist()]
    return Projection(feet, float(rise * scale), on_floor)


def _depth_at(upright: Upright, x: float) -> float:
    a, b = upright
    return a.depth + (b.depth - a.depth) * ((x - a.x) / (b.x - a.x) if a.x != b.x else 0)


def _is_behind(one: Upright, other: Upright) -> bool:
    start = max(min(foot.x for foot in upright) for upright in (one, other))
    end = min(max(foot.x for foot in upright) for upright in (one, other))
    if start > end:
        return False
    farther = _depth_at(one, (start + end) / 2) - _depth_at(other, (start + end) / 2)
    if abs(farther) < 1e-9:
        # An axis is in front of its own walls.
        return one[0] != one[1] and other[0] == other[1]
    return farther > 0


def back_to_front(uprights: Sequence[Upright]) -> list[int]:
    """Return the indices of `uprights` in painting order.

    This is a topological sort, as sorting by midpoints would misplace long walls.
    """
    order: list[int] = []
    seen: set[int] = set()

    def visit(index: int) -> None:
        if index not in seen:
            seen.add(index)
            for other, upright in enumerate(uprights):
                if _is_behind(upright, uprights[index]):
                    visit(other)
            order.append(index)

    for index in range(len(uprights)):
        visit(index)
    return order
