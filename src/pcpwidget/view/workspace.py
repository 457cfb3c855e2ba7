"""The workspace: a widget's table, and the caches that its scenes share."""

from collections.abc import Sequence
from copy import copy
from functools import partial
from typing import NamedTuple
from weakref import WeakValueDictionary

from ..errors import LimitError
from ..rows.rows import OpenedRows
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
    """Return the columns that have an axis by default."""
    return table.names[: AXES_WHEN_WIDE if len(table.names) > WIDE_TABLE else None]


class Narrowing(NamedTuple):
    """The record of the Keep and Exclude steps that produced a subset of the rows."""

    #: A hash of the steps.
    key: str
    #: The number of rows before the first step, and after each.
    counts: tuple[int, ...]
    #: On an engine, the workspace before the last step, so that going back needs no query.
    before: "Workspace | None" = None


class Workspace:
    """A table, or a subset of its rows, with the rules for its settings and its cached results."""

    def __init__(
        self, rows: OpenedRows, table: Table, rules: Rules, hover: Sequence[str] = ()
    ) -> None:
        """Wrap `rows`. `table` is their sample, with the candidate columns that the user chose."""
        self.rows, self.table, self.rules = rows, table, rules
        self.hover = [name for name in hover if name in table.columns]
        #: The workspace that this one replaces, if `older_states.py` made it for a view state.
        self.normal_workspace: Workspace | None = None
        #: Notices from migrating a view from another table.
        self.notices: list[str] = []
        #: The cache of counts from queries. None if the rows have no queries, or are a first look.
        self.counts = ExactCounts(rows.queries) if rows.queries and not rows.is_first_look else None
        self._weights = WeightCache(table, population=Population.of(rows))
        self.memo = Memo()
        self.is_wide = len(table.names) > WIDE_TABLE
        self.first_axes = first_axes(table)
        self.narrowing: Narrowing | None = None
        self._whole: Workspace | None = None
        #: The subset workspaces that some scene still uses, by `Narrowing.key`.
        self.subsets: WeakValueDictionary[str, Workspace] = WeakValueDictionary()

    @property
    def whole(self) -> "Workspace":
        """The workspace of the input table, before any Keep or Exclude."""
        return self._whole or self

    def subset(self, rows: OpenedRows, table: Table, narrowing: Narrowing) -> "Workspace":
        """Create the workspace of a subset of this one's rows."""
        subset = Workspace(rows, table, self.rules, self.hover)
        subset._whole, subset.narrowing = self, narrowing
        return subset

    def fork(self) -> "Workspace":
        """Return a copy whose cache can change without affecting this one."""
        other = copy(self)
        other.memo, other.subsets = self.memo.copy(), WeakValueDictionary()
        if self.narrowing:
            other._whole = self.whole.fork()
            other._whole.subsets[self.narrowing.key] = other
        return other

    def weight_cache(self, table: Table, scales: dict[str, Scale]) -> WeightCache:
        """Return the weight cache for a table and scales, reusing the weights that still hold."""
        cache = self._weights if self._weights.table is table else self._weights.with_table(table)
        self._weights = cache = cache.with_scales(scales)
        return cache

    def with_categories(self, categories: dict[str, list[str]]) -> Table:
        """Return the table with the categories of some columns reordered."""

        def reordered(name: str) -> Column:
            build = partial(self.table.columns[name].with_categories, categories[name])
            return self.memo.get(("categories", name), categories[name], build)

        if not categories:
            return self.table
        columns = [reordered(name) for name in categories]
        return self.memo.get(
            "table by categories", columns, lambda: self.table.with_columns(*columns)
        )

    def check_cell_limit(self, n_axes: int) -> None:
        """Raise a `LimitError` if this many axes would be more cells than the page can hold."""
        cells = self.table.n_rows * n_axes
        if cells > MAX_SHOWN_CELLS:
            raise LimitError(
                f"that would show {cells:,} cells, past the limit of {MAX_SHOWN_CELLS:,}; "
                "show fewer axes with columns=[...], or a sample of the rows"
            )
