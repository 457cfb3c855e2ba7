"""The functions G that define the general information, sum(G(f / h) * h) / G''(1).

That is an f-divergence between a joint table f and the product h of its margins.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError


@dataclass(frozen=True)
class Statistic:
    """A function G of positive ratios, its second derivative at 1, and an empty cell's value."""

    g: Callable[[Floats], Floats]
    curvature: float
    at_zero: float = 0.0

    def terms(self, ratios: Floats) -> Floats:
        """Apply G to ratios of observed to expected counts, with `at_zero` for empty cells."""
        empty = ratios == 0
        # G(1) is 0, so giving empty cells a ratio of 1 avoids evaluating G(0).
        terms = self.g(ratios + empty)
        return np.asarray(terms + self.at_zero * empty if self.at_zero else terms, dtype=float)


STATISTICS = {
    "mutual_information": Statistic(lambda u: u * np.log(u), 1),
    "likelihood_ratio": Statistic(lambda u: 2 * u * np.log(u), 2),
    "chi_square": Statistic(lambda u: (u - 1) ** 2, 2, at_zero=1),
    "freeman_tukey": Statistic(lambda u: u - np.sqrt(u), 1 / 4),
    "neyman": Statistic(lambda u: (1 - u) ** 2 / u, 2),
    "cressie_read": Statistic(lambda u: u * (np.cbrt(u) ** 2 - 1), 10 / 9),
}


def custom_statistic(g: Any) -> Statistic:
    """Check a user's G, and estimate its second derivative at 1 and its limit at 0."""
    if not callable(g):
        raise InputError(f"g must be a function such as lambda u: u * np.log(u), not {g!r}")
    step = 2e-3
    near_one = 1 + step * np.arange(-2.0, 3.0)
    try:
        takes_arrays = np.shape(g(near_one)) == near_one.shape
    except (TypeError, ValueError):  # Written for one number, with `math` or `if`.
        takes_arrays = False
    function = g if takes_arrays else np.vectorize(g, otypes=[float])
    around = np.asarray(function(near_one), dtype=float)
    curvature = float(around @ [-1, 16, -30, 16, -1]) / (12 * step**2)
    if not (abs(curvature) > 1e-6 * np.abs(around).max() and abs(around[2] / curvature) < 1e-9):
        raise InputError(
            "g must have g(1) = 0 and a second derivative at 1 other than 0, like (u - 1) ** 2; "
            f"it has g(1) = {around[2]:.3g} and g''(1) = {curvature:.3g}"
        )
    with np.errstate(all="ignore"):
        small, smaller = function(np.array([1e-100, 1e-150]))
    converges = math.isfinite(smaller) and abs(small - smaller) < 1e-6 * abs(curvature)
    return Statistic(function, curvature, float(smaller) if converges else 0.0)
