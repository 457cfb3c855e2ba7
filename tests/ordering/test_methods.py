import contextlib
import io
import sys
from itertools import combinations, pairwise, product

import numpy as np
import pandas as pd
import pytest

import pcpwidget as pcp
from pcpwidget import progress
from pcpwidget.ordering import check_request
from pcpwidget.ordering.spectral import contributions
from pcpwidget.progress import Monitor
from pcpwidget.table import as_table
from pcpwidget.weighting import WeightCache


@pytest.mark.parametrize("method", pcp.methods())
class TestEveryMethod:
    @pytest.mark.parametrize("n_axes", [None, 1, 2, 5])
    @pytest.mark.parametrize("first", [None, "kind", "constant", "auto"])
    def test_honours_the_request(self, awkward, method, n_axes, first):
        cache = WeightCache(awkward)
        options = {"n_axes": n_axes, "first": first, "flip": True, "measure": "spearman"}
        if method == "neighbors" and n_axes is None:
            options["columns"] = ["early", "late", "constant", "kind", "base", "copy"]
        found = pcp.find_order(cache, method, **options)
        candidates = options.get("columns", cache.table.names)
        assert len(set(found.columns)) == len(found.columns) == (n_axes or len(candidates))
        assert set(found.flipped) <= set(found.columns) <= set(candidates)
        assert first in (None, "auto", found.columns[0])
        assert found.score == pytest.approx(cache.get("spearman").score(found.columns))
        assert found.bound is None or found.bound >= found.score
        assert (found.method, found.measure) == (method, "spearman")

    def test_is_repeatable_and_no_better_than_optimal(self, gappy, method):
        found = pcp.find_order(gappy, method, seed=5)
        assert found == pcp.find_order(gappy, method, seed=5)
        assert found.score <= pcp.find_order(gappy).score + 1e-12
        assert found.is_optimal == (method == "optimal")

    @pytest.mark.parametrize("shape", [(0, 3), (1, 3), (2, 3), (5, 1), (1, 1)])
    def test_takes_the_smallest_tables(self, method, shape, random):
        found = pcp.find_order(random.random(shape), method, flip=True, first="auto")
        assert sorted(found.columns) == [f"x{index}" for index in range(shape[1])]

    def test_takes_every_kind_of_column(self, awkward, method):
        assert sorted(pcp.find_order(awkward, method, columns=list(awkward)).columns) == sorted(
            awkward
        )


def test_greedy_tries_both_directions_of_the_best_pair():
    weights = pcp.Weights([[0, 9, 5, 0], [9, 0, 1, 0], [5, 1, 0, 2], [0, 0, 2, 0]], list("abcd"))
    assert pcp.find_order(weights, "greedy").columns == list("bacd")


def test_greedy_from_a_first_axis_weighs_few_pairs(random):
    calls = []
    table = random.normal(size=(10, 300))
    found = pcp.find_order(
        table, "greedy", measure=lambda x, y: calls.append(1) or x @ y, first="x9", n_axes=6
    )
    assert len(calls) <= 6 * 300
    assert (
        found.columns
        == pcp.find_order(pcp.Weights(table.T @ table), "greedy", first="x9", n_axes=6).columns
    )


def test_many_axes_are_scored_without_weighing_all_pairs(random):
    calls, table = [], random.normal(size=(10, 100))
    found = pcp.find_order(table, "table", measure=lambda x, y: calls.append(1) or x @ y)
    assert len(calls) == 99
    assert found.score == pytest.approx((table[:, 1:] * table[:, :-1]).sum())


@pytest.mark.parametrize("p", range(1, 12))
def test_wegman_orders_hold_every_pair(p):
    orders = pcp.wegman_orders(p)
    assert len(orders) == (p + 1) // 2
    assert all(sorted(order) == list(range(p)) for order in orders)
    adjacent = {tuple(sorted(pair)) for order in orders for pair in pairwise(order)}
    assert adjacent == set(combinations(range(p), 2))


def test_huhs_orders_of_iris(iris):
    assert pcp.wegman_orders(4) == [[0, 1, 3, 2], [1, 2, 0, 3]]
    found = pcp.find_order(iris, "wegman", measure="euclidean")
    assert found.columns == ["sepal_width", "petal_length", "sepal_length", "petal_width"]
    assert found.score == pytest.approx(-9.207083, abs=1e-6)
    by_component = pcp.find_order(iris, "component").columns
    assert by_component == ["petal_length", "petal_width", "sepal_length", "sepal_width"]


def test_the_component_order_of_wine(shared_data):
    wine = shared_data("wine.csv").drop(columns="class")
    expected = wine.columns[[6, 5, 11, 12, 10, 7, 9, 3, 4, 2, 8, 0, 1]]
    assert pcp.find_order(wine, "component").columns == list(expected)


@pytest.mark.parametrize("shape", [(20, 130), (150, 110), (110, 130)])
def test_large_tables_agree_with_a_plain_decomposition(shape, random):
    table = pd.DataFrame(
        random.normal(size=shape) + random.normal(size=(shape[0], 1)) + 1
    ).add_prefix("c")
    expected, left = [], table
    for _ in range(4):
        expected.append(left.columns[np.abs(np.linalg.eigh(left.corr())[1][:, -1]).argmax()])
        left = left.drop(columns=expected[-1])
    assert pcp.find_order(table, "component", n_axes=4).columns == expected
    for standardize, matrix in [(False, table), (True, (table - table.mean()) / table.std())]:
        shares = np.abs(np.linalg.svd(matrix)[2][0])
        found = pcp.find_order(table, "contribution", standardize=standardize, n_axes=10)
        assert found.columns == list(table.columns[np.argsort(-shares)[:10]])


def test_the_glass_contributions_and_similarity_order(shared_data):
    glass = shared_data("glass.csv")
    printed = [0.8723, 0.0099, 0.0887, 0.015, 0.0101, 0.4762, 0.0033, 0.059, 0.0018, 0.0004, 0.0232]
    assert contributions(as_table(glass).axes, Monitor()) == pytest.approx(printed, abs=5.1e-5)
    found = pcp.find_order(glass, "similarity", bins=2, assume_uniform=True)
    assert " ".join(found.columns) == "Id Type Ba Fe Na K Ca RI Si Mg Al"
    assert found.score == pytest.approx(pcp.weights(glass).score(found.columns))
    assert pcp.find_order(glass, "similarity", measure="ncc", bins=2).measure_options == {"bins": 2}


@pytest.mark.parametrize(("retain", "kept"), [(0.5, "b"), (0.51, "bc"), (0.8, "bc"), (1, "bca")])
def test_retain_keeps_the_fewest_columns_that_reach_the_share(retain, kept):
    table = {"a": [2, 4], "constant": [900, 900], "b": [5, 10], "c": [3, 6]}
    assert pcp.find_order(table, "contribution", retain=retain).columns == list(kept)


def test_flips_are_the_fewest_that_leave_no_negative_correlation(random):
    for _ in range(20):
        signs = random.choice([-1, 0, 1], 7, p=[0.4, 0.2, 0.4])
        noise = 0.3 * random.normal(size=(30, 7))
        table = pd.DataFrame((random.normal(size=(30, 1)) + noise) * signs).add_prefix("c")
        table.iloc[2, 3] = np.nan
        links = np.nan_to_num(np.diag(table.corr("spearman"), 1))
        valid = [
            turns
            for turns in map(np.array, product([1, -1], repeat=7))
            if (links * turns[1:] * turns[:-1] >= 0).all()
        ]
        flipped = pcp.find_order(table, "table", flip=True).flipped
        ours = np.where(table.columns.isin(flipped), -1, 1)
        assert (links * ours[1:] * ours[:-1] >= 0).all()
        assert len(flipped) == min((turns < 0).sum() for turns in valid)


def test_a_registered_method_is_pinned_cut_and_scored(gappy):
    def by_strength(weights, descending=True):
        return np.argsort(weights.values.sum(axis=1) * (-1 if descending else 1))

    pcp.register_method("strength", by_strength, "Strongest first")
    pcp.register_method("echo", lambda weights, first, n_axes: [first, "abcde"[n_axes]], "")
    assert pcp.methods()["strength"] == "Strongest first"
    weights = pcp.weights(gappy, "pearson")
    assert pcp.find_order(weights, "strength", descending=False).columns[0] == "d"
    found = pcp.find_order(weights, "strength", first="d", n_axes=2)
    assert found.columns == ["d", weights.names[by_strength(weights)[0]]]
    assert found.score == weights.score(found.columns)
    assert pcp.find_order(weights, "echo", first="e", n_axes=2).columns == ["e", "c"]


@pytest.mark.parametrize("answer", [["a", "a"], ["z"], [], None, [99]])
def test_a_methods_bad_answer_is_refused(gappy, answer):
    pcp.register_method("bad", lambda weights: answer, "")
    with pytest.raises(pcp.InputError, match="the result of the method 'bad'"):
        pcp.find_order(gappy, "bad")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "gredy"}, "did you mean 'greedy'"),
        ({"n_axis": 3}, "did you mean 'n_axes'"),
        ({"retain": 0.5}, "unknown keyword 'retain'"),
        ({"n_axes": 6}, "from 1 to 5"),
        ({"first": "z"}, "unknown column 'z' in first"),
        ({"time_limit": -1}, "time_limit must be"),
        ({"time_limit": float("nan")}, "time_limit must be"),
        ({"seed": -1}, "seed must be"),
        ({"flip": "no"}, "True or False"),
        ({"method": "greedy", "cycle": True}, "needs the method 'optimal'"),
        ({"method": "contribution", "retain": 98.6}, "at most 1"),
    ],
)
def test_errors_name_the_cause(gappy, options, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.find_order(gappy, **options)


@pytest.mark.parametrize(
    "options", [{"method": "component"}, {"flip": True}, {"bins": 3}, {"measure": "ncc"}]
)
def test_weights_alone_cannot_answer_everything(gappy, options):
    with pytest.raises(pcp.InputError, match="pass the table"):
        pcp.find_order(pcp.weights(gappy), **options)


def test_check_request_needs_no_data():
    check_request("similarity", "separation", {"n_axes": 3, "k": 2, "bins": 2})
    with pytest.raises(pcp.OptionError, match="'k'"):
        check_request("optimal", "pearson", {"k": 2})


def test_an_ordering_reads_well():
    found = pcp.Ordering(["a", "b"], 40.0, 43.2, method="optimal", measure="pearson", seconds=1.5)
    assert repr(found) == "Ordering(['a', 'b']; optimal by pearson: score 40, within 8%; 1.5 s)"
    assert pcp.Ordering(["a"], 0.0, 2.0).summary == "0, at most 2"


def test_progress_stays_out_of_a_log_but_shows_in_a_notebook(gappy, monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    cell = type("OutStream", (io.StringIO,), {"__module__": "ipykernel.iostream"})
    for stream, shows in ((io.StringIO(), False), (cell(), True)):
        with contextlib.redirect_stderr(stream):
            pcp.find_order(gappy)
        assert bool(stream.getvalue()) == shows


def test_only_slow_calls_without_a_monitor_print(gappy, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    pcp.find_order(gappy)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    pcp.find_order(gappy, monitor=Monitor())
    assert capsys.readouterr() == ("", "")
    pcp.find_order(gappy)
    assert "pcpwidget: Preparing columns" in capsys.readouterr().err
