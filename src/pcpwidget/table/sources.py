"""The containers tables come in: how to get their columns out, and rows back."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, compress
from typing import Any

import numpy as np

from ..arrays import Array, Mask
from ..errors import InputError, LimitError

MAX_CELLS = 500_000_000
_ACCEPTED = (
    "a pandas, polars or pyarrow table, a 2D or structured array, a dict of columns "
    "or a list of dicts"
)


@dataclass
class Source:
    labels: list[Any]
    columns: list[Any]
    n_rows: int
    take: Callable[[Mask], Any]
    notices: list[str] = field(default_factory=list)


def open_source(data: Any) -> Source:
    if isinstance(data, str | bytes | os.PathLike):
        raise InputError(
            "pcpwidget takes a table, not a path or URL; read it with pandas or polars first, "
            "for example pandas.read_csv(path)"
        )
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(data, pandas.DataFrame):
        return _from_pandas(data)
    pyarrow = sys.modules.get("pyarrow")
    if pyarrow and isinstance(data, pyarrow.Table | pyarrow.RecordBatch):
        return _from_arrow(data, pyarrow)
    if isinstance(data, np.ndarray):
        return _from_array(data)
    if isinstance(data, Mapping):
        return _from_dict(data)
    if isinstance(data, list | tuple):
        return _from_rows(data)
    import narwhals as nw  # Slow to import, and plain pandas and numpy never need it.

    frame = nw.from_native(data, pass_through=True)
    if isinstance(frame, nw.LazyFrame):
        return open_source(frame.collect().to_native())
    if isinstance(frame, nw.DataFrame):
        _check_size(*frame.shape)
        return Source(
            list(frame.columns),
            list(frame.iter_columns()),
            len(frame),
            lambda rows: frame[np.flatnonzero(rows)].to_native(),
        )
    raise InputError(f"cannot read a {type(data).__name__} as a table; pass {_ACCEPTED}")


def _check_size(n_rows: int, n_columns: int) -> None:
    if n_rows * n_columns > MAX_CELLS:
        raise LimitError(
            f"the table has {n_rows * n_columns:,} cells, past the limit of {MAX_CELLS:,}; "
            "pass fewer columns, or a sample of the rows"
        )


# pandas and pyarrow allow repeated column names, which narwhals refuses; so these two are
# taken apart by position, and narwhals reads each column.
def _from_pandas(frame: Any) -> Source:
    _check_size(*frame.shape)
    # A snapshot, so that later sorting or dropping in place cannot shift the rows.
    frame = frame.copy(deep=False)
    for place, dtype in enumerate(frame.dtypes):
        # pandas cannot take rows of big-endian columns, as come from FITS and NetCDF files.
        if isinstance(dtype, np.dtype) and not dtype.isnative:
            frame.isetitem(place, frame.iloc[:, place].to_numpy().astype(dtype.newbyteorder("=")))
    columns = [series for _, series in frame.items()]
    return Source(list(frame.columns), columns, len(frame), lambda rows: frame.loc[rows])


def _from_arrow(table: Any, pyarrow: Any) -> Source:
    _check_size(*table.shape)
    columns = [
        column if isinstance(column, pyarrow.ChunkedArray) else pyarrow.chunked_array([column])
        for column in table.columns
    ]
    return Source(
        table.schema.names, columns, len(table), lambda rows: _take_arrow(table, rows, pyarrow)
    )


def _take_arrow(table: Any, rows: Mask, pyarrow: Any) -> Any:
    try:
        return table.filter(pyarrow.array(rows))
    except NotImplementedError:
        # Arrow cannot filter views of text, but can slice anything.
        edges = np.flatnonzero(np.diff(rows, prepend=False, append=False)).reshape(-1, 2)
        runs = [table.slice(start, stop - start) for start, stop in edges.tolist() or [[0, 0]]]
        if isinstance(table, pyarrow.Table):
            return pyarrow.concat_tables(runs).combine_chunks()
        return pyarrow.concat_batches(runs)


def _from_array(array: Array) -> Source:
    if array.dtype.names and array.ndim == 1:
        labels = list(array.dtype.names)
        _check_size(len(array), len(labels))
        columns = [array[name] for name in labels]
    elif array.ndim == 2 and not array.dtype.names:
        _check_size(*array.shape)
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
    # A snapshot, so that sorting a list later cannot shift the rows.
    columns = {n: list(v) if isinstance(v, list) else v for n, v in columns.items()}
    return Source(
        list(columns),
        list(columns.values()),
        n_rows,
        lambda rows: {label: _take_values(values, rows) for label, values in columns.items()},
    )


def _take_values(values: Any, rows: Mask) -> Any:
    if isinstance(values, np.ndarray):
        return values[rows]
    import narwhals as nw

    series = nw.from_native(values, series_only=True, pass_through=True)
    if isinstance(series, nw.Series):
        return series[np.flatnonzero(rows)].to_native()
    if hasattr(values, "take"):
        return values.take(np.flatnonzero(rows))
    kept = list(compress(values, rows))
    return tuple(kept) if isinstance(values, tuple) else kept


def _from_rows(data: Sequence[Any]) -> Source:
    records = tuple(data) if isinstance(data, tuple) else list(data)
    # A row of a pandas frame has keys, but is no Mapping and iterates over its values.
    if all(hasattr(record, "keys") and hasattr(record, "get") for record in records):
        labels = list(dict.fromkeys(chain.from_iterable(record.keys() for record in records)))
        columns = [[record.get(label) for record in records] for label in labels]
    elif all(isinstance(record, list | tuple) or np.ndim(record) == 1 for record in records):
        if len({len(record) for record in records}) > 1:
            raise InputError("the rows differ in length; pad the short ones with None")
        columns = [list(values) for values in zip(*records, strict=True)]
        labels = list(getattr(records[0], "_fields", [f"x{i}" for i in range(len(columns))]))
    else:
        raise InputError(f"the list does not hold rows of one kind; pass {_ACCEPTED}")
    return Source(labels, columns, len(records), lambda rows: _take_values(records, rows))
