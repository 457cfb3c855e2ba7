"""Which axes to turn upside down."""

from collections.abc import Sequence

import numpy as np

from ..progress import Monitor
from ..table import Column
from ..weighting.correlation import Spearman


def fewest_flips(columns: Sequence[Column], monitor: Monitor) -> list[str]:
    """The fewest flips that leave no adjacent rank correlation negative."""
    ranks = Spearman(columns, monitor)
    # A zero correlation ties nothing together, so each run between zeros is settled alone.
    runs = [{columns[0].name: False}]
    for index in range(1, len(columns)):
        monitor.step("Choosing flips", index / len(columns))
        correlation = ranks.signed(np.array([index - 1]), np.array([index]))[0, 0]
        if abs(correlation) < 1e-12:
            runs.append({columns[index].name: False})
        else:
            runs[-1][columns[index].name] = runs[-1][columns[index - 1].name] ^ (correlation < 0)
    flipped = []
    for run in runs:
        minority = 2 * sum(run.values()) <= len(run)
        flipped += [name for name, opposed in run.items() if opposed == minority]
    return flipped
