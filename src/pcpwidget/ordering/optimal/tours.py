"""Every variant of the search as one problem: the heaviest cycle through `size` nodes."""

from functools import cached_property

import numpy as np

from ...arrays import Array
from .incumbent import Incumbent

#: After scaling, the initial tour's average edge weighs this much less than the heaviest edge.
_TYPICAL_LOSS = 100.0
#: Tours closer than this count as equal: the solver cannot tell them apart.
TOLERANCE = 1e-6
_NEIGHBORS = 12


class NeedsRescaling(Exception):
    """The best tour has improved so much that further gains could fall below the tolerance."""


class Tours:
    """The travelling salesman problem for a request, and the best tour found so far.

    A path is modelled as a cycle through an extra dummy node, which is equally near to all. That
    node, and a pinned column, are kept in place by a bonus too large to give up. Weights are
    shifted and scaled to suit the solver's absolute tolerances.
    """

    def __init__(self, incumbent: Incumbent) -> None:
        request, values = incumbent.request, incumbent.values
        self.incumbent = incumbent
        count, first = len(values), request.first
        self.dummy = None if request.cycle else count
        self.count = count if request.cycle else count + 1
        self.size = request.n_axes if request.cycle else request.n_axes + 1
        #: Whether a tour leaves some nodes out.
        self.is_partial = self.size < self.count
        #: A node that every tour visits, if one is known.
        self.root = count if not request.cycle else first if self.is_partial else 0

        edges = request.n_axes if request.cycle else request.n_axes - 1
        top = max(float(values[i, i + 1 :].max()) for i in range(count - 1))
        self._offset = edges * top
        self._first_loss = self._offset - incumbent.total
        self._unit = self._first_loss / (edges * _TYPICAL_LOSS)
        # No better tour has an edge that loses more than the whole first tour does.
        worst = 2 * edges * _TYPICAL_LOSS
        self.weights = np.zeros((self.count, self.count))
        for start in range(0, count, 256):
            incumbent.check()
            losses = self.weights[start : min(start + 256, count), :count]
            np.subtract(values[start : start + 256], top, out=losses)
            np.maximum(losses, -worst * self._unit, out=losses)
            losses /= self._unit
        self._bonus = 0.0
        if self.root is not None and self.is_partial:
            self.weights[self.root] += worst
            self.weights[:, self.root] += worst
            self._bonus += 2 * worst
        if self.dummy is not None and first is not None:
            self.weights[[first, count], [count, first]] += worst
            self._bonus += worst
        np.fill_diagonal(self.weights, -np.inf)
        self.best = incumbent.order + ([] if self.dummy is None else [self.dummy])
        self.best_total = self.total(self.best)

    @cached_property
    def neighbors(self) -> Array:
        """Each node's nearest neighbours, by decreasing edge weight."""
        width = min(_NEIGHBORS, self.count - 1)
        parts = []
        for start in range(0, self.count, 256):
            self.incumbent.check()
            losses = -self.weights[start : start + 256]
            near = np.sort(np.argpartition(losses, width - 1, axis=1)[:, :width], axis=1)
            ranking = np.take_along_axis(losses, near, 1).argsort(axis=1, kind="stable")
            parts.append(np.take_along_axis(near, ranking, 1))
        return np.concatenate(parts)

    def total(self, tour: list[int]) -> float:
        nodes = np.array(tour)
        return float(self.weights[nodes[:-1], nodes[1:]].sum() + self.weights[tour[-1], tour[0]])

    def offer(self, tour: list[int]) -> None:
        """Keep `tour` if it beats the best so far, and pass its order on to the incumbent."""
        total = self.total(tour)
        if total <= self.best_total + TOLERANCE / 100:
            return
        self.best, self.best_total = list(tour), total
        order = self.best
        if self.dummy is not None:
            cut = order.index(self.dummy)
            order = order[cut + 1 :] + order[:cut]
            if order[-1] == self.incumbent.request.first:
                order.reverse()
        self.incumbent.offer(order)
        loss = self._offset - self.incumbent.total
        if loss <= 1e-14 * abs(self._offset):
            self.tighten_bound(total)
        if loss < self._first_loss / 100:
            raise NeedsRescaling

    def tighten_bound(self, bound: float) -> None:
        """Record that no tour is heavier than `bound`. Raise `Finished` if the search is over."""
        if bound <= self.best_total + TOLERANCE:
            self.incumbent.tighten_bound(self.incumbent.total)
        else:
            unscaled = (bound + TOLERANCE - self._bonus) * self._unit + self._offset
            self.incumbent.tighten_bound(unscaled)
        self.incumbent.check()
