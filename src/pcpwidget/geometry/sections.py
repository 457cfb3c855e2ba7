"""Sections of an axis from exact k-means in one dimension."""

import numpy as np

from ..arrays import Array, Floats, Mask

_BINS = 256
_MAX_CLUSTERS, _USUAL_CLUSTERS = 8, 3
#: The gap between two means over the sum of their deviations. Halving even values gives 1.73.
_LEAST_SEPARATION = 2.2


def cluster_edges(positions: Floats) -> Floats:
    """The edges, from 0 to 1, of the clusters among positions in 0..1.

    Their number minimises Marriott's criterion, k^2 times the sum of squares within clusters.
    That is flat where there are no clusters, and such a column gets the usual three sections.
    Where only one of their two cuts parts real clusters, the other is left out.
    """
    counts = np.histogram(positions, _BINS, (0, 1))[0]
    places = (np.flatnonzero(counts) + 0.5) / _BINS
    if len(places) < 2:
        return np.array([0.0, 1.0])
    within = _sums_of_squares(places, counts[counts > 0])
    best = within[0]
    starts, criterion = [], {}
    for k in range(2, min(_MAX_CLUSTERS, len(places)) + 1):
        totals = best[:-1, None] + within[1:]
        starts.append(totals.argmin(axis=0) + 1)
        best = totals.min(axis=0)
        criterion[k] = k**2 * best[-1]
    k, usual = min(criterion, key=criterion.__getitem__), min(_USUAL_CLUSTERS, len(places))
    if criterion[k] > 0.6 * criterion[usual]:
        k = usual
    cuts = [len(places)]
    for start in starts[k - 2 :: -1]:
        cuts.insert(0, int(start[cuts[0] - 1]))
    inner = np.array(cuts[:-1])
    if k == usual and (distinct := _are_distinct(places, counts[counts > 0], inner)).any():
        inner = inner[distinct]
    return np.array([0.0, *(places[inner - 1] + places[inner]) / 2, 1.0])


def _are_distinct(places: Floats, counts: Array, cuts: Array) -> Mask:
    size, total, squares = (np.add.reduceat(counts * places**p, [0, *cuts]) for p in range(3))
    means = total / size
    deviations = np.sqrt(np.maximum(squares / size - means**2, 0))
    return np.asarray(np.diff(means) > _LEAST_SEPARATION * (deviations[:-1] + deviations[1:]))


def _sums_of_squares(places: Floats, counts: Array) -> Floats:
    """[i, j] is the sum of squares about their mean of bins i to j; infinite where j < i."""
    running = (np.concatenate([[0], np.cumsum(counts * places**power)]) for power in range(3))
    size, total, squares = (sums[None, 1:] - sums[:-1, None] for sums in running)
    within = np.maximum(squares - total**2 / np.maximum(size, 1), 0)
    return np.where(size > 0, within, np.inf)
