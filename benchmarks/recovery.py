"""How many of a hidden chain's adjacent pairs the default order finds, beside two rivals.

python benchmarks/recovery.py [tables per size]
"""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
from harness import ROOT, report
from scipy.special import ndtr

import pcpwidget as pcp

RELEASE = "c123251"
SIZES = (100, 1000, 10_000)
CHAIN_COLUMNS, NOISE_COLUMNS = 8, 12
KINDS = ("normal", "skewed", "zero-inflated", "binary", "many-levelled", "blanks")
#: The correlation between neighbours in the chain, before each is turned into its kind.
STRENGTHS = (0.6, 0.85)


def disguised(hidden: np.ndarray, kind: str, random: np.random.Generator) -> np.ndarray:
    """A standard normal variable as a column of some kind."""
    shares = ndtr(hidden)
    if kind == "skewed":
        return np.exp(1.5 * hidden)
    if kind == "zero-inflated":
        return np.where(shares < random.uniform(0.4, 0.7), 0, np.exp(hidden))
    if kind == "binary":
        return (shares > random.uniform(0.15, 0.85)).astype(int)
    if kind == "many-levelled":
        levels = random.integers(10, 31)
        labels = np.array([f"level {label}" for label in random.permutation(levels)])
        return labels[(shares * levels).astype(int)]
    if kind == "blanks":
        return np.where(random.random(len(hidden)) < random.uniform(0.1, 0.4), np.nan, hidden)
    return hidden


def hidden_chain(rows: int, seed: int) -> tuple[pd.DataFrame, list[str]]:
    """A table, and its chain. The chain holds every kind, and so does the noise, twice."""
    random = np.random.default_rng([rows, seed])
    hidden = random.normal(size=(CHAIN_COLUMNS + NOISE_COLUMNS, rows))
    for link in range(1, CHAIN_COLUMNS):
        strength = random.uniform(*STRENGTHS) * random.choice([-1, 1])
        hidden[link] = strength * hidden[link - 1] + np.sqrt(1 - strength**2) * hidden[link]
    chain_kinds = random.permutation([*KINDS, *random.choice(KINDS, CHAIN_COLUMNS - len(KINDS))])
    kinds = [*chain_kinds, *KINDS, *KINDS]
    names = [f"c{number:02}" for number in random.permutation(len(kinds))]
    columns = {
        name: disguised(values, kind, random)
        for name, values, kind in zip(names, hidden, kinds, strict=True)
    }
    return pd.DataFrame(columns)[sorted(names)], names[:CHAIN_COLUMNS]


def default_order(table: pd.DataFrame) -> list[str]:
    return pcp.find_order(table).columns


def greedy_on_correlation(table: pd.DataFrame) -> list[str]:
    """From the best pair, extend whichever end has the better neighbour. Text counts as codes."""
    text = table.select_dtypes(exclude="number")
    codes = {name: text[name].astype("category").cat.codes for name in text}
    strengths = table.assign(**codes).corr().abs().fillna(0) - 2 * np.eye(table.shape[1])
    order = list(strengths.stack().idxmax())
    while len(order) < table.shape[1]:
        end, name = strengths.loc[[order[0], order[-1]]].drop(columns=order).stack().idxmax()
        order.insert(0 if end == order[0] else len(order), name)
    return order


def share_found(find, rows: int, tables: int) -> float:
    found = 0
    for seed in range(tables):
        table, chain = hidden_chain(rows, seed)
        adjacent = set(map(frozenset, pairwise(find(table))))
        found += sum(frozenset(pair) in adjacent for pair in pairwise(chain))
    return 100 * found / (tables * (CHAIN_COLUMNS - 1))


def shares_of_release(tables: int) -> list[float]:
    archive = subprocess.check_output(["git", "archive", RELEASE, "src"], cwd=ROOT)
    code = (
        "import recovery as r, sys; assert r.pcp.__file__.startswith(sys.argv[1]);"
        f"print([r.share_found(r.default_order, rows, {tables}) for rows in r.SIZES])"
    )
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        output = subprocess.check_output(
            [sys.executable, "-c", code, folder],
            cwd=Path(__file__).parent,
            env={**os.environ, "PYTHONPATH": str(Path(folder) / "src")},
        )
    return json.loads(output)


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    for size, released in zip(SIZES, shares_of_release(count), strict=True):
        ours = share_found(default_order, size, count)
        greedy = share_found(greedy_on_correlation, size, count)
        label = f"true pairs found, {size:,} rows"
        report(f"{label}: ours", ours, "%", at_least=95 if size == 1000 else None)
        report(f"{label}: {RELEASE}", released, "%")
        report(f"{label}: greedy on pandas' correlation", greedy, "%")
        report(
            f"{label}: lead over the better rival", ours - max(released, greedy), "", at_least=0.1
        )
