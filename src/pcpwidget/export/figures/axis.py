"""What is drawn on an axis: its spine, slots, histogram, brushes, ticks and title."""

import numpy as np
from matplotlib.colors import to_rgba

from ...arrays import Array, Floats
from ...table.rows import Bins
from ...table.scale import HIGH, LOW, MISSING, OVER, UNDER, code_at, decode
from ...table.ticks import ticks
from ...view.spans import brush_spans
from .fitting import shorten, within
from .lettering import BOUND, SLOT, TICK, TITLE, one_line
from .look import LOOK, SIZES
from .page import Page
from .sheet import circle, rectangle
from .track import Track

_BAND_HALF_WIDTH = 6
_SLOTS = {"missing": (MISSING, "missing"), "under": (UNDER, "below"), "over": (OVER, "above")}


def draw_spine(page: Page, track: Track) -> None:
    codes = track.codes_along(LOW, HIGH)
    sides = [track.arriving, track.leaving] if track.shape == "double-arc" else [track.arriving]
    paths = [np.column_stack(side(codes)) for side in sides]
    page.stroke(paths, page.colors.ink, SIZES.spine, 0.75, "spine")


class Axis:
    """Drawn in parts, since the text of all axes goes over the marks of all."""

    def __init__(self, page: Page, name: str, track: Track) -> None:
        self.page, self.track, self.colors = page, track, page.colors
        self.scale, self.slots = page.scene.scale(name), page.scene.slots(name)
        self.brush = page.scene["brushes"].get(name, [])
        self.spans = brush_spans(self.scale, self.brush)
        self.ticks = [(code_at(tick.position), tick.label) for tick in ticks(self.scale)]

    def draw_marks(self) -> None:
        page, track, colors = self.page, self.track, self.colors
        draw_spine(page, track)
        points = [track.point(code) for code, _ in self.ticks]
        dashes = [[(x, y), (x - LOOK.axis.tickLength, y)] for x, y in points]
        page.stroke(dashes, colors.ink, SIZES.spine, 0.75)
        for slot, (code, _) in _SLOTS.items():
            if self.slots[slot]:
                marks = self._slot_marks(code)
                page.fill(marks, colors.paper, colors.ink, SIZES.spine, f"{slot} slot")
        bands = [self._band(*self._ends(span["low"], span["high"])) for span in self.spans]
        if any(part is None for part in self.brush):
            bands.append(self._band(MISSING, MISSING, 7))
        if bands:
            page.fill(bands, to_rgba(colors.accent, 0.22), colors.accent, SIZES.brushEdge, "brush")

    def draw_histogram(self, longest: float) -> None:
        """Bars of all rows and of the selected ones, on one scale."""
        scene, colors, codes = self.page.scene, self.colors, np.arange(2**16)
        count = min(len(self.scale.column.categories), 100) or LOOK.axis.histogramBins
        lookup = np.minimum((decode(codes) * count).astype(np.uint8), count - 1)
        lookup[(codes < LOW) | (codes > HIGH)] = count
        bins = [Bins.by_code(self.scale, count + 1, lookup)]
        x, y = self.track.leaving(np.linspace(LOW, HIGH, 2 * count + 1).astype(int))
        halves = np.clip(np.abs(np.diff(y[::2])) / 2 - 0.5, 0.5, LOOK.axis.mostBarHalfHeight)
        every, selected = scene.rows.counts(bins)[:-1], scene.rows.counts(bins, scene.filter)[:-1]

        def bars(counts: Array) -> list[Floats]:
            lengths = np.maximum(1, counts / max(every.max(), 1) * longest)
            places = zip(counts, x[1::2], y[1::2], lengths, halves, strict=True)
            return [rectangle(x, y - h, x + size, y + h) for n, x, y, size, h in places if n]

        self.page.fill(bars(every), to_rgba(colors.paper, 0.75), colors.muted, 0.6, "histogram")
        self.page.fill(bars(selected), to_rgba(colors.ink, 0.48), name="selected histogram")

    def draw_title(self, text: str, strip_top: float, lift: float) -> None:
        """Over the arrow of a flipped axis. A raised title has a line down to its place."""
        page, x, foot = self.page, self.track.x, strip_top - SIZES.flipRow
        if self.track.flipped:
            arrow = np.array([(0, -8), (0, 0), (-3, -3), (0, 0), (3, -3)])
            page.stroke([np.add(arrow, (x, strip_top - 3.5))], self.colors.accent, 1.5, name="flip")
        if lift > 0:
            page.stroke([[(x, foot - lift), (x, foot)]], self.colors.rule, 1)
        y = foot - lift - 1 - TITLE.height(text) / 2
        page.text(x, y, text, TITLE, align="center", halo=True, name="title")

    def draw_labels(self, room: float) -> None:
        """Of ticks and slots, `room` wide at most. The ends go first, as they give the scale."""
        fits, labels = within(TICK, room), [label for _, label in self.ticks]
        if self.scale.column.is_category:
            labels = shorten([one_line(label) or "(blank)" for label in labels], fits)
        else:
            # A shortened number would be a wrong one.
            labels = [label if fits(label) else label.replace(" ", "\n", 1) for label in labels]
        placed = [(code, text, TICK) for (code, _), text in zip(self.ticks, labels, strict=True)]
        slots = [(code, text, SLOT) for slot, (code, text) in _SLOTS.items() if self.slots[slot]]
        for code, text, font in placed[-1:] + placed[:-1] + slots:
            x, y = self.track.point(code)
            color = self.colors.muted if font is SLOT else self.colors.ink
            self.page.label(x - LOOK.axis.tickOffset, y, text, font, color, "right", "tick")

    def draw_bounds(self) -> None:
        """The values at the ends of each brush."""
        for span in self.spans:
            xs, ys = self.track.leaving(np.array(self._ends(span["low"], span["high"])))
            for side, x, y in zip(("from", "to"), xs + _BAND_HALF_WIDTH + 4, ys, strict=True):
                text = span.get(side, {}).get("text") or ""
                self.page.label(x, y, text, BOUND, self.colors.accent, "left", "bound")

    def _ends(self, low: int, high: int) -> tuple[int, int]:
        """A brush reaches into a slot only if there is one."""
        least, most = UNDER if self.slots["under"] else LOW, OVER if self.slots["over"] else HIGH
        return min(max(low, least), most), min(max(high, least), most)

    def _slot_marks(self, code: int) -> list[Floats]:
        """A ring for missing values, and an arrowhead for rows past an end."""
        x, y = self.track.point(code)
        xs = [x, 2 * self.track.x - x] if self.track.shape == "double-arc" else [x]
        up = 1 if (code == OVER) != self.track.flipped else -1
        mark = circle(0, 0, 3.5) if code == MISSING else [(-4, 3 * up), (0, -4 * up), (4, 3 * up)]
        return [np.add(mark, (at, y)) for at in xs]

    def _band(self, low: int, high: int, least_half_height: float = 3) -> Floats:
        codes = self.track.codes_along(low, high)[:: 1 if self.track.flipped else -1]
        (left, y), (right, _) = self.track.arriving(codes), self.track.leaving(codes)
        y += max(0, least_half_height - np.ptp(y) / 2) * np.linspace(-1, 1, len(y))
        sides = np.c_[left - _BAND_HALF_WIDTH, y], np.c_[right + _BAND_HALF_WIDTH, y][::-1]
        return np.concatenate(sides)
