"""The base class of the four widgets: construction, selection, undo and view states."""

from collections.abc import Callable, Collection, Iterable, Mapping
from copy import copy
from difflib import get_close_matches
from typing import Any, Self

from ..assets import static_text, widget_module
from ..errors import InputError, unknown_keyword
from ..export.files import require_matplotlib
from ..progress import Monitor
from ..rows.rows import OpenedRows
from ..table import Table
from ..view.derived.distinguishing import distinguishing
from ..view.derived.gap_counts import Pair
from ..view.links import is_link, read_link
from ..view.migrate import migrated
from ..view.older_states import workspace_for_state
from ..view.scene import Scene
from ..view.selection.shared import SHARED_SETTINGS
from ..view.settings import checks
from ..view.settings.checks import Settings
from ..view.settings.class_colors import with_colors_kept
from ..view.stored import StoredState, read_state, write_state
from ..view.workspace import Workspace
from ..warning import warn_the_caller
from .exporting import ExportableWidget
from .foreign import refuse_attribute
from .hosts.output import output_mode
from .opening import TableOpener
from .settings import ARGUMENTS, ComparisonTraits, Plot3DTraits, PlotTraits, TableTraits, TourTraits
from .sync.channel import PageChannel, shared_commands
from .sync.counting import BackgroundQueries
from .sync.drilling import narrow, narrowing_commands, narrowing_traits, widen
from .sync.editor import DerivedValues, Editor
from .sync.publisher import Publisher
from .sync.questions import QUESTIONS
from .traits import Derived, Selected, SelectedCount, declared_settings
from .wire.engine import check_countable, engine_payload, gap_payloads, sample_notices
from .wire.scene_traits import column_payloads
from .wire.view import ViewPayloads

_ANY_WIDGETS_SETTINGS = {
    name
    for traits in (PlotTraits, ComparisonTraits, Plot3DTraits, TourTraits)
    for name in declared_settings(traits)
}


class TableWidget(ExportableWidget, TableTraits):
    """The public methods that all four widgets share, and the hooks that each overrides."""

    #: Boolean mask of the selected rows of the input table. Raises for a table in an engine.
    selected = Selected(sync=False, instead="set brushes", depends_on=SHARED_SETTINGS)
    #: How many rows are selected. On an engine this may run a query.
    selected_count = SelectedCount(sync=False, instead="set brushes", depends_on=SHARED_SETTINGS)
    #: Messages about what was converted, assumed or omitted, as listed under the plot.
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
        self._opener = TableOpener(columns, hover, pushdown)
        first_look = self._allows_first_look(settings) and "narrowed" not in settings
        rows = self._opener.first_rows(data, settings, first_look)
        try:
            scene = self._initial_scene(rows, dict(settings))
        except InputError:
            # The first look at an engine's table may miss a rare category that a setting names.
            if (surveyed_rows := rows.surveyed()) is rows:
                raise
            scene = self._initial_scene(surveyed_rows, settings)
        self._start_at(scene)

    def _start_at(self, scene: Scene) -> None:
        """Create the publisher, editor and channel, given a first scene that has been checked."""
        settings = declared_settings(type(self))
        self._opens_comm_at_once, self._observed = output_mode() == "widget", set()
        self._esm = widget_module(self._bundle)
        self._css = static_text("style.css")
        self._view_payloads = ViewPayloads(type(self).__name__, self._kind, settings)
        self._publisher = Publisher(self._send_traits, self._tell_observers)
        undoable = [name for name, setting in settings.items() if setting.undoable]
        self._editor = Editor(self, scene, self._publisher, undoable, self._derive, self._changed)
        self._counting = BackgroundQueries(self._editor, self._gaps, self._migration_to)
        self._after_first_scene()
        self._publisher.put({"_first_view": self._view_hash()})
        self._channel = PageChannel(self._publisher, self._commands(), QUESTIONS)
        self._start_syncing()

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """Return an unlinked widget with this view and no history. They share the table."""
        scene, other = self._current_scene(), type(self).__new__(type(self))
        other._still, other._opener = self._still, copy(self._opener)
        other._start_at(scene.fork())
        return other

    def __copy__(self) -> Self:
        return self.__deepcopy__({})

    def _allows_first_look(self, settings: Settings) -> bool:
        """Return whether the widget may draw before an engine's table has been surveyed."""
        return False

    def _initial_scene(self, rows: OpenedRows, settings: Settings) -> Scene:
        workspace = self._workspace(rows, self._opener.first_table(rows))
        return self._first_scene(self._default_scene(workspace), settings)

    def _current_editor(self, settings: Collection[str] | None = None) -> Editor:
        """Return the editor, after waiting for the page's pending changes to `settings`."""
        self._wait_for_page(settings)
        return self._surveyed_editor()

    def _current_scene(self, settings: Collection[str] | None = None) -> Scene:
        return self._current_editor(settings).scene

    def _migration_to(self, rows: OpenedRows) -> Callable[[Scene], Scene]:
        """Return a function that migrates a scene's settings to other rows."""
        fresh = self._fresh_scene(rows)
        return lambda old: migrated(fresh, old, self._settings_to_migrate(old, fresh))

    def _fresh_scene(self, rows: OpenedRows) -> Scene:
        """Return a scene of a replacement table, with default settings."""
        return self._default_scene(self._workspace(rows, self._opener.later_table(rows)))

    @classmethod
    def _check_keywords(cls, names: Mapping[str, Any], also: Iterable[str] = ()) -> None:
        valid = [*also, *declared_settings(cls)]
        for name in names:
            if name not in valid:
                raise unknown_keyword(name, valid, cls.__name__)

    def __setattr__(self, name: str, value: Any) -> None:
        """Refuse a misspelt setting, or another widget's, which would silently do nothing."""
        if not name.startswith("_") and not hasattr(type(self), name):
            settings = declared_settings(type(self))
            refuse_attribute(type(self), name, settings)
            if name in _ANY_WIDGETS_SETTINGS or get_close_matches(name, settings, cutoff=0.8):
                raise unknown_keyword(name, settings, type(self).__name__)
        super().__setattr__(name, value)

    def _update(self, settings: Mapping[str, Any]) -> None:
        self._check_keywords(settings)
        self._surveyed_editor().change(settings)

    def undo(self) -> bool:
        """Undo the last change, whether it was made in Python or in the browser.

        Returns
        -------
        bool
            False if there was nothing to undo.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.flipped = ["a"]
        >>> plot.undo()
        True
        >>> plot.flipped
        []
        """
        return self._editor.undo()

    def redo(self) -> bool:
        """Redo the change that was last undone.

        Returns
        -------
        bool
            False if there was nothing to redo.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.flipped = ["a"]
        >>> plot.undo(), plot.redo()
        (True, True)
        >>> plot.flipped
        ['a']
        """
        return self._editor.redo()

    def _commands(self) -> dict[str, Callable[..., Any]]:
        """Return the handlers of the page's commands, by type."""
        counting = self._counting
        return {
            **shared_commands(self._editor),
            **narrowing_commands(self._editor, counting),
            "restore": self.restore,
            "count": counting.watch,
            "list": counting.list_rows,
        }

    def _changed(self, before: Scene) -> None:
        self._after_change(before)
        self._counting.resume()

    def _after_first_scene(self) -> None:
        """Finish setting up a subclass. Called once, after the first scene is published."""

    def _after_change(self, before: Scene) -> None:
        """React to a new current scene. Called before observers are notified."""

    def _workspace(self, rows: OpenedRows, table: Table) -> Workspace:
        return Workspace(rows, table, declared_settings(type(self)), self._opener.hover)

    def _default_scene(self, workspace: Workspace) -> Scene:
        defaults = {n: each.initial for n, each in sorted(declared_settings(type(self)).items())}
        return Scene(workspace, defaults | self._table_defaults(workspace))

    def _table_defaults(self, workspace: Workspace) -> Settings:
        """Return the default settings that depend on the table."""
        return {}

    def _first_scene(self, default: Scene, settings: Settings) -> Scene:
        """Return the `default` scene with the constructor's settings applied."""
        return default.revised(settings)

    def _gaps(self, scene: Scene) -> list[Pair]:
        """Return the column pairs whose lines an engine counts. With none, the sample is drawn."""
        return []

    def selection(self) -> Any:
        """Return the selected rows. With no brush, that is every row shown.

        Returns
        -------
        table
            The rows, in the type of table that came in. It is lazy if the table stays in its
            engine.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3], "b": [6, 4, 5]}
        >>> plot = pcp.ParallelCoordinates(data, brushes={"a": (2, 3)})
        >>> len(plot.selection()["a"])
        2
        """
        scene = self._current_scene(SHARED_SETTINGS)
        return scene.rows.exact.filtered(scene.filter)

    def distinguishing(self) -> dict[str, float]:
        """Rank the unbrushed columns by how well they tell the selected rows from the rest.

        Returns
        -------
        dict of str to float
            Each column's `importance`, with being selected as the target, best first.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": list(range(40)), "b": [0, 1] * 20, "c": [0] * 20 + [1] * 20}
        >>> plot = pcp.ParallelCoordinates(data, brushes={"a": (0, 19)})
        >>> list(plot.distinguishing())
        ['c', 'b']
        """
        return distinguishing(self._current_scene(SHARED_SETTINGS))

    def select_front(self, objectives: Mapping[Any, str] | None = None) -> None:
        """Select the Pareto front of the brushed rows. It follows later changes to the brushes.

        Parameters
        ----------
        objectives : dict, optional
            The best end of each column, such as `{"loss": "min", "speed": "max"}`. It replaces the
            setting `objectives`, which is used by default.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.select_front({"a": "min", "b": "min"})
        >>> plot.selected.tolist()
        [True, True, False]
        """
        self._update({"front": True} | ({} if objectives is None else {"objectives": objectives}))

    def keep(self) -> None:
        """Show only the selected rows, rescale the axes to them, and clear the brushes.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3], "b": [6, 4, 5]}
        >>> plot = pcp.ParallelCoordinates(data, brushes={"a": (2, 3)})
        >>> plot.keep()
        >>> plot.brushes, plot.selected.tolist()
        ({}, [False, True, True])
        """
        narrow(self._current_editor(SHARED_SETTINGS), "keep")

    def exclude(self) -> None:
        """Hide the selected rows, rescale the axes to the rest, and clear the brushes.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3], "b": [6, 4, 5]}
        >>> plot = pcp.ParallelCoordinates(data, brushes={"a": (2, 3)})
        >>> plot.exclude()
        >>> plot.brushes, plot.selected.tolist()
        ({}, [True, False, False])
        """
        narrow(self._current_editor(SHARED_SETTINGS), "exclude")

    def reset_rows(self) -> None:
        """Show every row again, after `keep` or `exclude`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3], "b": [6, 4, 5]}
        >>> plot = pcp.ParallelCoordinates(data, brushes={"a": (2, 3)})
        >>> plot.keep()
        >>> plot.reset_rows()
        >>> plot.selected_count
        3
        """
        widen(self._current_editor(SHARED_SETTINGS), 0)

    def set_data(self, data: Any) -> None:
        """Show another table, and keep the settings that still apply.

        The other settings are named in `notices`. Pins and the undo history are cleared. Linked
        widgets get the table too.

        Parameters
        ----------
        data : table
            The new table, of any type that the constructor takes.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3], "b": [6, 4, 5]}
        >>> plot = pcp.ParallelCoordinates(data, brushes={"a": (2, 3)})
        >>> plot.set_data({"a": [2, 2, 3, 9], "b": [1, 2, 3, 4]})
        >>> plot.selected_count
        3
        """
        editors = self._editor.linked()
        self._editor.replace({each: each.widget._replacement_step(data) for each in editors})

    def _replacement_step(self, data: Any) -> Callable[[Scene], Scene]:
        """Return a function that moves a scene to a new table, keeping its class colours."""
        migrate = self._migration_to(self._opener.later_rows(data, self._scene.settings))
        return lambda old: with_colors_kept(migrate(old), old)

    def _settings_to_migrate(self, old: Scene, fresh: Scene) -> Settings:
        """Return the settings of `old` to try on the new table, whose default scene is `fresh`."""
        return dict(old.settings)

    def view_state(self) -> dict[str, Any]:
        """Return every setting, in a form that `json.dump` and `restore` take.

        Returns
        -------
        dict
            The format's name and version, the kind of widget, and the `"settings"`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.view_state()["settings"]["order"]
        ['a', 'b']
        """
        self._wait_for_page()
        return write_state(type(self).__name__, self._scene, {})

    def restore(self, state: Mapping[str, Any] | str) -> None:
        """Return to a view state. An invalid state raises an error and changes nothing.

        Parameters
        ----------
        state : dict or str
            A result of `view_state()`, its JSON text, or a link copied from a saved page.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> state = plot.view_state()
        >>> plot.order = ["b", "a"]
        >>> plot.restore(state)
        >>> plot.order
        ['a', 'b']
        """
        stored, editor = self._read_state(state), self._surveyed_editor()
        editor.edit(lambda now: self._restored(now, stored), assigned=stored.settings)

    def _read_state(self, state: Any, extra: Collection[str] = ()) -> StoredState:
        """Parse a view state or a link, and warn if a link's table had another length."""
        if is_link(state):
            state, n_rows = read_link(state)
            if n_rows != (own := self._surveyed_editor().scene.workspace.whole.rows.n_rows):
                warn_the_caller(
                    f"the link was made on a table of {n_rows:,} rows, and this one has {own:,}, "
                    "so it cannot select the same rows"
                )
        return read_state(state, type(self).__name__, declared_settings(type(self)), extra)

    def _restored(self, scene: Scene, stored: StoredState) -> Scene:
        """Return `scene` with the stored settings, reading the table as the state's format did."""
        keep_names = self._opener.columns is not None
        workspace = workspace_for_state(scene.workspace.whole, stored.uses_format_1, keep_names)
        if workspace is not scene.workspace.whole:
            scene = self._default_scene(workspace)
        return scene.revised(stored.settings)

    def _derive(self, scene: Scene, monitor: Monitor | None) -> DerivedValues:
        """Compute everything that is published for a scene, without changing the widget."""
        axes, gaps = self._axes(scene), self._gaps(scene)
        scene.workspace.check_cell_limit(len(axes))
        check_countable(scene, axes)
        traits = self._traits_for(scene, monitor) | narrowing_traits(scene)
        traits |= self._view_payloads.traits(scene, self._opener.arguments(scene.table))
        traits["_engine"] = engine_payload(scene, gaps)
        traits["notices"] += sample_notices(scene, gaps)
        return DerivedValues(traits, column_payloads(scene, axes), gap_payloads(scene, gaps))

    def _traits_for(self, scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
        """Compute the values of the widget's own derived traits. May be slow, and may raise."""
        raise NotImplementedError
