"""A plane layout as the floor of a 3D plot."""

import numpy as np

from ..arrays import Floats
from .layout import Layout


def floor_points(layout: Layout) -> Floats:
    """The layout within the unit circle, turned so that its long side runs along x."""
    points = np.asarray(layout.positions, dtype=float)
    points = points - points.mean(axis=0)
    (xx, xy), (_, yy) = points.T @ points
    tilt = np.arctan2(2 * xy, xx - yy) / 2
    points = points @ np.array([[np.cos(tilt), -np.sin(tilt)], [np.sin(tilt), np.cos(tilt)]])
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return np.asarray(points / (np.hypot(*points.T).max() or 1))
