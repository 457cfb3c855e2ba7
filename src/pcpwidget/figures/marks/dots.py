"""A scatter plot of a layer: discs if few, else a density image. Twin: js/src/raster/dots.ts."""

import math

import numpy as np
import scipy

from ...arrays import Array, Floats
from ...color.weave import Seeds, row_hash
from ..backends.backend import Box
from ..backends.canvas import Canvas
from ..raster.density import NOISE, DensityBuffer, totals
from ..raster.layers import Layer
from ..raster.shading import shade_pixels, shade_winners


def draw_dots(canvas: Canvas, box: Box, layer: Layer, points: Floats, seeds: Seeds) -> None:
    """Draw a layer's dots in a square `box`. `points` cover all drawn rows, not only its own."""
    side = box[2] - box[0]
    radius = _dot_radius(side, len(points))
    # A dot covers far fewer pixels than a line, so it is more opaque.
    opacity = layer.chosen_opacity or math.sqrt(layer.opacity)
    capacity = (side / radius / 5) ** 2
    if canvas.backend.is_preview or layer.suits_vectors(
        lambda: [points[layer.rows] // (2 * radius) @ [1, 2**16]]
    ):
        rows, colors = layer.shuffled()
        canvas.backend.dots(points[rows], radius, colors, opacity * layer.strength, layer.name)
        return
    buffer = DensityBuffer(canvas, box, layer)
    if layer.looks:
        shade_winners(
            buffer, layer, _weave_dots(buffer, layer, points, seeds, side), capacity, opacity
        )
    else:
        buffer.paste(_cover(buffer, layer, points, _disc(radius * buffer.scale)), 0, 0)
        shade_pixels(buffer, layer, capacity, opacity)


def _dot_radius(side: float, rows: int) -> float:
    return max(0.75, min(3.2, side / 70, side / 5 / math.sqrt(rows + 1)))


def _disc(radius: float) -> Floats:
    """Return an antialiased disc, as a convolution kernel."""
    offsets = np.arange(-math.ceil(radius), math.ceil(radius) + 1)
    return np.asarray(np.clip(radius + 0.5 - np.hypot(offsets, offsets[:, None]), 0, 1))


def _pixels(buffer: DensityBuffer, points: Floats) -> Array:
    """Return the flat index of the pixel under each point."""
    rows, columns = buffer.down(points[:, 1]).astype(int), buffer.across(points[:, 0]).astype(int)
    return np.asarray(rows * buffer.width + columns)


def _cover(buffer: DensityBuffer, layer: Layer, points: Floats, disc: Floats) -> Floats:
    """Return how many of the layer's dots cover each pixel, by channel."""
    centres = totals(
        _pixels(buffer, points[layer.rows]), layer.weights, buffer.height * buffer.width
    )
    return np.asarray(
        scipy.ndimage.convolve(
            centres.reshape(buffer.sums.shape), disc[np.newaxis], mode="constant"
        )
    )


def _weave_dots(
    buffer: DensityBuffer, layer: Layer, points: Floats, seeds: Seeds, side: float
) -> tuple[Floats, Array, Floats]:
    """Return each pixel's total coverage, winning class and minimum opacity.

    Dots have no direction to weave along, so the highest row hash wins, and rare classes beat it.
    """
    shape = (buffer.height, buffer.width)
    total, best, min_opacity = np.zeros((3, *shape))
    winners = np.zeros(shape, np.uint8)
    for entry, look, part in layer.classes():
        crowd = min(len(points), 10 * look.rarity) if look.rarity else len(points)
        disc = _disc(_dot_radius(side, crowd) * buffer.scale)
        cover = _cover(buffer, part, points, disc)[0]
        total += cover
        ranks = np.zeros(cover.size)
        own = (
            64 + 64 / look.rarity if look.rarity else 1 + row_hash(seeds, part.rows, entry) / 2**32
        )
        np.maximum.at(ranks, _pixels(buffer, points[part.rows]), own)
        ranks = scipy.ndimage.grey_dilation(
            ranks.reshape(shape), footprint=disc > NOISE, mode="constant"
        )
        claims = ranks * np.minimum(cover, 1)
        wins = claims > best
        best[wins], winners[wins] = claims[wins], entry
        min_opacity[wins] = layer.rare_opacity(look) * np.minimum(cover[wins], 1)
    return total, winners, min_opacity
