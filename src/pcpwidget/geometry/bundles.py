"""The bundles and ribbons of Lu, Wang and Tan."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError, unknown, whole_number
from ..rows.rows import Bins, RowsInMemory
from ..scales.scale import Scale
from ..table import Table, as_table
from . import arcs
from .sections import cluster_edges

MAX_SECTIONS = 200
SHARES = ("section", "all")
BUNDLING_RADIUS = 0.9 * arcs.RADIUS
_SHRINK = 5


@dataclass(frozen=True, eq=False)
class Sections:
    """An axis cut at `edges` (positions, from 0 to 1). A row on an edge is in the upper section.

    `of_row` is the section of each row of the scale's column, and `bins` finds the sections for
    any block of rows. Missing values have their own section, numbered `count`.
    """

    edges: Floats
    of_row: Array
    bins: Bins

    @property
    def count(self) -> int:
        return len(self.edges) - 1

    def bundling_points(self, positions: Floats, section: Array | int) -> tuple[Floats, Floats]:
        """Return (x, y) where rows meet the bundling arc left of their axis, in `arcs` units."""
        bounds = arcs.angle(self.edges - 0.5)
        centre = ((bounds[:-1] + bounds[1:]) / 2)[section]
        theta = centre + (arcs.angle(positions - 0.5) - centre) / _SHRINK
        return arcs.on_circle(theta, BUNDLING_RADIUS)


@dataclass(frozen=True, eq=False)
class Bundles:
    """The result of `bundles`: how many rows run between the sections of two axes.

    `counts[i, j]` rows run from section i on the left to section j on the right. Section 0 is at
    the bottom. Rows that lack either value are counted only in `missing`.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> found = pcp.bundles({"a": [1, 2, 9, 9], "b": [1, 9, 8, None]}, "a", "b", sections=2)
    >>> found.counts.tolist(), found.missing
    ([[1, 1], [0, 1]], 1)
    >>> found.left_edges.tolist()
    [0.0, 0.5, 1.0]
    """

    #: Sections × sections: the number of rows in each ribbon.
    counts: Array
    #: Sections × sections: the opacity of each ribbon, in 0..1.
    opacity: Floats
    #: Where the left axis is cut, as positions from 0 to 1.
    left_edges: Floats
    #: Where the right axis is cut, as positions from 0 to 1.
    right_edges: Floats
    #: The number of rows that lack either value.
    missing: int


def checked_sections(value: Any) -> int | str:
    if not isinstance(value, str):
        return whole_number("sections", value, 1, MAX_SECTIONS)
    if value != "clusters":
        raise InputError(f'sections must be a whole number or "clusters", not {value!r}')
    return value


def cut(scale: Scale, sections: int | str) -> Sections:
    """Cut an axis into a number of sections of equal angle, or between its "clusters"."""
    positions = scale.positions()
    if isinstance(sections, str):
        edges = cluster_edges(positions[~np.isnan(positions)])
    else:
        angles = (np.arange(sections + 1) / sections - 0.5) * math.pi / 2
        edges = np.round(arcs.height(angles) + 0.5, 14) + 0.0

    def section_at(at: Floats) -> Array:
        found = np.searchsorted(edges[1:-1], at, side="right").astype(np.uint8)
        found[np.isnan(at)] = len(edges) - 1
        return found

    def in_block(block: Table) -> Array:
        column = scale.column_in(block)
        return of_row if column is scale.column else section_at(scale.positions(column))

    of_row = section_at(positions)
    return Sections(edges, of_row, Bins(len(edges), in_block))


def ribbon_opacity(counts: Array, share: str) -> Floats:
    """Return each ribbon's share of its left section, as in the paper, or of all rows."""
    totals = counts.sum(axis=1, keepdims=True) if share == "section" else counts.sum()
    return np.asarray(counts / np.maximum(totals, 1))


def bundles(
    data: Any, left: str, right: str, *, sections: int | str = 3, share: str = "section"
) -> Bundles:
    """Cut two axes into sections, and count the rows between each pair of sections.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
    left, right : str
        The names of the two columns.
    sections : int or "clusters", default 3
        The number of sections, which span equal angles on an arc axis. `"clusters"` cuts each axis
        between its clusters instead.
    share : {"section", "all"}, default "section"
        Whether a ribbon's opacity is its share of the rows of its left section, or of all rows.

    Returns
    -------
    Bundles
        The count and opacity of each ribbon, and where the axes are cut.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> found = pcp.bundles({"a": [1, 2, 8, 9], "b": [1, 9, 8, 9]}, "a", "b", sections=2)
    >>> found.counts.tolist()
    [[1, 1], [0, 2]]
    >>> found.opacity.tolist()
    [[0.5, 0.5], [0.0, 1.0]]
    """
    table = as_table(data)
    sections = checked_sections(sections)
    if share not in SHARES:
        raise unknown("share", share, SHARES)
    one, other = (cut(Scale(table.column(name, "bundles")), sections) for name in (left, right))
    counts = RowsInMemory(table).counts([one.bins, other.bins])[:-1, :-1]
    missing = table.n_rows - int(counts.sum())
    return Bundles(counts, ribbon_opacity(counts, share), one.edges, other.edges, missing)
