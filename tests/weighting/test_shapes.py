"""Dispersion and skewness, as measures and as an order."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pcpwidget as pcp


@pytest.fixture
def skewed(random):
    values = random.normal(size=(200, 4)) + random.normal(size=(200, 1))
    values[:, :2] = np.exp(values[:, :2] * [1, 0.3]) * [-1, 1e6]
    return np.where(random.random(values.shape) < 0.1, np.nan, values)


def shared_pairs(values):
    for pair in combinations(range(values.shape[1]), 2):
        yield pair, values[:, pair][~np.isnan(values[:, pair]).any(axis=1)]


@pytest.mark.parametrize("bins", [None, 9])
def test_dispersion_falls_with_the_information_against_a_uniform_density(skewed, bins):
    found, side = pcp.weights(skewed, "dispersion", bins=bins).values, bins or 5
    for pair, points in shared_pairs(skewed):
        ranges = [(np.nanmin(skewed[:, i]), np.nanmax(skewed[:, i])) for i in pair]
        counts = np.histogram2d(*points.T, side, ranges)[0].ravel()
        information = stats.entropy(counts, np.ones(side**2))
        assert found[pair] == pytest.approx(np.log(side**2) - information)


def test_skewness_is_mardias(skewed):
    found = pcp.weights(skewed, "skewness").values
    for pair, points in shared_pairs(skewed):
        centred = points - points.mean(axis=0)
        products = centred @ np.linalg.inv(np.cov(points.T, bias=True)) @ centred.T
        assert found[pair] == pytest.approx(np.mean(products**3) / 12)


def test_a_copy_adds_no_skewness(random):
    x = random.exponential(size=100)
    found = pcp.weights({"x": x, "copy": 1 - 3 * x}, "skewness").values[0, 1]
    assert found == pytest.approx(stats.skew(x) ** 2 / 12)


def test_the_skewness_of_normal_pairs_follows_the_papers_theorem(random):
    values = pcp.weights(random.normal(size=(1000, 80)), "skewness").values
    statistics = 2 * 1000 * values.diagonal(1)[::2]
    assert stats.kstest(statistics, stats.chi2(4).cdf).pvalue > 0.001


def test_the_skewness_order_has_the_most_skewed_first(skewed):
    numbers = pd.DataFrame(skewed, columns=list("abcd"))[list("cdba")]
    expected = list(numbers.skew().abs().sort_values(ascending=False).index)
    table = pd.DataFrame({"constant": 1, "kind": ["x"] * 198 + ["y", "z"]}).join(numbers)
    assert pcp.find_order(table, "skewness").columns == [*expected, "kind", "constant"]
    assert pcp.find_order(table, "skewness", n_axes=2, first="kind").columns == ["kind", "a"]
