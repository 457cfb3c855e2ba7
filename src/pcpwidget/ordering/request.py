"""What a method is asked, and what it answers."""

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

#: Up to this many columns, all their pairs are weighed and cached where only some are needed.
_FEW_COLUMNS = 64
_MANY_COLUMNS = 1000
#: About what it takes to weigh a pair by itself, however few its rows.
_CALL_SECONDS = 1e-3

RowFunction = Callable[[int, Array], Floats]


@dataclass
class Found:
    """A method's answer, as indices into `Request.names`."""

    order: list[int]
    #: How much better another order could be: 0 when proved, None when unknown.
    gap: float | None = None
    positions: list[float] | None = None
    #: Where `gap` speaks of cycles, what no open path scores above.
    path_bound: float | None = None
    notices: tuple[str, ...] = ()
    target: str | None = None
    importance: dict[str, float] = field(default_factory=dict)


@dataclass
class Request:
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
        if isinstance(self.source, Weights):
            purpose = purpose or f"the method {self.method!r}"
            raise InputError(f"{purpose} needs the rows; pass the table instead of its weights")
        return self.source

    def columns(self, purpose: str | None = None) -> list[Column]:
        """The candidates as their axes show them."""
        return [self.cache(purpose).as_shown(name) for name in self.names]

    @property
    def weighs_flips(self) -> bool:
        """Whether flips are asked for and change the measure, so that it chooses them."""
        if isinstance(self.source, Weights):
            return self.flip and self.source.opposed is not None
        return self.flip and find_measure(self.measure).kernel.flips_matter

    def deadline(self) -> float:
        """When a search that begins now must end.

        Slow weights must not leave it with no time at all. A little is kept back to stop a
        solver and write the answer.
        """
        limit = math.inf if isinstance(self.monitor, UntimedMonitor) else self.time_limit
        return max(self.started + limit, time.monotonic() + limit / 4) - min(limit / 20, 0.2)

    def weights(self) -> Weights:
        """All pairs, under the requested measure; with flips, each at its better direction."""
        if self._weights is None:
            self._measured = self._among(self.names)
            self._weights = self._measured.at_best_directions() if self.flip else self._measured
        return self._weights

    def _among(self, names: list[str]) -> Weights:
        if isinstance(self.source, Weights):
            return self.source.subset(names)
        return self.source.get(self.measure, names, monitor=self.monitor, **self.measure_options)

    def rows(self, measure: str | PairFunction, options: dict[str, Any]) -> RowFunction:
        """The weights of a column with others, at a cost in proportion to `n_axes`."""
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
        return np.asarray(directions.max(axis=0) if self.flip else directions[0])

    def _uncached_rows(
        self, measure: str | PairFunction, options: dict[str, Any], names: list[str], pairs: int
    ) -> RowFunction:
        ordered = self.cache().in_table_order(names)
        kernel = self.cache().kernel(measure, ordered, pairs, self.monitor, options)
        position = {name: index for index, name in enumerate(ordered)}
        places = np.array([position[name] for name in names])

        def row(column: int, others: Array) -> Floats:
            ascending = np.argsort(places[others])
            values = np.empty((2 if kernel.flips_matter else 1, len(others)))
            values[:, ascending] = kernel.row(places[column], places[others][ascending])
            return values

        return row

    def pair_seconds(self, measure: str | PairFunction, options: dict[str, Any]) -> float:
        """An estimate of the time to weigh one pair of the candidates."""
        table = self.cache().table
        has_missing = any(table.columns[name].missing is not None for name in self.names)
        return find_measure(measure).kernel.pair_cost(table.n_rows, has_missing, options) / 1e9

    def _all_pairs_are_quick(self, names: list[str]) -> bool:
        """Whether weighing them in blocks beats weighing the adjacent pairs one by one."""
        if len(names) <= _FEW_COLUMNS:
            return True
        if len(names) > _MANY_COLUMNS or issubclass(find_measure(self.measure).kernel, PairKernel):
            return False
        return self.pair_seconds(self.measure, self.measure_options) * len(names) < _CALL_SECONDS

    def gaps(self, order: Sequence[int]) -> Floats:
        """The weight in each gap, and below that the opposed weight if flips matter."""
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
            weights = self._among(names)
        matrices = [weights.values] + ([] if weights.opposed is None else [weights.opposed])
        return np.array([matrix[list(order[:-1]), list(order[1:])] for matrix in matrices])

    def lead_with_first(self, order: Sequence[int]) -> list[int]:
        """The start of an order, with the pinned column moved to its front."""
        pinned = [] if self.first is None else [self.first]
        return (pinned + [int(index) for index in order if index != self.first])[: self.n_axes]

    def _rows_weighed(self, names: list[str]) -> int:
        if isinstance(self.source, Weights):
            return self.source.n_rows
        if self.source.population is None:
            return self.source.table.n_rows
        return (self._measured or self._among(names)).n_rows

    def describe(self, found: Found) -> Ordering:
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
            flipped=fewest_flips(names, gaps[0] - gaps[1]) if self.weighs_flips else [],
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
