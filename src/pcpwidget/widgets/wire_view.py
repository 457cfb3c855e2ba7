"""What the page needs to write its view as a view state or as code, with no kernel.

Its other half is js/src/model/viewState.ts. Settings travel as JSON text, as they are keyed by
columns' names. Those that are synced traits are left out, since the page has them already.
"""

import json
import uuid
from collections.abc import Mapping
from typing import Any

from ..table.fingerprint import fingerprint
from ..view.code import MOST_ROWS_WRITTEN_OUT
from ..view.row_colors import is_by_row
from ..view.scene import Scene
from ..view.stored import state_header
from .traits import Setting

#: Tells the widgets of this process from those of a kernel that has since been restarted.
_KERNEL_ID = uuid.uuid4().hex


class ViewPayloads:
    """Builds these traits for one widget, which `pcp.<function>` makes."""

    def __init__(
        self, class_name: str, function: str, settings: Mapping[str, Setting[Any]]
    ) -> None:
        self._class_name, self._function = class_name, function
        self._unsynced = [name for name, each in settings.items() if not each.metadata.get("sync")]
        self._defaults = json.dumps({name: settings[name].initial for name in sorted(settings)})
        self._widget_id = uuid.uuid4().hex

    def traits(self, scene: Scene, arguments: Mapping[str, Any]) -> dict[str, Any]:
        """`arguments` are the constructor's keywords that are no settings."""
        has_row_colors = is_by_row(scene["color"])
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
            "_identity": {"table": table, "kernel": _KERNEL_ID, "widget": self._widget_id},
        }


def _row_colors(scene: Scene) -> str | None:
    if scene.whole_table.n_rows > MOST_ROWS_WRITTEN_OUT:
        return None
    return scene.memo.get("row colors", scene["color"], lambda: json.dumps(scene.as_json("color")))
