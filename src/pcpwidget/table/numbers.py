"""Converting Python numbers to a column, and to text."""

import math
from numbers import Integral
from typing import Any

import numpy as np

from ..arrays import Array, Mask
from .column import Column, Number


def fill_rows(present: Array, missing: Mask) -> Array:
    """Spread the `present` values over all rows, using the first as a filler where `missing`."""
    values = np.full(len(missing), present[0] if len(present) else 0, dtype=present.dtype)
    values[~missing] = present
    return values


def from_numbers(name: str, present: list[Any], missing: Mask, notices: list[str]) -> Column:
    """Build a number column from its non-missing values: exact integers if possible, or floats."""
    if all(isinstance(item, Integral) for item in present):
        integers = [int(item) for item in present]
        low, high = min(integers), max(integers)
        if max(-low, high) < 10**300:
            signed, unsigned = low >= -(2**63) and high < 2**63, low >= 0 and high < 2**64
            dtype = np.int64 if signed else np.uint64 if unsigned else object
            return Column(name, "number", fill_rows(np.array(integers, dtype), missing), missing)
    floats = [as_float(item) for item in present]
    if any(isinstance(a, int) and a != b for a, b in zip(present, floats, strict=True)):
        notices.append(f"{name!r} has integers too large for its floats; they are rounded.")
    values = np.full(len(missing), np.nan)
    values[~missing] = floats
    return Column(name, "number", values, missing)


def as_float(number: Any) -> float:
    """Convert a number to a float, giving infinity where it overflows."""
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def number_text(value: Number | np.generic) -> str:
    """Return the shortest text that parses back to the same number."""
    return str(value).removesuffix(".0")
