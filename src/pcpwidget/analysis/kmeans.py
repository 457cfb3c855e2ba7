"""k-means from Ward's clusters, the choice of k, and whether the clusters are real."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.cluster.vq import kmeans, vq
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import pdist, squareform

from ..arrays import Array, Floats, Mask
from ..progress import Monitor

#: As many as a legend has distinct colours for.
MOST_CHOSEN = 8
STAGE = "Finding clusters"
_USUAL = 3
#: A smaller group is taken for outliers, and joins its nearest cluster.
_LEAST_ROWS, _LEAST_SHARE = 3, 0.01
#: A valley holds at most this share of the lower peak, and is this many deviations below it.
_VALLEY_SHARE, _VALLEY_DEVIATIONS = 0.5, 2.5
#: Halving even values on a line gives a silhouette of 0.63.
_LEAST_SILHOUETTE, _SURE_SILHOUETTE, _SILHOUETTE_MARGIN = 0.1, 0.75, 0.05


class Partition(NamedTuple):
    centres: Floats
    labels: Array


class Partitions:
    """The partitions of some points, for any k. `widths` are each column's coordinates."""

    def __init__(self, points: Floats, widths: list[int]) -> None:
        self.points, self._widths = points, widths
        condensed = pdist(points)
        self._tree, self._distances = linkage(condensed, "ward"), squareform(condensed)
        self.least_rows = max(_LEAST_ROWS, round(_LEAST_SHARE * len(points)))

    def shuffled(self, random: np.random.Generator) -> "Partitions":
        """Of the same columns, made independent."""
        columns = np.split(self.points, np.cumsum(self._widths)[:-1], axis=1)
        return Partitions(np.hstack([random.permutation(each) for each in columns]), self._widths)

    def into(self, k: int, least_rows: int) -> Partition | None:
        """None if there are no k clusters of that size."""
        for cuts in range(k, min(k + 20, len(self.points)) + 1):
            # scipy 1.13 never cuts as far as single points.
            is_finest = cuts == len(self.points)
            labels = np.arange(cuts) if is_finest else fcluster(self._tree, cuts, "maxclust") - 1
            sizes = np.bincount(labels)
            largest = np.argsort(-sizes, kind="stable")[:k]
            if len(largest) < k or sizes[largest[-1]] < least_rows:
                continue
            if partition := self.around(labels, largest, least_rows):
                return partition
        return None

    def around(self, labels: Array, chosen: Array, least_rows: int) -> Partition | None:
        """By k-means from the means of some groups, or by those if it makes a cluster too small."""
        start = np.array([self.points[labels == label].mean(axis=0) for label in chosen])
        for centres in (kmeans(self.points[np.isin(labels, chosen)], start)[0], start):
            nearest = vq(self.points, centres)[0]
            if np.bincount(nearest, minlength=len(chosen)).min() >= least_rows:
                return Partition(centres, nearest)
        return None

    def silhouette(self, partition: Partition) -> float:
        """Rousseeuw's mean silhouette."""
        is_own = partition.labels[:, None] == np.arange(len(partition.centres))
        means = self._distances @ is_own / (is_own.sum(axis=0) - is_own)
        own, other = means[is_own], np.where(is_own, np.inf, means).min(axis=1)
        return float(np.mean((other - own) / np.maximum(own, other)))


def chosen_partition(
    partitions: Partitions, is_continuous: Mask, random: np.random.Generator, monitor: Monitor
) -> tuple[Partition | None, bool]:
    """The best by silhouette, or a finer one with valleys all round; and whether it is real."""
    points, continuous = partitions.points, partitions.points[:, is_continuous]
    found = _candidates(partitions, continuous, monitor)
    if not found:
        return None, False
    scores = {k: partitions.silhouette(partition) for k, partition in found.items()}
    # Few rows in many dimensions have valleys by chance, but no silhouette to speak of.
    is_tall = len(points) >= 15 * points.shape[1]
    islands = {
        k: _islands(continuous, partition.labels).max() + 1
        for k, partition in found.items()
        if is_tall or scores[k] >= _LEAST_SILHOUETTE
    }
    near_best = [k for k in found if scores[k] >= max(scores.values()) - _SILHOUETTE_MARGIN]
    best = max(near_best, key=lambda k: (islands.get(k, 1) > 1, scores[k]))
    if finer := [k for k, count in islands.items() if count == k >= best]:
        return found[max(finer)], True
    if islands.get(best, 1) > 1 or scores[best] >= _SURE_SILHOUETTE:
        return found[best], True
    # Categories always lie apart. They make clusters only by going together with other columns.
    lies_apart = best in islands and _islands(points, found[best].labels).any()
    if lies_apart and _beats_shuffled(partitions, found[best], random):
        return found[best], True
    if parted := [k for k, count in islands.items() if count == k]:
        return found[max(parted)], True
    # With no clusters the silhouettes are much alike, and a large k is an accident.
    is_halved = best < _USUAL and _USUAL not in near_best
    return found[best] if is_halved else found.get(_USUAL, found[best]), False


def _candidates(
    partitions: Partitions, continuous: Floats, monitor: Monitor
) -> dict[int, Partition]:
    """By k. k-means cuts up a large cluster before it sees a small one, so islands compete too."""
    found: dict[int, Partition] = {}
    for k in range(2, MOST_CHOSEN + 1):
        monitor.step(STAGE, 0.5 * k / MOST_CHOSEN)
        if not (partition := partitions.into(k, partitions.least_rows)):
            continue
        found[k] = partition
        island = _islands(continuous, partition.labels)
        if 1 < (count := int(island.max()) + 1) < k:
            labels = island[partition.labels]
            joined = partitions.around(labels, np.arange(count), partitions.least_rows)
            if rivals := [each for each in (found.get(count), joined) if each]:
                found[count] = max(rivals, key=partitions.silhouette)
    return found


def _beats_shuffled(
    partitions: Partitions, partition: Partition, random: np.random.Generator
) -> bool:
    shuffled = partitions.shuffled(random)
    by_chance = shuffled.into(len(partition.centres), shuffled.least_rows)
    chance = shuffled.silhouette(by_chance) if by_chance else 0
    return partitions.silhouette(partition) > chance + _SILHOUETTE_MARGIN


def _islands(points: Floats, labels: Array) -> Array:
    """Each cluster's island, where those with no valley between them are joined."""
    members = [points[labels == label] for label in range(labels.max() + 1)]
    joined = np.zeros((len(members),) * 2, bool)
    for a, b in combinations(range(len(members)), 2):
        joined[a, b] = not _has_valley(members[a], members[b])
    return np.asarray(connected_components(joined, directed=False)[1])


def _has_valley(first: Floats, second: Floats) -> bool:
    """Whether the points thin out somewhere along the line between two clusters' centres."""
    start = first.mean(axis=0)
    line = second.mean(axis=0) - start
    if line @ line < 1e-12:
        return False
    places = (np.vstack([first, second]) - start) @ line / (line @ line)
    near, *between, far = (np.abs(places - np.linspace(0, 1, 7)[:, None]) < 1 / 6).sum(axis=1)
    peak, valley = min(near, far), min(between[1:-1])
    is_deep = valley <= _VALLEY_SHARE * peak
    return bool(is_deep and peak - valley > _VALLEY_DEVIATIONS * np.sqrt(peak + valley))
