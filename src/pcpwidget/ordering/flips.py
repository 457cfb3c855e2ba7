"""Which axes to turn upside down."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from ..progress import Monitor
from ..table import Column
from ..weighting.measures.correlation import Spearman


def rank_agreements(columns: Sequence[Column], monitor: Monitor) -> list[float]:
    """The rank correlation in each gap."""
    ranks, agreements = Spearman(columns, monitor), []
    for index in range(1, len(columns)):
        monitor.step("Choosing flips", index / len(columns))
        agreements.append(ranks.signed(np.array([index - 1]), np.array([index]))[0, 0])
    return agreements


def fewest_flips(names: Sequence[str], agreements: Iterable[float]) -> list[str]:
    """The fewest flips that oppose two neighbours just where their agreement is negative."""
    # A zero ties nothing together, so each run between zeros is settled alone.
    runs = [{names[0]: False}]
    for (left, right), agreement in zip(pairwise(names), agreements, strict=True):
        if abs(agreement) < 1e-12:
            runs.append({right: False})
        else:
            runs[-1][right] = runs[-1][left] ^ (agreement < 0)
    flipped = []
    for run in runs:
        minority = 2 * sum(run.values()) <= len(run)
        flipped += [name for name, opposed in run.items() if opposed == minority]
    return flipped
