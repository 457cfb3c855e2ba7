"""An engine's counted cells as weighted lines. Twin: js/src/raster/rows/pieces.ts."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, Codes
from ...view.derived.gap_counts import GapCounts

#: Heavy cells are cut into lines that fill their bins evenly, adding about this many lines.
_MAX_CUTS = 120_000


class Pieces(NamedTuple):
    """Weighted lines that stand for the cells of one counted gap."""

    #: The codes on each of the gap's axes, by name.
    ends: dict[str, Codes]
    #: Each line's palette entry.
    entries: Array
    weights: Array


def pieces_of(gap: GapCounts, facet: int | None) -> Pieces:
    """Cut a gap's cells into weighted lines, for one facet or, with None, for all rows."""
    cells = gap.cells()
    counts = cells.sum(axis=3, dtype=np.int64) if facet is None else cells[..., facet]
    *bins, colors = np.nonzero(counts)
    sizes = counts[counts > 0].astype(np.int64)
    # Each of a few cells may fill a box, however light it is.
    min_cuts = min(64, _MAX_CUTS // max(len(sizes), 1))
    cuts = np.minimum(sizes, np.maximum(-(-sizes * _MAX_CUTS // max(sizes.sum(), 1)), min_cuts))
    cell = np.repeat(np.arange(len(sizes)), cuts)
    nth = np.arange(len(cell)) - (np.cumsum(cuts) - cuts)[cell]
    random = np.random.default_rng(0)
    ends = {
        name: random.integers(levels.lows[at[cell]], levels.highs[at[cell]] + 1).astype(np.uint16)
        for name, levels, at in zip(gap.names, gap.levels, bins, strict=True)
    }
    entries = np.array(gap.groups.entries, np.uint8)[colors[cell]]
    return Pieces(ends, entries, (sizes[cell] + nth) // cuts[cell])
