"""A quick upper bound on the score, from each column's two heaviest pairs."""

import numpy as np

from ...arrays import Floats


def degree_bound(values: Floats, n_axes: int, cycle: bool) -> float:
    """Bound the score, counting half of each edge at either end and at most two edges a column."""
    halves = np.empty((len(values), 2))
    for start in range(0, len(values), 256):
        block = values[start : start + 256].copy()
        rows = np.arange(len(block))
        block[rows, rows + start] = -np.inf
        for rank in range(2):
            heaviest = block.argmax(axis=1)
            halves[rows + start, rank] = block[rows, heaviest] / 2
            block[rows, heaviest] = -np.inf
    inner = np.sort(halves.sum(axis=1))[::-1]
    if cycle:
        return float(inner[:n_axes].sum())
    return float(inner[: n_axes - 2].sum() + np.sort(halves[:, 0])[-2:].sum())
