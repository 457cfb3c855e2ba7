"""The scoreboard of a comparison: each panel's scores, share of the optimum and crossings."""

from functools import partial
from itertools import pairwise
from typing import Any

from ...geometry.crossings import crossings
from ...ordering import Ordering, find_order
from ...progress import Cancelled, Monitor
from ...weighting.registry import find_measure
from ..scene import Scene
from ..settings.panels import Panel, has_failed, is_from_method, panel_label

_OPTIMUM_SECONDS = 5


def board_measures(scene: Scene) -> list[str]:
    return list(dict.fromkeys([scene.settings.measure, *scene.settings.board_measures]))


def scoreboard(scene: Scene, monitor: Monitor | None = None) -> list[dict[str, Any]]:
    """Return a dict of scores for each panel, as in `Comparison.table`."""
    panels: list[Panel] = scene.settings.panels
    axes = {name for panel in panels for name in panel["order"]}
    weights = {name: scene.weights(axes, name, monitor) for name in board_measures(scene)}
    rows = []
    for panel in panels:
        order = panel["order"]
        scores = {name: matrix.score(order, panel["flipped"]) for name, matrix in weights.items()}
        main = weights[scene.settings.measure]
        with_flips = main.opposed is not None and any(other["flipped"] for other in panels)
        optimum = _optimum(scene, axes, len(order), with_flips, monitor)
        same_length = (other for other in panels if len(other["order"]) == len(order))
        best = max(
            optimum.score, *(main.score(each["order"], each["flipped"]) for each in same_length)
        )
        count, angle = _crossings(scene, panel, monitor)
        rows.append(
            {
                "title": panel["title"],
                "label": panel_label(panel, scene.settings.measure),
                "method": panel["method"] if is_from_method(panel) or has_failed(panel) else None,
                "columns": list(order),
                "score": scores[scene.settings.measure],
                "scores": scores,
                "share_of_optimum": _share(scores[scene.settings.measure], float(best)),
                "optimum_is_proved": bool(optimum.is_optimal),
                "crossings": count,
                "mean_angle": angle,
                **{field: panel[field] for field in ("seconds", "error")},
            }
        )
    return rows


def _share(score: float, best: float) -> float | None:
    """Return a score as a share of the best, or None if their signs differ.

    Distances are negated, so for them it is the optimum's length over this order's.
    """
    if abs(score - best) <= 1e-12 * abs(best):
        return 1.0
    if best < 0:
        return best / score
    return score / best if score >= 0 else None


def _optimum(
    scene: Scene, axes: set[str], n_axes: int, flip: bool, monitor: Monitor | None
) -> Ordering:
    """Return the best order of `n_axes` columns that is found within the time limit."""
    measure = scene.settings.measure
    options = scene.options_for(measure)
    pool = scene.in_table_order(axes | set(scene.table.names))

    cache = scene.weight_cache.without_query(measure, pool, **options)
    if cache is not (
        axes_cache := scene.weight_cache.without_query(measure, list(axes), **options)
    ):
        # An optimum on the sample would say nothing of scores on every row.
        cache, pool = axes_cache, scene.in_table_order(axes)

    def solve() -> Ordering:
        found = find_order(
            cache,
            measure=measure,
            columns=pool,
            n_axes=n_axes,
            flip=flip,
            time_limit=_OPTIMUM_SECONDS,
            monitor=monitor,
            **options,
        )
        _stop_if_cancelled(monitor)
        return found

    key = (cache, find_measure(measure), pool, options)
    return scene.memo.get(("optimum", measure, n_axes, flip), key, solve)


def _crossings(scene: Scene, panel: Panel, monitor: Monitor | None) -> tuple[int, float | None]:
    """Return the number of line crossings in a panel, and their mean angle in degrees."""
    total, degrees, shape = 0, 0.0, scene.settings.axis_shape
    for pair in pairwise(panel["order"]):
        _stop_if_cancelled(monitor)
        flipped = [name for name in pair if name in panel["flipped"]]
        columns = [scene.scale(name) for name in pair]
        table = scene.table.with_columns(*map(scene.weight_cache.scaled_column, pair))
        compute = partial(crossings, table, pair, axis_shape=shape, flipped=flipped)
        gap = scene.memo.get(("crossings", pair, *flipped), (shape, columns), compute)
        if count := int(gap.counts[0]):
            total, degrees = total + count, degrees + count * float(gap.mean_angle)
    return total, degrees / total if total else None


def _stop_if_cancelled(monitor: Monitor | None) -> None:
    if monitor is not None and monitor.cancelled:
        raise Cancelled
