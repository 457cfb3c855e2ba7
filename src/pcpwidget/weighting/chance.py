"""What a pair scores by chance, and whether any pair scores more."""

import math

import numpy as np

from ..arrays import Array, Floats
from .statistics import Statistic

#: The risk of calling a table of independent columns dependent.
SIGNIFICANCE = 0.05
#: A cell that expects more rows is near enough to normal.
_DENSE_CELL = 60
#: Cells that expect one to five rows spread the likelihood ratio this much wider than chi-square.
_SPARSE_SPREAD = 1.15


def expected_terms(statistic: Statistic, a: Array, b: Array, total: Array) -> Floats:
    """The mean of G(count / expected) * expected over all shuffles, for cells with margins a, b."""
    a, b, total = np.broadcast_arrays(a, b, np.maximum(total, 1.0))
    means: Floats = (total - a) * (total - b) / (total * np.maximum(total - 1, 1))
    means *= statistic.curvature / 2
    means[a * b == 0] = 0
    sparse = (a * b > 0) & (a * b <= _DENSE_CELL * total)
    if sparse.any():
        a, b, total = a[sparse], b[sparse], total[sparse]
        # Most cells have the margins of some other cell.
        pairs = np.unique(np.minimum(a, b) * (total.max() + 1) + np.maximum(a, b), False, True)[1]
        _, distinct, places = np.unique(pairs * (total.max() + 1) + total, True, True)
        means[sparse] = _hypergeometric(statistic, a[distinct], b[distinct], total[distinct])[
            places
        ]
    return means


def _hypergeometric(statistic: Statistic, a: Array, b: Array, total: Array) -> Floats:
    expected = a * b / total
    count = np.maximum(a + b - total, 0)
    odds = np.ones(len(a))
    mass, weighted = np.zeros((2, len(a)))
    for _ in range(int(expected.max() + 8 * math.sqrt(expected.max())) + 12):
        mass += odds
        weighted += odds * statistic.terms(count / expected)
        odds *= (a - count) * (b - count) / ((count + 1) * (total - a - b + count + 1))
        count = np.minimum(count + 1, np.minimum(a, b))
    return np.asarray(weighted / mass * expected)


def normal_scores(likelihood_ratios: Floats, means: Floats) -> Array:
    """How many standard deviations above chance, by Wilson and Hilferty's cube root."""
    freedom = np.maximum(means, 1).astype(np.float32)
    ratios = 1 + (likelihood_ratios.astype(np.float32) / freedom - 1) / _SPARSE_SPREAD
    variance = 2 / (9 * freedom)
    return np.asarray((np.cbrt(ratios) - 1 + variance) / np.sqrt(variance))


def chi_square_p_values(statistics: Floats, freedom: Array) -> Floats:
    from scipy.special import chdtrc

    return np.where(freedom > 0, chdtrc(np.maximum(freedom, 1), np.maximum(statistics, 0)), 1.0)


def correlation_p_values(correlations: Floats, rows: Array | int) -> Floats:
    """Student's two-sided test."""
    from scipy.special import betainc

    freedom = np.asarray(rows) - 2
    return np.where(freedom > 0, betainc(np.maximum(freedom, 1) / 2, 0.5, 1 - correlations**2), 1.0)
