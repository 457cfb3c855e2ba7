"""The scale that is offered for an axis whose rows are piled up."""

import numpy as np
import pandas as pd
import pytest
from support.kernel import Page
from support.tables import iris

import pcpwidget as pcp
from pcpwidget.scales.scale import HIGH, LOW


def offer(plot, name="x"):
    return Page(plot).axis(name).get("offer")


def fullest_tenth(plot):
    codes = Page(plot).codes("x")
    counts = np.bincount(np.clip(codes[codes > 0], LOW, HIGH), minlength=2**16).cumsum()
    tenth = (HIGH - LOW) // 10
    return (counts[tenth:] - counts[:-tenth]).max() / counts[-1]


def columns(n):
    rng = np.random.default_rng(n)
    normal, tail = rng.normal(50, 5, n), rng.lognormal(0, 3, n)
    days = pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(0, 99, n - 1), "D")
    mostly = rng.random(n) < 0.97
    return {
        "a long tail": (tail, "log"),
        "a long tail, mostly blank": (np.where(rng.random(n) < 0.8, np.nan, tail), "log"),
        "zeros and a tail": (np.where(rng.random(n) < 0.4, 0, tail), "symlog"),
        "two tails": (tail * rng.choice([-1, 1], n), "symlog"),
        "one outlier": (np.append(normal[1:], 1e6), "robust"),
        "a stray date": ([*days, pd.Timestamp("1970-01-01")], "robust"),
        "a spike far from zero": (1e9 + tail, "quantile"),
        "a bell": (normal, None),
        "rare ones": ((~mostly).astype(int), None),
        "nearly all zeros": (np.where(mostly, 0, tail), None),
        "a constant": (np.ones(n), None),
        "categories": (np.where(mostly, "a", "b"), None),
    }


@pytest.mark.parametrize("n", [400, 20_000])
@pytest.mark.parametrize("case", columns(20))
def test_the_offer_is_the_plainest_scale_that_spreads_the_rows(case, n):
    values, expected = columns(n)[case]
    plot = pcp.ParallelCoordinates(pd.DataFrame({"x": values}))
    assert (offer(plot), plot.scales) == (expected, {})
    if expected:
        assert fullest_tenth(plot) >= 0.9
        plot.scales = {"x": expected}
        assert fullest_tenth(plot) < 0.6
        assert offer(plot) is None


@pytest.mark.parametrize("rates", [np.logspace(-6, 0, 100), np.repeat(np.logspace(-6, 0, 7), 5)])
def test_learning_rates_are_offered_a_log_scale(rates):
    assert offer(pcp.ParallelCoordinates({"x": rates})) == "log"


def test_a_table_that_repeats_itself_does_not_mislead_the_sample():
    values = np.tile([0.0, 25, 50, 75, 100, 10, 35, 60], 4096) + np.arange(8 * 4096) * 1e-6
    assert offer(pcp.ParallelCoordinates({"x": values})) is None


def test_a_wide_range_that_was_asked_for_gets_no_offer():
    for asked in ({"ranges": (0, 1000)}, {"align": "shared"}):
        plot = pcp.ParallelCoordinates(iris().assign(big=np.arange(150) * 10), **asked)
        assert offer(plot, "sepal_width") is None


def test_the_offer_suits_the_range_that_is_set():
    values, _ = columns(400)["a long tail"]
    plot = pcp.ParallelCoordinates({"x": values}, ranges={"x": (0, values.max())})
    assert offer(plot) == "symlog"
