"""One selection in several widgets."""

import threading
from typing import Any

from ..errors import InputError
from .base import TableWidget

_SHARED = ("brushes", "linear_brushes", "objectives", "front", "narrowed")


class Link:
    """What `link` returns."""

    def __init__(self, widgets: tuple[TableWidget, ...]) -> None:
        self._widgets = widgets
        self._copying = threading.local()
        self._copy_from(widgets[0])
        for widget in widgets:
            widget.observe(self._on_change, _SHARED)

    def unlink(self) -> None:
        """Stop sharing. Each widget keeps the selection that it has."""
        for widget in self._widgets:
            widget.unobserve(self._on_change, _SHARED)
        self._widgets = ()

    def _on_change(self, change: Any) -> None:
        if not getattr(self._copying, "active", False):
            self._copy_from(change.owner)

    def _copy_from(self, source: TableWidget) -> None:
        self._copying.active, refusals = True, []
        try:
            for widget in self._widgets:
                if widget is not source and not widget._is_closed:
                    shared = {name: source._scene[name] for name in _SHARED}
                    try:
                        widget._editor.change(shared)
                    except InputError as error:
                        refusals.append(f"the linked {type(widget).__name__} is left out: {error}")
        finally:
            self._copying.active = False
        if refusals:
            raise InputError(f"{refusals[0]}. Give linked widgets the same table and color")


def link(*widgets: TableWidget) -> Link:
    """Share brushes, and the rows left, among widgets of one table, starting from the first's."""
    if len(widgets) < 2 or not all(isinstance(widget, TableWidget) for widget in widgets):
        raise InputError("link takes two or more of this package's widgets: link(plot, tour)")
    spaces = [widget._settled_editor().scene.workspace.whole for widget in widgets]
    if (
        len({(s.rows.n_rows, frozenset(s.table.columns) - {*s.table.row_names}) for s in spaces})
        > 1
    ):
        raise InputError(
            "linked widgets need the same rows and columns; give each the same table, "
            "and choose its axes with columns=[...]"
        )
    return Link(widgets)
