"""Linking widgets, so that they share one selection."""

from ..errors import InputError
from .base import TableWidget
from .sync.editor import EditorGroup


class Link:
    """The handle that `link` returns.

    It keeps no widget alive, and the widgets stay linked if it is discarded.

    Parameters
    ----------
    widgets : tuple
        The widgets to link. Call `link`, which checks them, instead of this constructor.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> data = {"a": [1, 2, 3], "b": [6, 4, 5]}
    >>> plot, tour = pcp.ParallelCoordinates(data), pcp.GrandTour(data)
    >>> link = pcp.link(plot, tour)
    >>> link.unlink()
    """

    def __init__(self, widgets: tuple[TableWidget, ...]) -> None:
        self._group = EditorGroup(widget._editor for widget in widgets)
        widgets[0]._editor.link_group(self._group)

    def unlink(self) -> None:
        """Stop sharing. Each widget keeps its current selection.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3], "b": [6, 4, 5]}
        >>> plot, tour = pcp.ParallelCoordinates(data), pcp.GrandTour(data)
        >>> link = pcp.link(plot, tour)
        >>> link.unlink()
        >>> plot.brushes = {"a": (2, 3)}
        >>> tour.selected_count
        3
        """
        self._group.clear()


def link(*widgets: TableWidget) -> Link:
    """Share brushes, and the rows left by `keep` and `exclude`, among widgets of one table.

    The widgets change together or not at all, and `undo` in any of them undoes a shared change.

    Parameters
    ----------
    *widgets
        Two or more widgets with the same rows and columns. All take the first one's selection.

    Returns
    -------
    Link
        A handle whose `unlink` method ends the sharing.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> data = {"a": [1, 2, 3], "b": [6, 4, 5]}
    >>> plot, tour = pcp.ParallelCoordinates(data), pcp.GrandTour(data)
    >>> link = pcp.link(plot, tour)
    >>> plot.brushes = {"a": (2, 3)}
    >>> tour.selected_count
    2
    """
    if len(widgets) < 2 or not all(isinstance(widget, TableWidget) for widget in widgets):
        raise InputError("link takes two or more of this package's widgets: link(plot, tour)")
    workspaces = [widget._surveyed_editor().scene.workspace.whole for widget in widgets]
    if (
        len(
            {(s.rows.n_rows, frozenset(s.table.columns) - {*s.table.row_names}) for s in workspaces}
        )
        > 1
    ):
        raise InputError(
            "linked widgets need the same rows and columns; give each the same table, "
            "and choose its axes with columns=[...]"
        )
    return Link(widgets)
