"""The rows' lines between axes: vector strokes if they are few, else a density image."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from ...arrays import Array, Floats
from ...color.weave import Seeds, threads
from ...scales.scale import HIGH, LOW, MISSING, OVER, UNDER
from ..backends.canvas import Canvas
from ..layout.axis_geometry import CURVE_PIECES, AxisGeometry, Gap
from ..layout.page import Page
from ..raster.chords import add_chords
from ..raster.density import DensityBuffer, totals
from ..raster.layers import Layer
from ..raster.shading import shade_pixels, weave_lines
from ..theme import SIZES
from .ribbons import draw_ribbons

_PADDING = 42
#: The points that a line takes across a gap in a preview, by line style.
POINTS_IN_A_GAP = {"straight": 1, "curved": 8, "bundled": 3, "ribbons": 12}

#: An axis, and a function from rows to segments that depend on that axis alone.
Fan = tuple[AxisGeometry, Callable[[Array], Floats]]


@dataclass(frozen=True)
class _Strip:
    """The lines of one gap, or the horizontal links within a double arc."""

    seeds: Seeds
    chords: Gap | None
    fans: list[Fan]

    def add_to(self, buffer: DensityBuffer, layer: Layer) -> None:
        if self.chords:
            add_chords(buffer, self.chords, layer)
        for geometry, segments in self.fans:
            rows, weights = _distinct_rows(geometry, layer)
            buffer.add_segments(segments(rows), weights)


def draw_rows(
    page: Page,
    geometries: Sequence[AxisGeometry],
    style: str = "straight",
    seeds: Seeds | None = None,
) -> None:
    """Draw every layer's lines. Row hashes come from `seeds`, or else from the lines' ends."""
    gaps = _gaps(geometries, style)
    strips = _strips(geometries, gaps, style, seeds)
    for layer in page.layers:
        if page.backend.is_preview or layer.suits_vectors(
            partial(_cross_sections, geometries, layer)
        ):
            _draw_strokes(page, geometries, strips, layer, style)
        else:
            _draw_density(page, geometries, strips, layer)
        if style == "ribbons":
            for gap in gaps:
                draw_ribbons(page, gap, layer, page.scene.settings.ribbon_share)


def draw_gap(page: Page, left: AxisGeometry, right: AxisGeometry, layer: Layer, style: str) -> None:
    """Draw lines that exist in one gap only, as those from an engine's counts do."""
    if len(layer.rows):
        (gap,) = _gaps([left, right], style)
        _draw_density(page, [left, right], _strips([left, right], [gap], style, None)[:1], layer)
        if style == "ribbons":
            draw_ribbons(page, gap, layer, page.scene.settings.ribbon_share)


def draw_links(page: Page, geometry: AxisGeometry, layer: Layer) -> None:
    """Draw one axis's links: within a double arc, or as dashes on a lone axis."""
    if len(layer.rows):
        _draw_density(page, [geometry], _strips([geometry], [], "straight", None), layer)


def draw_pinned(page: Page, geometries: Sequence[AxisGeometry], style: str = "straight") -> None:
    if len(page.pinned.rows):
        draw_highlights(page, _row_paths(geometries, page.pinned.rows, style))


def draw_highlights(page: Page, paths: Floats | list[Floats]) -> None:
    """Draw `paths`, one for each pinned row, with an outline and a halo."""
    page.stroke(paths, page.colors.paper, SIZES.highlightHalo)
    page.stroke(paths, page.colors.ink, SIZES.highlightEdge)
    page.stroke(paths, page.pinned.palette[page.pinned.entries], SIZES.highlight, name="pinned")


def _gaps(geometries: Sequence[AxisGeometry], style: str) -> list[Gap]:
    return [Gap(left, right, style == "curved") for left, right in pairwise(geometries)]


def _row_paths(
    geometries: Sequence[AxisGeometry], rows: Array, style: str, curve_pieces: int = CURVE_PIECES
) -> Floats:
    """Return the rows' paths from the first axis to the last, as rows x points x 2."""
    first, last = geometries[0], geometries[-1]
    if len(geometries) == 1:
        return first.links(rows)
    parts = [gap.paths(rows, curve_pieces) for gap in _gaps(geometries, style)]
    if first.shape == "double-arc":
        parts = [first.links(rows)[:, :1], *parts, last.links(rows)[:, 1:]]
    return np.concatenate(parts, axis=1)


def _strips(
    geometries: Sequence[AxisGeometry], gaps: list[Gap], style: str, seeds: Seeds | None
) -> list[_Strip]:
    strips = []
    for gap in gaps:
        left, right = gap.left, gap.right
        fans: list[Fan] = [(left, left.fan_out), (right, right.fan_in)]
        fans = [] if left.sections is None else fans
        chords = None if style == "ribbons" else gap
        strips.append(_Strip(seeds or (left.codes, right.codes), chords, fans))
    if len(geometries) == 1 or geometries[0].shape == "double-arc":
        strips += [_Strip((t.codes, t.codes), None, [(t, t.links)]) for t in geometries]
    return strips


def _cross_sections(geometries: Sequence[AxisGeometry], layer: Layer) -> list[Array]:
    """Return the rows' heights, in line widths, at each vertex of their paths and halfway."""
    heights = _row_paths(geometries, layer.rows, "straight")[..., 1].T / layer.line_width
    return list(np.floor([*heights, *(heights[1:] + heights[:-1]) / 2]))


def _draw_strokes(
    canvas: Canvas,
    geometries: Sequence[AxisGeometry],
    strips: list[_Strip],
    layer: Layer,
    style: str,
) -> None:
    rows, colors = layer.shuffled()
    if style == "ribbons":
        parts = [segments(rows) for strip in strips for _, segments in strip.fans]
    else:
        pieces = POINTS_IN_A_GAP["curved"] if canvas.backend.is_preview else CURVE_PIECES
        parts = [_row_paths(geometries, rows, style, pieces)]
    # Strokes darken faster than the browser's shading does, so crowded ones start lighter.
    opacity = layer.chosen_opacity or layer.opacity * min(1, (60 / len(rows)) ** 0.15)
    for paths in parts:
        canvas.stroke(paths, colors, layer.line_width, opacity * layer.strength, layer.name)


def _draw_density(
    canvas: Canvas, geometries: Sequence[AxisGeometry], strips: list[_Strip], layer: Layer
) -> None:
    extremes = np.array([MISSING, UNDER, LOW, HIGH, OVER])
    heights = np.concatenate([geometry.arriving(extremes)[1] for geometry in geometries])
    side = _PADDING + geometries[0].reach / 6
    edge = 2 + layer.line_width
    box = (
        geometries[0].x - side,
        heights.min() - edge,
        geometries[-1].x + side,
        heights.max() + edge,
    )
    buffer = DensityBuffer(canvas, box, layer)
    capacity = max(geometries[0].length / canvas.pixel, 1) / (layer.chosen_width or 1)

    def draw(part: Layer) -> None:
        for strip in strips:
            strip.add_to(buffer, part)

    def draw_threads(part: Layer, entry: int) -> None:
        for strip in strips:
            rows, weights = threads(
                strip.seeds, part.rows, part.weights[0], entry, len(layer.palette)
            )
            if len(rows):
                strip.add_to(buffer, part.plain(rows, weights))

    if layer.looks:
        weave_lines(buffer, layer, capacity, draw, draw_threads)
    else:
        buffer.use_width(layer.line_width)
        draw(layer)
        shade_pixels(buffer, layer, capacity, layer.opacity)


def _distinct_rows(geometry: AxisGeometry, layer: Layer) -> tuple[Array, Floats]:
    """Group the rows by where they meet an axis; return a row of each group, and its weights."""
    keys = geometry.codes[layer.rows].astype(int) // 16 * 2
    if geometry.sections is not None:
        keys += geometry.sections.of_row[layer.rows] % 2
    found = np.full(keys.max() + 1, -1)
    found[keys] = layer.rows
    return found[found >= 0], totals(keys, layer.weights, len(found))[:, found >= 0]
