"""The methods that export a widget as code, a figure or a page, and display it in a cell."""

import hashlib
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

from ..export.files import require_matplotlib, save
from ..export.html import exact_values_fit, offline_page
from ..hosts import notebook_shell, running_marimo
from ..view.code import as_python
from ..view.older_states import is_in_format_1
from ..view.scene import Scene
from ..view.workspace import Workspace
from .hosts.cell import Bundle, figure_bundle, live_bundle, page_bundle
from .hosts.output import output_mode
from .opening import TableOpener
from .sync.widget import SyncedWidget
from .wire.scene_traits import offline_traits

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..figures.backends.backend import Backend

#: Name prefixes of the traits that a saved page omits, or replaces with its own.
_LIVE_ONLY = ("_column_", "_gap_", "_listing", "_ack", "_identity", "_first_view", "_history_state")


class ExportableWidget(SyncedWidget):
    """The export and display methods of `TableWidget`, and the hooks that they call."""

    #: The name of the widget's front-end bundle in static/.
    _bundle: ClassVar[str]
    #: The public name that creates the widget, such as "compare" for `pcp.compare`.
    _kind: ClassVar[str]
    #: Whether a cell's output also stores a PNG of the figure.
    _still: bool
    _opener: TableOpener

    if TYPE_CHECKING:  # `TableWidget` defines these.

        def view_state(self) -> dict[str, Any]: ...

        def _default_scene(self, workspace: Workspace) -> Scene: ...

    def to_python(self) -> str:
        """Return Python code that rebuilds this view.

        Returns
        -------
        str
            The code. It calls the table `df`, and omits settings that have their defaults.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.flipped = ["b"]
        >>> "flipped=['b']" in plot.to_python()
        True
        """
        self._wait_for_page()
        scene = self._scene
        defaults = self._default_scene(scene.workspace).settings
        arguments = self._opener.arguments(scene.table)
        if is_in_format_1(scene.workspace):
            calls = [f"restore({self.view_state()!r})"]
            return as_python(self._kind, scene.with_settings(defaults), defaults, arguments, calls)
        return as_python(self._kind, scene, defaults, arguments, self._extra_python_calls())

    def to_matplotlib(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the view with matplotlib.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default a new figure is made.

        Returns
        -------
        matplotlib.figure.Figure
            The figure that holds the drawing.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> figure = plot.to_matplotlib()
        >>> figure.savefig("plot.png")
        """
        require_matplotlib("a static figure")
        from ..figures.backends.matplotlib_backend import MatplotlibBackend

        self._wait_for_page()
        backend = MatplotlibBackend(ax)
        self._counting.complete()
        self._draw(backend)
        return backend.figure

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        dpi: float | None = None,
        size: tuple[float, float] | None = None,
    ) -> None:
        """Write an interactive page that works offline, or a static figure.

        A failure leaves an existing file intact. Figures need matplotlib.

        Parameters
        ----------
        path : str or path-like
            The file to write. Its suffix sets the format: `.html`, `.png`, `.svg` or `.pdf`.
        dpi : float, optional
            A figure's dots per inch, 200 by default. Not for `.html`.
        size : (float, float), optional
            A figure's width and height in inches. Not for `.html`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.save("plot.html")
        >>> plot.save("plot.png", dpi=100, size=(6, 4))
        """
        save(path, self.to_html, self.to_matplotlib, dpi, size)

    def to_html(self) -> str:
        """Return the interactive page that `save` writes as `.html`.

        Returns
        -------
        str
            A whole HTML document, which needs no network and no Python.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.to_html().splitlines()[0]
        '<!doctype html>'
        """
        self._wait_for_page()
        return self._offline_page(in_cell=False)

    def show(self) -> None:
        """Display the widget in a notebook. Anywhere else, open its saved page in the browser.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.show()  # doctest: +SKIP
        """
        if marimo := running_marimo():
            marimo.output.append(self)
        elif notebook_shell():
            from IPython.display import display

            display(self)  # type: ignore[no-untyped-call]
        else:
            from ..export.browser import open_in_browser

            open_in_browser(self.to_html())

    def __repr__(self) -> str:
        scene = self._scene
        size = f"{scene.rows.n_rows:,} rows, {len(self._axes(scene)):,} axes"
        return f"{type(self).__name__}({size})"

    def _repr_mimebundle_(self, **kwargs: Any) -> Bundle | None:
        if (mode := output_mode()) != "widget":
            return page_bundle(self) if mode == "html" else figure_bundle(self)
        view = None if self._is_closed else super()._repr_mimebundle_(**kwargs)
        return view and live_bundle(self, view)

    @property
    def _display_(self) -> Callable[[], Any] | None:
        """marimo's display hook. If it is None, marimo shows the live widget."""
        marimo, mode = running_marimo(), output_mode()
        if not marimo or mode == "widget":
            return None
        if mode == "png":
            return self.to_matplotlib
        return lambda: marimo.Html(page_bundle(self)[0]["text/html"])

    def _offline_page(self, in_cell: bool) -> str:
        """Return the HTML of the saved page.

        A notebook may hold many pages, so one that is `in_cell` has a lower limit on exact values.
        """
        self._counting.complete()
        with self._publisher.lock:
            scene, values = self._scene, self._publisher.values
        state = {n: v for n, v in values.items() if n in self.keys and not n.startswith(_LIVE_ONLY)}
        state |= {name: values[name] for name in ("_gap_slots", *values["_gap_slots"])}
        axes = self._axes(scene)
        is_exact = exact_values_fit(scene.table.n_rows * len(axes), in_cell)
        state |= offline_traits(
            scene, axes, values["notices"], is_exact, self._opener.names_its_columns
        )
        offline = {"id": self._view_hash(), "rows": scene.workspace.whole.rows.n_rows}
        state |= {"_offline": offline, **self._offline_extras(scene)}
        return offline_page(self._bundle, state)

    def _view_hash(self) -> str:
        """Return a short hash of the table and settings, which is the same in every process."""
        values = self._publisher.values
        settings = {n: values[n] for n in self._scene.settings if self.trait_metadata(n, "sync")}
        # A panel's search time differs from run to run.
        settings["panels"] = [panel | {"seconds": None} for panel in settings.get("panels", ())]
        parts = [values["_identity"]["table"], values["_unsynced"], settings]
        return hashlib.sha256(ascii(parts).encode()).hexdigest()[:20]

    def _axes(self, scene: Scene) -> set[str]:
        """Return the names of the columns that have an axis."""
        return set(scene.workspace.first_axes)

    def _draw(self, backend: "Backend") -> None:
        """Draw the current view on a figure backend."""
        raise NotImplementedError

    def _extra_python_calls(self) -> list[str]:
        """Return the method calls that `to_python` adds for state that no keyword can set."""
        return []

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        """Return the precomputed traits that a saved page needs because it has no kernel."""
        return {}
