"""Map 3D points to colours that are visible on both a light and a dark background."""

import numpy as np

from ..arrays import Floats, Mask
from .oklab import to_srgb

#: OKLab lightness. The backgrounds #ffffff and #16181d are at 1 and 0.21.
LIGHTNESS = (0.46, 0.78)
_CENTRE = np.array([sum(LIGHTNESS) / 2, 0, 0])
_FARTHEST = 0.33


def _is_usable(oklab: Floats) -> Mask:
    """Return the mask of colours that are within sRGB and the `LIGHTNESS` range."""
    srgb, lightness = to_srgb(oklab), oklab[:, 0]
    inside = (srgb.min(axis=1) >= 0) & (srgb.max(axis=1) <= 1)
    return np.asarray(inside & (lightness >= LIGHTNESS[0]) & (lightness <= LIGHTNESS[1]))


def _relative_radius(offsets: Floats) -> Floats:
    """Return each offset's length as a share of the distance to the edge of the usable colours."""
    lengths = np.linalg.norm(offsets, axis=1)
    directions = offsets / np.maximum(lengths, 1e-300)[:, None]
    reach = np.zeros(len(offsets))
    for halving in range(1, 10):
        trial = reach + _FARTHEST / 2**halving
        reach = np.where(_is_usable(_CENTRE + trial[:, None] * directions), trial, reach)
    return np.asarray(lengths / reach)


class Gamut:
    """A rotation and uniform scaling that fits 3D points into the usable OKLab colours.

    Distances keep their ratios, except that the outermost points are pulled in smoothly, so that no
    two merge.
    """

    def __init__(self, points: Floats, random: np.random.Generator) -> None:
        self.middle = np.median(points, axis=0)
        sample = random.permutation(points - self.middle)[:300]
        rotations = np.linalg.qr(random.normal(size=(24, 3, 3)))[0]
        sizes = [self._size(sample @ rotation) for rotation in rotations]
        self.transform = rotations[np.argmin(sizes)] / (min(sizes) or 1)

    @staticmethod
    def _size(offsets: Floats) -> float:
        """Return the relative radius that holds 90% of the offsets."""
        radii = _relative_radius(offsets)
        return float(np.quantile(radii, 0.9) or radii.max())

    def srgb(self, points: Floats) -> Floats:
        """Return the sRGB colour of each point, in 0..1."""
        offsets = (points - self.middle) @ self.transform
        offsets /= ((1 + _relative_radius(offsets) ** 4) ** 0.25)[:, None]
        return np.clip(to_srgb(_CENTRE + offsets), 0, 1)
