"""The integer program, modelled in PuLP and solved by HiGHS, with subtour cuts."""

import threading
from collections.abc import Iterable
from itertools import chain
from typing import Any

import highspy
import numpy as np

from ...arrays import Array, Floats
from ...progress import load, run_in_thread
from .cuts import Cut, violated_cuts
from .heuristic import Heuristic
from .model import Row, cut_rows, degree_rows, least_visits, tour_edges
from .relaxation import Relaxation
from .tours import TOLERANCE, Tours

#: How many edges the first model holds. A long tour gets more.
FIRST_EDGES = 1000
#: Past this many edges, building the model alone would delay a cancel.
MOST_EDGES = 20_000
#: With less time than this per node of the tour, local search makes better use of it.
_SECONDS_PER_NODE = 0.005


def prove(tours: Tours, relaxation: Relaxation, heuristic: Heuristic) -> None:
    """Solve over the most promising edges, then over more, until no omitted edge could help."""
    prices, incumbent = relaxation.prices, tours.incumbent
    if prices is None or incumbent.deadline - incumbent.began < _SECONDS_PER_NODE * tours.size:
        return
    cuts = list(prices.cuts)
    most = min(max(FIRST_EDGES, FIRST_EDGES * tours.size // 200), MOST_EDGES)
    while True:
        # A tour with an edge falls short of the bound by at least that edge's reduced weight.
        least = tours.best_total - relaxation.bound
        edges, gains = relaxation.promising_edges(prices, least, most)
        complete = len(edges) < most
        outside_bound = -np.inf if complete else relaxation.bound + min(gains.min(), 0)
        edges = np.unique(np.vstack([edges, tour_edges(tours.best)]), axis=0)
        program = _Program(tours, edges, cuts, outside_bound)
        while (solution := program.solve()) is not None:
            visits, flows = np.split(solution, [tours.count])
            heuristic.round_flows(edges, flows)
            tours.tighten_bound(max(program.bound, outside_bound))
            new_cuts = violated_cuts(tours, edges, flows, visits)
            if not new_cuts or program.bound <= tours.best_total + TOLERANCE:
                tours.tighten_bound(max(tours.best_total, outside_bound))
                break
            program.add(cut_rows(tours, edges, new_cuts))
            cuts += new_cuts
        if solution is None or complete or most == MOST_EDGES:
            return
        most = min(4 * most, MOST_EDGES)


class _Program:
    """The integer program on some edges. `outside_bound` bounds the tours that use any other."""

    def __init__(self, tours: Tours, edges: Array, cuts: list[Cut], outside_bound: float) -> None:
        pulp = load("pulp", tours.incumbent.check)
        self.tours, self.edges, self.outside_bound = tours, edges, outside_bound
        #: No tour on these edges is heavier.
        self.bound = np.inf
        self._pulp = pulp
        self._problem = pulp.LpProblem("axes", pulp.LpMinimize)
        # PuLP 3 orders variables by name and PuLP 4 by creation; these names make both agree.
        self._variables = [
            self._problem.add_variable(f"v{index:07}", low, 1, pulp.LpInteger)
            for index, low in enumerate(least_visits(tours).tolist() + [0] * len(edges))
        ]
        flows = np.arange(len(edges)) + tours.count
        self._problem.setObjective(self._sum(flows, -tours.weights[*edges.T]))
        self.add(chain(degree_rows(tours, edges), cut_rows(tours, edges, cuts)))

    def _sum(self, variables: Array, factors: Floats) -> Any:
        terms = zip(variables.tolist(), factors.tolist(), strict=True)
        return self._pulp.lpSum(factor * self._variables[index] for index, factor in terms)

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self.tours.incumbent.check()
            total = self._sum(row.variables, row.factors)
            self._problem += total == row.high if row.low == row.high else total <= row.high

    def _start(self) -> Floats | None:
        """Return the best tour as a warm start, or None if the model lacks any of its edges."""
        to_key = [self.tours.count, 1]
        flows = np.isin(self.edges @ to_key, tour_edges(self.tours.best) @ to_key)
        visits = np.isin(np.arange(self.tours.count), self.tours.best)
        return np.append(visits, flows).astype(float) if flows.sum() == self.tours.size else None

    def solve(self) -> Floats | None:
        """Return the best solution, which may have subtours, or None if the solver failed.

        HiGHS runs through `run_in_thread`, so that a cancel need not wait for its next callback.
        """
        stop, start = threading.Event(), self._start()

        def listen(event: Any) -> None:
            self.bound = min(self.bound, -event.data_out.mip_dual_bound)
            if stop.is_set():
                event.interrupt()

        def run(problem: Any, **_: Any) -> None:
            model = problem.solverModel
            if start is not None:
                model.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
            model.cbMipInterrupt.subscribe(listen)
            if not stop.is_set():
                model.run()

        solver = self._pulp.HiGHS(msg=False, gapRel=0, gapAbs=TOLERANCE / 2)
        solver.callSolver = run
        try:
            run_in_thread(
                lambda: self._problem.solve(solver),
                lambda: self.tours.tighten_bound(max(self.bound, self.outside_bound)),
            )
        finally:
            stop.set()
        model = self._problem.solverModel
        if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        self.bound = min(self.bound, -model.getInfo().mip_dual_bound)
        return np.array(model.getSolution().col_value, dtype=float).round()
