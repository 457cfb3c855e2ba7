"""A widget's table, and the results that its scenes share."""

from collections.abc import Sequence
from copy import copy
from functools import partial
from typing import NamedTuple
from weakref import WeakValueDictionary

from ..engines.estimates import EstimatedRows
from ..errors import LimitError
from ..rows.rows import Rows, RowsInMemory
from ..scales.scale import Scale
from ..table import Column, Table
from ..weighting import WeightCache
from ..weighting.population import Population
from .derived.gap_counts import ExactCounts
from .memo import Memo
from .settings.rules import Rules

#: A table with more candidates than this shows only the first `AXES_WHEN_WIDE`.
WIDE_TABLE, AXES_WHEN_WIDE = 100, 50
#: Rows times axes. The page holds two bytes of each.
MAX_SHOWN_CELLS = 130_000_000


def first_axes(table: Table) -> list[str]:
    return table.names[: AXES_WHEN_WIDE if len(table.names) > WIDE_TABLE else None]


class Narrowing(NamedTuple):
    """How some rows came to be left."""

    #: Names the steps.
    key: str
    #: The rows at first, and after each step.
    counts: tuple[int, ...]
    #: On an engine, the rows before the last step, so that going back needs no query.
    before: "Workspace | None" = None


class Workspace:
    def __init__(self, rows: Rows, table: Table, rules: Rules, hover: Sequence[str] = ()) -> None:
        """`table` is the sample of `rows`, with the candidates that the user chose."""
        self.rows, self.table, self.rules = rows, table, rules
        self.hover = [name for name in hover if name in table.columns]
        #: The usual workspace, if this one reads the table as a stored view does.
        self.as_read: Workspace | None = None
        #: What was lost in taking a view over from another table.
        self.notices: list[str] = []
        #: Answers for every row, though it may have to ask an engine. `rows` never waits.
        self.exact: Rows = rows
        self.counts: ExactCounts | None = None
        population = None
        if isinstance(rows, EstimatedRows):
            self.exact, population = rows.exact, Population.of(rows)
            self.counts = None if rows.is_first_look else ExactCounts(rows.exact)
        self._weights = WeightCache(table, population=population)
        self.memo = Memo()
        self.is_wide = len(table.names) > WIDE_TABLE
        self.first_axes = first_axes(table)
        self.narrowing: Narrowing | None = None
        self._whole: Workspace | None = None
        #: By their keys, those of its parts that some scene still shows.
        self.parts: WeakValueDictionary[str, Workspace] = WeakValueDictionary()

    @property
    def whole(self) -> "Workspace":
        """That of the table that came in."""
        return self._whole or self

    def part(self, rows: Rows, table: Table, narrowing: Narrowing) -> "Workspace":
        part = Workspace(rows, table, self.rules, self.hover)
        part._whole, part.narrowing, part.as_read = self, narrowing, self.as_read
        return part

    def fork(self) -> "Workspace":
        """One that starts with these results, and whose own displace none of them."""
        other = copy(self)
        other.memo, other.parts = self.memo.copy(), WeakValueDictionary()
        if self.narrowing:
            other._whole = self.whole.fork()
            other._whole.parts[self.narrowing.key] = other
        return other

    def reading(self, as_format_1: bool, keep_names: bool) -> "Workspace":
        usual = self.as_read or self
        table = usual.table.in_format_1(keep_names) if as_format_1 else usual.table
        if table is usual.table or self is not usual:
            return usual if table is usual.table else self
        earlier = Workspace(RowsInMemory(table), table, self.rules, self.hover)
        earlier.as_read = usual
        return earlier

    def weight_cache(self, table: Table, scales: dict[str, Scale]) -> WeightCache:
        """Keeps whatever the last one weighed that still holds."""
        cache = self._weights if self._weights.table is table else self._weights.with_table(table)
        self._weights = cache = cache.with_scales(scales)
        return cache

    def with_categories(self, categories: dict[str, list[str]]) -> Table:
        def reordered(name: str) -> Column:
            build = partial(self.table.columns[name].with_categories, categories[name])
            return self.memo.get(("categories", name), categories[name], build)

        if not categories:
            return self.table
        columns = [reordered(name) for name in categories]
        return self.memo.get(
            "table by categories", columns, lambda: self.table.with_columns(*columns)
        )

    def check_room_for(self, n_axes: int) -> None:
        cells = self.table.n_rows * n_axes
        if cells > MAX_SHOWN_CELLS:
            raise LimitError(
                f"that would show {cells:,} cells, past the limit of {MAX_SHOWN_CELLS:,}; "
                "show fewer axes with columns=[...], or a sample of the rows"
            )
