"""`Rows`, the interface through which scenes, weights and exports query a table.

A block is a `Table` of some of the rows. Bins and conditions are functions of a block, and counts
and moments add across blocks, so a table of any size can be queried a partition at a time.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..arrays import Array, Floats
from ..progress import Monitor
from ..scales.scale import Scale
from ..table.cells import sorted_rows
from ..table.column import Number
from ..table.table import Table
from .filters import EVERY_ROW, Filter


class Summary(NamedTuple):
    """A column's count of missing values, and its extent."""

    missing: int
    #: The least and greatest finite values, if there are any.
    extent: tuple[Number, Number] | None


class Bins(NamedTuple):
    """A way to assign each row to one of `size` bins."""

    size: int
    #: Returns the bin of each row of a block, from 0 to `size - 1`.
    of: Callable[[Table], Array]
    #: The columns that `of` reads. With none, an engine fetches them all.
    names: Sequence[str] = ()
    #: The bin of each scale code, if a row's bin depends only on its code in one column.
    lookup: Array | None = None

    @classmethod
    def by_code(cls, scale: Scale, size: int, lookup: Array) -> "Bins":
        """Return bins that look up each row's code on a scale in `lookup`."""
        return cls(
            size, lambda block: lookup.take(scale.codes_in(block)), [scale.column.name], lookup
        )


class Moments(NamedTuple):
    """Counts, sums and sums of products of axis positions, as square matrices.

    Entry [i, j] of each is taken over the rows that have values in both columns.
    """

    counts: Floats
    #: Entry [i, j] sums the positions of column i.
    sums: Floats
    products: Floats


class Rows(Protocol):
    """The queries that a table answers. tests/rows/test_rows_contract.py tests the contract."""

    @property
    def n_rows(self) -> int: ...

    @property
    def sample(self) -> Table:
        """The rows to draw, with every category and extreme. It also defines column types."""

    def summary(self, name: str) -> Summary: ...

    def counts(self, bins: Sequence[Bins], where: Filter = EVERY_ROW) -> Array:
        """Count the rows in each combination of bins, with an array axis for each of `bins`."""

    def moments(self, scales: Sequence[Scale], where: Filter = EVERY_ROW) -> Moments: ...

    def sums(
        self,
        function: Callable[[Table], Sequence[Array]],
        names: Iterable[str],
        where: Filter = EVERY_ROW,
        monitor: Monitor | None = None,
    ) -> list[Array]:
        """Apply `function` to the columns `names` of each block, and sum its arrays over blocks."""

    def first_rows(
        self,
        where: Filter,
        count: int,
        names: Sequence[str],
        by: str | None = None,
        down: bool = False,
    ) -> Table:
        """Return the first `count` rows that pass, sorted `by` a column, descending if `down`.

        Ties keep their order, and missing values are last.
        """

    def filtered(self, where: Filter) -> Any:
        """Return the rows that pass, in the type of the user's own table."""


class Queries(Rows, Protocol):
    """The exact `Rows` behind estimates. Each answer may be slow, so no gesture asks for one."""

    @property
    def n_uniform(self) -> int:
        """How many of the sample's first rows were drawn uniformly."""

    def check_countable(self, names: Iterable[str]) -> None:
        """Raise `InputError` if no query can read one of these columns."""

    def count(self, where: Filter = EVERY_ROW, monitor: Monitor | None = None) -> int: ...

    def first_rows(
        self,
        where: Filter,
        count: int,
        names: Sequence[str],
        by: str | None = None,
        down: bool = False,
        monitor: Monitor | None = None,
    ) -> Table: ...

    def sample_of(self, where: Filter, count: int, monitor: Monitor | None = None) -> Table:
        """Return a new sample of the `count` rows that pass a filter."""

    def narrowed(self, where: Filter, keeps: bool, count: int, monitor: Monitor) -> "OpenedRows":
        """Return the `count` rows that pass a filter or, if `keeps` is false, that fail it."""


class OpenedRows(Rows, Hashable, Protocol):
    """`Rows` that answer at once, and say what else they can do. `open_rows` returns them.

    A user's own `Rows` need none of these members, as `CustomRows` adds them.
    """

    @property
    def queries(self) -> Queries | None:
        """The source of exact answers if these rows only estimate, and otherwise None."""

    @property
    def exact(self) -> Rows:
        """The rows that answer exactly, however long that takes."""

    @property
    def is_first_look(self) -> bool:
        """Whether the sample is provisional, and may lack categories and extremes."""

    def surveyed(self, monitor: Monitor | None = None) -> "OpenedRows":
        """Return the rows with their final sample. Only a first look gives other rows."""

    def check_countable(self, names: Iterable[str]) -> None:
        """Raise `InputError` if one of these columns cannot be counted exactly."""


def block_cells(block: Table, bins: Sequence[Bins]) -> Array:
    """Return each row's flat index in the contingency table of `bins`."""
    return joint_cells([each.of(block) for each in bins], [each.size for each in bins])


def joint_cells(binned: Sequence[Array], shape: Sequence[int]) -> Array:
    """Return each row's flat index in an array of `shape`, as `np.ravel_multi_index` does."""
    cells = binned[0].astype(np.min_scalar_type(math.prod(shape)), copy=len(binned) > 1)
    for each, size in zip(binned[1:], shape[1:], strict=True):
        cells *= cells.dtype.type(size)
        cells += each.astype(cells.dtype, copy=False)
    return cells


def count_blocks(tables: Sequence[Sequence[Bins]], block: Table) -> list[Array]:
    """Return a block's contingency table for each list of bins, computing shared bins once."""
    shared = {id(each): each for bins in tables for each in bins}
    binned = {key: each.of(block) for key, each in shared.items()}
    return [_counted([binned[id(b)] for b in bins], bins, block.n_rows) for bins in tables]


def count_block(block: Table, bins: Sequence[Bins], where: Filter) -> Array:
    """Return the contingency table of the rows of a block that pass a filter."""
    rows = where.mask(block) if where.conditions else slice(None)
    n_rows = np.count_nonzero(where.mask(block)) if where.conditions else block.n_rows
    return _counted([each.of(block)[rows] for each in bins], bins, int(n_rows))


def _counted(binned: Sequence[Array], bins: Sequence[Bins], n_rows: int) -> Array:
    shape = [each.size for each in bins]
    if not shape:
        return np.array(n_rows)
    return np.bincount(joint_cells(binned, shape), minlength=math.prod(shape)).reshape(shape)


def block_moments(block: Table, scales: Sequence[Scale], where: Filter = EVERY_ROW) -> Moments:
    positions = np.array([scale.positions(scale.column_in(block)) for scale in scales])
    positions = positions[:, where.mask(block)] if where.conditions else positions
    present, known = 1.0 - np.isnan(positions), np.nan_to_num(positions)
    return Moments(present @ present.T, known @ present.T, known @ known.T)


class RowsInMemory:
    """`OpenedRows` for a table in memory, which is both its only block and its sample."""

    queries: Queries | None = None
    is_first_look = False

    def __init__(self, table: Table) -> None:
        self.sample, self.n_rows = table, table.n_rows

    @property
    def exact(self) -> Rows:
        return self

    def surveyed(self, monitor: Monitor | None = None) -> OpenedRows:
        return self

    def check_countable(self, names: Iterable[str]) -> None:
        """Accept any columns, as all can be counted in memory."""

    def summary(self, name: str) -> Summary:
        column = self.sample.columns[name]
        return Summary(0 if column.missing is None else int(column.missing.sum()), column.extent)

    def counts(self, bins: Sequence[Bins], where: Filter = EVERY_ROW) -> Array:
        return count_block(self.sample, bins, where)

    def moments(self, scales: Sequence[Scale], where: Filter = EVERY_ROW) -> Moments:
        return block_moments(self.sample, scales, where)

    def sums(
        self,
        function: Callable[[Table], Sequence[Array]],
        names: Iterable[str],
        where: Filter = EVERY_ROW,
        monitor: Monitor | None = None,
    ) -> list[Array]:
        return list(function(self.sample.narrowed(where.mask(self.sample), names)))

    def first_rows(
        self,
        where: Filter,
        count: int,
        names: Sequence[str],
        by: str | None = None,
        down: bool = False,
    ) -> Table:
        numbers = np.flatnonzero(where.mask(self.sample))
        if by is not None:
            numbers = sorted_rows(self.sample.column(by), numbers, down)
        return self.sample.narrowed(numbers[:count], names)

    def filtered(self, where: Filter) -> Any:
        return self.sample.take(where.mask(self.sample).copy())
