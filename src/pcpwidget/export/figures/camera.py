"""An orthographic view of the floor, held to js/src/space by shared test vectors."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from .look import LOOK
from .sheet import Box

CAMERA = LOOK.camera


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
    ups, rise = depths * math.sin(tilt), CAMERA.axisLength * math.cos(tilt)
    left, top, right, bottom = np.add(box, [CAMERA.side, CAMERA.top, -CAMERA.side, -CAMERA.bottom])
    widest = (right - left) / max(0.5, np.ptp(across))
    fitting = min(widest, (bottom - top) / max(0.5, np.ptp(ups) + rise))
    # Seen from the side, the floor is stretched into the spare width.
    across *= 1 + (min(CAMERA.mostStretch, widest / fitting) - 1) * math.cos(tilt)
    scale = zoom * fitting
    xs = (left + right) / 2 + (across - (across.min() + across.max()) / 2) * scale
    ys = (top + bottom) / 2 - (ups - (ups.min() + ups.max() + rise) / 2) * scale
    return [Foot(*foot) for foot in np.column_stack([xs, ys, depths]).tolist()], float(rise * scale)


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


def title_lifts(xs: list[float], ys: list[float], widths: list[float]) -> list[float]:
    """How far to raise each title so that none overlaps another. The lowest stay put."""
    placed: dict[int, float] = {}
    for i in sorted(range(len(ys)), key=lambda i: -ys[i]):
        beside = [y for j, y in placed.items() if abs(xs[j] - xs[i]) < (widths[j] + widths[i]) / 2]
        for step in (-LOOK.room.titleHeight, LOOK.room.titleHeight):
            placed[i] = ys[i]
            for y in sorted(beside, reverse=step < 0):
                if abs(y - placed[i]) < abs(step):
                    placed[i] = y + step
            if placed[i] >= min(LOOK.room.leastTitleY, ys[i]):
                break
    return [y - placed[i] for i, y in enumerate(ys)]
