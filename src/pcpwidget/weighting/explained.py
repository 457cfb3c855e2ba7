"""The share of one binned column's entropy that another explains, corrected for chance."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .chance import SIGNIFICANCE, expected_terms, normal_scores
from .measures.statistics import STATISTICS

_INFORMATION = STATISTICS["mutual_information"]


class Explained(NamedTuple):
    """The share of a target's entropy that one column explains, and its significance."""

    share: float
    #: How many standard deviations the mutual information lies above chance.
    normal_score: float
    n_rows: int

    def beats_chance(self, n_tried: int) -> bool:
        """Return whether the share is significant, Bonferroni-corrected for `n_tried` columns."""
        threshold = -NormalDist().inv_cdf(SIGNIFICANCE / max(n_tried, 1))
        return self.share > 0 and self.normal_score > threshold


def explained(counts: Array) -> Explained:
    """Compute (I - E) / (H - E) for a joint table with a row for each bin of the target.

    H is the target's entropy, and E the mean of the mutual information I over all permutations.
    """
    counts = counts[counts.any(axis=1)][:, counts.any(axis=0)].astype(float)
    row_totals, column_totals, total = counts.sum(axis=1), counts.sum(axis=0), counts.sum()
    if min(counts.shape) < 2:
        return Explained(0.0, 0.0, int(total))
    expected = np.outer(row_totals, column_totals) / total
    information = (_INFORMATION.terms(counts / expected) * expected).sum()
    chance = expected_terms(_INFORMATION, row_totals[:, None], column_totals, np.array(total)).sum()
    entropy = -(row_totals * np.log(row_totals / total)).sum()
    # If every row has its own level, any permutation explains everything.
    if entropy - chance <= 1e-9 * entropy:
        return Explained(0.0, 0.0, int(total))
    share = np.clip((information - chance) / (entropy - chance), 0, 1)
    score = normal_scores(np.array([2 * information]), np.array([2 * chance]))[0]
    return Explained(round(float(share), 12), float(score), int(total))
