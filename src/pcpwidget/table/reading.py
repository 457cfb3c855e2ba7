"""Reading a series, array or list as a typed column."""

import sys
from datetime import UTC, tzinfo
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Array, Mask
from .column import Column
from .containers import arrow
from .numbers import fill_rows
from .objects import from_objects, is_interval
from .parsing.text import from_labels
from .times import find_zone, from_numpy_times

if TYPE_CHECKING:
    import narwhals as nw


def read_column(name: str, values: Any, notices: list[str]) -> Column:
    """Read values as a `Column`, and append to `notices` whatever was converted or assumed."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(values, pandas.MultiIndex):
        values = values.to_flat_index()
    if pandas and isinstance(values, pandas.Index | pandas.api.extensions.ExtensionArray):
        values = pandas.Series(values)
    if pandas and isinstance(values, pandas.Series):
        return _from_pandas(name, values, pandas, notices)
    if isinstance(values, np.ndarray) or type(values).__name__ == "DataArray":
        return _from_array(name, np.asanyarray(values), notices)
    pyarrow = sys.modules.get("pyarrow")
    if pyarrow and isinstance(values, pyarrow.Array | pyarrow.ChunkedArray):
        return _from_arrow(name, values, pyarrow, notices)
    return _from_series(name, values, notices)


def _from_array(name: str, array: Array, notices: list[str], missing: Mask | None = None) -> Column:
    kind = array.dtype.kind
    if array.ndim != 1 or kind not in "fiubMmU":
        return from_objects(name, array.tolist(), notices)
    if np.ma.isMaskedArray(array):
        missing, array = np.ma.getmaskarray(array).copy(), np.ma.getdata(array)
    if kind in "Mm":
        if np.datetime_data(array.dtype)[0] in ("ps", "fs", "as"):
            notices.append(f"{name!r} is finer than a nanosecond; it is rounded down to one.")
        return from_numpy_times(name, array, missing)
    if kind == "U":
        labels, codes = np.unique(array, return_inverse=True)
        codes = codes if missing is None else np.where(missing, -1, codes)
        return from_labels(name, labels.tolist(), codes, notices)
    if kind == "b":
        codes = array.astype(np.int8)
        words = ["False", "True"]
        return Column(name, "category", codes, missing, words, [False, True], is_ordered=True)
    is_half = kind == "f" and array.itemsize == 2
    if kind == "f":
        array = array if array.itemsize in (4, 8) else array.astype(np.float64)
        missing = np.isnan(array) if missing is None else missing | np.isnan(array)
    # Copy, so that the plot and its brushes do not change if the user edits the table later.
    values = np.array(array, dtype=array.dtype.newbyteorder("="))
    return Column(name, "number", values, missing, is_half=is_half)


def _from_pandas(name: str, series: Any, pandas: Any, notices: list[str]) -> Column:
    dtype = series.dtype
    if isinstance(dtype, pandas.SparseDtype):
        if dtype.subtype.kind in "iub" and pandas.isna(dtype.fill_value):
            # `to_dense` would cast the missing values to numbers.
            sparse = series.array
            gaps = np.ones(len(sparse), bool)
            gaps[sparse.sp_index.indices] = False
            return _from_array(name, fill_rows(sparse.sp_values, gaps), notices, gaps)
        return _from_pandas(name, series.sparse.to_dense(), pandas, notices)
    if isinstance(dtype, pandas.PeriodDtype):
        notices.append(f"{name!r} holds periods; each is drawn at its start.")
        return _from_pandas(name, series.dt.start_time, pandas, notices)
    if isinstance(dtype, pandas.CategoricalDtype):
        codes = series.cat.codes.to_numpy()
        return from_declared(name, dtype.categories.tolist(), codes, notices, bool(dtype.ordered))
    if isinstance(dtype, pandas.DatetimeTZDtype):
        column = from_numpy_times(name, series.dt.tz_convert(None).to_numpy(), None)
        column.zone = dtype.tz
        return column
    if isinstance(dtype, np.dtype) and dtype.kind != "O":
        return _from_array(name, series.to_numpy(), notices)
    if isinstance(dtype, pandas.ArrowDtype):
        return read_column(name, series.array.__arrow_array__(), notices)
    if pandas.api.types.infer_dtype(series) == "string":
        codes, labels = series.factorize()
        return from_labels(name, [str(label) for label in labels.tolist()], codes, notices)
    if isinstance(dtype, np.dtype | pandas.IntervalDtype):
        return from_objects(name, series.tolist(), notices)
    return _from_series(name, series.rename("v"), notices)


def _from_arrow(name: str, array: Any, pyarrow: Any, notices: list[str]) -> Column:
    if isinstance(array, pyarrow.Array):
        array = pyarrow.chunked_array([array])
    array = arrow.without_views(array, pyarrow)
    kind = array.type
    if pyarrow.types.is_dictionary(kind):
        if kind.ordered or hasattr(kind.value_type, "storage_type"):
            return from_declared(name, *arrow.declared(array), notices, kind.ordered)
        decoded = [chunk.dictionary_decode() for chunk in array.chunks]
        return _from_arrow(name, pyarrow.chunked_array(decoded, kind.value_type), pyarrow, notices)
    if (restored := arrow.as_pandas(array)) is not None:
        return read_column(name, restored, notices)
    if pyarrow.types.is_timestamp(kind) and kind.tz:
        column = _from_series(name, array.cast(pyarrow.timestamp(kind.unit)), notices)
        column.zone = _zone(name, kind.tz, notices)
        return column
    if pyarrow.types.is_float16(kind):
        return _from_array(name, array.to_numpy(), notices)
    if hasattr(kind, "storage_type") or pyarrow.types.is_interval(kind):
        return from_objects(name, array.to_pylist(), notices)
    return _from_series(name, array, notices)


def _zone(name: str, zone: str, notices: list[str]) -> tzinfo:
    try:
        return find_zone(zone)
    except (KeyError, ValueError):
        notices.append(f"{name!r} is in the unknown time zone {zone!r}; it is shown in UTC.")
        return UTC


def _from_series(name: str, values: Any, notices: list[str]) -> Column:
    """Read any series that narwhals supports, and anything else as Python objects."""
    import narwhals as nw  # Slow to import, and plain pandas and numpy never need it.

    series = nw.from_native(values, series_only=True, pass_through=True)
    if not isinstance(series, nw.Series):
        return from_objects(name, list(values), notices)
    # polars would take a name such as "^a.*$" for a pattern.
    series, dtype = series.alias("v"), series.dtype
    plain = dtype.is_float() or (dtype.is_integer() and dtype not in (nw.Int128, nw.UInt128))
    if plain or dtype in (nw.Boolean, nw.Datetime, nw.Date, nw.Duration):
        return _from_typed_series(name, series, notices)
    if dtype not in (nw.String, nw.Categorical, nw.Enum):
        return from_objects(name, series.to_list(), notices)
    declared = list(dtype.categories) if isinstance(dtype, nw.Enum) else None
    text = series.cast(nw.String)
    labels = declared or text.drop_nulls().unique().to_list()
    index = {label: code for code, label in enumerate(labels)}
    codes = np.fromiter((index.get(item, -1) for item in text.to_list()), np.int32, len(text))
    if declared:
        return from_declared(name, declared, codes, notices, is_ordered=True)
    return from_labels(name, labels, codes, notices)


def _from_typed_series(name: str, series: "nw.Series[Any]", notices: list[str]) -> Column:
    """Read a narwhals series of numbers, booleans, times or durations."""
    import narwhals as nw

    dtype, zone = series.dtype, None
    missing = np.asarray(series.is_null().to_numpy(), dtype=bool)
    # Without their nulls, integers reach numpy as integers and stay exact.
    present = series.drop_nulls()
    if isinstance(dtype, nw.Datetime) and dtype.time_zone:
        zone = _zone(name, dtype.time_zone, notices)
        present = present.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
    values = present.to_numpy()
    if values.dtype.kind == "O":
        return from_objects(name, series.to_list(), notices)
    if missing.any():
        values = fill_rows(values, missing)
    column = _from_array(name, values, notices, missing)
    column.zone = zone
    return column


def from_declared(
    name: str, categories: list[Any], codes: Array, notices: list[str], is_ordered: bool
) -> Column:
    """Build a column from a declared categorical, keeping its order and parsing no labels."""
    labels = [str(category) for category in categories]
    if len(set(labels)) < len(labels):
        labels = [repr(category) for category in categories]
    is_ordered = is_ordered or (bool(categories) and all(map(is_interval, categories)))
    return from_labels(name, labels, codes, notices, categories, is_ordered=is_ordered)
