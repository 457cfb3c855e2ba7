"""A tuning run whose causes are known."""

import numpy as np
import pandas as pd

NOISE = ["seed", "host", "tag", "sparse", "is_warm"]


def trials(n, seed=0):
    """`rate` drives the skewed `loss`. So does `momentum`, which only one `solver` has."""
    random = np.random.default_rng(seed)
    rate, momentum = random.random(n), random.random(n)
    solver = random.choice(["adam", "lion", "sgd"], n)
    loss = np.exp(6 * rate + 2.5 * momentum * (solver == "sgd") + 0.2 * random.normal(size=n))
    loss[random.random(n) < 0.08] = np.nan
    grade = pd.cut(np.log(loss), [-9, 2.5, 4.5, 99], labels=["good", "fair", "poor"])
    return pd.DataFrame(
        {
            "rate": rate,
            "loss": loss,
            "seed": random.normal(size=n),
            "solver": solver,
            "momentum": np.where(solver == "sgd", momentum, np.nan),
            "host": pd.Categorical(random.integers(0, 12, n)),
            "tag": pd.Categorical(random.integers(0, 25, n)),
            "sparse": np.where(random.random(n) < 0.9, np.nan, random.random(n)),
            "is_warm": random.random(n) < 0.3,
            "grade": grade,
        }
    )
