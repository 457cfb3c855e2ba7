"""What the plot and the comparison share: axes in an order that can be optimized."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from ..ordering import Ordering, find_order, methods
from ..progress import Monitor
from ..view.scene import Scene
from ..weighting import measures
from . import wire_geometry
from .base import TableWidget
from .traits import Setting


class OrderedWidget(TableWidget):
    measure = Setting[str]("mutual_information", sync=True)
    measure_options = Setting[dict[str, Any]]({})
    axis_shape = Setting[str]("straight", sync=True)
    lines = Setting[str]("straight", sync=True)
    sections = Setting[int | str](3, sync=True)
    ribbon_share = Setting[str]("section", sync=True)
    histograms = Setting[bool](False, sync=True)

    def _orders(self, scene: Scene) -> list[list[str]]:
        raise NotImplementedError

    def _axes(self, scene: Scene) -> set[str]:
        return {name for order in self._orders(scene) for name in order}

    def _derive(self, scene: Scene, monitor: Monitor | None = None) -> dict[str, Any]:
        derived = super()._derive(scene, monitor)
        axes, lines = self._axes(scene), scene["lines"]
        gaps = dict.fromkeys(gap for order in self._orders(scene) for gap in pairwise(order))
        weights = scene.weights(axes, monitor=monitor)
        bundled = lines in ("bundled", "ribbons")
        return {
            **derived,
            "_menus": _menus(),
            "_arc": scene.memo.get("arc", None, wire_geometry.arc_payload),
            "_sections": wire_geometry.sections_payload(scene, axes) if bundled else [],
            "_ribbons": wire_geometry.ribbons_payload(scene, gaps) if lines == "ribbons" else [],
            "_weights": wire_geometry.weights_payload(weights, scene["measure"]),
        }

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        return {"_sections": wire_geometry.sections_payload(scene, self._axes(scene))}

    def _do_menus(self, command: Mapping[str, Any]) -> None:
        """Something may have been registered since the widget was made."""
        self._publish({"_menus": _menus()})


def _menus() -> dict[str, list[list[str]]]:
    listed = {"measures": measures(), "methods": methods()}
    return {menu: [list(entry) for entry in entries.items()] for menu, entries in listed.items()}


def search(
    scene: Scene,
    shown: list[str],
    method: str,
    options: Mapping[str, Any],
    monitor: Monitor | None = None,
) -> Ordering:
    """Reorder the axes shown. Asked for a number of them, or on a wide table, choose from all."""
    workspace = scene.workspace
    workspace.check_room_for(len(shown))
    options = {"monitor": monitor, **options}
    if options.get("measure") is None:
        options["measure"] = scene["measure"]
    if "classes" not in options and "k" not in options:
        options = scene.options_for(options["measure"]) | options
    if options.get("columns") is None:
        chooses = options.get("n_axes") is not None or "retain" in options
        pool = set(shown) | set(workspace.table.names if chooses or workspace.is_wide else ())
        first = workspace.table.find(options.get("first"))
        options["columns"] = scene.in_table_order(pool | ({first.name} if first else set()))
        if workspace.is_wide and not chooses:
            options["n_axes"] = len(shown)
    return find_order(workspace.weights, method, **options)


def arrangement(ordering: Ordering) -> dict[str, Any]:
    """An ordering as settings."""
    positions = None if ordering.positions is None else list(ordering.positions)
    return {
        "order": list(ordering.columns),
        "flipped": list(ordering.flipped),
        "positions": positions,
    }
