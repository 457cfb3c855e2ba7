"""Apply an axis's scale to a column, for measures that depend on where values are drawn."""

import numpy as np

from ..scales.scale import Scale
from ..table import Column


def is_rescaled(scale: Scale, column: Column) -> bool:
    """Return whether the scale is anything but linear from the column's minimum to its maximum."""
    if column.is_category or column.extent is None:
        return False
    return not scale.is_linear or (scale.low, scale.high) != column.extent


def spanning(column: Column) -> Scale:
    """Return a linear scale over the column's extent, without the margins of a category axis."""
    scale = Scale(column)
    scale.low, scale.high = column.extent or (0, 0)
    return scale


def same_positions(a: Scale | None, b: Scale | None) -> bool:
    """Return whether two scales are known to put every value at the same position."""
    if a is None or b is None:
        return a is b
    # A quantile or symlog scale also depends on the values that it was made from.
    alike = a.is_linear or a.kind == "log" or a.column is b.column
    return alike and (a.kind, a.low, a.high) == (b.kind, b.low, b.high)


def as_positions(scale: Scale, column: Column) -> Column:
    """Return the column's axis positions, mapped linearly onto the domain to keep its units."""
    low, high = float(scale.low), float(scale.high)
    if not max(abs(low), abs(high)) < 1e6 * (high - low) < np.inf:
        low, high = 0.0, 1.0  # Floats cannot resolve that range.
    positions = np.clip(scale.position(column.values), 0, 1)
    placed = Column(column.name, "number", low + positions * (high - low), column.missing)
    placed.extent = low, high
    return placed
