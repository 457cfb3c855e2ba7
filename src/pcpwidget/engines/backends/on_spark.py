"""The Spark engine: `mapInArrow` reduces each partition, and the results are merged."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib import import_module
from typing import Any

import pyarrow
from pyspark import cloudpickle
from pyspark.sql import types

from ...arrays import Array
from ...progress import Monitor, run_in_thread
from ...table.containers.lazy import read_as_text_notices, spark_arrow_type, spark_zone
from ...table.times import NANOSECONDS
from ..engine import Engine, Expression, Reducer, Scan, T, Total
from ..partials import batches_total, merge_packed, unpacked
from ..shipping import shipped

#: The partitions' totals are summed in this many groups, so that few reach the driver.
_GROUPS = 4


class Spark(Engine):
    """A PySpark DataFrame, classic or from Spark Connect."""

    name = "Spark"
    materialise = "localCheckpoint()"

    def __init__(self, frame: Any) -> None:
        self.labels, self._types = frame.columns, [field.dataType for field in frame.schema]
        self._source, self._session = frame, frame.sparkSession
        self._is_text_only = [spark_arrow_type(field) is None for field in frame.schema]
        self._is_connect = ".connect." in type(frame).__module__
        # pyspark.sql.functions would go by the process's default session, not by this table's.
        package = "pyspark.sql.connect" if self._is_connect else "pyspark.sql"
        self._functions = import_module(f"{package}.functions")
        self._frame, self._names = frame, self.labels
        if len({label.lower() for label in self.labels}) < len(self.labels):
            self._names = list(map(str, range(len(self.labels))))
            self._frame = frame.toDF(*self._names)

    def arrow_types(self, places: Sequence[int], monitor: Monitor) -> dict[int, Any]:
        schema, zone = self._frame.select(*map(self.value, places)).schema, spark_zone(self._source)
        return {
            place: pyarrow.timestamp("us", zone)
            if isinstance(field.dataType, types.TimestampType)
            else spark_arrow_type(field)
            for place, field in zip(places, schema, strict=True)
        }

    def notices(self, places: Sequence[int]) -> list[str]:
        return read_as_text_notices([self.labels[p] for p in places if self._is_text_only[p]])

    def plan(self) -> str:
        # The public explain() only prints.
        if self._is_connect:
            extended = self._source._explain_string(extended=True)
        else:
            extended = self._source._jdf.queryExecution().toString()
        return str(extended.partition("== Optimized Logical Plan ==")[2].partition("\n== ")[0])

    def has_unordered_limit(self, plan: str) -> bool:
        # A plan lists each step before its input, and a cached table's own plan after its name.
        _, limit, inputs = plan.partition("InMemoryRelation")[0].partition("GlobalLimit ")
        return bool(limit) and "Sort [" not in inputs

    def is_decimal(self, place: int) -> bool:
        return self._cast(place) == "double"

    def _cast(self, place: int) -> str | None:
        """Return the type to cast a column to, if it is decimal or has no Arrow type."""
        kind = self._types[place]
        if self._is_text_only[place]:
            return "string"
        if not isinstance(kind, types.DecimalType):
            return None
        return "long" if kind.scale == 0 and kind.precision <= 18 else "double"

    def count(self, where: Expression | None, monitor: Monitor) -> int:
        return int(self._run(self._filtered(where).count, monitor, "Counting rows"))

    def total(self, reducer: Reducer[T], scan: Scan) -> Total[T]:
        one = shipped(partial(batches_total, reducer), cloudpickle)
        merge = shipped(partial(merge_packed, reducer), cloudpickle)

        # Local functions are pickled by value, so workers need not have this module.
        def of_partition(batches: Iterator[Any]) -> Iterator[Any]:
            from pyspark import TaskContext

            total = one(batches, TaskContext.get().partitionId())
            yield pyarrow.record_batch({"total": [total]})

        def of_group(batches: Iterator[Any]) -> Iterator[Any]:
            total = merge(each for batch in batches for each in batch["total"].to_pylist())
            yield pyarrow.record_batch({"total": [total]})

        columns = [self.value(place).alias(str(place)) for place in scan.places]
        totals = (
            self._filtered(scan.where).select(*columns).mapInArrow(of_partition, "total binary")
        )
        groups = totals.repartition(_GROUPS).mapInArrow(of_group, "total binary")
        rows = self._run(groups.collect, scan.monitor, scan.stage)
        total: Total[T] = unpacked(merge_packed(reducer, (bytes(row.total) for row in rows)))
        return total

    def _run(self, action: Callable[[], Any], monitor: Monitor, stage: str) -> Any:
        """Run a Spark action in a thread, tagged so that a cancel can interrupt its jobs."""
        session, tag = self._session, f"pcpwidget-{uuid.uuid4().hex}"

        def tagged() -> Any:
            session.addTag(tag)
            try:
                return action()
            finally:
                session.removeTag(tag)

        try:
            return run_in_thread(tagged, lambda: monitor.step(stage))
        except BaseException as error:
            if monitor.cancelled or isinstance(error, KeyboardInterrupt):
                session.interruptTag(tag)
            raise

    def filtered(self, where: Expression | None) -> Any:
        if where is None:
            return self._source
        rows = self._filtered(where)
        return rows if self._names == self.labels else rows.toDF(*self.labels)

    def _filtered(self, where: Expression | None) -> Any:
        return self._frame if where is None else self._frame.filter(where)

    def value(self, place: int) -> Expression:
        name = self._names[place].replace("`", "``")
        column, cast = self._functions.col(f"`{name}`"), self._cast(place)
        return column.cast(cast) if cast else column

    def time_counts(self, place: int) -> tuple[Expression, int]:
        column, kind = self.value(place), self._types[place]
        if isinstance(kind, types.DateType):
            return self._functions.unix_date(column), NANOSECONDS["D"]
        if isinstance(kind, types.TimestampType):
            return self._functions.unix_micros(column), NANOSECONDS["us"]
        if isinstance(kind, types.TimestampNTZType):
            # A cast to a time with a zone would move it by the session's.
            column = column - self._functions.expr("TIMESTAMP_NTZ '1970-01-01 00:00:00'")
        seconds = column.cast(types.DayTimeIntervalType()).cast("decimal(30, 6)")
        return (seconds * 1_000_000).cast("long"), NANOSECONDS["us"]

    def literal(self, value: Any) -> Expression:
        return self._functions.lit(value)

    def is_null(self, value: Expression) -> Expression:
        return value.isNull()

    def is_nan(self, value: Expression) -> Expression:
        return self._functions.isnan(value)

    def is_in(self, place: int, values: list[Any]) -> Expression:
        value = self.value(place)
        if getattr(self._types[place], "collation", None) not in (None, "UTF8_BINARY"):
            value = self._functions.collate(value, "UTF8_BINARY")
        return value.isin(values)

    def is_in_numbers(self, value: Expression, numbers: Array) -> Expression:
        return value.isin(numbers.tolist())

    def null_as_false(self, condition: Expression) -> Expression:
        return self._functions.coalesce(condition, self._functions.lit(False))

    def as_float(self, value: Expression) -> Expression:
        return value.cast("double")

    def apply(self, function: str, value: Expression) -> Expression:
        return getattr(self._functions, function)(value).cast("double")

    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression:
        return self._functions.when(condition, by).otherwise(value)
