"""Extracting the columns of each kind of container, and taking rows back out in that kind."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, compress
from typing import Any

import numpy as np

from ...arrays import Array, Mask
from ...errors import InputError, LimitError
from ..edits import NUMBER_KINDS, edited_error, snapshot
from ..notices import quoted
from ..objects import is_missing
from . import arrow
from .lazy import collect, engine_errors, engine_name, lazy_shape, may_be_a_stream

MAX_CELLS = 500_000_000
_ACCEPTED = (
    "a pandas, polars or pyarrow table, a 2D or structured array, a dict of columns "
    "or a list of dicts"
)


@dataclass
class Source:
    """The user's table split into unconverted columns, whatever container it came in."""

    labels: list[Any]
    columns: list[Any]
    n_rows: int
    #: Returns the rows that a mask selects, in the container's own type.
    take: Callable[[Mask], Any]
    notices: list[str] = field(default_factory=list)
    #: A pandas frame's index.
    index: Any = None


def open_source(data: Any, most_rows: int | None = None) -> Source:
    """Split any supported table into columns. Raise `LimitError` past `most_rows` rows."""
    source = _opened(data, most_rows)
    _check_rows(source.n_rows, most_rows)
    return source


def _opened(data: Any, most_rows: int | None) -> Source:
    if isinstance(data, str | bytes | os.PathLike):
        raise InputError(
            "pcpwidget takes a table, not a path or URL; read it with pandas or polars first, "
            "for example pandas.read_csv(path)"
        )
    if conversion := _conversion(data):
        raise InputError("{} is not one table; pass {}".format(*conversion))
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(data, pandas.DataFrame):
        return _from_pandas(data, pandas)
    pyarrow = sys.modules.get("pyarrow")
    if pyarrow and isinstance(data, pyarrow.Table | pyarrow.RecordBatch):
        return _from_arrow(data, pyarrow)
    if isinstance(data, np.ndarray):
        return _from_array(data)
    if isinstance(data, Mapping):
        return _from_dict(data)
    if isinstance(data, list | tuple):
        return _from_rows(data)
    if engine := engine_name(data):
        return _from_lazy(data, engine, most_rows)
    import narwhals as nw  # Slow to import, and plain pandas and numpy never need it.

    frame = nw.from_native(data, pass_through=True)
    if isinstance(frame, nw.LazyFrame):
        n_rows = int(frame.select(nw.len()).collect().item())
        _check_size(n_rows, len(frame.collect_schema()))
        _check_rows(n_rows, most_rows)
        return _opened(frame.collect().to_native(), most_rows)
    if isinstance(frame, nw.DataFrame):
        frame = frame.clone()
        _check_size(*frame.shape)
        return Source(
            list(frame.columns),
            list(frame.iter_columns()),
            len(frame),
            lambda rows: frame[np.flatnonzero(rows)].to_native(),
        )
    raise InputError(f"cannot read a {type(data).__name__} as a table; pass {_ACCEPTED}")


def _conversion(data: Any) -> tuple[str, str] | None:
    """Describe data that is nearly a table, and give the code that converts it; else None."""
    library, kind = type(data).__module__.partition(".")[0], type(data).__name__
    if isinstance(data, tuple | list) and len(data) == 2:
        features, target = data
        shape = getattr(features, "shape", ())
        if len(shape) == 2 and np.shape(target)[:1] == shape[:1]:
            dense = "X.toarray()" if hasattr(features, "toarray") else "X"
            added = ".assign(target=y)"
            if np.ndim(target) == 2:
                added = '.join(pandas.DataFrame(y).add_prefix("y "))'
            return "a pair (X, y)", f"pandas.DataFrame({dense}){added}"
    if kind == "Bunch" and getattr(data.get("data"), "ndim", 1) == 2:
        names = ", columns=bunch.feature_names" if "feature_names" in data else ""
        line = f"pandas.DataFrame(bunch.data{names}).assign(target=bunch.target)"
        return "a scikit-learn Bunch", line if data.get("frame") is None else "bunch.frame"
    if library == "xarray" and kind == "Dataset":
        return "an xarray Dataset", "data.to_dataframe().reset_index()"
    if library == "xarray" and kind == "DataArray":
        line = "to_pandas()" if data.ndim == 2 else 'to_dataframe(name="value").reset_index()'
        return "an xarray DataArray", f"data.{line}"
    if library == "scipy" and hasattr(data, "toarray"):
        return "a sparse matrix", "data.toarray()"
    if kind == "Series" and hasattr(data, "to_frame"):
        return "a Series", "data.to_frame()"
    return None


def _from_lazy(data: Any, engine: str, most_rows: int | None) -> Source:
    with engine_errors(engine):
        if not may_be_a_stream(data):
            n_rows, n_columns = lazy_shape(data)
            _check_size(n_rows, n_columns)
            _check_rows(n_rows, most_rows)
        collected, notices = collect(data)
    source = _opened(collected, most_rows)
    source.notices += notices
    return source


def _check_rows(n_rows: int, most_rows: int | None) -> None:
    if most_rows is not None and n_rows > most_rows:
        raise LimitError(
            f"the table has {n_rows:,} rows, past the limit of {most_rows:,} for a widget; "
            "plot a sample, such as df.sample(1_000_000), or leave it in an engine, as with "
            "duckdb.from_df(df) and pushdown=True. find_order takes the whole table"
        )


def _check_size(n_rows: int, n_columns: int) -> None:
    if n_rows * n_columns > MAX_CELLS:
        raise LimitError(
            f"the table has {n_rows * n_columns:,} cells, past the limit of {MAX_CELLS:,}; "
            "pass fewer columns, or a sample of the rows"
        )


# pandas and pyarrow allow repeated column names, which narwhals refuses, so these two are
# split into columns by position, and narwhals reads each column.
def _from_pandas(frame: Any, pandas: Any) -> Source:
    _check_size(*frame.shape)
    # A snapshot, so that later sorting or dropping in place cannot shift the rows.
    frame = frame.copy(deep=False)
    copies_on_write = int(pandas.__version__.partition(".")[0]) >= 3
    for place, dtype in enumerate(frame.dtypes):
        # pandas cannot take rows of big-endian columns, as come from FITS and NetCDF files.
        if isinstance(dtype, np.dtype) and not dtype.isnative:
            frame.isetitem(place, frame.iloc[:, place].to_numpy().astype(dtype.newbyteorder("=")))
        elif not (copies_on_write or dtype.kind in NUMBER_KINDS):
            frame.isetitem(place, frame.iloc[:, place].copy())
    columns = [series for _, series in frame.items()]

    def take(rows: Mask) -> Any:
        try:
            return frame.loc[rows]
        except NotImplementedError:
            kept = {i: _take_values(series, rows).array for i, series in enumerate(columns)}
            taken = pandas.DataFrame(kept).set_axis(frame.columns, axis=1)
            return taken.set_axis(frame.index[rows])

    return Source(list(frame.columns), columns, len(frame), take, index=frame.index)


def _from_arrow(table: Any, pyarrow: Any) -> Source:
    _check_size(*table.shape)
    columns, infinite = [], []
    for column, described in zip(table.columns, table.schema, strict=True):
        chunks = pyarrow.chunked_array([column]) if isinstance(column, pyarrow.Array) else column
        restored = arrow.as_pandas(chunks, described.metadata)
        columns.append(chunks if restored is None else restored)
        if arrow.has_infinite_times(chunks, pyarrow):
            infinite.append(described.name)

    def take(rows: Mask) -> Any:
        try:
            return table.filter(pyarrow.array(rows))
        except NotImplementedError:
            kept = [arrow.filtered(column, rows, pyarrow) for column in table.columns]
            return type(table).from_arrays(kept, schema=table.schema)

    source = Source(table.schema.names, columns, len(table), take)
    if infinite:
        source.notices.append(
            f"The infinite times of {quoted(infinite)} are read as the farthest that their type "
            "holds; set ranges= or replace them with nulls to spread out the others."
        )
    return source


def _from_array(array: Array) -> Source:
    if array.dtype.names and array.ndim == 1:
        labels = list(array.dtype.names)
        _check_size(len(array), len(labels))
        array = snapshot(array)
        columns = [array[name] for name in labels]
    elif array.ndim == 2 and not array.dtype.names:
        _check_size(*array.shape)
        array = snapshot(array)
        labels = [f"x{position}" for position in range(array.shape[1])]
        columns = list(array.T if np.ma.isMaskedArray(array) else np.asarray(array).T)
    else:
        raise InputError(
            f"the array has shape {array.shape}, but a table is rows x columns; "
            "reshape it, for example with array.reshape(len(array), -1)"
        )
    return Source(labels, columns, len(array), lambda rows: array[rows])


def _from_dict(data: Mapping[Any, Any]) -> Source:
    columns = dict(data)
    for label, values in columns.items():
        listlike = hasattr(values, "__len__") and getattr(values, "ndim", 1) != 0
        if isinstance(values, str | bytes | Mapping | set) or not listlike:
            raise InputError(
                f"column {label!r} is a {type(values).__name__}; "
                "each value of the dict must be a list or array with one entry per row"
            )
    lengths = {len(values): label for label, values in columns.items()}
    if len(lengths) > 1:
        found = ", ".join(f"{label!r} has {length}" for length, label in lengths.items())
        raise InputError(f"the columns differ in length ({found}); pad the short ones with None")
    n_rows = next(iter(lengths), 0)
    _check_size(n_rows, len(columns))
    columns = {label: snapshot(values) for label, values in columns.items()}
    indexes = {label: values.index for label, values in columns.items() if hasattr(values, "iloc")}
    first = next(iter(indexes.values()), None)
    notices = []
    if shifted := [str(label) for label, index in indexes.items() if is_reordered(index, first)]:
        notices.append(
            f"The Series are matched by position, though the labels of {quoted(shifted)} are in "
            "another order; pandas.DataFrame(data) aligns them."
        )

    def take(rows: Mask) -> Any:
        return {label: _take_values(values, rows) for label, values in columns.items()}

    return Source(list(columns), list(columns.values()), n_rows, take, notices)


def is_reordered(index: Any, other: Any) -> bool:
    """Return whether two pandas indexes have the same labels in different orders."""
    if index.nlevels != other.nlevels or index.equals(other):
        return False
    return bool(index.isin(other).all())


def _take_values(values: Any, rows: Mask) -> Any:
    """Return the entries of one column that a mask selects, in the column's own type."""
    if isinstance(values, np.ndarray) or type(values).__name__ == "DataArray":
        return values[rows]
    pandas, pyarrow = sys.modules.get("pandas"), sys.modules.get("pyarrow")
    if pyarrow and isinstance(values, pyarrow.Array | pyarrow.ChunkedArray):
        return arrow.filtered(values, rows, pyarrow)
    if pandas and isinstance(getattr(values, "dtype", None), pandas.ArrowDtype):
        chunks = getattr(values, "array", values).__arrow_array__()
        kept = pandas.array(arrow.filtered(chunks, rows, pyarrow), dtype=values.dtype)
        is_series = isinstance(values, pandas.Series)
        return pandas.Series(kept, values.index[rows], name=values.name) if is_series else kept
    import narwhals as nw

    series = nw.from_native(values, series_only=True, pass_through=True)
    if isinstance(series, nw.Series):
        return series[np.flatnonzero(rows)].to_native()
    if hasattr(values, "take"):
        return values.take(np.flatnonzero(rows))
    return (tuple if isinstance(values, tuple) else list)(compress(values, rows))


def _from_rows(data: Sequence[Any]) -> Source:
    records = tuple(data) if isinstance(data, tuple) else list(data)
    # A row of a pandas frame has keys, but is no Mapping and iterates over its values.
    are_keyed = all(hasattr(record, "keys") and hasattr(record, "get") for record in records)
    if are_keyed:
        labels = list(dict.fromkeys(chain.from_iterable(record.keys() for record in records)))
        columns = [[record.get(label) for record in records] for label in labels]
    elif all(isinstance(record, list | tuple) or np.ndim(record) == 1 for record in records):
        if len({len(record) for record in records}) > 1:
            raise InputError("the rows differ in length; pad the short ones with None")
        columns = [list(values) for values in zip(*records, strict=True)]
        labels = list(getattr(records[0], "_fields", [f"x{i}" for i in range(len(columns))]))
    else:
        raise InputError(f"the list does not hold rows of one kind; pass {_ACCEPTED}")

    def take(rows: Mask) -> Any:
        for row in np.flatnonzero(rows).tolist():
            record = records[row]
            cells = [record.get(label) for label in labels] if are_keyed else list(record)
            plotted = [values[row] for values in columns]
            if len(cells) != len(plotted) or not all(map(_is_same, cells, plotted)):
                raise edited_error(f"row {row}")
        return _take_values(records, rows)

    return Source(labels, columns, len(records), take)


def _is_same(cell: Any, other: Any) -> bool:
    if cell is other:
        return True
    if is_missing(cell) or is_missing(other):
        return is_missing(cell) and is_missing(other)
    return bool(np.array_equal(cell, other))
