"""The rows between some axes: strokes if they are few, else a density image of all of them."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from ...arrays import Array, Floats
from ...table.scale import HIGH, LOW, MISSING, OVER, UNDER
from .chords import add_chords
from .ink import Ink, totals
from .layers import Layer
from .look import SIZES
from .page import Page
from .ribbons import draw_ribbons
from .sheet import Sheet
from .track import Gap, Track

#: Past this, strokes blend into a blob.
MOST_STROKES = 1000
_PADDING = 42

Fan = tuple[Track, Callable[[Array], Floats]]


def draw_rows(page: Page, tracks: Sequence[Track], style: str = "straight") -> None:
    gaps = _gaps(tracks, style)
    for layer in page.layers:
        if len(layer.rows) > MOST_STROKES:
            _draw_density(page, tracks, [] if style == "ribbons" else gaps, layer)
        else:
            _draw_strokes(page, tracks, layer, style)
        if style == "ribbons":
            for gap in gaps:
                draw_ribbons(page, gap, layer, page.scene["ribbon_share"])


def draw_pinned(page: Page, tracks: Sequence[Track], style: str = "straight") -> None:
    if len(page.pinned.rows):
        draw_highlights(page, _row_paths(tracks, page.pinned.rows, style))


def draw_highlights(page: Page, paths: Floats | list[Floats]) -> None:
    """A path for each pinned row."""
    page.stroke(paths, page.colors.paper, SIZES.highlightHalo)
    page.stroke(paths, page.colors.ink, SIZES.highlightEdge)
    page.stroke(paths, page.pinned.palette[page.pinned.entries], SIZES.highlight, name="pinned")


def _gaps(tracks: Sequence[Track], style: str) -> list[Gap]:
    return [Gap(left, right, style == "curved") for left, right in pairwise(tracks)]


def _row_paths(tracks: Sequence[Track], rows: Array, style: str) -> Floats:
    """Rows x points x 2, from the first axis to the last."""
    first, last = tracks[0], tracks[-1]
    if len(tracks) == 1:
        return first.links(rows)
    parts = [gap.paths(rows) for gap in _gaps(tracks, style)]
    if first.shape == "double-arc":
        parts = [first.links(rows)[:, :1], *parts, last.links(rows)[:, 1:]]
    return np.concatenate(parts, axis=1)


def _fans(tracks: Sequence[Track]) -> list[Fan]:
    """The segments that depend on one column alone."""
    fans: list[Fan] = []
    if len(tracks) == 1 or tracks[0].shape == "double-arc":
        fans += [(track, track.links) for track in tracks]
    if tracks[0].sections is not None:
        fans += [(track, track.fan_out) for track in tracks[:-1]]
        fans += [(track, track.fan_in) for track in tracks[1:]]
    return fans


def _draw_strokes(sheet: Sheet, tracks: Sequence[Track], layer: Layer, style: str) -> None:
    rows, colors = layer.shuffled()
    if style == "ribbons":
        parts = [segments(rows) for _, segments in _fans(tracks)]
    else:
        parts = [_row_paths(tracks, rows, style)]
    # Strokes darken faster than the page's shading does, so crowded ones start lighter.
    opacity = layer.chosen_opacity or layer.opacity * min(1, (60 / len(rows)) ** 0.15)
    for paths in parts:
        sheet.stroke(paths, colors, layer.line_width, opacity * layer.strength, layer.name)


def _draw_density(sheet: Sheet, tracks: Sequence[Track], gaps: list[Gap], layer: Layer) -> None:
    extremes = np.array([MISSING, UNDER, LOW, HIGH, OVER])
    heights = np.concatenate([track.arriving(extremes)[1] for track in tracks])
    side = _PADDING + tracks[0].reach / 6
    ink = Ink(
        (tracks[0].x - side, heights.min() - 3, tracks[-1].x + side, heights.max() + 3), layer
    )
    for gap in gaps:
        add_chords(ink, gap)
    for track, segments in _fans(tracks):
        rows, weights = _distinct(track, layer)
        ink.add_segments(segments(rows), weights)
    ink.show(sheet, max(tracks[0].length, 1), layer.opacity)


def _distinct(track: Track, layer: Layer) -> tuple[Array, Floats]:
    """One row for each group that meets an axis at the same point, and the group's weights."""
    keys = track.codes[layer.rows].astype(int) // 16 * 2
    if track.sections is not None:
        keys += track.sections.of_row[layer.rows] % 2
    found = np.full(keys.max() + 1, -1)
    found[keys] = layer.rows
    return found[found >= 0], totals(keys, layer.weights, len(found))[:, found >= 0]
