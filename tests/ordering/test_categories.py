"""Sorting categories, against counting the crossings of every order."""

import time
from itertools import pairwise, permutations

import numpy as np
import pandas as pd
import pytest

import pcpwidget as pcp
from pcpwidget.ordering import categories as sorting
from pcpwidget.progress import Monitor


def mixed(seed, n=150):
    rng = np.random.default_rng(seed)
    level = rng.integers(0, 5, n)
    other = np.clip(level + rng.integers(-1, 2, n), 0, 3)
    kind = pd.Series(rng.permutation(list("abcde"))[level]).where(rng.random(n) > 0.1)
    return pd.DataFrame(
        {
            "x": level + rng.normal(0, 1, n),
            "kind": kind,
            "shade": rng.permutation(list("pqrs"))[other],
            "y": np.exp(other + rng.normal(0, 1, n)),
        }
    )


def count_crossings(table, order, categories, flipped=()):
    def heights(name):
        places = {label: place for place, label in enumerate(categories.get(name, []))}
        values = (table[name].map(places) if places else table[name]).to_numpy(float)
        return np.subtract.outer(values, values) * (-1 if name in flipped else 1)

    return sum((heights(a) * heights(b) < 0).sum() for a, b in pairwise(order)) // 2


@pytest.mark.parametrize("flip", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_no_other_order_of_an_axis_crosses_less(seed, flip):
    table = mixed(seed).assign(y=lambda t: -t.y if flip else t.y)
    found = pcp.find_order(table, sort_categories=True, flip=flip)
    least = count_crossings(table, found.columns, found.categories, found.flipped)
    assert set(found.categories) == {"kind", "shade"}
    for name, labels in found.categories.items():
        others = ({**found.categories, name: each} for each in permutations(labels))
        assert least == min(count_crossings(table, found.columns, c, found.flipped) for c in others)


@pytest.mark.parametrize("measure", ["mutual_information", "pearson", "spearman", "crossings"])
def test_spelling_changes_nothing(measure):
    table = mixed(3)
    spelling = dict(zip("abcdepqrs", "zkxmbwdfa", strict=True))
    respelt = table.assign(kind=table.kind.map(spelling), shade=table.shade.map(spelling))
    one, other = (
        pcp.find_order(each, measure=measure, sort_categories=True) for each in (table, respelt)
    )
    assert (one.columns, one.score) == (other.columns, pytest.approx(other.score))
    assert {n: [spelling[c] for c in labels] for n, labels in one.categories.items()} == (
        other.categories
    )


def test_the_score_is_that_of_the_sorted_categories():
    table = mixed(4)
    found = pcp.find_order(table, measure="pearson", sort_categories=True)
    declared = table.astype(
        {n: pd.CategoricalDtype(labels, ordered=True) for n, labels in found.categories.items()}
    )
    assert found.score == pytest.approx(pcp.weights(declared, "pearson").score(found.columns))
    assert found.score > pcp.find_order(table, measure="pearson").score
    assert pcp.find_order(declared, sort_categories=True).categories == {}


def many_categories(seed, n_categories, n=120):
    """With an odd seed, the categories are spelt in their best order, and x is noise."""
    rng = np.random.default_rng(seed)
    level = rng.integers(0, n_categories, n)
    table = {"x": level * (1 - seed % 2) + rng.normal(0, 2, n), "y": rng.exponential(1, n)}
    for name in "abcd":
        noise = (n_categories * rng.random(n) ** 3).astype(int)
        codes = np.where(rng.random(n) < rng.random(), level, noise)
        spelt = codes if seed % 2 else rng.permutation(n_categories)[codes]
        table[name] = [f"{name}{code}" for code in spelt]
    return pd.DataFrame(table)


def weights_as_sorted(table, found, measure):
    dtypes = {name: pd.CategoricalDtype(labels) for name, labels in found.categories.items()}
    return pcp.weights(table.astype(dtypes), measure)


@pytest.mark.parametrize("n_axes", [3, 6])
@pytest.mark.parametrize("measure", ["skewness", "crossings", "pearson", "mutual_information"])
def test_no_order_beats_the_bound_once_the_categories_are_applied(measure, n_axes):
    for seed in range(10):
        table = many_categories(seed, 5)
        found = pcp.find_order(table, measure=measure, n_axes=n_axes, sort_categories=True)
        weights = weights_as_sorted(table, found, measure)
        best = max(map(weights.score, permutations(table, n_axes)))
        assert found.is_optimal
        assert (found.score, found.bound) == pytest.approx((best, best))


def test_a_second_search_of_a_plot_does_not_beat_the_first():
    plot = pcp.ParallelCoordinates(many_categories(0, 5), measure="skewness")
    first = plot.optimize(n_axes=3, sort_categories=True)
    assert plot.optimize(n_axes=3).score == pytest.approx(first.bound)


def after_each_count_of_crossings(monkeypatch, action):
    count = sorting._crossings
    monkeypatch.setattr(sorting, "_crossings", lambda *given: (count(*given), action())[0])


@pytest.mark.parametrize("measure", ["mutual_information", "pearson"])
def test_sorting_stops_at_the_time_limit(measure, monkeypatch):
    """The clock stands still, except that counting one gap's crossings takes 0.125 s."""
    table, steps = many_categories(0, 100, n=2000), []
    monkeypatch.setattr(time, "monotonic", lambda: 0.125 * len(steps))
    after_each_count_of_crossings(monkeypatch, lambda: steps.append(1))
    whole = pcp.find_order(table, measure=measure, sort_categories=True, time_limit=None)
    assert (whole.seconds > 2, whole.notices) == (True, ())
    found = pcp.find_order(table, measure=measure, sort_categories=True, time_limit=0.5)
    # The axis in hand is finished, and it has two gaps.
    assert found.seconds < 0.5 + 2 * 0.125
    assert "time limit ended the sorting" in found.notices[0]
    weights = weights_as_sorted(table, found, measure)
    assert found.score == pytest.approx(weights.score(found.columns))


@pytest.mark.parametrize("measure", ["mutual_information", "pearson"])
def test_a_cancel_while_sorting_returns_the_order_so_far(measure, monkeypatch):
    table, monitor, steps = many_categories(0, 100, n=2000), Monitor(), []
    after_each_count_of_crossings(monkeypatch, lambda: steps.append(monitor.cancel()))
    found = pcp.find_order(table, measure=measure, sort_categories=True, monitor=monitor)
    assert found.cancelled
    assert len(steps) <= 2
    weights = weights_as_sorted(table, found, measure)
    assert found.score == pytest.approx(weights.score(found.columns))
