"""Axes standing on a plane, joined along a spanning tree."""

from typing import TYPE_CHECKING, Any

from ..geometry.floor import floor_points
from ..geometry.layout import Layout, balloon_layout, neighbor_layout
from ..progress import Monitor
from ..view.scene import Scene
from .base import TableWidget
from .traits import Derived, Setting

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class ParallelCoordinates3D(TableWidget):
    """Parallel coordinates in 3D, after Peltonen and Lin: like columns stand close together.

    `plane` is "neighbors", or "balloon" for the baseline, a spanning tree on 1 - |r|.
    `azimuth` and `elevation` are in degrees; an elevation of 90 looks from the top.
    The other arguments are those of `ParallelCoordinates`.
    """

    _bundle = "plot3d"
    _kind = "ParallelCoordinates3D"

    plane = Setting[str]("neighbors", sync=True)
    seed = Setting[int](0)
    flipped = Setting[list[str]]([], sync=True)
    azimuth = Setting[float](15.0, sync=True, undoable=False)
    elevation = Setting[float](30.0, sync=True, undoable=False)
    zoom = Setting[float](1.0, sync=True, undoable=False)
    height = Setting[int](520, sync=True)

    #: Where the axes stand: `.names`, `.positions` and `.edges`.
    axis_layout = Derived[Layout](sync=False, instead="set plane or seed")

    def _traits_for(self, scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
        derived = super()._traits_for(scene, monitor)
        layout = _layout(scene, monitor)
        floor = {
            "names": list(layout.names),
            "points": scene.memo.get(
                "floor", layout, lambda: floor_points(layout).round(6).tolist()
            ),
            "edges": [[int(a), int(b)] for a, b in layout.edges],
        }
        return {**derived, "axis_layout": layout, "_floor": floor}

    def _draw(self, ax: "Axes | None") -> "Figure":
        from ..export.figures.plot3d import plot3d_figure

        return plot3d_figure(self._scene, self.axis_layout, ax)


def _layout(scene: Scene, monitor: Monitor | None) -> Layout:
    workspace, cache = scene.workspace, scene.weight_cache

    def compute() -> Layout:
        columns = workspace.first_axes
        if scene["plane"] == "balloon":
            return balloon_layout(cache, columns=columns, monitor=monitor)
        seed = scene["seed"]
        return neighbor_layout(cache, dims=2, seed=seed, columns=columns, monitor=monitor)

    return scene.memo.get(("layout", scene["plane"]), (scene["seed"], cache), compute)
