"""What must hold of every measure and method in the registries."""

import pickle
from itertools import pairwise, permutations, product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pcpwidget as pcp
from pcpwidget import progress
from pcpwidget.scales.scale import Scale
from pcpwidget.table import as_table
from pcpwidget.weighting import WeightCache

MEASURES = list(pcp.measures())
BINNED = [*MEASURES[:6], "ncc"]
RANK_BASED = [*BINNED, "spearman", "crossings"]
TESTED = [*BINNED, "gaussian", "pearson", "spearman"]
#: These look for clusters, tails and spread, which a pair can have without any dependence.
SHAPE_SEEKING = ["separation", "outliers", "dispersion", "skewness"]
DEPENDENCE_SEEKING = [measure for measure in MEASURES if measure not in SHAPE_SEEKING]


def mixed_noise(random, rows):
    """Independent columns of every type, number of levels and share of blanks."""

    def normal():
        return random.normal(size=rows)

    def levels(count):
        return [f"k{level}" for level in random.integers(count, size=rows)]

    half = random.random(rows) < 0.5
    return pd.DataFrame(
        {
            "normal": normal(),
            "skewed": np.exp(normal()),
            "zeros": np.maximum(normal(), 0),
            "binary": (normal() > -1).astype(int),
            "counts": random.poisson(2, rows),
            "3 levels": levels(3),
            "12 levels": levels(12),
            "30 levels": levels(30),
            "60 levels": levels(60),
            "half blank": np.where(half, np.nan, normal()),
            "same half blank": np.where(half, np.nan, normal()),
            "mostly blank": np.where(random.random(rows) < 0.85, np.nan, normal()),
            "two rows": np.where(np.arange(rows) < 2, normal(), np.nan),
        }
    )


def related(random, rows=120, count=5):
    signs = np.resize([1, -1, 2, -0.5, 0], count)
    values = random.normal(size=(rows, count)) + random.normal(size=(rows, 1)) * signs
    return pd.DataFrame(values, columns=list("abcdefgh"[:count]))


# Neyman's statistic skips empty cells, which are all that a copy's table has off its diagonal.
@pytest.mark.parametrize("measure", [name for name in DEPENDENCE_SEEKING if name != "neyman"])
def test_a_column_is_its_own_copys_best_neighbour(measure, random):
    noise = mixed_noise(random, 300).drop(columns="two rows")
    weights = pcp.weights(noise.join(noise.add_suffix(" copy")), measure)
    apart = weights.values - np.diag(np.full(len(weights.names), np.inf))
    for index, name in enumerate(noise):
        assert weights.score([name, f"{name} copy"]) >= apart[index].max(), name


@pytest.mark.parametrize("measure", MEASURES)
def test_shuffling_rows_changes_nothing(measure, random):
    table = mixed_noise(random, 150).join(related(random, 150))
    shuffled = table.sample(frac=1, random_state=0)
    # Without classes, a mixture is fitted from seeded rows; the next test covers that.
    options = {"classes": "3 levels"} if measure == "separation" else {}
    before, after = (pcp.weights(version, measure, **options) for version in (table, shuffled))
    assert after.values == pytest.approx(before.values, rel=1e-5, abs=1e-5)
    assert (after.notices, after.beats_chance) == (before.notices, before.beats_chance)


@pytest.mark.parametrize("rows", [300, 3000])
def test_clear_clusters_weigh_the_same_in_any_order_of_the_rows(rows, random):
    points = np.array([[0, 0], [7, 2], [2, 8]])[random.integers(3, size=rows)]
    points = points + random.normal(size=(rows, 2))
    found = [pcp.weights(random.permutation(points), "separation").values[0, 1] for _ in range(4)]
    assert found == pytest.approx([found[0]] * 4, abs=0.03)


@pytest.mark.parametrize("measure", MEASURES)
def test_weights_can_be_pickled_with_their_evidence(measure, awkward):
    weights = pcp.weights(awkward, measure)
    copy = pickle.loads(pickle.dumps(weights))
    assert (copy.notices, copy.beats_chance) == (weights.notices, weights.beats_chance)
    assert copy.p_values is None or ((copy.p_values >= 0) & (copy.p_values <= 1)).all()


@pytest.mark.parametrize("measure", RANK_BASED)
def test_rank_based_measures_ignore_monotone_transforms(measure, random):
    table = mixed_noise(random, 150).select_dtypes("number").join(related(random, 150).round(1))
    expected = pcp.weights(table, measure).values
    for transform in (np.exp, np.cbrt, lambda x: 3 * x - 1e3):
        assert pcp.weights(transform(table), measure).values == pytest.approx(expected)


@pytest.mark.parametrize("measure", BINNED)
def test_binned_measures_ignore_the_spelling_of_categories(measure, random):
    table = mixed_noise(random, 300)
    spelling = {f"k{level}": f"k{other}" for level, other in enumerate(random.permutation(60))}
    expected = pcp.weights(table, measure).values
    assert pcp.weights(table.replace(spelling), measure).values == pytest.approx(expected)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("rows", [200, 1000])
def test_noise_does_not_beat_what_is_planted(measure, rows, random):
    x = random.uniform(size=rows)
    y = x + 0.05 * random.normal(size=rows)
    if measure == "separation":
        x, y = np.array([[0, 0, 1, 1, 2], [0, 2, 1, 3, 0]])[:, random.integers(5, size=rows)]
        x, y = [x, y] + 0.03 * random.normal(size=(2, rows))
    elif measure == "outliers":
        x, y = random.normal(size=(2, rows)) * np.where(np.arange(rows) % 25, 1, 30)
    elif measure == "dispersion":
        x, y = np.arange(rows), np.arange(rows) * 0.618 % 1
    elif measure == "skewness":
        x, y = random.normal(size=(2, rows)) + 300 * np.eye(2, rows)
    table = mixed_noise(random, rows).assign(x=x, y=y)
    assert set(pcp.find_order(table, measure=measure, n_axes=2).columns) == {"x", "y"}


@pytest.mark.parametrize("measure", TESTED)
def test_noise_seldom_beats_chance_and_a_dependence_does(measure, random):
    tables = [mixed_noise(random, rows) for rows in [80, 300] * 10]
    assert sum(pcp.weights(table, measure).beats_chance for table in tables) <= 3
    planted = tables[-1].assign(y=tables[-1].normal + 0.5 * random.normal(size=300))
    weights = pcp.weights(planted, measure)
    assert weights.beats_chance
    assert weights.subset(["two rows", "normal"]).beats_chance is False


@pytest.mark.parametrize("measure", [*MEASURES, lambda x, y: -abs(x - y).mean()])
def test_a_pair_with_few_shared_rows_gets_the_worst_weight_and_a_notice(measure, random):
    table = related(random, 100, 4)
    table.loc[51:, "a"], table.loc[:41, "b"] = np.nan, np.nan
    table.loc[42:50, "b"] = table.a[42:51]
    weights = pcp.weights(table, measure)
    assert weights.shared_rows[0].tolist() == [51, 9, 51, 51]
    assert weights.values[0, 1] == weights.values[np.triu_indices(4, 1)].min() <= 0
    assert "'a' with 'b' (9)" in weights.notices[0]
    assert weights.p_values is None or weights.p_values[0, 1] == 1
    assert weights.subset(["c", "d"]).notices == ()
    assert weights.subset(["c", "d"]).shared_rows is None


@pytest.mark.parametrize(
    ("count", "ending"),
    [(4, "'x2' and 'x3'."), (12, "'x10' and 'x11'."), (15, "'x11' and 3 more.")],
)
def test_notices_name_up_to_twelve_columns(count, ending, random):
    table = random.normal(size=(50, count))
    np.fill_diagonal(table, np.nan)
    (notice,) = pcp.weights(table, "pearson").notices
    assert notice.endswith(ending)
    assert all(f"'x{index}'" in notice for index in range(min(count, 12)))


@pytest.mark.parametrize(("count", "ending"), [(5, "and 'x3' with 'x4' (0)."), (20, "178 more.")])
def test_notices_name_up_to_twelve_scarce_pairs(count, ending, random):
    own_rows = np.eye(count, dtype=bool).repeat(20, axis=0)
    table = np.where(own_rows, random.normal(size=own_rows.shape), np.nan)
    notice = pcp.weights(table, "pearson").notices[0]
    assert notice.endswith(ending)
    assert notice.count(" with ") == min(count * (count - 1) // 2, 12)


@pytest.mark.parametrize("measure", MEASURES)
def test_measures_of_shape_see_the_positions_on_the_axes(measure, random):
    logs = related(random)
    table = as_table(logs.assign(a=np.exp(logs.a)))
    scales = {name: Scale(column) for name, column in table.columns.items()}
    plain = WeightCache(table, scales)
    before = plain.get(measure)
    assert plain.with_scales({"b": Scale(table.columns["b"])}) is plain
    scales |= {"a": Scale(table.columns["a"], "log"), "b": Scale(table.columns["b"], ends=(-1, 1))}
    scaled = plain.with_scales(scales)
    assert scaled.has(measure, table.names) == (measure in RANK_BASED)
    shown = logs.assign(b=logs.b.clip(-1, 1))
    expected = before if measure in RANK_BASED else pcp.weights(shown, measure)
    assert scaled.get(measure).values == pytest.approx(expected.values, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("measure", MEASURES)
def test_the_score_is_that_of_the_flipped_picture(measure, random):
    table = related(random)
    if measure in ("euclidean", "crossings"):
        table = table.round(1).mask(random.random(table.shape) < 0.1)
    if measure == "separation":
        options = {"classes": table.e > 0}
    else:
        options = {"bins": 4} if measure in BINNED else {}
    weights = pcp.weights(table, measure, **options)
    turned = pcp.weights(table.assign(b=-table.b, c=-table.c), measure, **options)
    assert weights.score(table, ["b", "c"]) == pytest.approx(turned.score(table))


@pytest.mark.parametrize("measure", ["euclidean", "crossings"])
@pytest.mark.parametrize("options", [{}, {"n_axes": 3}, {"first": "d"}])
def test_order_and_flips_are_optimal_together(measure, options, random):
    table = related(random, 40, 4).round(1)
    best = -np.inf
    for signs in map(list, product([1, -1], repeat=4)):
        weights = pcp.weights(table * signs, measure)
        for order in permutations(table, options.get("n_axes", 4)):
            if order[0] == options.get("first", order[0]):
                best = max(best, weights.score(order))
    for source in (table, pcp.weights(table, measure)):
        found = pcp.find_order(source, measure=measure, flip=True, **options)
        picture = table.assign(**{name: -table[name] for name in found.flipped})
        assert found.is_optimal
        assert found.score == pytest.approx(best)
        assert pcp.weights(picture, measure).score(found.columns) == pytest.approx(best)
        assert 2 * len(found.flipped) <= len(found.columns)


@pytest.mark.parametrize("measure", MEASURES)
def test_every_method_scores_its_picture_and_stays_under_the_bound(measure, random):
    table = related(random, 60, 7).mask(random.random((60, 7)) < 0.03)
    cache = WeightCache(table)
    for options in (
        {},
        {"n_axes": 3, "first": "c"},
        {"flip": True},
        {"flip": True, "n_axes": 3, "first": "c"},
    ):
        lazy = pcp.find_order(table, "greedy", measure=measure, **options)
        best, cycle = (
            pcp.find_order(cache, measure=measure, cycle=c, **options) for c in (False, True)
        )
        methods = [name for name in pcp.methods() if name != "neighbors" or measure == "crossings"]
        others = [pcp.find_order(cache, name, measure=measure, **options) for name in methods]
        for found in (lazy, best, cycle, *others):
            assert found.score == pytest.approx(
                cache.get(measure).score(found.columns, found.flipped)
            )
            assert found.score <= min(best.bound, cycle.bound) + 1e-6
            assert found.bound is None or found.score <= found.bound
            assert (found.first, found.n_candidates, found.n_rows) == (options.get("first"), 7, 60)


@pytest.mark.parametrize("method", pcp.methods())
def test_a_method_that_is_out_of_time_stops_with_a_whole_order(method, random, monkeypatch):
    monkeypatch.setattr(progress, "_REPORT_SECONDS", 0)
    cache, stages = WeightCache(random.normal(size=(30, 40))), []
    monitor = progress.Monitor(lambda stage, *_: stages.append(stage))
    found = pcp.find_order(cache, method, time_limit=1e-9, monitor=monitor)
    assert sorted(found.columns) == sorted(cache.table.names)
    assert not found.is_optimal
    assert bool(found.notices) == (method in ("neighbors", "component", "target"))
    if method not in ("greedy", "similarity"):  # Their steps only look up weights.
        assert sum(stage in ("Placing axes", "Choosing axes", "Searching") for stage in stages) < 30


def test_neighbors_weighs_a_sample_of_the_rows_when_time_is_short(random):
    groups = random.normal(size=(3000, 2))[:, [0, 1] * 3] + 0.1 * random.normal(size=(3000, 6))
    hurried = pcp.find_order(groups, "neighbors", time_limit=1e-6)
    assert "200 of the 3,000 rows" in hurried.notices[0]
    assert set(hurried.columns[:3]) in ({"x0", "x2", "x4"}, {"x1", "x3", "x5"})
    assert hurried.score == pytest.approx(pcp.weights(groups).score(hurried.columns))
    assert pcp.find_order(groups, "neighbors", time_limit=None).notices == ()


@pytest.mark.parametrize("measure", ["pearson", "spearman", "gaussian"])
def test_correlations_have_scipys_p_values(measure, gappy):
    test = stats.spearmanr if measure == "spearman" else stats.pearsonr
    for table in (gappy, gappy.dropna()):
        p_values = pcp.weights(table, measure).p_values
        for i, j in pairwise(range(5)):
            expected = test(*table.iloc[:, [i, j]].dropna().to_numpy().T).pvalue
            assert p_values[i, j] == pytest.approx(expected, rel=1e-6)


def test_a_range_and_a_selection_keep_the_positions_of_the_whole_axis():
    table = as_table({"x": [0.0, 1, 2, 4], "y": [0.0, 2, 4, 5]})
    scales = {"x": Scale(table.columns["x"]), "y": Scale(table.columns["y"], ends=(0, 10))}
    cache = WeightCache(table, scales)
    assert cache.get("euclidean").values[0, 1] == pytest.approx(-np.linalg.norm([0.05, 0.1, 0.5]))
    some = cache.with_table(table.narrowed(np.array([True, True, True, False])))
    assert some.get("euclidean").values[0, 1] == pytest.approx(-np.linalg.norm([0.05, 0.1]))
    assert some.get("euclidean").n_rows == 3


def test_a_function_registered_again_is_weighed_anew(gappy):
    weight, cache = [1], WeightCache(gappy)

    def constant(x, y):
        return weight[0]

    for weight[0] in (1, 2):
        pcp.register_measure("constant", constant)
        assert cache.get("constant").values[0, 1] == weight[0]
