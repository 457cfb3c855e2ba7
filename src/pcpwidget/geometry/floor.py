"""A plane layout as the floor of a 3D plot."""

import numpy as np

from ..arrays import Floats
from ..progress import Monitor
from .layout import Layout, readable_plane

#: Of an even grid's spacing. The lines between two axes need more room than two points do.
_LEAST_DISTANCE = 0.62


def floor_points(layout: Layout) -> Floats:
    """The layout within the unit circle, with crowds loosened and its long side along x."""
    points = readable_plane(layout.positions, _LEAST_DISTANCE, Monitor())
    points = points - points.mean(axis=0)
    (xx, xy), (_, yy) = points.T @ points
    tilt = np.arctan2(2 * xy, xx - yy) / 2
    points = points @ np.array([[np.cos(tilt), -np.sin(tilt)], [np.sin(tilt), np.cos(tilt)]])
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return np.asarray(points / (np.hypot(*points.T).max() or 1))
