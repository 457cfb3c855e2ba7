"""The search for more columns than dynamic programming can take."""

from contextlib import suppress

import numpy as np

from .heuristic import Heuristic
from .incumbent import Incumbent
from .program import prove
from .relaxation import Relaxation
from .tours import NeedsRescaling, Tours


def search_tours(incumbent: Incumbent) -> None:
    """Search until `Finished` is raised. With no time limit, return if nothing more can be done."""
    while True:
        with suppress(NeedsRescaling):
            return _run_stages(incumbent)


def _run_stages(incumbent: Incumbent) -> None:
    """Run the heuristic, the relaxation and the integer program, then search in any time left.

    Each stage does a fixed amount of work, so a search that finishes is repeatable. The shares of
    time only keep one stage from starving the next on problems too large to finish.
    """
    tours = Tours(incumbent)
    heuristic = Heuristic(tours, np.random.default_rng(incumbent.request.seed))
    heuristic.construct()
    heuristic.perturb(rounds=3 * tours.size, until=0.25)

    incumbent.stage = "Bounding"
    relaxation = Relaxation(tours)
    relaxation.tighten(until=0.75, round_flows=heuristic.round_flows)
    incumbent.stage = "Searching"
    tours.tighten_bound(relaxation.bound)
    heuristic.perturb(rounds=(20 if tours.is_partial else 2) * tours.size, until=0.9)
    tours.tighten_bound(relaxation.bound)

    incumbent.stage = "Proving"
    prove(tours, relaxation, heuristic)
    incumbent.stage = "Searching"
    if np.isfinite(incumbent.deadline):
        while True:
            heuristic.perturb(rounds=tours.size, until=np.inf)
            tours.tighten_bound(relaxation.bound)
