"""Parallel coordinates for Jupyter that find the axis order worth looking at."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import EngineError, InputError, LimitError, OptionError, PcpError

if TYPE_CHECKING:
    from .analysis.clusters import clusters
    from .analysis.indices import projection_index
    from .analysis.pursuit import Projection, best_projection
    from .color.neighbors import neighbor_colors
    from .geometry.bundles import Bundles, bundles
    from .geometry.crossings import crossings
    from .geometry.layout import balloon_layout, neighbor_layout
    from .geometry.tour import grand_tour
    from .ordering import Ordering, find_order, methods, register_method, wegman_orders
    from .rows.pareto import pareto_rank
    from .weighting import Weights, register_measure, weights
    from .weighting.importance import importance
    from .weighting.registry import measures
    from .widgets.comparison import Comparison, compare
    from .widgets.hosts.output import set_output
    from .widgets.linking import link
    from .widgets.plot import ParallelCoordinates
    from .widgets.plot3d import ParallelCoordinates3D
    from .widgets.tour import GrandTour

__version__ = "0.2.0"

# Imported on first use, so that ordering a table does not import the widget libraries.
_EXPORTS = {
    "analysis.clusters": ["clusters"],
    "analysis.indices": ["projection_index"],
    "analysis.pursuit": ["Projection", "best_projection"],
    "color.neighbors": ["neighbor_colors"],
    "geometry.bundles": ["Bundles", "bundles"],
    "geometry.crossings": ["crossings"],
    "geometry.layout": ["balloon_layout", "neighbor_layout"],
    "geometry.tour": ["grand_tour"],
    "ordering": ["Ordering", "find_order", "methods", "register_method", "wegman_orders"],
    "rows.pareto": ["pareto_rank"],
    "weighting.registry": ["measures"],
    "weighting": ["Weights", "register_measure", "weights"],
    "weighting.importance": ["importance"],
    "widgets.comparison": ["Comparison", "compare"],
    "widgets.hosts.output": ["set_output"],
    "widgets.linking": ["link"],
    "widgets.plot": ["ParallelCoordinates"],
    "widgets.plot3d": ["ParallelCoordinates3D"],
    "widgets.tour": ["GrandTour"],
}

__all__ = [
    "Bundles",
    "Comparison",
    "EngineError",
    "GrandTour",
    "InputError",
    "LimitError",
    "OptionError",
    "Ordering",
    "ParallelCoordinates",
    "ParallelCoordinates3D",
    "PcpError",
    "Projection",
    "Weights",
    "balloon_layout",
    "best_projection",
    "bundles",
    "clusters",
    "compare",
    "crossings",
    "find_order",
    "grand_tour",
    "importance",
    "link",
    "measures",
    "methods",
    "neighbor_colors",
    "neighbor_layout",
    "pareto_rank",
    "projection_index",
    "register_measure",
    "register_method",
    "set_output",
    "wegman_orders",
    "weights",
]


def __getattr__(name: str) -> Any:
    for module, names in _EXPORTS.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
