"""The `narrowed` setting: steps that keep or exclude the rows of some brushes.

Each step is read against the rows that those before it left, as its axes showed them.
"""

import base64
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..arrays import Mask
from ..errors import InputError, unknown
from ..table import Table
from ..table.brushes import checked_brush
from ..table.pareto import checked_objectives
from . import checks
from .axis_settings import brushes_json
from .front import FRONT_LABEL, checked_front
from .linear import linear_json, read_linear_brush

#: An `action`, and any of `brushes`, `linear_brushes`, the objectives of a `front`, and `rows`.
#: Those stand for brushes on colours by row, which may since have gone: by name, what they picked.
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
        "rows": _checked_rows(value.get("rows", {}), table),
    }
    checked_front(bool(parts["front"]), context._replace(settings={"objectives": parts["front"]}))
    action = checks.one_of("action", value["action"], ACTIONS)
    if not any(parts.values()):
        raise InputError(f"no rows are brushed, so there is nothing to {action}; brush some first")
    return {"action": action, **{field: part for field, part in parts.items() if part}}


checked_steps = checks.each(_checked_step)


def _checked_rows(value: Any, table: Table) -> dict[str, str]:
    if not isinstance(value, Mapping):
        raise _damaged_rows()
    for text in value.values():
        table.check_has_every_row("a step of narrowed")
        rows_from_text(text, table.n_rows)
    return {str(name): text for name, text in value.items()}


def rows_as_text(mask: Mask) -> str:
    return f"{len(mask)}:{base64.b64encode(zlib.compress(np.packbits(mask).tobytes())).decode()}"


def rows_from_text(text: Any, n_rows: int) -> Mask:
    length, _, packed = str(text).partition(":")
    size = (n_rows + 7) // 8
    try:
        bits = zlib.decompressobj().decompress(base64.b64decode(packed), size + 1)
    except (ValueError, zlib.error):
        raise _damaged_rows() from None
    if length != str(n_rows) or len(bits) != size:
        raise _damaged_rows()
    return np.unpackbits(np.frombuffer(bits, np.uint8), count=n_rows).view(bool)


def _damaged_rows() -> InputError:
    return InputError(
        "the rows of a step of narrowed are damaged, or are those of a table of another length; "
        "leave that step out"
    )


def steps_json(steps: list[Step], table: Table) -> list[Step]:
    forms: dict[str, checks.ToJson] = {"brushes": brushes_json, "linear_brushes": linear_json}
    return [
        {field: forms[field](part, table) if field in forms else part for field, part in s.items()}
        for s in steps
    ]


def brushed_by(step: Step, titles: Mapping[str, str]) -> str:
    """The columns, and the labels of other filters, that a step goes by."""
    names = [titles.get(name, name) for name in (*step.get("brushes", ()), *step.get("rows", ()))]
    labels = [brush["label"] for brush in step.get("linear_brushes", ())]
    labels += [FRONT_LABEL] if step.get("front") else []
    return ", ".join(dict.fromkeys([*names, *labels]))
