"""The boxes of a category axis, and where their labels go."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Array, Codes, Floats
from ...scales.scale import MISSING
from ...view.derived.boxes import boxes_of, category_by_code
from ..layout.axis_geometry import AxisGeometry
from ..layout.page import Page
from ..layout.sampling import axis_names
from ..layout.spread import RowKeys, Side
from ..theme import rgba

HALF_WIDTH = 5.5
#: How far beyond its box a label may lie.
_LABEL_SLACK = 5
#: When not all labels fit, they stay level with their boxes, at least this many lines apart.
_SPARSE_PITCH = 1.25


def with_boxes(page: Page, name: str, geometry: AxisGeometry) -> AxisGeometry:
    """Return the geometry with its boxes, if any, and the `side` that its neighbours need."""
    scene = page.scene
    boxes = boxes_of(scene, name) if scene.settings.category_style == "boxes" else None
    is_color = scene.color_column is not None and scene.color_column.name == name
    side = Side(geometry.codes, geometry.flipped, boxes, is_color)
    if boxes is None:
        return replace(geometry, side=side)
    sections = geometry.sections and boxes.moved(geometry.sections)
    geometry = replace(geometry, side=side, keys=_row_keys(page), sections=sections)
    return geometry.facing(geometry)


def _row_keys(page: Page) -> RowKeys:
    scene, paint = page.scene, page.scene.paint()
    scales = {name: scene.scale(name) for name in axis_names(scene)}

    def build() -> RowKeys:
        axes = {name: page.drawn(scale.codes) for name, scale in scales.items()}
        index = None if paint.index is None else page.drawn(paint.index)
        has_classes = bool(paint.swatches) and not paint.ticks
        return RowKeys(axes, index, len(paint.palette["light"]), has_classes)

    sample = None if page.sample is None else page.sample.tobytes()
    return scene.memo.get("row keys", (paint, scales, sample), build)


def _selected_shares(page: Page, codes: Codes, counts: Array) -> Floats:
    """Return the share of each box's rows that is selected. `codes` cover the whole table."""
    if page.members is None and not page.scene.filter.conditions:
        return np.minimum(counts, 1).astype(float)
    box, selected = category_by_code(len(counts))[codes], page.scene.selected
    selected = selected if page.members is None else selected & page.members
    count = len(counts)
    # Missing values come after the boxes.
    part, whole = (np.bincount(each, minlength=count)[:count] for each in (box[selected], box))
    return np.asarray(part / np.maximum(whole, 1))


def draw_boxes(page: Page, geometry: AxisGeometry, codes: Codes, chosen: Sequence[bool]) -> None:
    """Draw each box, filled by its selected share: in its class's colour on the colour axis."""
    assert geometry.side is not None and geometry.boxes is not None
    colors, count = page.colors, len(geometry.boxes.counts)
    shares = _selected_shares(page, codes, geometry.boxes.counts)
    fills = [rgba(colors.accent) if each else rgba(colors.muted, 0.5) for each in chosen]
    if geometry.side.is_color:
        paint = page.scene.paint()
        for swatch in paint.swatches:
            if swatch.code != MISSING:
                color = paint.palette[page.theme][swatch.entry]
                fills[category_by_code(count)[swatch.code]] = rgba(color)
    outlines, levels, level_colors = [], [], []
    edges: dict[tuple[str, float], list[Floats]] = defaultdict(list)
    for i, places in enumerate(geometry.boxes.places):
        bottom, top = places[:: -1 if geometry.flipped else 1]
        own = _outlines(geometry, bottom, top)
        outlines += own
        height = float(np.ptp(own[0][:, 1]))
        # Full outlines would turn a stack of thin boxes black.
        pen = colors.accent if chosen[i] else colors.ink, round(min(max(height / 4, 0.3), 1), 1)
        edges[pen] += [np.vstack([each, each[:1]]) for each in own]
        if shares[i]:
            # Keep even a single selected row visible.
            min_share = min(1, 1.5 / max(height, 1))
            levels += _outlines(
                geometry, bottom, bottom + (top - bottom) * max(shares[i], min_share)
            )
            level_colors += [fills[i]] * len(own)
    page.fill(outlines, colors.paper, name="boxes")
    page.fill(levels, level_colors, name="selected in boxes")
    for (color, width), paths in edges.items():
        page.stroke(paths, color, width, 0.75, "box edges")


def _outlines(geometry: AxisGeometry, start: float, end: float) -> list[Floats]:
    """Return the outline of a box between two codes. A double arc splits it in two."""
    x, y = geometry.arriving(geometry.codes_along(int(start), int(end)))
    is_split = geometry.shape == "double-arc"
    outline = np.r_[x - HALF_WIDTH, x[::-1] + (0 if is_split else HALF_WIDTH)], np.r_[y, y[::-1]]
    halves = [outline, geometry.mirrored(outline)] if is_split else [outline]
    return [np.column_stack(half) for half in halves]


def label_heights(
    spans: Sequence[Sequence[float]], counts: Sequence[int], line: float
) -> list[float | None]:
    """Return each label's y: near the middle of its box's span, and a `line` from the others.

    If not all fit, the boxes with the smallest counts get None. Twin: js/src/layout/boxLabels.ts.
    """

    is_crowded = (len(spans) - 1) * line > np.ptp(spans)
    slack, pitch = (0, _SPARSE_PITCH * line) if is_crowded else (_LABEL_SLACK, line)

    def packed(boxes: list[int], sign: int, limits: list[float] | None = None) -> list[float]:
        """Stack labels downwards (`sign` 1) or upwards; without `limits`, as early as allowed."""
        ys: list[float] = []
        for at, i in list(enumerate(boxes))[::sign]:
            first, last = sorted(sign * y for y in spans[i])
            wanted = min((first + last) / 2, sign * limits[at]) if limits else first - slack
            ys.append(max(wanted, ys[-1] + pitch) if ys else wanted)
        return [sign * y for y in ys][::sign]

    kept: list[int] = []
    for box in sorted(range(len(spans)), key=lambda i: -counts[i]):
        tried = sorted([*kept, box], key=lambda i: sum(spans[i]))
        ys = packed(tried, 1)
        if all(y <= max(spans[i]) + slack for i, y in zip(tried, ys, strict=True)):
            kept = tried
    down, up = (packed(kept, sign, packed(kept, -sign)) for sign in (1, -1))
    heights = {i: (a + b) / 2 for i, a, b in zip(kept, down, up, strict=True)}
    return [heights.get(i) for i in range(len(spans))]
