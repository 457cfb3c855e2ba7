"""The slab that the axes of a 3D plot stand on. The page's is in widgets/plot3d/groundPlane.ts."""

import math

import numpy as np

from ...arrays import Floats
from ..theme import THEME

_CORNERS = 72


def ground_plane_under(points: Floats) -> tuple[Floats, list[Floats]]:
    """The points' convex hull with a round margin, and the lines that rule it in squares."""
    margin, spacing = THEME.standing.floorMargin, THEME.standing.floorGrid
    angles = 2 * np.pi * (np.arange(_CORNERS) + 0.5) / _CORNERS
    outwards = np.column_stack([np.cos(angles), np.sin(angles)])
    outline = points[(outwards @ points.T).argmax(axis=1)] + margin * outwards
    following, most, grid = np.roll(outline, -1, axis=0), math.ceil((1 + margin) / spacing), []
    for way in (0, 1):
        for at in np.arange(-most, most + 1) * spacing:
            is_cut = (outline[:, way] < at) != (following[:, way] < at)
            if is_cut.any():
                a, b = outline[is_cut], following[is_cut]
                grid.append(a + ((at - a[:, way]) / (b - a)[:, way])[:, None] * (b - a))
    return outline, grid
