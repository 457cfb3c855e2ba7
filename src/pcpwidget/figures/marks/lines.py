"""The rows between some axes: strokes if they are few, else a density image of all of them."""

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
from ..raster.shading import show_mean, show_woven
from ..theme import SIZES
from .ribbons import draw_ribbons

_PADDING = 42
#: The points that a sketched line takes across a gap.
POINTS_IN_A_GAP = {"straight": 1, "curved": 8, "bundled": 3, "ribbons": 12}

#: Segments that depend on one column alone.
Fan = tuple[AxisGeometry, Callable[[Array], Floats]]


@dataclass(frozen=True)
class _Strip:
    """The lines of one gap, or the level links within a double arc."""

    seeds: Seeds
    chords: Gap | None
    fans: list[Fan]

    def add_to(self, ink: DensityBuffer, layer: Layer) -> None:
        if self.chords:
            add_chords(ink, self.chords, layer)
        for track, segments in self.fans:
            rows, weights = _distinct(track, layer)
            ink.add_segments(segments(rows), weights)


def draw_rows(
    page: Page, tracks: Sequence[AxisGeometry], style: str = "straight", seeds: Seeds | None = None
) -> None:
    """Lines take their luck from `seeds` if there are any, and otherwise from their ends."""
    gaps = _gaps(tracks, style)
    strips = _strips(tracks, gaps, style, seeds)
    for layer in page.layers:
        if page.backend.is_preview or layer.suits_vectors(partial(_cuts, tracks, layer)):
            _draw_strokes(page, tracks, strips, layer, style)
        else:
            _draw_density(page, tracks, strips, layer)
        if style == "ribbons":
            for gap in gaps:
                draw_ribbons(page, gap, layer, page.scene["ribbon_share"])


def draw_gap(page: Page, left: AxisGeometry, right: AxisGeometry, layer: Layer, style: str) -> None:
    """For lines that belong to one gap alone, as counted ones do."""
    if len(layer.rows):
        (gap,) = _gaps([left, right], style)
        _draw_density(page, [left, right], _strips([left, right], [gap], style, None)[:1], layer)
        if style == "ribbons":
            draw_ribbons(page, gap, layer, page.scene["ribbon_share"])


def draw_links(page: Page, track: AxisGeometry, layer: Layer) -> None:
    if len(layer.rows):
        _draw_density(page, [track], _strips([track], [], "straight", None), layer)


def draw_pinned(page: Page, tracks: Sequence[AxisGeometry], style: str = "straight") -> None:
    if len(page.pinned.rows):
        draw_highlights(page, _row_paths(tracks, page.pinned.rows, style))


def draw_highlights(page: Page, paths: Floats | list[Floats]) -> None:
    """A path for each pinned row."""
    page.stroke(paths, page.colors.paper, SIZES.highlightHalo)
    page.stroke(paths, page.colors.ink, SIZES.highlightEdge)
    page.stroke(paths, page.pinned.palette[page.pinned.entries], SIZES.highlight, name="pinned")


def _gaps(tracks: Sequence[AxisGeometry], style: str) -> list[Gap]:
    return [Gap(left, right, style == "curved") for left, right in pairwise(tracks)]


def _row_paths(
    tracks: Sequence[AxisGeometry], rows: Array, style: str, curve_pieces: int = CURVE_PIECES
) -> Floats:
    """Rows x points x 2, from the first axis to the last."""
    first, last = tracks[0], tracks[-1]
    if len(tracks) == 1:
        return first.links(rows)
    parts = [gap.paths(rows, curve_pieces) for gap in _gaps(tracks, style)]
    if first.shape == "double-arc":
        parts = [first.links(rows)[:, :1], *parts, last.links(rows)[:, 1:]]
    return np.concatenate(parts, axis=1)


def _strips(
    tracks: Sequence[AxisGeometry], gaps: list[Gap], style: str, seeds: Seeds | None
) -> list[_Strip]:
    strips = []
    for gap in gaps:
        left, right = gap.left, gap.right
        fans: list[Fan] = [(left, left.fan_out), (right, right.fan_in)]
        fans = [] if left.sections is None else fans
        chords = None if style == "ribbons" else gap
        strips.append(_Strip(seeds or (left.codes, right.codes), chords, fans))
    if len(tracks) == 1 or tracks[0].shape == "double-arc":
        strips += [_Strip((t.codes, t.codes), None, [(t, t.links)]) for t in tracks]
    return strips


def _cuts(tracks: Sequence[AxisGeometry], layer: Layer) -> list[Array]:
    """The rows' heights, in line widths, at each corner of their paths and halfway between."""
    heights = _row_paths(tracks, layer.rows, "straight")[..., 1].T / layer.line_width
    return list(np.floor([*heights, *(heights[1:] + heights[:-1]) / 2]))


def _draw_strokes(
    canvas: Canvas, tracks: Sequence[AxisGeometry], strips: list[_Strip], layer: Layer, style: str
) -> None:
    rows, colors = layer.shuffled()
    if style == "ribbons":
        parts = [segments(rows) for strip in strips for _, segments in strip.fans]
    else:
        pieces = POINTS_IN_A_GAP["curved"] if canvas.backend.is_preview else CURVE_PIECES
        parts = [_row_paths(tracks, rows, style, pieces)]
    # Strokes darken faster than the page's shading does, so crowded ones start lighter.
    opacity = layer.chosen_opacity or layer.opacity * min(1, (60 / len(rows)) ** 0.15)
    for paths in parts:
        canvas.stroke(paths, colors, layer.line_width, opacity * layer.strength, layer.name)


def _draw_density(
    canvas: Canvas, tracks: Sequence[AxisGeometry], strips: list[_Strip], layer: Layer
) -> None:
    extremes = np.array([MISSING, UNDER, LOW, HIGH, OVER])
    heights = np.concatenate([track.arriving(extremes)[1] for track in tracks])
    side = _PADDING + tracks[0].reach / 6
    edge = 2 + layer.line_width
    box = (tracks[0].x - side, heights.min() - edge, tracks[-1].x + side, heights.max() + edge)
    ink = DensityBuffer(canvas, box, layer)
    room = max(tracks[0].length / canvas.pixel, 1) / (layer.chosen_width or 1)

    def draw(part: Layer) -> None:
        for strip in strips:
            strip.add_to(ink, part)

    def draw_threads(part: Layer, entry: int) -> None:
        for strip in strips:
            rows, weights = threads(
                strip.seeds, part.rows, part.weights[0], entry, len(layer.palette)
            )
            if len(rows):
                strip.add_to(ink, part.plain(rows, weights))

    if layer.looks:
        show_woven(ink, layer, room, draw, draw_threads)
    else:
        ink.use_width(layer.line_width)
        draw(layer)
        show_mean(ink, layer, room, layer.opacity)


def _distinct(track: AxisGeometry, layer: Layer) -> tuple[Array, Floats]:
    """One row for each group that meets an axis at the same point, and the group's weights."""
    keys = track.codes[layer.rows].astype(int) // 16 * 2
    if track.sections is not None:
        keys += track.sections.of_row[layer.rows] % 2
    found = np.full(keys.max() + 1, -1)
    found[keys] = layer.rows
    return found[found >= 0], totals(keys, layer.weights, len(found))[:, found >= 0]
