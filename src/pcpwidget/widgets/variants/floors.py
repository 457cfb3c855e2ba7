"""Where the axes stand in 3D under the likeliest scales."""

from collections.abc import Callable

from ...view.scene import Scene
from ...weighting.registry import find_measure
from ..wire.payloads import Payload
from . import limits
from .choices import Choices

#: In milliseconds: for all further floors, and what one takes beside its weights.
_FURTHER_FLOORS = {"balloon": 100, "neighbors": 700}
_ONE_FLOOR = {"balloon": 3, "neighbors": 200}


def floors_payload(choices: Choices, floor_of: Callable[[Scene], Payload]) -> Payload:
    """Takes the scales that have no floor out of the choices."""
    saved, names, plane = choices.saved, choices.axes, choices.saved["plane"]
    if plane == "ranks":
        return {}
    has_missing = any(saved.table.columns[name].missing is not None for name in names)
    kernel = find_measure("pearson" if plane == "balloon" else "neighbors").kernel
    pair = kernel.pair_cost(saved.table.n_rows, has_missing, {})
    cost = _ONE_FLOOR[plane] + len(names) ** 2 / 2 * pair / 1e6
    budget, chips = limits.Budget(_FURTHER_FLOORS[plane]), choices.offered(names).items()
    # A layout by neighbours is too slow to make on the off chance.
    made = [
        placings
        for placings in choices.likely_placings(names)
        if (plane == "balloon" or placings.items() <= chips) and budget.spend(cost)
    ]
    for name, column in choices.columns.items():
        column.restrict({each.get(name, 0) for each in made}, limits.LACKING["floor"])
    floors = [
        {"placings": choices.pattern(placings, names), "floor": floor_of(choices.scene(placings))}
        for placings in made
    ]
    return {"floors": [{"placings": choices.pattern({}, names)}, *floors]}
