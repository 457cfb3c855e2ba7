"""What all four widgets share: a table, brushes, colours, view states and export."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, ClassVar

import anywidget
from ipywidgets import Layout
from traitlets import All, Bunch, HasTraits, default

from ..assets import static_text, widget_module
from ..engines.sharing import CONNECTIONS
from ..errors import InputError, unknown_keyword
from ..export.files import require_matplotlib, save
from ..export.html import exact_values_fit, offline_page
from ..progress import Monitor
from ..table import Table
from ..table.brushes import is_listlike
from ..table.rows import Rows
from ..view import checks
from ..view.carry import carried_over
from ..view.checks import Settings
from ..view.class_colors import with_colors_kept
from ..view.code import as_python
from ..view.distinguishing import distinguishing
from ..view.gap_counts import Pair
from ..view.scene import Scene
from ..view.settings import public
from ..view.stored import Stored, read_state, write_state
from ..view.workspace import Workspace
from .cell import Bundle, figure_bundle, live_bundle, page_bundle
from .channel import PageChannel, shared_commands
from .counting import Counting, surveyed
from .drilling import drilling_commands, drilling_traits, narrow, widen
from .editor import Editor, Shown
from .foreign import refuse_attribute
from .opening import Opening
from .output import notebook_shell, output_mode, running_marimo
from .publisher import Publisher
from .questions import QUESTIONS
from .settings import ARGUMENTS, ComparisonTraits, Plot3DTraits, PlotTraits, TableTraits, TourTraits
from .shown import column_payloads, offline_traits
from .traits import Derived, Selected, SelectedCount, declared_settings
from .wire_engine import check_countable, engine_payload, gap_payloads, sample_notices

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..export.figures.surface import Surface

_ANY_WIDGETS_SETTINGS = {
    name
    for traits in (PlotTraits, ComparisonTraits, Plot3DTraits, TourTraits)
    for name in declared_settings(traits)
}


class TableWidget(anywidget.AnyWidget, TableTraits):
    """Joins an editor, a publisher and a page channel to traitlets and ipywidgets."""

    #: The name of its front end in static/.
    _bundle: ClassVar[str]
    #: The name it is made by, as in `pcp.compare`.
    _kind: ClassVar[str]

    #: A numpy boolean for each row that came in: whether it is selected. An error on an engine.
    selected = Selected(sync=False, instead="set brushes")
    #: How many rows are selected. On an engine this may run a query.
    selected_count = SelectedCount(sync=False, instead="set brushes")
    #: What was converted, assumed or left off, as the list under the plot has it.
    notices = Derived[list[str]]()

    _inbox = Derived[list[dict[str, Any]]]()
    _ack = Derived[dict[str, int]]()
    _message = Derived[dict[str, Any]]()

    _is_made = _is_closed = False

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
        self._opens_at_once = output_mode() == "widget"
        self._opening, self._observed = Opening(columns, hover, pushdown), set[Any]()
        may_glance = self._may_glance(settings) and "narrowed" not in settings
        rows = self._opening.first_rows(data, settings, may_glance)
        try:
            scene = self._opening_scene(rows, dict(settings))
        except InputError:
            # A first look may lack a rare category.
            if (better := surveyed(rows)) is rows:
                raise
            scene = self._opening_scene(better, settings)
        self._esm = widget_module(self._bundle)
        self._css = static_text("style.css")
        self._publisher = Publisher(self._send_traits, self._tell_observers)
        self._editor = Editor(
            scene,
            self._publisher,
            [name for name, trait in declared_settings(type(self)).items() if trait.undoable],
            self._derive,
            self._changed,
        )
        self._counting = Counting(self._editor, self._gaps, self._carrier_to)
        self._after_opening()
        questions = {**QUESTIONS, "python": lambda scene: self.to_python()}
        self._channel = PageChannel(self._publisher, self._commands(), questions)
        super().__init__()
        self._is_made = True
        self.on_msg(type(self)._on_question)
        if hasattr(self, "_ipython_display_"):
            # IPython prefers this method of ipywidgets 7, which knows only the live widget.
            self._ipython_display_ = None

    @default("layout")
    def _new_layout(self) -> Any:
        self._own_layout = Layout()
        return self._own_layout

    def open(self) -> None:
        """Exports hold the state of every open widget, so one that is not live waits for a host."""
        if self._opens_at_once or self._is_made:
            with self._publisher.lock:
                super().open()

    @property
    def model_id(self) -> Any:
        if self.comm is None and not self._is_closed:
            self.open()
        return super().model_id

    def _may_glance(self, settings: Settings) -> bool:
        """Whether a first picture may come before an engine's table has been surveyed."""
        return False

    def _opening_scene(self, rows: Rows, settings: Settings) -> Scene:
        workspace = self._workspace(rows, self._opening.first_table(rows))
        return self._first_scene(self._default_scene(workspace), settings)

    def _settled_editor(self) -> Editor:
        """For a call from Python, which must not go by a first look."""
        self._counting.settle()
        return self._editor

    def _carrier_to(self, rows: Rows) -> Callable[[Scene], Scene]:
        fresh = self._fresh_scene(rows)
        return lambda old: carried_over(fresh, self._to_carry(old, fresh))

    def _fresh_scene(self, rows: Rows) -> Scene:
        return self._default_scene(self._workspace(rows, self._opening.later_table(rows)))

    @property
    def _scene(self) -> Scene:
        return self._editor.scene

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

    def _send_traits(self, names: list[str]) -> None:
        new = {name: Derived[Any]() for name in names if not self.has_trait(name)}
        if new:
            # ipywidgets' own method would send each in a message of its own.
            HasTraits.add_traits(self, **new)
        if self.comm is None and not self._is_made:
            return
        self.keys.extend(new)
        if self.comm and (synced := [name for name in names if name in self.keys]):
            self.send_state(synced)

    def send_state(self, key: Any = None) -> None:
        with self._publisher.lock:
            super().send_state(key)

    def _tell_observers(self, name: str, old: Any, new: Any) -> None:
        if name in self._scene.settings:
            old, new = public(old), public(new)
        change = Bunch(name=name, old=old, new=new, owner=self, type="change")
        may_query = self._scene.table.engine and self._observed & {name, All}
        with CONNECTIONS.claimed() if may_query else nullcontext():
            # Not ipywidgets' own method, which would send the value again.
            HasTraits.notify_change(self, change)

    def observe(self, handler: Any, names: Any = All, type: Any = "change") -> None:
        # ipywidgets' own observers are added before `__init__`.
        self.__dict__.get("_observed", set()).update(names if is_listlike(names) else [names])
        super().observe(handler, names, type)

    def set_state(self, sync_data: dict[str, Any]) -> None:
        with self._publisher.batch():
            if changes := {n: v for n, v in sync_data.items() if n in self._scene.settings}:
                self._editor.change(changes)
            self._channel.receive(sync_data.get("_inbox") or [])
        ours = {*self._publisher.values, "_inbox"}
        if others := {name: value for name, value in sync_data.items() if name not in ours}:
            super().set_state(others)

    def _on_question(self, question: Any, buffers: object) -> None:
        if isinstance(question, Mapping) and "ask" in question:
            self.send(self._channel.answer({**question, "scene": self._scene}))

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Make a block's assignments one change: all of them, or none if any is refused."""
        editor = self._settled_editor() if self._is_made and not self._is_closed else self._editor
        with editor.held(), super().hold_trait_notifications():
            yield

    @contextmanager
    def hold_sync(self) -> Iterator[None]:
        """Send the page a block's changes in one message."""
        with self._publisher.batch(), super().hold_sync():
            yield

    def close(self) -> None:
        """Free the widget, in Python and in the page."""
        self._is_closed = True
        if counting := self.__dict__.get("_counting"):
            counting.unwatch()
            self._editor.jobs.drop(lambda job: True)
        # ipywidgets keeps every open widget alive, and each has a layout widget of its own.
        if layout := self.__dict__.pop("_own_layout", None):
            layout.close()
        super().close()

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

    def _draw(self, surface: "Surface") -> None:
        raise NotImplementedError

    def selection(self) -> Any:
        """The brushed rows, as the type that came in. It is lazy if they stay in an engine."""
        scene = self._settled_editor().scene
        return scene.workspace.exact.filtered(scene.filter)

    def distinguishing(self) -> dict[str, float]:
        """How well each column that is not brushed tells the selected rows from the rest.

        These are the shares of `importance`, best first, with being selected as the target.
        """
        return distinguishing(self._settled_editor().scene)

    def select_front(self, objectives: Mapping[Any, str] | None = None) -> None:
        """Select the brushed rows that no other of them beats. It follows later brushes.

        `objectives`, such as `{"loss": "min", "speed": "max"}`, replaces that setting.
        """
        self._update({"front": True} | ({} if objectives is None else {"objectives": objectives}))

    def keep(self) -> None:
        """Show only the selected rows, with the axes rescaled to them, and clear the brushes."""
        narrow(self._settled_editor(), "keep")

    def exclude(self) -> None:
        """Take the selected rows away, rescale the axes to the rest, and clear the brushes."""
        narrow(self._settled_editor(), "exclude")

    def reset_rows(self) -> None:
        """Show every row again, after `keep` and `exclude`."""
        widen(self._settled_editor(), 0)

    def set_data(self, data: Any) -> None:
        """Show another table, keeping the view where it still applies. Undo starts afresh."""
        carried = self._carrier_to(self._opening.later_rows(data, self._scene.settings))
        self._editor.replace(lambda old: with_colors_kept(carried(old), old))

    def _to_carry(self, old: Scene, fresh: Scene) -> Settings:
        return dict(old.settings)

    def view_state(self) -> dict[str, Any]:
        """Every setting, ready for `json.dump` and for `restore`."""
        return write_state(type(self).__name__, self._scene, {})

    def restore(self, state: Mapping[str, Any] | str) -> None:
        """Return to a `view_state()`, or to its JSON text. A bad state changes nothing."""
        stored = read_state(state, type(self).__name__, declared_settings(type(self)))
        editor = self._settled_editor()
        editor.edit(lambda now: self._restored(now, stored), assigned=stored.settings)

    def _restored(self, scene: Scene, stored: Stored) -> Scene:
        keep_names = self._opening.columns is not None
        workspace = scene.workspace.whole.reading(stored.has_first_reading, keep_names)
        if workspace is not scene.workspace.whole:
            scene = self._default_scene(workspace)
        return scene.revised(stored.settings)

    def to_python(self) -> str:
        """Code that rebuilds this view of a table called `df`."""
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
        from ..export.figures.paper import Paper

        paper = Paper(ax)
        self._counting.complete()
        self._draw(paper)
        return paper.figure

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
        slotted = ("_column_", "_gap_", "_listing")
        state = {n: v for n, v in values.items() if n in self.keys and not n.startswith(slotted)}
        state |= {name: values[name] for name in ("_gap_slots", *values["_gap_slots"])}
        axes = self._axes(scene)
        is_exact = exact_values_fit(scene.table.n_rows * len(axes), in_cell)
        state |= offline_traits(scene, axes, is_exact)
        state |= {"_offline": {"python": self.to_python()}, **self._offline_extras(scene)}
        return offline_page(self._bundle, state)
