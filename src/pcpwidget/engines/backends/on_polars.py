"""The polars engine, which streams a query's rows in batches."""

import os
import re
import zlib
from collections.abc import Sequence
from typing import Any

import polars as pl

from ...arrays import Array
from ...progress import Monitor, run_in_thread
from ...table.times import NANOSECONDS
from ..blocks import table_changed_error
from ..engine import BATCH_ROWS, Batch, Engine, Expression, Reducer, Scan, T, Total
from ..streams import stream_total

_END_BYTES = 1 << 16


class Polars(Engine):
    """A polars LazyFrame."""

    name = "polars"
    materialise = "collect().lazy()"
    can_slice = True

    def __init__(self, frame: Any) -> None:
        schema = frame.collect_schema()
        self._frame, self.labels, self._types = frame, schema.names(), schema.dtypes()
        # polars keeps the footer or header of each scan's first file, which its plan names. Were
        # that file rewritten, it would give one column's values under another's name.
        paths = re.findall(r"SCAN \[(.+?)(?:, .*)?\]$", self.plan(), re.MULTILINE)
        self._files = {path: _checksum_of_ends(path) for path in paths if os.path.isfile(path)}

    def arrow_types(self, places: Sequence[int], monitor: Monitor) -> dict[int, Any]:
        schema = self._projected(None, places).collect_schema()
        return dict(zip(places, pl.DataFrame(schema=schema).to_arrow().schema.types, strict=True))

    def is_decimal(self, place: int) -> bool:
        return self._cast(place) is pl.Float64

    def _cast(self, place: int) -> Any:
        """Return the type to cast a decimal or 128-bit column to, or None for other columns."""
        kind = self._types[place]
        if kind.is_decimal():
            return pl.Int64 if kind.scale == 0 and (kind.precision or 38) <= 18 else pl.Float64
        return pl.Float64 if str(kind) in ("Int128", "UInt128") else None

    def enum_values(self, place: int) -> list[str] | None:
        kind = self._types[place]
        return kind.categories.to_list() if isinstance(kind, pl.Enum) else None

    def plan(self) -> str:
        return str(self._frame.explain(optimized=False))

    def has_unordered_limit(self, plan: str) -> bool:
        # A plan lists each step before its input.
        before_sort = plan.partition("SLICE[")[2].partition("SORT BY")[0]
        return bool(re.search(r"maintain_order: false| JOIN:", before_sort))

    def count(self, where: Expression | None, monitor: Monitor) -> int:
        query = self.filtered(where).select(pl.len())
        return int(run_in_thread(lambda: query.collect(engine="streaming"), monitor.check).item())

    def total(self, reducer: Reducer[T], scan: Scan) -> Total[T]:
        query = self._projected(scan.where, scan.places)
        frames = query.collect_batches(chunk_size=BATCH_ROWS)
        total = stream_total(reducer, (_numbered(frame, scan.places) for frame in frames), scan)
        if scan.where is None and total.rows < scan.expected:
            # Older versions end a stream that fails with no error. A whole query raises it.
            query.null_count().collect(engine="streaming")
        return total

    def slice(self, places: Sequence[int], start: int, length: int, monitor: Monitor) -> Batch:
        query = self._projected(None, places).slice(start, length)
        return _numbered(query.collect(engine="streaming"), places)

    def filtered(self, where: Expression | None) -> Any:
        for path, checksum in self._files.items():
            if _checksum_of_ends(path) != checksum:
                raise table_changed_error(
                    f"{path} was rewritten, and polars needs a new scan to read it"
                )
        return self._frame if where is None else self._frame.filter(where)

    def _projected(self, where: Expression | None, places: Sequence[int]) -> Any:
        return self.filtered(where).select(map(self.value, places))

    def value(self, place: int) -> Expression:
        name = self.labels[place]
        if name == "*" or (name.startswith("^") and name.endswith("$")):
            # polars takes such a name for a pattern, so give it one that matches only the name.
            name = f"^{pl.escape_regex(name)}$"
        column, cast = pl.col(name), self._cast(place)
        return column.cast(cast) if cast else column

    def time_counts(self, place: int) -> tuple[Expression, int]:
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

    def is_in_numbers(self, value: Expression, numbers: Array) -> Expression:
        return value.is_in(pl.Series(numbers).implode())

    def null_as_false(self, condition: Expression) -> Expression:
        return condition.fill_null(False)

    def as_float(self, value: Expression) -> Expression:
        return value.cast(pl.Float64)

    def apply(self, function: str, value: Expression) -> Expression:
        return getattr(value, function)()

    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression:
        return pl.when(condition).then(by).otherwise(value)


def _checksum_of_ends(path: str) -> int:
    """Return a checksum of the start and the end of a file, where its columns are described."""
    with open(path, "rb") as file:
        start = file.read(_END_BYTES)
        file.seek(max(os.path.getsize(path) - _END_BYTES, 0))
        return zlib.crc32(start + file.read(_END_BYTES))


def _numbered(frame: Any, places: Sequence[int]) -> Batch:
    """Convert a frame to a batch whose columns are named by their places.

    Renaming within the query would add a stage to it, with buffers of its own.
    """
    return frame.to_arrow().rename_columns(list(map(str, places)))
