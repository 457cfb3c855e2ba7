"""An orthographic view of the floor, the same as in js/src/space/camera.ts."""

import math
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from .sheet import Box

#: An axis's length, where the floor is the unit circle.
AXIS_LENGTH = 0.8
#: Seen from the side, the floor is stretched into the spare width, by this much at most.
_MOST_STRETCH = 1.8
_SIDE, _TOP, _BOTTOM = 74, 62, 26


class Foot(NamedTuple):
    x: float
    y: float
    #: Greater is farther.
    depth: float


#: Something upright between two feet: a wall, or an axis if they are the same.
Upright = tuple[Foot, Foot]


def project(
    points: Floats, azimuth: float, elevation: float, zoom: float, box: Box
) -> tuple[list[Foot], float]:
    """Where the axes stand, and how long they look."""
    turn, tilt = math.radians(azimuth), math.radians(elevation)
    across = points @ [math.cos(turn), -math.sin(turn)]
    depths = points @ [math.sin(turn), math.cos(turn)]
    ups, rise = depths * math.sin(tilt), AXIS_LENGTH * math.cos(tilt)
    left, top, right, bottom = box[0] + _SIDE, box[1] + _TOP, box[2] - _SIDE, box[3] - _BOTTOM
    widest = (right - left) / max(0.5, np.ptp(across))
    fitting = min(widest, (bottom - top) / max(0.5, np.ptp(ups) + rise))
    across *= 1 + (min(_MOST_STRETCH, widest / fitting) - 1) * math.cos(tilt)
    scale = zoom * fitting
    xs = (left + right) / 2 + (across - (across.min() + across.max()) / 2) * scale
    ys = (top + bottom) / 2 - (ups - (ups.min() + ups.max() + rise) / 2) * scale
    return [Foot(*foot) for foot in np.column_stack([xs, ys, depths]).tolist()], float(rise * scale)


def _depth_at(thing: Upright, x: float) -> float:
    a, b = thing
    return a.depth + (b.depth - a.depth) * ((x - a.x) / (b.x - a.x) if a.x != b.x else 0.5)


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
    behind = {
        place: {i for i, other in enumerate(things) if _is_behind(other, thing)}
        for place, thing in enumerate(things)
    }
    while True:
        try:
            return list(TopologicalSorter(behind).static_order())
        except CycleError as error:
            # Walls that cut through each other have no right order.
            farther, nearer = error.args[1][:2]
            behind[nearer].remove(farther)
