"""What is worked out over an engine's batches, besides the survey."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic

import numpy as np
import pyarrow.compute as compute

from ..arrays import Array
from ..rows.filters import Filter
from ..table import Table
from ..table.cells import sorted_rows
from .blocks import Reader, read_block, rows_at
from .engine import Batch, T, Tally
from .survey import Picked


@dataclass
class Sums:
    """Arrays that add across blocks."""

    function: Callable[[Table], Sequence[Array]]
    readers: Sequence[Reader]

    def of(self, batch: Batch, position: int) -> list[Array]:
        return list(self.function(read_block(batch, self.readers)))

    def merged(self, first: list[Array], second: list[Array]) -> list[Array]:
        return [np.asarray(a + b) for a, b in zip(first, second, strict=True)]


@dataclass
class Where(Generic[T]):
    """Another tally, of the rows that meet conditions which the engine cannot test."""

    tally: Tally[T]
    where: Filter
    readers: Sequence[Reader]

    def of(self, batch: Batch, position: int) -> T:
        kept = self.where.mask(read_block(batch, self.readers))
        return self.tally.of(batch.filter(kept), position)

    def merged(self, first: T, second: T) -> T:
        return self.tally.merged(first, second)


@dataclass
class FirstRows:
    """So many rows, by a column or else in the table's order. Ties keep their order."""

    count: int
    #: A reader, or the place of a column of text that has none.
    by: Reader | int | None
    down: bool

    def of(self, batch: Batch, position: int) -> Picked:
        rows = self._first(batch)
        return Picked(rows_at(batch, rows), rows + position)

    def merged(self, first: Picked, second: Picked) -> Picked:
        both = Picked.joined([first, second])
        both = both.at(np.argsort(both.positions))
        return both.at(self._first(both.rows))

    def _first(self, batch: Batch) -> Array:
        if self.by is None:
            return np.arange(min(self.count, len(batch)))
        if isinstance(self.by, int):
            way = "descending" if self.down else "ascending"
            order = compute.sort_indices(batch, [(str(self.by), way)])
            return np.asarray(order[: self.count], np.int64)
        column = self.by.read(batch)
        rows, present = np.arange(len(batch)), column.present()
        if len(present) > self.count > 0:
            # Sorting only the rows that can be among the first is ten times as quick.
            place = len(present) - self.count if self.down else self.count - 1
            last = np.partition(present, place)[place]
            rows = np.flatnonzero(column.values >= last if self.down else column.values <= last)
        return sorted_rows(column, rows, self.down)[: self.count]
