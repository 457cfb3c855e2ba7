"""Pair weights: how well each two columns go side by side, by a measure from the registry."""

from .cache import WeightCache, weights
from .matrix import Weights
from .registry import register_measure

__all__ = ["WeightCache", "Weights", "register_measure", "weights"]
