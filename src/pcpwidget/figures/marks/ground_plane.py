"""The ground plane under a 3D plot's axes. Twin: js/src/widgets/plot3d/groundPlane.ts."""

import math

import numpy as np

from ...arrays import Floats
from ..theme import THEME

_CORNERS = 72


def ground_plane_under(points: Floats) -> tuple[Floats, list[Floats]]:
    """Return the points' convex hull with a rounded margin, and the grid lines inside it."""
    margin, spacing = THEME.standing.floorMargin, THEME.standing.floorGrid
    angles = 2 * np.pi * (np.arange(_CORNERS) + 0.5) / _CORNERS
    outwards = np.column_stack([np.cos(angles), np.sin(angles)])
    outline = points[(outwards @ points.T).argmax(axis=1)] + margin * outwards
    following, steps, grid = np.roll(outline, -1, axis=0), math.ceil((1 + margin) / spacing), []
    for dim in (0, 1):
        for at in np.arange(-steps, steps + 1) * spacing:
            is_cut = (outline[:, dim] < at) != (following[:, dim] < at)
            if is_cut.any():
                a, b = outline[is_cut], following[is_cut]
                grid.append(a + ((at - a[:, dim]) / (b - a)[:, dim])[:, None] * (b - a))
    return outline, grid
