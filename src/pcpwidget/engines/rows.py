"""`Rows` for a table that stays in its engine, answered exactly by running queries."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..progress import Monitor, watching
from ..rows.filters import EVERY_ROW, Filter
from ..rows.rows import Bins, Moments, Summary, block_moments, count_blocks
from ..scales.scale import Scale
from ..table import Column, Table
from ..table.objects import as_text
from .blocks import ColumnReader, as_block, read_block, table_changed_error
from .engine import Batch, Engine, Expression, Reducer, Scan, T
from .estimates import EstimatedRows
from .parts import sample_of_part
from .predicates import Predicates, all_of
from .reducers import FirstRows, Sums, Where
from .repeatability import repeatability_notices
from .sample import Sample, empty_survey_result, read_sample, sampled_rows
from .survey import Survey

SAMPLE_ROWS = 50_000
_SAMPLE_CELLS, _LEAST_SAMPLE = 5_000_000, 2_000
COUNTING, SAMPLING = "Counting every row", "Sampling the rows"


def stride_for(n_rows: int, n_columns: int) -> int:
    """Return the number of rows per sampled row. A wide table gets a smaller sample."""
    wanted = min(SAMPLE_ROWS, max(_SAMPLE_CELLS // max(n_columns, 1), _LEAST_SAMPLE))
    return max(1, math.ceil(n_rows / wanted))


def surveyed(
    engine: Engine, types: Mapping[int, Any], n_rows: int, monitor: Monitor
) -> "RowsInEngine":
    """Survey a table and return its rows. `types` gives the Arrow type of each place to read."""
    with engine.reporting():
        survey = Survey(types, stride_for(n_rows, len(types)))
        total = engine.total(survey, Scan(list(types), None, monitor, SAMPLING, n_rows))
        _check_rows(engine, total.rows, n_rows)
        notices = repeatability_notices(engine, types, n_rows, monitor)
    sample = read_sample(engine, types, total.value or empty_survey_result(types))
    sample.table.notices[:0] = notices
    return RowsInEngine(engine, types, n_rows, sample)


def _check_rows(engine: Engine, found: int, expected: int) -> None:
    """Raise `EngineError` if a query found another number of rows than the table had."""
    if found != expected:
        raise table_changed_error(
            f"it had {expected:,} rows, and now gives {found:,}",
            "If its query is random or limits unsorted rows, seed or sort it, or materialise it "
            f"with {engine.materialise}",
        )


class RowsInEngine:
    """The `Queries` of a surveyed lazy table, or of a subset of it."""

    def __init__(
        self, engine: Engine, types: Mapping[int, Any], n_rows: int, sample: Sample
    ) -> None:
        self.engine, self.types, self.n_rows = engine, types, n_rows
        self.sample_info, self.sample, self.n_uniform = sample, sample.table, sample.n_uniform
        self._predicates = Predicates(engine, sample.readers)
        #: For a subset: the conditions that select it, and the row count of the whole table.
        self._within: list[Expression] = []
        self._n_whole = n_rows

    def readers(self, names: Iterable[str]) -> list[ColumnReader]:
        """Return a reader for each distinct name. Raise if a column cannot be counted."""
        for name in (names := list(dict.fromkeys(names))):
            if name not in self.sample_info.readers:
                raise InputError(
                    f"{name!r} {self.sample.columns[name].why_no_axis}, so it cannot be counted "
                    f"in {self.engine.name}; cast it there to numbers, times or fewer classes, "
                    "or show it with hover="
                )
        return [self.sample_info.readers[name] for name in names]

    def check_countable(self, names: Iterable[str]) -> None:
        self.readers(names)

    def summary(self, name: str) -> Summary:
        stats, reader = self.sample_info.column_stats[name], self.sample_info.readers.get(name)
        missing = stats.missing
        if reader and reader.value_index and stats.values:
            # Text such as "?" among numbers is missing too.
            is_present = reader.distinct().is_present()
            missing += sum(
                n for v, n in stats.values.items() if not is_present[reader.value_index[v]]
            )
        return Summary(missing, self.sample.columns[name].extent)

    def count(self, where: Filter = EVERY_ROW, monitor: Monitor | None = None) -> int:
        if not where.conditions:
            return self.n_rows
        with watching(monitor) as watcher, self.engine.reporting():
            pushed, left = self._split(where)
            if left.conditions:
                rows = self.sums(partial(count_blocks, [[]]), left.names, where, watcher)
                return int(rows[0])
            count = self.engine.count(pushed, watcher)
            _check_rows(self.engine, self.engine.count(None, watcher), self._n_whole)
            return count

    def counts(self, bins: Sequence[Bins], where: Filter = EVERY_ROW) -> Array:
        if not bins:
            return np.array(self.count(where))
        names = [name for each in bins for name in each.names or self.sample_info.readers]
        return self.sums(partial(count_blocks, [bins]), names, where)[0]

    def moments(self, scales: Sequence[Scale], where: Filter = EVERY_ROW) -> Moments:
        names = [scale.column.name for scale in scales]
        return Moments(*self.sums(partial(block_moments, scales=scales), names, where))

    def sums(
        self,
        function: Callable[[Table], Sequence[Array]],
        names: Iterable[str],
        where: Filter = EVERY_ROW,
        monitor: Monitor | None = None,
    ) -> list[Array]:
        readers = self.readers(names)
        found = self._total(Sums(function, readers), [r.place for r in readers], where, monitor)
        if found is None:
            names = [reader.column.name for reader in readers]
            return list(function(self.sample.narrowed(np.zeros(0, np.intp), names)))
        return found

    def sample_of(self, where: Filter, count: int, monitor: Monitor | None = None) -> Table:
        """Return a new sample of the `count` rows that pass a filter, in the countable columns."""
        readers = list(self.sample_info.readers.values())
        types = {reader.place: self.types[reader.place] for reader in readers}
        survey = Survey(types, stride_for(count, len(types)))
        result = self._total(survey, list(types), where, monitor, SAMPLING)
        rows, _ = sampled_rows(result or empty_survey_result(types), types)
        return read_block(rows, readers)

    def narrowed(self, where: Filter, keeps: bool, count: int, monitor: Monitor) -> EstimatedRows:
        """Survey the `count` rows that pass a filter or, if `keeps` is false, that fail it."""
        with self.engine.reporting():
            passes = self._expression(where)
            # The negation of null is null, which would lose the rows with missing values.
            within = [*self._within, passes if keeps else ~self.engine.null_as_false(passes)]
            survey = Survey(self.types, stride_for(count, len(self.types)))
            scan = Scan(list(self.types), all_of(within), monitor, SAMPLING, count)
            total = self.engine.total(survey, scan)
        _check_rows(self.engine, total.rows, count)
        result = total.value or empty_survey_result(self.types)
        rows, n_uniform = sampled_rows(result, self.types)
        columns = [self._column(rows, name) for name in self.sample_info.places]
        sample = sample_of_part(self.sample_info, columns, n_uniform, result)
        part = RowsInEngine(self.engine, self.types, count, sample)
        part._within, part._n_whole = within, self._n_whole
        return EstimatedRows(part)

    def first_rows(
        self,
        where: Filter,
        count: int,
        names: Sequence[str],
        by: str | None = None,
        down: bool = False,
        monitor: Monitor | None = None,
    ) -> Table:
        places = self.sample_info.places
        key = None if by is None else self.sample_info.readers.get(by, places[by])
        wanted = [places[name] for name in dict.fromkeys([*names, *([by] if by else [])])]
        found = self._total(FirstRows(count, key, down), wanted, where, monitor, "Fetching rows")
        if found is None:
            return self.sample.narrowed(np.zeros(0, np.intp), names)
        return as_block((self._column(found.rows, name) for name in names), len(found.rows))

    def _column(self, rows: Batch, name: str) -> Column:
        if reader := self.sample_info.readers.get(name):
            return reader.read(rows)
        items = rows[str(self.sample_info.places[name])].to_pylist()
        missing = np.array([item is None for item in items], bool)
        return as_text(name, [item for item in items if item is not None], missing)

    def filtered(self, where: Filter) -> Any:
        with self.engine.reporting():
            return self.engine.filtered(self._within_subset(self._expression(where)))

    def _expression(self, where: Filter) -> Expression:
        """Return a whole filter as an engine expression, or raise if that is not possible."""
        self.readers(where.names)
        pushed, left = self._predicates.split(where)
        if left.conditions:
            raise InputError(
                f"{self.engine.name} cannot test a slope or a tour's box that was drawn on a "
                "symlog or quantile scale; draw it on a linear, robust or log scale"
            )
        return pushed

    def _split(self, where: Filter) -> tuple[Any, Filter]:
        """Return the expression for the engine to test, and the filter that is left for numpy."""
        self.readers(where.names)
        pushed, left = self._predicates.split(where)
        return self._within_subset(pushed), left

    def _within_subset(self, pushed: Expression | None) -> Expression | None:
        """Restrict an expression to this subset of the engine's table."""
        return all_of(self._within if pushed is None else [*self._within, pushed])

    def _total(
        self,
        reducer: Reducer[T],
        places: Sequence[int],
        where: Filter,
        monitor: Monitor | None,
        stage: str = COUNTING,
    ) -> T | None:
        """Run a reducer over the rows that pass a filter. With no rows, it may return None."""
        with watching(monitor) as watcher, self.engine.reporting():
            pushed, left = self._split(where)
            if readers := self.readers(left.names):
                reducer = Where(reducer, left, readers)
            places = list(dict.fromkeys([*places, *(reader.place for reader in readers)]))
            share = where.mask(self.sample).mean() if self.sample.n_rows else 1
            scan = Scan(places, pushed, watcher, stage, int(share * self.n_rows))
            total = self.engine.total(reducer, scan)
            # A file that was removed from a folder raises no error, and only changes the count.
            found = total.rows if pushed is None else self.engine.count(None, watcher)
            _check_rows(self.engine, found, self._n_whole)
            return total.value
