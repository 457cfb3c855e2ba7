"""Conditions that select rows, and can be evaluated on any block of a table's rows."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Mask
from ..scales.scale import MISSING, Scale, decode
from ..table.brushes import Brush, brush_mask
from ..table.column import Column
from ..table.table import Table


class Condition(ABC):
    """A test that each row passes or fails."""

    _last: tuple[Table, Mask] | None = None

    def mask(self, block: Table) -> Mask:
        """Return the read-only mask of the rows that pass.

        The last mask is cached, because a table in memory is the same block on every call.
        """
        last = self._last
        if last is None or last[0] is not block:
            last = self._last = (block, self._select(block))
            last[1].flags.writeable = False
        return last[1]

    @property
    @abstractmethod
    def names(self) -> list[str]:
        """The names of the columns that the condition reads."""

    @abstractmethod
    def _select(self, block: Table) -> Mask: ...


@dataclass(eq=False)
class Brushed(Condition):
    """The rows that a brush on one column selects."""

    column: Column
    brush: Brush

    @property
    def names(self) -> list[str]:
        return [self.column.name]

    def _select(self, block: Table) -> Mask:
        return brush_mask(block.matching_column(self.column), self.brush)


@dataclass(eq=False)
class SumWithin(Condition):
    """The rows whose weighted sum of axis positions lies within `ends`.

    A missing value counts as its column's position in `fill`. Without one, the row fails.
    """

    scales: Sequence[Scale]
    weights: Mapping[str, float]
    fill: Mapping[str, float]
    ends: tuple[float, float]

    @property
    def names(self) -> list[str]:
        return list(self.weights)

    def _select(self, block: Table) -> Mask:
        total = np.zeros(block.n_rows)
        for scale in self.scales:
            name, codes = scale.column.name, scale.codes_in(block)
            positions = decode(codes)
            positions[codes == MISSING] = self.fill.get(name, np.nan)
            total += self.weights[name] * positions
        return np.asarray((total >= self.ends[0]) & (total <= self.ends[1]))


@dataclass(eq=False)
class Listed(Condition):
    """The rows of an explicit mask. It works only on a table in memory, which is one block."""

    rows: Mask

    @property
    def names(self) -> list[str]:
        return []

    def _select(self, block: Table) -> Mask:
        return self.rows


@dataclass(eq=False)
class Filter(Condition):
    """The rows that meet all of the `conditions`."""

    conditions: Sequence[Condition]

    @property
    def names(self) -> list[str]:
        return [name for condition in self.conditions for name in condition.names]

    def _select(self, block: Table) -> Mask:
        selected = np.ones(block.n_rows, dtype=bool)
        for condition in self.conditions:
            selected &= condition.mask(block)
        return selected


class _EveryRow(Filter):
    def mask(self, block: Table) -> Mask:
        """Return the mask uncached: all tables share this filter, so it must keep none alive."""
        return self._select(block)


EVERY_ROW = _EveryRow(())
