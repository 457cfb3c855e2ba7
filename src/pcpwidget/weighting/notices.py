"""Notices that tell the user what was assumed in computing the weights."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..table.notices import MOST_NAMED, listed, quoted
from .overlap import LEAST_SHARED_ROWS, too_few


def column_notices(names: Sequence[str], assumptions: Sequence[Sequence[str]]) -> list[str]:
    """Return one sentence per assumption, naming the columns that it applies to."""
    concerned: dict[str, list[str]] = {}
    for name, assumed in zip(names, assumptions, strict=True):
        for assumption in assumed:
            concerned.setdefault(assumption, []).append(name)
    return [f"{text} {quoted(found)}." for text, found in concerned.items()]


def scarce_pair_notices(names: Sequence[str], shared: Array, n_rows: int) -> list[str]:
    """Return a notice of the pairs that share too few rows to be weighed, if there are any."""
    scarce = np.triu(too_few(shared, n_rows), 1)
    if not scarce.any():
        return []
    rows = np.flatnonzero(scarce.any(axis=1))[:MOST_NAMED]
    pairs = [
        f"{names[i]!r} with {names[j]!r} ({shared[i, j]})"
        for i in rows
        for j in np.flatnonzero(scarce[i])[:MOST_NAMED]
    ]
    return [
        f"Pairs that share fewer than {LEAST_SHARED_ROWS} rows get the worst weight: "
        f"{listed(pairs, total=int(scarce.sum()))}."
    ]
