"""The `narrowed` setting: steps that keep or exclude the rows of some brushes.

Each step is read against the rows that those before it left, as its axes showed them.
"""

from collections.abc import Mapping
from typing import Any

from ...errors import InputError, unknown
from ...rows.pareto import checked_objectives
from ...table import Table
from ...table.brushes import checked_brush
from ..settings import checks
from ..settings.axes import brushes_json
from .front import FRONT_LABEL, checked_front
from .linear import linear_json, read_linear_brush
from .row_brushes import checked_row_sets

#: An `action`, and any of `brushes`, `linear_brushes`, the objectives of a `front`, and `rows`.
#: `rows` holds, by name, the packed masks of brushes on per-row colours, which may since have gone.
Step = dict[str, Any]
ACTIONS = ("keep", "exclude")
_FIELDS = ("action", "brushes", "linear_brushes", "front", "rows")


def _checked_step(value: Any, context: checks.Context) -> Step:
    table = context.table
    if not isinstance(value, Mapping) or "action" not in value:
        raise InputError(
            'a step of narrowed is a dict like {"action": "keep", "brushes": {"a": (0, 1)}}, '
            f"not {value!r}; keep() and exclude() make them"
        )
    for field in value:
        if field not in _FIELDS:
            raise unknown("key", field, _FIELDS, "a step of narrowed")
    given = checks.by_column("brushes", value.get("brushes"), table)
    brushes = {name: checked_brush(table.columns[name], brush) for name, brush in given.items()}
    linear = checks.listed("linear_brushes", value.get("linear_brushes", []))
    parts = {
        "brushes": {name: brush for name, brush in brushes.items() if brush},
        "linear_brushes": [read_linear_brush(brush, context) for brush in linear],
        "front": checked_objectives(value.get("front"), table),
        "rows": checked_row_sets(value.get("rows", {}), table, "a step of narrowed"),
    }
    checked_front(bool(parts["front"]), context._replace(settings={"objectives": parts["front"]}))
    action = checks.one_of("action", value["action"], ACTIONS)
    if not any(parts.values()):
        raise InputError(f"no rows are brushed, so there is nothing to {action}; brush some first")
    return {"action": action, **{field: part for field, part in parts.items() if part}}


checked_steps = checks.each(_checked_step)


def steps_json(steps: list[Step], table: Table) -> list[Step]:
    forms: dict[str, checks.ToJson] = {"brushes": brushes_json, "linear_brushes": linear_json}
    return [
        {field: forms[field](part, table) if field in forms else part for field, part in s.items()}
        for s in steps
    ]


def brushed_by(step: Step, titles: Mapping[str, str]) -> str:
    """Return the titles of the columns and other filters that a step uses, joined by commas."""
    names = [titles.get(name, name) for name in (*step.get("brushes", ()), *step.get("rows", ()))]
    labels = [brush["label"] for brush in step.get("linear_brushes", ())]
    labels += [FRONT_LABEL] if step.get("front") else []
    return ", ".join(dict.fromkeys([*names, *labels]))
