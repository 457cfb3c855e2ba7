"""Sections of an axis from exact k-means in one dimension."""

import numpy as np

from ..arrays import Array, Floats, Mask

_BINS = 256
_MAX_CLUSTERS, _DEFAULT_CLUSTERS = 8, 3
#: The distance between two means over the sum of their standard deviations, above which clusters
#: are distinct. Splitting uniform values in half gives 1.73.
_MIN_SEPARATION = 2.2


def cluster_edges(positions: Floats) -> Floats:
    """Return the edges, from 0 to 1, of the clusters among positions in 0..1.

    The number of clusters minimises Marriott's criterion, k^2 times the within-cluster sum of
    squares. That is flat if there are no clusters, and such a column gets the default three
    sections. If only one of their two cuts separates distinct clusters, the other is dropped.
    """
    counts = np.histogram(positions, _BINS, (0, 1))[0]
    bin_centres = (np.flatnonzero(counts) + 0.5) / _BINS
    if len(bin_centres) < 2:
        return np.array([0.0, 1.0])
    within = _sums_of_squares(bin_centres, counts[counts > 0])
    best = within[0]
    starts, criterion = [], {}
    for k in range(2, min(_MAX_CLUSTERS, len(bin_centres)) + 1):
        totals = best[:-1, None] + within[1:]
        starts.append(totals.argmin(axis=0) + 1)
        best = totals.min(axis=0)
        criterion[k] = k**2 * best[-1]
    k, default_k = (
        min(criterion, key=criterion.__getitem__),
        min(_DEFAULT_CLUSTERS, len(bin_centres)),
    )
    if criterion[k] > 0.6 * criterion[default_k]:
        k = default_k
    cuts = [len(bin_centres)]
    for start in starts[k - 2 :: -1]:
        cuts.insert(0, int(start[cuts[0] - 1]))
    inner = np.array(cuts[:-1])
    if k == default_k and (distinct := _are_distinct(bin_centres, counts[counts > 0], inner)).any():
        inner = inner[distinct]
    return np.array([0.0, *(bin_centres[inner - 1] + bin_centres[inner]) / 2, 1.0])


def _are_distinct(bin_centres: Floats, counts: Array, cuts: Array) -> Mask:
    """Return, for each cut, whether the clusters on either side are well separated."""
    size, total, squares = (np.add.reduceat(counts * bin_centres**p, [0, *cuts]) for p in range(3))
    means = total / size
    deviations = np.sqrt(np.maximum(squares / size - means**2, 0))
    return np.asarray(np.diff(means) > _MIN_SEPARATION * (deviations[:-1] + deviations[1:]))


def _sums_of_squares(bin_centres: Floats, counts: Array) -> Floats:
    """Return a matrix whose [i, j] is the centred sum of squares of bins i to j; inf if j < i."""
    running = (np.concatenate([[0], np.cumsum(counts * bin_centres**power)]) for power in range(3))
    size, total, squares = (sums[None, 1:] - sums[:-1, None] for sums in running)
    within = np.maximum(squares - total**2 / np.maximum(size, 1), 0)
    return np.where(size > 0, within, np.inf)
