"""What all four widgets share: a table, brushes, colours, view states and export."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, ClassVar

import anywidget
from traitlets import Bunch, HasTraits

from ..arrays import Mask
from ..assets import static_text
from ..errors import unknown_keyword
from ..progress import Monitor
from ..table import Table, as_table, read_table
from ..view import checks
from ..view.axis_settings import Settings
from ..view.carry import carried_over
from ..view.code import as_python
from ..view.notices import scene_notices
from ..view.scene import Scene, Workspace
from ..view.settings import in_checking_order, public
from ..view.stored import Stored, read_state, write_state
from . import wire
from .channel import PageChannel
from .commands import shared_commands, shared_questions
from .editor import Editor, Shown
from .publisher import Publisher
from .traits import Derived, Setting

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_ROWS = 10_000_000
_TEXT_COLUMNS_IN_TOOLTIP = 20


class TableWidget(anywidget.AnyWidget):
    """Joins an editor, a publisher and a page channel to traitlets and ipywidgets."""

    #: The name of its front end in static/.
    _bundle: ClassVar[str]
    #: The name it is made by, as in `pcp.compare`.
    _kind: ClassVar[str]

    brushes = Setting[dict[str, list[Any]]]({})
    linear_brushes = Setting[list[dict[str, Any]]]([])
    pinned = Setting[list[int]]([], sync=True)
    color = Setting[Any](None)
    colormap = Setting[Any](None, sync=True)
    opacity = Setting[float | None](None, sync=True)
    scales = Setting[dict[str, str]]({})
    ranges = Setting[dict[str, tuple[Any, Any]]]({})
    categories = Setting[dict[str, list[str]]]({})
    labels = Setting[dict[str, str]]({})
    height = Setting[int](420, sync=True)
    theme = Setting[str]("auto", sync=True)

    selected = Derived[Mask](sync=False, instead="set brushes")
    notices = Derived[list[str]]()

    _inbox = Derived[list[dict[str, Any]]]()
    _ack = Derived[dict[str, int]]()
    _message = Derived[dict[str, Any]]()

    def __init__(
        self,
        data: Any,
        *,
        columns: Iterable[str] | None = None,
        hover: Iterable[str] | str | None = None,
        still: bool = False,
        **settings: Any,
    ) -> None:
        self._check_keywords(settings, also=("columns", "hover", "still"))
        self._still = checks.flag("still", still)
        if still:
            from ..export.files import require_matplotlib

            require_matplotlib("still=True")
        table = as_table(read_table(data, MAX_ROWS), columns)
        hover = [hover] if isinstance(hover, str) else hover
        self._columns = None if columns is None else table.names
        self._hover = None if hover is None else table.resolve(hover, "hover")
        self._esm = static_text(f"{self._bundle}.js")
        self._css = static_text("style.css")
        self._publisher = Publisher(self._send_traits, self._tell_observers)
        self._editor = Editor(
            self._first_scene(self._default_scene(table), settings),
            self._publisher,
            [name for name, trait in self._settings().items() if trait.undoable],
            self._derive,
            self._after_change,
        )
        self._after_opening()
        questions = {**shared_questions(self._editor), "python": self.to_python}
        self._channel = PageChannel(self._publisher, self._commands(), questions)
        super().__init__()
        self._own_layout = self.layout
        self.on_msg(type(self)._on_question)
        if still:
            # IPython prefers this method of ipywidgets 7, which knows of no picture.
            self._ipython_display_ = None

    @property
    def _scene(self) -> Scene:
        return self._editor.scene

    @classmethod
    def _settings(cls) -> dict[str, Setting[Any]]:
        return {n: trait for n, trait in cls.class_traits().items() if isinstance(trait, Setting)}

    @classmethod
    def _check_keywords(cls, names: Mapping[str, Any], also: tuple[str, ...] = ()) -> None:
        valid = [*also, *cls._settings()]
        for name in names:
            if name not in valid:
                raise unknown_keyword(name, valid, cls.__name__)

    def __setattr__(self, name: str, value: Any) -> None:
        """A misspelt setting, or another widget's, would be kept and do nothing."""
        if not name.startswith("_") and not hasattr(type(self), name):
            settings = self._settings()
            if in_checking_order({name: value}) or get_close_matches(name, settings, cutoff=0.8):
                raise unknown_keyword(name, settings, type(self).__name__)
        super().__setattr__(name, value)

    def _send_traits(self, names: list[str]) -> None:
        new = {name: Derived[Any]() for name in names if not self.has_trait(name)}
        if self.comm is None:
            HasTraits.add_traits(self, **new)
            return
        if new:
            # ipywidgets' own method would send each in a message of its own.
            HasTraits.add_traits(self, **new)
            self.keys.extend(new)
        if synced := [name for name in names if name in self.keys]:
            self.send_state(synced)

    def send_state(self, key: Any = None) -> None:
        with self._publisher.lock:
            super().send_state(key)

    def _tell_observers(self, name: str, old: Any, new: Any) -> None:
        if name in self._scene.settings:
            old, new = public(old), public(new)
        # Not ipywidgets' own method, which would send the value again.
        HasTraits.notify_change(self, Bunch(name=name, old=old, new=new, owner=self, type="change"))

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
            self.send(self._channel.answer(question))

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Make a block's assignments one change: all of them, or none if any is refused."""
        with self._editor.held(), super().hold_trait_notifications():
            yield

    @contextmanager
    def hold_sync(self) -> Iterator[None]:
        """Send the page a block's changes in one message."""
        with self._publisher.batch(), super().hold_sync():
            yield

    def close(self) -> None:
        if editor := self.__dict__.get("_editor"):
            editor.jobs.drop(lambda job: True)
        # ipywidgets keeps every open widget alive, and each has a layout widget of its own.
        if layout := self.__dict__.pop("_own_layout", None):
            layout.close()
        super().close()

    def update(self, **settings: Any) -> None:
        """Change several settings as one step. If any is refused, none changes."""
        self._check_keywords(settings)
        self._editor.change(settings)

    def undo(self) -> bool:
        """Take back the last change. False if there is none."""
        return self._editor.undo()

    def redo(self) -> bool:
        """Repeat the change last taken back. False if there is none."""
        return self._editor.redo()

    def _commands(self) -> dict[str, Callable[..., Any]]:
        return shared_commands(self._editor)

    def _after_opening(self) -> None:
        """Called once, when the first scene is shown."""

    def _after_change(self, before: Scene) -> None:
        """Called once a new scene is the current one, before observers hear of it."""

    def _default_scene(self, table: Table, as_read: Table | None = None) -> Scene:
        workspace = Workspace(table, as_read)
        defaults = {name: trait.initial for name, trait in self._settings().items()}
        return Scene(workspace, defaults | self._table_defaults(workspace))

    def _table_defaults(self, workspace: Workspace) -> Settings:
        """The defaults that depend on the table."""
        return {}

    def _first_scene(self, default: Scene, settings: Settings) -> Scene:
        return default.revised(settings)

    def _axes(self, scene: Scene) -> set[str]:
        """The columns on screen."""
        return set(scene.workspace.first_axes)

    def _draw(self, ax: "Axes | None") -> "Figure":
        raise NotImplementedError

    def selection(self) -> Any:
        """The brushed rows, as the type that came in."""
        scene = self._scene
        return scene.table.take(scene.selected.copy())

    def set_data(self, data: Any) -> None:
        """Show another table, keeping the view where it still applies. Undo starts afresh."""
        table = read_table(data, MAX_ROWS)
        fresh = self._default_scene(as_table(table, _found_in(table, self._columns)))
        self._editor.replace(lambda old: carried_over(fresh, self._to_carry(old, fresh)))

    def _to_carry(self, old: Scene, fresh: Scene) -> Settings:
        return dict(old.settings)

    def view_state(self) -> dict[str, Any]:
        """Every setting, ready for `json.dump` and for `restore`."""
        return write_state(type(self).__name__, self._scene, {})

    def restore(self, state: Mapping[str, Any] | str) -> None:
        """Return to a `view_state()`, or to its JSON text. A bad state changes nothing."""
        stored = read_state(state, type(self).__name__, self._settings())
        self._editor.edit(lambda now: self._restored(now, stored), assigned=stored.settings)

    def _restored(self, scene: Scene, stored: Stored) -> Scene:
        table = as_read = scene.workspace.as_read
        if stored.has_first_reading:
            table = as_read.in_format_1(keep_names=self._columns is not None)
        if (table is as_read) != (scene.workspace.table is as_read):
            scene = self._default_scene(table, as_read)
        return scene.revised(stored.settings)

    def to_python(self) -> str:
        """Code that rebuilds this view of a table called `df`."""
        scene = self._scene
        defaults = self._default_scene(scene.workspace.table).settings
        given = {"columns": self._columns, "hover": self._hover}
        arguments = {name: _found_in(scene.table, names) for name, names in given.items()}
        if scene.workspace.table is not scene.workspace.as_read:
            calls = [f"restore({self.view_state()!r})"]
            return as_python(self._kind, scene.with_settings(defaults), defaults, arguments, calls)
        return as_python(self._kind, scene, defaults, arguments, self._calls_in_python())

    def _calls_in_python(self) -> list[str]:
        """The method calls that rebuild what no keyword can."""
        return []

    def to_matplotlib(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the view with matplotlib, on `ax` or in a new figure, and return the figure."""
        from ..export.files import require_matplotlib

        require_matplotlib("a static figure")
        return self._draw(ax)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write .html that works offline, or a .png, .svg or .pdf figure."""
        from ..export.files import save

        save(path, self._offline_page, self.to_matplotlib)

    def __repr__(self) -> str:
        scene = self._scene
        size = f"{scene.table.n_rows:,} rows, {len(self._axes(scene)):,} axes"
        return f"{type(self).__name__}({size})"

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        bundle = super()._repr_mimebundle_(**kwargs)
        if self._still and bundle:
            from ..export.files import still_picture

            bundle[0]["image/png"] = still_picture(self.to_matplotlib())
        return bundle

    def _tooltip_columns(self, scene: Scene) -> list[str]:
        columns = scene.workspace.table.columns
        texts = [name for name, column in columns.items() if column.kind == "text"]
        asked = _found_in(scene.workspace.table, self._hover) or []
        names = [*scene.table.row_names, *asked, *texts[:_TEXT_COLUMNS_IN_TOOLTIP]]
        return list(dict.fromkeys(names))

    def _notices(self, scene: Scene) -> list[str]:
        shown, total = self._axes(scene), len(scene.table.names)
        notices = scene_notices(scene, shown, self._hover or (), self._tooltip_columns(scene))
        if scene.workspace.is_wide and len(shown) < total:
            notices.insert(0, self._wide_notice(len(shown), total))
        return notices

    def _wide_notice(self, shown: int, total: int) -> str:
        return f"The first {shown} of {total:,} columns are shown; choose others with columns=."

    def _derive(self, scene: Scene, monitor: Monitor | None) -> Shown:
        scene.workspace.check_room_for(len(self._axes(scene)))
        return Shown(self._traits_for(scene, monitor), self._column_payloads(scene))

    def _traits_for(self, scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
        return {
            "selected": scene.selected,
            "notices": self._notices(scene),
            "_table": scene.memo.get("table", None, lambda: wire.table_payload(scene)),
            "_style": scene.memo.get("style", None, wire.style_payload),
            "_titles": [list(entry) for entry in scene["labels"].items()],
            "_tooltip": self._tooltip_columns(scene),
            "_filters": wire.filters_payload(scene),
            "_linear": wire.linear_payload(scene),
            "_paint": wire.paint_payload(scene, scene.paint(monitor)),
        }

    def _column_payloads(
        self, scene: Scene, exact: bool | None = None, also: Iterable[str] = ()
    ) -> dict[str, wire.Payload]:
        exact = scene.table.n_rows <= wire.EXACT_ROWS if exact is None else exact
        on_axis = {*self._axes(scene), *scene["brushes"], *also}
        if scene.color_column is not None:
            on_axis.add(scene.color_column.name)
        names = on_axis | set(self._tooltip_columns(scene) if exact else ())
        return {
            name: wire.column_payload(scene, name, name in on_axis, exact)
            for name in scene.in_table_order(names)
        }

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        """What a saved page needs in place of a kernel."""
        return {}

    def _offline_page(self) -> str:
        from ..export.html import exact_values_fit, offline_page

        with self._publisher.lock:
            scene = self._scene
            state = {
                name: value for name, value in self._publisher.values.items() if name in self.keys
            }
        state = {name: value for name, value in state.items() if not name.startswith("_column_")}
        exact = exact_values_fit(scene.table.n_rows * len(self._axes(scene)))
        columns = list(self._column_payloads(scene, exact).values())
        slots = [f"_column_{place}" for place in range(len(columns))]
        names = {column["name"] for column in columns if "axis" in column}
        table = {"candidates": [n for n in scene.table.names if n in names], "others": []}
        state |= {
            **dict(zip(slots, columns, strict=True)),
            "_column_slots": slots,
            "_table": state["_table"] | table,
            "_tooltip": state["_tooltip"] if exact else [],
            "_offline": {"python": self.to_python()},
            "_job_states": [],
            "_message": None,
            **self._offline_extras(scene),
        }
        return offline_page(self._bundle, state)


def _found_in(table: Table, names: list[str] | None) -> list[str] | None:
    return [name for name in names or () if name in table.columns] or None
