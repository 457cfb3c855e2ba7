"""Estimating from an engine's sample without a query, so that no gesture waits for one."""

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array, Floats
from ..progress import Monitor, watching
from ..rows.filters import EVERY_ROW, Filter
from ..rows.rows import Bins, RowsInMemory, Summary, block_cells
from ..table import Column

if TYPE_CHECKING:
    from .rows import RowsInEngine


class EstimatedRows(RowsInMemory):
    """`Rows` that answer from an engine's sample, with counts scaled up to the whole table.

    Unfiltered counts of one column's classes and missing values are exact. If `survey` is given,
    the sample is only a first look, and nothing but `n_rows` is exact until `surveyed` runs it.
    """

    queries: "RowsInEngine"

    def __init__(
        self, exact: "RowsInEngine", survey: Callable[[Monitor], "RowsInEngine"] | None = None
    ) -> None:
        super().__init__(exact.sample)
        self.queries, self.n_rows, self.n_uniform = exact, exact.n_rows, exact.n_uniform
        self.is_first_look, self._survey = survey is not None, survey
        self._surveyed: EstimatedRows | None = None
        self._lock = threading.Lock()

    @property
    def exact(self) -> "RowsInEngine":
        return self.queries

    def check_countable(self, names: Iterable[str]) -> None:
        self.queries.check_countable(names)

    def surveyed(self, monitor: Monitor | None = None) -> "EstimatedRows":
        """Return the rows after the full survey, running it if this is only a first look."""
        if self._survey is None:
            return self
        if self._surveyed is None:
            # Survey outside the lock: a background thread that held it could be waiting for this
            # one to release DuckDB's connection.
            with watching(monitor) as watcher:
                found = EstimatedRows(self._survey(watcher))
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
        weights = self._sampling_weights()
        if len(names) == 1 and not where.conditions and not self.is_first_look:
            weights = self._calibrated(weights, self.sample.columns[names.pop()])
        shape = [each.size for each in bins]
        cells = block_cells(self.sample, bins) if bins else np.zeros(len(weights), np.intp)
        sums = np.bincount(cells, weights * where.mask(self.sample), int(np.prod(shape)))
        return np.round(sums).astype(np.int64).reshape(shape)

    def _sampling_weights(self) -> Floats:
        """Return how many rows each sampled row stands for: 1 unless it was sampled uniformly."""
        weights = np.ones(self.sample.n_rows)
        weights[: self.n_uniform] = (self.n_rows - len(weights) + self.n_uniform) / max(
            self.n_uniform, 1
        )
        return weights

    def _calibrated(self, weights: Floats, column: Column) -> Floats:
        """Rescale the weights so that each group that the survey counted has its exact size."""
        stats, values = self.exact.sample_info.column_stats[column.name], column.values
        if counted := self._counted_values(column):
            each, counts = counted
            distinct, places = np.unique(each.present(), return_inverse=True)
            groups = np.searchsorted(distinct, values)
            sizes = np.bincount(places, counts[each.is_present()]).tolist()
        else:
            groups = np.where(values == -np.inf, 1, np.where(values == np.inf, 2, 0))
            sizes = [self.n_rows - stats.missing - sum(stats.infinite), *stats.infinite]
        groups[~column.is_present()] = len(sizes)
        wanted = np.array([*sizes, self.summary(column.name).missing])
        have = np.bincount(groups, weights, len(wanted))
        return np.asarray(weights * (wanted / np.maximum(have, 1e-9))[groups])

    def _counted_values(self, column: Column) -> tuple[Column, Array] | None:
        """Return a column's distinct values and their exact counts, or None if not available."""
        sample_info = self.exact.sample_info
        counted, reader = (
            sample_info.column_stats[column.name].values,
            sample_info.readers.get(column.name),
        )
        if not counted or not reader or (column.time_unit and reader.value_index is None):
            return None
        if reader.value_index is None:
            each = replace(
                column, values=np.array(list(counted), column.values.dtype), missing=None
            )
        else:
            each = reader.distinct().take(
                np.array([reader.value_index[value] for value in counted])
            )
        return each, np.array(list(counted.values()))
