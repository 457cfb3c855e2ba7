"""The full table behind a sample, in its engine, with a cache of the sums queried from it."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace

from ..arrays import Array
from ..progress import Monitor
from ..rows.filters import EVERY_ROW, Filter
from ..rows.rows import OpenedRows, Queries
from ..table import Table

_MAX_CACHED = 4
BlockFunction = Callable[[Table], Sequence[Array]]


class NotCounted(Exception):
    """The answer needs a query, and the caller cannot wait for one."""


@dataclass(eq=False)
class Population:
    """The `n_rows` rows of an engine's table that pass the filter `where`.

    `sample` has the categories in their original order. If `is_counted` is false, weights come from
    the sample alone.
    """

    rows: Queries
    where: Filter
    n_rows: int
    sample: Table
    is_counted: bool = True
    _cached: list[tuple[Hashable, list[Hashable], list[Array]]] = field(default_factory=list)

    @classmethod
    def of(cls, rows: OpenedRows) -> "Population | None":
        """Return the population behind the sample of `rows`, or None if they have no queries."""
        if rows.queries is None:
            return None
        return cls(rows.queries, EVERY_ROW, rows.n_rows, rows.sample, not rows.is_first_look)

    def uncounted(self) -> "Population":
        """Return a copy whose weights come from the sample, with no queries."""
        return replace(self, is_counted=False)

    def notices(self, weighed: int) -> tuple[str, ...]:
        """Return a notice if only `weighed` of the rows were used."""
        sample = f"The weights are those of a sample: {weighed:,} of the {self.n_rows:,} rows."
        sample += "" if self.is_counted else " Optimize weighs them all."
        return (sample,) if weighed < self.n_rows else ()

    def sums(
        self,
        kind: Hashable,
        columns: list[Hashable],
        names: list[str],
        plan: Callable[[], tuple[BlockFunction, Array]],
        monitor: Monitor | None,
    ) -> tuple[list[int], list[Array]]:
        """Return the index of each of `columns` in the pairwise sums, and those sums.

        `columns` holds a cache key for each of `names`. Cached sums of the same `kind` are reused
        if they cover all the keys. Otherwise `plan` gives the function to sum over blocks, and an
        array of metadata (bin counts or centres) to append to the sums. Without a `monitor`, raise
        `NotCounted` instead of querying.
        """
        for other, known, sums in self._cached:
            if other == kind and set(known) >= set(columns):
                return [known.index(column) for column in columns], sums
        if monitor is None:
            raise NotCounted
        function, explanation = plan()
        sums = [*self.rows.sums(function, names, self.where, monitor), explanation]
        self._cached = [(kind, columns, sums), *self._cached][:_MAX_CACHED]
        return list(range(len(columns))), sums
