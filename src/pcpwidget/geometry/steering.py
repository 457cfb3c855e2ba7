"""Steer a tour: along a geodesic to a target plane, or by dragging one column's arrow.

js/src/widgets/tour/steering.ts does the same in the browser.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from .tour import Leg, turn

#: Two planes that are closer than this, in radians, count as the same.
SAME_PLANE_RADIANS = 1e-6
_EPSILON = 1e-9


class PrincipalRotation(NamedTuple):
    """One of the two rotations that make up a geodesic, through a principal angle."""

    #: A 2D direction on screen, the direction in data space that it rotates to, and the angle.
    on_screen: Floats
    towards: Floats
    angle: float


class Geodesic:
    """The shortest path between the planes of two p x 2 bases, with no spin within the plane."""

    def __init__(self, start: Floats, end: Floats) -> None:
        overlap = start.T @ end
        (a, b), (_, d) = overlap.T @ overlap
        tilt = math.atan2(2 * b, a - d) / 2
        principal = np.array([[math.cos(tilt), math.sin(tilt)], [-math.sin(tilt), math.cos(tilt)]])
        in_plane = principal @ overlap.T
        first = _unit(in_plane[0], np.array([1.0, 0.0]))
        second = np.array([-first[1], first[0]])
        screen = first, second if second @ in_plane[1] >= 0 else -second
        out_of_plane = principal @ (end - start @ overlap).T
        self.start = start
        self.swings = [
            PrincipalRotation(
                on_screen, _unit(out, 0 * out), math.atan2(math.hypot(*out), math.hypot(*inside))
            )
            for on_screen, out, inside in zip(screen, out_of_plane, in_plane, strict=True)
        ]
        self.length = math.hypot(*(swing.angle for swing in self.swings))

    def basis_at(self, share: float) -> Floats:
        """Return the basis at a `share` of the way, from 0 to 1."""
        basis = self.start.copy()
        for on_screen, towards, angle in self.swings:
            shrink, sine = math.cos(share * angle) - 1, math.sin(share * angle)
            basis += np.outer(shrink * self.start @ on_screen + sine * towards, on_screen)
        return basis


def _unit(vector: Floats, fallback: Floats) -> Floats:
    size = math.hypot(*vector)
    return vector / size if size > _EPSILON else fallback


def rotate_towards(rotation: Floats, end: Floats, radians: float) -> Floats:
    """Rotate so that the first two columns move at most `radians` towards the plane of `end`."""
    geodesic, turned = Geodesic(rotation[:, :2], end), rotation
    if geodesic.length < SAME_PLANE_RADIANS:
        return rotation
    for on_screen, towards, angle in geodesic.swings:
        leg = Leg(np.pad(on_screen, (0, len(rotation) - 2)), towards @ rotation, 1)
        turned = turn(turned, leg, angle * min(1, radians / geodesic.length))
    return turned


def rotate_column_to(rotation: Floats, column: int, x: float, y: float, free: int) -> Floats:
    """Apply the smallest rotation that puts a column's arrow at (x, y).

    Only the first `free` coordinates take part. An arrow is at most 1 long, and exactly 1 if there
    is no third coordinate to tilt into.
    """
    current, size = rotation[column] / math.hypot(*rotation[column]), math.hypot(x, y)
    wanted = np.zeros(len(current))
    if size < 1 and free > 2:
        depth = _unit(current[2:], np.eye(1, len(current) - 2)[0])
        wanted[:] = x, y, *(depth * math.sqrt(1 - size**2))
    else:
        wanted[:2] = _unit(np.array([x, y]), current[:2])
    # For a half turn any plane would do. This one keeps the arrow in the screen's plane.
    around = np.pad([-current[1], current[0]], (0, len(current) - 2))
    perpendicular = wanted - (current @ wanted) * current
    angle = math.atan2(math.hypot(*perpendicular), current @ wanted)
    return turn(rotation, Leg(current, _unit(perpendicular, around), 1), -angle)


def confined(rotation: Floats, is_used: Mask) -> Floats:
    """Return a similar rotation whose leading coordinates involve only the used columns."""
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
