"""The category boxes of a scene's axes."""

from functools import lru_cache

import numpy as np

from ...arrays import Array
from ...geometry.boxes import Boxes
from ...rows.rows import Bins
from ...scales.scale import MISSING, Scale, decode
from ..scene import Scene


@lru_cache(maxsize=32)
def category_by_code(count: int) -> Array:
    """Return the lookup table from axis code to category index. Missing values get `count`."""
    lookup: Array = np.minimum(decode(np.arange(2**16)) * count, count - 1).astype(np.uint8)
    lookup[MISSING] = count
    lookup.flags.writeable = False
    return lookup


def boxes_of(scene: Scene, name: str) -> Boxes | None:
    """Return an axis's boxes, whatever the `category_style`; None if it can have only points.

    That is so for any column but one of categories, including free text, and if it has no values.
    """
    scale = scene.scale(name)
    if scale.column.kind != "category" or not scale.column.categories:
        return None
    return scene.memo.get(("boxes", name), scale, lambda: _counted(scene, scale))


def _counted(scene: Scene, scale: Scale) -> Boxes | None:
    count = len(scale.column.categories)
    counts = scene.rows.counts([Bins.by_code(scale, count + 1, category_by_code(count))])
    return Boxes(counts[:-1], int(counts.sum())) if counts[:-1].any() else None
