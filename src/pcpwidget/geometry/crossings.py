"""How many lines cross in each gap, and at what angle, after Lu, Wang and Tan."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Protocol, runtime_checkable

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError, unknown
from ..progress import Monitor, watching
from ..table import Column, as_table
from ..weighting.measures.inversions import count_inversions
from ..weighting.options import number_above
from ..weighting.ranks import dense_ranks
from .arcs import AXIS_SHAPES, SPACING, gap_ends

NORMALIZATIONS = ("minmax", "norm")


@runtime_checkable
class FlippedOrder(Protocol):
    """Axes with their flips, such as an `Ordering`."""

    @property
    def columns(self) -> list[str]: ...

    @property
    def flipped(self) -> list[str]: ...


@dataclass(frozen=True, eq=False)
class Crossings:
    """The result of `crossings`: the count and mean angle of the crossings in each gap.

    Angles are in degrees, and NaN where nothing crosses.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> found = pcp.crossings({"a": [0, 1], "b": [1, 0]}, ["a", "b"], spacing=1)
    >>> found.counts.tolist(), round(found.mean_angle)
    ([1], 90)
    """

    #: For each gap, the number of pairs of rows that cross in it.
    counts: Array
    #: For each gap, the mean angle of its crossings.
    mean_angles: Floats
    #: The mean angle of the crossings in all gaps.
    mean_angle: float


def crossings(
    data: Any,
    order: Iterable[str] | FlippedOrder,
    *,
    axis_shape: str = "straight",
    normalize: str = "minmax",
    spacing: float = SPACING,
    flipped: Iterable[str] = (),
    monitor: Monitor | None = None,
) -> Crossings:
    """Count the lines that cross between adjacent axes, and measure their angles.

    Two rows cross in a gap when their order is strictly reversed. A row that lacks either value is
    not counted in that gap.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
    order : iterable of str, or Ordering
        The axes, from left to right. An `Ordering` brings its flips, unless `flipped` names some.
    axis_shape : {"straight", "arc", "double-arc"}, default "straight"
        The shape of the axes. It changes the angles, but not the counts.
    normalize : {"minmax", "norm"}, default "minmax"
        How values become heights. `"norm"` divides each column by its Euclidean norm, as Lu, Wang
        and Tan do.
    spacing : float, default 1.5
        The distance between adjacent axes, which are 1 high.
    flipped : iterable of str, optional
        The axes that are upside down.
    monitor : pcpwidget.progress.Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Crossings
        The count and mean angle for each gap, and the mean angle over all gaps.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"a": [1, 2, 3, 4], "b": [2, 4, 1, 3], "c": [1, 2, 4, 3]}
    >>> pcp.crossings(table, ["a", "b", "c"]).counts.tolist()
    [3, 4]
    >>> pcp.crossings(table, ["a", "c", "b"], flipped=["b"]).counts.tolist()
    [1, 2]
    """
    if axis_shape not in AXIS_SHAPES:
        raise unknown("axis_shape", axis_shape, AXIS_SHAPES)
    if normalize not in NORMALIZATIONS:
        raise unknown("normalize", normalize, NORMALIZATIONS)
    # Two arcs reach half a unit into the gap between them.
    spacing = number_above("spacing", spacing, 0 if axis_shape == "straight" else 0.5)
    table = as_table(data)
    flipped_names = table.resolve(flipped, "flipped")
    if isinstance(order, FlippedOrder) and not isinstance(order, Iterable):
        flipped_names, order = flipped_names or order.flipped, order.columns
    names = table.resolve(order, "order")
    if not names:
        raise InputError("order is empty; name the axes from left to right")
    axes = (_Axis(table.columns[name], normalize, name in flipped_names) for name in names)
    counts, angles = np.zeros(len(names) - 1, np.int64), np.zeros(len(names) - 1)
    with watching(monitor) as watcher:
        for gap, (left, right) in enumerate(pairwise(axes)):
            watcher.step("Counting crossings", gap / len(counts))
            counts[gap], angles[gap] = _count_crossings(left, right, axis_shape, spacing, watcher)
    with np.errstate(invalid="ignore"):
        return Crossings(counts, angles / counts, float(angles.sum() / counts.sum()))


class _Axis:
    """A column's heights, for angles, and its ranks, for order, as heights may round to ties."""

    def __init__(self, column: Column, normalize: str, flipped: bool) -> None:
        self.heights = column.unit() - 0.5 if normalize == "minmax" else _by_norm(column)
        self.ranks = dense_ranks(column)
        if flipped:
            self.heights, self.ranks = -self.heights, len(self.ranks) - self.ranks


def _by_norm(column: Column) -> Floats:
    """Divide a column by its Euclidean norm, with infinities clipped to its finite extent."""
    low, high = column.extent or (-1, 1)
    values = np.clip(column.floats(), float(low), float(high)) / float(max(-low, high) or 1)
    return np.asarray(values / (np.sqrt(np.nansum(values**2)) or 1))


def _count_crossings(
    left: _Axis, right: _Axis, axis_shape: str, spacing: float, monitor: Monitor
) -> tuple[int, float]:
    """Return the number of crossings in a gap, and the sum of their angles."""
    rows = np.flatnonzero(~np.isnan(left.heights + right.heights))
    rows = rows[np.argsort(left.ranks[rows] * (len(left.ranks) + 1) + right.ranks[rows])]
    right_order = np.empty(len(rows), np.int64)
    right_order[np.argsort(right.ranks[rows], kind="stable")] = np.arange(len(rows))
    x0, y0, x1, y1 = gap_ends(left.heights[rows], right.heights[rows], axis_shape, spacing)
    directions = np.degrees(np.arctan2(y1 - y0, x1 - x0))
    # Of two crossing lines the one that overtakes is the steeper, so a row's direction counts
    # once for each row it overtakes, and against it for each row that overtakes it.
    angle = directions @ (right_order - np.arange(len(rows)))
    return int(count_inversions(right_order[None], monitor.check)[0]), float(angle)
