"""A density image: how many rows cover each pixel, and the sum of their colours.

Twin: js/src/raster/density.ts.
"""

import math

import numpy as np
import scipy

from ...arrays import Array, Floats
from ...color.opacity import pixel_opacity
from ..backends.backend import Box
from ..backends.canvas import Canvas
from .layers import Layer

#: These limits only guard against running out of memory.
_MAX_HEIGHT, _MAX_PIXELS = 4000, 4e7
#: Coverage up to this is rounding error, and counts as none.
NOISE = 1e-3


def totals(keys: Array, weights: Array, size: int) -> Floats:
    """Sum each channel of `weights` by key, as channels x `size`."""
    return np.stack([np.bincount(keys, channel, size) for channel in weights]).astype(np.float64)


class DensityBuffer:
    """Sums of coverage over a box of the canvas, as channels x rows x columns."""

    def __init__(self, canvas: Canvas, box: Box, layer: Layer) -> None:
        self.canvas = canvas
        self.left, self.top, right, bottom = box
        width, height = right - self.left, bottom - self.top
        max_scale = min(_MAX_HEIGHT / height, math.sqrt(_MAX_PIXELS / width / height))
        self.scale = min(canvas.resolution, max_scale)
        self.height, self.width = math.ceil(height * self.scale), math.ceil(width * self.scale)
        self.sums = np.zeros((layer.channels, self.height, self.width), np.float32)
        self.line_width = self._thinness = 1.0

    def use_width(self, line_width: float) -> None:
        """Set the line width, in CSS pixels. Lines thinner than an image pixel get fainter."""
        wanted = line_width * self.canvas.pixel * self.scale
        self.line_width, self._thinness = max(1.0, wanted), min(1.0, wanted)

    def across(self, x: Floats) -> Floats:
        return (x - self.left) * self.scale

    def down(self, y: Floats) -> Floats:
        return (y - self.top) * self.scale

    def paste(self, sums: Array, row: int, column: int) -> None:
        """Add a block of sums with its corner at `row` and `column`, clipped to the buffer."""
        block = sums[:, max(0, -row) :, max(0, -column) :]
        target = self.sums[:, max(0, row) :, max(0, column) :]
        height, width = np.minimum(block.shape, target.shape)[1:]
        target[:, :height, :width] += self._thinness * block[:, :height, :width]

    def add_segments(self, segments: Floats, weights: Floats) -> None:
        """Stroke segments one by one, which suits up to a few thousand."""
        is_leftwards = segments[:, :1, :1] > segments[:, 1:, :1]
        segments = np.where(is_leftwards, segments[:, ::-1], segments)
        (x0, x1), (y0, y1) = self.across(segments[..., 0].T), self.down(segments[..., 1].T)
        # An upright segment would fall between two columns.
        is_vertical = np.abs(y1 - y0) >= x1 - x0
        widening = is_vertical * np.maximum(0, self.line_width - (x1 - x0)) / 2
        x0, x1 = x0 - widening, x1 + widening
        first = math.floor(x0.min())
        centres = np.arange(first, math.ceil(x1.max()) + 1) + 0.5
        line, column = np.nonzero((centres >= x0[:, None]) & (centres < x1[:, None]))
        slope = ((y1 - y0) / np.maximum(x1 - x0, 1e-9))[line]
        middle = y0[line] + slope * (centres[column] - x0[line])
        half = self.line_width * np.hypot(1, slope) / 2
        # An upright segment would otherwise fill its whole column.
        reach = np.sort([y0[line], y1[line]], axis=0) + np.c_[[-1, 1]] * self.line_width
        # Add at a line's upper edge and subtract at its lower; a running sum fills between.
        shape, carried = (len(weights), self.height + 2, len(centres)), weights[:, line]
        steps = np.zeros((shape[0], shape[1] * shape[2]))
        for sign in (1, -1):
            edge = np.clip(middle - sign * half, *reach)
            part, row = np.modf(np.clip(edge, 0, self.height))
            keys = row.astype(int) * len(centres) + column
            steps += totals(keys, carried * (sign * (1 - part)), steps.shape[1])
            steps += totals(keys + len(centres), carried * (sign * part), steps.shape[1])
        self.paste(steps.reshape(shape).cumsum(axis=1), 0, first)

    def show(
        self,
        layer: Layer,
        counts: Floats,
        colors: Floats,
        capacity: float,
        opacity: float,
        min_opacity: Floats | float = 0,
    ) -> None:
        """Draw `counts` on the canvas as an image, with opacity by density.

        `capacity` is how many marks fit side by side. `colors` and `min_opacity` have an entry for
        each covered pixel only.
        """
        covered = counts > NOISE
        pixels = np.zeros((self.height, self.width, 4), np.uint8)
        pixels[covered, :3] = np.round(255 * colors)
        shade = np.maximum(
            pixel_opacity(counts[covered], layer.total, capacity, opacity), min_opacity
        )
        # Clear pixels take a neighbour's colour, as smoothing mixes them into the edges of lines.
        near = pixels.view(np.uint32)[..., 0]
        np.copyto(near, scipy.ndimage.maximum_filter(near, 3), where=~covered)
        pixels[covered, 3] = np.round(255 * layer.strength * shade)
        right, bottom = self.left + self.width / self.scale, self.top + self.height / self.scale
        self.canvas.image(pixels, (self.left, self.top, right, bottom), layer.name)
