"""What the page needs to write its view as a view state or as code, with no kernel.

Its other half is js/src/persistence/viewState.ts. Settings travel as JSON text, as they are keyed
by columns' names. Those that are synced traits are left out, since the page has them already.
"""

import json
import uuid
from collections import Counter
from collections.abc import Mapping
from typing import Any

from ...hosts import current_request
from ...table.fingerprint import fingerprint
from ...view.code import MAX_LITERAL_ROWS
from ...view.scene import Scene
from ...view.settings.row_colors import is_by_row
from ...view.stored import state_header
from ..traits import Setting

#: Tells the widgets of this process from those of a kernel that has since been restarted.
_KERNEL_ID = uuid.uuid4().hex
#: How many widgets the running cell has made, by the id of its request.
_WIDGETS_PER_RUN = Counter[str]()


def _next_cell_position() -> str:
    """Return a new widget's cell and its number in that cell, which a rerun repeats; or ""."""
    if not (cell := current_request("metadata").get("cellId")):
        return ""
    run = current_request("header")["msg_id"]
    if run not in _WIDGETS_PER_RUN:
        _WIDGETS_PER_RUN.clear()
    _WIDGETS_PER_RUN[run] += 1
    return f"{cell} {_WIDGETS_PER_RUN[run]}"


class ViewPayloads:
    """The builder of these traits for one widget, which `pcp.<function>` creates."""

    def __init__(
        self, class_name: str, function: str, settings: Mapping[str, Setting[Any]]
    ) -> None:
        self._class_name, self._function = class_name, function
        self._unsynced = [name for name, each in settings.items() if not each.metadata.get("sync")]
        self._defaults = json.dumps({name: settings[name].initial for name in sorted(settings)})
        self._ids = {
            "kernel": _KERNEL_ID,
            "widget": uuid.uuid4().hex,
            "place": _next_cell_position(),
        }

    def traits(self, scene: Scene, arguments: Mapping[str, Any]) -> dict[str, Any]:
        """Return the traits for a scene. `arguments` are the constructor's non-setting keywords."""
        has_row_colors = is_by_row(scene.settings.color)
        names = [name for name in self._unsynced if not (name == "color" and has_row_colors)]

        constructor = {
            "header": state_header(self._class_name, scene),
            "function": self._function,
            "arguments": json.dumps(arguments),
            "defaults": self._defaults,
        }
        table = fingerprint(scene.workspace.whole.table)
        return {
            "_unsynced": json.dumps({name: scene.as_json(name) for name in names}),
            "_row_colors": _row_colors(scene) if has_row_colors else None,
            "_constructor": constructor,
            "_identity": {"table": table, **self._ids},
        }


def _row_colors(scene: Scene) -> str | None:
    if scene.whole_table.n_rows > MAX_LITERAL_ROWS:
        return None
    return scene.memo.get(
        "row colors", scene.settings.color, lambda: json.dumps(scene.as_json("color"))
    )
