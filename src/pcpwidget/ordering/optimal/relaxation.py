"""The linear relaxation, which gives an upper bound and shows which edges can still matter.

It starts with each node's heaviest edges, and adds cuts and edges as they are needed. It is
re-solved hundreds of times from its last basis, so it calls HiGHS directly.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import highspy
import numpy as np

from ...arrays import Array, Floats
from .cuts import Cut, violated_cuts
from .model import Row, cut_rows, degree_rows, least_visits, membership, tour_edges
from .tours import Tours

_STARTING_NEIGHBORS = 6
#: Simplex iterations between checks of the deadline.
_STEPS = 300
#: Rounds of cuts between pricings of the edges that are not in the model.
_PRICING_INTERVAL = 8


class Duals(NamedTuple):
    """Lagrange multipliers (prices) of the constraints. Even suboptimal ones give a bound."""

    nodes: Floats
    size: float
    cuts: list[Cut]
    cut_prices: Floats


class Relaxation:
    """The linear program, solved by cutting planes and column generation."""

    def __init__(self, tours: Tours) -> None:
        self.tours = tours
        self.cuts: list[Cut] = []
        self.bound = np.inf
        self.prices: Duals | None = None
        near = tours.neighbors[:, :_STARTING_NEIGHBORS]
        pairs = np.column_stack([np.repeat(np.arange(tours.count), near.shape[1]), near.ravel()])
        if tours.is_partial and tours.count > 10 * tours.size:
            heaviest = np.argsort(-tours.weights[pairs[:, 0], pairs[:, 1]], kind="stable")
            pairs = pairs[heaviest[: 30 * tours.size]]
        self.edges = np.unique(np.vstack([np.sort(pairs, axis=1), tour_edges(tours.best)]), axis=0)

        self._solver = solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("presolve", "off")
        solver.setOptionValue("simplex_iteration_limit", _STEPS)
        total = tours.count + len(self.edges)
        lows = np.append(least_visits(tours), np.zeros(len(self.edges)))
        solver.addVars(total, lows, np.ones(total))
        costs = np.append(np.zeros(tours.count), -tours.weights[*self.edges.T])
        solver.changeColsCost(total, np.arange(total, dtype=np.int32), costs)
        self._add_rows(degree_rows(tours, self.edges))

    def tighten(self, until: float, round_flows: Callable[[Array, Floats], None]) -> None:
        """Add cuts and edges until none is needed, or the share `until` of the time is used.

        `round_flows` is called with the edges and flows now and then, to make a tour from them.
        """
        tours, rounds = self.tours, 0
        while self._solve(until):
            rounds += 1
            solution = self._solver.getSolution()
            visits, flows = np.split(np.array(solution.col_value), [tours.count])
            duals = -np.array(solution.row_dual)
            known = set(self.cuts)
            cuts = [c for c in violated_cuts(tours, self.edges, flows, visits) if c not in known]
            late = tours.incumbent.share_of_time() > until
            edges = self.edges[:0]
            if not cuts or late or rounds % _PRICING_INTERVAL == 1:
                round_flows(self.edges, flows)
                edges = self._price(duals)
            if late or not (cuts or len(edges)):
                return
            if rounds % _PRICING_INTERVAL == 0:
                self._drop_slack_cuts(np.array(solution.row_value))
            self._add_edges(edges)
            self._add_rows(cut_rows(tours, self.edges, cuts))
            self.cuts += cuts

    def _solve(self, until: float) -> bool:
        """Run the simplex method in short bursts, and return whether it reached the optimum."""
        while True:
            self.tours.incumbent.check()
            self._solver.run()
            status = self._solver.getModelStatus()
            if status != highspy.HighsModelStatus.kIterationLimit:
                return bool(status == highspy.HighsModelStatus.kOptimal)
            if self.tours.incumbent.share_of_time() > until + 0.1:
                return False

    def _price(self, duals: Floats) -> Array:
        """Update the bound over all edges, and return the omitted edges that would help most."""
        tours = self.tours
        cut_prices = duals[tours.count + 1 :]
        active = np.flatnonzero(cut_prices > 1e-12)
        cuts = [self.cuts[index] for index in active]
        prices = Duals(duals[: tours.count], duals[tours.count], cuts, cut_prices[active])
        if tours.is_partial:
            # An unvisited node's price is free within a range. The highest excludes most edges.
            slack = np.maximum(-self.visit_gains(prices), 0) * (1 - least_visits(tours))
            prices = prices._replace(nodes=prices.nodes + slack / 2)
        edges, gains = self.promising_edges(prices, 0.0)
        visit_gains = self.visit_gains(prices)
        from_visits = np.maximum(visit_gains, visit_gains * least_visits(tours)).sum()
        bound = prices.size * tours.size + from_visits + gains.sum()
        if bound < self.bound:
            self.bound, self.prices = float(bound), prices
            tours.tighten_bound(self.bound)
        to_key = [tours.count, 1]
        missing = (gains > 1e-9) & ~np.isin(edges @ to_key, self.edges @ to_key)
        most = max(200, 2 * tours.size)
        return np.asarray(edges[missing][np.argsort(-gains[missing], kind="stable")[:most]])

    def visit_gains(self, prices: Duals) -> Floats:
        """Return the reduced weight of visiting each node."""
        gains = 2 * prices.nodes - prices.size
        for cut, price in zip(prices.cuts, prices.cut_prices, strict=True):
            gains[list(cut.nodes)] += price
            gains[cut.exempt] -= price
        return gains

    def promising_edges(self, prices: Duals, least: float, most: int = 0) -> tuple[Array, Floats]:
        """Return the edges whose reduced weight exceeds `least`, and those weights.

        A positive `most` keeps only that many of the best.
        """
        tours = self.tours
        inside = membership(tours, prices.cuts)
        touched = np.flatnonzero(inside.any(axis=1))
        members = inside[touched].astype(np.float64)
        edges, gains = np.zeros((0, 2), np.intp), np.zeros(0)
        for start in range(0, tours.count, 128):
            tours.incumbent.check()
            rows = slice(start, start + 128)
            block = tours.weights[rows, start:] - prices.nodes[start:] - prices.nodes[rows, None]
            low, high = np.searchsorted(touched, [start, start + 128])
            in_cuts = np.ix_(touched[low:high] - start, touched[low:] - start)
            block[in_cuts] -= (members[low:high] * prices.cut_prices) @ members[low:].T
            block[np.tril_indices(len(block))] = -np.inf
            found = block > least
            edges = np.vstack([edges, np.argwhere(found) + start])
            gains = np.append(gains, block[found])
            if 0 < most < len(gains):
                kept = np.sort(np.argpartition(-gains, most - 1)[:most])
                edges, gains = edges[kept], gains[kept]
                least = gains.min()
        return edges, gains

    def _add_rows(self, rows: Iterable[Row]) -> None:
        listed = list(rows)
        if listed:
            variables, factors, lows, highs = zip(*listed, strict=True)
            starts = np.cumsum([0, *map(len, variables)], dtype=np.int32)
            self._solver.addRows(
                len(listed), np.array(lows, float), np.array(highs, float), int(starts[-1]),
                starts[:-1], np.concatenate(variables).astype(np.int32), np.concatenate(factors),
            )  # fmt: skip

    def _add_edges(self, edges: Array) -> None:
        inside = membership(self.tours, self.cuts if len(edges) else [])
        for a, b in edges.tolist():
            cuts = np.flatnonzero(inside[a] & inside[b]) + self.tours.count + 1
            rows = np.append([a, b], cuts).astype(np.int32)
            cost = -self.tours.weights[a, b]
            self._solver.addCol(cost, 0, 1, len(rows), rows, np.ones(len(rows)))
        self.edges = np.vstack([self.edges, edges])

    def _drop_slack_cuts(self, activities: Floats) -> None:
        """Remove the cuts that are far from binding, once there are many."""
        offset = self.tours.count + 1
        slack = activities[offset:] < -0.05
        if slack.sum() > 200:
            rows = np.flatnonzero(slack).astype(np.int32) + offset
            self._solver.deleteRows(len(rows), rows)
            self.cuts = [cut for cut, drop in zip(self.cuts, slack, strict=True) if not drop]
