"""Turning a tour on purpose: to a plane by the shortest way, or to point one column somewhere.

js/src/widgets/tour/steering.ts does the same in the page.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from .tour import Leg, turn

#: In radians. Planes that are nearer are the same.
ARRIVED = 1e-6
_NOTHING = 1e-9


class Swing(NamedTuple):
    #: A direction on screen, the direction among the columns that it turns to, and how far.
    on_screen: Floats
    towards: Floats
    angle: float


class Geodesic:
    """From the plane of one p x 2 basis to that of another, with no spin within the screen."""

    def __init__(self, start: Floats, end: Floats) -> None:
        overlap = start.T @ end
        (a, b), (_, d) = overlap.T @ overlap
        tilt = math.atan2(2 * b, a - d) / 2
        principal = np.array([[math.cos(tilt), math.sin(tilt)], [-math.sin(tilt), math.cos(tilt)]])
        seen = principal @ overlap.T
        first = _unit(seen[0], np.array([1.0, 0.0]))
        second = np.array([-first[1], first[0]])
        screen = first, second if second @ seen[1] >= 0 else -second
        unseen = principal @ (end - start @ overlap).T
        self.start = start
        self.swings = [
            Swing(own, _unit(out, 0 * out), math.atan2(math.hypot(*out), math.hypot(*inside)))
            for own, out, inside in zip(screen, unseen, seen, strict=True)
        ]
        self.length = math.hypot(*(swing.angle for swing in self.swings))

    def basis_at(self, share: float) -> Floats:
        basis = self.start.copy()
        for own, towards, angle in self.swings:
            shrink, sine = math.cos(share * angle) - 1, math.sin(share * angle)
            basis += np.outer(shrink * self.start @ own + sine * towards, own)
        return basis


def _unit(vector: Floats, otherwise: Floats) -> Floats:
    size = math.hypot(*vector)
    return vector / size if size > _NOTHING else otherwise


def turned_towards(rotation: Floats, end: Floats, radians: float) -> Floats:
    """`rotation`, with its first two columns at most `radians` nearer to the plane of `end`."""
    way, turned = Geodesic(rotation[:, :2], end), rotation
    if way.length < ARRIVED:
        return rotation
    for own, towards, angle in way.swings:
        leg = Leg(np.pad(own, (0, len(rotation) - 2)), towards @ rotation, 1)
        turned = turn(turned, leg, angle * min(1, radians / way.length))
    return turned


def aimed(rotation: Floats, column: int, x: float, y: float, free: int) -> Floats:
    """The least turn, within the first `free` coordinates, that points a column at (x, y).

    An arrow is at most 1 long, and with no third coordinate to lean into, exactly 1.
    """
    now, size = rotation[column] / math.hypot(*rotation[column]), math.hypot(x, y)
    wanted = np.zeros(len(now))
    if size < 1 and free > 2:
        depth = _unit(now[2:], np.eye(1, len(now) - 2)[0])
        wanted[:] = x, y, *(depth * math.sqrt(1 - size**2))
    else:
        wanted[:2] = _unit(np.array([x, y]), now[:2])
    # Straight across, any way round would do; this one stays on screen.
    around = np.pad([-now[1], now[0]], (0, len(now) - 2))
    aside = wanted - (now @ wanted) * now
    angle = math.atan2(math.hypot(*aside), now @ wanted)
    return turn(rotation, Leg(now, _unit(aside, around), 1), -angle)


def confined(rotation: Floats, is_used: Mask) -> Floats:
    """A like rotation in which the used columns alone make up the first coordinates."""
    count = int(is_used.sum())
    if not rotation[~is_used, :count].any():
        return rotation
    kept = np.zeros((len(rotation), 0))
    for direction in rotation.T * is_used:
        rest = direction - kept @ (kept.T @ direction)
        if (size := np.linalg.norm(rest)) > 1e-4:
            kept = np.column_stack([kept, rest / size])
    result = np.column_stack([kept[:, :count], np.eye(len(rotation))[:, ~is_used]])
    return np.asarray(result)
