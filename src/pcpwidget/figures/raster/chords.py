"""Every row's chord across a gap, as ink, at a cost that hardly grows with the rows.

A chord is fixed by its two ends, so rows are first counted by their pair of end pixels. The gap
is then cut into narrow slices. Within one, lines have only a few different rises, and all
those with the same rise are drawn at once, by shifting their counts from column to column.
"""

import math

import numpy as np
import scipy

from ...arrays import Array, Floats
from ..layout.axis_geometry import Gap, Points
from .density import DensityBuffer, totals
from .layers import Layer

_SLICE_WIDTH, _MOST_SLICES = 12, 24
_EDGE_SAMPLES = 4096
_MOST_STROKED = 1000


def add_chords(ink: DensityBuffer, gap: Gap, layer: Layer) -> None:
    if len(layer.rows) <= _MOST_STROKED:
        _stroke(ink, gap, layer)
        return
    start, end = gap.left.chord_start(layer.rows), gap.right.chord_end(layer.rows)
    first, last = round(ink.across(start[0]).min()), round(ink.across(end[0]).max())
    if last - first < 2:
        return
    width = max(min(_SLICE_WIDTH, last - first), math.ceil((last - first) / _MOST_SLICES))
    slices = math.ceil((last - first) / width)
    cuts = gap.warp(ink.left + (first + width * np.arange(slices + 1)) / ink.scale)
    # Chords start and end on arcs. They are drawn right across, and trimmed afterwards.
    from_x = gap.warp(start[0])
    slope = (end[1] - start[1]) / (gap.warp(end[0]) - from_x)
    ends = (ink.down(start[1] + slope * (cut - from_x)) for cut in (cuts[0], cuts[-1]))
    (lefts, rights), weights = _counted(*ends, weights=layer.weights)
    shares = (cuts - cuts[0]) / (cuts[-1] - cuts[0])
    knots = np.floor(lefts + np.outer(shares, rights - lefts) + 0.499).astype(np.int32)
    sums, top = _swept(np.clip(knots, -ink.height, 2 * ink.height), weights, width, ink.line_width)
    rows = top + np.arange(sums.shape[1], dtype=np.float64) + 0.5
    columns = first + np.arange(sums.shape[2]) + 0.5
    sums *= (columns >= _edge(ink, start, rows)) & (columns < _edge(ink, end, rows))
    ink.paste(sums, top, first)


def _stroke(ink: DensityBuffer, gap: Gap, layer: Layer) -> None:
    paths = gap.paths(layer.rows)
    # The first and last parts of a bundled line are fans.
    paths = paths if gap.left.sections is None else paths[:, 1:-1]
    segments = np.stack([paths[:, :-1], paths[:, 1:]], axis=2).reshape(-1, 2, 2)
    ink.add_segments(segments, np.repeat(layer.weights, paths.shape[1] - 1, axis=1))


def _counted(lefts: Floats, rights: Floats, *, weights: Floats) -> tuple[Array, Floats]:
    """The distinct pairs of end pixels, and the weights of each."""
    left, right = np.floor(lefts).astype(np.int64), np.floor(rights).astype(np.int64)
    least = np.array([[left.min()], [right.min()]])
    span = int(right.max() - least[1, 0]) + 1
    keys = (left - least[0]) * span + (right - least[1])
    is_used = np.bincount(keys) > 0
    cells = np.flatnonzero(is_used)
    numbers = (np.cumsum(is_used) - 1)[keys]
    return np.stack(np.divmod(cells, span)) + least, totals(numbers, weights, len(cells))


def _swept(knots: Array, weights: Floats, width: int, line_width: float) -> tuple[Array, int]:
    """Channels x rows x columns of ink for lines through `knots`, and the number of its top row."""
    rises = np.diff(knots, axis=0)
    least, most = int(rises.min()), int(rises.max())
    pad = math.ceil(line_width * math.hypot(1, max(-least, most) / width) / 2) + 2
    top = int(knots.min()) - pad
    height = int(knots.max()) + pad + 2 - top
    slices, channels, kinds = len(rises), len(weights), most - least + 1
    counts = np.empty((kinds * height, slices, channels), np.float32)
    for place, (start, rise) in enumerate(zip(knots, rises, strict=False)):
        counts[:, place] = totals((rise - least) * height + (start - top), weights, len(counts)).T
    sums = np.zeros((width, height, slices, channels), np.float32)
    for rise, starts in enumerate(counts.reshape(kinds, height, slices, channels), least):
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


def _edge(ink: DensityBuffer, ends: Points, rows: Floats) -> Floats:
    """The column at which chords end, for each row of pixels."""
    x, y = ends
    # One end from every height that has any traces the whole arc.
    levels = ((y - y.min()) * (_EDGE_SAMPLES / (np.ptp(y) or 1))).astype(int)
    found = np.full(_EDGE_SAMPLES + 1, -1)
    found[levels] = np.arange(len(y))
    found = found[found >= 0]
    return np.asarray(np.interp(rows, ink.down(y[found]), ink.across(x[found]))[:, None])
