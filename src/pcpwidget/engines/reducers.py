"""The reducers that run over an engine's batches, other than the survey."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic

import numpy as np
import pyarrow.compute as compute

from ..arrays import Array
from ..rows.filters import Filter
from ..table import Table
from ..table.cells import sorted_rows
from .blocks import ColumnReader, read_block, rows_at
from .engine import Batch, Reducer, T
from .survey import PickedRows


@dataclass
class Sums:
    """A reducer that sums the arrays that `function` returns for each block."""

    function: Callable[[Table], Sequence[Array]]
    readers: Sequence[ColumnReader]

    def of(self, batch: Batch, position: int) -> list[Array]:
        return list(self.function(read_block(batch, self.readers)))

    def merged(self, first: list[Array], second: list[Array]) -> list[Array]:
        return [np.asarray(a + b) for a, b in zip(first, second, strict=True)]


@dataclass
class Where(Generic[T]):
    """A reducer that filters batches for another, by conditions that the engine cannot test."""

    reducer: Reducer[T]
    where: Filter
    readers: Sequence[ColumnReader]

    def of(self, batch: Batch, position: int) -> T:
        kept = self.where.mask(read_block(batch, self.readers))
        return self.reducer.of(batch.filter(kept), position)

    def merged(self, first: T, second: T) -> T:
        return self.reducer.merged(first, second)


@dataclass
class FirstRows:
    """A reducer that keeps the first `count` rows, sorted stably `by` a column if one is given."""

    count: int
    #: The sort key: a column's reader, the place of a text column that has none, or None.
    by: ColumnReader | int | None
    down: bool

    def of(self, batch: Batch, position: int) -> PickedRows:
        rows = self._first(batch)
        return PickedRows(rows_at(batch, rows), rows + position)

    def merged(self, first: PickedRows, second: PickedRows) -> PickedRows:
        both = PickedRows.joined([first, second])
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
