"""The 3D widget, whose axes stand on a ground plane and are joined along a spanning tree."""

from typing import TYPE_CHECKING, Any, Unpack

from ..geometry.floor import ground_plane_points
from ..geometry.layout import Layout, balloon_layout, neighbor_layout
from ..progress import Monitor
from ..view.scene import Scene
from .base import TableWidget
from .settings import Plot3DArguments, Plot3DSettings, Plot3DTraits
from .signatures import document_keywords, expand_keywords
from .traits import Derived
from .wire.scene_traits import table_traits

if TYPE_CHECKING:
    from ..figures.backends.backend import Backend


@document_keywords
class ParallelCoordinates3D(TableWidget, Plot3DTraits):
    """Parallel coordinates in 3D, after Peltonen and Lin: similar columns stand close together.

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
    >>> plot = pcp.ParallelCoordinates3D(data, plane="balloon")
    >>> sorted(plot.axis_layout.names)
    ['a', 'b', 'c']
    """

    _bundle = "plot3d"
    _kind = "ParallelCoordinates3D"

    #: The layout of the axes on the ground plane: `.names`, `.positions` and `.edges`.
    axis_layout = Derived[Layout](sync=False, instead="set plane, tradeoff or seed")

    @expand_keywords(Plot3DTraits)
    def __init__(self, data: Any, **keywords: Unpack[Plot3DArguments]) -> None:
        super().__init__(data, **keywords)

    @expand_keywords(Plot3DTraits)
    def update(self, **settings: Unpack[Plot3DSettings]) -> None:
        """Change several settings as one undo step. If any is refused, none changes.

        Parameters
        ----------
        **settings
            The new values, by the names listed below. Settings that are left out keep theirs.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> data = {"a": [1, 2, 3, 4], "b": [8, 5, 7, 6], "c": [2, 4, 6, 8]}
        >>> plot = pcp.ParallelCoordinates3D(data, plane="balloon")
        >>> plot.update(azimuth=45, elevation=60)
        >>> plot.elevation
        60.0
        """
        self._update(settings)

    def _traits_for(self, scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
        derived = table_traits(scene, self._axes(scene), monitor)
        layout = _layout(scene, monitor)
        return {**derived, "axis_layout": layout, "_floor": _floor_payload(scene, monitor)}

    def _offline_extras(self, scene: Scene) -> dict[str, Any]:
        from .offline import plot3d_traits

        return plot3d_traits(scene, self._axes(scene))

    def _draw(self, backend: "Backend") -> None:
        from ..figures.plot3d import plot3d_figure

        plot3d_figure(self._scene, self.axis_layout, backend)


def _floor_payload(scene: Scene, monitor: Monitor | None) -> dict[str, Any]:
    layout = _layout(scene, monitor)
    return {
        "names": list(layout.names),
        "points": scene.memo.get(
            "floor", layout, lambda: ground_plane_points(layout).round(6).tolist()
        ),
        "edges": [[int(a), int(b)] for a, b in layout.edges],
    }


def _layout(scene: Scene, monitor: Monitor | None) -> Layout:
    workspace, cache = scene.workspace, scene.weight_cache.of_sample()
    options = {name: scene[name] for name in ("seed", "tradeoff")}
    options["ranks"] = scene.settings.plane == "ranks"

    def compute() -> Layout:
        columns = workspace.first_axes
        if scene.settings.plane == "balloon":
            return balloon_layout(cache, columns=columns, monitor=monitor)
        return neighbor_layout(cache, dims=2, columns=columns, monitor=monitor, **options)

    return scene.memo.get(("layout", scene.settings.plane), (options, cache), compute)
