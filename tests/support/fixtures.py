"""Seeded tables and the papers' data, for the tests of the mathematics."""

import importlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def random():
    return np.random.default_rng(0)


@pytest.fixture
def white_wine(shared_data):
    return shared_data("winequality-white.csv", sep=";")


@pytest.fixture
def iris(shared_data):
    return shared_data("iris.csv").drop(columns="species")


@pytest.fixture(scope="session")
def golub(shared_data):
    from pcpwidget.table import as_table

    return as_table(shared_data("golub-2030.csv.gz").drop(columns="class"))


@pytest.fixture
def papers(monkeypatch):
    """The papers' experiments, which the benchmarks hold."""
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
    return importlib.import_module("papers")


@pytest.fixture
def gappy(random):
    """Related columns with ties, and with missing values in different rows."""
    values = (random.normal(size=(90, 5)) + random.normal(size=(90, 1)) * [1, -1, 2, 0, 1]).round(1)
    values[:, :3][random.random((90, 3)) < 0.15] = np.nan
    return pd.DataFrame(values, columns=list("abcde"))


@pytest.fixture
def awkward(random):
    """One column of every kind that has broken a parallel coordinates tool."""
    base = random.normal(size=40)
    ranks = base.argsort().argsort()
    return {
        "base": base,
        "copy": base.copy(),
        "constant": np.full(40, 7.0),
        "absent": np.full(40, np.nan),
        "early": np.where(np.arange(40) < 20, base, np.nan),
        "late": np.where(np.arange(40) < 20, np.nan, base),
        "lone": np.where(np.arange(40) == 3, 1.0, np.nan),
        "infinite": np.where(ranks == 0, -np.inf, np.where(ranks == 39, np.inf, base)),
        "endless": np.where(base > 0, np.inf, -np.inf),
        "huge": base / np.abs(base).max() * 1e308,
        "tiny": base * 1e-300,
        "exact": ranks + 2**60,
        "unbounded": [int(rank) + 10**30 for rank in ranks],
        "time": np.datetime64("2024-01-01", "ns") + ranks.astype("timedelta64[ns]"),
        "kind": [None, *random.choice(["adam", "sgd", "lion"], 39).tolist()],
        "flag": base > 0,
        "name": [f"row {row}" for row in range(40)],
    }
