"""Turning a density buffer into an image whose colours are those of the legend.

Twins: js/src/raster/shading.ts and tone.ts.
"""

from collections.abc import Callable

import numpy as np

from ...arrays import Array
from ...color.weave import THREAD_WIDTH, claim
from .density import NOISE, DensityBuffer
from .layers import Layer


def shade_pixels(buffer: DensityBuffer, layer: Layer, capacity: float, opacity: float) -> None:
    """Draw each pixel in its rows' mean colour, or the colour of their mean on a ramp."""
    covered = buffer.sums[0] > NOISE
    buffer.show(
        layer, buffer.sums[0], layer.mean_colors(buffer.sums[:, covered]), capacity, opacity
    )


def weave_lines(
    buffer: DensityBuffer,
    layer: Layer,
    capacity: float,
    draw: Callable[[Layer], None],
    draw_threads: Callable[[Layer, int], None],
) -> None:
    """Draw each pixel in the class that is most over-represented there, counting its threads."""
    plane = buffer.sums.reshape(-1)
    total, best, min_opacity = np.zeros((3, len(plane)), np.float32)
    winners = np.zeros(len(plane), np.uint8)
    for entry, look, part in layer.classes():
        buffer.use_width(part.line_width)
        draw(part)
        covered = np.flatnonzero(plane > NOISE)
        cover = plane[covered]
        plane[:] = 0
        buffer.use_width(part.line_width * THREAD_WIDTH)
        draw_threads(part, entry)
        claims = claim(cover, plane[covered], look)
        plane[:] = 0
        total[covered] += cover
        wins = claims > best[covered]
        won = covered[wins]
        best[won], winners[won] = claims[wins], entry
        min_opacity[won] = layer.rare_opacity(look) * np.minimum(cover[wins], 1)
    shade_winners(buffer, layer, (total, winners, min_opacity), capacity, layer.opacity)


def shade_winners(
    buffer: DensityBuffer,
    layer: Layer,
    pixels: tuple[Array, Array, Array],
    capacity: float,
    opacity: float,
) -> None:
    """Draw each pixel in its winning class's colour.

    `pixels` holds the coverage of all classes, the winning palette entry, and its minimum opacity.
    """
    total, winners, min_opacity = (each.reshape(buffer.height, buffer.width) for each in pixels)
    covered = total > NOISE
    buffer.show(
        layer, total, layer.palette[winners[covered]], capacity, opacity, min_opacity[covered]
    )
