"""The search for more columns than dynamic programming can take."""

import numpy as np

from .heuristic import Heuristic
from .incumbent import Incumbent
from .program import prove
from .relaxation import Relaxation
from .tours import Tours


def search_tours(incumbent: Incumbent) -> None:
    """Ends by raising `Finished`.

    Each stage does a fixed amount of work, so a search that finishes is repeatable. The
    shares of time only keep one stage from starving the next on problems that will not.
    """
    tours = Tours(incumbent)
    heuristic = Heuristic(tours, np.random.default_rng(incumbent.request.seed))
    heuristic.construct()
    heuristic.perturb(rounds=3 * tours.size, until=0.25)

    incumbent.stage = "Bounding"
    relaxation = Relaxation(tours)
    relaxation.tighten(until=0.6)
    incumbent.stage = "Searching"
    heuristic.follow(relaxation.edges, relaxation.flows)
    tours.limit(relaxation.bound)
    heuristic.perturb(rounds=(30 if tours.selects else 10) * tours.size, until=0.75)
    tours.limit(relaxation.bound)

    incumbent.stage = "Proving"
    prove(tours, relaxation, heuristic)
    incumbent.stage = "Searching"
    if np.isfinite(incumbent.deadline):
        while True:
            heuristic.perturb(rounds=tours.size, until=np.inf)
            tours.limit(relaxation.bound)
