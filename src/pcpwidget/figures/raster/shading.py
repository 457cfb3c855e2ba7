"""From ink to an image in which every colour is one of the legend's."""

from collections.abc import Callable

import numpy as np

from ...arrays import Array
from ...color.weave import THREAD_WIDTH, claim
from .density import NOISE, DensityBuffer
from .layers import Layer


def show_mean(ink: DensityBuffer, layer: Layer, room: float, opacity: float) -> None:
    """Each pixel takes its rows' mean place on a ramp, or their mean colour."""
    covered = ink.sums[0] > NOISE
    ink.show(layer, ink.sums[0], layer.mean_colors(ink.sums[:, covered]), room, opacity)


def show_woven(
    ink: DensityBuffer,
    layer: Layer,
    room: float,
    draw: Callable[[Layer], None],
    draw_threads: Callable[[Layer, int], None],
) -> None:
    """Each pixel goes to the class that is most over-represented there, counting its threads."""
    plane = ink.sums.reshape(-1)
    total, best, least_opacity = np.zeros((3, len(plane)), np.float32)
    winners = np.zeros(len(plane), np.uint8)
    for entry, look, part in layer.classes():
        ink.use_width(part.line_width)
        draw(part)
        covered = np.flatnonzero(plane > NOISE)
        cover = plane[covered]
        plane[:] = 0
        ink.use_width(part.line_width * THREAD_WIDTH)
        draw_threads(part, entry)
        claims = claim(cover, plane[covered], look)
        plane[:] = 0
        total[covered] += cover
        wins = claims > best[covered]
        won = covered[wins]
        best[won], winners[won] = claims[wins], entry
        least_opacity[won] = layer.rare_opacity(look) * np.minimum(cover[wins], 1)
    show_winners(ink, layer, (total, winners, least_opacity), room, layer.opacity)


def show_winners(
    ink: DensityBuffer,
    layer: Layer,
    pixels: tuple[Array, Array, Array],
    room: float,
    opacity: float,
) -> None:
    """`pixels` are the ink of all classes, the winning entry, and the opacity that it asks for."""
    total, winners, least_opacity = (each.reshape(ink.height, ink.width) for each in pixels)
    covered = total > NOISE
    ink.show(layer, total, layer.palette[winners[covered]], room, opacity, least_opacity[covered])
