"""Find an axis order from pair weights: one file per method, and one registry."""

from .find import find_order
from .registry import check_request, methods, register_method
from .result import Ordering
from .wegman import wegman_orders

__all__ = ["Ordering", "check_request", "find_order", "methods", "register_method", "wegman_orders"]
