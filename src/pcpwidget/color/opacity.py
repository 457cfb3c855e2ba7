"""How dark a line is, and how dark a pile of lines."""

import numpy as np

from ..arrays import Floats

#: How strongly the grey lines of unselected rows show, against selected ones.
CONTEXT_STRENGTH = 0.75
LEAST_HALF_SHADE = 0.7


def automatic_opacity(n_rows: int) -> float:
    """One line's opacity. It stops falling where a stray row would be lost."""
    return float(np.clip(3.6 * max(n_rows, 1) ** -0.37, 0.3, 0.9))


def crowding(n_rows: int) -> float:
    """The ink, over the axis's height, that shades a pixel halfway.

    It grows with the rows, where plain blending would saturate into a solid blob.
    """
    return 1.5 * n_rows * automatic_opacity(n_rows)


def shade(ratio: Floats) -> Floats:
    """From 0 to 1, for further lines as a multiple of those that shade halfway."""
    lifted = ratio**0.75
    return np.asarray(lifted / (1 + lifted))


def pixel_opacity(counts: Floats, n_rows: int, height: float, opacity: float | None) -> Floats:
    """The opacity of pixels that `counts` lines cover, on axes `height` line widths tall."""
    single = opacity or automatic_opacity(n_rows)
    half_shade = max(LEAST_HALF_SHADE, crowding(n_rows) / height) / single
    further = np.maximum(counts - 1, 0) / half_shade
    return np.asarray(single * np.minimum(counts, 1) + (1 - single) * shade(further))
