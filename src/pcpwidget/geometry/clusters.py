"""Sections of an axis from exact k-means in one dimension."""

import numpy as np

from ..arrays import Floats

_BINS = 256
_MOST, _USUAL = 8, 3


def cluster_edges(positions: Floats) -> Floats:
    """The edges, from 0 to 1, of the clusters among positions in 0..1.

    Their number minimises Marriott's criterion, k^2 times the sum of squares within clusters.
    That is flat where there are no clusters, and such a column gets the usual three sections.
    """
    counts = np.histogram(positions, _BINS, (0, 1))[0]
    places = (np.flatnonzero(counts) + 0.5) / _BINS
    if len(places) < 2:
        return np.array([0.0, 1.0])
    within = _sums_of_squares(places, counts[counts > 0])
    best = within[0]
    starts, criterion = [], {}
    for k in range(2, min(_MOST, len(places)) + 1):
        totals = best[:-1, None] + within[1:]
        starts.append(totals.argmin(axis=0) + 1)
        best = totals.min(axis=0)
        criterion[k] = k**2 * best[-1]
    k, usual = min(criterion, key=criterion.__getitem__), min(_USUAL, len(places))
    if criterion[k] > 0.6 * criterion[usual]:
        k = usual
    edges, last = [1.0], len(places) - 1
    for start in starts[k - 2 :: -1]:
        last = int(start[last]) - 1
        edges.append((places[last] + places[last + 1]) / 2)
    return np.array([0.0, *edges[::-1]])


def _sums_of_squares(places: Floats, counts: Floats) -> Floats:
    """[i, j] is the sum of squares about their mean of bins i to j; infinite where j < i."""
    running = (np.concatenate([[0], np.cumsum(counts * places**power)]) for power in range(3))
    size, total, squares = (sums[None, 1:] - sums[:-1, None] for sums in running)
    within = np.maximum(squares - total**2 / np.maximum(size, 1), 0)
    return np.where(size > 0, within, np.inf)
