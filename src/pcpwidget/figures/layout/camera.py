"""An orthographic view of the floor, held to js/src/space by shared test vectors."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ..backends.backend import Box
from ..theme import THEME

STANDING = THEME.standing


class Foot(NamedTuple):
    """The lower end of an axis, which a stalk holds above the floor."""

    x: float
    y: float
    #: Greater is farther.
    depth: float
    #: From 0 for the farthest axis to 1 for the nearest. Seen from above, all are near.
    nearness: float


class Projection(NamedTuple):
    feet: list[Foot]
    #: Of an axis, on the sheet.
    length: float
    #: Where points of the floor are on the sheet.
    on_floor: Callable[[Floats], Floats]


#: Something upright between two feet: a wall, or an axis if they are the same.
Upright = tuple[Foot, Foot]


def project(points: Floats, azimuth: float, elevation: float, zoom: float, box: Box) -> Projection:
    turn, tilt = math.radians(azimuth), math.radians(elevation)
    turning = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    across, depths = (points @ turning).T
    # Many axes are shorter, so that near walls hide less of the far ones.
    share = min(1, math.sqrt(STANDING.mostAxesAtFullLength / len(points)))
    rise, rim = STANDING.axisLength * share * math.cos(tilt), STANDING.floorMargin * math.sin(tilt)
    low = depths.min() * math.sin(tilt) - rim
    high = depths.max() * math.sin(tilt) + max(rim, rise * (1 + STANDING.stalk))
    left, top, right, bottom = box
    wide = np.ptp(across) + 2 * STANDING.floorMargin
    widest = (right - left - 2 * STANDING.side) / max(0.5, wide)
    fitting = min(widest, max(1, bottom - top) / max(0.5, high - low))
    # Seen from the side, the floor is stretched into the spare width.
    stretch = 1 + (min(STANDING.mostStretch, widest / fitting) - 1) * math.cos(tilt)
    scale = zoom * fitting

    def on_floor(floor: Floats) -> Floats:
        x, depth = (floor @ turning).T
        xs = (left + right) / 2 + (x - (across.min() + across.max()) / 2) * scale * stretch
        ys = (top + bottom) / 2 - (depth * math.sin(tilt) - (low + high) / 2) * scale
        return np.column_stack([xs, ys])

    ends = on_floor(points) - [0, STANDING.stalk * rise * scale]
    nearness = 1 - math.cos(tilt) * (depths - depths.min()) / max(1, np.ptp(depths))
    feet = [Foot(*foot) for foot in np.column_stack([ends, depths, nearness]).tolist()]
    return Projection(feet, float(rise * scale), on_floor)


def _depth_at(thing: Upright, x: float) -> float:
    a, b = thing
    return a.depth + (b.depth - a.depth) * ((x - a.x) / (b.x - a.x) if a.x != b.x else 0)


def _is_behind(one: Upright, other: Upright) -> bool:
    start = max(min(foot.x for foot in thing) for thing in (one, other))
    end = min(max(foot.x for foot in thing) for thing in (one, other))
    if start > end:
        return False
    farther = _depth_at(one, (start + end) / 2) - _depth_at(other, (start + end) / 2)
    if abs(farther) < 1e-9:
        # An axis is in front of its own walls.
        return one[0] != one[1] and other[0] == other[1]
    return farther > 0


def back_to_front(things: Sequence[Upright]) -> list[int]:
    """Places in `things`. Sorting by middles would misplace long walls."""
    order: list[int] = []
    seen: set[int] = set()

    def visit(place: int) -> None:
        if place not in seen:
            seen.add(place)
            for other, thing in enumerate(things):
                if _is_behind(thing, things[place]):
                    visit(other)
            order.append(place)

    for place in range(len(things)):
        visit(place)
    return order
