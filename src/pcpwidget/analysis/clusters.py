"""`clusters`: fit cluster centres to a sample of the rows, then assign every row to one."""

import warnings
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError, whole_number
from ..progress import Monitor, load, watching, with_progress
from ..table import Column
from ..weighting.cache import as_cache
from ..weighting.measures.kernel import PREPARING
from .features import Feature, even_sample, feature_of, filled

MAX_CLUSTERS = 100
#: Ward's method costs rows^2 x columns, so fewer rows are fitted in a wide table.
_FITTED_ROWS, _FITTED_ROWS_WHEN_WIDE, _WIDE = 2000, 600, 200
_BLOCK_CELLS = 200_000


class Clusters(NamedTuple):
    """Each row's cluster, and any notices for the user."""

    labels: Array
    notices: tuple[str, ...] = ()


def clusters(
    data: Any,
    k: int | None = None,
    *,
    seed: int = 0,
    columns: Iterable[str] | None = None,
    monitor: Monitor | None = None,
) -> Array:
    """Cluster the rows, by k-means started from Ward's clusters.

    Columns are rescaled so that none dominates by its units, skew or outliers. A row with missing
    values is assigned by the values that it has. The clusters do not depend on the order of rows.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
    k : int, optional
        The number of clusters, from 1 to 100. By default it is chosen from 2 to 8, with a warning
        if no clear clusters are found.
    seed : int, default 0
        The seed for the random steps.
    columns : iterable of str, optional
        The columns to use. By default, all that can be axes.
    monitor : pcpwidget.progress.Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    numpy.ndarray of shape (n_rows,)
        Each row's cluster, as an integer. Clusters are numbered by size, with 0 the largest.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"x": [1, 2, 1, 2, 20, 21, 22], "y": [1, 1, 2, 2, 30, 31, 30]}
    >>> pcp.clusters(table, k=2).tolist()
    [0, 0, 0, 0, 1, 1, 1]
    """
    k = None if k is None else whole_number("k", k, 1, MAX_CLUSTERS)
    seed = whole_number("seed", seed, 0)
    cache, names = as_cache(data, columns)
    cache.table.check_has_every_row("clusters")
    found = find_clusters([cache.table.columns[name] for name in names], k, seed, monitor)
    for notice in found.notices:
        warnings.warn(notice, stacklevel=2)
    return found.labels


def find_clusters(
    columns: Sequence[Column], k: int | None, seed: int, monitor: Monitor | None
) -> Clusters:
    """Cluster the rows as `clusters` does, but return the notices instead of warning."""
    one_cluster = np.zeros(len(columns[0].values), np.intp)
    if k == 1 or not len(one_cluster):
        return Clusters(one_cluster)
    with watching(monitor) as watcher:
        rows = even_sample(
            columns, _FITTED_ROWS_WHEN_WIDE if len(columns) > _WIDE else _FITTED_ROWS
        )
        features = {
            column: feature_of(sample)
            for column in with_progress(columns, PREPARING, watcher)
            if not (sample := column.take(rows)).is_constant
        }
        centres, is_clear = (
            _centres(features, rows, k, seed, watcher) if features else (None, False)
        )
        if centres is None and k is not None:
            raise InputError(f"too few rows differ to make {k} clusters; give a smaller k, or none")
        if centres is None:
            return Clusters(
                one_cluster, ("Too few rows differ to form clusters, so all are in one.",)
            )
        labels = _nearest(features, centres, len(one_cluster), watcher)
    by_size = np.argsort(-np.bincount(labels), kind="stable")
    no_clusters_notice = (
        f"The rows show no clear clusters: these {len(by_size)} groups only divide them, "
        "with no real gap between."
    )
    return Clusters(np.argsort(by_size)[labels], () if is_clear else (no_clusters_notice,))


def _coordinates(features: dict[Column, Feature], rows: Array | slice) -> list[Array]:
    return [feature(column.take(rows)) for column, feature in features.items()]


def _centres(
    features: dict[Column, Feature], rows: Array, k: int | None, seed: int, monitor: Monitor
) -> tuple[Floats | None, bool]:
    """Return the cluster centres, or None, and whether they are clear (true if `k` is given)."""
    load("scipy.cluster.hierarchy", monitor.check)
    from .kmeans import Partitions, chosen_partition

    random, parts = np.random.default_rng(seed), _coordinates(features, rows)
    widths, points = [len(part) for part in parts], np.vstack(parts).astype(np.float64)
    # Sorted, since ties in Ward's method and the seeded draws go by position.
    partitions = Partitions(filled(points.T[np.lexsort(points)], random), widths)
    if k is None:
        is_continuous = np.repeat([each.is_continuous for each in features.values()], widths)
        partition, is_clear = chosen_partition(partitions, is_continuous, random, monitor)
    else:
        sizes = dict.fromkeys([partitions.least_rows, 2, 1])
        partition, is_clear = next(filter(None, (partitions.into(k, n) for n in sizes)), None), True
    return (partition.centres if partition else None), is_clear


def _nearest(
    features: dict[Column, Feature], centres: Floats, n_rows: int, monitor: Monitor
) -> Array:
    """Return each row's nearest centre, ignoring the coordinates that it lacks."""
    labels, size = np.empty(n_rows, np.intp), max(_BLOCK_CELLS // len(features), 2000)
    for start in range(0, n_rows, size):
        monitor.step("Assigning rows", 0.5 + 0.5 * start / n_rows)
        points = np.vstack(_coordinates(features, slice(start, start + size)), dtype=np.float64).T
        is_missing = np.isnan(points)
        points[is_missing] = 0
        labels[start : start + size] = (
            ~is_missing @ centres.T**2 - points @ (2 * centres.T)
        ).argmin(1)
    return labels
