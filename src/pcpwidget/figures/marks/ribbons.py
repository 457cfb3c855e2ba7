"""A gap's bundles as filled ribbons. Twin: js/src/raster/ribbons.ts."""

import numpy as np

from ...arrays import Floats
from ...geometry.bundles import ribbon_opacity
from ..backends.canvas import Canvas
from ..layout.axis_geometry import AxisGeometry, Gap
from ..raster.density import totals
from ..raster.layers import Layer

_MAX_STRIPES = 12
#: A stripe's minimum share of its ribbon, so that a rare class shows.
_MIN_STRIPE = 0.03
_MIN_THICKNESS = 3
#: Even one row in a million leaves a mark.
_MIN_OPACITY = 0.05


def _ribbon_ends(geometry: AxisGeometry, count: int) -> Floats:
    """Return where ribbons meet the left bundling axis: sections x (upper, lower) x (x, y)."""
    assert geometry.sections is not None
    edges, sections = np.append(geometry.sections.edges, 1), np.arange(count)
    corners = [
        np.column_stack(geometry.bundle_points(at, sections)) for at in (edges[1:], edges[:-1])
    ]
    ends = np.stack(corners[::-1] if geometry.flipped else corners, axis=1)
    widening = np.maximum(0, _MIN_THICKNESS - np.diff(ends[..., 1])) / 2
    ends[..., 1] += widening * [-1, 1]
    return ends


def draw_ribbons(canvas: Canvas, gap: Gap, layer: Layer, share: str) -> None:
    """Draw a ribbon for each pair of sections that has rows, with a stripe for each class."""
    left, right = gap.left.sections, gap.right.sections
    assert left is not None and right is not None
    shape = (left.count + 1, right.count + 1)
    cells = left.of_row[layer.rows].astype(int) * shape[1] + right.of_row[layer.rows]
    sums = totals(cells, layer.weights, shape[0] * shape[1])
    opacities = ribbon_opacity(sums[0].reshape(shape), share).ravel()
    starts, ends = _ribbon_ends(gap.left, shape[0]), _ribbon_ends(gap.right, shape[1])
    starts[..., 0] = 2 * gap.left.x - starts[..., 0]
    classes = len(layer.palette)
    by_class = np.bincount(cells * classes + layer.entries, layer.counts, len(opacities) * classes)
    outlines, colors = [], []
    for cell in sorted(np.flatnonzero(sums[0]).tolist(), key=lambda cell: opacities[cell]):
        if layer.looks:
            counts = by_class[cell * classes :][:classes]
            largest = np.sort(np.argsort(-counts, kind="stable")[:_MAX_STRIPES])
            present = largest[counts[largest] > 0]
            shares = np.maximum(_MIN_STRIPE, counts[present] / sums[0, cell])
            palette = layer.palette[present]
        else:
            shares, palette = np.ones(1), layer.mean_colors(sums[:, [cell]])
        bounds = np.append(0, np.cumsum(shares))[:, None] / shares.sum()
        start, end = (
            upper + bounds * (lower - upper)
            for upper, lower in (starts[cell // shape[1]], ends[cell % shape[1]])
        )
        alpha = max(_MIN_OPACITY, opacities[cell]) * (0.5 if layer.strength < 1 else 1)
        for stripe in range(len(shares)):
            outlines.append([start[stripe], end[stripe], end[stripe + 1], start[stripe + 1]])
            colors.append((*palette[stripe], alpha))
    canvas.fill(outlines, colors, name=f"{layer.name} ribbons")
