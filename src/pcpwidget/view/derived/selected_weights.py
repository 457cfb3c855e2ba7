"""Weighing only the rows that a scene selects."""

import numpy as np

from ...progress import Monitor
from ...weighting import WeightCache
from ...weighting.population import Population
from ..scene import Scene


def selection_cache(scene: Scene, monitor: Monitor | None = None) -> WeightCache:
    """Return a weight cache of the selected rows. On an engine, this counts and samples them."""
    cache, rows = scene.weight_cache, scene.selected
    if (whole := cache.population) is None:
        key = (cache, np.packbits(rows).tobytes())
        return scene.memo.get(
            "selection", key, lambda: cache.with_table(cache.table.narrowed(rows))
        )

    def sampled() -> Population:
        count = scene.exact_count(monitor)
        sample = whole.rows.sample_of(scene.filter, count, monitor)
        return Population(whole.rows, scene.filter, count, sample)

    part = scene.memo.get("selected rows", scene.brush_key, sampled)
    return scene.memo.get(
        "selection",
        (cache, part),
        lambda: WeightCache(cache.table.with_rows(part.sample), cache.scales, part),
    )
