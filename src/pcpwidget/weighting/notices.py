"""What was assumed in weighing, in words for the table's owner."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from .overlap import LEAST_SHARED_ROWS, too_few

_LISTED = 3


def _listed(items: Sequence[str], count: int) -> str:
    rest = count - _LISTED
    return ", ".join(items[:_LISTED]) + (f" and {rest:,} more" if rest > 0 else "")


def column_notices(names: Sequence[str], assumptions: Sequence[Sequence[str]]) -> list[str]:
    """One sentence per assumption, naming the columns that it was made of."""
    concerned: dict[str, list[str]] = {}
    for name, made in zip(names, assumptions, strict=True):
        for assumption in made:
            concerned.setdefault(assumption, []).append(repr(name))
    return [f"{text} {_listed(found, len(found))}." for text, found in concerned.items()]


def scarce_pair_notices(names: Sequence[str], shared: Array, n_rows: int) -> list[str]:
    scarce = np.triu(too_few(shared, n_rows), 1)
    if not scarce.any():
        return []
    rows = np.flatnonzero(scarce.any(axis=1))[:_LISTED]
    pairs = [
        f"{names[i]!r} with {names[j]!r} ({shared[i, j]})"
        for i in rows
        for j in np.flatnonzero(scarce[i])[:_LISTED]
    ]
    return [
        f"Pairs that share fewer than {LEAST_SHARED_ROWS} rows get the worst weight: "
        f"{_listed(pairs, int(scarce.sum()))}."
    ]
