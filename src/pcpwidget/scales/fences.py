"""Tukey's far fences, which bound the robust scale."""

import math
from fractions import Fraction

import numpy as np

from ..arrays import Array
from ..table.column import Column, Number

_REACH = 3


def far_fences(column: Column) -> tuple[Number, Number]:
    """Return the points three interquartile ranges past the quartiles, clipped to the extent."""
    least, greatest = column.extent or (0, 0)
    if least == greatest:
        return least, greatest
    values = column.finite()
    below, above = _fences(values)
    if below == above:
        # The middle half of the rows share one value, often zero, so use the spread of the others.
        common = int(below) if column.is_integer else float(below)
        others = _fences(values[values != common])
        below, above = min(below, others[0]), max(above, others[1])
    low = least if below <= least else _end(column, below, math.ceil(below))
    high = greatest if above >= greatest else _end(column, above, math.floor(above))
    return (low, high) if low < high else (least, greatest)


def _end(column: Column, fence: Fraction, inward: int) -> Number:
    """Return a fence as a float, or as `inward` for times, durations and very large integers."""
    is_counted = column.is_integer and (column.kind != "number" or abs(fence) >= 2**50)
    return inward if is_counted else float(fence)


def _fences(values: Array) -> tuple[Fraction, Fraction]:
    # In fractions, as floats overflow near 1e308 and merge large integers.
    places = [Fraction(quarters * (len(values) - 1), 4) for quarters in (1, 3)]
    ranks = [step(place) for place in places for step in (math.floor, math.ceil)]
    a, b, c, d = map(Fraction, np.partition(values, ranks)[ranks].tolist())
    first, third = a + (b - a) * (places[0] % 1), c + (d - c) * (places[1] % 1)
    return first - _REACH * (third - first), third + _REACH * (third - first)
