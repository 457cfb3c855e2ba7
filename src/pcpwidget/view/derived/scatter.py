"""The linked XY plot: its pair of columns, their weight, and the measure's overlay."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...errors import InputError
from ...progress import Monitor
from ...weighting import Weights
from ...weighting.overlay import Overlay, overlay_of
from ..settings import checks
from .search import displayed_weights, weighs_selection
from .selected_weights import selection_cache

if TYPE_CHECKING:
    from ..scene import Scene


def checked_scatter(value: Any, context: checks.Context) -> list[str] | None:
    if value is None:
        return None
    example = 'as in scatter=("x", "y"), or None'
    if isinstance(value, str | set | frozenset):
        raise InputError(f"scatter takes two column names in order, {example}; not {value!r}")
    names = context.table.resolve(value, "scatter")
    if len(names) != 2:
        raise InputError(f"scatter takes two column names, {example}; not {len(names)}")
    return names


def pair_weights(scene: "Scene", monitor: Monitor | None = None) -> Weights:
    """Return the XY pair's weights: the same as the bars show, if both columns have an axis."""
    pair, axes = set(scene["scatter"]), set(scene["order"])
    weights = displayed_weights(scene, axes if pair <= axes else pair, monitor=monitor)
    return weights.subset(scene["scatter"])


def pair_overlay(scene: "Scene", weights: Weights, monitor: Monitor | None = None) -> Overlay:
    """Return the measure's overlay for the rows that were weighed; on an engine, their sample."""
    cache = selection_cache(scene, monitor) if weighs_selection(scene) else scene.weight_cache
    x, y = map(scene.scale, scene["scatter"])
    is_opposed = sum(name in scene["flipped"] for name in scene["scatter"]) == 1
    key = cache, (x, y), scene["measure"], scene["measure_options"], weights.n_rows, is_opposed

    def build() -> Overlay:
        overlay, n_sampled = overlay_of(*key), cache.table.n_rows
        if n_sampled < weights.n_rows and (overlay.bands or overlay.line):
            return replace(
                overlay, note=f"{overlay.note} Worked out on a sample of {n_sampled:,} rows."
            )
        return overlay

    return scene.memo.get("overlay", key, build)
