"""One selection in several widgets."""

from ..errors import InputError
from .base import TableWidget
from .sync.editor import EditorGroup


class Link:
    """What `link` returns. It keeps no widget alive, and need not be kept itself."""

    def __init__(self, widgets: tuple[TableWidget, ...]) -> None:
        self._group = EditorGroup(widget._editor for widget in widgets)
        widgets[0]._editor.lead(self._group)

    def unlink(self) -> None:
        """Stop sharing. Each widget keeps the selection that it has."""
        self._group.clear()


def link(*widgets: TableWidget) -> Link:
    """Share brushes, and the rows left, among widgets of one table, starting from the first's.

    They change together or not at all, and `undo` in any of them takes a shared change back.
    """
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
