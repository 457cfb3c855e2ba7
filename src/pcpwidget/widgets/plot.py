"""The main widget: parallel coordinates with one order of axes."""

from collections.abc import Callable
from operator import length_hint
from typing import TYPE_CHECKING, Any, Unpack

from ..ordering import Ordering, check_request
from ..progress import Monitor
from ..view.derived.facets import facets
from ..view.derived.gap_counts import Pair, gaps_of
from ..view.derived.scatter import pair_overlay, pair_weights
from ..view.derived.search import (
    arrangement,
    measure_settings,
    search,
    target_settings,
    weighs_selection,
    with_result,
)
from ..view.scene import Scene
from ..view.selection.shared import SHARED_SETTINGS
from ..view.selection.spans import pack_mask
from ..view.settings import checks
from ..view.settings.checks import Settings
from ..view.workspace import Workspace
from .base import TableWidget
from .settings import PlotArguments, PlotSettings, PlotTraits
from .signatures import document_keywords, expand_keywords
from .sync.channel import set_linear_brushes
from .sync.jobs import Job
from .traits import Derived
from .wire.geometry import ordering_payload, weights_payload
from .wire.scene_traits import column_payloads, menu_traits, order_traits

if TYPE_CHECKING:
    from ..figures.backends.backend import Backend

_ORDER_JOB = "order"
_SET_BY_SEARCH = ("order", "flipped", "positions", "measure", "measure_options")
_PREVIEW_ROWS = 100_000


@document_keywords
class ParallelCoordinates(TableWidget, PlotTraits):
    """Parallel coordinates that find the axis order worth looking at.

    Each setting is a keyword, and also a trait that can be assigned and observed, and that follows
    what the user does in the browser.

    Parameters
    ----------
    data : table
        A table of pandas, polars, pyarrow, DuckDB, Dask or Spark; or an array, a dict of columns or
        a list of dicts.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
    >>> plot = pcp.ParallelCoordinates(data, order=["b", "a", "c"], color="a")
    >>> plot.brushes = {"a": (2, 3)}
    >>> plot.selected_count
    2
    """

    _bundle = "plot"
    _kind = "ParallelCoordinates"

    #: The sum of `measure` over adjacent axes, for all rows, with the axes' scales and flips.
    score = Derived[float](instead="set order or measure")

    @expand_keywords(PlotTraits)
    def __init__(self, data: Any, **keywords: Unpack[PlotArguments]) -> None:
        super().__init__(data, **keywords)

    @expand_keywords(PlotTraits)
    def update(self, **settings: Unpack[PlotSettings]) -> None:
        """Change several settings as one undo step. If any is refused, none changes.

        Parameters
        ----------
        **settings
            The new values, by the names listed below. Settings that are left out keep theirs.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.update(order=["b", "a"], height=300)
        >>> plot.order, plot.height
        (['b', 'a'], 300)
        """
        self._update(settings)

    def optimize(self, method: str = "optimal", *, rows: str = "all", **options: Any) -> Ordering:
        """Find an order of the axes, and show it.

        It reorders the visible axes. With `n_axes`, or on a wide table, it chooses among all the
        candidate columns.

        Parameters
        ----------
        method : str, default "optimal"
            One of `methods()`.
        rows : {"all", "selected"}, default "all"
            The rows on which pairs of columns are weighed.
        **options
            Options of `find_order`, such as `measure`, `n_axes` and `flip`.

        Returns
        -------
        Ordering
            The order that was found, with its score.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> plot = pcp.ParallelCoordinates(data)
        >>> ordering = plot.optimize(measure="pearson", first="a")
        >>> plot.order
        ['a', 'c', 'b']
        """
        scene = self._current_scene(SHARED_SETTINGS)
        measure = options.get("measure") or scene.settings.measure
        check_request(method, measure, {n: v for n, v in options.items() if n != "monitor"})
        self._editor.jobs.drop(lambda job: job.key == _ORDER_JOB)
        options["rows"] = rows
        ordering = search(scene, scene.settings.order, method, options)
        self._editor.edit(
            lambda now: with_result(now, scene, ordering, options), assigned=["measure"]
        )
        return ordering

    def brush_slope(self, left: str, right: str, low: float, high: float) -> None:
        """Select rows by the slope of their lines between two axes.

        Parameters
        ----------
        left, right : str
            The columns of the two axes.
        low, high : float
            The least and the greatest rise from `left` to `right`, in axis heights as drawn. A
            falling line has a negative rise.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> plot = pcp.ParallelCoordinates({"a": [1, 2, 3], "b": [6, 4, 5]})
        >>> plot.brush_slope("a", "b", 0.5, 1)
        >>> plot.selected.tolist()
        [True, False, False]
        """
        self._wait_for_page()
        scene = self._scene
        names = scene.workspace.table.resolve([left, right], "brush_slope")
        signs = [-1 if name in scene.settings.flipped else 1 for name in names]
        # A flipped axis shows 1 - position.
        shift = (signs[1] - signs[0]) / 2
        brush = {
            "weights": [(names[0], -signs[0]), (names[1], signs[1])],
            "range": [checks.number("a slope", end) + shift for end in (low, high)],
        }
        set_linear_brushes(self._editor, f"slope {names[0]} → {names[1]}", [brush])

    def _table_defaults(self, workspace: Workspace) -> Settings:
        return {"order": workspace.first_axes}

    def _first_scene(self, default: Scene, settings: Settings) -> Scene:
        order = settings.get("order")
        if order is None or isinstance(order, str | Ordering):
            settings.pop("order", None)
        if not isinstance(order, str | Ordering):
            return default.revised(settings)
        arrangement_settings: Settings = {
            name: settings.pop(name) for name in ("flipped", "positions") if name in settings
        }
        scene = default.revised(settings)
        if isinstance(order, str):
            ordering = search(scene, scene.settings.order, order, {})
            return with_result(scene, scene, ordering, {}).revised(arrangement_settings)
        measured = {} if "measure" in settings else measure_settings(scene, order)
        categories = {"categories": order.categories | scene.settings.categories}
        found = arrangement(order) | target_settings(scene, order)
        return scene.revised(found | measured | categories | arrangement_settings)

    def _axes(self, scene: Scene) -> set[str]:
        return {*scene.settings.order, *(scene.settings.scatter or ())}

    def _gaps(self, scene: Scene) -> list[Pair]:
        gaps, pair = gaps_of(scene.settings.order), scene.settings.scatter
        if pair and all({*gap} != {*pair} for gap in gaps):
            return [*gaps, (pair[0], pair[1])]
        return gaps

    def _allows_first_look(self, settings: Settings) -> bool:
        has_pins = length_hint(settings.get("pinned", ()), 1) > 0
        return not (has_pins or isinstance(settings.get("order"), str | Ordering))

    def _settings_to_migrate(self, old: Scene, fresh: Scene) -> Settings:
        settings = dict(old.settings)
        if set(old.settings.order) >= set(old.table.names) and not fresh.workspace.is_wide:
            added = [name for name in fresh.settings.order if name not in old.settings.order]
            settings["order"] = old.settings.order + added
        return settings

    def _traits_for(self, scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
        if_wide = f"Optimize picks the best {len(scene.settings.order)} of all"
        traits, found = (
            order_traits(scene, [scene.settings.order], monitor, if_wide),
            scene.search_result,
        )
        weights = scene.weights(set(scene.settings.order), monitor=monitor)
        result = None
        if found and found.holds_for(scene):
            result = ordering_payload(found.ordering, found.options)
        return {
            **traits,
            "score": weights.score(scene.settings.order, scene.settings.flipped),
            "_result": result,
            "_facets": _facets_payload(scene),
            "_scatter": _scatter_payload(scene, monitor),
        }

    def _commands(self) -> dict[str, Callable[..., Any]]:
        return {
            **super()._commands(),
            "optimize": self._optimize_later,
            "menus": lambda: self._publisher.put(menu_traits()),
        }

    def _optimize_later(self, method: str, options: dict[str, Any]) -> None:
        """Run the page's Optimize command in a job, previewing the best order so far."""
        if self._counting.defer(lambda: self._optimize_later(method, options)):
            return
        editor, scene = self._editor, self._scene
        options = {name: value for name, value in options.items() if value is not None}
        measure = options.get("measure", scene.settings.measure)
        check_request(method, measure, {})

        def is_stale(now: Scene) -> bool:
            if options.get("rows") == "selected" and not now.has_same_selection(scene):
                return True
            return any(now[name] != scene[name] for name in _SET_BY_SEARCH)

        def preview(best: Ordering) -> None:
            now = self._scene
            if now.table.n_rows <= _PREVIEW_ROWS and now.workspace is scene.workspace:
                editor.show_columns(now, column_payloads(now, {*self._axes(now), *best.columns}))

        editor.jobs.drop(lambda job: "measure" in job.pending)
        editor.start(
            scene,
            Job(
                _ORDER_JOB,
                lambda monitor: search(scene, scene.settings.order, method, options, monitor),
                lambda job, found: editor.edit(
                    lambda now: with_result(now, scene, found, options), job
                ),
                status={"changes": {"measure": measure}},
                sets=[*_SET_BY_SEARCH, "categories", "target"],
                is_stale=is_stale,
                on_best=preview,
            ),
        )

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        from .offline import plot_traits

        return plot_traits(scene, self._axes(scene))

    def _draw(self, backend: "Backend") -> None:
        from ..figures.plot import plot_figure

        plot_figure(self._scene, backend)


def _scatter_payload(scene: Scene, monitor: Monitor | None) -> dict[str, Any] | None:
    """Return the linked XY plot's columns, weights and overlay, or None if it is closed."""
    if not scene.settings.scatter:
        return None
    weights, is_selection = pair_weights(scene, monitor), weighs_selection(scene)
    is_sample = weights.n_rows < (scene.selected_count if is_selection else scene.rows.n_rows)
    return {
        "names": scene.settings.scatter,
        "weights": weights_payload(weights, is_selection, is_sample),
        **vars(pair_overlay(scene, weights, monitor)),
    }


def _facets_payload(scene: Scene) -> list[dict[str, Any]]:
    def build() -> list[dict[str, Any]]:
        return [
            {
                "column": scene.settings.facet,
                "label": facet.label,
                "isMissing": facet.is_missing,
                "number": facet.number,
                "total": facet.total,
                "members": pack_mask(facet.members),
            }
            for facet in facets(scene)
        ]

    return scene.memo.get("facets payload", facets(scene), build)
