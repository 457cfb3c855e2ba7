"""A mixed table, and what pandas alone says that brushes on it select."""

import numpy as np
import pandas as pd

NUMBERS = ["dose", "age", "score"]
CLASSES = ["ward", "smoker"]


def trial(n=240, seed=0):
    """It has blanks, an unused level amid the others, ties, times and an index of its own."""
    rng = np.random.default_rng(seed)

    def with_blanks(values):
        return pd.Series(values).mask(rng.random(n) < 0.08)

    wards = ["east", "closed", "north", "west"]
    age = rng.integers(20, 80, n)
    table = pd.DataFrame(
        {
            "dose": with_blanks(rng.lognormal(size=n)),
            "ward": pd.Categorical(rng.choice(["east", "north", "west"], n), wards),
            "age": age,
            "smoker": with_blanks(rng.choice(["yes", "no"], n)),
            "score": (age / 20 + rng.normal(size=n)).round(1),
            "seen": pd.Timestamp("2026-02-01") + pd.to_timedelta(rng.integers(0, 5e6, n), "s"),
        }
    )
    return table.set_axis(rng.permutation(n) + 1000)


def brushed(column, brush):
    """Whether each value passes a brush of closed ranges, or of classes. None picks blanks."""
    passes = column.isna() & any(part is None for part in brush)
    for part in (part for part in brush if part is not None):
        if isinstance(part, tuple):
            low, high = part
            passes |= column.between(
                column.min() if low is None else low, column.max() if high is None else high
            )
        else:
            passes |= (column == part).fillna(False)
    return passes


def positions(column):
    """Each value's height on a plain axis, from 0 to 1. A class has the middle of an equal band."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes = column.cat.codes.where(column.notna())
        return (codes + 0.5) / len(column.cat.categories)
    if column.min() == column.max():
        return column * 0 + 0.5
    return (column - column.min()) / (column.max() - column.min())


def pareto_front(table, objectives):
    """Whether no other row beats each row. A row with a blank objective is never on the front."""
    signs = [1 if direction == "min" else -1 for direction in objectives.values()]
    costs = table[list(objectives)].to_numpy(float) * signs
    is_beaten = [((costs <= row).all(1) & (costs < row).any(1)).any() for row in costs]
    return pd.Series(~np.array(is_beaten, bool) & ~np.isnan(costs).any(1), table.index)
