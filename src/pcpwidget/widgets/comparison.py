"""The widget that stacks several axis orders of one table, with a scoreboard."""

import re
import uuid
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Unpack

from ..errors import InputError, unknown
from ..ordering import Ordering, methods, wegman_orders
from ..progress import Monitor
from ..table.brushes import is_listlike
from ..view.derived.gap_counts import Pair, gaps_of
from ..view.derived.scoreboard import board_measures, scoreboard
from ..view.derived.search import arrangement, search, target_settings
from ..view.scene import Scene
from ..view.settings.checks import Settings
from ..view.settings.panels import EDITED_BY_HAND, Panel, check_panel_count, is_from_method
from ..view.workspace import Workspace
from ..weighting.registry import find_measure, measures
from .base import TableWidget
from .settings import ComparisonArguments, ComparisonSettings, ComparisonTraits
from .signatures import document_keywords, expand_keywords
from .sync.jobs import Job, describe
from .wire.scene_traits import menu_traits, order_traits

if TYPE_CHECKING:
    from ..figures.backends.backend import Backend

_ALL_PAIRS = "wegman-all"
_SET_BY_SEARCH = ("panels", "target", "categories")
_DEFAULT_ORDERS = ("table", "greedy", "optimal")


@document_keywords
class Comparison(TableWidget, ComparisonTraits):
    """Several axis orders of one table, stacked above each other, with a scoreboard.

    `compare` returns one. The panels share the data, colours, brushes and hover.

    Parameters
    ----------
    data : table
        A table of pandas, polars, pyarrow, DuckDB, Dask or Spark; or an array, a dict of columns or
        a list of dicts.
    orders : list or dict, default ("table", "greedy", "optimal")
        Method names, `Ordering` objects and lists of columns, one for each panel. The keys of a
        dict are the panels' titles. `"wegman-all"` adds the permutations that together show every
        pair of columns side by side.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
    >>> comparison = pcp.Comparison(data, ["table", "optimal"])
    >>> [panel["title"] for panel in comparison.panels]
    ['table', 'optimal']
    """

    _bundle = "comparison"
    _kind = "compare"

    @expand_keywords(ComparisonTraits)
    def __init__(
        self, data: Any, orders: Any = _DEFAULT_ORDERS, **keywords: Unpack[ComparisonArguments]
    ) -> None:
        self._requested = orders
        super().__init__(data, **keywords)

    @expand_keywords(ComparisonTraits)
    def update(self, **settings: Unpack[ComparisonSettings]) -> None:
        """Change several settings as one undo step. If any is refused, none changes.

        Parameters
        ----------
        **settings
            The new values, by the names listed below. Settings that are left out keep theirs.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> comparison = pcp.compare(data, {"mine": ["c", "a", "b"], "given": "table"})
        >>> comparison.update(measure="pearson", height=200)
        >>> comparison.measure
        'pearson'
        """
        self._update(settings)

    def _after_first_scene(self) -> None:
        self._published_board_key = _board_key(self._scene)
        self._publisher.put({"_board": _board_payload(self._scene)})

    @property
    def table(self) -> list[dict[str, Any]]:
        """The scoreboard, as a list with a dict for each panel.

        The keys are `title`, `label`, `method`, `columns`, `score`, `scores`, `share_of_optimum`,
        `optimum_is_proved`, `crossings`, `mean_angle`, `seconds` and `error`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> comparison = pcp.compare(data, {"mine": ["c", "a", "b"], "given": "table"})
        >>> comparison.table[0]["columns"]
        ['c', 'a', 'b']
        """
        self._wait_for_page()
        return scoreboard(self._scene)

    def add(self, order: Any, title: str | None = None) -> None:
        """Add a panel below the others.

        Parameters
        ----------
        order : str, Ordering or list of str
            A method's name, a result of `find_order`, or the columns from left to right.
        title : str, optional
            The panel's title. By default it names the method, or is "your order".

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> comparison = pcp.compare(data, {"mine": ["c", "a", "b"], "given": "table"})
        >>> comparison.add("optimal", title="best")
        >>> [panel["title"] for panel in comparison.panels]
        ['mine', 'given', 'best']
        """
        self._wait_for_page()
        added = _new_panels(self._scene, [(title, order)], self._scene.settings.panels)
        self._editor.edit(lambda scene: _with_panels(scene, added, [order]))

    def remove(self, title: str) -> None:
        """Remove a panel. The only panel cannot be removed.

        Parameters
        ----------
        title : str
            The panel's title.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> comparison = pcp.compare(data, {"mine": ["c", "a", "b"], "given": "table"})
        >>> comparison.remove("given")
        >>> [panel["title"] for panel in comparison.panels]
        ['mine']
        """

        def step(scene: Scene) -> Scene:
            panel = _panel(scene, title)
            if len(scene.settings.panels) == 1:
                raise InputError("a comparison needs a panel; add another before removing this one")
            return scene.revised({"panels": [p for p in scene.settings.panels if p is not panel]})

        self._editor.edit(step)

    def _table_defaults(self, workspace: Workspace) -> Settings:
        return {"panels": [{"title": "table", "order": workspace.first_axes}]}

    def _first_scene(self, default: Scene, settings: Settings) -> Scene:
        scene, orders = default.revised(settings), self._requested
        if "panels" in settings:
            return scene
        orders = [orders] if isinstance(orders, str | Ordering) else orders
        if not isinstance(orders, Mapping) and not is_listlike(orders):
            raise InputError(f"orders must be a list, or a dict by title, not {orders!r}")
        titled = (
            list(orders.items()) if isinstance(orders, Mapping) else [(None, o) for o in orders]
        )
        if not titled:
            raise InputError('orders is empty; give at least one, such as ["table", "optimal"]')
        first = scene.with_settings({**scene.settings, "panels": []})
        return _with_panels(first, _new_panels(scene, titled, []), [order for _, order in titled])

    def _axes(self, scene: Scene) -> set[str]:
        return {name for panel in scene.settings.panels for name in panel["order"]}

    def _gaps(self, scene: Scene) -> list[Pair]:
        return [gap for panel in scene.settings.panels for gap in gaps_of(panel["order"])]

    def _traits_for(self, scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
        traits = order_traits(scene, [panel["order"] for panel in scene.settings.panels], monitor)
        if scene.table.n_rows < scene.rows.n_rows:
            traits["notices"].append(
                "The scoreboard's crossings, angles and further measures, and the pair plot, are "
                f"of a sample of {scene.table.n_rows:,} rows, unless a panel was ordered by them."
            )
        return traits

    def _settings_to_migrate(self, old: Scene, fresh: Scene) -> Settings:
        panels = []
        for panel in old.settings.panels:
            kept = {
                f: [n for n in panel[f] if n in fresh.table.columns] for f in ("order", "flipped")
            }
            positions = panel["positions"] if kept["order"] == panel["order"] else None
            kept["order"] = kept["order"] or fresh.workspace.first_axes
            outdated = {"seconds": None, "is_outdated": is_from_method(panel)}
            panels.append({**panel, **kept, "positions": positions, **outdated})
        return {**old.settings, "panels": panels}

    def _after_change(self, before: Scene) -> None:
        """Recompute the scoreboard in a job, if anything that it depends on has changed."""

        def show(job: Job, board: dict[str, Any]) -> None:
            with self._publisher.lock:
                if self._editor.jobs.is_running(job):
                    self._publisher.put({"_board": board})

        key = _board_key(self._scene)
        if key != self._published_board_key:
            self._published_board_key = key
            self._editor.jobs.start(
                Job(
                    "board",
                    lambda monitor: _board_payload(self._scene, monitor),
                    show,
                    edits_scene=False,
                )
            )

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        from .offline import comparison_traits

        return {"_board": _board_payload(scene), **comparison_traits(scene, self._axes(scene))}

    def _commands(self) -> dict[str, Callable[..., Any]]:
        return {
            **super()._commands(),
            "panel": self._rearrange,
            "add_panel": self._add_later,
            "remove_panel": self.remove,
            "optimize": self._optimize_later,
            "menus": lambda: self._publisher.put(menu_traits()),
        }

    def _rearrange(self, title: str, changes: dict[str, Any]) -> None:
        """Apply the page's manual changes to a panel's order, flips or positions."""
        changes = {**changes, **EDITED_BY_HAND, "error": None}
        self._editor.edit(lambda scene: _with_panel_changes(scene, title, changes))

    def _add_later(self, method: str, options: Mapping[str, Any] | None = None) -> None:
        """Search in a job, and add the panel only once it has its order, as one undo step."""
        editor, scene, panels = self._editor, self._scene, self._scene.settings.panels
        check_panel_count(len(panels) + 1)
        search_options: Settings = {"measure": scene.settings.measure}
        if options and "target" in options:
            search_options["target"] = scene.revised({"target": options["target"]})["target"]

        def with_found(now: Scene, ordering: Ordering) -> Scene:
            return _with_panels(
                now, _new_panels(now, [(None, ordering)], now.settings.panels), [ordering]
            )

        editor.start(
            scene,
            Job(
                f"add {uuid.uuid4().hex}",
                lambda monitor: search(scene, panels[-1]["order"], method, search_options, monitor),
                lambda job, ordering: editor.edit(lambda now: with_found(now, ordering), job),
                # While `panels` is pending, Undo cancels this search instead of undoing an earlier
                # step.
                pending={"panels": panels},
                sets=_SET_BY_SEARCH,
            ),
        )

    def _optimize_later(self, title: str, method: str, options: dict[str, Any]) -> None:
        """Reorder an existing panel by a search in a job."""
        editor, scene, measure = self._editor, self._scene, options["measure"]
        panel = _panel(scene, title)
        search_options: Settings = {
            name: options[name] for name in ("measure", "target") if name in options
        }

        def with_found(now: Scene, ordering: Ordering) -> Scene:
            found = _found_panel(ordering)
            if _has_default_title(panel):
                others = [other for other in now.settings.panels if other["title"] != title]
                found["title"] = _unique_title(_default_title(now, ordering), others)
            return _with_panel_changes(now, title, found).revised(target_settings(now, ordering))

        def fail(job: Job, error: str) -> None:
            changes = {"error": f"{method} failed: {error}"}
            editor.edit(lambda now: _with_panel_changes(now, title, changes), job)

        editor.start(
            scene,
            Job(
                f"panel {title}",
                lambda monitor: search(scene, panel["order"], method, search_options, monitor),
                lambda job, ordering: editor.edit(lambda now: with_found(now, ordering), job),
                status={"request": {"method": method, "measure": measure}},
                sets=_SET_BY_SEARCH,
                is_stale=lambda now: panel not in now.settings.panels,
                fail=fail,
            ),
        )

    def _draw(self, backend: "Backend") -> None:
        from ..figures.comparison import comparison_figure

        comparison_figure(self._scene, None if backend.is_preview else self.table, backend)


@expand_keywords(ComparisonTraits)
def compare(
    data: Any, orders: Any = _DEFAULT_ORDERS, **settings: Unpack[ComparisonArguments]
) -> Comparison:
    """Stack several axis orders of one table, and score them.

    Each setting is a keyword, and also a trait that can be assigned and observed, and that follows
    what the user does in the browser.

    Parameters
    ----------
    data : table
        A table of pandas, polars, pyarrow, DuckDB, Dask or Spark; or an array, a dict of columns or
        a list of dicts.
    orders : list or dict, default ("table", "greedy", "optimal")
        Method names, `Ordering` objects and lists of columns, one for each panel. The keys of a
        dict are the panels' titles. `"wegman-all"` adds the permutations that together show every
        pair of columns side by side.

    Returns
    -------
    Comparison
        The widget, with a panel for each order.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
    >>> comparison = pcp.compare(data, {"mine": ["c", "a", "b"], "given": "table"})
    >>> [panel["title"] for panel in comparison.panels]
    ['mine', 'given']
    """
    return Comparison(data, orders, **settings)


def _panel(scene: Scene, title: str) -> Panel:
    panels: dict[str, Panel] = {panel["title"]: panel for panel in scene.settings.panels}
    if title not in panels:
        raise unknown("panel", title, panels)
    return panels[title]


def _with_panel_changes(scene: Scene, title: str, changes: Mapping[str, Any]) -> Scene:
    """Return `scene` with `changes` applied to the panel that has this title."""
    edited = _panel(scene, title)
    return scene.revised(
        {"panels": [{**p, **changes} if p is edited else p for p in scene.settings.panels]}
    )


def _with_panels(scene: Scene, added: list[Panel], orders: list[Any]) -> Scene:
    """Return `scene` with more panels, and the targets and category orders of their `orders`.

    The panels share their axes, so an existing category order wins over a new one.
    """
    categories = scene.settings.categories
    for order in orders:
        if isinstance(order, Ordering):
            categories = order.categories | categories
            scene = scene.revised(target_settings(scene, order))
    return scene.revised({"panels": scene.settings.panels + added, "categories": categories})


def _board_key(scene: Scene) -> tuple[Any, ...]:
    """Return what the scoreboard depends on, to tell when it is stale."""
    scoring = [(find_measure(name), scene.options_for(name)) for name in board_measures(scene)]
    return scene.weight_cache, scene.settings.panels, scene.settings.axis_shape, scoring


def _board_payload(scene: Scene, monitor: Monitor | None = None) -> dict[str, Any]:
    rows = scoreboard(scene, monitor)
    panels = zip(rows, scene.settings.panels, strict=True)
    return {
        "measures": list(rows[0]["scores"]),
        "rows": [
            {**row, "scores": list(row["scores"].values()), "flipped": panel["flipped"]}
            for row, panel in panels
        ],
    }


def _new_panels(scene: Scene, titled: list[tuple[Any, Any]], existing: list[Panel]) -> list[Panel]:
    """Build new panels from (title, order) pairs, with titles that `existing` does not use."""
    names = [*methods(), _ALL_PAIRS]
    for _, order in titled:
        if isinstance(order, str) and order not in names:
            raise unknown("method", order, names, "orders")
    check_panel_count(len(existing) + len(titled))
    panels: list[Panel] = []
    for title, order in titled:
        made = _panels_for_order(scene, order)
        for number, panel in enumerate(made, 1):
            stem = panel["title"] if title is None else str(title)
            stem += f" {number} of {len(made)}" if len(made) > 1 else ""
            panels.append({**panel, "title": _unique_title(stem, existing + panels)})
    return panels


def _panels_for_order(scene: Scene, order: Any) -> list[Panel]:
    """Return the panels for one entry of `orders`. Only "wegman-all" gives several."""
    axes = scene.workspace.first_axes
    if isinstance(order, str) and order == _ALL_PAIRS:
        permutations = wegman_orders(len(axes))
        return [{"title": "wegman", "order": [axes[i] for i in each]} for each in permutations]
    if isinstance(order, str):
        try:
            order = search(scene, axes, order, {})
        except Exception as error:  # One method failing must leave the other panels working.
            failure = f"{order} failed: {describe(error)}"
            return [{"title": order, "order": axes, "method": order, "error": failure}]
    if isinstance(order, Ordering):
        return [{"title": _default_title(scene, order), **_found_panel(order)}]
    return [{"title": "your order", "order": order}]


def _found_panel(ordering: Ordering) -> Panel:
    """Return the fields of a panel that a search result sets."""
    found = {"method": ordering.method, "measure": ordering.measure, "seconds": ordering.seconds}
    return {**arrangement(ordering), **found, "error": None, "is_outdated": False}


def _default_title(scene: Scene, ordering: Ordering) -> str:
    """Return the default title for a panel that shows a search result."""
    has_same_measure = ordering.measure in (scene.settings.measure, None)
    method = ordering.method + (f": {scene.title(ordering.target)}" if ordering.target else "")
    return method if has_same_measure else f"{method}, {ordering.measure}"


def _has_default_title(panel: Panel) -> bool:
    """Return whether a panel's title was generated, so that a new search may replace it."""
    # View states of 0.2.0 may hold a "new order".
    stems = ["your order", "new order", r"wegman( \d+ of \d+)?"]
    if panel["method"] is not None:
        method = "target(: .*)?" if panel["method"] == "target" else re.escape(panel["method"])
        named = "|".join(re.escape(name) for name in [*measures(), panel["measure"] or ""] if name)
        stems = [f"{method}(, ({named}))?"]
    return bool(re.fullmatch(rf"({'|'.join(stems)})( \(\d+\))?", panel["title"], re.DOTALL))


def _unique_title(stem: str, panels: list[Panel]) -> str:
    """Return `stem`, with a suffix such as " (2)" if a panel already has that title."""
    taken = {panel["title"] for panel in panels}
    titles = (stem, *(f"{stem} ({copy})" for copy in range(2, len(taken) + 2)))
    return next(title for title in titles if title not in taken)
