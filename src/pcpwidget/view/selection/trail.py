"""Adding a step to `narrowed`, and the breadcrumb trail that describes the steps."""

from typing import NamedTuple

from ...table import Column
from ...table.bounds import bound_text
from ...table.brushes import Brush, brush_json
from ...table.days import upper_bound_text
from ..scene import Scene
from ..settings.checks import Settings
from ..settings.rules import NOTHING_SELECTED
from .front import front_note
from .narrowing import Step, brushed_by
from .shared import color_rows

_MAX_NAMED = 6


class Crumb(NamedTuple):
    """One entry of the breadcrumb trail."""

    text: str
    #: A longer description, with the ranges of the step's brushes.
    detail: str


def narrowing_changes(scene: Scene, action: str) -> Settings:
    """Return the changes of settings that keep, or exclude, the selected rows."""
    on_colors = color_rows(scene)
    step = Step(action=action, rows=scene.settings.row_brushes | on_colors)
    step["brushes"] = {
        n: brush for n, brush in scene.settings.brushes.items() if n not in on_colors
    }
    step["linear_brushes"] = scene.settings.linear_brushes
    step["front"] = scene.settings.objectives if scene.settings.front else {}
    return {"narrowed": [*scene.settings.narrowed, step], **NOTHING_SELECTED}


def crumbs(scene: Scene) -> list[Crumb]:
    """Return a breadcrumb for the whole table and one for each step; none if there is no step."""
    if scene.workspace.narrowing is None:
        return []
    counts, columns = scene.workspace.narrowing.counts, scene.workspace.whole.table.columns
    found = [Crumb(f"all {counts[0]:,} {'row' if counts[0] == 1 else 'rows'}", "")]
    for step, before, left in zip(scene.settings.narrowed, counts, counts[1:], strict=False):
        done = f"kept {left:,}" if step["action"] == "keep" else f"excluded {before - left:,}"
        brushes = step.get("brushes", {}).items()
        lines = [
            f"{scene.title(name)}: {_brush_text(columns[name], each)}" for name, each in brushes
        ]
        lines += [front_note(step["front"], scene.settings.labels)] if "front" in step else []
        found.append(
            Crumb(f"{done} by {brushed_by(step, scene.settings.labels)}", "\n".join(lines))
        )
    return found


def _brush_text(column: Column, brush: Brush) -> str:
    def one(part: object) -> str:
        if not isinstance(part, tuple):
            return "missing" if part is None else str(part)
        low, high = bound_text(column, part[0]), upper_bound_text(column, part[1])
        if low and high:
            return low if low == high else f"{low} to {high}"
        return f"from {low}" if low else f"up to {high}" if high else "any value"

    parts = brush_json(column, brush) if column.is_category else brush
    more = f" and {len(parts) - _MAX_NAMED:,} more" if len(parts) > _MAX_NAMED else ""
    return ", ".join(map(one, parts[:_MAX_NAMED])) + more
