"""What the plot and the comparison share: axes in orders that can be optimized."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from ..ordering import methods
from ..progress import Monitor
from ..view.scene import Scene
from ..view.search import shown_weights, weighs_selection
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

    def _traits_for(self, scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
        traits = super()._traits_for(scene, monitor)
        axes, lines = self._axes(scene), scene["lines"]
        gaps = dict.fromkeys(gap for order in self._orders(scene) for gap in pairwise(order))
        weights = shown_weights(scene, axes, monitor=monitor)
        bundled = lines in ("bundled", "ribbons")
        return {
            **traits,
            "notices": [*traits["notices"], *weights.notices],
            "_menus": _menus(),
            "_arc": scene.memo.get("arc", None, wire_geometry.arc_payload),
            "_sections": wire_geometry.sections_payload(scene, axes) if bundled else [],
            "_ribbons": wire_geometry.ribbons_payload(scene, gaps) if lines == "ribbons" else [],
            "_weights": wire_geometry.weights_payload(weights, weighs_selection(scene)),
        }

    def _commands(self) -> dict[str, Callable[..., Any]]:
        # Something may have been registered since the last change.
        return {**super()._commands(), "menus": lambda: self._publisher.put({"_menus": _menus()})}

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        return {"_sections": wire_geometry.sections_payload(scene, self._axes(scene))}


def _menus() -> dict[str, list[list[str]]]:
    listed = {"measures": measures(), "methods": methods()}
    return {menu: [list(entry) for entry in entries.items()] for menu, entries in listed.items()}
