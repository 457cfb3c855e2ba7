"""The rows that a sample stands for, and what has been counted of them."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from ..arrays import Array
from ..engines.estimates import EstimatedRows
from ..progress import Monitor
from ..rows.filters import EVERY_ROW, Filter
from ..table import Table

if TYPE_CHECKING:
    from ..engines.rows import RowsInEngine

_MOST_KEPT = 4
BlockFunction = Callable[[Table], Sequence[Array]]


class NotCounted(Exception):
    """The answer needs a query, and the caller cannot wait for one."""


@dataclass(eq=False)
class Population:
    """The `n_rows` of a table that pass a filter. `sample` has their categories in first order."""

    rows: "RowsInEngine"
    where: Filter
    n_rows: int
    sample: Table
    is_counted: bool = True
    _kept: list[tuple[Hashable, list[Hashable], list[Array]]] = field(default_factory=list)

    @classmethod
    def of(cls, rows: EstimatedRows) -> "Population":
        return cls(rows.exact, EVERY_ROW, rows.n_rows, rows.sample, not rows.is_first_look)

    def uncounted(self) -> "Population":
        return replace(self, is_counted=False)

    def notices(self, weighed: int) -> tuple[str, ...]:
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
        """Sums over pairs of `columns`, which are keys, and the place of each among those summed.

        `plan` gives the function of a block, and an array that is kept after the sums to explain
        them. Earlier sums of the same `kind` serve if they had all of the columns.
        """
        for other, known, sums in self._kept:
            if other == kind and set(known) >= set(columns):
                return [known.index(column) for column in columns], sums
        if monitor is None:
            raise NotCounted
        function, explanation = plan()
        sums = [*self.rows.sums(function, names, self.where, monitor), explanation]
        self._kept = [(kind, columns, sums), *self._kept][:_MOST_KEPT]
        return list(range(len(columns))), sums
