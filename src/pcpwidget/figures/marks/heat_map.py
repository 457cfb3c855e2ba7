"""A comparison's heat maps: the weight matrix sorted by each order, whose path is the diagonal."""

import math

import numpy as np

from ...view.scene import Scene
from ...view.settings.panels import Panel, panel_label
from ...weighting import Weights
from ..backends.canvas import Canvas, circle, rectangle
from ..backends.font_metrics import TICK, TITLE, one_line
from ..layout.fitting import fits_within, shorten, truncate
from ..theme import THEME, rgba
from .panel import strengths

MAP = THEME.orderMap
_KEY_WIDTH = 22


def key_color(color_index: int) -> str:
    return str(THEME.orderColors[color_index % len(THEME.orderColors)])


def draw_key(canvas: Canvas, x: float, y: float, color_index: int) -> None:
    """Draw the coloured dash that identifies an order."""
    canvas.stroke([[(x + 2, y), (x + 12, y)]], key_color(color_index), 4)


class HeatMap:
    """The lower triangle of the matrix. Each name, on the diagonal, heads a row and a column."""

    def __init__(
        self, scene: Scene, weights: Weights, panel: Panel, titles: dict[str, str]
    ) -> None:
        self.weights, self.panel = weights, panel
        self.label = panel_label(panel, scene.settings.measure)
        self.titles = [titles[name] for name in self.panel["order"]]
        n_columns = len(weights.names)
        self.cell = min(max(MAP.usualSide // n_columns, MAP.leastCell), MAP.mostCell)
        self.cell = min(self.cell, MAP.mostSide / n_columns)
        self.stride = math.ceil(MAP.leastCell / self.cell - 1e-9)
        self.side = self.cell * len(self.titles)
        longest = max(map(TICK.width, titles.values()))
        self.width = max(MAP.labelRoom, self.cell * n_columns + MAP.labelGap + longest)
        self.height = self.side + MAP.headRow

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        draw_key(canvas, left, top + MAP.headRow / 2, self.panel["color_index"])
        title = truncate(one_line(self.label), fits_within(TITLE, self.width - _KEY_WIDTH))
        canvas.text(left + _KEY_WIDTH, top + MAP.headRow / 2, title, TITLE)
        top += MAP.headRow
        self._draw_cells(canvas, left, top)
        self._draw_path(canvas, left, top)
        for i in range(0, len(self.titles), self.stride):
            x, y = left + (i + 1) * self.cell + MAP.labelGap, top + (i + 0.5) * self.cell
            canvas.text(x, y, self.titles[i], TICK, name="stop")

    def _draw_cells(self, canvas: Canvas, left: float, top: float) -> None:
        weights, order = self.weights, self.panel["order"]
        pairs = np.ix_(*[weights.indices(order)] * 2)
        values = weights.values[pairs]
        if weights.opposed is not None:
            is_flipped = np.array([name in self.panel["flipped"] for name in order])
            values = np.where(is_flipped[:, None] != is_flipped, weights.opposed[pairs], values)
        shades = np.tril(MAP.leastShade + MAP.shadeRange * strengths(weights, values), -1)
        background, foreground = (
            np.array(rgba(each)[:3]) for each in (canvas.colors.paper, canvas.colors.ink)
        )
        right, bottom = left + self.side, top + self.side
        pixels = background + shades[..., None] * (foreground - background)
        canvas.image(pixels, (left, top, right, bottom), "heat map", smooth=False)
        if self.cell > 8:
            cuts = np.arange(1, len(shades)) * self.cell
            seams = [[(left + at, top + at), (left + at, bottom)] for at in cuts]
            seams += [[(left, top + at), (left + at, top + at)] for at in cuts]
            canvas.stroke(seams, canvas.colors.paper, 1)

    def _draw_path(self, canvas: Canvas, left: float, top: float) -> None:
        """Draw a dot for each axis, and a frame around the cell of each adjacent pair."""
        cell, color = self.cell, key_color(self.panel["color_index"])
        corners = np.add(np.arange(len(self.titles))[:, None] * cell, (left, top))
        frames = [rectangle(x, y + cell, x + cell, y + 2 * cell) for x, y in corners[:-1]]
        canvas.fill(frames, "none", color, 1.3, "adjacent")
        canvas.stroke([corners + cell / 2], color, 1.3, name="path")
        canvas.fill([circle(x, y, min(3.5, cell / 4.5)) for x, y in corners + cell / 2], color)


def heat_maps(scene: Scene, weights: Weights) -> list[HeatMap]:
    full = [one_line(scene.title(name)) for name in weights.names]
    titles = dict(zip(weights.names, shorten(full, fits_within(TICK, MAP.labelRoom)), strict=True))
    return [HeatMap(scene, weights, panel, titles) for panel in scene.settings.panels]
