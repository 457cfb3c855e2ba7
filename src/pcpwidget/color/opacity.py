"""The opacity of one line, and the tone curve for pixels that many lines cover."""

import numpy as np

from ..arrays import Floats

#: The opacity of the grey lines of unselected rows, relative to selected ones.
CONTEXT_STRENGTH = 0.75
#: The lower limit of `crowding` divided by the axis height.
LEAST_HALF_SHADE = 0.7


def automatic_opacity(n_rows: int) -> float:
    """Return one line's default opacity. It falls with the rows, but a lone line stays visible."""
    return float(np.clip(3.6 * max(n_rows, 1) ** -0.37, 0.3, 0.9))


def crowding(n_rows: int) -> float:
    """Return the summed opacity at the midpoint of the tone curve, times the axis height.

    It grows with the rows, where plain alpha blending would saturate into a solid blob.
    """
    return 1.5 * n_rows * automatic_opacity(n_rows)


def shade(ratio: Floats) -> Floats:
    """Apply the tone curve, which maps 0 to 0 and 1 to 1/2, and approaches 1."""
    powered = ratio**0.75
    return np.asarray(powered / (1 + powered))


def pixel_opacity(counts: Floats, n_rows: int, height: float, opacity: float | None) -> Floats:
    """Return the opacity of pixels that `counts` lines cover, on axes `height` line widths tall."""
    single = opacity or automatic_opacity(n_rows)
    half_shade = max(LEAST_HALF_SHADE, crowding(n_rows) / height) / single
    extra_lines = np.maximum(counts - 1, 0) / half_shade
    return np.asarray(single * np.minimum(counts, 1) + (1 - single) * shade(extra_lines))
