"""The boxes of a category axis, and where their labels go."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.colors import to_rgba

from ...arrays import Floats
from ...table.scale import MISSING
from ...view.boxes import boxes_of, category_by_code
from ...view.scene import Scene
from .page import Page
from .spread import RowKeys, Side
from .track import Track

HALF_WIDTH = 6
#: How far past its box a label may stand.
_LABEL_SLACK = 5


def with_boxes(scene: Scene, name: str, track: Track) -> Track:
    """A track that knows its boxes, if it has any, and what a neighbour with boxes asks of it."""
    boxes = boxes_of(scene, name) if scene["category_style"] == "boxes" else None
    is_color = scene.color_column is not None and scene.color_column.name == name
    side = Side(scene.scale(name).codes, track.flipped, boxes, is_color)
    if boxes is None:
        return replace(track, side=side)
    sections = track.sections and boxes.moved(track.sections)
    track = replace(track, side=side, keys=_row_keys(scene), sections=sections)
    return track.facing(track)


def _row_keys(scene: Scene) -> RowKeys:
    if "panels" in scene.settings:
        names = [name for panel in scene["panels"] for name in panel["order"]]
    else:
        names = scene["order"] if "order" in scene.settings else scene.workspace.first_axes
    paint, scales = scene.paint(), {name: scene.scale(name) for name in names}

    def build() -> RowKeys:
        axes = {name: scale.codes for name, scale in scales.items()}
        has_classes = bool(paint.swatches) and not paint.ticks
        return RowKeys(axes, paint.index, len(paint.palette["light"]), has_classes)

    return scene.memo.get("row keys", (paint, scales), build)


def draw_boxes(page: Page, track: Track, chosen: Sequence[bool]) -> None:
    """Each is filled as far as its rows are selected: in their colour, on the colours' axis."""
    assert track.side is not None and track.boxes is not None
    colors, count = page.colors, len(track.boxes.counts)
    box = category_by_code(count)[track.side.codes]
    selected = np.zeros(count + 1)
    for layer in page.layers:
        if layer.name != "context":
            selected += np.bincount(box[layer.rows], minlength=count + 1)
    shares = selected / np.maximum(np.bincount(box, minlength=count + 1), 1)
    fills = [to_rgba(colors.muted, 0.4)] * count
    if track.side.is_color:
        paint = page.scene.paint()
        for swatch in paint.swatches:
            if swatch.code != MISSING:
                color = paint.palette[page.theme][swatch.entry]
                fills[category_by_code(count)[swatch.code]] = to_rgba(color)
    outlines, levels, level_colors, edges = [], [], [], []
    for i, places in enumerate(track.boxes.places):
        bottom, top = places[:: -1 if track.flipped else 1]
        own = _outlines(track, bottom, top)
        outlines += own
        edges += [colors.accent if chosen[i] else colors.ink] * len(own)
        if shares[i]:
            # A single selected row shows.
            least = min(1, 1.5 / max(float(np.ptp(own[0][:, 1])), 1))
            levels += _outlines(track, bottom, bottom + (top - bottom) * max(shares[i], least))
            level_colors += [fills[i]] * len(own)
    page.fill(outlines, colors.paper, name="boxes")
    page.fill(levels, level_colors, name="selected in boxes")
    page.stroke([np.vstack([each, each[:1]]) for each in outlines], edges, 1, 0.75, "box edges")


def _outlines(track: Track, start: float, end: float) -> list[Floats]:
    """One on each half of a double arc."""
    places = track.codes_along(int(start), int(end))
    sides = [track.arriving, track.leaving] if track.shape == "double-arc" else [track.arriving]
    return [
        np.concatenate([np.c_[x - HALF_WIDTH, y], np.c_[x + HALF_WIDTH, y][::-1]])
        for x, y in (side(places) for side in sides)
    ]


def label_heights(
    spans: Sequence[Sequence[float]], counts: Sequence[int], line: float
) -> list[float | None]:
    """The y of each label: near the middle of its box's two y's, and a `line` from the others.

    Where there is no room for all, those of the smallest counts get None.
    """

    def packed(boxes: list[int], sign: int, limits: list[float] | None = None) -> list[float]:
        """Down the sheet, or up it. With no `limits`, each stands as early as it may."""
        ys: list[float] = []
        for at, i in list(enumerate(boxes))[::sign]:
            first, last = sorted(sign * y for y in spans[i])
            wanted = min((first + last) / 2, sign * limits[at]) if limits else first - _LABEL_SLACK
            ys.append(max(wanted, ys[-1] + line) if ys else wanted)
        return [sign * y for y in ys][::sign]

    kept: list[int] = []
    for box in sorted(range(len(spans)), key=lambda i: -counts[i]):
        tried = sorted([*kept, box], key=lambda i: sum(spans[i]))
        ys = packed(tried, 1)
        if all(y <= max(spans[i]) + _LABEL_SLACK for i, y in zip(tried, ys, strict=True)):
            kept = tried
    down, up = (packed(kept, sign, packed(kept, -sign)) for sign in (1, -1))
    heights = {i: (a + b) / 2 for i, a, b in zip(kept, down, up, strict=True)}
    return [heights.get(i) for i in range(len(spans))]
