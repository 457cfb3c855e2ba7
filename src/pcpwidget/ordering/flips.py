"""Choose which axes to flip (turn upside down)."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from ..progress import Monitor
from ..table import Column
from ..weighting.measures.correlation import Spearman


def rank_agreements(columns: Sequence[Column], monitor: Monitor) -> list[float]:
    """Return Spearman's correlation for each pair of adjacent columns."""
    ranks, agreements = Spearman(columns, monitor), []
    for index in range(1, len(columns)):
        monitor.step("Choosing flips", index / len(columns))
        agreements.append(ranks.signed(np.array([index - 1]), np.array([index]))[0, 0])
    return agreements


def fewest_flips(names: Sequence[str], agreements: Iterable[float]) -> list[str]:
    """Return the fewest axes to flip so that neighbours are opposed just where agreement is < 0."""
    # An agreement of zero sets no constraint, so each run between zeros is solved separately.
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
