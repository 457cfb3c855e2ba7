from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.mixture import GaussianMixture

import pcpwidget as pcp
from pcpwidget.weighting import WeightCache

MEASURES = list(pcp.measures())
DISTANCES = ("euclidean", "neighbors", "crossings")


@pytest.mark.parametrize("measure", ["pearson", "spearman"])
def test_correlations_agree_with_pandas(gappy, measure):
    for table in (gappy, gappy.dropna()):
        expected = table.corr(measure).abs().to_numpy() - np.eye(5)
        assert pcp.weights(table, measure).values == pytest.approx(expected)


def test_spearman_of_a_tall_table_with_ties_and_far_values(random):
    normal = random.normal(size=(40_000, 3)) + random.normal(size=(40_000, 1))
    table = pd.DataFrame(
        {"a": normal[:, 0], "b": normal[:, 1].round(), "c": np.exp(30 * normal[:, 2])}
    )
    for version in (table, table.mask(normal > 2)):
        expected = version.corr("spearman").to_numpy() - np.eye(3)
        assert pcp.weights(version, "spearman").values == pytest.approx(expected)


def test_pearson_survives_an_outlier_that_the_pair_does_not_share():
    table = {"x": [-1e18, 1, 2, 4, 3], "y": [np.nan, 1, 2, 3, 4], "z": [5, 7, 7, 7, 7]}
    weights = pcp.weights(table, "pearson")
    assert weights.score(["x", "y"]) == pytest.approx(0.8)
    assert weights.score(["y", "z"]) == 0


def test_gaussian_is_the_information_of_the_correlation(gappy):
    expected = -np.log(1 - gappy.a.corr(gappy.b) ** 2) / 2
    assert pcp.weights(gappy, "gaussian").score(["a", "b"]) == pytest.approx(expected)


def test_euclidean_is_scaled_up_for_missing_rows(gappy):
    unit = (gappy - gappy.min()) / (gappy.max() - gappy.min())
    weights = pcp.weights(gappy, "euclidean")
    for a, b in combinations(gappy, 2):
        assert weights.score([a, b]) == pytest.approx(
            -np.sqrt(((unit[a] - unit[b]) ** 2).mean() * 90)
        )


def test_crossings_is_the_share_of_reversed_pairs(gappy):
    weights = pcp.weights(gappy, "crossings")
    for a, b in combinations(gappy, 2):
        x, y = gappy[[a, b]].dropna().to_numpy().T
        reversed_pairs = ((x[:, None] < x) & (y[:, None] > y)).sum()
        assert weights.score([a, b]) == pytest.approx(-2 * reversed_pairs / len(x) / (len(x) - 1))


def best_pair(table, measure, **options):
    return set(pcp.find_order(table, "greedy", measure=measure, n_axes=2, **options).columns)


def with_a_linear_decoy(random, x, y):
    decoy = random.normal(size=len(x))
    return {"u": decoy, "x": x, "v": decoy + 2 * random.normal(size=len(x)), "y": y}


@pytest.mark.parametrize("measure", [*MEASURES[:6], "ncc"])
def test_dependence_finds_a_parabola(measure, random):
    x = random.uniform(-1, 1, 1000)
    table = with_a_linear_decoy(random, x, x**2 + 0.1 * random.normal(size=1000))
    assert (best_pair(table, measure), best_pair(table, "pearson")) == ({"x", "y"}, {"u", "v"})


@pytest.mark.parametrize("measure", ["separation", "neighbors"])
def test_clusters_are_found(measure, random):
    centres = np.array([[0, 1], [1, 3], [2, 0], [3, 2]])[random.integers(4, size=600)]
    table = with_a_linear_decoy(random, *(centres + 0.05 * random.normal(size=(600, 2))).T)
    if measure == "neighbors":
        # Its neighbourhoods are a tenth of an axis wide, so the decoy must fill its axes too.
        table |= {name: stats.rankdata(table[name]) for name in "uv"}
    assert (best_pair(table, measure), best_pair(table, "pearson")) == ({"x", "y"}, {"u", "v"})


def test_outliers_are_found(random):
    points = random.normal(size=(2, 600))
    points[:, :20] *= 10
    table = with_a_linear_decoy(random, *points)
    assert (best_pair(table, "outliers"), best_pair(table, "pearson")) == ({"x", "y"}, {"u", "v"})


def blurred(scores, random):
    """The sample that the variance floor stands for."""
    copies = np.repeat(stats.zscore(scores), 20, axis=0)
    return copies + 0.1 * random.normal(size=copies.shape)


@pytest.mark.parametrize("rows", [300, 3000])
def test_separation_agrees_with_scikit_learns_mixture(rows, random):
    centres = np.array([[0, 0], [7, 2], [2, 8]])[random.integers(3, size=rows)]
    points = centres + random.normal(size=(rows, 2)) @ [[1, 0.4], [0, 1]]
    sample = blurred(points, random)
    fits = [GaussianMixture(k, covariance_type="tied", random_state=0) for k in (3, 1)]
    mixture, normal = (fit.fit(sample).score(sample) for fit in fits)
    weight = pcp.weights(points, "separation", k=3).values[0, 1]
    assert weight == pytest.approx(mixture - normal, abs=0.02)


def test_outliers_agrees_with_a_direct_fit(random):
    from scipy.optimize import minimize

    points = stats.multivariate_t(shape=[[1, 0.5], [0.5, 1]], df=4).rvs(400, random)
    sample = blurred(points, random)

    def loss(v):
        root = np.array([[v[2], 0], [v[3], v[4]]])
        return -stats.multivariate_t(v[:2], root @ root.T, df=4).logpdf(sample).mean()

    normal = stats.multivariate_normal(sample.mean(axis=0), np.cov(sample.T)).logpdf(sample).mean()
    expected = -minimize(loss, [0, 0, 0.7, 0.3, 0.6]).fun - normal
    assert pcp.weights(points, "outliers").values[0, 1] == pytest.approx(expected, abs=0.02)


def test_ties_do_not_pass_for_clusters(random):
    table = {
        name: random.integers(levels, size=500)
        for name, levels in zip("abc", (2, 2, 3), strict=True)
    }
    table["clusters"] = 6 * random.integers(2, size=500) + random.normal(size=500)
    weights = pcp.weights(table, "separation")
    assert weights.values[:3, :3].max() < 0.05
    assert weights.values[3, :3].min() > 0.3
    assert (
        pcp.find_order(table, "greedy", measure="separation", first="auto").columns[0] == "clusters"
    )


def test_separation_by_classes_is_the_log_of_wilks_lambda(gappy, random):
    labels = np.where(gappy.e + random.normal(size=90) > 0, "high", "low").astype(object)
    labels[:9] = None
    scores = ((gappy - gappy.mean()) / gappy.std(ddof=0))[["a", "e"]].dropna()
    classes = pd.Series(labels).fillna("missing")[scores.index]
    within = scores - scores.groupby(classes).transform("mean")
    total, left = (np.linalg.det(part.cov(ddof=0) + 0.01 * np.eye(2)) for part in (scores, within))
    cache = WeightCache(gappy.assign(label=labels))
    for given in ("label", labels, list(labels), cache.table.columns["label"]):
        weight = cache.get("separation", classes=given).score(["a", "e"])
        assert weight == pytest.approx(np.log(total / left) / 2)


def test_classes_of_many_numbers_are_binned_and_lead_to_the_best_first_axis(gappy):
    outcome = gappy.d.to_numpy() + np.linspace(0, 0.01, 90)
    bins = (stats.rankdata(outcome).astype(int) - 1) * 4 // 90
    by_value, by_bin = (pcp.weights(gappy, "separation", classes=c) for c in (outcome, bins))
    assert by_value.values == pytest.approx(by_bin.values)
    order = pcp.find_order(gappy, measure="separation", classes=outcome, first="auto")
    assert order.columns[0] == "d"


@pytest.mark.slow
def test_on_golub_the_separation_order_separates_far_better_than_the_correlation_order(golub):
    by_correlation = pcp.find_order(golub, "greedy", measure="pearson", n_axes=50)
    assert by_correlation.score == pytest.approx(38.27, abs=0.005)
    ours = pcp.find_order(golub, "greedy", measure="separation", first="auto", n_axes=50)
    theirs = pcp.weights(golub, "separation", columns=by_correlation.columns)
    assert ours.score >= 1.9 * theirs.score(by_correlation.columns)


@pytest.mark.parametrize("measure", MEASURES)
class TestEveryMeasure:
    def test_is_finite_symmetric_and_favours_no_constant(self, awkward, measure):
        weights = WeightCache(awkward).get(measure, list(awkward))
        assert np.isfinite(weights.values).all()
        assert (weights.values == weights.values.T).all()
        assert not weights.values.diagonal().any()
        worst = weights.values.min() if measure in DISTANCES else 0
        for name in ("constant", "absent"):
            assert {weights.score([name, other]) for other in awkward if other != name} == {worst}

    def test_ignores_units(self, awkward, measure):
        awkward["rank"] = awkward["exact"] - 2**60
        weights = pcp.weights(awkward, measure)
        for names in (["copy", "huge", "tiny"], ["rank", "exact", "unbounded", "time"]):
            scores = [weights.score([name, "kind"]) for name in names]
            assert scores == pytest.approx([scores[0]] * len(names), abs=1e-5)

    def test_a_pair_does_not_depend_on_the_other_columns(self, awkward, measure):
        weights = pcp.weights(awkward, measure)
        for pair in (["kind", "base"], ["early", "flag"], ["time", "infinite"]):
            alone = pcp.weights(awkward, measure, columns=pair)
            assert alone.names == pair
            assert alone.values[0, 1] == pytest.approx(weights.score(pair), abs=1e-9)

    @pytest.mark.parametrize("rows", [0, 1, 2, 3])
    def test_takes_the_smallest_tables(self, measure, rows):
        cache = WeightCache(np.arange(3.0 * rows).reshape(rows, 3) ** 2)
        for count in range(4):
            values = cache.get(measure, cache.table.names[:count]).values
            assert values.shape == (count, count)
            assert np.isfinite(values).all()

    def test_rows_weighed_one_by_one_give_the_greedy_order_of_the_matrix(self, measure, random):
        table = random.normal(size=(30, 12)) + random.normal(size=(30, 1))
        table[3, 4] = np.nan
        options = {"first": "x7", "n_axes": 5, "columns": [f"x{i}" for i in range(11, -1, -1)]}
        lazy = pcp.find_order(table, "greedy", measure=measure, **options)
        full = pcp.find_order(pcp.weights(table, measure), "greedy", **options)
        assert lazy.columns == full.columns
        assert lazy.score == pytest.approx(full.score)


#: The weights of three pairs at the first release.
RELEASED = {
    "mutual_information": [0.10727109, 0.11651234, 0.052243256],
    "likelihood_ratio": [0.10727109, 0.11651234, 0.052243256],
    "chi_square": [0.10373559, 0.1157734, 0.046016334],
    "freeman_tukey": [0.11481036, 0.12317721, 0.058097743],
    "neyman": [0.19115335, 0.19815744, 0.1097038],
    "cressie_read": [0.1035285, 0.11444367, 0.047532097],
    "gaussian": [0.089676161, 0.033253366, 0.00072814707],
    "separation": [0.003327763, 0.42747756, 0.415741],
    "outliers": [0.0, 0.27359256, 0.27350734],
    "pearson": [0.40520196, 0.25365997, 0.038147533],
    "spearman": [0.38251735, 0.37143186, 0.054687467],
    "ncc": [0.22371243, 0.2387926, 0.1929999],
    "euclidean": [-5.2191238, -8.2280053, -7.5418416],
    "neighbors": [-1350.3459, -1127.4513, -997.58724],
    "crossings": [-0.62959036, -0.62791968, -0.51861847],
}


@pytest.mark.parametrize("measure", RELEASED)
def test_complete_numbers_without_ties_keep_their_released_weights(measure, random):
    normal = random.normal(size=(250, 5))
    table = normal[:, 1:] * [1, 1, 3, 1] + normal[:, :1] * [1, -1, 2, 0]
    table[:, 2] = np.exp(table[:, 2] / 3)
    values = pcp.weights(table, measure).values
    assert values[[0, 1, 2], [1, 2, 3]] == pytest.approx(RELEASED[measure], rel=1e-5)
