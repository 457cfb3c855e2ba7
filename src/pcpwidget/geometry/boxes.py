"""Categories as boxes, stacked up an axis that runs from 0 to 1."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Floats
from ..scales.scale import HIGH, LOW
from .bundles import Sections

#: The usual gap and least height, and the most of the axis that each may take over all boxes.
_GAP, _ALL_GAPS = 0.018, 0.16
_LEAST, _ALL_LEAST = 0.018, 0.3


@dataclass(frozen=True, eq=False)
class Boxes:
    """`counts` are by category. `total` includes the rows that have none."""

    counts: Array
    total: int

    @cached_property
    def ends(self) -> Floats:
        """Categories x (bottom, top). Heights are as the counts, but for the least height."""
        count = len(self.counts)
        gap, least = min(_GAP, _ALL_GAPS / count), min(_LEAST, _ALL_LEAST / count)
        # Each box that is raised to the least height leaves less for a row of the others.
        largest = np.cumsum(np.sort(self.counts)[::-1])
        room = 1 - gap * (count - 1) - least * np.arange(count)[::-1]
        heights = np.maximum(least, self.counts * (room / largest).min())
        tops = np.cumsum(heights + gap) - gap
        return np.column_stack([tops - heights, tops])

    @cached_property
    def places(self) -> Array:
        """The ends as codes of the axis as it is drawn."""
        return np.asarray(np.round(LOW + self.ends * (HIGH - LOW)).astype(int))

    def moved(self, sections: Sections) -> Sections:
        """Sections of the same rows, with their edges between the boxes."""
        count = len(self.counts)
        between = np.concatenate([[0], (self.ends[:-1, 1] + self.ends[1:, 0]) / 2, [1]])
        below = np.searchsorted((np.arange(count) + 0.5) / count, sections.edges)
        return replace(sections, edges=between[below])
