"""The weights and orders of each measure that a saved page offers, on its saved scales."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...ordering.optimal.subsets import MOST_COLUMNS
from ...progress import Monitor, UntimedMonitor
from ...view.derived.search import displayed_weights, search, weighs_selection
from ...view.scene import Scene
from ...weighting.registry import find_measure
from ..wire.geometry import ordering_payload, weights_payload
from ..wire.payloads import Payload
from . import limits

#: Offered beside the saved measure. These are quick on any table within the size limits.
MEASURES = ("mutual_information", "pearson", "spearman")
_SEARCH_SECONDS = 3


def measures_payload(saved: Scene, names: set[str], is_fixed: bool, is_plot: bool) -> list[Payload]:
    """Return an entry for each measure, the saved one first, with its weights among `names`.

    A plot, unlike a comparison, also has orders for Optimize, and may have an XY plot.
    """
    orders = {"orders": _saved_orders(saved)} if is_plot else {}
    entries = [_entry(saved, names) | orders]
    others = [] if is_fixed else [name for name in MEASURES if name != saved.settings.measure]
    for measure in others:
        # A measure that nobody chose must not warn, or stop the page from being saved.
        with np.errstate(all="ignore"), suppress(InputError):
            scene = _with_measure(saved, measure)
            entry = _entry(scene, names) | {"weights": _weights(scene, names)}
            if is_plot:
                entry["orders"] = _orders(scene)
                entry["pairWeights"] = scene.settings.scatter and _weights(
                    scene, set(scene.settings.scatter)
                )
            entries.append(entry)
    return entries


def _with_measure(saved: Scene, measure: str) -> Scene:
    """Return a fork of a scene with another measure, which weighs the same rows."""
    scene = saved.fork().revised({"measure": measure})
    if saved.search_result and weighs_selection(saved):
        # A search result says that the selection is weighed, but only in its own scene's workspace.
        return scene.with_result(replace(saved.search_result, scene=scene))
    return scene


def _entry(scene: Scene, names: set[str]) -> Payload:
    """Return the name of a scene's measure, what its weights depend on, and their notices."""
    measure = scene.settings.measure
    kernel = find_measure(measure).kernel
    return {
        "name": measure,
        "dependsOnScales": kernel.depends_on_scale(scene.options_for(measure)),
        "dependsOnColor": kernel.wants_classes(scene.settings.measure_options),
        "notices": list(displayed_weights(scene, names).notices),
    }


def _weights(scene: Scene, names: set[str]) -> Payload:
    return weights_payload(displayed_weights(scene, names), weighs_selection(scene), False)


def _saved_orders(scene: Scene) -> list[Payload]:
    """Return the saved measure's orders. They are cached, as a timed search may end elsewhere."""
    if scene.table.has_every_row:
        key = (scene.settings, weighs_selection(scene))
        return scene.memo.get("saved orders", key, lambda: _orders(scene))
    measure, cache = scene.settings.measure, scene.weight_cache
    columns = scene.in_table_order(set(scene.settings.order))
    needs_query = cache.without_query(measure, columns, **scene.options_for(measure)) is not cache
    return [] if needs_query else _orders(scene)


def _orders(scene: Scene) -> list[Payload]:
    """Return the orders that Optimize offers. No scale changes them, except through the weights."""
    axes, methods, orders = scene.settings.order, ["table", "optimal", "greedy"], []
    if scene.table.has_every_row and scene.table.n_rows * len(axes) <= limits.MAX_CELLS:
        methods.append("target")
    options: dict[str, Any] = {"columns": scene.in_table_order(set(axes))}
    options["time_limit"] = _SEARCH_SECONDS
    if weighs_selection(scene):
        options["rows"] = "selected"
    for method in methods:
        # Only the clock can end a search for the optimum of more axes than the exact solver takes.
        is_timed = method == "optimal" and len(axes) > MOST_COLUMNS
        # A method that cannot order this table, such as "target" with no target, is not offered.
        with suppress(InputError):
            found = search(
                scene, axes, method, options, Monitor() if is_timed else UntimedMonitor()
            )
            orders.append(ordering_payload(found, options))
    return orders
