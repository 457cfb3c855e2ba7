"""The arc projection of Lu, Wang and Tan, in their units.

Axes stand `SPACING` apart and run from -1/2 to 1/2. Every x is an offset from the axis.
"""

import math

import numpy as np

from ..arrays import Floats

AXIS_SHAPES = ("straight", "arc", "double-arc")
SPACING = 1.5
RADIUS = math.sqrt(2) / 2
_EXTENSION = math.pi / (4 * math.atan(2 / 3))


def angle(y0: Floats) -> Floats:
    """Map heights on a straight axis to angles on its arc, from -pi/4 to pi/4."""
    return np.asarray(_EXTENSION * np.arctan(4 * np.asarray(y0, dtype=float) / 3))


def height(theta: Floats) -> Floats:
    """Map angles on an arc to heights on the straight axis: the inverse of `angle`."""
    return 0.75 * np.tan(theta / _EXTENSION)


def on_circle(theta: Floats, radius: float = RADIUS) -> tuple[Floats, Floats]:
    """Return (x, y) at angles on a circle centred in the gap to the left of an axis."""
    return radius * np.cos(theta) - SPACING / 2, radius * np.sin(theta)


def left_arc(y0: Floats) -> tuple[Floats, Floats]:
    """Return (x, y) on an axis's left arc. The right half of a double arc is its mirror image."""
    return on_circle(angle(y0))


def gap_ends(
    left_y0: Floats, right_y0: Floats, axis_shape: str, spacing: float = SPACING
) -> tuple[Floats, Floats, Floats, Floats]:
    """Return each row's segment across a gap, as (x, y) on the left and (x, y) on the right."""
    if axis_shape == "straight":
        return np.zeros_like(left_y0), left_y0, np.full_like(right_y0, spacing), right_y0
    x_left, y_left = left_arc(left_y0)
    x_right, y_right = left_arc(right_y0)
    if axis_shape == "double-arc":
        x_left = -x_left
    return x_left, y_left, spacing + x_right, y_right
