"""Categories as boxes, stacked up an axis that runs from 0 to 1."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Floats
from ..scales.scale import HIGH, LOW
from .bundles import Sections

#: The default gap and minimum box height, each with the share of the axis that all may take.
_GAP, _ALL_GAPS = 0.018, 0.16
_MIN_HEIGHT, _ALL_MIN_HEIGHTS = 0.018, 0.3


@dataclass(frozen=True, eq=False)
class Boxes:
    """The boxes of one axis. `counts` is by category; `total` includes rows with no category."""

    counts: Array
    total: int

    @cached_property
    def ends(self) -> Floats:
        """The (bottom, top) of each box. Heights are proportional to counts, above a minimum."""
        count = len(self.counts)
        gap, min_height = min(_GAP, _ALL_GAPS / count), min(_MIN_HEIGHT, _ALL_MIN_HEIGHTS / count)
        # Each box that is raised to the minimum height leaves less height per row for the others.
        largest = np.cumsum(np.sort(self.counts)[::-1])
        available = 1 - gap * (count - 1) - min_height * np.arange(count)[::-1]
        heights = np.maximum(min_height, self.counts * (available / largest).min())
        tops = np.cumsum(heights + gap) - gap
        return np.column_stack([tops - heights, tops])

    @cached_property
    def places(self) -> Array:
        """`ends` as 16-bit position codes on the axis."""
        return np.asarray(np.round(LOW + self.ends * (HIGH - LOW)).astype(int))

    def moved(self, sections: Sections) -> Sections:
        """Return `sections` with each edge moved into the gap between two boxes."""
        count = len(self.counts)
        between = np.concatenate([[0], (self.ends[:-1, 1] + self.ends[1:, 0]) / 2, [1]])
        below = np.searchsorted((np.arange(count) + 0.5) / count, sections.edges)
        return replace(sections, edges=between[below])
