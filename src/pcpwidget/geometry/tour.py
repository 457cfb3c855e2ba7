"""The grand tour, after Huh: rotate in a random plane for a while, then pick another."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..errors import InputError, whole_number
from ..weighting.options import number_above

#: A rotation of this many columns takes 32 MB.
MAX_TOUR_COLUMNS = 2000


class Leg(NamedTuple):
    """One stage of a tour: an orthonormal pair that spans a plane, and the steps to take in it."""

    u: Floats
    v: Floats
    steps: int


def tour_legs(p: int, *, step: float = 0.1, seed: int = 0) -> Iterator[Leg]:
    """Generate endless legs in `p` dimensions, each up to 90 degrees in steps of `step` radians."""
    if p == 1:
        raise InputError("a tour turns in a plane, so it needs at least 2 columns, not 1")
    size = whole_number("p", p, 2, MAX_TOUR_COLUMNS)
    most = int(math.pi / (2 * number_above("step", step, 1e-9, math.pi / 2)))
    return _legs(size, most, np.random.default_rng(whole_number("seed", seed, 0)))


def _legs(size: int, max_steps: int, random: np.random.Generator) -> Iterator[Leg]:
    while True:
        u, v = random.normal(size=(2, size))
        u /= np.linalg.norm(u)
        # Twice, since once leaves some of u in a v that was nearly parallel to it.
        for _ in range(2):
            v -= (u @ v) * u
            v /= np.linalg.norm(v)
        yield Leg(u, v, int(random.integers(1, max_steps + 1)))


def turn(rotation: Floats, leg: Leg, angle: float) -> Floats:
    """Return `rotation` followed by a rotation through `angle` in the leg's plane."""
    plane = np.array([leg.u, leg.v])
    cosine, sine = math.cos(angle), math.sin(angle)
    change = np.array([[cosine - 1, -sine], [sine, cosine - 1]])
    return np.asarray(rotation + rotation @ plane.T @ change @ plane)


def grand_tour(p: int, *, step: float = 0.1, seed: int = 0) -> Iterator[Floats]:
    """Generate the endless sequence of rotations of a grand tour.

    Plot `X @ rotation`: its first two columns as a scatter plot, or all on parallel axes.

    Parameters
    ----------
    p : int
        The number of columns, from 2 to 2,000.
    step : float, default 0.1
        The angle between successive rotations, in radians; at most pi / 2.
    seed : int, default 0
        The seed for the random planes of rotation.

    Returns
    -------
    iterator of numpy.ndarray of shape (p, p)
        Rotation matrices. The first is one step from the identity.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> import numpy as np
    >>> rotation = next(pcp.grand_tour(3))
    >>> (np.array([[1, 2, 3], [4, 5, 6]]) @ rotation).shape
    (2, 3)
    >>> np.allclose(rotation @ rotation.T, np.eye(3))
    True
    """
    return _rotations(tour_legs(p, step=step, seed=seed), np.eye(p), step)


def _rotations(legs: Iterator[Leg], start: Floats, step: float) -> Iterator[Floats]:
    for leg in legs:
        for taken in range(1, leg.steps + 1):
            yield turn(start, leg, taken * step)
        start = turn(start, leg, leg.steps * step)
