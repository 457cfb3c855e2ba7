"""Rasterising all rows' chords across a gap, at a cost that hardly grows with the rows.

A chord is fixed by its two ends, so rows are first counted by their pair of end pixels. The gap is
then cut into narrow slices. Within one, lines have only a few different rises, and all those with
the same rise are drawn at once, by shifting their counts from column to column.

Twin: js/src/raster/raster.ts, which draws the counts by another method.
"""

import math

import numpy as np
import scipy

from ...arrays import Array, Floats
from ..layout.axis_geometry import Gap, Points
from .density import DensityBuffer, totals
from .layers import Layer

_SLICE_WIDTH, _MAX_SLICES = 12, 24
_EDGE_SAMPLES = 4096
_MAX_STROKED = 1000


def add_chords(buffer: DensityBuffer, gap: Gap, layer: Layer) -> None:
    """Add a layer's chords to the buffer: one by one if they are few, else counted first."""
    if len(layer.rows) <= _MAX_STROKED:
        _stroke_chords(buffer, gap, layer)
        return
    start, end = gap.left.chord_start(layer.rows), gap.right.chord_end(layer.rows)
    first, last = round(buffer.across(start[0]).min()), round(buffer.across(end[0]).max())
    if last - first < 2:
        return
    width = max(min(_SLICE_WIDTH, last - first), math.ceil((last - first) / _MAX_SLICES))
    slices = math.ceil((last - first) / width)
    cuts = gap.warp(buffer.left + (first + width * np.arange(slices + 1)) / buffer.scale)
    # Chords start and end on arcs. They are drawn right across, and trimmed afterwards.
    from_x = gap.warp(start[0])
    slope = (end[1] - start[1]) / (gap.warp(end[0]) - from_x)
    ends = (buffer.down(start[1] + slope * (cut - from_x)) for cut in (cuts[0], cuts[-1]))
    (lefts, rights), weights = _count_gap(*ends, weights=layer.weights)
    shares = (cuts - cuts[0]) / (cuts[-1] - cuts[0])
    knots = np.floor(lefts + np.outer(shares, rights - lefts) + 0.499).astype(np.int32)
    sums, top = _sweep(
        np.clip(knots, -buffer.height, 2 * buffer.height), weights, width, buffer.line_width
    )
    rows = top + np.arange(sums.shape[1], dtype=np.float64) + 0.5
    columns = first + np.arange(sums.shape[2]) + 0.5
    sums *= (columns >= _edge(buffer, start, rows)) & (columns < _edge(buffer, end, rows))
    buffer.paste(sums, top, first)


def _stroke_chords(buffer: DensityBuffer, gap: Gap, layer: Layer) -> None:
    paths = gap.paths(layer.rows)
    # The first and last parts of a bundled line are fans.
    paths = paths if gap.left.sections is None else paths[:, 1:-1]
    segments = np.stack([paths[:, :-1], paths[:, 1:]], axis=2).reshape(-1, 2, 2)
    buffer.add_segments(segments, np.repeat(layer.weights, paths.shape[1] - 1, axis=1))


def _count_gap(lefts: Floats, rights: Floats, *, weights: Floats) -> tuple[Array, Floats]:
    """Return the distinct pairs of end pixels, and the summed weights of each."""
    left, right = np.floor(lefts).astype(np.int64), np.floor(rights).astype(np.int64)
    lowest = np.array([[left.min()], [right.min()]])
    span = int(right.max() - lowest[1, 0]) + 1
    keys = (left - lowest[0]) * span + (right - lowest[1])
    is_used = np.bincount(keys) > 0
    cells = np.flatnonzero(is_used)
    numbers = (np.cumsum(is_used) - 1)[keys]
    return np.stack(np.divmod(cells, span)) + lowest, totals(numbers, weights, len(cells))


def _sweep(knots: Array, weights: Floats, width: int, line_width: float) -> tuple[Array, int]:
    """Rasterise lines through `knots`, their rows of pixels at the edges of the slices.

    Return the sums as channels x rows x columns, and the index of their top row.
    """
    rises = np.diff(knots, axis=0)
    lowest, highest = int(rises.min()), int(rises.max())
    pad = math.ceil(line_width * math.hypot(1, max(-lowest, highest) / width) / 2) + 2
    top = int(knots.min()) - pad
    height = int(knots.max()) + pad + 2 - top
    slices, channels, kinds = len(rises), len(weights), highest - lowest + 1
    counts = np.empty((kinds * height, slices, channels), np.float32)
    for place, (start, rise) in enumerate(zip(knots, rises, strict=False)):
        counts[:, place] = totals((rise - lowest) * height + (start - top), weights, len(counts)).T
    sums = np.zeros((width, height, slices, channels), np.float32)
    for rise, starts in enumerate(counts.reshape(kinds, height, slices, channels), lowest):
        used = np.flatnonzero(starts[..., 0].any(axis=1))
        if not len(used):
            continue
        thickness = line_width * math.hypot(1, rise / width)
        half = math.ceil(thickness / 2 - 0.5)
        profile = np.clip(thickness / 2 + 0.5 - np.abs(np.arange(-half, half + 1)), 0, 1)
        low, high = int(used[0]) - half, int(used[-1]) + half + 1
        thick = scipy.ndimage.convolve1d(starts[low:high], profile, axis=0, mode="constant")
        for column in range(width):
            shift, part = divmod(rise * (column + 0.5) / width, 1)
            target = sums[column, low + int(shift) : high + int(shift) + 1]
            target[:-1] += thick * (1 - part)
            target[1:] += thick * part
    return sums.transpose(3, 1, 2, 0).reshape(channels, height, slices * width), top


def _edge(buffer: DensityBuffer, ends: Points, rows: Floats) -> Floats:
    """Return the column at which chords end, for each row of pixels."""
    x, y = ends
    # One end from every height that has any traces the whole arc.
    levels = ((y - y.min()) * (_EDGE_SAMPLES / (np.ptp(y) or 1))).astype(int)
    found = np.full(_EDGE_SAMPLES + 1, -1)
    found[levels] = np.arange(len(y))
    found = found[found >= 0]
    return np.asarray(np.interp(rows, buffer.down(y[found]), buffer.across(x[found]))[:, None])
