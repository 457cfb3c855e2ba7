"""A polars LazyFrame, streamed in batches."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from ..progress import Monitor, run_aside
from ..table.times import NANOSECONDS
from .engine import BATCH_ROWS, Batch, Engine, Expression, Scan, T, Tally, Total
from .streams import stream_total


class Polars(Engine):
    name = "polars"
    can_slice = True

    def __init__(self, frame: Any) -> None:
        schema = frame.collect_schema()
        self._frame, self.labels, self._types = frame, schema.names(), schema.dtypes()

    def arrow_types(self, monitor: Monitor) -> list[Any]:
        schema = self._projected(None, range(len(self.labels))).collect_schema()
        return list(pl.DataFrame(schema=schema).to_arrow().schema.types)

    def is_decimal(self, place: int) -> bool:
        return self._cast(place) is pl.Float64

    def _cast(self, place: int) -> Any:
        kind = self._types[place]
        if kind.is_decimal():
            return pl.Int64 if kind.scale == 0 and (kind.precision or 38) <= 18 else pl.Float64
        return pl.Float64 if str(kind) in ("Int128", "UInt128") else None

    def declared(self, place: int) -> tuple[list[Any], bool] | None:
        kind = self._types[place]
        return (kind.categories.to_list(), True) if isinstance(kind, pl.Enum) else None

    def count(self, where: Expression | None, monitor: Monitor) -> int:
        query = self.filtered(where).select(pl.len())
        return int(run_aside(lambda: query.collect(engine="streaming"), monitor.check).item())

    def total(self, tally: Tally[T], scan: Scan) -> Total[T]:
        frames = self._projected(scan.where, scan.places).collect_batches(chunk_size=BATCH_ROWS)
        return stream_total(tally, (_numbered(frame, scan.places) for frame in frames), scan)

    def slice(self, places: Sequence[int], start: int, length: int, monitor: Monitor) -> Batch:
        query = self._projected(None, places).slice(start, length)
        return _numbered(query.collect(engine="streaming"), places)

    def filtered(self, where: Expression | None) -> Any:
        return self._frame if where is None else self._frame.filter(where)

    def _projected(self, where: Expression | None, places: Sequence[int]) -> Any:
        return self.filtered(where).select(map(self.value, places))

    def value(self, place: int) -> Expression:
        # By name, "*" and "^a.*$" would be patterns.
        column, cast = pl.nth(place), self._cast(place)
        return column.cast(cast) if cast else column

    def ticks(self, place: int) -> tuple[Expression, int]:
        unit = getattr(self._types[place], "time_unit", "D")
        return self.value(place).to_physical().cast(pl.Int64), NANOSECONDS[unit]

    def literal(self, value: Any) -> Expression:
        return pl.lit(value)

    def is_null(self, value: Expression) -> Expression:
        return value.is_null()

    def is_nan(self, value: Expression) -> Expression:
        return value.is_nan()

    def is_in(self, place: int, values: list[Any]) -> Expression:
        return self.value(place).is_in(values)

    def holds(self, condition: Expression) -> Expression:
        return condition.fill_null(False)

    def as_float(self, value: Expression) -> Expression:
        return value.cast(pl.Float64)

    def apply(self, function: str, value: Expression) -> Expression:
        return getattr(value, function)()

    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression:
        return pl.when(condition).then(by).otherwise(value)


def _numbered(frame: Any, places: Sequence[int]) -> Batch:
    """Renaming within the query would add a stage to it, with buffers of its own."""
    return frame.to_arrow().rename_columns(list(map(str, places)))
