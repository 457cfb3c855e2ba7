"""The one seam to the data: what scenes, weights and export may ask of a table's rows.

Bins and conditions are functions of a block of rows, and counts and moments add across blocks.
So a table of any size can answer them, a partition at a time.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..arrays import Array, Floats
from .cells import sorted_rows
from .column import Number
from .filters import EVERY_ROW, Filter
from .scale import Scale
from .table import Table


class Summary(NamedTuple):
    missing: int
    #: The least and greatest finite values, if there are any.
    extent: tuple[Number, Number] | None


class Bins(NamedTuple):
    size: int
    #: The bin of each row of a block, from 0 to `size - 1`.
    of: Callable[[Table], Array]

    @classmethod
    def by_code(cls, scale: Scale, size: int, lookup: Array) -> "Bins":
        return cls(size, lambda block: lookup.take(scale.codes_in(block)))


class Moments(NamedTuple):
    """Of axis positions. Entry [i, j] of each is over the rows that have both columns."""

    counts: Floats
    #: Of column i.
    sums: Floats
    products: Floats


class Rows(Protocol):
    """tests/table/test_rows_contract.py holds any implementation to this."""

    @property
    def n_rows(self) -> int: ...

    @property
    def sample(self) -> Table:
        """What each column is, and the rows to draw, with every category and extreme value."""

    def summary(self, name: str) -> Summary: ...

    def counts(self, bins: Sequence[Bins], where: Filter = EVERY_ROW) -> Array:
        """The rows in each combination of bins: an array with an axis for each of `bins`."""

    def moments(self, scales: Sequence[Scale], where: Filter = EVERY_ROW) -> Moments: ...

    def page(self, where: Filter, part: slice, by: str | None = None, down: bool = False) -> Array:
        """Row numbers, sorted `by` a column. Ties keep their order, and missing values are last."""

    def block(self, numbers: Array, names: Sequence[str]) -> Table:
        """Some columns at some rows."""

    def filtered(self, where: Filter) -> Any:
        """The rows, as the type that came in."""


def count_block(block: Table, bins: Sequence[Bins], where: Filter) -> Array:
    shape = [each.size for each in bins]
    if not bins:
        return np.array(np.count_nonzero(where.mask(block)))
    cells = bins[0].of(block).astype(np.min_scalar_type(np.prod(shape)), copy=False)
    for each in bins[1:]:
        cells = cells * cells.dtype.type(each.size) + each.of(block).astype(cells.dtype, copy=False)
    kept = cells[where.mask(block)] if where.conditions else cells
    return np.bincount(kept, minlength=np.prod(shape)).reshape(shape)


def block_moments(block: Table, scales: Sequence[Scale], where: Filter) -> Moments:
    positions = np.array([scale.positions(scale.column_in(block)) for scale in scales])
    positions = positions[:, where.mask(block)] if where.conditions else positions
    present, known = 1.0 - np.isnan(positions), np.nan_to_num(positions)
    return Moments(present @ present.T, known @ present.T, known @ known.T)


class RowsInMemory:
    """The whole table is its one block, and its sample."""

    def __init__(self, table: Table) -> None:
        self.sample, self.n_rows = table, table.n_rows
        self._sorted: tuple[object, Array] = (None, np.zeros(0))

    def summary(self, name: str) -> Summary:
        column = self.sample.columns[name]
        return Summary(0 if column.missing is None else int(column.missing.sum()), column.extent)

    def counts(self, bins: Sequence[Bins], where: Filter = EVERY_ROW) -> Array:
        return count_block(self.sample, bins, where)

    def moments(self, scales: Sequence[Scale], where: Filter = EVERY_ROW) -> Moments:
        return block_moments(self.sample, scales, where)

    def page(self, where: Filter, part: slice, by: str | None = None, down: bool = False) -> Array:
        key, numbers = self._sorted
        if key != (where, by, down):
            numbers = np.flatnonzero(where.mask(self.sample))
            if by is not None:
                numbers = sorted_rows(self.sample.column(by), numbers, down)
            self._sorted = (where, by, down), numbers
        return numbers[part]

    def block(self, numbers: Array, names: Sequence[str]) -> Table:
        return self.sample.narrowed(numbers, names)

    def filtered(self, where: Filter) -> Any:
        return self.sample.take(where.mask(self.sample).copy())
