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


def scatter_pair(scene: "Scene") -> list[str]:
    """Return the two columns of the XY plot, for a scene that has one."""
    assert scene.settings.scatter is not None
    return scene.settings.scatter


def pair_weights(scene: "Scene", monitor: Monitor | None = None) -> Weights:
    """Return the XY pair's weights: the same as the bars show, if both columns have an axis."""
    pair, axes = set(scatter_pair(scene)), set(scene.settings.order)
    weights = displayed_weights(scene, axes if pair <= axes else pair, monitor=monitor)
    return weights.subset(scatter_pair(scene))


def pair_overlay(scene: "Scene", weights: Weights, monitor: Monitor | None = None) -> Overlay:
    """Return the measure's overlay for the rows that were weighed; on an engine, their sample."""
    cache = selection_cache(scene, monitor) if weighs_selection(scene) else scene.weight_cache
    x, y = map(scene.scale, scatter_pair(scene))
    is_opposed = sum(name in scene.settings.flipped for name in scatter_pair(scene)) == 1
    key = (
        cache,
        (x, y),
        scene.settings.measure,
        scene.settings.measure_options,
        weights.n_rows,
        is_opposed,
    )

    def build() -> Overlay:
        overlay, n_sampled = overlay_of(*key), cache.table.n_rows
        if n_sampled < weights.n_rows and (overlay.bands or overlay.line):
            return replace(
                overlay, note=f"{overlay.note} Worked out on a sample of {n_sampled:,} rows."
            )
        return overlay

    return scene.memo.get("overlay", key, build)
