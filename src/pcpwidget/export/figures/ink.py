"""A density image: how many rows cover each pixel, and the sum of their colours."""

import math

import numpy as np

from ...arrays import Array, Floats
from ...color.opacity import pixel_opacity
from .layers import Layer
from .sheet import Box, Sheet

#: Pixels to a CSS pixel: that of a saved picture, unless it would be too tall or too large.
_FINEST, _MOST_HEIGHT, _MOST_PIXELS = 200 / 96, 1000, 8e6
_NOISE = 1e-3


def totals(keys: Array, weights: Array, size: int) -> Floats:
    """Channels x `size`: each channel's sum for each key."""
    return np.stack([np.bincount(keys, channel, size) for channel in weights]).astype(np.float64)


class Ink:
    def __init__(self, box: Box, layer: Layer) -> None:
        self.layer = layer
        self.left, self.top, right, bottom = box
        width, height = right - self.left, bottom - self.top
        self.scale = min(_FINEST, _MOST_HEIGHT / height, math.sqrt(_MOST_PIXELS / width / height))
        self.height, self.width = math.ceil(height * self.scale), math.ceil(width * self.scale)
        self.sums = np.zeros((len(layer.weights), self.height, self.width), np.float32)
        self.line_width = max(1.0, self.scale)

    def across(self, x: Floats) -> Floats:
        return (x - self.left) * self.scale

    def down(self, y: Floats) -> Floats:
        return (y - self.top) * self.scale

    def paste(self, sums: Array, row: int, column: int) -> None:
        """Add a block, less what falls outside."""
        block = sums[:, max(0, -row) :, max(0, -column) :]
        target = self.sums[:, max(0, row) :, max(0, column) :]
        height, width = np.minimum(block.shape, target.shape)[1:]
        target[:, :height, :width] += block[:, :height, :width]

    def add_segments(self, segments: Floats, weights: Floats) -> None:
        """A few thousand segments that run rightwards, each stroked on its own."""
        (x0, x1), (y0, y1) = self.across(segments[..., 0].T), self.down(segments[..., 1].T)
        first = math.floor(x0.min())
        centres = np.arange(first, math.ceil(x1.max()) + 1) + 0.5
        line, column = np.nonzero((centres >= x0[:, None]) & (centres < x1[:, None]))
        slope = ((y1 - y0) / np.maximum(x1 - x0, 1e-9))[line]
        middle = y0[line] + slope * (centres[column] - x0[line])
        half = self.line_width * np.hypot(1, slope) / 2
        # An upright segment would otherwise fill its whole column.
        reach = np.sort([y0[line], y1[line]], axis=0) + np.c_[[-1, 1]] * self.line_width
        # Ink starts at a line's upper edge and stops at its lower; a running sum fills between.
        shape, carried = (len(weights), self.height + 2, len(centres)), weights[:, line]
        steps = np.zeros((shape[0], shape[1] * shape[2]))
        for sign in (1, -1):
            edge = np.clip(middle - sign * half, *reach)
            part, row = np.modf(np.clip(edge, 0, self.height))
            keys = row.astype(int) * len(centres) + column
            steps += totals(keys, carried * (sign * (1 - part)), steps.shape[1])
            steps += totals(keys + len(centres), carried * (sign * part), steps.shape[1])
        self.paste(steps.reshape(shape).cumsum(axis=1), 0, first)

    def show(self, sheet: Sheet, room: float, opacity: float) -> None:
        """Each pixel takes the mean colour of its rows, which spread over `room` marks."""
        layer, covered = self.layer, self.sums[0] > _NOISE
        sums = self.sums[:, covered]
        pixels = np.zeros((self.height, self.width, 4), np.uint8)
        # Clear pixels get a likely colour too, as smoothing mixes them into the edges of lines.
        pixels[..., :3] = np.round(255 * layer.palette[layer.entries].mean(axis=0))
        if len(sums) > 1:
            pixels[covered, :3] = np.round(255 * np.clip(sums[1:] / sums[0], 0, 1)).T
        shade = pixel_opacity(sums[0], len(layer.rows), room, opacity)
        pixels[covered, 3] = np.round(255 * layer.strength * shade)
        right, bottom = self.left + self.width / self.scale, self.top + self.height / self.scale
        sheet.image(pixels, (self.left, self.top, right, bottom), layer.name)
