"""Tables that the tests, the benchmarks and the pictures share."""

import numpy as np
import pandas as pd
from sklearn import datasets


def _labelled(bunch, name):
    labels = pd.Categorical.from_codes(bunch.target, bunch.target_names)
    return bunch.data.assign(**{name: labels})


def iris():
    table = _labelled(datasets.load_iris(as_frame=True), "species")
    return table.rename(columns=lambda name: name.removesuffix(" (cm)").replace(" ", "_"))


def wine():
    return _labelled(datasets.load_wine(as_frame=True), "cultivar")


def clusters(n, p=12, seed=0):
    """Three overlapping groups, with correlated columns."""
    rng = np.random.default_rng(seed)
    centres, loadings = rng.normal(size=(3, p)) * 2.2, rng.normal(size=p)
    group, shared = rng.choice(3, n, p=[0.5, 0.3, 0.2]), rng.normal(size=n)
    columns = {
        f"v{j}": centres[group, j] + loadings[j] * shared * 0.7 + rng.normal(size=n) * 0.5
        for j in range(p)
    }
    return pd.DataFrame({**columns, "group": pd.Categorical.from_codes(group, ["a", "b", "c"])})


def messy(n=120, seed=1):
    """A log of training runs, with most of what goes wrong in real tables."""
    rng = np.random.default_rng(seed)
    rate = 10 ** rng.uniform(-5, -1, n)
    loss = 0.2 + (np.log10(rate) + 3) ** 2 * 0.15 + rng.gamma(2, 0.05, n)
    loss[:3] = np.inf
    return pd.DataFrame(
        {
            "run": [f"run-{i}" for i in range(n)],
            "started": pd.Timestamp("2024-03-01") + pd.to_timedelta(rng.integers(0, 3e6, n), "s"),
            "optimizer": rng.choice(["adam", "sgd", "rmsprop"], n),
            "batch": rng.choice([16, 64, 256], n),
            "learning rate": rate,
            "dropout": np.where(rng.random(n) < 0.15, "?", rng.uniform(0, 0.5, n).round(2)),
            "warm start": rng.random(n) < 0.4,
            "duration": pd.to_timedelta(rng.integers(600, 20_000, n), "s"),
            "loss": loss,
        }
    )
