"""Significance tests for pair weights, and the weight that independent columns get by chance."""

import numpy as np

from ..arrays import Array, Floats
from .measures.statistics import Statistic

#: The risk of calling a table of independent columns dependent.
SIGNIFICANCE = 0.05
#: Above this expected count, a cell's count is approximated as normal.
_DENSE_CELL = 60
#: With expected counts of 1 to 5, the likelihood ratio is this much wider than chi-square.
_SPARSE_SPREAD = 1.15


def expected_terms(statistic: Statistic, a: Array, b: Array, total: Array) -> Floats:
    """Return each cell's mean of G(count / expected) * expected over all permutations of the rows.

    `a` and `b` are the row and column totals of the cells, and `total` that of their table.
    """
    a, b, total = np.broadcast_arrays(a, b, np.maximum(total, 1.0))
    means: Floats = (total - a) * (total - b) / (total * np.maximum(total - 1, 1))
    means *= statistic.curvature / 2
    means[a * b == 0] = 0
    sparse = (a * b > 0) & (a * b <= _DENSE_CELL * total)
    sides = [np.minimum(a, b)[sparse], np.maximum(a, b)[sparse], total[sparse]]
    margins = np.array(sides, np.int64)
    inverse: Array | slice = slice(None)
    if 0 < margins.max(initial=0) < 2**20:
        # Many cells have the same margins, so compute each distinct triple once.
        keys, inverse = np.unique_inverse(margins[0] << 40 | margins[1] << 20 | margins[2])
        margins = np.array([keys >> 40, keys >> 20, keys]) & 2**20 - 1
    means[sparse] = _hypergeometric(statistic, margins.astype(float))[inverse]
    return means


def _hypergeometric(statistic: Statistic, margins: Floats) -> Floats:
    """Compute `expected_terms` exactly, summing over counts until the tail is negligible."""
    order = np.argsort(-margins[0] * margins[1] / margins[2])
    lesser, greater, total = margins[:, order]
    expected = lesser * greater / total
    steps = expected + 8 * np.sqrt(expected) + 12
    counts, probabilities = np.maximum(lesser + greater - total, 0), np.ones(len(order))
    mass, weighted = np.zeros((2, len(order)))
    for step in range(int(steps.max(initial=0))):
        active = slice(np.count_nonzero(steps > step))
        a, b, count = lesser[active], greater[active], counts[active]
        mass[active] += probabilities[active]
        weighted[active] += probabilities[active] * statistic.terms(count / expected[active])
        neither = total[active] - a - b + count
        probabilities[active] *= (a - count) * (b - count) / ((count + 1) * (neither + 1))
        counts[active] = np.minimum(count + 1, a)
    return np.asarray((weighted / mass * expected)[np.argsort(order)])


def normal_scores(likelihood_ratios: Floats, means: Array) -> Array:
    """Convert likelihood ratios to z-scores, by Wilson and Hilferty's cube root approximation."""
    freedom = np.maximum(means, 1).astype(np.float32)
    ratios = 1 + (likelihood_ratios.astype(np.float32) / freedom - 1) / _SPARSE_SPREAD
    variance = 2 / (9 * freedom)
    return np.asarray((np.cbrt(ratios) - 1 + variance) / np.sqrt(variance))


def chi_square_p_values(statistics: Floats, freedom: Array) -> Floats:
    from scipy.special import chdtrc

    return np.where(freedom > 0, chdtrc(np.maximum(freedom, 1), np.maximum(statistics, 0)), 1.0)


def correlation_p_values(correlations: Floats, rows: Array | int) -> Floats:
    """Return the p-values of Student's two-sided test for zero correlation."""
    from scipy.special import betainc

    freedom = np.asarray(rows) - 2
    return np.where(freedom > 0, betainc(np.maximum(freedom, 1) / 2, 0.5, 1 - correlations**2), 1.0)
