"""Several orders of one table, stacked, with a scoreboard."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ..errors import InputError, unknown
from ..ordering import Ordering, methods, wegman_orders
from ..table.brushes import is_listlike
from ..view.axis_settings import Settings
from ..view.panels import Panel, check_panel_count
from ..view.scene import Scene, Workspace
from ..view.scoreboard import board_measures, scoreboard
from .commands import Command
from .jobs import describe
from .ordered import OrderedWidget, arrangement, search
from .traits import Setting

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ALL_PAIRS = "wegman-all"
_DEFAULT_ORDERS = ("table", "greedy", "optimal")


class Comparison(OrderedWidget):
    """What `compare` returns. The panels share the data, colours, brushes and hover."""

    _bundle = "comparison"
    _kind = "compare"

    panels = Setting[list[Panel]]([], sync=True)
    board_measures = Setting[list[str]](["mutual_information", "pearson", "spearman"])
    height = Setting[int](270, sync=True)

    def __init__(
        self,
        data: Any,
        orders: Any = _DEFAULT_ORDERS,
        *,
        columns: Iterable[str] | None = None,
        hover: Iterable[str] | str | None = None,
        still: bool = False,
        **settings: Any,
    ) -> None:
        self._requested = orders
        super().__init__(data, columns=columns, hover=hover, still=still, **settings)

    def _after_opening(self) -> None:
        self._show_board(scoreboard(self._scene))

    @property
    def table(self) -> list[dict[str, Any]]:
        """The scoreboard: a dict for each panel."""
        return scoreboard(self._scene)

    def add(self, order: Any, title: str | None = None) -> None:
        """Add a panel, from a method's name, an `Ordering` or a list of columns."""
        added = _panels(self._scene, [(title, order)], self._scene["panels"])
        self.panels = self._scene["panels"] + added

    def remove(self, title: str) -> None:
        """Remove the panel with a title."""
        with self._lock:
            place = self._place(title)
            if len(self._scene["panels"]) == 1:
                raise InputError("a comparison needs a panel; add another before removing this one")
            self.panels = [p for i, p in enumerate(self._scene["panels"]) if i != place]

    def _place(self, title: str) -> int:
        titles = [panel["title"] for panel in self._scene["panels"]]
        if title not in titles:
            raise unknown("panel", title, titles)
        return titles.index(title)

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
        return scene.revised({"panels": _panels(scene, titled, [])})

    def _orders(self, scene: Scene) -> list[list[str]]:
        return [panel["order"] for panel in scene["panels"]]

    def _to_carry(self, fresh: Scene) -> Settings:
        panels = []
        for panel in self._scene["panels"]:
            kept = {
                f: [n for n in panel[f] if n in fresh.table.columns] for f in ("order", "flipped")
            }
            positions = panel["positions"] if kept["order"] == panel["order"] else None
            kept["order"] = kept["order"] or fresh.workspace.first_axes
            panels.append({**panel, **kept, "positions": positions, "seconds": None})
        return {**super()._to_carry(fresh), "panels": panels}

    def _after_change(self, before: Scene) -> None:
        scene = self._scene
        for panel in before["panels"]:
            if panel not in scene["panels"]:
                self._drop_job(f"panel {panel['title']}")
        if _board_key(before) != _board_key(scene):
            self._start_job("board", lambda monitor: scoreboard(scene, monitor), self._show_board)

    def _show_board(self, rows: list[dict[str, Any]]) -> None:
        self._publish({"_board": _board_payload(self._scene, rows)})

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        return {
            **super()._offline_extras(scene),
            "_board": _board_payload(scene, scoreboard(scene)),
        }

    def _edit(self, title: str, changes: Mapping[str, Any], gesture: str | None = None) -> None:
        panels = list(self._scene["panels"])
        place = self._place(title)
        panels[place] = {**panels[place], **changes}
        self._change({"panels": panels}, gesture)

    def _do_panel(self, command: Command) -> None:
        # With no time to its name, the order is no longer the method's.
        changes = {**command["changes"], "seconds": None, "error": None}
        self._edit(command["title"], changes, command.get("gesture"))

    def _do_remove_panel(self, command: Command) -> None:
        self.remove(command["title"])

    def _do_add_panel(self, command: Command) -> None:
        scene = self._scene
        last = scene["panels"][-1]
        title = _unused("new order", scene["panels"])
        self.panels = [*scene["panels"], {"title": title, "order": last["order"]}]
        self._do_optimize({**command, "title": title, "options": {"measure": scene["measure"]}})

    def _do_optimize(self, command: Command) -> None:
        scene, title, method = self._scene, command["title"], command["method"]
        panel = scene["panels"][self._place(title)]
        measure = command["options"]["measure"]

        def apply(ordering: Ordering) -> None:
            found = _found_panel(ordering)
            if title.startswith((f"{panel['method']}", "new order")):
                others = [other for other in self._scene["panels"] if other["title"] != title]
                found["title"] = _unused(_title(self._scene, ordering), others)
            self._edit(title, found)

        self._start_job(
            f"panel {title}",
            lambda monitor: search(scene, panel["order"], method, {"measure": measure}, monitor),
            apply,
            lambda error: self._edit(title, {"error": f"{method} failed: {error}"}),
            request={"method": method, "measure": measure},
        )

    def _draw(self, ax: "Axes | None") -> "Figure":
        from ..export.figures.comparison import comparison_figure

        return comparison_figure(self._scene, self.table, ax)


def compare(data: Any, orders: Any = _DEFAULT_ORDERS, **settings: Any) -> Comparison:
    """Stack several orders of one table.

    `orders` is a list, or a dict by title, of method names, `Ordering`s and column lists.
    "wegman-all" adds the permutations that together show every pair. The settings are those
    of `ParallelCoordinates`, but for the order itself.
    """
    return Comparison(data, orders, **settings)


def _board_key(scene: Scene) -> tuple[Any, ...]:
    options = [(name, scene.options_for(name)) for name in board_measures(scene)]
    return scene.workspace, scene["panels"], scene["axis_shape"], options


def _board_payload(scene: Scene, rows: list[dict[str, Any]]) -> dict[str, Any]:
    panels = zip(rows, scene["panels"], strict=True)
    return {
        "measures": list(rows[0]["scores"]),
        "rows": [
            {**row, "scores": list(row["scores"].values()), "flipped": panel["flipped"]}
            for row, panel in panels
        ],
    }


def _panels(scene: Scene, titled: list[tuple[Any, Any]], existing: list[Panel]) -> list[Panel]:
    names = [*methods(), _ALL_PAIRS]
    for _, order in titled:
        if isinstance(order, str) and order not in names:
            raise unknown("method", order, names, "orders")
    check_panel_count(len(existing) + len(titled))
    panels: list[Panel] = []
    for title, order in titled:
        made = _made_from(scene, order)
        for number, panel in enumerate(made, 1):
            stem = panel["title"] if title is None else str(title)
            stem += f" {number} of {len(made)}" if len(made) > 1 else ""
            panels.append({**panel, "title": _unused(stem, existing + panels)})
    return panels


def _made_from(scene: Scene, order: Any) -> list[Panel]:
    shown = scene.workspace.first_axes
    if isinstance(order, str) and order == _ALL_PAIRS:
        permutations = wegman_orders(len(shown))
        return [{"title": "wegman", "order": [shown[i] for i in each]} for each in permutations]
    if isinstance(order, str):
        try:
            order = search(scene, shown, order, {})
        except Exception as error:  # One method failing must leave the other panels working.
            failure = f"{order} failed: {describe(error)}"
            return [{"title": order, "order": shown, "method": order, "error": failure}]
    if isinstance(order, Ordering):
        return [{"title": _title(scene, order), **_found_panel(order)}]
    return [{"title": "your order", "order": order}]


def _found_panel(ordering: Ordering) -> Panel:
    found = {"method": ordering.method, "measure": ordering.measure, "seconds": ordering.seconds}
    return {**arrangement(ordering), **found, "error": None}


def _title(scene: Scene, ordering: Ordering) -> str:
    plain = ordering.measure in (scene["measure"], None)
    return ordering.method if plain else f"{ordering.method}, {ordering.measure}"


def _unused(stem: str, panels: list[Panel]) -> str:
    taken = {panel["title"] for panel in panels}
    titles = (stem, *(f"{stem} ({copy})" for copy in range(2, len(taken) + 2)))
    return next(title for title in titles if title not in taken)
