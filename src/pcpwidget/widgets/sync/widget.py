"""The part of a widget that joins its editor, publisher and page channel to ipywidgets."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from typing import Any

import anywidget
from ipywidgets import Layout
from traitlets import All, Bunch, HasTraits, default

from ...engines.sharing import CONNECTIONS
from ...hosts import running_marimo
from ...table.brushes import is_listlike
from ...view.scene import Scene
from ...view.settings.rules import public
from ..hosts.lifetime import Lifetime
from ..traits import Derived
from ..wire.payloads import encodable
from .channel import PageChannel
from .counting import BackgroundQueries
from .editor import Editor
from .publisher import Publisher
from .waiting import as_callback, is_in_cell


class SyncedWidget(anywidget.AnyWidget):
    """A widget that sends its publisher's values as traits, and passes messages to its channel."""

    _inbox = Derived[list[dict[str, Any]]]()
    _ack = Derived[dict[str, int]]()
    _message = Derived[dict[str, Any]]()

    _publisher: Publisher
    _editor: Editor
    _counting: BackgroundQueries
    _channel: PageChannel
    #: Whether the comm opens with the widget, or only once a host asks for its id.
    _opens_comm_at_once: bool
    #: The names of the traits that the user observes.
    _observed: set[Any]
    _is_constructed = _is_closed = False

    def _start_syncing(self) -> None:
        """Finish construction, once the publisher has the first scene."""
        self._lifetime = Lifetime(self)
        self._publisher.put({"_is_reactive": bool(running_marimo())})
        anywidget.AnyWidget.__init__(self)
        self._is_constructed = True
        self._lifetime.update()
        self.on_msg(type(self)._on_message)
        if hasattr(self, "_ipython_display_"):
            # IPython prefers this method of ipywidgets 7, which knows only the live widget.
            self._ipython_display_ = None

    @default("layout")
    def _new_layout(self) -> Any:
        self._own_layout = Layout()
        return self._own_layout

    def open(self) -> None:
        """Open the comm, as in ipywidgets, unless that should wait until a host asks for it.

        Notebook exports hold the state of every open widget, so in the output modes "html" and
        "png" the comm does not open with the widget.
        """
        if self._opens_comm_at_once or self._is_constructed:
            with self._publisher.lock:
                super().open()

    @property
    def model_id(self) -> Any:
        """The id by which a host shows the widget. Asking for it keeps the widget alive."""
        if self.comm is None and not self._is_closed:
            self.open()
        if self._is_constructed and not self._is_closed:
            self._lifetime.note_display()
        return super().model_id

    @property
    def _scene(self) -> Scene:
        return self._editor.scene

    def _surveyed_editor(self) -> Editor:
        """Return the editor after any pending survey, as Python calls must not use a first look."""
        self._counting.finish_survey()
        return self._editor

    def _wait_for_page(self, settings: Collection[str] | None = None) -> None:
        """In a cell, wait for the page's work that may change `settings`; with None, any."""
        if not (self._is_constructed and is_in_cell()):
            return
        self._channel.wait_until_idle()
        while jobs := [
            job for editor in self._editor.linked() for job in editor.jobs.changing(settings)
        ]:
            with CONNECTIONS.lent():
                jobs[0].ended.wait()

    def _send_traits(self, names: list[str]) -> None:
        """Send some traits to the page in one message, first declaring those that are new."""
        new = {name: Derived[Any]() for name in names if not self.has_trait(name)}
        if new:
            # ipywidgets' own method would send each in a message of its own.
            HasTraits.add_traits(self, **new)
        if self.comm is None and not self._is_constructed:
            return
        self.keys.extend(new)
        if self.comm and (synced := [name for name in names if name in self.keys]):
            self.send_state(synced)

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> Any:
        """Return the synced traits, as in ipywidgets, without waiting for running jobs."""
        with as_callback():
            return encodable(super().get_state(key, drop_defaults))

    def send_state(self, key: Any = None) -> None:
        """Send synced traits to the page, as in ipywidgets, under the publisher's lock."""
        with self._publisher.lock:
            super().send_state(key)

    def _tell_observers(self, name: str, old: Any, new: Any) -> None:
        if name in self._scene.settings:
            old, new = public(old), public(new)
        change = Bunch(name=name, old=old, new=new, owner=self, type="change")
        may_query = self._scene.rows.queries and self._observed & {name, All}
        with as_callback(), CONNECTIONS.claimed() if may_query else nullcontext():
            # Not ipywidgets' own method, which would send the value again.
            HasTraits.notify_change(self, change)

    def observe(self, handler: Any, names: Any = All, type: Any = "change") -> None:
        """Call a function whenever some traits change, as in traitlets.

        Parameters
        ----------
        handler : callable
            Called with the change, which has `name`, `old`, `new` and `owner`.
        names : str or list of str, optional
            The traits to observe. By default, all of them.
        type : str, default "change"
            The type of notification.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.observe(lambda change: print(change.new), "selected_count")
        >>> plot.brushes = {"a": (2, 3)}
        2
        """
        # ipywidgets' own observers are added before `__init__`.
        self.__dict__.get("_observed", set()).update(names if is_listlike(names) else [names])
        super().observe(handler, names, type)

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """Apply state from the page, as in ipywidgets. Its settings change as one step."""
        with as_callback(), self._publisher.batch():
            if changes := {n: v for n, v in sync_data.items() if n in self._scene.settings}:
                self._editor.change(changes)
            self._channel.receive(sync_data.get("_inbox") or [])
        ours = {*self._publisher.values, "_inbox"}
        if others := {name: value for name, value in sync_data.items() if name not in ours}:
            super().set_state(others)

    def _on_message(self, message: Any, buffers: object) -> None:
        """Handle a `Message` of js/src/model/connection.ts: its commands, then its question."""
        if not isinstance(message, Mapping):
            return
        with as_callback():
            if "isShown" in message:
                self._lifetime.note_view(message["view"], message["isShown"])
            self._channel.receive(message.get("commands", ()))
            if "ask" in message:
                self.send(encodable(self._channel.answer({**message, "scene": self._scene})))

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Make a block's assignments one change: all of them, or none if any is refused.

        Returns
        -------
        context manager
            Observers are notified when it exits.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> with plot.hold_trait_notifications():
        ...     plot.flipped = ["a"]
        ...     plot.height = 300
        >>> plot.undo(), plot.flipped, plot.height
        (True, [], 420)
        """
        editor = (
            self._surveyed_editor()
            if self._is_constructed and not self._is_closed
            else self._editor
        )
        with editor.transaction(), super().hold_trait_notifications():
            yield

    @contextmanager
    def hold_sync(self) -> Iterator[None]:
        """Send a block's changes to the browser in one message.

        Returns
        -------
        context manager
            The message is sent when it exits.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> with plot.hold_sync():
        ...     plot.flipped = ["a"]
        ...     plot.height = 300
        """
        with self._publisher.batch(), super().hold_sync():
            yield

    def close(self) -> None:
        """Free the widget, in Python and in the browser.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.close()
        """
        self._is_closed = True
        if counting := self.__dict__.get("_counting"):
            counting.unwatch()
            self._editor.close()
        # ipywidgets keeps every open widget alive, and each has a layout widget of its own.
        if layout := self.__dict__.pop("_own_layout", None):
            layout.close()
        super().close()
