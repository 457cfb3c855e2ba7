"""The input (`Request`) and output (`MethodResult`) of an ordering method."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError
from ..progress import Monitor, UntimedMonitor
from ..table import Column
from ..weighting import WeightCache, Weights
from ..weighting.measures.custom import PairFunction
from ..weighting.measures.kernel import PairKernel
from ..weighting.registry import find_measure
from .flips import fewest_flips
from .result import Ordering

#: Up to this many columns, all pairs are weighed and cached even if only some are needed.
_FEW_COLUMNS = 64
_MANY_COLUMNS = 1000
#: The approximate overhead of weighing one pair by itself, however few its rows.
_CALL_SECONDS = 1e-3

RowFunction = Callable[[int, Array], Floats]


@dataclass
class MethodResult:
    """A method's answer, as indices into `Request.names`."""

    order: list[int]
    #: How much better another order could be: 0 when proved, None when unknown.
    gap: float | None = None
    positions: list[float] | None = None
    #: If `gap` refers to cycles, an upper bound on the score of any open path.
    path_bound: float | None = None
    notices: tuple[str, ...] = ()
    target: str | None = None
    importance: dict[str, float] = field(default_factory=dict)


@dataclass
class Request:
    """The checked arguments of `find_order`, with lazy access to the weights that a method needs.

    `names` are the candidate columns. Methods refer to them by index.
    """

    source: WeightCache | Weights
    names: list[str]
    method: str
    measure: str | PairFunction
    measure_options: dict[str, Any]
    n_axes: int
    cycle: bool
    time_limit: float
    seed: int
    monitor: Monitor
    started: float
    flip: bool = False
    first: int | None = None
    #: The answer to fall back on if the method is cancelled.
    best: Ordering | None = None
    _measured: Weights | None = field(default=None, repr=False)
    _weights: Weights | None = field(default=None, repr=False)

    @property
    def has_table(self) -> bool:
        return isinstance(self.source, WeightCache)

    def cache(self, purpose: str | None = None) -> WeightCache:
        """Return the table's cache. If only weights were given, raise that `purpose` needs rows."""
        if isinstance(self.source, Weights):
            purpose = purpose or f"the method {self.method!r}"
            raise InputError(f"{purpose} needs the rows; pass the table instead of its weights")
        return self.source

    def columns(self, purpose: str | None = None) -> list[Column]:
        """Return the candidate columns, transformed by their axes' scales."""
        return [self.cache(purpose).scaled_column(name) for name in self.names]

    @property
    def measure_chooses_flips(self) -> bool:
        """Whether flips are requested and affect the weights, so that the measure decides them."""
        if isinstance(self.source, Weights):
            return self.flip and self.source.opposed is not None
        return self.flip and find_measure(self.measure).kernel.flips_matter

    def deadline(self) -> float:
        """Return the `time.monotonic` time at which a search that begins now must end.

        It gets a quarter of the limit even if weighing used it all up. A little is held back to
        stop a solver and build the result.
        """
        limit = math.inf if isinstance(self.monitor, UntimedMonitor) else self.time_limit
        return max(self.started + limit, time.monotonic() + limit / 4) - min(limit / 20, 0.2)

    def weights(self) -> Weights:
        """Return the weights of all pairs; with `flip`, each at its better relative direction."""
        if self._weights is None:
            self._measured = self._weights_among(self.names)
            self._weights = self._measured.at_best_directions() if self.flip else self._measured
        return self._weights

    def _weights_among(self, names: list[str]) -> Weights:
        if isinstance(self.source, Weights):
            return self.source.subset(names)
        return self.source.get(self.measure, names, monitor=self.monitor, **self.measure_options)

    def rows(self, measure: str | PairFunction, options: dict[str, Any]) -> RowFunction:
        """Return a function that gives one column's weights with some others.

        If few of the candidates get an axis, weights are computed on demand instead of for all
        pairs.
        """
        if isinstance(self.source, Weights):
            values = self.weights().values
        elif 2 * self.n_axes >= len(self.names) or self.source.has(measure, self.names, **options):
            weights = self.source.get(measure, self.names, monitor=self.monitor, **options)
            values = (weights.at_best_directions() if self.flip else weights).values
        else:
            row = self._uncached_rows(measure, options, self.names, self.n_axes * len(self.names))
            return lambda column, others: self._at_allowed_direction(row(column, others))
        return lambda column, others: values[column, others]

    def _at_allowed_direction(self, directions: Floats) -> Floats:
        """Reduce stacked (unflipped, flipped) weights: with `flip` the better, else the first."""
        return np.asarray(directions.max(axis=0) if self.flip else directions[0])

    def _uncached_rows(
        self, measure: str | PairFunction, options: dict[str, Any], names: list[str], pairs: int
    ) -> RowFunction:
        """Return a function that computes `Kernel.row` on demand, for indices into `names`."""
        ordered = self.cache().in_table_order(names)
        kernel = self.cache().kernel(measure, ordered, pairs, self.monitor, options)
        position = {name: index for index, name in enumerate(ordered)}
        kernel_indices = np.array([position[name] for name in names])

        def row(column: int, others: Array) -> Floats:
            ascending = np.argsort(kernel_indices[others])
            values = np.empty((2 if kernel.flips_matter else 1, len(others)))
            values[:, ascending] = kernel.row(
                kernel_indices[column], kernel_indices[others][ascending]
            )
            return values

        return row

    def pair_seconds(self, measure: str | PairFunction, options: dict[str, Any]) -> float:
        """Estimate the seconds that it takes to weigh one pair of the candidates."""
        table = self.cache().table
        has_missing = any(table.columns[name].missing is not None for name in self.names)
        return find_measure(measure).kernel.pair_cost(table.n_rows, has_missing, options) / 1e9

    def _all_pairs_are_quick(self, names: list[str]) -> bool:
        """Return whether weighing all pairs in blocks beats weighing adjacent ones one by one."""
        if len(names) <= _FEW_COLUMNS:
            return True
        if len(names) > _MANY_COLUMNS or issubclass(find_measure(self.measure).kernel, PairKernel):
            return False
        return self.pair_seconds(self.measure, self.measure_options) * len(names) < _CALL_SECONDS

    def gaps(self, order: Sequence[int]) -> Floats:
        """Return the weights of adjacent pairs as a row, then flipped ones if flips matter."""
        names, weights = [self.names[index] for index in order], self._measured
        if weights is None:
            order = range(len(names))
            if not (
                isinstance(self.source, Weights)
                or self._all_pairs_are_quick(names)
                or self.source.has(self.measure, names, **self.measure_options)
            ):
                row = self._uncached_rows(self.measure, self.measure_options, names, len(names))
                return np.hstack([row(a, np.array([b])) for a, b in pairwise(order)])
            weights = self._weights_among(names)
        matrices = [weights.values] + ([] if weights.opposed is None else [weights.opposed])
        return np.array([matrix[list(order[:-1]), list(order[1:])] for matrix in matrices])

    def pin_and_truncate(self, order: Sequence[int]) -> list[int]:
        """Move the column `first`, if any, to the front of `order`, and keep `n_axes` columns."""
        pinned = [] if self.first is None else [self.first]
        return (pinned + [int(index) for index in order if index != self.first])[: self.n_axes]

    def _rows_weighed(self, names: list[str]) -> int:
        if isinstance(self.source, Weights):
            return self.source.n_rows
        if self.source.population is None:
            return self.source.table.n_rows
        return (self._measured or self._weights_among(names)).n_rows

    def describe(self, found: MethodResult) -> Ordering:
        """Score a method's result, and turn it into a public `Ordering`."""
        order = found.order
        names, gaps = [self.names[index] for index in order], self.gaps(order)
        score = float(self._at_allowed_direction(gaps).sum())
        closing = float(self.weights().values[order[-1], order[0]]) if self.cycle else 0.0
        bound = None if found.gap is None else score + found.gap
        given = self.source.measure if isinstance(self.source, Weights) else None
        return Ordering(
            columns=names,
            score=score,
            bound=bound if found.path_bound is None else max(found.path_bound, score),
            is_optimal=found.gap == 0,
            flipped=fewest_flips(names, gaps[0] - gaps[1]) if self.measure_chooses_flips else [],
            positions=found.positions,
            method=self.method,
            measure=given or find_measure(self.measure).name,
            seconds=time.monotonic() - self.started,
            measure_options=dict(self.measure_options),
            cycle_score=score + closing if self.cycle else None,
            cycle_bound=bound + closing if self.cycle and bound is not None else None,
            notices=found.notices,
            first=None if self.first is None else self.names[self.first],
            n_candidates=len(self.names),
            n_rows=self._rows_weighed(names),
            target=found.target,
            importance=found.importance,
        )
