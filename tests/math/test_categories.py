"""Sorting categories, against counting the crossings of every order."""

from itertools import pairwise, permutations

import numpy as np
import pandas as pd
import pytest

import pcpwidget as pcp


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
