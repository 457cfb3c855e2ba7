"""What is drawn on an axis: its spine, slots, histogram, boxes, brushes, ticks and title."""

import math
import re
from collections.abc import Callable

import numpy as np

from ...arrays import Array, Floats
from ...rows.filters import EVERY_ROW, Filter
from ...rows.rows import Bins
from ...scales.scale import HIGH, LOW, MISSING, OVER, UNDER, code_at, decode
from ...scales.ticks import ticks
from ...view.selection.spans import brush_spans
from ..backends.canvas import circle, rectangle
from ..backends.font_metrics import BOUND, SLOT, TICK, TITLE, one_line
from ..layout.axis_geometry import AxisGeometry
from ..layout.fitting import shorten, within
from ..layout.page import Page
from ..theme import SIZES, THEME, rgba
from .boxes import HALF_WIDTH, draw_boxes, label_heights, with_boxes

_BAND_HALF_WIDTH, _BAND_AROUND_BOXES = 6, 9
#: What a box adds to the distance from an axis to its labels.
_BOX_OFFSET = 5
#: In lines. Numbers any closer hide the rows behind them.
_LEAST_PITCH = 1.75
#: Among dense rows, and at an axis's end, a bound is a row's exact value, which may have 17 digits.
_LONG_DECIMALS = re.compile(r"(\.0*[1-9]\d{3})\d{3,}(?=$|e)")
_SLOTS = {"missing": (MISSING, "missing"), "under": (UNDER, "below"), "over": (OVER, "above")}


def draw_spine(page: Page, track: AxisGeometry) -> None:
    codes = track.codes_along(LOW, HIGH)
    sides = [track.arriving, track.leaving] if track.shape == "double-arc" else [track.arriving]
    paths = [np.column_stack(side(codes)) for side in sides]
    page.stroke(paths, page.colors.ink, SIZES.spine, 0 if track.boxes else 0.75, "spine")


def _bar_by_code(count: int) -> Array:
    codes = np.arange(2**16)
    lookup: Array = np.minimum((decode(codes) * count).astype(np.uint8), count - 1)
    lookup[(codes < LOW) | (codes > HIGH)] = count
    return lookup


class Axis:
    """Drawn in parts, since the text of all axes goes over the marks of all."""

    def __init__(self, page: Page, name: str, track: AxisGeometry) -> None:
        self.page, self.track, self.colors = page, with_boxes(page, name, track), page.colors
        self.scale, self.slots = page.scene.scale(name), page.scene.slots(name)
        self.brush = page.scene["brushes"].get(name, [])
        self.spans = brush_spans(self.scale, self.brush)
        self.ticks = page.memo.get(("ticks", name), None, self._coded_ticks)
        self.boxes = self.track.boxes

    def _coded_ticks(self) -> list[tuple[int, str]]:
        return [(code_at(tick.position), tick.label) for tick in ticks(self.scale)]

    def draw_marks(self) -> None:
        page, track, colors = self.page, self.track, self.colors
        draw_spine(page, track)
        half, length = HALF_WIDTH if self.boxes else 0, THEME.axis.tickLength
        marks_at = [each for each in self._tick_places() if each]
        dashes = [[(x - half, y), (x - half - length, label)] for x, y, label in marks_at]
        page.stroke(dashes, colors.ink, SIZES.spine, 0.75)
        for slot, (code, _) in _SLOTS.items():
            if self.slots[slot]:
                marks = self._slot_marks(code)
                page.fill(marks, colors.paper, colors.ink, SIZES.spine, f"{slot} slot")
        bands = [self._span_band(span["low"], span["high"]) for span in self.spans]
        if any(part is None for part in self.brush):
            bands.append(self._band(MISSING, MISSING, 7))
        if bands:
            page.fill(bands, rgba(colors.accent, 0.22), colors.accent, SIZES.brushEdge, "brush")
        if self.boxes:
            spans = [(span["low"], span["high"]) for span in self.spans]
            chosen = [any(low <= code <= high for low, high in spans) for code, _ in self.ticks]
            draw_boxes(page, track, self.scale.codes, chosen)

    def draw_histogram(
        self, longest: float, counted: Callable[[Bins, Filter], Array] | None = None
    ) -> None:
        """Bars of all rows and of the selected ones, on one scale."""
        scene, colors = self.page.scene, self.colors
        count = min(len(self.scale.column.categories), 100) or THEME.axis.histogramBins
        lookup = self.page.memo.get(("bars", count), None, lambda: _bar_by_code(count))
        bins = Bins.by_code(self.scale, count + 1, lookup)
        edges = np.linspace(LOW, HIGH, count + 1).astype(int)
        ends = self.boxes.places if self.boxes else np.c_[edges[:-1], edges[1:]]
        x, y = self.track.leaving(ends.sum(axis=1) // 2)
        x = x + (HALF_WIDTH if self.boxes else 0)
        heights = np.ptp(self.track.leaving(ends)[1], axis=1)
        halves = np.clip(heights / 2 - 0.5, 0.5, THEME.axis.mostBarHalfHeight)
        every, selected = (
            (counted(bins, where) if counted else scene.rows.counts([bins], where))[:-1]
            for where in (EVERY_ROW, scene.filter)
        )

        def bars(counts: Array) -> list[Floats]:
            lengths = np.maximum(1, counts / max(every.max(), 1) * longest)
            places = zip(counts, x, y, lengths, halves, strict=True)
            return [rectangle(x, y - h, x + size, y + h) for n, x, y, size, h in places if n]

        self.page.fill(bars(every), rgba(colors.paper, 0.75), colors.muted, 0.6, "histogram")
        self.page.fill(bars(selected), rgba(colors.ink, 0.48), name="selected histogram")

    def draw_title(self, text: str, strip_top: float, lift: float) -> None:
        """Over the arrow of a flipped axis. A raised title has a line down to its place."""
        page, x, foot = self.page, self.track.x, strip_top - SIZES.flipRow
        if self.track.flipped:
            arrow = np.array([(0, -8), (0, 0), (-3, -3), (0, 0), (3, -3)])
            page.stroke([np.add(arrow, (x, strip_top - 3.5))], self.colors.accent, 1.5, name="flip")
        if direction := page.scene["objectives"].get(self.scale.column.name):
            y = strip_top - SIZES.flipRow / 2
            at = x + 8 + BOUND.width(direction) / 2 if self.track.flipped else x
            page.text(
                at, y, direction, BOUND, self.colors.accent, "center", halo=True, name="objective"
            )
        if lift > 0:
            page.stroke([[(x, foot - lift), (x, foot)]], self.colors.rule, 1)
        y = foot - lift - 1 - TITLE.height(text) / 2
        page.text(x, y, text, TITLE, align="center", halo=True, name="title")

    def draw_labels(self, room: float) -> None:
        """Of ticks and slots, `room` wide at most. The ends go first, as they give the scale."""
        offset = _BOX_OFFSET if self.boxes else 0
        fits, labels = within(TICK, room - offset), [label for _, label in self.ticks]
        if self.scale.column.is_category:
            labels = shorten([one_line(label) or "(blank)" for label in labels], fits)
        else:
            # A shortened number would be a wrong one.
            labels = [label if fits(label) else label.replace(" ", "\n", 1) for label in labels]
        pairs = zip(self._tick_places(), labels, strict=True)
        placed = [((at[0], at[2]), text, TICK) for at, text in pairs if at]
        if len(placed) > 1 and not self.scale.column.is_category:
            pitch = abs(placed[-1][0][1] - placed[0][0][1]) / (len(placed) - 1)
            stride = math.ceil(_LEAST_PITCH * TICK.line_height / (pitch or 1))
            placed = placed[:: min(stride, len(placed) - 1)]
        shown = (each for slot, each in _SLOTS.items() if self.slots[slot])
        slots = [(self.track.point(code), text, SLOT) for code, text in shown]
        for (x, y), text, font in placed[-1:] + placed[:-1] + slots:
            color = self.colors.muted if font is SLOT else self.colors.ink
            self.page.label(
                x - THEME.axis.tickOffset - offset, y, text, font, color, "right", "tick"
            )

    def draw_bounds(self) -> None:
        """The values at the ends of each brush."""
        for span in self.spans:
            xs, ys = self.track.leaving(np.array(self._ends(span["low"], span["high"])))
            texts = [span.get(side, {}).get("text") or "" for side in ("from", "to")]
            brief = [_LONG_DECIMALS.sub(r"\1…", text) for text in texts]
            if self.scale.column.kind != "time" and len(set(brief)) == len(set(texts)):
                texts = brief
            for text, x, y in zip(texts, xs + _BAND_HALF_WIDTH + 4, ys, strict=True):
                self.page.label(x, y, text, BOUND, self.colors.accent, "left", "bound")

    def _tick_places(self) -> list[tuple[float, float, float] | None]:
        """Each tick's x and y, and the y of its label. None for a box with no room for one."""
        track = self.track
        if self.boxes is None:
            return [(x, y, y) for x, y in (track.point(code) for code, _ in self.ticks)]
        spans = [track.arriving(places)[1].tolist() for places in self.boxes.places]
        heights = label_heights(spans, self.boxes.counts.tolist(), SIZES.tickLine + 0.01)
        xs = track.arriving(self.boxes.places.sum(axis=1) // 2)[0]
        return [
            None if y is None else (x, min(max(y, min(span)), max(span)), y)
            for x, span, y in zip(xs, spans, heights, strict=True)
        ]

    def _span_band(self, low: int, high: int) -> Floats:
        if self.boxes is None:
            return self._band(*self._ends(low, high))
        within = self.boxes.places[[low <= code <= high for code, _ in self.ticks]]
        return self._band(within.min(), within.max(), half=_BAND_AROUND_BOXES, extra=2)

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

    def _band(
        self,
        low: int,
        high: int,
        least_half_height: float = 3,
        half: float = _BAND_HALF_WIDTH,
        extra: float = 0,
    ) -> Floats:
        codes = self.track.codes_along(low, high)[:: 1 if self.track.flipped else -1]
        (left, y), (right, _) = self.track.arriving(codes), self.track.leaving(codes)
        y += max(extra, least_half_height - np.ptp(y) / 2) * np.linspace(-1, 1, len(y))
        sides = np.c_[left - half, y], np.c_[right + half, y][::-1]
        return np.concatenate(sides)
