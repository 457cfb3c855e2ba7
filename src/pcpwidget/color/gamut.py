"""Points in space as colours that show on both a light and a dark page."""

import numpy as np

from ..arrays import Floats, Mask
from .oklab import to_srgb

#: OKLab lightness. The backgrounds #ffffff and #16181d are at 1 and 0.21.
LIGHTNESS = (0.46, 0.78)
_CENTRE = np.array([sum(LIGHTNESS) / 2, 0, 0])
_FARTHEST = 0.33


def _is_usable(oklab: Floats) -> Mask:
    srgb, lightness = to_srgb(oklab), oklab[:, 0]
    inside = (srgb.min(axis=1) >= 0) & (srgb.max(axis=1) <= 1)
    return np.asarray(inside & (lightness >= LIGHTNESS[0]) & (lightness <= LIGHTNESS[1]))


def _relative_radius(offsets: Floats) -> Floats:
    """Each offset from the centre, as a share of the way to the edge of the usable colours."""
    lengths = np.linalg.norm(offsets, axis=1)
    directions = offsets / np.maximum(lengths, 1e-300)[:, None]
    reach = np.zeros(len(offsets))
    for halving in range(1, 10):
        trial = reach + _FARTHEST / 2**halving
        reach = np.where(_is_usable(_CENTRE + trial[:, None] * directions), trial, reach)
    return np.asarray(lengths / reach)


class Gamut:
    """Turns and scales some points to fill the usable colours, so that distances keep their ratios.

    Only the outermost are drawn in, smoothly, so that no two points merge.
    """

    def __init__(self, points: Floats, random: np.random.Generator) -> None:
        self.middle = np.median(points, axis=0)
        sample = random.permutation(points - self.middle)[:300]
        rotations = np.linalg.qr(random.normal(size=(24, 3, 3)))[0]
        sizes = [self._size(sample @ rotation) for rotation in rotations]
        self.transform = rotations[np.argmin(sizes)] / (min(sizes) or 1)

    @staticmethod
    def _size(offsets: Floats) -> float:
        radii = _relative_radius(offsets)
        return float(np.quantile(radii, 0.9) or radii.max())

    def srgb(self, points: Floats) -> Floats:
        offsets = (points - self.middle) @ self.transform
        offsets /= ((1 + _relative_radius(offsets) ** 4) ** 0.25)[:, None]
        return np.clip(to_srgb(_CENTRE + offsets), 0, 1)
