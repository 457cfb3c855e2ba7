"""The Pareto front as a filter. Brushes are its constraints, so it is found among their rows."""

from collections.abc import Sequence
from typing import Any

from ...errors import InputError
from ...rows.filters import Condition, Filter
from ...rows.pareto import EXAMPLE, Objectives, OnFront, Unbeaten
from ...table import Table
from ..settings import checks

FRONT_LABEL = "Pareto front"
#: The most front rows that an engine compares each row with. Each is a term of the query.
_MAX_RIVALS = 64


def checked_front(value: Any, context: checks.Context) -> bool:
    if not checks.flag("front", value):
        return False
    if not context.settings["objectives"]:
        raise InputError(
            "the Pareto front needs objectives; choose them in the axes' menus, "
            f"or set objectives={EXAMPLE}"
        )
    return True


def selection_filter(
    conditions: Sequence[Condition], objectives: Objectives | None, sample: Table
) -> Filter:
    """Return the filter of the rows that meet `conditions` or, with `objectives`, their front.

    An engine must test each row by itself, so it selects those that the sample's front does not
    dominate.
    """
    brushed = Filter(conditions)
    if not objectives:
        return brushed
    front = OnFront(objectives, brushed)
    if sample.has_every_row:
        return Filter([front])
    return Filter([*conditions, Unbeaten.by_front_of(sample, front, _MAX_RIVALS)])


def front_notices(where: Filter, is_sample: bool) -> list[str]:
    """Return a notice if an engine's front is approximate."""
    tests = [condition for condition in where.conditions if isinstance(condition, Unbeaten)]
    if not tests or not (is_sample or len(tests[0].rivals) == _MAX_RIVALS):
        return []
    return [
        "The front goes by the sample: it has every row of the true front, and others that no "
        "sampled row beats. Keep them and select it again to come nearer, or plot selection() "
        "with pushdown=False."
    ]


def front_note(objectives: Objectives, titles: dict[str, str]) -> str:
    """Return a caption such as "Pareto front (min loss, max speed)"."""
    goals = (f"{direction} {titles.get(name, name)}" for name, direction in objectives.items())
    return f"{FRONT_LABEL} ({', '.join(goals)})"
