"""Where the axes stand in 3D under the likeliest scales."""

from collections.abc import Callable

from ...view.scene import Scene
from ...weighting.registry import find_measure
from ..wire import Payload
from . import limits
from .choices import Choices

#: In milliseconds.
_FURTHER_FLOORS = 300


def floors_payload(choices: Choices, floor_of: Callable[[Scene], Payload]) -> Payload:
    saved, names = choices.saved, choices.axes
    if saved["plane"] == "ranks":
        return {}
    is_balloon, rows = saved["plane"] == "balloon", saved.table.n_rows
    has_missing = any(saved.table.columns[name].missing is not None for name in names)
    kernel = find_measure("pearson" if is_balloon else "neighbors").kernel
    cost = kernel.pair_cost(rows, has_missing, {}) * len(names) ** 2 / 2e6
    cost += 1 + len(names) * (0.2 if is_balloon else 4)
    budget = limits.Budget(_FURTHER_FLOORS)
    floors = [
        {"placings": choices.pattern(placings, names), "floor": floor_of(choices.scene(placings))}
        for placings in choices.likely_placings(names)
        if budget.spend(cost)
    ]
    return {"floors": [{"placings": choices.pattern({}, names)}, *floors]}
