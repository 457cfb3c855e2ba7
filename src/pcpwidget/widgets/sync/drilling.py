"""Keep and Exclude from the page, and the trail that it shows."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ...view.scene import Scene
from ...view.selection.narrowing import ACTIONS
from ...view.selection.spans import pack_mask
from ...view.selection.trail import crumbs, narrowing_changes
from ...view.settings import checks
from ..wire.payloads import Payload
from .counting import Counting
from .editor import Editor
from .jobs import Job

_JOB = "engine narrow"


def narrow(editor: Editor, action: str) -> None:
    editor.edit(lambda scene: scene.revised(narrowing_changes(scene, action)))


def widen(editor: Editor, steps: int) -> None:
    """Go back to the rows that the first so many steps left."""
    editor.edit(lambda scene: scene.revised({"narrowed": scene["narrowed"][:steps]}))


def _narrow_from_page(editor: Editor, counting: Counting, action: str) -> None:
    action, scene = checks.one_of("action", action, ACTIONS), editor.scene
    if not scene.table.engine:
        narrow(editor, action)
    elif not counting.defer(partial(_narrow_from_page, editor, counting, action)):
        changes = narrowing_changes(scene, action)
        job = Job(
            _JOB,
            lambda monitor: scene.revised(changes, monitor),
            # While the job holds its scene, the surveyed rows are there to be found.
            lambda job, _: editor.change(changes, job),
            is_stale=lambda now: now.brush_key != scene.brush_key,
        )
        editor.start(scene, job)


def drilling_commands(editor: Editor, counting: Counting) -> dict[str, Callable[..., Any]]:
    return {"narrow": partial(_narrow_from_page, editor, counting), "widen": partial(widen, editor)}


def drilling_traits(scene: Scene) -> dict[str, Any]:
    """What narrowing adds to the traits of the rows left, or changes in them."""
    if scene.workspace.narrowing is None:
        return {"_trail": None}
    table, kept = scene.table, scene.table.kept
    trail: Payload = {"crumbs": [crumb._asdict() for crumb in crumbs(scene)], "kept": None}
    if kept is None:
        return {"_trail": trail}
    trail["kept"] = scene.memo.get("kept", None, lambda: pack_mask(kept))
    selected = scene.memo.get("selected", scene.filter, lambda: table.in_whole(scene.selected))
    return {"_trail": trail, "selected": selected}
