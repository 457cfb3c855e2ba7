"""Parallel coordinates for Jupyter that find the axis order worth looking at."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import EngineError, InputError, LimitError, OptionError, PcpError

if TYPE_CHECKING:
    from .color.neighbors import neighbor_colors
    from .geometry.bundles import Bundles, bundles
    from .geometry.crossings import crossings
    from .geometry.indices import projection_index
    from .geometry.layout import balloon_layout, neighbor_layout
    from .geometry.pursuit import Projection, best_projection
    from .geometry.row_clusters import clusters
    from .geometry.tour import grand_tour
    from .ordering import Ordering, find_order, methods, register_method, wegman_orders
    from .table.pareto import pareto_rank
    from .weighting import Weights, measures, register_measure, weights
    from .weighting.importance import importance
    from .widgets.comparison import Comparison, compare
    from .widgets.linking import link
    from .widgets.output import set_output
    from .widgets.plot import ParallelCoordinates
    from .widgets.plot3d import ParallelCoordinates3D
    from .widgets.tour import GrandTour

__version__ = "0.2.0"

# Loaded on first use, so that ordering a table never pays for the widget stack.
_EXPORTS = {
    "color.neighbors": ["neighbor_colors"],
    "geometry.bundles": ["Bundles", "bundles"],
    "geometry.crossings": ["crossings"],
    "geometry.indices": ["projection_index"],
    "geometry.layout": ["balloon_layout", "neighbor_layout"],
    "geometry.pursuit": ["Projection", "best_projection"],
    "geometry.row_clusters": ["clusters"],
    "geometry.tour": ["grand_tour"],
    "ordering": ["Ordering", "find_order", "methods", "register_method", "wegman_orders"],
    "table.pareto": ["pareto_rank"],
    "weighting": ["Weights", "measures", "register_measure", "weights"],
    "weighting.importance": ["importance"],
    "widgets.comparison": ["Comparison", "compare"],
    "widgets.linking": ["link"],
    "widgets.output": ["set_output"],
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
