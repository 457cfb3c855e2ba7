"""The weight matrix, with each order's path through it."""

import math
from itertools import pairwise

import numpy as np
from matplotlib.colors import to_rgb

from ...view.scene import Scene
from ...weighting import Weights
from .fitting import shorten, within
from .lettering import TICK, one_line
from .panel import strengths
from .sheet import Sheet, circle

#: Apart from the colours of the rows, and visible on both backgrounds.
_KEY_COLORS = ("#d6453d", "#8a63d2", "#1596a8", "#b8860b", "#d957a8", "#5c9a2d", "#6b7f99")
_MOST_SIDE, _MOST_CELL, _NAME_ROOM, _NUMBER_ROW = 260, 34, 120, 20


def key_color(place: int) -> str:
    return _KEY_COLORS[place % len(_KEY_COLORS)]


def draw_key(sheet: Sheet, x: float, y: float, place: int) -> None:
    sheet.stroke([[(x + 2, y), (x + 12, y)]], key_color(place), 4)


class HeatMap:
    def __init__(self, scene: Scene, weights: Weights) -> None:
        self.scene, self.weights = scene, weights
        titles = [one_line(scene.title(name)) for name in weights.names]
        self.titles = shorten(titles, within(TICK, _NAME_ROOM))
        self.cell = min(_MOST_CELL, _MOST_SIDE / len(titles))
        self.side = self.cell * len(titles)
        self.number_width = TICK.width(str(len(titles))) + 6
        self.width = self.side + max(map(TICK.width, self.titles)) + self.number_width + 8
        self.height = self.side + _NUMBER_ROW + 6

    def draw(self, sheet: Sheet, left: float, top: float) -> None:
        left, top = left + self.width - self.side, top + _NUMBER_ROW
        self._draw_cells(sheet, left, top)
        muted = sheet.colors.muted
        stride = math.ceil(max(TICK.line_height + 1, self.number_width - 3) / self.cell)
        for i in range(0, len(self.titles), stride):
            at = (i + 0.5) * self.cell
            sheet.text(left - self.number_width - 5, top + at, self.titles[i], TICK, align="right")
            sheet.text(left - 5, top + at, str(i + 1), TICK, muted, "right")
            sheet.text(left + at, top - 9, str(i + 1), TICK, muted, "center")
        self._draw_paths(sheet, left, top)

    def _draw_cells(self, sheet: Sheet, left: float, top: float) -> None:
        shades = 0.04 + 0.7 * strengths(self.weights, self.weights.values)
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
