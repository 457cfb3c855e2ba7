"""What is drawn on an axis: its spine, slots, histogram, brushes and ticks."""

import numpy as np
from matplotlib.colors import to_rgba

from ...arrays import Array, Floats
from ...table.rows import Bins
from ...table.scale import HIGH, LOW, MISSING, OVER, UNDER, Scale, code_at, decode
from ...table.ticks import ticks
from ...view.scene import Scene
from ...view.spans import brush_spans
from .fitting import shorten, within
from .lettering import BOUND, SLOT, TICK, one_line
from .sheet import Sheet, circle, rectangle
from .track import Track

TICK_OFFSET = 7
_BAND_HALF_WIDTH = 6
_HISTOGRAM_BINS = 28
_SLOTS = {"missing": (MISSING, "missing"), "under": (UNDER, "below"), "over": (OVER, "above")}


def _codes_along(track: Track, low: int, high: int) -> Array:
    return np.linspace(low, high, 2 if track.shape == "straight" else 33).astype(int)


def draw_spine(sheet: Sheet, track: Track) -> None:
    codes = _codes_along(track, LOW, HIGH)
    sides = [track.arriving, track.leaving][: 2 if track.shape == "double-arc" else 1]
    paths = [np.column_stack(side(codes)) for side in sides]
    sheet.stroke(paths, sheet.colors.ink, 1.2, 0.75, "spine")


def draw_axis(sheet: Sheet, scene: Scene, name: str, track: Track) -> None:
    """All but the text, which goes on last."""
    scale = scene.scale(name)
    draw_spine(sheet, track)
    points = [track.point(code_at(tick.position)) for tick in ticks(scale)]
    sheet.stroke([[(x, y), (x - 4, y)] for x, y in points], sheet.colors.ink, 1, 0.75)
    if name in scene["brushes"]:
        _draw_brush(sheet, scene, name, track)
    for slot, (code, _) in _SLOTS.items():
        if scene.slots(name)[slot]:
            marks = _slot_marks(track, code)
            sheet.fill(marks, sheet.colors.paper, sheet.colors.ink, 1.2, f"{slot} slot")


def arrowhead(x: float, y: float, is_up: bool) -> Floats:
    outline = np.array([(-4, 3), (0, -4), (4, 3)]) * [1.0, 1 if is_up else -1]
    return np.asarray(np.add(outline, [x, y]))


def _slot_marks(track: Track, code: int) -> list[Floats]:
    x, y = track.point(code)
    xs = [x, 2 * track.x - x] if track.shape == "double-arc" else [x]
    if code == MISSING:
        return [circle(at, y, 3.5) for at in xs]
    return [arrowhead(at, y, (code == OVER) != track.flipped) for at in xs]


def _band(track: Track, low: int, high: int) -> Floats:
    codes = _codes_along(track, low, high)
    (left, y), (right, _) = track.arriving(codes), track.leaving(codes)
    order = np.argsort(y)
    left, right, y = left[order] - _BAND_HALF_WIDTH, right[order] + _BAND_HALF_WIDTH, y[order]
    # A brush on one value is still a band.
    y += max(0, 6 - np.ptp(y) / 2) * np.linspace(-1, 1, len(y))
    return np.concatenate([np.column_stack([left, y]), np.column_stack([right, y])[::-1]])


def _draw_brush(sheet: Sheet, scene: Scene, name: str, track: Track) -> None:
    scale, brush = scene.scale(name), scene["brushes"][name]
    ends = [
        _span_ends(scene.slots(name), span["low"], span["high"])
        for span in brush_spans(scale, brush)
    ]
    if any(part is None for part in brush):
        ends.append((MISSING, MISSING))
    accent = sheet.colors.accent
    sheet.fill([_band(track, *each) for each in ends], to_rgba(accent, 0.22), accent, 1.5, "brush")


def _span_ends(slots: dict[str, int], low: int, high: int) -> tuple[int, int]:
    """A brush reaches into a slot only if there is one."""
    least, most = UNDER if slots["under"] else LOW, OVER if slots["over"] else HIGH
    return min(max(low, least), most), min(max(high, least), most)


def draw_histogram(sheet: Sheet, scene: Scene, name: str, track: Track, longest: float) -> None:
    """Bars of all rows and of the selected ones, on one scale."""
    count = min(len(scene.table.columns[name].categories), 100) or _HISTOGRAM_BINS
    codes = np.arange(2**16)
    lookup = np.minimum((decode(codes) * count).astype(np.uint8), count - 1)
    lookup[(codes < LOW) | (codes > HIGH)] = count
    bins = [Bins.by_code(scene.scale(name), count + 1, lookup)]
    marks = np.linspace(LOW, HIGH, 2 * count + 1).astype(int)
    x, y = track.leaving(marks)
    halves = np.clip(np.abs(np.diff(y[::2])) / 2 - 0.5, 0.5, 9)
    every, selected = scene.rows.counts(bins)[:-1], scene.rows.counts(bins, scene.filter)[:-1]

    def bars(counts: Array) -> list[Floats]:
        lengths = np.maximum(1, counts / max(every.max(), 1) * longest)
        places = zip(counts, x[1::2], y[1::2], lengths, halves, strict=True)
        return [rectangle(x, y - h, x + size, y + h) for n, x, y, size, h in places if n]

    colors = sheet.colors
    sheet.fill(bars(every), to_rgba(colors.paper, 0.75), colors.muted, 0.6, "histogram")
    sheet.fill(bars(selected), to_rgba(colors.ink, 0.48), name="selected histogram")


def tick_labels(scale: Scale) -> list[str]:
    labels = [tick.label for tick in ticks(scale)]
    if scale.column.is_category:
        return [one_line(label) or "(blank)" for label in labels]
    return labels


def draw_ticks(sheet: Sheet, scene: Scene, name: str, track: Track, room: float) -> None:
    """Labels `room` wide at most. The ends go first, as they give the scale."""
    scale = scene.scale(name)
    fits, labels = within(TICK, room), tick_labels(scale)
    if scale.column.is_category:
        labels = shorten(labels, fits)
    else:
        # A shortened number would be a wrong one.
        labels = [label if fits(label) else label.replace(" ", "\n") for label in labels]
    placed = list(zip(ticks(scale), labels, strict=True))
    for tick, label in placed[-1:] + placed[:-1]:
        x, y = track.point(code_at(tick.position))
        sheet.text(x - TICK_OFFSET, y, label, TICK, align="right", over_lines=True, name="tick")
    for slot, (code, label) in _SLOTS.items():
        if scene.slots(name)[slot]:
            x, y = track.point(code)
            sheet.text(
                x - TICK_OFFSET, y, label, SLOT, sheet.colors.muted, "right", over_lines=True
            )


def draw_bounds(sheet: Sheet, scene: Scene, name: str, track: Track) -> None:
    """The values at the ends of each brush."""
    scale = scene.scale(name)
    for span in brush_spans(scale, scene["brushes"].get(name, [])):
        ends = _span_ends(scene.slots(name), span["low"], span["high"])
        for side, code in zip(("from", "to"), ends, strict=True):
            if side in span:
                (x,), (y,) = track.leaving(np.array([code]))
                text, accent = span[side]["text"] or "", sheet.colors.accent
                sheet.text(x + 10, y, text, BOUND, accent, over_lines=True, name="bound")
