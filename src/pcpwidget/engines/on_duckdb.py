"""A DuckDB relation, streamed as Arrow batches on its own connection."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import duckdb
import pyarrow
from duckdb import CaseExpression, CoalesceOperator, ConstantExpression, FunctionExpression

from ..errors import EngineError
from ..progress import Monitor
from .engine import BATCH_ROWS, Batch, Engine, Expression, Scan, T, Tally, Total
from .sharing import CONNECTIONS
from .streams import stream_total

_WIDE_INTEGERS = ("hugeint", "uhugeint", "bignum", "varint")
#: Before version 2, another query on the connection ends a stream early, with no error.
_STREAMS_END_SILENTLY = int(duckdb.__version__.partition(".")[0]) < 2


class DuckDB(Engine):
    name = "DuckDB"
    can_slice = True

    def __init__(self, relation: Any) -> None:
        self._relation, self.labels, self._types = relation, relation.columns, relation.types
        CONNECTIONS.follow_cells()

    def arrow_types(self, monitor: Monitor) -> list[Any]:
        return list(self.slice(range(len(self.labels)), 0, 0, monitor).schema.types)

    def is_decimal(self, place: int) -> bool:
        return self._cast(place) == "DOUBLE"

    def _cast(self, place: int) -> str | None:
        kind = self._types[place]
        if kind.id == "decimal":
            digits = dict(kind.children)
            return "BIGINT" if digits["scale"] == 0 and digits["precision"] <= 18 else "DOUBLE"
        return "DOUBLE" if kind.id in _WIDE_INTEGERS else None

    def count(self, where: Expression | None, monitor: Monitor) -> int:
        return CONNECTIONS.run(lambda _: self._count(where), monitor)

    def _count(self, where: Expression | None) -> int:
        return int(self._filtered(where).aggregate("count(*)").fetchall()[0][0])

    def total(self, tally: Tally[T], scan: Scan) -> Total[T]:
        def query(check: Callable[[], None]) -> Total[T]:
            batches = _batches(self._projected(self._filtered(scan.where), scan.places), check)
            try:
                total = stream_total(tally, batches, scan)
            finally:
                batches.close()  # type: ignore[attr-defined]
            if _STREAMS_END_SILENTLY and total.rows != self._count(scan.where):
                raise EngineError("another query on DuckDB's connection cut ours short; try again")
            return total

        return CONNECTIONS.run(query, scan.monitor)

    def slice(self, places: Sequence[int], start: int, length: int, monitor: Monitor) -> Batch:
        def query(check: object) -> Batch:
            return self._projected(self._relation, places).limit(length, start).to_arrow_table()

        return CONNECTIONS.run(query, monitor)

    def filtered(self, where: Expression | None) -> Any:
        CONNECTIONS.expect_users_query()
        # Making a relation asks the connection for its types.
        return CONNECTIONS.run(lambda _: self._filtered(where), Monitor())

    def _filtered(self, where: Expression | None) -> Any:
        return self._relation if where is None else self._relation.filter(where)

    def _projected(self, relation: Any, places: Sequence[int]) -> Any:
        return relation.project(*(self.value(place).alias(str(place)) for place in places))

    def value(self, place: int) -> Expression:
        column, cast = duckdb.SQLExpression(f"#{place + 1}"), self._cast(place)
        return column.cast(duckdb.sqltype(cast)) if cast else column

    def ticks(self, place: int) -> tuple[Expression, int]:
        is_finest = self._types[place].id == "timestamp_ns"
        function, nanoseconds = ("epoch_ns", 1) if is_finest else ("epoch_us", 1000)
        return FunctionExpression(function, self.value(place)), nanoseconds

    def literal(self, value: Any) -> Expression:
        return ConstantExpression(value)

    def is_null(self, value: Expression) -> Expression:
        return value.isnull()

    def is_nan(self, value: Expression) -> Expression:
        return FunctionExpression("isnan", value)

    def is_in(self, place: int, values: list[Any]) -> Expression:
        return self.value(place).isin(*map(ConstantExpression, values))

    def holds(self, condition: Expression) -> Expression:
        return CoalesceOperator(condition, ConstantExpression(False))

    def as_float(self, value: Expression) -> Expression:
        return value.cast(duckdb.sqltype("DOUBLE"))

    def apply(self, function: str, value: Expression) -> Expression:
        return FunctionExpression("ln" if function == "log" else function, value)

    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression:
        return CaseExpression(condition, ConstantExpression(by)).otherwise(value)


def _batches(relation: Any, check: Callable[[], None]) -> Iterator[Batch]:
    open_reader = getattr(relation, "to_arrow_reader", None) or relation.fetch_arrow_reader
    with open_reader(BATCH_ROWS) as reader:
        for batch in reader:
            check()
            yield pyarrow.Table.from_batches([batch])
