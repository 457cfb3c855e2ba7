"""The DuckDB engine, which streams Arrow batches on the relation's own connection."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import duckdb
import pyarrow
from duckdb import CaseExpression, CoalesceOperator, ConstantExpression, FunctionExpression

from ...arrays import Array
from ...errors import EngineError
from ...progress import Monitor
from ...table.containers.arrow import without_views
from ...table.containers.lazy import duckdb_plan, enum_values, may_be_a_stream
from ...table.containers.session_zones import arrow_zone
from ...table.times import NANOSECONDS
from ..engine import BATCH_ROWS, Batch, Engine, Expression, Reducer, Scan, T, Total
from ..sharing import CONNECTIONS
from ..streams import stream_total

_WIDE_INTEGERS = ("hugeint", "uhugeint", "bignum", "varint")
#: The units of the date and timestamp types that do not count microseconds.
_TIME_UNITS = {
    "date": "D",
    "timestamp_s": "s",
    "timestamp_ms": "ms",
    "timestamp_ns": "ns",
    "timestamptz_ns": "ns",
}
_DATE_PARTS = {"D": "day", "s": "second", "ms": "millisecond"}
#: Before version 2, another query on the connection ends a stream early, with no error.
_STREAMS_END_SILENTLY = int(duckdb.__version__.partition(".")[0]) < 2


class DuckDB(Engine):
    """A DuckDB relation. Its queries share the connection through `CONNECTIONS`."""

    name = "DuckDB"
    materialise = 'create("name"), and plot that table'
    can_slice = True

    def __init__(self, relation: Any) -> None:
        self._source, self.labels, self._types = relation, relation.columns, relation.types
        self._relation, self._names = relation, self.labels
        CONNECTIONS.follow_cells()
        with CONNECTIONS.claimed():
            self._reads_arrow = may_be_a_stream(relation)
            has_repeats = len({label.lower() for label in self.labels}) < len(self.labels)
            # In a subquery, repeated names get a suffix, and a filter cannot slip under the
            # limit of a join, as it does before version 2.
            if has_repeats or "LIMIT" in relation.sql_query():
                self._relation = relation.project("*").project("*")
                self._names = self._relation.columns

    def arrow_types(self, places: Sequence[int], monitor: Monitor) -> dict[int, Any]:
        types = self.slice(places, 0, 0, monitor).schema.types
        return {
            place: pyarrow.timestamp(kind.unit, arrow_zone(kind.tz))
            if getattr(kind, "tz", None)
            else kind
            for place, kind in zip(places, types, strict=True)
        }

    def enum_values(self, place: int) -> list[str] | None:
        kind = self._types[place]
        return enum_values(kind) if kind.id == "enum" else None

    def plan(self) -> str:
        # EXPLAIN shows only the alias of an expression such as random(), and the SQL hides views.
        source = self._source
        return str(CONNECTIONS.run(lambda _: duckdb_plan(source) + source.sql_query(), Monitor()))

    def has_unordered_limit(self, plan: str) -> bool:
        def has(operators: str) -> bool:
            # An operator's name is a box's title: "HASH_JOIN" or, from version 2, "Hash Join".
            return bool(re.search(rf"(?:{operators}|{operators.upper()}) +[─│┴]", plan))

        # DuckDB keeps the order of a table's rows, but not through these operators.
        is_shuffled = has("Group.By|Join|Distinct|Window|Cross.Product")
        return has("Limit") and is_shuffled and not has("Order.By|Top.N")

    def is_decimal(self, place: int) -> bool:
        return self._cast(place) == "DOUBLE"

    def _cast(self, place: int) -> str | None:
        """Return the type to cast a decimal or wide integer column to, or None for others."""
        kind = self._types[place]
        if kind.id == "decimal":
            digits = dict(kind.children)
            return "BIGINT" if digits["scale"] == 0 and digits["precision"] <= 18 else "DOUBLE"
        return "DOUBLE" if kind.id in _WIDE_INTEGERS else None

    def count(self, where: Expression | None, monitor: Monitor) -> int:
        return CONNECTIONS.run(lambda _: self._count(where), monitor)

    def _count(self, where: Expression | None) -> int:
        return int(self._filtered(where).project("1").aggregate("count(*)").fetchall()[0][0])

    def total(self, reducer: Reducer[T], scan: Scan) -> Total[T]:
        def query(check: Callable[[], None]) -> Total[T]:
            batches = _batches(self._projected(self._filtered(scan.where), scan.places), check)
            try:
                total = stream_total(reducer, batches, scan)
            finally:
                batches.close()  # type: ignore[attr-defined]
            if _STREAMS_END_SILENTLY and total.rows != self._count(scan.where):
                raise EngineError(
                    "another query on DuckDB's connection cut ours short; try again. If the "
                    "table's query is random or limits unsorted rows, seed or sort it, or "
                    f"materialise it with {self.materialise}"
                )
            return total

        return CONNECTIONS.run(query, scan.monitor)

    def slice(self, places: Sequence[int], start: int, length: int, monitor: Monitor) -> Batch:
        def query(check: object) -> Batch:
            rows = self._projected(self._relation, places).limit(length, start)
            return _without_views(rows.to_arrow_table())

        return CONNECTIONS.run(query, monitor)

    def filtered(self, where: Expression | None) -> Any:
        CONNECTIONS.expect_users_query()

        def query(check: object) -> Any:
            if where is None:
                return self._source
            rows = self._filtered(where)
            if self._names == self.labels:
                return rows
            pairs = zip(self._names, self.labels, strict=True)
            return rows.project(*(_column(name).alias(label) for name, label in pairs))

        # Making a relation asks the connection for its types.
        return CONNECTIONS.run(query, Monitor())

    def _filtered(self, where: Expression | None) -> Any:
        if where is None:
            return self._relation
        # COALESCE keeps DuckDB from handing the filter to pyarrow, which cannot filter views.
        return self._relation.filter(self.null_as_false(where) if self._reads_arrow else where)

    def _projected(self, relation: Any, places: Sequence[int]) -> Any:
        return relation.project(*(self.value(place).alias(str(place)) for place in places))

    def value(self, place: int) -> Expression:
        column, cast = _column(self._names[place]), self._cast(place)
        return column.cast(duckdb.sqltype(cast)) if cast else column

    def time_counts(self, place: int) -> tuple[Expression, int]:
        value, unit = self.value(place), _TIME_UNITS.get(self._types[place].id, "us")
        if unit in _DATE_PARTS:
            part = ConstantExpression(_DATE_PARTS[unit])
            epoch = ConstantExpression("1970-01-01").cast(self._types[place])
            time_counts = FunctionExpression("date_diff", part, epoch, value)
        else:
            time_counts = FunctionExpression(f"epoch_{unit}", value)
        # Those functions give null for 'infinity', which Arrow holds as the largest integer.
        largest = 2**31 - 1 if unit == "D" else 2**63 - 1
        for text, end in (("infinity", largest), ("-infinity", -largest)):
            is_end = value == ConstantExpression(text).cast(self._types[place])
            time_counts = CaseExpression(is_end, ConstantExpression(end)).otherwise(time_counts)
        return time_counts, NANOSECONDS[unit]

    def literal(self, value: Any) -> Expression:
        return ConstantExpression(value)

    def is_null(self, value: Expression) -> Expression:
        return value.isnull()

    def is_nan(self, value: Expression) -> Expression:
        return FunctionExpression("isnan", value)

    def is_in(self, place: int, values: list[Any]) -> Expression:
        value = self.value(place)
        if self._types[place].id != "boolean":
            value = value.cast(duckdb.sqltype("VARCHAR")).collate("binary")
        return value.isin(*map(ConstantExpression, values))

    def is_in_numbers(self, value: Expression, numbers: Array) -> Expression:
        return value.isin(*map(ConstantExpression, numbers.tolist()))

    def null_as_false(self, condition: Expression) -> Expression:
        return CoalesceOperator(condition, ConstantExpression(False))

    def as_float(self, value: Expression) -> Expression:
        return value.cast(duckdb.sqltype("DOUBLE"))

    def apply(self, function: str, value: Expression) -> Expression:
        return FunctionExpression("ln" if function == "log" else function, value)

    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression:
        return CaseExpression(condition, ConstantExpression(by)).otherwise(value)


def _column(name: str) -> Expression:
    """Refer to a column by its quoted name. `ColumnExpression` would split the name at dots."""
    return duckdb.SQLExpression('"' + name.replace('"', '""') + '"')


def _without_views(table: Any) -> Batch:
    columns = [without_views(column, pyarrow) for column in table.columns]
    return pyarrow.table(columns, table.column_names)


def _batches(relation: Any, check: Callable[[], None]) -> Iterator[Batch]:
    open_reader = getattr(relation, "to_arrow_reader", None) or relation.fetch_arrow_reader
    with open_reader(BATCH_ROWS) as reader:
        for batch in reader:
            check()
            yield _without_views(pyarrow.Table.from_batches([batch]))
