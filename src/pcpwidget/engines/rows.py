"""`Rows` that stay in their engine. Each answer is a query."""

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
from .blocks import Reader, as_block, changed, read_block
from .engine import Batch, Engine, Expression, Scan, T, Tally
from .parts import sample_of_part
from .predicates import Predicates, all_of
from .repeatability import repeatability_notices
from .sample import Sample, empty_findings, read_sample, sampled_rows
from .survey import Survey
from .tallies import FirstRows, Sums, Where

SAMPLE_ROWS = 50_000
_SAMPLE_CELLS, _LEAST_SAMPLE = 5_000_000, 2_000
COUNTING, SAMPLING = "Counting every row", "Sampling the rows"


def stride_for(n_rows: int, n_columns: int) -> int:
    wanted = min(SAMPLE_ROWS, max(_SAMPLE_CELLS // max(n_columns, 1), _LEAST_SAMPLE))
    return max(1, math.ceil(n_rows / wanted))


def surveyed(
    engine: Engine, types: Mapping[int, Any], n_rows: int, monitor: Monitor
) -> "RowsInEngine":
    """`types` are Arrow's for the columns to read, by their places."""
    with engine.reporting():
        survey = Survey(types, stride_for(n_rows, len(types)))
        total = engine.total(survey, Scan(list(types), None, monitor, SAMPLING, n_rows))
        _check_rows(engine, total.rows, n_rows)
        notices = repeatability_notices(engine, types, n_rows, monitor)
    sample = read_sample(engine, types, total.value or empty_findings(types))
    sample.table.notices[:0] = notices
    return RowsInEngine(engine, types, n_rows, sample)


def _check_rows(engine: Engine, found: int, expected: int) -> None:
    if found != expected:
        raise changed(
            f"it had {expected:,} rows, and now gives {found:,}",
            "If its query is random or limits unsorted rows, seed or sort it, or materialise it "
            f"with {engine.materialise}",
        )


class RowsInEngine:
    def __init__(
        self, engine: Engine, types: Mapping[int, Any], n_rows: int, sample: Sample
    ) -> None:
        self.engine, self.types, self.n_rows = engine, types, n_rows
        self.drawn, self.sample = sample, sample.table
        self._predicates = Predicates(engine, sample.readers)
        #: If these rows are part of the engine's table: what picks them, and the rows that it has.
        self._within: list[Expression] = []
        self._n_whole = n_rows

    def readers(self, names: Iterable[str]) -> list[Reader]:
        for name in (names := list(dict.fromkeys(names))):
            if name not in self.drawn.readers:
                raise InputError(
                    f"{name!r} {self.sample.columns[name].why_no_axis}, so it cannot be counted "
                    f"in {self.engine.name}; cast it there to numbers, times or fewer classes, "
                    "or show it with hover="
                )
        return [self.drawn.readers[name] for name in names]

    def summary(self, name: str) -> Summary:
        census, reader = self.drawn.censuses[name], self.drawn.readers.get(name)
        missing = census.missing
        if reader and reader.listed and census.values:
            # Text such as "?" among numbers is missing too.
            is_present = reader.distinct().is_present()
            missing += sum(n for v, n in census.values.items() if not is_present[reader.listed[v]])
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
        names = [name for each in bins for name in each.names or self.drawn.readers]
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
        """A new sample, of the `count` rows that pass a filter. It has the columns that count."""
        readers = list(self.drawn.readers.values())
        types = {reader.place: self.types[reader.place] for reader in readers}
        survey = Survey(types, stride_for(count, len(types)))
        findings = self._total(survey, list(types), where, monitor, SAMPLING)
        rows, _ = sampled_rows(findings or empty_findings(types), types)
        return read_block(rows, readers)

    def narrowed(self, where: Filter, keeps: bool, count: int, monitor: Monitor) -> "RowsInEngine":
        """A new survey of the `count` rows that pass a filter or, unless it `keeps`, fail it."""
        with self.engine.reporting():
            passes = self._expression(where)
            # The negation of null is null, which would lose the rows with blanks.
            within = [*self._within, passes if keeps else ~self.engine.holds(passes)]
            survey = Survey(self.types, stride_for(count, len(self.types)))
            scan = Scan(list(self.types), all_of(within), monitor, SAMPLING, count)
            total = self.engine.total(survey, scan)
        _check_rows(self.engine, total.rows, count)
        findings = total.value or empty_findings(self.types)
        rows, n_even = sampled_rows(findings, self.types)
        columns = [self._column(rows, name) for name in self.drawn.places]
        sample = sample_of_part(self.drawn, columns, n_even, findings)
        part = RowsInEngine(self.engine, self.types, count, sample)
        part._within, part._n_whole = within, self._n_whole
        return part

    def first_rows(
        self,
        where: Filter,
        count: int,
        names: Sequence[str],
        by: str | None = None,
        down: bool = False,
        monitor: Monitor | None = None,
    ) -> Table:
        places = self.drawn.places
        key = None if by is None else self.drawn.readers.get(by, places[by])
        wanted = [places[name] for name in dict.fromkeys([*names, *([by] if by else [])])]
        found = self._total(FirstRows(count, key, down), wanted, where, monitor, "Fetching rows")
        if found is None:
            return self.sample.narrowed(np.zeros(0, np.intp), names)
        return as_block((self._column(found.rows, name) for name in names), len(found.rows))

    def _column(self, rows: Batch, name: str) -> Column:
        if reader := self.drawn.readers.get(name):
            return reader.read(rows)
        items = rows[str(self.drawn.places[name])].to_pylist()
        missing = np.array([item is None for item in items], bool)
        return as_text(name, [item for item in items if item is not None], missing)

    def filtered(self, where: Filter) -> Any:
        with self.engine.reporting():
            return self.engine.filtered(self._among_these(self._expression(where)))

    def _expression(self, where: Filter) -> Expression:
        self.readers(where.names)
        pushed, left = self._predicates.split(where)
        if left.conditions:
            raise InputError(
                f"{self.engine.name} cannot test a slope or a tour's box that was drawn on a "
                "symlog or quantile scale; draw it on a linear, robust or log scale"
            )
        return pushed

    def _split(self, where: Filter) -> tuple[Any, Filter]:
        self.readers(where.names)
        pushed, left = self._predicates.split(where)
        return self._among_these(pushed), left

    def _among_these(self, pushed: Expression | None) -> Expression | None:
        return all_of(self._within if pushed is None else [*self._within, pushed])

    def _total(
        self,
        tally: Tally[T],
        places: Sequence[int],
        where: Filter,
        monitor: Monitor | None,
        stage: str = COUNTING,
    ) -> T | None:
        with watching(monitor) as watcher, self.engine.reporting():
            pushed, left = self._split(where)
            if readers := self.readers(left.names):
                tally = Where(tally, left, readers)
            places = list(dict.fromkeys([*places, *(reader.place for reader in readers)]))
            share = where.mask(self.sample).mean() if self.sample.n_rows else 1
            scan = Scan(places, pushed, watcher, stage, int(share * self.n_rows))
            total = self.engine.total(tally, scan)
            # A file that has left a folder makes no error, only a wrong count.
            found = total.rows if pushed is None else self.engine.count(None, watcher)
            _check_rows(self.engine, found, self._n_whole)
            return total.value
