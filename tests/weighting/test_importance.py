"""`importance` and the method "target"."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import entropy
from sklearn.metrics import mutual_info_score
from sklearn.metrics.cluster import contingency_matrix, expected_mutual_information
from support.trials import NOISE, trials

import pcpwidget as pcp
from pcpwidget.weighting import WeightCache


def by_scikit_learn(target, column):
    chance = expected_mutual_information(
        contingency_matrix(target, column, sparse=True), len(target)
    )
    whole = entropy(np.unique(target, return_counts=True)[1])
    return max(0, (mutual_info_score(target, column) - chance) / (whole - chance))


@pytest.mark.parametrize(("n", "bins"), [(64, 4), (1000, 10)])
def test_shares_are_scikit_learns(n, bins):
    random = np.random.default_rng(n)
    x, kind = random.normal(size=n), random.integers(0, 6, n)
    frame = pd.DataFrame({"x": x, "kind": pd.Categorical(kind), "y": np.exp(x + kind / 2)})
    classes = pd.qcut(frame.y, bins, labels=False)
    expected = {
        "x": by_scikit_learn(classes, pd.qcut(x, bins, labels=False)),
        "kind": by_scikit_learn(classes, kind),
    }
    assert pcp.importance(frame, "y") == pytest.approx(expected, abs=1e-9)


def test_a_blank_is_a_value_and_a_row_with_no_target_is_left_out():
    random = np.random.default_rng(0)
    level = random.integers(0, 4, 500)
    target = (level + random.integers(0, 2, 500)).astype(float)
    frame = pd.DataFrame({"level": np.where(level == 3, np.nan, level), "y": target})
    frame.loc[400:, "y"] = np.nan
    expected = by_scikit_learn(target[:400].astype(int), level[:400])
    assert pcp.importance(frame, "y") == pytest.approx({"level": expected}, abs=1e-9)


@pytest.mark.parametrize("target", ["loss", "grade"])
@pytest.mark.parametrize(
    ("n", "seeds", "most"), [(30, 20, 0.5), (300, 10, 0.06), (100_000, 1, 1e-3)]
)
def test_noise_scores_nothing_and_a_copy_everything(target, n, seeds, most):
    noise = []
    for seed in range(seeds):
        frame = trials(n, seed)
        shares = pcp.importance(frame.assign(copy=frame[target]), target, columns=[*frame, "copy"])
        assert list(shares.values()) == sorted(shares.values(), reverse=True)
        assert target not in shares
        assert shares["copy"] == 1
        noise += [shares[name] for name in NOISE]
        assert max(noise[-len(NOISE) :]) < min(most, shares["rate"])
    assert np.mean(noise) < most / 10


def test_a_conditional_setting_counts():
    shares = pcp.importance(trials(3000), "loss")
    assert shares["momentum"] > shares["solver"] > 10 * max(shares[name] for name in NOISE)


def test_a_cause_with_many_levels_is_not_pooled_away():
    random = np.random.default_rng(0)
    shop = random.integers(0, 200, 20_000)
    frame = pd.DataFrame({"shop": pd.Categorical(shop), "is_open": shop % 2 == 0})
    assert pcp.importance(frame, "is_open", columns=["shop"]) == {"shop": 1}


def test_a_handful_of_rows_is_enough():
    assert pcp.importance({"x": np.arange(8.0), "y": np.arange(8.0) ** 2}, "y") == {"x": 1}


def test_a_wide_table_costs_a_pair_for_each_column():
    values = np.random.default_rng(0).normal(size=(100, 600))
    values[:, 0] += 3 * values[:, 599]
    cache = WeightCache(values)
    assert pcp.find_order(cache, "target", target="x0", n_axes=5).columns[-2:] == ["x599", "x0"]
    assert len(cache.explained) == 599
    assert not cache.has("mutual_information", cache.table.names)


@pytest.mark.parametrize("n_axes", [None, 2, 4])
@pytest.mark.parametrize("first", [None, "auto", "rate", "seed"])
def test_the_best_columns_stand_nearest_the_target(n_axes, first):
    frame = trials(500)
    found = pcp.find_order(frame, "target", target="loss", n_axes=n_axes, first=first)
    shares, pinned = pcp.importance(frame, "loss"), [] if first in (None, "auto") else [first]
    from_right = ["loss", *(name for name in shares if name not in pinned)]
    assert found.columns == pinned + from_right[: (n_axes or len(shares) + 1) - len(pinned)][::-1]
    assert (found.target, found.importance) == ("loss", shares)
    assert found.score == pytest.approx(pcp.weights(frame).score(found.columns))
    assert (found.is_optimal, found.bound) == (False, None)


def test_a_target_that_is_no_candidate_still_has_an_axis():
    found = pcp.find_order(trials(500), "target", target="loss", columns=["rate", "seed"])
    assert found.columns == ["seed", "rate", "loss"]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (1.5, "the same value in every row"),
        ("a", "only one class"),
        ([None] + [2.0] * 29, "the same value in every row"),
        (np.nan, "has no values"),
        ([f"id {i}" for i in range(30)], "no two rows have the same"),
    ],
)
def test_a_target_with_nothing_to_explain_is_refused(values, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.importance(trials(30).assign(y=values), "y")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"target": "los"}, "did you mean 'loss'"),
        ({"target": "loss", "first": "loss"}, "is the last axis"),
    ],
)
def test_a_bad_request_is_refused(options, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.find_order(trials(30), "target", **options)


def test_the_target_is_the_last_column_that_can_be_one():
    table = {"a": np.arange(60) % 7, "b": np.arange(60) % 3, "flat": np.ones(60)}
    found = pcp.find_order(table, "target")
    assert (found.target, found.columns[-1]) == ("b", "b")
    assert found.notices == ("With no target= given, the target is 'b'.",)
