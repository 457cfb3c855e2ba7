"""The types and containers that particular libraries bring."""

import io
import subprocess
import sys
from datetime import datetime, timedelta

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xarray as xr
from scipy import sparse
from sklearn.datasets import load_iris
from support.kernel import Page, rows

import pcpwidget as pcp
from pcpwidget.table import read_table
from pcpwidget.table.cells import cell_texts


def cells(data, name="v"):
    table = read_table(data)
    return table.columns[name].kind, cell_texts(table.columns[name], np.arange(table.n_rows))


def brushed(values, brush):
    page = Page(pcp.ParallelCoordinates({"v": values}, brushes={"v": brush}))
    assert np.array_equal(page.selected(), page.widget.selected)
    page.widget.restore(page.widget.view_state())
    return rows(page.widget)


@pytest.mark.parametrize(
    ("data", "shape"),
    [
        (load_iris(return_X_y=True), (150, 5)),
        (load_iris(return_X_y=True, as_frame=True), (150, 5)),
        ((sparse.eye(3).tocsr(), np.arange(3)), (3, 4)),
        ((np.eye(3), np.eye(3)), (3, 6)),
        (load_iris(), (150, 5)),
        (load_iris(as_frame=True), (150, 5)),
        (xr.Dataset({"t": (("x", "y"), np.eye(3))}), (9, 3)),
        (xr.DataArray(np.eye(3)), (3, 3)),
        (xr.DataArray(np.zeros((2, 2, 2))), (8, 4)),
        (sparse.eye(3), (3, 3)),
        (pd.Series([1, 2]), (2, 1)),
    ],
)
def test_the_line_in_the_error_makes_a_table(data, shape):
    with pytest.raises(pcp.InputError, match="is not one table") as refusal:
        pcp.ParallelCoordinates(data)
    names = {"pandas": pd, "data": data, "bunch": data}
    if isinstance(data, tuple):
        names["X"], names["y"] = data
    table = read_table(eval(str(refusal.value).partition("; pass ")[2], names))
    assert (table.n_rows, len(table.names)) == shape


def test_xarray_variables_are_columns():
    plot = pcp.ParallelCoordinates({"v": xr.DataArray([4, 5, 6])}, brushes={"v": (5, 6)})
    assert plot.selection()["v"].values.tolist() == [5, 6]


@pytest.mark.parametrize("wrap", [np.array, pd.Series, pa.array])
def test_narrow_floats_are_brushed_by_their_own_values(wrap):
    half, single = np.float16([0.1, 0.2, 0.3]), np.float32([0.1, 0.2, 0.3])
    for brush in ((0.1, 0.3), (half[0], half[2]), (float(half[0]), float(half[2]))):
        assert brushed(wrap(half), brush) == [0, 1, 2]
    for values in (half, single):
        assert brushed(wrap(values), [0.1, 0.3]) == brushed(wrap(values), values[::2]) == [0, 2]
    many = np.arange(20, dtype=np.float32) / 10
    assert brushed(wrap(many), [0.1, 0.3, 1.7]) == [1, 3, 17]


MONTHS = pd.period_range("2020-01", periods=3, freq="M")


def test_periods_are_brushed_by_periods():
    for values in (MONTHS, list(MONTHS)):
        assert brushed(values, MONTHS[1]) == [1]
        assert brushed(values, [MONTHS[0], MONTHS[2]]) == [0, 2]
        assert brushed(values, (MONTHS[2], MONTHS[1])) == [1, 2]
    assert brushed(pd.date_range("2020-01-30", periods=4), MONTHS[0]) == [0, 1]


VIEWS = pa.array(["x", None, "a text too long to be inlined"], pa.string_view())


@pytest.mark.parametrize(
    "values",
    [
        VIEWS,
        pa.chunked_array([VIEWS[:1], VIEWS[1:]]),
        pd.Series(pd.arrays.ArrowExtensionArray(VIEWS)),
        pa.StructArray.from_arrays([VIEWS], ["text"]),
    ],
)
@pytest.mark.parametrize("container", [dict, pa.table, pd.DataFrame])
def test_views_of_text_can_be_selected(values, container):
    if container is pd.DataFrame and not isinstance(values, pd.Series):
        values = pd.arrays.ArrowExtensionArray(values)
    data = container({"v": values, "n": [0, 1, 2]})
    selection = pcp.ParallelCoordinates(data, brushes={"n": [0, 2]}).selection()
    assert (type(selection), type(selection["v"])) == (type(data), type(data["v"]))
    assert cells(selection)[1] == cells(data)[1][::2]


def through_parquet(values):
    file = io.BytesIO()
    pd.DataFrame({"v": values}).to_parquet(file)
    return file


BINS = pd.cut([50, -7, np.nan], [-9.5, 5.5, 99.5])
STORED_BY_PANDAS = [
    (MONTHS.insert(3, pd.NaT), ("time", ["2020-01-01", "2020-02-01", "2020-03-01", None])),
    (pd.IntervalIndex.from_breaks([9, 10, 11]), ("category", ["(9, 10]", "(10, 11]"])),
    (BINS, ("category", ["(5.5, 99.5]", "(-9.5, 5.5]", None])),
]


@pytest.mark.parametrize(("values", "expected"), STORED_BY_PANDAS)
def test_periods_and_intervals_survive_arrow_and_parquet(values, expected):
    # Parquet takes the bins of pd.cut only as plain intervals.
    stored = pq.read_table(through_parquet(pd.IntervalIndex(BINS) if values is BINS else values))
    for data in (stored, {"v": stored["v"]}, pa.table(pd.DataFrame({"v": values}))):
        assert cells(data) == expected
        assert len(pcp.ParallelCoordinates(data).selection()["v"]) == len(values)


def test_periods_are_known_before_pandas_has_registered_them(tmp_path):
    (tmp_path / "months").write_bytes(through_parquet(MONTHS).getvalue())
    program = (
        "import pyarrow.parquet as pq; from pcpwidget.table import read_table;"
        "print(read_table(pq.ParquetFile('months').read()).columns['v'].kind)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path).strip() == b"time"


def test_a_gap_in_sparse_integers_is_missing():
    values = pd.Series([1, None, 3], dtype=pd.SparseDtype("int64", np.nan))
    assert cells(pd.DataFrame({"v": values})) == ("number", ["1", None, "3"])


@pytest.mark.parametrize(
    ("zone", "clock"), [("+0530", "05:30:00+05:30"), ("-03", "21:00:00-03:00")]
)
def test_an_arrow_zone_may_be_an_offset(zone, clock):
    values = pa.array([0], pa.timestamp("s", zone))
    for given in (values, pd.arrays.ArrowExtensionArray(values)):
        assert cells({"v": given})[1][0].endswith(clock)


def test_an_unknown_zone_is_shown_in_utc():
    table = read_table({"v": pa.array([datetime(2020, 1, 1)], pa.timestamp("s", "Mars/Olympus"))})
    assert "unknown time zone" in table.notices[0]


@pytest.mark.parametrize("ordered", [True, False])
def test_dictionaries_may_hold_nulls_and_differ_between_chunks(ordered):
    chunks = [([0, 1, 2], ["low", None, "top"]), ([1, None, 0], ["low", "mid", "top"])]
    values = pa.chunked_array(
        [pa.DictionaryArray.from_arrays(*chunk, ordered=ordered) for chunk in chunks]
    )
    assert cells({"v": values})[1] == ["low", None, "top", "mid", None, "low"]
    assert read_table({"v": values}).columns["v"].categories == ["low", "mid", "top"]
    assert len(pcp.ParallelCoordinates(pa.table({"v": values})).selection()) == 6


def test_duckdb_sums_stay_exact_and_intervals_are_durations():
    query = f"select {2**70}::hugeint + i as v, to_hours(i) + interval 1 month as span"
    relation = duckdb.sql(f"{query} from range(2) t(i)")
    assert cells(relation) == ("number", [str(2**70), str(2**70 + 1)])
    assert cells(relation, "span") == ("duration", ["30d", "30d 1h"])
    plot = pcp.ParallelCoordinates(relation, brushes={"span": (timedelta(30, 1), None)})
    assert (rows(plot), len(plot.selection())) == ([1], 1)
    assert plot.notices == ["'span' holds intervals of months; a month counts as 30 days."]


def test_a_query_is_counted_before_it_is_collected():
    # Working out the column would raise another error.
    relation = duckdb.sql("select error('collected') as v from range(20000000)")
    lazy = pl.LazyFrame().select(v=pl.repeat(True, 20_000_000)).select(pl.col("v").cast(pl.Date))
    for query in (relation, lazy):
        with pytest.raises(pcp.LimitError, match="20,000,000 rows"):
            pcp.ParallelCoordinates(query, pushdown=False)


def test_a_query_over_a_stream_is_not_used_up_by_counting():
    relation = duckdb.from_arrow(pa.table({"v": [1, 2]}).to_reader())
    assert cells(relation) == ("number", ["1", "2"])
