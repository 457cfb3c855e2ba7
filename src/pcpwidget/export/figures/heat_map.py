"""The weight matrix, with each order's path through it."""

import math
from itertools import pairwise

import numpy as np
from matplotlib.colors import to_rgb

from ...view.scene import Scene
from ...weighting import Weights
from .fitting import shorten, within
from .lettering import TICK, one_line
from .look import LOOK
from .panel import strengths
from .sheet import Sheet, circle

HEAT = LOOK.heatMap


def key_color(place: int) -> str:
    return str(LOOK.orderColors[place % len(LOOK.orderColors)])


def draw_key(sheet: Sheet, x: float, y: float, place: int) -> None:
    sheet.stroke([[(x + 2, y), (x + 12, y)]], key_color(place), 4)


class HeatMap:
    def __init__(self, scene: Scene, weights: Weights) -> None:
        self.scene, self.weights = scene, weights
        titles = [one_line(scene.title(name)) for name in weights.names]
        self.titles = shorten(titles, within(TICK, HEAT.labelRoom - 24))
        self.cell = min(HEAT.mostCell, HEAT.mostSide / len(titles))
        self.side = self.cell * len(titles)
        self.width, self.height = self.side + HEAT.labelRoom, self.side + HEAT.numberRow

    def draw(self, sheet: Sheet, left: float, top: float) -> None:
        left, top = left + HEAT.labelRoom, top + HEAT.numberRow
        self._draw_cells(sheet, left, top)
        muted = sheet.colors.muted
        for i in range(0, len(self.titles), math.ceil(HEAT.leastLabelledCell / self.cell)):
            at = (i + 0.5) * self.cell
            sheet.text(left - 20, top + at, self.titles[i], TICK, align="right")
            sheet.text(left - 10, top + at, str(i + 1), TICK, muted, "center")
            sheet.label(left + at, top - 8, str(i + 1), TICK, muted, "center")
        self._draw_paths(sheet, left, top)

    def _draw_cells(self, sheet: Sheet, left: float, top: float) -> None:
        shades = HEAT.leastShade + HEAT.shadeRange * strengths(self.weights, self.weights.values)
        np.fill_diagonal(shades, 0)
        paper, ink = np.array(to_rgb(sheet.colors.paper)), np.array(to_rgb(sheet.colors.ink))
        right, bottom = left + self.side, top + self.side
        pixels = paper + shades[..., None] * (ink - paper)
        sheet.image(pixels, (left, top, right, bottom), "heat map", smooth=False)
        if self.cell > 8:
            cuts = np.arange(len(shades) + 1) * self.cell
            seams = [[(left + at, top), (left + at, bottom)] for at in cuts]
            seams += [[(left, top + at), (right, top + at)] for at in cuts]
            sheet.stroke(seams, sheet.colors.paper, 1)

    def _draw_paths(self, sheet: Sheet, left: float, top: float) -> None:
        """A rook's path: each move stays in the row or column of the axis that two gaps share."""
        panels = self.scene["panels"]
        for place, panel in enumerate(panels):
            pairs = pairwise(self.weights.indices(panel["order"]))
            cells = [pair if i % 2 else pair[::-1] for i, pair in enumerate(pairs)]
            offset = 0.25 + 0.5 * (place + 0.5) / len(panels)
            inner = (np.reshape(cells, (-1, 2)) + offset) * self.cell
            # A pair has two cells, and the path crosses only one.
            stops, mirrored = np.add([inner, inner[:, ::-1]], [left, top])
            radius = min(3.5, max(1.5, self.cell / 6))
            sheet.stroke([stops], key_color(place), 1.3, name="path")
            sheet.fill([circle(x, y, radius) for x, y in (*stops, *mirrored)], key_color(place))
