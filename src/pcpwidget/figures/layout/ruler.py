"""A column's scale along one side of the XY plot. Twin: js/src/widgets/plot/xy/ruler.ts."""

from collections.abc import Callable

import numpy as np

from ...arrays import Array, Floats
from ...scales.scale import HIGH, LOW, MISSING, OVER, UNDER, code_at, decode
from ...scales.ticks import ticks
from ...table.parsing.text import MAX_CATEGORIES
from ...view.scene import Scene
from ...view.selection.spans import brush_spans
from ..backends.font_metrics import TICK, one_line
from ..theme import THEME
from .fitting import fits_within, shorten

XY = THEME.xy
#: An interval of distances from the corner where the two rulers meet, in ascending order.
Interval = tuple[float, float]
#: A label's position, its text, and whether it names a margin.
Label = tuple[float, str, bool]


class Ruler:
    """Maps a column's codes to distances from the corner of the XY plot.

    Missing values have a margin at the start, and out-of-range values one at either end.
    """

    def __init__(self, scene: Scene, name: str, side: float, is_vertical: bool) -> None:
        self.name, self.side, self.scale = name, side, scene.scale(name)
        self._is_flipped, self._brush = (
            name in scene.settings.flipped,
            scene.settings.brushes.get(name),
        )
        slots, count = scene.slots(name), len(self.scale.column.categories)
        self._count = count if count <= MAX_CATEGORIES else 0
        pad = 0 if self._count else XY.pad
        self._start = XY.missing if slots["missing"] else 0
        self._low = self._start + pad + (XY.slot if slots["under"] else 0)
        self._high = side - pad - (XY.slot if slots["over"] else 0)
        self.band = (self._high - self._low) / self._count if self._count else 0
        self._salt, (under, over) = (2, ("below", "above")) if is_vertical else (1, ("<", ">"))
        named = {"missing": (MISSING, "missing"), "under": (UNDER, under), "over": (OVER, over)}
        self.margins = dict(margin for slot, margin in named.items() if slots[slot])

    def at(self, codes: Array | int) -> Floats:
        """Return the position of each code."""
        codes, ends = np.asarray(codes), [self._start + XY.slot / 2, self.side - XY.slot / 2]
        along = np.select([codes < LOW, codes > HIGH], ends, self._along(codes))
        return np.where(codes == MISSING, self._start / 2, self._mirrored(along))

    def places(self, codes: Array) -> Floats:
        """Return each row's position, jittered by row number in a category's band or a margin."""
        slots = [codes == MISSING, (codes < LOW) | (codes > HIGH)]
        jitter = np.select(slots, [XY.slot, XY.slot / 2], self.band)
        bits = 2 * np.arange(len(codes), dtype=np.uint32) + np.uint32(self._salt)
        bits = (bits ^ bits >> 16) * np.uint32(0x7FEB352D)
        bits = (bits ^ bits >> 15) * np.uint32(0x846CA68B)
        return np.asarray(self.at(codes) + jitter * XY.spread * bits.view(np.int32) / 2**32)

    def interval(self, low: int, high: int) -> Interval:
        """Return the interval from one code to another, including any margin at its ends."""
        start, side = self._start, self.side
        if high == MISSING:
            return 0, start
        ends = self._along(np.array([low, high]))
        ends[0] = start if low < LOW else side - XY.slot if low > HIGH else ends[0]
        ends[1] = side if high > HIGH else start + XY.slot if high < LOW else ends[1]
        lesser, greater = sorted(self._mirrored(ends))
        return lesser, greater

    def passed(self) -> list[Interval]:
        """Return the intervals that the column's brush selects. Categories are selected whole."""
        if not self._brush:
            return [(0, self.side)]
        found = []
        for span in brush_spans(self.scale, self._brush):
            low, high = span["low"], span["high"]
            if self._count:
                first, last = np.minimum(
                    decode(np.array([low, high])) * self._count // 1, self._count - 1
                )
                low, high = code_at(first / self._count), code_at((last + 1) / self._count)
            found.append(self.interval(low, high))
        has_missing = self._start and any(part is None for part in self._brush)
        return [*found, (0, self._start)] if has_missing else found

    def labels(self, max_width: float, extent: Callable[[str], float]) -> list[Label]:
        """Return the labels that do not overlap. `extent` measures one along the ruler."""
        marks = ticks(self.scale)
        texts = [one_line(tick.label) for tick in marks]
        if self.scale.column.is_category:
            texts = shorten(texts, fits_within(TICK, max_width))
        kept: list[Label] = []
        for code, text in self.margins.items():
            at = float(self.at(code))
            kept.append((min(at, 2 * at - extent(text) / 2) if code == MISSING else at, text, True))
        for tick, text in zip(marks, texts, strict=True):
            at = float(self.at(code_at(tick.position)))
            if all(
                abs(place - at) >= (extent(other) + extent(text)) / 2 + (0 if is_margin else 3)
                for place, other, is_margin in kept
            ):
                kept.append((at, text, False))
        return kept

    def _along(self, codes: Array) -> Floats:
        return np.asarray(self._low + decode(codes) * (self._high - self._low))

    def _mirrored(self, distances: Floats) -> Floats:
        return self._start + self.side - distances if self._is_flipped else distances
