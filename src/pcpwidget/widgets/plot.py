"""The main widget."""

from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..ordering import Ordering, check_request, methods
from ..progress import Monitor
from ..view import checks
from ..view.axis_settings import Settings
from ..view.scene import Scene, Workspace
from ..weighting import measures
from .commands import Command
from .ordered import OrderedWidget, arrangement, search
from .traits import Derived, Setting

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ORDER_JOB = "order"
_SET_BY_SEARCH = ("order", "flipped", "positions", "measure", "measure_options")
_PREVIEW_ROWS = 100_000
_SAVED_SECONDS = 3
_SAVED_QUICK_METHODS = ("table", "optimal", "greedy")
_SAVED_ALL_METHODS_CELLS = 500_000


class ParallelCoordinates(OrderedWidget):
    """Parallel coordinates that find the axis order worth looking at.

    `data` is a pandas, polars or pyarrow table, an array, a dict of columns or a list of dicts.
    `columns` limits the candidates for axes, and `hover` adds columns to the tooltip.
    `still=True` also stores a picture in the cell's output, for readers with no kernel.

    Every other keyword is a setting: a trait that is checked, observable, and live in both
    directions. Here `order` may also be a method's name or an `Ordering`.
    """

    _bundle = "plot"
    _kind = "ParallelCoordinates"

    order = Setting[list[str]]([], sync=True)
    flipped = Setting[list[str]]([], sync=True)
    positions = Setting[list[float] | None](None, sync=True)

    score = Derived[float](instead="set order or measure")

    #: The last search's result, and the measure that it holds for.
    _found: tuple[Ordering, tuple[Any, ...]] | None = None

    def optimize(self, method: str = "optimal", **options: Any) -> Ordering:
        """Find an order and show it. The options are those of `find_order`.

        It reorders the axes shown. With `n_axes`, or on a wide table, it chooses among all.
        """
        measure = options.get("measure") or self._scene["measure"]
        check_request(method, measure, {n: v for n, v in options.items() if n != "monitor"})
        self._drop_job(_ORDER_JOB)
        ordering = search(self._scene, self._scene["order"], method, options)
        self._adopt(ordering, options)
        return ordering

    def brush_slope(self, left: str, right: str, low: float, high: float) -> None:
        """Select the rows that rise by `low` to `high` axis heights from `left` to `right`."""
        with self._lock:
            scene = self._scene
            names = scene.workspace.table.resolve([left, right], "brush_slope")
            signs = [-1 if name in scene["flipped"] else 1 for name in names]
            # A flipped axis shows 1 - position.
            shift = (signs[1] - signs[0]) / 2
            brush = {
                "weights": [(names[0], -signs[0]), (names[1], signs[1])],
                "range": [checks.number("a slope", end) + shift for end in (low, high)],
            }
            self._do_linear({"label": f"slope {names[0]} → {names[1]}", "brushes": [brush]})

    def _table_defaults(self, workspace: Workspace) -> Settings:
        return {"order": workspace.first_axes}

    def _first_scene(self, default: Scene, settings: Settings) -> Scene:
        order = settings.get("order")
        if order is None or isinstance(order, str | Ordering):
            settings.pop("order", None)
        if not isinstance(order, str | Ordering):
            return default.revised(settings)
        placing = {
            name: settings.pop(name) for name in ("flipped", "positions") if name in settings
        }
        scene = default.revised(settings)
        ordering = search(scene, scene["order"], order, {}) if isinstance(order, str) else order
        measured = {} if "measure" in settings else _measure_settings(scene, ordering)
        scene = scene.revised(arrangement(ordering) | measured | placing)
        if isinstance(order, str):
            self._found = (ordering, _measure_key(scene))
        return scene

    def _orders(self, scene: Scene) -> list[list[str]]:
        return [scene["order"]]

    def _wide_notice(self, shown: int, total: int) -> str:
        return f"{shown} of {total:,} columns are shown; Optimize picks the best {shown} of all."

    def _to_carry(self, fresh: Scene) -> Settings:
        old, settings = self._scene, super()._to_carry(fresh)
        if set(old["order"]) >= set(old.table.names) and not fresh.workspace.is_wide:
            added = [name for name in fresh["order"] if name not in old["order"]]
            settings["order"] = old["order"] + added
        return settings

    def _derive(self, scene: Scene, monitor: Monitor | None = None) -> dict[str, Any]:
        derived = super()._derive(scene, monitor)
        score = scene.weights(set(scene["order"])).score(scene["order"])
        known = self._found and self._found[1] == _measure_key(scene)
        result = _summary(self._found[0]) if known and self._found else None
        return {**derived, "score": float(score), "_result": result}

    def _after_change(self, before: Scene) -> None:
        if any(before[name] != self._scene[name] for name in _SET_BY_SEARCH):
            self._drop_job(_ORDER_JOB)
        if before.workspace is not self._scene.workspace:
            self._found = None

    def _adopt(self, ordering: Ordering, options: Mapping[str, Any]) -> None:
        with self._lock:
            scene = self._scene
            changes = arrangement(ordering) | _measure_settings(scene, ordering)
            if not options.get("flip"):
                del changes["flipped"]
            self._found = (
                (ordering, _measure_key(scene.revised(changes))) if "measure" in changes else None
            )
            self._change(changes)

    def _do_optimize(self, command: Command) -> None:
        scene, method = self._scene, command["method"]
        options = {name: value for name, value in command["options"].items() if value is not None}
        check_request(method, options.get("measure", scene["measure"]), {})
        self._drop_job("set measure")
        self._start_job(
            _ORDER_JOB,
            lambda monitor: search(scene, scene["order"], method, options, monitor),
            lambda ordering: self._adopt(ordering, options),
            changes={"measure": options.get("measure", scene["measure"])},
        )

    def _publish_jobs(self) -> None:
        """With the columns of the best order so far, which the page previews."""
        job = self._jobs.get(_ORDER_JOB)
        best = job.status["best"] if job else None
        with self.hold_sync():
            if best and self._scene.table.n_rows <= _PREVIEW_ROWS:
                self._publish(self._column_traits(self._scene, best["columns"]))
            super()._publish_jobs()

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        small = scene.table.n_rows * len(scene["order"]) <= _SAVED_ALL_METHODS_CELLS
        options = {
            "columns": scene.in_table_order(set(scene["order"])),
            "time_limit": _SAVED_SECONDS,
        }
        orders = []
        for method in methods() if small else _SAVED_QUICK_METHODS:
            # A method that cannot order this table is just not offered.
            with suppress(Exception):
                orders.append(_summary(search(scene, scene["order"], method, options, Monitor())))
        return {**super()._offline_extras(scene), "_saved_orders": orders}

    def _draw(self, ax: "Axes | None") -> "Figure":
        from ..export.figures.plot import plot_figure

        return plot_figure(self._scene, ax)


def _measure_key(scene: Scene) -> tuple[Any, ...]:
    return scene.workspace.weights, scene["measure"], scene.options_for(scene["measure"])


def _measure_settings(scene: Scene, ordering: Ordering) -> Settings:
    """The measure that an ordering was scored by, if the plot can score by it too."""
    if ordering.measure not in measures():
        return {}
    options = dict(ordering.measure_options)
    classes = options.get("classes")
    if scene.color_column is not None and (
        classes is scene.color_column or classes is scene["color"]
    ):
        del options["classes"]
    if options.get("seed") == 0:
        del options["seed"]
    settings = {"measure": ordering.measure, "measure_options": options}
    try:
        scene.revised(settings)
    except InputError:
        return {}
    return settings


def _summary(ordering: Ordering) -> dict[str, Any]:
    return {
        **arrangement(ordering),
        "method": ordering.method,
        "score": float(ordering.score),
        "bound": None if ordering.bound is None else float(ordering.bound),
        "isOptimal": bool(ordering.is_optimal),
    }
