"""What a method is asked, and what it answers."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError
from ..progress import Monitor
from ..table import Column
from ..weighting import WeightCache, Weights
from ..weighting.custom import PairFunction
from ..weighting.registry import find_measure
from .result import Ordering

#: Up to this many columns, all their pairs are weighed and cached where only some are needed.
_FEW_COLUMNS = 64

RowFunction = Callable[[int, Array], Floats]


@dataclass
class Found:
    """A method's answer, as indices into `Request.names`."""

    order: list[int]
    #: How much better another order could be: 0 when proved, None when unknown.
    gap: float | None = None
    positions: list[float] | None = None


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
    first: int | None = None
    #: The answer to fall back on if the method is cancelled.
    best: Ordering | None = None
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
        table = self.cache(purpose).table
        return [table.columns[name] for name in self.names]

    def weights(self) -> Weights:
        """All pairs, under the requested measure."""
        if self._weights is None:
            self._weights = self._among(self.names)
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
            values = self.source.get(measure, self.names, monitor=self.monitor, **options).values
        else:
            return self._uncached_rows(measure, options, self.names, self.n_axes * len(self.names))
        return lambda column, others: values[column, others]

    def _uncached_rows(
        self, measure: str | PairFunction, options: dict[str, Any], names: list[str], pairs: int
    ) -> RowFunction:
        ordered = self.cache().in_table_order(names)
        kernel = self.cache().kernel(measure, ordered, pairs, self.monitor, options)
        position = {name: index for index, name in enumerate(ordered)}
        places = np.array([position[name] for name in names])

        def row(column: int, others: Array) -> Floats:
            rising = np.argsort(places[others])
            values = np.empty(len(others))
            values[rising] = kernel.row(places[column], places[others][rising])
            return values

        return row

    def score(self, order: Sequence[int]) -> float:
        if self._weights is not None:
            return float(self._weights.values[order[:-1], order[1:]].sum())
        names = [self.names[index] for index in order]
        if (
            isinstance(self.source, Weights)
            or len(names) <= _FEW_COLUMNS
            or self.source.has(self.measure, names, **self.measure_options)
        ):
            return self._among(names).score(names)
        row = self._uncached_rows(self.measure, self.measure_options, names, len(names))
        return float(sum(row(a, np.array([b]))[0] for a, b in pairwise(range(len(names)))))

    def lead_with_first(self, order: Sequence[int]) -> list[int]:
        """The start of an order, with the pinned column moved to its front."""
        pinned = [] if self.first is None else [self.first]
        return (pinned + [int(index) for index in order if index != self.first])[: self.n_axes]

    def describe(self, found: Found) -> Ordering:
        order = found.order
        score = self.score(order)
        given = self.source.measure if isinstance(self.source, Weights) else None
        return Ordering(
            columns=[self.names[index] for index in order],
            score=score,
            bound=None if found.gap is None else score + found.gap,
            is_optimal=found.gap == 0,
            positions=found.positions,
            method=self.method,
            measure=given or find_measure(self.measure).name,
            seconds=time.monotonic() - self.started,
            measure_options=dict(self.measure_options),
            cycle_score=score + self.score([order[-1], order[0]]) if self.cycle else None,
        )
