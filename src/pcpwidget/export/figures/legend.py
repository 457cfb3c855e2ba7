"""What surrounds every figure: the legend above, and a caption below."""

import numpy as np

from ...color import palettes
from ...color.paint import RAMP_STEPS, Paint
from ...view.scene import Scene
from .fitting import cut_end, shorten, within, wrap
from .lettering import BODY, SMALL, TICK, one_line
from .sheet import MARGIN, Sheet, circle

_ROW, _MOST_ROWS = 19, 4
_LABEL_ROOM, _MORE_ROOM = 170, 90
_RAMP_WIDTH, _RAMP_SIDE = 220, 26


class Legend:
    def __init__(self, scene: Scene, width: float) -> None:
        paint = self.paint = scene.paint()
        title = scene.title(paint.title) if paint.index is not None else ""
        self.title = cut_end(one_line(title), within(BODY, width / 3))
        self.ramp_left = MARGIN + BODY.width(self.title) + _RAMP_SIDE
        self.ramp_width = min(_RAMP_WIDTH, width / 3) if paint.ticks else 0
        x = self.ramp_left + (self.ramp_width + _RAMP_SIDE if paint.ticks else -12)
        labels = [one_line(swatch.label) or "(blank)" for swatch in paint.swatches]
        #: The x, row, label and palette entry of each swatch that there is room for.
        self.items: list[tuple[float, int, str, int]] = []
        row = 0
        for swatch, label in zip(
            paint.swatches, shorten(labels, within(BODY, _LABEL_ROOM)), strict=True
        ):
            size = BODY.width(label) + 28
            if x + size > width - (_MORE_ROOM if row == _MOST_ROWS - 1 else 0):
                if row == _MOST_ROWS - 1:
                    break
                x, row = MARGIN, row + 1
            self.items.append((x, row, label, swatch.entry))
            x += size
        self.end = (x, row)
        is_shown = bool(self.title or paint.swatches or paint.ticks)
        self.height = 10 + is_shown * ((row + 1) * _ROW + 6) + 9 * bool(paint.ticks)

    def draw(self, sheet: Sheet) -> None:
        middle, muted = 8 + _ROW / 2, sheet.colors.muted
        palette = self.paint.palette[sheet.theme]
        sheet.text(MARGIN, middle, self.title, BODY, muted, name="legend")
        if self.paint.ticks:
            self._draw_ramp(sheet, self.paint, middle)
        for x, row, label, entry in self.items:
            y = middle + row * (_ROW + 9 * bool(self.paint.ticks))
            sheet.fill([circle(x + 5, y, 5)], palette[entry])
            sheet.text(x + 15, y, label, BODY, name="legend")
        if more := len(self.paint.swatches) - len(self.items):
            sheet.text(self.end[0], middle + self.end[1] * _ROW, f"and {more} more", BODY, muted)

    def _draw_ramp(self, sheet: Sheet, paint: Paint, middle: float) -> None:
        colors = palettes.to_rgb(paint.palette[sheet.theme][:RAMP_STEPS])
        box = (self.ramp_left, middle - 4, self.ramp_left + self.ramp_width, middle + 4)
        sheet.image(colors[np.newaxis], box, "colour bar", smooth=False)
        for tick in paint.ticks[-1:] + paint.ticks[:-1]:
            x = self.ramp_left + tick.position * self.ramp_width
            label = cut_end(one_line(tick.label), within(TICK, 120))
            # Spaces keep neighbours apart.
            sheet.text(
                x, middle + 14, f" {label} ", TICK, sheet.colors.muted, "center", over_lines=True
            )


class Caption:
    """Some notes, and the count of selected rows with any filters that no axis shows."""

    def __init__(self, scene: Scene, shown: list[str], notes: list[str], width: float) -> None:
        if scene["brushes"] or scene["linear_brushes"]:
            unseen = [scene.title(name) for name in scene["brushes"] if name not in shown]
            unseen += dict.fromkeys(brush["label"] for brush in scene["linear_brushes"])
            count = f"{scene.selected_count:,} of {scene.rows.n_rows:,} rows selected"
            notes = [*notes, count + f", filtered by {', '.join(unseen)}" * bool(unseen)]
        self.text = wrap(one_line("  ·  ".join(notes)), SMALL, width - 2 * MARGIN, True)
        self.height = SMALL.height(self.text) + 12 if notes else 6

    def draw(self, sheet: Sheet) -> None:
        y = sheet.height - self.height / 2 - 2
        sheet.text(MARGIN, y, self.text, SMALL, sheet.colors.muted, name="caption")
