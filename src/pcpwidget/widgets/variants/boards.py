"""A comparison's scoreboard under other measures, and under the likeliest scales."""

from collections.abc import Callable
from contextlib import suppress

from ...errors import InputError
from ...ordering.optimal.subsets import MOST_COLUMNS
from ...view.derived.scoreboard import board_measures
from ...view.scene import Scene
from ..wire.payloads import Payload
from . import limits
from .choices import Choices, Placings
from .orders import search_cost
from .weighings import Weighing, Weighings

#: In milliseconds, for the boards of further scales and colours.
_FURTHER_BOARDS = 150


def boards_payload(
    choices: Choices, weighings: Weighings, board_of: Callable[[Scene], Payload]
) -> Payload:
    saved, names = choices.saved, weighings.ordered

    def case(scene: Scene, placings: Placings) -> Payload:
        # The optimum chooses among all columns, so the scale of each counts.
        found: Payload = {"placings": choices.pattern(placings, choices.columns)}
        if "separation" in board_measures(scene):
            found["color"] = choices.color_of(scene)
        return {"measure": scene["measure"], **found}

    boards, pool = [], len({*names, *saved.table.names})
    wanted: list[tuple[Weighing, Placings]] = []
    if pool <= MOST_COLUMNS and not limits.why_fixed("measure", saved, pool):
        own = [each for each in weighings.each if each.measure == saved["measure"]][:1]
        wanted = [(each, {}) for each in weighings.each if each not in own]
        wanted += [
            (each, placings)
            for placings in choices.likely_placings(names)
            for each in own
            if each.covers(placings) or not each.depends_on_scale
        ]
    budget, on_saved_scales = limits.Budget(_FURTHER_BOARDS), choices.scene()
    lengths = {len(panel["order"]) for panel in saved["panels"]}
    cost = len(lengths) * search_cost(pool) + pool * (0.5 + 4e-4 * saved.table.n_rows)
    for weighing, placings in wanted:
        color = weighing.color.get("color", choices.color)
        if (placings or color != choices.color) and not budget.spend(cost):
            continue
        changes = {name: weighing.scene[name] for name in ("measure", "measure_options", "color")}
        if color == choices.color:
            del changes["color"]
        with suppress(InputError):
            scene = (choices.scene(placings) if placings else on_saved_scales).revised(changes)
            boards.append(case(scene, placings) | {"board": board_of(scene)})
    return {"asScored": case(saved, {}), "boards": boards}
