"""What Optimize gives in a saved page: on the saved settings, and on others that it can hold."""

from contextlib import suppress
from typing import Any

from ...errors import InputError
from ...ordering import find_order, methods
from ...ordering.optimal.subsets import MOST_COLUMNS
from ...ordering.registry import find_method
from ...progress import Monitor, UntimedMonitor
from ...view.derived.search import search, weighs_selection
from ...view.scene import Scene
from ..wire.geometry import ordering_payload
from ..wire.payloads import Payload
from . import limits
from .choices import Choices, Placings
from .weighings import Weighing, Weighings

_SAVED_SECONDS = 3
_BY_WEIGHTS = ("optimal", "greedy")
_ALL_METHODS_CELLS = 500_000
#: In milliseconds: for the orders of further scales and colours, and for those of further targets.
_FURTHER_ORDERS, _FURTHER_TARGETS = 110, 30


def saved_orders(scene: Scene) -> list[Payload]:
    """Each method's order on the saved settings. A view that is saved again gets the same."""
    key = (scene.settings, weighs_selection(scene), list(map(find_method, methods())))
    if scene.table.engine:
        return _find_orders(scene)
    return scene.memo.get("saved orders", key, lambda: _find_orders(scene))


def _find_orders(scene: Scene) -> list[Payload]:
    small = scene.table.n_rows * len(scene["order"]) <= _ALL_METHODS_CELLS
    options, orders, cache = _options(scene), [], scene.weight_cache
    if scene.table.engine:
        # Only what needs no further query.
        measure, small = scene["measure"], False
        if (
            cache.without_query(measure, options["columns"], **scene.options_for(measure))
            is not cache
        ):
            return []
    for method in methods() if small else ("table", *_BY_WEIGHTS):
        # A method that cannot order this table is just not offered.
        with suppress(Exception):
            # Past the subsets, only the clock can end a search for the optimum.
            is_bounded = method != "optimal" or len(scene["order"]) <= MOST_COLUMNS
            monitor = UntimedMonitor() if is_bounded else Monitor()
            found = search(scene, scene["order"], method, options, monitor)
            orders.append(ordering_payload(found, options))
    return orders


def _options(scene: Scene) -> dict[str, Any]:
    columns = scene.in_table_order(set(scene["order"]))
    rows = {"rows": "selected"} if weighs_selection(scene) else {}
    return {"columns": columns, "time_limit": _SAVED_SECONDS, **rows}


def search_cost(n_axes: int) -> float:
    """In milliseconds, of a proof by subsets."""
    return 0.3 + 0.06 * n_axes + n_axes**2 * 2.0**n_axes * 2e-6


def orders_payload(choices: Choices, weighings: Weighings, saved: list[Payload]) -> Payload:
    """Each is a case with what is found in it. The first that matches holds."""
    by_target = any(each["method"] == "target" for each in saved)
    return {
        "savedOrders": [_case(choices, weighings, each["method"]) for each in saved],
        "orders": _by_weights(choices, weighings),
        "targets": _by_target(choices) if by_target and not choices.saved["target"] else [],
    }


def _case(choices: Choices, weighings: Weighings, method: str) -> Payload:
    saved, names = choices.saved, weighings.ordered
    if method == "table":
        return {}
    if method == "target":
        return {} if saved["target"] else {"color": choices.color}
    if method in _BY_WEIGHTS:
        return weighings.case(saved, {}, names)
    found, on_saved_scales = find_method(method), {"placings": choices.pattern({}, names)}
    takes_options = found.own_measure == saved["measure"] and saved["measure_options"]
    if takes_options or not (found.reads_rows or method == "wegman"):
        return weighings.case(saved, {}, names) | on_saved_scales
    return on_saved_scales


def _by_weights(choices: Choices, weighings: Weighings) -> list[Payload]:
    """Only where the proof is by subsets, which needs no time limit."""
    names = weighings.ordered
    if len(names) > MOST_COLUMNS:
        return []
    budget, cost = limits.Budget(_FURTHER_ORDERS), 0.5 + search_cost(len(names))
    chips = choices.offered(names).items()
    wanted = [
        (each, placings)
        for placings in (dict[str, int](), *choices.likely_placings(names))
        for each in weighings.each
        if each.covers(placings)
    ]

    def is_recolored(weighing: Weighing) -> bool:
        return bool(weighing.color.get("color", choices.color) != choices.color)

    def unlikeliness(weighing: Weighing, placings: Placings) -> int:
        is_usual = weighing.measure in (choices.saved["measure"], "pearson")
        return 2 * is_recolored(weighing) + (0 if placings.items() <= chips else 3 - 2 * is_usual)

    wanted.sort(key=lambda each: unlikeliness(*each))
    orders = []
    for weighing, placings in wanted:
        is_further = placings or is_recolored(weighing)
        is_saved = not is_further and weighing.measure == choices.saved["measure"]
        if is_saved or (is_further and not budget.spend(cost)):
            continue
        weights = weighing.among(names, placings)
        found = (find_order(weights, m, time_limit=None, monitor=Monitor()) for m in _BY_WEIGHTS)
        best, greedy = found
        orders.append(
            {
                **weighings.case(weighing.scene, placings, names),
                "optimal": weights.indices(best.columns),
                "isOptimal": bool(best.is_optimal),
                "greedy": weights.indices(greedy.columns),
            }
        )
    return orders


def _by_target(choices: Choices) -> list[Payload]:
    """With no target of its own, the method takes the colour column."""
    saved, budget, orders = choices.saved, limits.Budget(_FURTHER_TARGETS), []
    options, cost = _options(saved), len(saved["order"]) * (1 + 3e-5 * saved.table.n_rows)
    for color in choices.other_colors:
        with suppress(InputError):
            if budget.spend(cost):
                scene = choices.scene(color=color)
                found = search(scene, saved["order"], "target", options, Monitor())
                orders.append({"color": color, "found": ordering_payload(found, options)})
    return orders
