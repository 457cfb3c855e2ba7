"""Reading Arrow batches as columns typed like the sample's, using only numpy and pyarrow."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow
import pyarrow.compute as compute
from pyarrow import types

from ..arrays import Array, Mask
from ..errors import EngineError
from ..table import Column, Table
from ..table.containers.sources import Source
from ..table.times import NANOSECONDS
from .engine import Batch


def table_changed_error(how: str, advice: str = "") -> EngineError:
    """Return the error for a table that no longer has the rows that were surveyed."""
    return EngineError(
        f"the table has changed since it was opened: {how}. Put it back and try again, or call "
        f"set_data with it as it is now{advice and '. '}{advice}"
    )


def is_quantitative(kind: Any) -> bool:
    """Return whether an Arrow type holds numbers, times or durations."""
    tests = (types.is_integer, types.is_floating, types.is_timestamp, types.is_duration)
    return any(test(kind) for test in (*tests, types.is_date))


def is_nominal(kind: Any) -> bool:
    """Return whether an Arrow type holds text, booleans or categories, read through a lookup."""
    tests = (types.is_string, types.is_large_string, types.is_boolean, types.is_dictionary)
    return any(test(kind) for test in tests)


def single(column: Any) -> Any:
    """Return a chunked array as one contiguous array."""
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def numbers(array: Any) -> tuple[Array, Mask | None]:
    """Return a quantitative array's values, with times as integers, and its missing mask."""
    kind, missing = array.type, None
    if types.is_null(kind):
        return np.zeros(len(array)), np.ones(len(array), bool)
    if types.is_float16(kind):
        array = array.cast("float64")
    elif not (types.is_integer(kind) or types.is_floating(kind)):
        array = array.view(f"int{kind.bit_width}")
    if array.null_count:
        missing, array = array.is_null().to_numpy(zero_copy_only=False), array.fill_null(0)
    values = array.to_numpy()
    if values.dtype.kind == "f" and (is_nan := np.isnan(values)).any():
        missing = is_nan if missing is None else missing | is_nan
    return values, missing


def encoded(array: Any) -> tuple[Any, Array]:
    """Return an array's distinct values, and each row's index among them; one past if null."""
    if types.is_null(array.type):
        return array[:0], np.zeros(len(array), np.intp)
    array = array if types.is_dictionary(array.type) else compute.dictionary_encode(array)
    indices = array.indices
    if indices.null_count:
        indices = indices.cast("int32").fill_null(len(array.dictionary))
    return array.dictionary, indices.to_numpy()


@dataclass(eq=False)
class ColumnReader:
    """Reads one column of any batch with the type, unit and categories of the sample's `column`."""

    place: int
    column: Column
    #: For a nominal column, the index of each distinct value in `values` and `missing`.
    value_index: dict[Any, int] | None = None
    #: The raw value that each distinct value is read as, with a last entry for null.
    values: Array | None = None
    missing: Mask | None = None

    def read(self, batch: Batch) -> Column:
        array = single(batch[str(self.place)])
        if self.value_index is not None:
            return self._looked_up(array, self.value_index)
        values, missing = numbers(array)
        if unit := self.column.time_unit:
            own = getattr(array.type, "unit", "D" if types.is_date32(array.type) else "ms")
            ratio = NANOSECONDS[own] / NANOSECONDS[unit]
            if ratio != 1:
                values = (
                    values.astype(np.int64) * int(ratio)
                    if ratio > 1
                    else values // round(1 / ratio)
                )
        values = values.astype(self.column.values.dtype, copy=False)
        return replace(self.column, values=values, missing=missing)

    def _looked_up(self, array: Any, value_index: dict[Any, int]) -> Column:
        distinct, indices = encoded(array)
        known = {**value_index, None: len(value_index)}
        places = np.array([known.get(value, -1) for value in [*distinct.to_pylist(), None]])
        if (places < 0).any() and (places.take(indices) < 0).any():
            raise table_changed_error(f"{self.column.name!r} has a new value")
        each = self.distinct().take(places)
        missing = None if each.missing is None else each.missing.take(indices)
        return replace(each, values=each.values.take(indices), missing=missing)

    def distinct(self) -> Column:
        """Return a column with a row for each distinct value, and a last row for null."""
        assert self.values is not None
        return replace(self.column, values=self.values, missing=self.missing)


def as_block(columns: Iterable[Column], n_rows: int) -> Table:
    """Wrap columns as a `Table` that has no user's container behind it."""
    by_name = {column.name: column for column in columns}
    return Table(Source([], [], n_rows, np.asarray), by_name, list(by_name), [])


def read_block(batch: Batch, readers: Iterable[ColumnReader]) -> Table:
    return as_block((reader.read(batch) for reader in readers), len(batch))


def rows_at(batch: Batch, rows: Array) -> Batch:
    """Return a copy of some rows, cast to types that are the same for every batch."""
    taken = batch.take(pyarrow.array(rows, "int64"))
    return pyarrow.table(list(map(_plain, taken.columns)), taken.column_names)


def _plain(column: Any) -> Any:
    """Decode a dictionary array, and cast strings to large strings."""
    if types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    return column.cast(pyarrow.large_string()) if types.is_string(column.type) else column


def stacked(batches: Iterable[Batch]) -> Batch:
    return pyarrow.concat_tables(batches, promote_options="permissive")
