"""Run k-means from Ward's clusters, choose k, and judge whether the clusters are real."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.cluster.vq import kmeans, vq
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import pdist, squareform

from ..arrays import Array, Floats, Mask
from ..progress import Monitor

#: The largest k that is chosen automatically: as many as a legend has distinct colours.
MOST_CHOSEN = 8
STAGE = "Finding clusters"
_DEFAULT_K = 3
#: A smaller group is taken for outliers, and joins its nearest cluster.
_MIN_ROWS, _MIN_SHARE = 3, 0.01
#: A valley holds at most this share of the lower peak, and is this many deviations below it.
_VALLEY_SHARE, _VALLEY_DEVIATIONS = 0.5, 2.5
#: For comparison, splitting uniform values on a line in half gives a silhouette of 0.63.
_MIN_SILHOUETTE, _SURE_SILHOUETTE, _SILHOUETTE_MARGIN = 0.1, 0.75, 0.05


class Partition(NamedTuple):
    """Cluster centres, and each point's cluster."""

    centres: Floats
    labels: Array


class Partitions:
    """Partitions of some points for any k. `widths` counts the coordinates of each table column."""

    def __init__(self, points: Floats, widths: list[int]) -> None:
        self.points, self._widths = points, widths
        condensed = pdist(points)
        self._tree, self._distances = linkage(condensed, "ward"), squareform(condensed)
        self.least_rows = max(_MIN_ROWS, round(_MIN_SHARE * len(points)))

    def shuffled(self, random: np.random.Generator) -> "Partitions":
        """Return a null model: the same points with each table column permuted independently."""
        columns = np.split(self.points, np.cumsum(self._widths)[:-1], axis=1)
        return Partitions(np.hstack([random.permutation(each) for each in columns]), self._widths)

    def into(self, k: int, least_rows: int) -> Partition | None:
        """Return a partition into k clusters of at least `least_rows` points, or None."""
        for cuts in range(k, min(k + 20, len(self.points)) + 1):
            # scipy 1.13 never cuts as far as single points.
            is_finest = cuts == len(self.points)
            labels = np.arange(cuts) if is_finest else fcluster(self._tree, cuts, "maxclust") - 1
            sizes = np.bincount(labels)
            largest = np.argsort(-sizes, kind="stable")[:k]
            if len(largest) < k or sizes[largest[-1]] < least_rows:
                continue
            if partition := self.refine(labels, largest, least_rows):
                return partition
        return None

    def refine(self, labels: Array, chosen: Array, least_rows: int) -> Partition | None:
        """Run k-means from the means of the `chosen` groups.

        If that makes a cluster too small, use the means themselves. If they do too, return None.
        """
        start = np.array([self.points[labels == label].mean(axis=0) for label in chosen])
        for centres in (kmeans(self.points[np.isin(labels, chosen)], start)[0], start):
            nearest = vq(self.points, centres)[0]
            if np.bincount(nearest, minlength=len(chosen)).min() >= least_rows:
                return Partition(centres, nearest)
        return None

    def silhouette(self, partition: Partition) -> float:
        """Return the mean silhouette coefficient."""
        is_own = partition.labels[:, None] == np.arange(len(partition.centres))
        means = self._distances @ is_own / (is_own.sum(axis=0) - is_own)
        own, other = means[is_own], np.where(is_own, np.inf, means).min(axis=1)
        return float(np.mean((other - own) / np.maximum(own, other)))


def chosen_partition(
    partitions: Partitions, is_continuous: Mask, random: np.random.Generator, monitor: Monitor
) -> tuple[Partition | None, bool]:
    """Choose k, and return its partition and whether the clusters are real.

    The best silhouette wins, unless a finer partition has a density valley between all its
    clusters.
    """
    points, continuous = partitions.points, partitions.points[:, is_continuous]
    found = _candidates(partitions, continuous, monitor)
    if not found:
        return None, False
    scores = {k: partitions.silhouette(partition) for k, partition in found.items()}
    # Few rows in many dimensions have valleys by chance, but no silhouette to speak of.
    is_tall = len(points) >= 15 * points.shape[1]
    n_components = {
        k: _components(continuous, partition.labels).max() + 1
        for k, partition in found.items()
        if is_tall or scores[k] >= _MIN_SILHOUETTE
    }
    near_best = [k for k in found if scores[k] >= max(scores.values()) - _SILHOUETTE_MARGIN]
    best = max(near_best, key=lambda k: (n_components.get(k, 1) > 1, scores[k]))
    if finer := [k for k, count in n_components.items() if count == k >= best]:
        return found[max(finer)], True
    if n_components.get(best, 1) > 1 or scores[best] >= _SURE_SILHOUETTE:
        return found[best], True
    # Categories are always separated, so they count only if they go together with other columns.
    is_separated = best in n_components and _components(points, found[best].labels).any()
    if is_separated and _beats_shuffled(partitions, found[best], random):
        return found[best], True
    if separated := [k for k, count in n_components.items() if count == k]:
        return found[max(separated)], True
    # With no clusters the silhouettes are much alike, and a large k is an accident.
    is_halved = best < _DEFAULT_K and _DEFAULT_K not in near_best
    return found[best] if is_halved else found.get(_DEFAULT_K, found[best]), False


def _candidates(
    partitions: Partitions, continuous: Floats, monitor: Monitor
) -> dict[int, Partition]:
    """Return a partition for each feasible k.

    k-means splits a large cluster before it finds a small one, so partitions made by merging
    clusters with no valley between them compete too.
    """
    found: dict[int, Partition] = {}
    for k in range(2, MOST_CHOSEN + 1):
        monitor.step(STAGE, 0.5 * k / MOST_CHOSEN)
        if not (partition := partitions.into(k, partitions.least_rows)):
            continue
        found[k] = partition
        component = _components(continuous, partition.labels)
        if 1 < (count := int(component.max()) + 1) < k:
            labels = component[partition.labels]
            joined = partitions.refine(labels, np.arange(count), partitions.least_rows)
            if alternatives := [each for each in (found.get(count), joined) if each]:
                found[count] = max(alternatives, key=partitions.silhouette)
    return found


def _beats_shuffled(
    partitions: Partitions, partition: Partition, random: np.random.Generator
) -> bool:
    """Return whether the silhouette clearly exceeds that of independently permuted columns."""
    shuffled = partitions.shuffled(random)
    by_chance = shuffled.into(len(partition.centres), shuffled.least_rows)
    chance = shuffled.silhouette(by_chance) if by_chance else 0
    return partitions.silhouette(partition) > chance + _SILHOUETTE_MARGIN


def _components(points: Floats, labels: Array) -> Array:
    """Return each cluster's connected component, joining clusters with no valley between them."""
    members = [points[labels == label] for label in range(labels.max() + 1)]
    joined = np.zeros((len(members),) * 2, bool)
    for a, b in combinations(range(len(members)), 2):
        joined[a, b] = not _has_valley(members[a], members[b])
    return np.asarray(connected_components(joined, directed=False)[1])


def _has_valley(first: Floats, second: Floats) -> bool:
    """Return whether the points thin out along the line between two clusters' centres."""
    start = first.mean(axis=0)
    line = second.mean(axis=0) - start
    if line @ line < 1e-12:
        return False
    positions = (np.vstack([first, second]) - start) @ line / (line @ line)
    near, *between, far = (np.abs(positions - np.linspace(0, 1, 7)[:, None]) < 1 / 6).sum(axis=1)
    peak, valley = min(near, far), min(between[1:-1])
    is_deep = valley <= _VALLEY_SHARE * peak
    return bool(is_deep and peak - valley > _VALLEY_DEVIATIONS * np.sqrt(peak + valley))
