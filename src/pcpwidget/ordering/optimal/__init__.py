"""The method "optimal", an anytime search: greedy, local search, a relaxation, then a proof."""

from contextlib import suppress

import numpy as np

from ...progress import Monitor, load
from ..greedy import greedy_path
from ..request import MethodResult, Request
from .degrees import degree_bound
from .incumbent import Finished, Incumbent
from .subsets import MOST_COLUMNS, best_by_subsets


def optimal(request: Request) -> MethodResult:
    """Return the best order found in the time limit, with its gap to an upper bound."""
    values = request.weights().values
    # Greedy is quick, so even a cancelled search returns an order at least this good.
    start = greedy_path(values, request.n_axes, request.first, Monitor())
    incumbent = Incumbent(request, values, start)
    try:
        if request.n_axes <= 2:
            incumbent.tighten_bound(incumbent.total)
        else:
            incumbent.tighten_bound(degree_bound(values, request.n_axes, request.cycle))
            with suppress(Finished):
                _search(incumbent)
    finally:
        if np.isfinite(incumbent.bound):
            request.best = request.describe(incumbent.found())
    return incumbent.found()


def _search(incumbent: Incumbent) -> None:
    """Improve the incumbent, by dynamic programming for few columns and as a tour for more."""
    request, values = incumbent.request, incumbent.values
    # Sums of the same weights in another order differ by rounding alone.
    if incumbent.bound - incumbent.total <= 1e-14 * abs(incumbent.total):
        incumbent.tighten_bound(incumbent.total)
    incumbent.check()
    if len(values) <= MOST_COLUMNS:
        incumbent.offer(best_by_subsets(values, request, incumbent.check))
        incumbent.tighten_bound(incumbent.total)
    else:
        load("highspy", incumbent.check)
        from .stages import search_tours

        search_tours(incumbent)
