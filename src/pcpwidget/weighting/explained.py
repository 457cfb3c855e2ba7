"""How much of one binned column's entropy another explains, beyond chance."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .chance import SIGNIFICANCE, expected_terms, normal_scores
from .measures.statistics import STATISTICS

_INFORMATION = STATISTICS["mutual_information"]


class Explained(NamedTuple):
    share: float
    #: How many standard deviations the mutual information lies above chance.
    normal_score: float
    n_rows: int

    def beats_chance(self, n_tried: int) -> bool:
        """Allowing for the other columns that were tried, by Bonferroni's rule."""
        least = -NormalDist().inv_cdf(SIGNIFICANCE / max(n_tried, 1))
        return self.share > 0 and self.normal_score > least


def explained(counts: Array) -> Explained:
    """(I - E) / (H - E) for a joint table with a row for each bin of the target.

    H is the target's entropy, and E the mean of the mutual information I over all shuffles.
    """
    counts = counts[counts.any(axis=1)][:, counts.any(axis=0)].astype(float)
    down, across, total = counts.sum(axis=1), counts.sum(axis=0), counts.sum()
    if min(counts.shape) < 2:
        return Explained(0.0, 0.0, int(total))
    expected = np.outer(down, across) / total
    information = (_INFORMATION.terms(counts / expected) * expected).sum()
    chance = expected_terms(_INFORMATION, down[:, None], across, np.array(total)).sum()
    entropy = -(down * np.log(down / total)).sum()
    # With a level for each row, every shuffle explains everything.
    if entropy - chance <= 1e-9 * entropy:
        return Explained(0.0, 0.0, int(total))
    share = np.clip((information - chance) / (entropy - chance), 0, 1)
    score = normal_scores(np.array([2 * information]), np.array([2 * chance]))[0]
    return Explained(round(float(share), 12), float(score), int(total))
