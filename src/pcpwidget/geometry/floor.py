"""Fit a 2D layout of axes onto the ground plane of a 3D plot."""

import numpy as np

from ..arrays import Floats
from ..progress import Monitor
from .layout import Layout, readable_plane

#: The minimum distance between axes, as a share of an even grid's spacing. It is larger than in a
#: 2D layout, to leave space for the lines.
_MIN_DISTANCE = 0.62


def ground_plane_points(layout: Layout) -> Floats:
    """Fit the layout in the unit circle, with crowded axes spread and its long side along x."""
    points = readable_plane(layout.positions, _MIN_DISTANCE, Monitor())
    points = points - points.mean(axis=0)
    (xx, xy), (_, yy) = points.T @ points
    tilt = np.arctan2(2 * xy, xx - yy) / 2
    points = points @ np.array([[np.cos(tilt), -np.sin(tilt)], [np.sin(tilt), np.cos(tilt)]])
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return np.asarray(points / (np.hypot(*points.T).max() or 1))
