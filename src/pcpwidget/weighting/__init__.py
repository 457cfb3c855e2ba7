"""Columns to pair weights: one file per family of measures, and one registry."""

from .cache import WeightCache, weights
from .matrix import Weights
from .registry import register_measure

__all__ = ["WeightCache", "Weights", "register_measure", "weights"]
