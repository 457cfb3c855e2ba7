import math
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.metrics import adjusted_mutual_info_score, mutual_info_score

import pcpwidget as pcp
from pcpwidget.table import as_table
from pcpwidget.weighting.binning import bin_column, default_bins
from pcpwidget.weighting.measures.statistics import STATISTICS

POWERS = {
    "mutual_information": 0,
    "likelihood_ratio": 0,
    "chi_square": 1,
    "freeman_tukey": -1 / 2,
    "neyman": -2,
    "cressie_read": 2 / 3,
}


def frequency_bins(values, bins):
    return (stats.rankdata(values, "min").astype(int) - 1) * bins // len(values)


@pytest.mark.parametrize(("measure", "power"), POWERS.items())
def test_twice_the_rows_times_a_weight_is_the_power_divergence(measure, power, random):
    x = random.normal(size=900)
    y = 0.3 * x + random.normal(size=900)
    table = pd.crosstab(frequency_bins(x, 4), frequency_bins(y, 4))
    expected = stats.chi2_contingency(table, correction=False, lambda_=power)
    weights = pcp.weights({"x": x, "y": y}, measure, bins=4)
    assert 2 * 900 * weights.values[0, 1] == pytest.approx(expected.statistic)
    assert weights.p_values[0, 1] == pytest.approx(expected.pvalue, rel=1e-6)


@pytest.mark.parametrize("measure", POWERS)
def test_weights_of_independent_columns_follow_chi_square(measure, random):
    weights = pcp.weights(random.normal(size=(2000, 40)), measure, bins=4)
    pairs = np.triu_indices(40, 1)
    assert stats.kstest(2 * 2000 * weights.values[pairs], stats.chi2(9).cdf).pvalue > 0.01
    assert (weights.p_values[pairs] < 0.05).mean() == pytest.approx(0.05, abs=0.025)


@pytest.mark.parametrize(
    ("measure", "density_alcohol", "best_path", "greedy"),
    [
        ("mutual_information", 0.464621, 1.79378, 1.739111),
        ("chi_square", 0.510827, 4.193507, 3.953658),
        ("freeman_tukey", 0.579382, 2.178895, 2.110996),
        ("cressie_read", 0.465914, 2.065752, 2.024547),
        ("neyman", 2.341749, 25.120196, 25.035536),
    ],
)
def test_white_wine(white_wine, measure, density_alcohol, best_path, greedy):
    weights = pcp.weights(white_wine, measure, bins=16, binning="width")
    assert weights.score(["density", "alcohol"]) == pytest.approx(density_alcohol, abs=1e-6)
    assert pcp.find_order(weights).score == pytest.approx(best_path, abs=1e-6)
    assert pcp.find_order(weights, "greedy").score == pytest.approx(greedy, abs=1e-6)


@pytest.mark.parametrize("options", [{"method": "greedy"}, {"cycle": True}])
def test_the_seven_adjacent_pairs_of_the_paper(white_wine, options):
    order = pcp.find_order(white_wine, bins=16, binning="width", **options).columns
    for a, b in [
        ("density", "alcohol"),
        ("density", "residual sugar"),
        ("total sulfur dioxide", "free sulfur dioxide"),
        ("free sulfur dioxide", "quality"),
        ("quality", "volatile acidity"),
        ("volatile acidity", "citric acid"),
        ("fixed acidity", "pH"),
    ]:
        assert abs(order.index(a) - order.index(b)) == 1


@pytest.mark.parametrize(
    ("rows", "count", "bins"), [(60, 200, 3), (40_000, 3, 32), (270_000, 6, 32), (5000, 3, 300)]
)
def test_wide_and_tall_tables_agree_with_scikit_learn(rows, count, bins, random):
    table = random.normal(size=(rows, count)) + random.normal(size=(rows, 1))
    values = pcp.weights(table, bins=bins).values
    for i, j in [(0, 1), (0, count - 1), (count - 1, count - 2)]:
        codes = [frequency_bins(table[:, index], bins) for index in (i, j)]
        assert values[i, j] == pytest.approx(mutual_info_score(*codes))
    tied = as_table(table.round(2))
    codes = [bin_column(tied.axes[index], bins)[0] for index in (0, -1)]
    assert pcp.weights(tied, bins=bins).values[0, -1] == pytest.approx(mutual_info_score(*codes))


@pytest.mark.parametrize("rows", [7, 1000, 50_000])
def test_frequency_bins_follow_the_ranks_whatever_the_distribution(rows, random):
    normal = random.normal(size=rows)
    shapes = [
        normal,
        normal.astype(np.float32),
        normal.round(),
        np.exp(20 * normal),
        np.maximum(normal, 0),
        np.where(normal > 2.5, normal, 0),
        np.where(normal > 1, np.inf, normal),
        np.sign(normal) * np.inf,
        normal / np.abs(normal).max() * 1.7e308,
        normal * 1e-310,
        (normal * 20).astype(np.int8),
        2**62 + (normal * 50).astype(np.int64),
        np.arange(rows) % 50,
    ]
    for column in as_table(dict(enumerate(shapes))).axes:
        less = np.searchsorted(np.sort(column.values), column.values)
        for bins in (2, 32, 470):
            expected = np.unique(less * bins // rows, return_inverse=True)[1]
            codes, sizes = bin_column(column, bins, "lowest_rank")
            assert (codes == expected).all()
            assert (sizes == np.bincount(codes)).all()
            codes, sizes = bin_column(column, bins)
            assert (sizes == np.bincount(codes)).all()
            _, example, places, ties = np.unique(column.values, True, True, True)
            assert (codes == codes[example][places]).all()
            assert set(np.diff(codes[example].astype(int))) <= {0, 1}
            assert min(len(ties), 2) <= len(sizes) <= bins
            if len(ties) <= bins:
                assert len(sizes) == len(ties)
            elif len(ties) == rows:
                assert (codes == expected).all()
            elif bins > 2:
                assert (
                    sizes[codes[example[ties.argmax()]]] == ties.max() or ties.max() < rows / bins
                )
                assert (sizes[np.bincount(codes[example]) > 1] <= 3 * rows / bins + 2).all()


@pytest.mark.parametrize("counts", [(30, 170), (170, 30)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_lopsided_binary_column_shares_its_entropy_with_its_copy(counts, sign):
    x = np.repeat([0, 1], counts)
    assert pcp.weights({"x": x, "y": sign * x}).values[0, 1] == pytest.approx(stats.entropy(counts))


def test_cuts_between_ties_come_near_to_the_most_even_ones(random):
    shares = []
    for _ in range(200):
        counts = random.geometric(random.choice([0.02, 0.3], 9))
        bins = int(random.integers(2, 6))
        column = as_table({"x": np.repeat(np.arange(9), counts)}).axes[0]
        sizes = [
            np.add.reduceat(counts, [0, *cuts]) for cuts in combinations(range(1, 9), bins - 1)
        ]
        best = stats.entropy(sizes, axis=1).max()
        shares.append(stats.entropy(bin_column(column, bins)[1]) / best)
    # A heavy value keeps its own bin, even where sharing it would be more even.
    assert np.mean(shares) > 0.97
    assert min(shares) > 0.5


def test_default_bins_are_the_whole_cube_root():
    rows = [0, 26, 27, 63, 64, 999, 1000, 10**6]
    assert [default_bins(count) for count in rows] == [2, 2, 3, 3, 4, 9, 10, 32]


def bins_of(table, name, bins):
    return bin_column(as_table(table).columns[name], bins)[0]


def test_missing_values_can_be_one_more_bin(gappy):
    codes = np.full(90, -1)
    codes[gappy.a.notna()] = bins_of(gappy[["a"]].dropna(), "a", 4)
    weights = pcp.weights(gappy, missing="bin", adjust=False)
    expected = mutual_info_score(codes, bins_of(gappy, "e", 4))
    assert weights.score(["a", "e"]) == pytest.approx(expected)
    assert weights.shared_rows is None


@pytest.mark.parametrize(("measure", "power"), POWERS.items())
@pytest.mark.parametrize("rows", [900, 40_000])
def test_a_pair_is_weighed_and_tested_on_its_shared_rows(measure, power, rows, random):
    x = random.integers(20 if rows > 900 else 4, size=rows)
    table = pd.DataFrame(
        {"x": x, "y": np.where(random.random(rows) < 0.02, x, random.permutation(x))}
    )
    table = table.mask(random.random((rows, 2)) < 0.2)
    table.loc[table.x == 1, "y"] = np.nan  # A bin that the shared rows leave empty.
    joint = pd.crosstab(table.x, table.y)
    expected = stats.chi2_contingency(joint, correction=False, lambda_=power)
    weights = pcp.weights(table, measure)
    assert 2 * rows * weights.values[0, 1] == pytest.approx(expected.statistic)
    assert weights.p_values[0, 1] == pytest.approx(expected.pvalue, rel=1e-6)
    assert weights.shared_rows[0, 1] == len(table.dropna())


def test_columns_that_are_blank_together_are_not_neighbours(random):
    table = random.normal(size=(1000, 2))
    table[:500] = np.nan
    assert pcp.weights(table).values[0, 1] < 0.06
    assert pcp.weights(table, missing="bin").values[0, 1] > math.log(2)


def mean_over_shuffles(x, y, statistic):
    """Each cell's count is hypergeometric."""
    total = 0
    for a in np.unique(x, return_counts=True)[1]:
        for b in np.unique(y, return_counts=True)[1]:
            counts, expected = np.arange(min(a, b) + 1), a * b / len(x)
            odds = stats.hypergeom.pmf(counts, len(x), a, b)
            total += odds @ statistic.terms(counts / expected) * expected
    return total / statistic.curvature


@pytest.mark.parametrize("measure", POWERS)
@pytest.mark.parametrize("blanks", [0, 10])
def test_what_many_categories_score_by_chance_is_taken_off(measure, blanks, random):
    x = random.integers(16, size=83)
    y = (x + random.integers(2, size=83)) // 3
    labels = {"x": [None] * blanks + [f"k{k}" for k in x[blanks:]], "y": [f"k{k}" for k in y]}
    plain, adjusted = (pcp.weights(labels, measure, adjust=adjust) for adjust in (False, True))
    even = np.arange(83) * 4 // 83
    chance = mean_over_shuffles(x[blanks:], y[blanks:], STATISTICS[measure])
    excess = max(chance - mean_over_shuffles(even, even, STATISTICS[measure]), 0) / 83
    assert adjusted.values[0, 1] == pytest.approx(max(plain.values[0, 1] - excess, 0))
    assert adjusted.p_values == pytest.approx(plain.p_values)


def test_the_adjusted_weight_is_scikit_learns_information_less_its_expectation(random):
    x, y = random.integers(30, size=(2, 20_000))
    y = np.where(random.random(20_000) < 0.1, x, y) % 5
    information, entropies = mutual_info_score(x, y), [mutual_info_score(v, v) for v in (x, y)]
    adjusted = adjusted_mutual_info_score(x, y)
    chance = (information - adjusted * np.mean(entropies)) / (1 - adjusted)
    weights = pcp.weights({"x": pd.Categorical(x), "y": pd.Categorical(y)}, bins=2)
    assert weights.values[0, 1] == pytest.approx(information - chance + 1 / 40_000, abs=3e-5)


def test_a_random_category_does_not_beat_a_real_dependence(random):
    wins = 0
    for _ in range(20):
        x = random.normal(size=200)
        table = {"kind": [f"k{k}" for k in random.integers(30, size=200)], "x": x}
        table["y"] = x + math.sqrt(3) * random.normal(size=200)
        weights = pcp.weights(table)
        wins += weights.values[1, 2] > weights.values[0].max()
    assert wins >= 18


def test_pooling_does_not_depend_on_spelling(random):
    for codes in (random.integers(60, size=400), np.arange(400) % 50):
        other = codes % 7 + random.integers(2, size=400)
        found = [
            pcp.weights({"a": [f"k{k}" for k in random.permutation(60)[codes]], "b": other}).values[
                0, 1
            ]
            for _ in range(3)
        ]
        assert found == pytest.approx([found[0]] * 3)
        assert found[0] > 0.3


def test_categories_are_their_own_bins_with_the_rarest_pooled():
    codes = np.repeat(np.arange(40), np.arange(41, 1, -1))
    labels = [f"kind {code}" for code in codes]
    weights = pcp.weights({"a": labels, "b": labels}, adjust=False)
    assert weights.notices == ("The rarest categories are weighed as one in 'a' and 'b'.",)
    assert weights.values[0, 1] == pytest.approx(stats.entropy(np.bincount(np.minimum(codes, 31))))


@pytest.mark.parametrize(
    ("g", "measure"),
    [
        (lambda u: 5 * u * np.log(u), "mutual_information"),
        (lambda u: u * math.log(u) if u else 0, "mutual_information"),
        (lambda u: (u - 1) ** 2, "chi_square"),
        (lambda u: (1 - u) ** 2 / u, "neyman"),
    ],
)
def test_a_users_g_is_scaled_like_the_built_in_ones(gappy, g, measure):
    expected = pcp.weights(gappy, measure, bins=8).values
    assert pcp.weights(gappy, g=g, bins=8).values == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("g", [lambda u: u - 1, lambda u: u**2, "log"])
def test_an_unusable_g_is_refused(gappy, g):
    with pytest.raises(pcp.InputError, match="g must"):
        pcp.weights(gappy, g=g)


def test_ncc_is_mutual_information_in_the_base_of_its_bins(gappy):
    base = round(1.87 * 89**0.4)
    expected = mutual_info_score(bins_of(gappy, "d", base), bins_of(gappy, "e", base))
    assert pcp.weights(gappy, "ncc").score(["d", "e"]) == pytest.approx(expected / math.log(base))


def test_the_glass_similarity_matrix(shared_data):
    printed = [
        [0.0023, 0.0575, 0.0709, 0.0575, 0.0064, 0.0229, 0.0064, 0.4041, 0.0926, 0.5268],
        [0.0184, 0.0021, 0.0983, 0.1573, 0.0575, 0.2158, 0.3402, 0.0935, 0.1002],
        [0.0074, 0.0017, 0.0788, 0.1925, 0.0337, 0.3935, 0.1098, 0.1994],
        [0.0755, 0.0217, 0.0117, 0.0669, 0.4108, 0.0906, 0.2618],
        [0.0184, 0.0041, 0.0338, 0.4062, 0.0883, 0.1778],
        [0.0124, 0.0281, 0.3629, 0.0920, 0.0997],
        [0.1034, 0.3536, 0.0881, 0.1406],
        [0.3329, 0.0913, 0.1359],
        [0.4145, 0.5575],
        [0.2160],
    ]
    values = pcp.weights(shared_data("glass.csv"), "ncc", bins=2, assume_uniform=True).values
    assert values[np.triu_indices(11, 1)] == pytest.approx(np.concatenate(printed), abs=5.1e-5)
