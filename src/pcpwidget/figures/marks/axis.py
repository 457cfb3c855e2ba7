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
from ..layout.fitting import fits_within, shorten
from ..layout.page import Page
from ..theme import SIZES, THEME, rgba
from .boxes import HALF_WIDTH, draw_boxes, label_heights, with_boxes

_BAND_HALF_WIDTH, _BAND_AROUND_BOXES = 6, 9
#: What a box adds to the distance from an axis to its labels.
_BOX_OFFSET = 5
#: The minimum spacing of numeric tick labels, in lines. Any closer, they hide the rows.
_MIN_PITCH = 1.75
#: Among dense rows, and at an axis's end, a bound is a row's exact value, which may have 17 digits.
_LONG_DECIMALS = re.compile(r"(\.0*[1-9]\d{3})\d{3,}(?=$|e)")
_SLOTS = {"missing": (MISSING, "missing"), "under": (UNDER, "below"), "over": (OVER, "above")}


def draw_spine(page: Page, geometry: AxisGeometry) -> None:
    codes = geometry.codes_along(LOW, HIGH)
    sides = (
        [geometry.arriving, geometry.leaving]
        if geometry.shape == "double-arc"
        else [geometry.arriving]
    )
    paths = [np.column_stack(side(codes)) for side in sides]
    page.stroke(paths, page.colors.ink, SIZES.spine, 0 if geometry.boxes else 0.75, "spine")


def _bar_by_code(count: int) -> Array:
    """Return each code's histogram bar. Codes in slots get `count`, which is not drawn."""
    codes = np.arange(2**16)
    lookup: Array = np.minimum((decode(codes) * count).astype(np.uint8), count - 1)
    lookup[(codes < LOW) | (codes > HIGH)] = count
    return lookup


class Axis:
    """One column's axis. It is drawn in steps, so that all text lies over all marks."""

    def __init__(self, page: Page, name: str, geometry: AxisGeometry) -> None:
        self.page, self.geometry, self.colors = page, with_boxes(page, name, geometry), page.colors
        self.scale, self.slots = page.scene.scale(name), page.scene.slots(name)
        self.brush = page.scene.settings.brushes.get(name, [])
        self.spans = brush_spans(self.scale, self.brush)
        self.ticks = page.memo.get(("ticks", name), None, self._coded_ticks)
        self.boxes = self.geometry.boxes

    def _coded_ticks(self) -> list[tuple[int, str]]:
        return [(code_at(tick.position), tick.label) for tick in ticks(self.scale)]

    def draw_marks(self) -> None:
        """Draw the spine, tick marks, slots, brushes and boxes."""
        page, geometry, colors = self.page, self.geometry, self.colors
        draw_spine(page, geometry)
        half, length = HALF_WIDTH if self.boxes else 0, THEME.axis.tickLength
        marks_at = [each for each in self._tick_positions() if each]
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
            draw_boxes(page, geometry, self.scale.codes, chosen)

    def draw_histogram(
        self, longest: float, counted: Callable[[Bins, Filter], Array] | None = None
    ) -> None:
        """Draw histograms of all rows and of the selected rows, on one scale."""
        scene, colors = self.page.scene, self.colors
        count = min(len(self.scale.column.categories), 100) or THEME.axis.histogramBins
        lookup = self.page.memo.get(("bars", count), None, lambda: _bar_by_code(count))
        bins = Bins.by_code(self.scale, count + 1, lookup)
        edges = np.linspace(LOW, HIGH, count + 1).astype(int)
        ends = self.boxes.places if self.boxes else np.c_[edges[:-1], edges[1:]]
        x, y = self.geometry.leaving(ends.sum(axis=1) // 2)
        x = x + (HALF_WIDTH if self.boxes else 0)
        heights = np.ptp(self.geometry.leaving(ends)[1], axis=1)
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
        """Draw the title, any flip arrow and objective, and a leader if `lift` raises it."""
        page, x, foot = self.page, self.geometry.x, strip_top - SIZES.flipRow
        if self.geometry.flipped:
            arrow = np.array([(0, -8), (0, 0), (-3, -3), (0, 0), (3, -3)])
            page.stroke([np.add(arrow, (x, strip_top - 3.5))], self.colors.accent, 1.5, name="flip")
        if direction := page.scene.settings.objectives.get(self.scale.column.name):
            y = strip_top - SIZES.flipRow / 2
            at = x + 8 + BOUND.width(direction) / 2 if self.geometry.flipped else x
            page.text(
                at, y, direction, BOUND, self.colors.accent, "center", halo=True, name="objective"
            )
        if lift > 0:
            page.stroke([[(x, foot - lift), (x, foot)]], self.colors.rule, 1)
        y = foot - lift - 1 - TITLE.height(text) / 2
        page.text(x, y, text, TITLE, align="center", halo=True, name="title")

    def draw_labels(self, max_width: float) -> None:
        """Label ticks and slots within `max_width`. The end ticks win, as they give the scale."""
        offset = _BOX_OFFSET if self.boxes else 0
        fits, labels = fits_within(TICK, max_width - offset), [label for _, label in self.ticks]
        if self.scale.column.is_category:
            labels = shorten([one_line(label) or "(blank)" for label in labels], fits)
        else:
            # A shortened number would be a wrong one.
            labels = [label if fits(label) else label.replace(" ", "\n", 1) for label in labels]
        pairs = zip(self._tick_positions(), labels, strict=True)
        placed = [((at[0], at[2]), text, TICK) for at, text in pairs if at]
        if len(placed) > 1 and not self.scale.column.is_category:
            pitch = abs(placed[-1][0][1] - placed[0][0][1]) / (len(placed) - 1)
            stride = math.ceil(_MIN_PITCH * TICK.line_height / (pitch or 1))
            placed = placed[:: min(stride, len(placed) - 1)]
        present = (each for slot, each in _SLOTS.items() if self.slots[slot])
        slots = [(self.geometry.point(code), text, SLOT) for code, text in present]
        for (x, y), text, font in placed[-1:] + placed[:-1] + slots:
            color = self.colors.muted if font is SLOT else self.colors.ink
            self.page.label(
                x - THEME.axis.tickOffset - offset, y, text, font, color, "right", "tick"
            )

    def draw_bounds(self) -> None:
        """Label the ends of each brush with their values."""
        for span in self.spans:
            xs, ys = self.geometry.leaving(np.array(self._ends(span["low"], span["high"])))
            texts = [span.get(side, {}).get("text") or "" for side in ("from", "to")]
            brief = [_LONG_DECIMALS.sub(r"\1…", text) for text in texts]
            if self.scale.column.kind != "time" and len(set(brief)) == len(set(texts)):
                texts = brief
            for text, x, y in zip(texts, xs + _BAND_HALF_WIDTH + 4, ys, strict=True):
                self.page.label(x, y, text, BOUND, self.colors.accent, "left", "bound")

    def _tick_positions(self) -> list[tuple[float, float, float] | None]:
        """Return each tick's x and y and its label's y, or None for an unlabelled box."""
        geometry = self.geometry
        if self.boxes is None:
            return [(x, y, y) for x, y in (geometry.point(code) for code, _ in self.ticks)]
        spans = [geometry.arriving(places)[1].tolist() for places in self.boxes.places]
        heights = label_heights(spans, self.boxes.counts.tolist(), SIZES.tickLine + 0.01)
        xs = geometry.arriving(self.boxes.places.sum(axis=1) // 2)[0]
        return [
            None if y is None else (x, min(max(y, min(span)), max(span)), y)
            for x, span, y in zip(xs, spans, heights, strict=True)
        ]

    def _span_band(self, low: int, high: int) -> Floats:
        """Return the outline of the brush from code `low` to `high`."""
        if self.boxes is None:
            return self._band(*self._ends(low, high))
        within = self.boxes.places[[low <= code <= high for code, _ in self.ticks]]
        return self._band(within.min(), within.max(), half=_BAND_AROUND_BOXES, extra=2)

    def _ends(self, low: int, high: int) -> tuple[int, int]:
        """Clamp a brush's codes, so that it reaches into a slot only if the axis has one."""
        lowest, highest = (
            UNDER if self.slots["under"] else LOW,
            OVER if self.slots["over"] else HIGH,
        )
        return min(max(low, lowest), highest), min(max(high, lowest), highest)

    def _slot_marks(self, code: int) -> list[Floats]:
        """Return a ring for missing values, or an arrowhead for out-of-range ones."""
        x, y = self.geometry.point(code)
        xs = [x, 2 * self.geometry.x - x] if self.geometry.shape == "double-arc" else [x]
        up = 1 if (code == OVER) != self.geometry.flipped else -1
        mark = circle(0, 0, 3.5) if code == MISSING else [(-4, 3 * up), (0, -4 * up), (4, 3 * up)]
        return [np.add(mark, (at, y)) for at in xs]

    def _band(
        self,
        low: int,
        high: int,
        min_half_height: float = 3,
        half: float = _BAND_HALF_WIDTH,
        extra: float = 0,
    ) -> Floats:
        """Return an outline that follows the axis's shape from code `low` to `high`."""
        codes = self.geometry.codes_along(low, high)[:: 1 if self.geometry.flipped else -1]
        (left, y), (right, _) = self.geometry.arriving(codes), self.geometry.leaving(codes)
        y += max(extra, min_half_height - np.ptp(y) / 2) * np.linspace(-1, 1, len(y))
        sides = np.c_[left - half, y], np.c_[right + half, y][::-1]
        return np.concatenate(sides)
