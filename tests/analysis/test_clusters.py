import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score, silhouette_score

import pcpwidget as pcp
from pcpwidget.analysis.kmeans import Partitions
from pcpwidget.progress import Cancelled, Monitor


def blobs(random, k, rows=600):
    """Cluster 0 is the largest."""
    truth = np.repeat(np.arange(k), np.arange(k + 1, 1, -1) * rows // (k * (k + 3) // 2))
    centres = 6 * np.array([[0, 0, 0, 0], [2, 1, 0, 2], [0, 2, 2, 1], [2, 0, 2, 0], [1, 2, 0, 0]])
    return centres[truth] + random.normal(size=(len(truth), 4)), truth


def noise(random, rows):
    return {
        "kind": random.choice(["a", "b", "c", None], rows),
        "flag": random.random(rows) < 0.5,
        "income": np.exp(2 * random.normal(size=rows)),
        "constant": 1,
        "blank": np.nan,
    }


def messy(random, k, rows=600):
    values, truth = blobs(random, k, rows)
    values[:, 0], values[:, 1] = np.exp(values[:, 0] / 2), values[:, 1] * 1e9
    values[random.random(values.shape) < 0.05] = np.nan
    values[0], values[1, 2], values[2, 3] = 1e300, -np.inf, 1e5
    return pd.DataFrame(values).assign(**noise(random, len(truth))), truth


@pytest.mark.parametrize("k", [2, 3, 5])
@pytest.mark.filterwarnings("error")
def test_planted_clusters_are_found_and_numbered_by_size(k, random):
    values, truth = blobs(random, k)
    assert pcp.clusters(values).tolist() == pcp.clusters(values, k).tolist() == truth.tolist()


@pytest.mark.parametrize("k", [2, 3, 4])
@pytest.mark.filterwarnings("error")
def test_units_skew_blanks_outliers_and_noise_do_not_hide_them(k, random):
    table, truth = messy(random, k)
    found = pcp.clusters(table)
    assert found.max() == k - 1
    assert adjusted_rand_score(truth, found) > 0.9


@pytest.mark.parametrize("rows", [300, 5000])
def test_the_order_of_the_rows_is_immaterial(rows, random):
    table = messy(random, 2, rows)[0]
    order = random.permutation(len(table))
    # More clusters than there are, so that the cuts are delicate.
    assert (pcp.clusters(table.iloc[order], 6) == pcp.clusters(table, 6)[order]).all()


@pytest.mark.parametrize("k", [2, 3, 8])
def test_an_outlier_gets_no_cluster_of_its_own(k, random):
    values = random.normal(size=(200, 6))
    values[0] = 1e6
    assert np.bincount(pcp.clusters(values, k), minlength=k).min() >= 3


def test_one_cloud_is_said_to_have_no_clusters(random):
    normal = random.normal(size=(500, 4))
    mixed = pd.DataFrame(normal).assign(**noise(random, 500))
    for table in (normal, normal + 3 * normal[:, :1], random.random((500, 2)), mixed):
        with pytest.warns(UserWarning, match="no clear clusters"):
            pcp.clusters(table)


@pytest.mark.filterwarnings("error")
def test_categories_that_go_together_are_clusters(random):
    truth = random.integers(3, size=500)
    answers = np.where(random.random((5, 500)) < 0.1, random.integers(3, size=(5, 500)), truth)
    table = dict(zip("abcde", np.array(["yes", "no", "maybe"])[answers], strict=True))
    assert adjusted_rand_score(truth, pcp.clusters(table)) > 0.9


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("sizes", "idle"), [((6, 4), 0), ((170, 130), 11), ((970, 30), 2)])
def test_a_wide_gap_in_one_column_is_enough(sizes, idle, random):
    truth = np.repeat([0, 1], sizes)
    values = random.normal(size=(len(truth), 1 + idle))
    values[:, 0] += 30 * truth
    assert adjusted_rand_score(truth, pcp.clusters(values)) > 0.9


def test_repeated_rows_are_sampled_in_proportion():
    truth = np.repeat([0, 1, 2], [6000, 3000, 100])
    assert (pcp.clusters(np.eye(3)[truth], 3) == truth).all()


def test_the_silhouette_is_scikit_learns(random):
    points = random.normal(size=(80, 3))
    partitions = Partitions(points, [1, 1, 1])
    partition = partitions.into(4, 3)
    expected = silhouette_score(points, partition.labels)
    assert partitions.silhouette(partition) == pytest.approx(expected)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_awkward_and_tiny_tables_get_a_cluster_for_each_row(awkward, random):
    for name in [None, *pcp.weights(awkward).names]:
        sizes = np.bincount(pcp.clusters(awkward, columns=name and [name]))
        assert sizes.sum() == 40
        assert sizes.tolist() == sorted(sizes[sizes > 0], reverse=True)
    for rows in range(8):
        assert len(pcp.clusters(random.random((rows, 2)))) == rows
        assert len(set(pcp.clusters(random.random((rows + 1, 2)), rows + 1))) == rows + 1


@pytest.mark.parametrize("k", [0, 2.5, "3", True, 3])
def test_an_impossible_k_is_refused(k):
    with pytest.raises(pcp.InputError, match=r"\bk\b"):
        pcp.clusters({"x": [1.0, 2.0] * 10}, k)


def test_clustering_can_be_cancelled(gappy):
    monitor = Monitor(lambda stage, *_: stage == "Finding clusters" and monitor.cancel())
    with pytest.raises(Cancelled):
        pcp.clusters(gappy, monitor=monitor)
