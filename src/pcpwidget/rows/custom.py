"""`CustomRows`, which gives a user's own `Rows` the members of `OpenedRows`."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..arrays import Array
from ..progress import Monitor
from ..scales.scale import Scale
from ..table.table import Table
from .filters import EVERY_ROW, Filter
from .rows import Bins, Moments, Rows, RowsInMemory, Summary


class CustomRows(RowsInMemory):
    """A wrapper that passes every question to a user's own `Rows`, and has no `queries`."""

    def __init__(self, rows: Rows) -> None:
        super().__init__(rows.sample)
        self._rows, self.n_rows = rows, rows.n_rows

    @property
    def exact(self) -> Rows:
        return self._rows

    def summary(self, name: str) -> Summary:
        return self._rows.summary(name)

    def counts(self, bins: Sequence[Bins], where: Filter = EVERY_ROW) -> Array:
        return self._rows.counts(bins, where)

    def moments(self, scales: Sequence[Scale], where: Filter = EVERY_ROW) -> Moments:
        return self._rows.moments(scales, where)

    def sums(
        self,
        function: Callable[[Table], Sequence[Array]],
        names: Iterable[str],
        where: Filter = EVERY_ROW,
        monitor: Monitor | None = None,
    ) -> list[Array]:
        return self._rows.sums(function, names, where, monitor)

    def first_rows(
        self,
        where: Filter,
        count: int,
        names: Sequence[str],
        by: str | None = None,
        down: bool = False,
    ) -> Table:
        return self._rows.first_rows(where, count, names, by, down)

    def filtered(self, where: Filter) -> Any:
        return self._rows.filtered(where)
