"""A PySpark DataFrame: `mapInArrow` over its partitions, and a sum of what they give."""

import uuid
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import pyarrow
from pyspark import cloudpickle
from pyspark.sql import functions, types
from pyspark.sql.pandas.types import to_arrow_type

from ..progress import Monitor, run_aside
from ..table.times import NANOSECONDS, find_zone
from .engine import Engine, Expression, Scan, T, Tally, Total
from .partials import batches_total, merge_packed, unpacked
from .shipping import shipped

#: The partitions' totals are summed in this many groups, so that few reach the driver.
_GROUPS = 4


class Spark(Engine):
    name = "Spark"

    def __init__(self, frame: Any) -> None:
        self.labels, self._types = frame.columns, [field.dataType for field in frame.schema]
        self._source, self._session = frame, frame.sparkSession
        # Names may repeat, or hold dots and backticks.
        self._frame = frame.toDF(*map(str, range(len(self.labels))))

    def arrow_types(self, monitor: Monitor) -> list[Any]:
        zone = self._session.conf.get("spark.sql.session.timeZone")
        try:
            find_zone(zone)
        except (KeyError, ValueError):
            zone = "UTC"
        schema = self._frame.select(*map(self.value, range(len(self.labels)))).schema
        return [
            pyarrow.timestamp("us", zone)
            if isinstance(field.dataType, types.TimestampType)
            else to_arrow_type(field.dataType)
            for field in schema
        ]

    def is_decimal(self, place: int) -> bool:
        return self._cast(place) == "double"

    def _cast(self, place: int) -> str | None:
        kind = self._types[place]
        if not isinstance(kind, types.DecimalType):
            return None
        return "long" if kind.scale == 0 and kind.precision <= 18 else "double"

    def count(self, where: Expression | None, monitor: Monitor) -> int:
        return int(self._run(self._filtered(where).count, monitor, "Counting rows"))

    def total(self, tally: Tally[T], scan: Scan) -> Total[T]:
        one = shipped(partial(batches_total, tally), cloudpickle)
        merge = shipped(partial(merge_packed, tally), cloudpickle)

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
        total: Total[T] = unpacked(merge_packed(tally, (bytes(row.total) for row in rows)))
        return total

    def _run(self, action: Callable[[], Any], monitor: Monitor, stage: str) -> Any:
        session, tag = self._session, f"pcpwidget-{uuid.uuid4().hex}"

        def tagged() -> Any:
            session.addTag(tag)
            try:
                return action()
            finally:
                session.removeTag(tag)

        try:
            return run_aside(tagged, lambda: monitor.step(stage))
        except BaseException as error:
            if monitor.cancelled or isinstance(error, KeyboardInterrupt):
                session.interruptTag(tag)
            raise

    def filtered(self, where: Expression | None) -> Any:
        return self._source if where is None else self._filtered(where).toDF(*self.labels)

    def _filtered(self, where: Expression | None) -> Any:
        return self._frame if where is None else self._frame.filter(where)

    def value(self, place: int) -> Expression:
        column, cast = functions.col(str(place)), self._cast(place)
        return column.cast(cast) if cast else column

    def ticks(self, place: int) -> tuple[Expression, int]:
        column, kind = self.value(place), self._types[place]
        if isinstance(kind, types.DateType):
            return functions.unix_date(column), NANOSECONDS["D"]
        if isinstance(kind, types.TimestampType):
            return functions.unix_micros(column), NANOSECONDS["us"]
        if isinstance(kind, types.TimestampNTZType):
            # A cast to a time with a zone would move it by the session's.
            column = column - functions.expr("TIMESTAMP_NTZ '1970-01-01 00:00:00'")
        seconds = column.cast(types.DayTimeIntervalType()).cast("decimal(30, 6)")
        return (seconds * 1_000_000).cast("long"), NANOSECONDS["us"]

    def literal(self, value: Any) -> Expression:
        return functions.lit(value)

    def is_null(self, value: Expression) -> Expression:
        return value.isNull()

    def is_nan(self, value: Expression) -> Expression:
        return functions.isnan(value)

    def is_in(self, place: int, values: list[Any]) -> Expression:
        return self.value(place).isin(values)

    def holds(self, condition: Expression) -> Expression:
        return functions.coalesce(condition, functions.lit(False))

    def as_float(self, value: Expression) -> Expression:
        return value.cast("double")

    def apply(self, function: str, value: Expression) -> Expression:
        return getattr(functions, function)(value).cast("double")

    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression:
        return functions.when(condition, by).otherwise(value)
