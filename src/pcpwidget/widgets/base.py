"""What all four widgets share: a table, brushes, colours, view states and export."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from ..arrays import Mask
from ..progress import Monitor
from ..table import Table, as_table, read_table
from ..view import checks
from ..view.axis_settings import Settings
from ..view.carry import carried_over
from ..view.code import as_python
from ..view.history import History
from ..view.scene import Scene, Workspace
from ..view.stored import read_state, write_state
from . import wire
from .assigning import AssignedWidget
from .commands import Command
from .slots import Slots
from .traits import Derived, Setting

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_ROWS = 10_000_000
_TEXT_COLUMNS_IN_TOOLTIP = 20


class TableWidget(AssignedWidget):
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
    labels = Setting[dict[str, str]]({})
    height = Setting[int](420, sync=True)
    theme = Setting[str]("auto", sync=True)

    selected = Derived[Mask](sync=False, instead="set brushes")
    notices = Derived[list[str]]()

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
        self._slots = Slots()
        self._carry_notices: list[str] = []
        super().__init__(self._first_scene(self._default_scene(table), settings))
        self._after_opening()

    def _after_opening(self) -> None:
        """Called once, when the first scene is shown."""

    def _default_scene(self, table: Table) -> Scene:
        workspace = Workspace(table)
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
        with self._lock:
            scene, notices = carried_over(fresh, self._to_carry(fresh))
            earlier, self._carry_notices = self._carry_notices, notices

            def commit() -> None:
                self._history = History()
                for key in list(self._jobs):
                    self._drop_job(key)

            try:
                self._show(scene, commit)
            finally:
                if self._scene.workspace is not scene.workspace:
                    self._carry_notices = earlier

    def _to_carry(self, fresh: Scene) -> Settings:
        return dict(self._scene.settings)

    def view_state(self) -> dict[str, Any]:
        """Every setting, ready for `json.dump` and for `restore`."""
        return write_state(type(self).__name__, self._scene, {})

    def restore(self, state: Mapping[str, Any] | str) -> None:
        """Return to a `view_state()`, or to its JSON text. A bad state changes nothing."""
        self._change(read_state(state, type(self).__name__, self._settings()))

    def to_python(self) -> str:
        """Code that rebuilds this view of a table called `df`."""
        scene = self._scene
        defaults = self._default_scene(scene.workspace.table).settings
        given = {"columns": self._columns, "hover": self._hover}
        arguments = {name: _found_in(scene.table, names) for name, names in given.items()}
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
        return list(dict.fromkeys(asked + texts[:_TEXT_COLUMNS_IN_TOOLTIP]))

    def _notices(self, scene: Scene) -> list[str]:
        workspace, notices = scene.workspace, [*scene.table.notices, *self._carry_notices]
        shown, in_tooltip = self._axes(scene), self._tooltip_columns(scene)
        for name, column in workspace.table.columns.items():
            if column.why_no_axis and name not in {*shown, *(self._hover or ())}:
                place = "is in the tooltip and " * (name in in_tooltip)
                notices.append(
                    f"{name!r} {column.why_no_axis}, so it {place}has no axis; "
                    "name it in columns= to give it one."
                )
        if workspace.is_wide and len(shown) < len(workspace.table.names):
            notices.insert(0, self._wide_notice(len(shown), len(workspace.table.names)))
        for name in scene["ranges"]:
            slots = scene.scale(name).slots
            if outside := slots["under"] + slots["over"]:
                rows = "1 row lies" if outside == 1 else f"{outside:,} rows lie"
                notices.append(f"{rows} outside the range of {name!r}, in a slot past its end.")
        if isinstance(scene["colormap"], dict):
            labels = {swatch.label for swatch in scene.paint().swatches}
            if unused := [repr(label) for label in scene["colormap"] if label not in labels]:
                notices.append(f"No class is called {', '.join(unused)}, as colormap has it.")
        return notices

    def _wide_notice(self, shown: int, total: int) -> str:
        return f"The first {shown} of {total:,} columns are shown; choose others with columns=."

    def _derive(self, scene: Scene, monitor: Monitor | None = None) -> dict[str, Any]:
        scene.workspace.check_room_for(len(self._axes(scene)))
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
        self, scene: Scene, exact: bool, also: Iterable[str] = ()
    ) -> dict[str, wire.Payload]:
        on_axis = {*self._axes(scene), *scene["brushes"], *also}
        if scene.color_column is not None:
            on_axis.add(scene.color_column.name)
        names = on_axis | set(self._tooltip_columns(scene) if exact else ())
        return {
            name: wire.column_payload(scene, name, name in on_axis, exact)
            for name in scene.in_table_order(names)
        }

    def _column_traits(self, scene: Scene, also: Iterable[str] = ()) -> dict[str, Any]:
        needed = self._column_payloads(scene, scene.table.n_rows <= wire.EXACT_ROWS, also)
        values = self._slots.assign(needed, scene.workspace is self._scene.workspace)
        return {**values, "_column_slots": [self._slots.trait_of[name] for name in needed]}

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        """What a saved page needs in place of a kernel."""
        return {}

    def _offline_page(self) -> str:
        from ..export.html import exact_values_fit, offline_page

        with self._lock:
            scene = self._scene
            state = {name: value for name, value in self._published.items() if name in self.keys}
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

    def _answer_python(self, question: Command) -> str:
        return self.to_python()


def _found_in(table: Table, names: list[str] | None) -> list[str] | None:
    return [name for name in names or () if name in table.columns] or None
