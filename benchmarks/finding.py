"""Pareto ranks beside moocore and pymoo, and clusters beside scikit-learn.

python benchmarks/finding.py
"""

import sys
from collections.abc import Callable
from functools import partial
from unittest.mock import patch

import moocore
import numpy as np
from harness import best_of, report
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting
from sklearn.cluster import KMeans
from sklearn.metrics import adjusted_rand_score
from sklearn.preprocessing import scale

import pcpwidget as pcp

#: Between each pair of objectives. Three cannot all be more opposed than -0.5.
CORRELATIONS = {"independent": 0.0, "correlated": 0.9, "anti-correlated": -0.49}


def timed(call: Callable[[], np.ndarray], repeats: int) -> tuple[float, np.ndarray]:
    results = []
    return best_of(lambda: results.append(call()), repeats), results[-1]


def without_moocore(call: Callable[[], np.ndarray]) -> np.ndarray:
    with patch.dict(sys.modules, moocore=None):
        return call()


def pareto(kind: str, n: int = 100_000) -> None:
    covariance = np.where(np.eye(3), 1, CORRELATIONS[kind])
    costs = np.random.default_rng(0).multivariate_normal(np.zeros(3), covariance, n)
    ours = partial(
        pcp.pareto_rank, dict(zip("abc", costs.T, strict=True)), dict.fromkeys("abc", "min")
    )
    name, (seconds, ranks) = f"ranks, {n:,} x 3, {kind}", timed(ours, 3)
    report(f"{name}: fronts", ranks.max() + 1, "")
    report(f"{name}: ours", seconds, "s", at_most=1)
    others = {
        "moocore": (partial(moocore.pareto_rank, costs), 3),
        "pymoo": (lambda: NonDominatedSorting().do(costs, return_rank=True)[1], 3),
        "ours without moocore": (partial(without_moocore, ours), 1),
    }
    for other, (call, repeats) in others.items():
        seconds, found = timed(call, repeats)
        assert np.array_equal(found, ranks), f"{other} gives other ranks"
        report(f"{name}: {other}", seconds, "s")


def clusters(n: int = 1_000_000, p: int = 12, k: int = 5) -> None:
    rng = np.random.default_rng(0)
    truth = rng.integers(k, size=n)
    values = rng.normal(size=(k, p))[truth] * 2 + rng.normal(size=(n, p))
    calls = {
        "ours, k chosen": (partial(pcp.clusters, values), 2),
        "ours, k given": (partial(pcp.clusters, values, k), 2),
        "KMeans, k given": (lambda: KMeans(k, random_state=0).fit_predict(scale(values)), None),
    }
    for who, (call, target) in calls.items():
        name, (seconds, found) = f"clusters, {n:,} x {p}: {who}", timed(call, 3)
        report(name, seconds, "s", at_most=target)
        report(f"{name}: adjusted Rand index", adjusted_rand_score(truth, found), "")


if __name__ == "__main__":
    for kind in CORRELATIONS:
        pareto(kind)
    clusters()
