"""Freeing the widgets that nothing shows and nothing refers to.

ipywidgets keeps every open widget alive, and a plot holds its whole table. So a widget's entry in
that registry is strong only while some output may show it, and weak otherwise.
"""

import gc
import weakref
from typing import Any

from ipywidgets.widgets import widget as ipywidgets_module

from ...hosts import current_request, notebook_shell

#: Stands for an output made in another widget's callback. It has no cell, and ends with its view.
_CALLBACK = "callback"
#: Stands for an output in a host that does not report when outputs are cleared.
_UNKNOWN = "unknown"

#: Every open widget by its id. ipywidgets 7 keeps them on the class.
_REGISTRY: dict[str, Any] = (
    ipywidgets_module._instances
    if hasattr(ipywidgets_module, "_instances")
    else ipywidgets_module.Widget.widgets
)
_LIFETIMES = weakref.WeakSet["Lifetime"]()
_WATCHED_SHELLS = weakref.WeakSet[Any]()


class Lifetime:
    """The record of where one widget is displayed, which decides whether it is kept alive."""

    def __init__(self, widget: Any) -> None:
        self._widget = weakref.ref(widget)
        #: The ids of the cells whose output has the widget, or one of the two names above.
        self._outputs: set[str] = set()
        #: The ids of the views that pages have opened and not closed.
        self._views: set[str] = set()
        _LIFETIMES.add(self)

    @property
    def is_shown(self) -> bool:
        return bool(self._outputs or self._views)

    def note_display(self) -> None:
        """Record that the running cell, or some host, is about to show the widget."""
        self._outputs.add(_current_output())
        self.update()

    def note_view(self, view: str, is_shown: bool) -> None:
        """Record that a page has opened a view of the widget, or closed one."""
        self._views = self._views | {view} if is_shown else self._views - {view}
        if not self._views:
            self._outputs.discard(_CALLBACK)
        self._release_if_hidden()

    def note_cleared(self, cells: set[str]) -> None:
        """Record that some cells have lost their outputs."""
        if self._outputs & cells:
            self._outputs -= cells
            self._release_if_hidden()

    def update(self) -> None:
        """Make the references that ipywidgets has to the widget strong or weak."""
        widget = self._widget()
        if widget is None or widget.comm is None:
            return
        reference = widget if self.is_shown else weakref.proxy(widget)
        _REGISTRY[widget.comm.comm_id] = reference
        widget.comm.on_msg(lambda message: reference._handle_msg(message))

    def _release_if_hidden(self) -> None:
        self.update()
        if not self.is_shown and hasattr(shell := notebook_shell(), "displayhook"):
            _weaken_output_history(shell, self._widget())
            _COLLECTOR.is_due = True


class _Collector:
    """A garbage collection that runs after a cell in which a widget was released.

    A widget has reference cycles, and the size of its arrays never triggers a collection.
    """

    is_due = False

    def run(self, *_: object) -> None:
        if self.is_due:
            self.is_due = False
            gc.collect()


_COLLECTOR = _Collector()


def _current_output() -> str:
    """Return the id of the running cell, or `_CALLBACK` or `_UNKNOWN`. Hooks the shell once."""
    # Solara has a stand-in for the shell, which runs no cells.
    if not hasattr(shell := notebook_shell(), "displayhook"):
        return _UNKNOWN
    if shell not in _WATCHED_SHELLS:
        _WATCHED_SHELLS.add(shell)
        shell.events.register("pre_run_cell", _note_cell_starts)
        shell.events.register("post_run_cell", _COLLECTOR.run)
    if shell.displayhook.exec_result is None:
        return _CALLBACK
    return str(current_request("metadata").get("cellId", _UNKNOWN))


def _note_cell_starts(*_: object) -> None:
    """Forget the outputs of the cell about to run, and of those JupyterLab reports as deleted."""
    metadata = current_request("metadata")
    cells = {metadata.get("cellId", ""), *metadata.get("deletedCells", ())}
    for lifetime in list(_LIFETIMES):
        lifetime.note_cleared(cells)


def _weaken_output_history(shell: Any, widget: Any) -> None:
    """Replace the widget by a weak proxy in IPython's `Out[n]` and `_n`, which outlive outputs."""
    history = shell.user_ns.get("_oh", {})
    for number in [number for number, result in history.items() if result is widget]:
        history[number] = proxy = weakref.proxy(widget)
        for namespace in (shell.user_ns, shell.user_ns_hidden):
            if namespace.get(f"_{number}") is widget:
                namespace[f"_{number}"] = proxy
