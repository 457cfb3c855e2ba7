"""What all four widgets share: a table, brushes, colours, view states and export."""

import hashlib
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from copy import copy
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, ClassVar, Self

from ..assets import static_text, widget_module
from ..errors import InputError, unknown_keyword
from ..export.files import require_matplotlib, save
from ..export.html import exact_values_fit, offline_page
from ..hosts import notebook_shell, running_marimo
from ..progress import Monitor
from ..rows.rows import Rows
from ..table import Table
from ..view.code import as_python
from ..view.derived.distinguishing import distinguishing
from ..view.derived.gap_counts import Pair
from ..view.links import is_link, read_link
from ..view.migrate import migrated
from ..view.scene import Scene
from ..view.selection.shared import SHARED
from ..view.settings import checks
from ..view.settings.checks import Settings
from ..view.settings.class_colors import with_colors_kept
from ..view.stored import Stored, read_state, write_state
from ..view.workspace import Workspace
from ..warning import warn_the_caller
from .foreign import refuse_attribute
from .hosts.cell import Bundle, figure_bundle, live_bundle, page_bundle
from .hosts.output import output_mode
from .opening import Opening
from .settings import ARGUMENTS, ComparisonTraits, Plot3DTraits, PlotTraits, TableTraits, TourTraits
from .sync.channel import PageChannel, shared_commands
from .sync.counting import Counting, surveyed
from .sync.drilling import drilling_commands, drilling_traits, narrow, widen
from .sync.editor import Editor, Shown
from .sync.publisher import Publisher
from .sync.questions import QUESTIONS
from .sync.widget import SyncedWidget
from .traits import Derived, Selected, SelectedCount, declared_settings
from .wire.engine import check_countable, engine_payload, gap_payloads, sample_notices
from .wire.scene_traits import column_payloads, offline_traits
from .wire.view import ViewPayloads

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..figures.backends.backend import Backend

_ANY_WIDGETS_SETTINGS = {
    name
    for traits in (PlotTraits, ComparisonTraits, Plot3DTraits, TourTraits)
    for name in declared_settings(traits)
}
#: The beginnings of the names of the traits that a saved page does without, or has others for.
_LIVE_ONLY = ("_column_", "_gap_", "_listing", "_ack", "_identity", "_first_view", "_history_state")


class TableWidget(SyncedWidget, TableTraits):
    """The methods that users call on any of the four widgets, and the hooks that each fills in."""

    #: The name of its front end in static/.
    _bundle: ClassVar[str]
    #: The name it is made by, as in `pcp.compare`.
    _kind: ClassVar[str]

    #: A numpy boolean for each row that came in: whether it is selected. An error on an engine.
    selected = Selected(sync=False, instead="set brushes", follows=SHARED)
    #: How many rows are selected. On an engine this may run a query.
    selected_count = SelectedCount(sync=False, instead="set brushes", follows=SHARED)
    #: What was converted, assumed or left off, as the list under the plot has it.
    notices = Derived[list[str]]()

    def __init__(
        self,
        data: Any,
        *,
        columns: Iterable[str] | None = None,
        hover: Iterable[str] | str | None = None,
        still: bool = False,
        pushdown: bool | None = None,
        **settings: Any,
    ) -> None:
        self._check_keywords(settings, also=ARGUMENTS)
        self._still = checks.flag("still", still)
        if still:
            require_matplotlib("still=True")
        self._opening = Opening(columns, hover, pushdown)
        may_glance = self._may_glance(settings) and "narrowed" not in settings
        rows = self._opening.first_rows(data, settings, may_glance)
        try:
            scene = self._opening_scene(rows, dict(settings))
        except InputError:
            # A first look may lack a rare category.
            if (better := surveyed(rows)) is rows:
                raise
            scene = self._opening_scene(better, settings)
        self._start_at(scene)

    def _start_at(self, scene: Scene) -> None:
        """Set up the parts of a widget whose first scene has been checked."""
        settings = declared_settings(type(self))
        self._opens_at_once, self._observed = output_mode() == "widget", set()
        self._esm = widget_module(self._bundle)
        self._css = static_text("style.css")
        self._view_payloads = ViewPayloads(type(self).__name__, self._kind, settings)
        self._publisher = Publisher(self._send_traits, self._tell_observers)
        undoable = [name for name, setting in settings.items() if setting.undoable]
        self._editor = Editor(self, scene, self._publisher, undoable, self._derive, self._changed)
        self._counting = Counting(self._editor, self._gaps, self._carrier_to)
        self._after_opening()
        self._publisher.put({"_first_view": self._view_hash()})
        self._channel = PageChannel(self._publisher, self._commands(), QUESTIONS)
        self._start_syncing()

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """Return an unlinked widget with this view and no history. They share the table."""
        scene, other = self._current_scene(), type(self).__new__(type(self))
        other._still, other._opening = self._still, copy(self._opening)
        other._start_at(scene.fork())
        return other

    def __copy__(self) -> Self:
        return self.__deepcopy__({})

    def _view_hash(self) -> str:
        """Return a short name for the table and settings, the same in every process."""
        values = self._publisher.values
        settings = {n: values[n] for n in self._scene.settings if self.trait_metadata(n, "sync")}
        # A panel's time differs from run to run.
        settings["panels"] = [panel | {"seconds": None} for panel in settings.get("panels", ())]
        parts = [values["_identity"]["table"], values["_unsynced"], settings]
        return hashlib.sha256(ascii(parts).encode()).hexdigest()[:20]

    def _may_glance(self, settings: Settings) -> bool:
        """Whether a first picture may come before an engine's table has been surveyed."""
        return False

    def _opening_scene(self, rows: Rows, settings: Settings) -> Scene:
        workspace = self._workspace(rows, self._opening.first_table(rows))
        return self._first_scene(self._default_scene(workspace), settings)

    def _current_editor(self, settings: Collection[str] | None = None) -> Editor:
        """Return the editor, once what the user did to some settings in the page has applied."""
        self._wait_for_page(settings)
        return self._settled_editor()

    def _current_scene(self, settings: Collection[str] | None = None) -> Scene:
        return self._current_editor(settings).scene

    def _carrier_to(self, rows: Rows) -> Callable[[Scene], Scene]:
        fresh = self._fresh_scene(rows)
        return lambda old: migrated(fresh, old, self._to_carry(old, fresh))

    def _fresh_scene(self, rows: Rows) -> Scene:
        return self._default_scene(self._workspace(rows, self._opening.later_table(rows)))

    @classmethod
    def _check_keywords(cls, names: Mapping[str, Any], also: Iterable[str] = ()) -> None:
        valid = [*also, *declared_settings(cls)]
        for name in names:
            if name not in valid:
                raise unknown_keyword(name, valid, cls.__name__)

    def __setattr__(self, name: str, value: Any) -> None:
        """A misspelt setting, or another widget's, would be kept and do nothing."""
        if not name.startswith("_") and not hasattr(type(self), name):
            settings = declared_settings(type(self))
            refuse_attribute(type(self), name, settings)
            if name in _ANY_WIDGETS_SETTINGS or get_close_matches(name, settings, cutoff=0.8):
                raise unknown_keyword(name, settings, type(self).__name__)
        super().__setattr__(name, value)

    def _update(self, settings: Mapping[str, Any]) -> None:
        self._check_keywords(settings)
        self._settled_editor().change(settings)

    def undo(self) -> bool:
        """Take back the last change. False if there is none."""
        return self._editor.undo()

    def redo(self) -> bool:
        """Repeat the change last taken back. False if there is none."""
        return self._editor.redo()

    def _commands(self) -> dict[str, Callable[..., Any]]:
        counting = self._counting
        return {
            **shared_commands(self._editor),
            **drilling_commands(self._editor, counting),
            "restore": self.restore,
            "count": counting.watch,
            "list": counting.list_rows,
        }

    def _changed(self, before: Scene) -> None:
        self._after_change(before)
        self._counting.resume()

    def _after_opening(self) -> None:
        """Called once, when the first scene is shown."""

    def _after_change(self, before: Scene) -> None:
        """Called once a new scene is the current one, before observers hear of it."""

    def _workspace(self, rows: Rows, table: Table) -> Workspace:
        return Workspace(rows, table, declared_settings(type(self)), self._opening.hover)

    def _default_scene(self, workspace: Workspace) -> Scene:
        defaults = {n: each.initial for n, each in sorted(declared_settings(type(self)).items())}
        return Scene(workspace, defaults | self._table_defaults(workspace))

    def _table_defaults(self, workspace: Workspace) -> Settings:
        """The defaults that depend on the table."""
        return {}

    def _first_scene(self, default: Scene, settings: Settings) -> Scene:
        return default.revised(settings)

    def _axes(self, scene: Scene) -> set[str]:
        """The columns on screen."""
        return set(scene.workspace.first_axes)

    def _gaps(self, scene: Scene) -> list[Pair]:
        """The pairs of columns whose lines an engine counts. With none, the sample is drawn."""
        return []

    def _draw(self, backend: "Backend") -> None:
        raise NotImplementedError

    def selection(self) -> Any:
        """The brushed rows, as the type that came in. It is lazy if they stay in an engine."""
        scene = self._current_scene(SHARED)
        return scene.workspace.exact.filtered(scene.filter)

    def distinguishing(self) -> dict[str, float]:
        """How well each column that is not brushed tells the selected rows from the rest.

        These are the shares of `importance`, best first, with being selected as the target.
        """
        return distinguishing(self._current_scene(SHARED))

    def select_front(self, objectives: Mapping[Any, str] | None = None) -> None:
        """Select the brushed rows that no other of them beats. It follows later brushes.

        `objectives`, such as `{"loss": "min", "speed": "max"}`, replaces that setting.
        """
        self._update({"front": True} | ({} if objectives is None else {"objectives": objectives}))

    def keep(self) -> None:
        """Show only the selected rows, with the axes rescaled to them, and clear the brushes."""
        narrow(self._current_editor(SHARED), "keep")

    def exclude(self) -> None:
        """Take the selected rows away, rescale the axes to the rest, and clear the brushes."""
        narrow(self._current_editor(SHARED), "exclude")

    def reset_rows(self) -> None:
        """Show every row again, after `keep` and `exclude`."""
        widen(self._current_editor(SHARED), 0)

    def set_data(self, data: Any) -> None:
        """Show another table, keeping the view where it still applies. Undo starts afresh.

        Linked widgets get the table too.
        """
        editors = self._editor.linked()
        self._editor.replace({each: each.widget._step_to(data) for each in editors})

    def _step_to(self, data: Any) -> Callable[[Scene], Scene]:
        carried = self._carrier_to(self._opening.later_rows(data, self._scene.settings))
        return lambda old: with_colors_kept(carried(old), old)

    def _to_carry(self, old: Scene, fresh: Scene) -> Settings:
        return dict(old.settings)

    def view_state(self) -> dict[str, Any]:
        """Every setting, ready for `json.dump` and for `restore`."""
        self._wait_for_page()
        return write_state(type(self).__name__, self._scene, {})

    def restore(self, state: Mapping[str, Any] | str) -> None:
        """Return to a `view_state()`, to its JSON text, or to the view in a saved page's link.

        A bad state changes nothing.
        """
        stored, editor = self._read_state(state), self._settled_editor()
        editor.edit(lambda now: self._restored(now, stored), assigned=stored.settings)

    def _read_state(self, state: Any, extra: Collection[str] = ()) -> Stored:
        if is_link(state):
            state, n_rows = read_link(state)
            if n_rows != (own := self._settled_editor().scene.workspace.whole.rows.n_rows):
                warn_the_caller(
                    f"the link was made on a table of {n_rows:,} rows, and this one has {own:,}, "
                    "so it cannot select the same rows"
                )
        return read_state(state, type(self).__name__, declared_settings(type(self)), extra)

    def _restored(self, scene: Scene, stored: Stored) -> Scene:
        keep_names = self._opening.columns is not None
        workspace = scene.workspace.whole.reading(stored.has_first_reading, keep_names)
        if workspace is not scene.workspace.whole:
            scene = self._default_scene(workspace)
        return scene.revised(stored.settings)

    def to_python(self) -> str:
        """Code that rebuilds this view of a table called `df`."""
        self._wait_for_page()
        scene = self._scene
        defaults = self._default_scene(scene.workspace).settings
        arguments = self._opening.arguments(scene.table)
        if scene.workspace.as_read:
            calls = [f"restore({self.view_state()!r})"]
            return as_python(self._kind, scene.with_settings(defaults), defaults, arguments, calls)
        return as_python(self._kind, scene, defaults, arguments, self._calls_in_python())

    def _calls_in_python(self) -> list[str]:
        """The method calls that rebuild what no keyword can."""
        return []

    def to_matplotlib(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the view with matplotlib, on `ax` or in a new figure, and return the figure."""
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
        """Write .html that works offline, or a .png, .svg or .pdf figure.

        A figure has 200 `dpi` unless told otherwise. Its `size` is (width, height) in inches.
        """
        save(path, self.to_html, self.to_matplotlib, dpi, size)

    def to_html(self) -> str:
        """The page that `save` writes as .html. It needs no network and no Python."""
        self._wait_for_page()
        return self._offline_page(in_cell=False)

    def show(self) -> None:
        """Display it in a notebook. Anywhere else, open its saved page in the browser."""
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
        """marimo asks this first, and shows the live widget if there is none."""
        marimo, mode = running_marimo(), output_mode()
        if not marimo or mode == "widget":
            return None
        if mode == "png":
            return self.to_matplotlib
        return lambda: marimo.Html(page_bundle(self)[0]["text/html"])

    def _derive(self, scene: Scene, monitor: Monitor | None) -> Shown:
        axes, gaps = self._axes(scene), self._gaps(scene)
        scene.workspace.check_room_for(len(axes))
        check_countable(scene, axes)
        traits = self._traits_for(scene, monitor) | drilling_traits(scene)
        traits |= self._view_payloads.traits(scene, self._opening.arguments(scene.table))
        traits["_engine"] = engine_payload(scene, gaps)
        traits["notices"] += sample_notices(scene, gaps)
        return Shown(traits, column_payloads(scene, axes), gap_payloads(scene, gaps))

    def _traits_for(self, scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
        """The values of the traits that follow from a scene. May be slow, and may raise."""
        raise NotImplementedError

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        """What a saved page needs in place of a kernel."""
        return {}

    def _offline_page(self, in_cell: bool) -> str:
        """A notebook may hold many pages, so one that is `in_cell` keeps to less."""
        self._counting.complete()
        with self._publisher.lock:
            scene, values = self._scene, self._publisher.values
        state = {n: v for n, v in values.items() if n in self.keys and not n.startswith(_LIVE_ONLY)}
        state |= {name: values[name] for name in ("_gap_slots", *values["_gap_slots"])}
        axes = self._axes(scene)
        is_exact = exact_values_fit(scene.table.n_rows * len(axes), in_cell)
        state |= offline_traits(
            scene, axes, values["notices"], is_exact, self._opening.names_its_columns
        )
        offline = {"id": self._view_hash(), "rows": scene.workspace.whole.rows.n_rows}
        state |= {"_offline": offline, **self._offline_extras(scene)}
        return offline_page(self._bundle, state)
