"""Pareto ranks against their definition, with moocore and without it."""

import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import pcpwidget as pcp
from pcpwidget.rows.dominance import unbeaten

INF = float("inf")
LEVELS = ["poor", "fair", "good"]
#: Of each kind of column: its type, and values in rising order that are easily confused.
KINDS = [
    ("float64", [-INF, -1.7976931348623157e308, -1.0, 0.0, 5e-324, 1.7976931348623157e308, INF]),
    ("float64", [-1.7976931348623157e308, 0.1, np.nextafter(0.1, 1), 1.7976931348623157e308]),
    ("float32", [-0.5, 0.0, 0.25]),
    ("Int8", [-128, 0, 127]),
    ("Int64", [-(2**63), -(2**63) + 1, 2**53, 2**53 + 1, 2**63 - 2, 2**63 - 1]),
    ("UInt64", [0, 2**64 - 2, 2**64 - 1]),
    ("boolean", [False, True]),
    ("datetime64[ns]", [pd.Timestamp(1_700_000_000_000_000_000 + i) for i in range(4)]),
    ("timedelta64[ns]", [pd.Timedelta(2**60 + i) for i in range(4)]),
    (pd.CategoricalDtype(LEVELS, ordered=True), LEVELS),
]


@pytest.fixture(params=["moocore", "numpy"])
def either_sorter(request, monkeypatch):
    if request.param == "moocore":
        pytest.importorskip("moocore")
    else:
        monkeypatch.setitem(sys.modules, "moocore", None)


def by_definition(costs):
    """Peels off the unbeaten rows again and again. NaN is missing."""
    beats = (costs[:, None] <= costs).all(axis=2) & (costs[:, None] < costs).any(axis=2)
    left, ranks, rank = ~np.isnan(costs).any(axis=1), np.full(len(costs), -1), 0
    while left.any():
        front = left & ~beats[left].any(axis=0)
        ranks[front], left, rank = rank, left & ~front, rank + 1
    return np.where(ranks < 0, max(rank, 1), ranks)


def test_any_mix_of_columns_is_ranked_as_the_definition_says(either_sorter):
    for seed in range(150):
        rng = np.random.default_rng(seed)
        n, columns, objectives, costs = rng.integers(1, 60), {}, {}, []
        for name in "abcde"[: rng.integers(1, 6)]:
            dtype, values = KINDS[rng.integers(len(KINDS))]
            places, is_blank = rng.integers(len(values), size=n), rng.random(n) < 0.05
            is_blank[0] = False
            cells = [None if b else values[at] for at, b in zip(places, is_blank, strict=True)]
            columns[name] = pd.Series(cells, dtype=dtype)
            objectives[name] = str(rng.choice(["min", "max"]))
            signed = places if objectives[name] == "min" else -places
            costs.append(np.where(is_blank, np.nan, signed))
        ranks = pcp.pareto_rank(pd.DataFrame(columns), objectives)
        assert ranks.tolist() == by_definition(np.column_stack(costs)).tolist(), seed


@pytest.mark.parametrize("width", [1, 2, 3, 4, 7, 31, 32, 300])
@pytest.mark.parametrize("levels", [3, 12, 10**6])
def test_ranks_and_fronts_hold_with_many_ties_and_many_objectives(either_sorter, width, levels):
    rng = np.random.default_rng(width)
    shared = rng.integers(levels, size=(300, 1)) * (width // 3)
    costs = (rng.integers(-levels, levels, size=(300, width)) + shared).astype(float)
    costs[::7] *= np.where(costs[::7] == 0, -1, 1)  # -0.0 equals 0.0.
    expected = by_definition(costs)
    assert (
        pcp.pareto_rank(pd.DataFrame(costs), dict.fromkeys(range(width), "min")) == expected
    ).all()
    assert (unbeaten(costs) == (expected == 0)).all()


def test_a_missing_objective_is_never_on_the_front():
    both = {"a": "min", "b": "max"}
    table = pl.DataFrame({"a": [0, 1, 1, 2], "b": [None, 5, 5, 4]})
    assert pcp.pareto_rank(table, both).tolist() == [2, 0, 0, 1]
    assert pcp.pareto_rank(table[:1], both).tolist() == [1]
    assert pcp.pareto_rank(table[:0], both).tolist() == []


@pytest.mark.parametrize(
    ("objectives", "message"),
    [
        ({}, "objectives is empty"),
        (["loss"], "must be a dict like"),
        ({"los": "min"}, "unknown column 'los' in objectives; did you mean 'loss'"),
        ({"loss": "minimize"}, "unknown direction 'minimize' .* 'min', 'max'"),
        ({"loss": ["min"]}, "unknown direction"),
        ({"solver": "max"}, "'solver' holds categories with no order"),
    ],
)
def test_bad_objectives_are_explained(objectives, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.pareto_rank({"loss": [1, 2, 3], "solver": ["a", "b", "a"]}, objectives)


def test_moocore_is_not_imported_by_a_plot_with_no_front():
    code = "import sys, pcpwidget as p; p.ParallelCoordinates({'a': [1, 2]}); "
    subprocess.run([sys.executable, "-c", code + "assert 'moocore' not in sys.modules"], check=True)
