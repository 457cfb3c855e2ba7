"""The Keep and Exclude commands, and the breadcrumb trail that the page shows for them."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ...view.scene import Scene
from ...view.selection.narrowing import ACTIONS
from ...view.selection.spans import pack_mask
from ...view.selection.trail import crumbs, narrowing_changes
from ...view.settings import checks
from ..wire.payloads import Payload
from .counting import BackgroundQueries
from .editor import Editor
from .jobs import Job

_JOB = "engine narrow"


def narrow(editor: Editor, action: str) -> None:
    """Keep or exclude the selected rows, as `action` says."""
    editor.edit(lambda scene: scene.revised(narrowing_changes(scene, action)))


def widen(editor: Editor, steps: int) -> None:
    """Go back to the rows that were left after the first `steps` steps of `narrowed`."""
    editor.edit(lambda scene: scene.revised({"narrowed": scene.settings.narrowed[:steps]}))


def _narrow_from_page(editor: Editor, counting: BackgroundQueries, action: str) -> None:
    """Keep or exclude at once, or in a job if that takes queries."""
    action, scene = checks.one_of("action", action, ACTIONS), editor.scene
    if scene.rows.queries is None:
        narrow(editor, action)
    elif not counting.defer(partial(_narrow_from_page, editor, counting, action)):
        changes = narrowing_changes(scene, action)
        job = Job(
            _JOB,
            lambda monitor: scene.revised(changes, monitor),
            # The job's result keeps the surveyed subset alive, so this needs no second query.
            lambda job, _: editor.change(changes, job),
            is_stale=lambda now: now.brush_key != scene.brush_key,
        )
        editor.start(scene, job)


def narrowing_commands(
    editor: Editor, counting: BackgroundQueries
) -> dict[str, Callable[..., Any]]:
    return {"narrow": partial(_narrow_from_page, editor, counting), "widen": partial(widen, editor)}


def narrowing_traits(scene: Scene) -> dict[str, Any]:
    """Return the breadcrumb trail and, for a subset, `selected` as a mask of the whole table."""
    if scene.workspace.narrowing is None:
        return {"_trail": None}
    table, kept = scene.table, scene.table.kept
    trail: Payload = {"crumbs": [crumb._asdict() for crumb in crumbs(scene)], "kept": None}
    if kept is None:
        return {"_trail": trail}
    trail["kept"] = scene.memo.get("kept", None, lambda: pack_mask(kept))
    selected = scene.memo.get("selected", scene.filter, lambda: table.to_full_mask(scene.selected))
    return {"_trail": trail, "selected": selected}
