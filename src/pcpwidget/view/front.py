"""The Pareto front as a filter. Brushes are its constraints, so it is found among their rows."""

from collections.abc import Sequence
from typing import Any

from ..errors import InputError
from ..table.filters import Condition, Filter
from ..table.pareto import EXAMPLE, Objectives, OnFront
from . import checks

FRONT_LABEL = "Pareto front"


def checked_front(value: Any, context: checks.Context) -> bool:
    if not checks.flag("front", value):
        return False
    if engine := context.table.engine:
        raise InputError(
            f"the Pareto front compares rows with each other, and the rows stay in {engine}; "
            "brush your constraints and plot selection() with pushdown=False, which loads them"
        )
    if not context.settings["objectives"]:
        raise InputError(
            "the Pareto front needs objectives; choose them in the axes' menus, "
            f"or set objectives={EXAMPLE}"
        )
    return True


def selecting(conditions: Sequence[Condition], objectives: Objectives | None) -> Filter:
    """The rows that meet some conditions or, with objectives, the front of those rows."""
    brushed = Filter(conditions)
    return Filter([OnFront(objectives, brushed)]) if objectives else brushed


def front_note(objectives: Objectives, titles: dict[str, str]) -> str:
    goals = (f"{direction} {titles.get(name, name)}" for name, direction in objectives.items())
    return f"{FRONT_LABEL} ({', '.join(goals)})"
