"""What is known of an engine's table without a query, so that no gesture waits for one."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array, Floats
from ..progress import Monitor
from ..rows.filters import EVERY_ROW, Filter
from ..rows.rows import Bins, RowsInMemory, Summary, block_cells
from ..table import Column

if TYPE_CHECKING:
    from .rows import RowsInEngine


class EstimatedRows(RowsInMemory):
    """Counts are the sample's, scaled up. Those of one column's classes and blanks are exact.

    With `survey`, the sample is only a first look, and nothing is exact but `n_rows`.
    """

    def __init__(
        self, exact: "RowsInEngine", survey: Callable[[Monitor], "RowsInEngine"] | None = None
    ) -> None:
        super().__init__(exact.sample)
        self.exact, self.n_rows, self.n_even = exact, exact.n_rows, exact.drawn.n_even
        self.is_first_look, self._survey = survey is not None, survey
        self._surveyed: EstimatedRows | None = None
        self._lock = threading.Lock()

    def surveyed(self, monitor: Monitor) -> "EstimatedRows":
        if self._survey is None:
            return self
        if self._surveyed is None:
            # Not under the lock: a thread in the background may be giving way to this one.
            found = EstimatedRows(self._survey(monitor))
            with self._lock:
                self._surveyed = self._surveyed or found
        return self._surveyed

    def summary(self, name: str) -> Summary:
        if not self.is_first_look:
            return self.exact.summary(name)
        missing, extent = super().summary(name)
        return Summary(round(missing * self.n_rows / self.sample.n_rows), extent)

    def counts(self, bins: Sequence[Bins], where: Filter = EVERY_ROW) -> Array:
        names = {name for each in bins for name in each.names}
        weights = self._even_weights()
        if len(names) == 1 and not where.conditions and not self.is_first_look:
            weights = self._calibrated(weights, self.sample.columns[names.pop()])
        shape = [each.size for each in bins]
        cells = block_cells(self.sample, bins) if bins else np.zeros(len(weights), np.intp)
        sums = np.bincount(cells, weights * where.mask(self.sample), int(np.prod(shape)))
        return np.round(sums).astype(np.int64).reshape(shape)

    def _even_weights(self) -> Floats:
        """The rows that each of the sample's stands for. An extreme stands only for itself."""
        weights = np.ones(self.sample.n_rows)
        weights[: self.n_even] = (self.n_rows - len(weights) + self.n_even) / max(self.n_even, 1)
        return weights

    def _calibrated(self, weights: Floats, column: Column) -> Floats:
        """The weights, scaled so that each group whose size the survey counted has that size."""
        census, values = self.exact.drawn.censuses[column.name], column.values
        if counted := self._counted_values(column):
            each, counts = counted
            distinct, places = np.unique(each.present(), return_inverse=True)
            groups = np.searchsorted(distinct, values)
            sizes = np.bincount(places, counts[each.is_present()]).tolist()
        else:
            groups = np.where(values == -np.inf, 1, np.where(values == np.inf, 2, 0))
            sizes = [self.n_rows - census.missing - sum(census.infinite), *census.infinite]
        groups[~column.is_present()] = len(sizes)
        wanted = np.array([*sizes, self.summary(column.name).missing])
        have = np.bincount(groups, weights, len(wanted))
        return np.asarray(weights * (wanted / np.maximum(have, 1e-9))[groups])

    def _counted_values(self, column: Column) -> tuple[Column, Array] | None:
        """Where a column has few values: a row for each, and their counts."""
        drawn = self.exact.drawn
        counted, reader = drawn.censuses[column.name].values, drawn.readers.get(column.name)
        if not counted or not reader or (column.time_unit and reader.listed is None):
            return None
        if reader.listed is None:
            each = replace(
                column, values=np.array(list(counted), column.values.dtype), missing=None
            )
        else:
            each = reader.distinct().take(np.array([reader.listed[value] for value in counted]))
        return each, np.array(list(counted.values()))
