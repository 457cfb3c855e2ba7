"""The colour legend: swatches for classes, or a colour bar for a ramp."""

import numpy as np

from ...color import palettes
from ...color.paint import RAMP_STEPS
from ...view.scene import Scene
from ..backends.canvas import MARGIN, Canvas, circle
from ..backends.font_metrics import BODY, TICK, one_line
from ..layout.fitting import fits_within, shorten, truncate

_ROW, _MAX_ROWS = 19, 4
_LABEL_WIDTH, _MORE_WIDTH = 170, 90
_RAMP_WIDTH, _RAMP_SIDE = 220, 26


class Legend:
    """A legend laid out for a width, so that its `height` is known before it is drawn."""

    def __init__(self, scene: Scene, width: float) -> None:
        paint = self.paint = scene.paint()
        title = scene.title(paint.title) if paint.index is not None else ""
        self.title = truncate(one_line(title), fits_within(BODY, width / 3))
        self.ramp_left = MARGIN + BODY.width(self.title) + _RAMP_SIDE
        self.ramp_width = min(_RAMP_WIDTH, width / 3) if paint.ticks else 0
        x = self.ramp_left + (self.ramp_width + _RAMP_SIDE if paint.ticks else -12)
        labels = [one_line(swatch.label) or "(blank)" for swatch in paint.swatches]
        #: The x, row, label and palette entry of each swatch that fits.
        self.items: list[tuple[float, int, str, int]] = []
        row = 0
        for swatch, label in zip(
            paint.swatches, shorten(labels, fits_within(BODY, _LABEL_WIDTH)), strict=True
        ):
            size = BODY.width(label) + 28
            if x + size > width - (_MORE_WIDTH if row == _MAX_ROWS - 1 else 0):
                if row == _MAX_ROWS - 1:
                    break
                x, row = MARGIN, row + 1
            self.items.append((x, row, label, swatch.entry))
            x += size
        self.end = (x, row)
        self.ramp_labels = 9 if paint.ticks else 0
        is_shown = self.title or paint.swatches or paint.ticks
        self.height: float = 16 + (row + 1) * _ROW + self.ramp_labels if is_shown else 10

    def draw(self, canvas: Canvas) -> None:
        middle, muted = 8 + _ROW / 2, canvas.colors.muted
        palette = self.paint.palette[canvas.theme]
        canvas.text(MARGIN, middle, self.title, BODY, muted, name="legend")
        if self.paint.ticks:
            self._draw_ramp(canvas, middle)
        for x, row, label, entry in self.items:
            y = middle + row * (_ROW + self.ramp_labels)
            canvas.fill([circle(x + 5, y, 5)], palette[entry], name="swatch")
            canvas.text(x + 15, y, label, BODY, name="legend")
        if more := len(self.paint.swatches) - len(self.items):
            canvas.text(self.end[0], middle + self.end[1] * _ROW, f"and {more} more", BODY, muted)

    def _draw_ramp(self, canvas: Canvas, middle: float) -> None:
        colors = palettes.to_rgb(self.paint.palette[canvas.theme][:RAMP_STEPS])
        box = (self.ramp_left, middle - 4, self.ramp_left + self.ramp_width, middle + 4)
        canvas.image(colors[np.newaxis], box, "colour bar", smooth=False)
        for tick in self.paint.ticks:
            x = self.ramp_left + tick.position * self.ramp_width
            label = truncate(one_line(tick.label), fits_within(TICK, 120))
            # Spaces keep neighbours apart.
            canvas.label(
                x, middle + 14, f" {label} ", TICK, canvas.colors.muted, "center", "legend"
            )
