"""A scatter plot of a layer: discs if they are few, else a density image."""

import math

import numpy as np
import scipy

from ...arrays import Array, Floats
from ...color.weave import Seeds, row_hash
from ..backends.backend import Box
from ..backends.canvas import Canvas
from ..raster.density import NOISE, DensityBuffer, totals
from ..raster.layers import Layer
from ..raster.shading import show_mean, show_winners


def draw_dots(canvas: Canvas, box: Box, layer: Layer, points: Floats, seeds: Seeds) -> None:
    """`points` are those of all the rows drawn, within a square `box`."""
    side = box[2] - box[0]
    radius = _radius(side, len(points))
    # A dot is far less ink than a line, so it is darker.
    opacity = layer.chosen_opacity or math.sqrt(layer.opacity)
    room = (side / radius / 5) ** 2
    if canvas.backend.is_preview or layer.suits_vectors(
        lambda: [points[layer.rows] // (2 * radius) @ [1, 2**16]]
    ):
        rows, colors = layer.shuffled()
        canvas.backend.dots(points[rows], radius, colors, opacity * layer.strength, layer.name)
        return
    ink = DensityBuffer(canvas, box, layer)
    if layer.looks:
        show_winners(ink, layer, _in_front(ink, layer, points, seeds, side), room, opacity)
    else:
        ink.paste(_cover(ink, layer, points, _disc(radius * ink.scale)), 0, 0)
        show_mean(ink, layer, room, opacity)


def _radius(side: float, rows: int) -> float:
    return max(0.75, min(3.2, side / 70, side / 5 / math.sqrt(rows + 1)))


def _disc(radius: float) -> Floats:
    offsets = np.arange(-math.ceil(radius), math.ceil(radius) + 1)
    return np.asarray(np.clip(radius + 0.5 - np.hypot(offsets, offsets[:, None]), 0, 1))


def _pixels(ink: DensityBuffer, points: Floats) -> Array:
    rows, columns = ink.down(points[:, 1]).astype(int), ink.across(points[:, 0]).astype(int)
    return np.asarray(rows * ink.width + columns)


def _cover(ink: DensityBuffer, layer: Layer, points: Floats, disc: Floats) -> Floats:
    centres = totals(_pixels(ink, points[layer.rows]), layer.weights, ink.height * ink.width)
    return np.asarray(
        scipy.ndimage.convolve(centres.reshape(ink.sums.shape), disc[np.newaxis], mode="constant")
    )


def _in_front(
    ink: DensityBuffer, layer: Layer, points: Floats, seeds: Seeds, side: float
) -> tuple[Floats, Array, Floats]:
    """Dots have no direction to weave along: the luckiest is in front, and a rare one before it."""
    shape = (ink.height, ink.width)
    total, best, least_opacity = np.zeros((3, *shape))
    winners = np.zeros(shape, np.uint8)
    for entry, look, part in layer.classes():
        crowd = min(len(points), 10 * look.rarity) if look.rarity else len(points)
        disc = _disc(_radius(side, crowd) * ink.scale)
        cover = _cover(ink, part, points, disc)[0]
        total += cover
        ranks = np.zeros(cover.size)
        own = (
            64 + 64 / look.rarity if look.rarity else 1 + row_hash(seeds, part.rows, entry) / 2**32
        )
        np.maximum.at(ranks, _pixels(ink, points[part.rows]), own)
        ranks = scipy.ndimage.grey_dilation(
            ranks.reshape(shape), footprint=disc > NOISE, mode="constant"
        )
        claims = ranks * np.minimum(cover, 1)
        wins = claims > best
        best[wins], winners[wins] = claims[wins], entry
        least_opacity[wins] = layer.rare_opacity(look) * np.minimum(cover[wins], 1)
    return total, winners, least_opacity
