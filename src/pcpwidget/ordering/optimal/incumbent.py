"""The state of a search: the best order so far, the upper bound, and the deadline."""

import time
from functools import cached_property

import numpy as np

from ...arrays import Floats
from ..request import MethodResult, Request
from .degrees import degree_bound

_REPORT_SECONDS = 0.1


class Finished(Exception):
    """The search is over: the order is proved, or time has run out."""


class Incumbent:
    """The best order so far. `total` and `bound` refer to the path, or with `cycle` the tour."""

    def __init__(self, request: Request, values: Floats, order: list[int]) -> None:
        self.request = request
        self.values = values
        self.order = order
        self.total = self.total_of(order)
        self.bound = np.inf
        self.stage = "Searching"
        self.began = time.monotonic()
        self.deadline = request.deadline()
        self._has_improved = True
        self._reported = -np.inf

    def total_of(self, order: list[int]) -> float:
        closing = self.values[order[-1], order[0]] if self.request.cycle else 0
        return float(self.values[order[:-1], order[1:]].sum() + closing)

    def offer(self, order: list[int]) -> None:
        """Keep `order` if it beats the best so far."""
        total = self.total_of(order)
        if total > self.total:
            self.order, self.total, self._has_improved = order, total, True

    def tighten_bound(self, bound: float) -> None:
        """Record that no order scores above `bound`."""
        if bound < self.bound:
            self.bound, self._has_improved = bound, True

    def share_of_time(self) -> float:
        """Return the share of the search's time that is used, from 0 to 1."""
        span = self.deadline - self.began
        return min((time.monotonic() - self.began) / span, 1.0) if span > 0 else 1.0

    def check(self) -> None:
        """Report progress, and raise if the search should end."""
        now = time.monotonic()
        if self.bound <= self.total or now >= self.deadline:
            raise Finished
        best = None
        if self._has_improved and now - self._reported >= _REPORT_SECONDS:
            self._has_improved, self._reported = False, now
            best = self.request.describe(self.found())
        share = self.share_of_time() if np.isfinite(self.deadline) else None
        self.request.monitor.step(self.stage, share, best)

    def found(self) -> MethodResult:
        """Return the best order so far, with its gap to the bound."""
        gap = max(float(self.bound - self.total), 0.0)
        if not self.request.cycle:
            return MethodResult(self._oriented_order(), gap)
        # Closing any path to a cycle adds at least the lowest weight, which bounds paths too.
        path_bound = min(self.total + gap - self._least_weight, self._path_degree_bound)
        return MethodResult(self._oriented_order(), gap, path_bound=path_bound)

    @cached_property
    def _least_weight(self) -> float:
        rows = range(len(self.values) - 1)
        return min((float(self.values[i, i + 1 :].min()) for i in rows), default=0.0)

    @cached_property
    def _path_degree_bound(self) -> float:
        n_axes = self.request.n_axes
        return degree_bound(self.values, n_axes, cycle=False) if n_axes > 1 else 0.0

    def _oriented_order(self) -> list[int]:
        """Return the order, starting at `first` if pinned, or else with its heavier end pair.

        Without `first`, a cycle is cut at its weakest pair.
        """
        order, first, values = self.order, self.request.first, self.values
        if self.request.cycle:
            weakest = int(values[order, np.roll(order, 1)].argmin())
            cut = weakest if first is None else order.index(first)
            order = order[cut:] + order[:cut]
        if len(order) < 2:
            return order
        if first is not None:
            backwards = self.request.cycle and values[first, order[-1]] > values[first, order[1]]
            return [first, *order[:0:-1]] if backwards else order
        return max(order, order[::-1], key=lambda path: (values[path[0], path[1]], -path[0]))
