"""Editing a table in place changes neither the plot nor, silently, its selection."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pcpwidget as pcp
from pcpwidget.table import read_table
from pcpwidget.table.cells import cell_texts

VALUES = {"a": [3.0, 1.0, 2.0], "b": ["z", "x", "y"]}


def cells(table):
    return [cell_texts(table.columns[name], np.arange(table.n_rows)) for name in table.names]


def arrays():
    return {name: np.array(values) for name, values in VALUES.items()}


def frame(**types):
    return pd.DataFrame(VALUES).astype(types)


def put(place, value):
    return lambda data: data.__setitem__(place, value)


def put_in(name, value):
    return lambda data: put(0, value)(data[name])


def put_at(name, value):
    return lambda data: put((0, name), value)(data.loc)


EDITS = {
    "array sorted": (lambda: np.array([[3.0, 5], [1, 6], [2, 4]]), lambda data: data.sort(axis=0)),
    "array of text": (lambda: np.array([["3", "z"], ["1", "x"]]), put((0, 1), "q")),
    "array of objects": (lambda: frame().to_numpy(), put((0, 1), "q")),
    "structured": (lambda: frame().to_records(index=False), lambda data: data.sort(order="a")),
    "mask": (lambda: np.ma.array([[3], [1]], mask=[[0], [1]]), put((0, 0), np.ma.masked)),
    "dict of arrays": (arrays, lambda data: data["a"].sort()),
    "dict of text arrays": (arrays, lambda data: data["b"].sort()),
    "dict of lists": (lambda: frame().to_dict("list"), lambda data: data["a"].sort()),
    "Series sorted": (
        lambda: {"a": pd.Series(VALUES["a"])},
        lambda data: data["a"].sort_values(inplace=True),
    ),
    "Series of text": (lambda: {"b": pd.Series(VALUES["b"])}, put_in("b", "q")),
    "Series of numbers": (lambda: {"a": pd.Series(VALUES["a"])}, put_in("a", 9.0)),
    "Categorical": (lambda: {"b": pd.Categorical(VALUES["b"])}, put_in("b", "x")),
    "polars Series": (lambda: {"a": pl.Series(VALUES["a"])}, put_in("a", 9.0)),
    "polars": (lambda: pl.DataFrame(VALUES), put((0, "a"), 9.0)),
    "polars cut": (lambda: pl.DataFrame(VALUES), lambda data: data.drop_in_place("a")),
    "pandas sorted": (frame, lambda data: data.sort_values("a", inplace=True)),
    "pandas number": (frame, put_at("a", 9.0)),
    "pandas text": (frame, put_at("b", "q")),
    "pandas nullable": (lambda: frame(a="Int64"), put_at("a", pd.NA)),
    "pandas categorical": (lambda: frame(b="category"), put_at("b", "x")),
    "record edited": (lambda: frame().to_dict("records"), lambda data: data[0].update(a=9)),
    "rows": (lambda: [[3, 4], [1, 2]], lambda data: data[0].reverse()),
}


def assert_true_to_the_plot(data, edit):
    table = read_table(data)
    before, every_row = cells(table), np.ones(table.n_rows, bool)
    assert cells(read_table(table.take(every_row))) == before
    edit()
    assert cells(table) == before
    try:
        assert cells(read_table(table.take(every_row))) == before
    except pcp.InputError as error:
        assert "set_data" in str(error)


@pytest.mark.filterwarnings("ignore:The inplace keyword")
@pytest.mark.parametrize(("make", "edit"), EDITS.values(), ids=EDITS)
def test_rows_come_as_plotted_or_not_at_all(make, edit):
    data = make()
    assert_true_to_the_plot(data, lambda: edit(data))


@pytest.mark.parametrize("wrap", [pl.DataFrame, pa.table, lambda d: pd.DataFrame(d, copy=False)])
def test_a_frame_may_share_its_memory_with_an_array(wrap):
    values = np.array(VALUES["a"])
    assert_true_to_the_plot(wrap({"a": values}), values.sort)


def test_set_data_takes_the_edit_in():
    data = np.array([[3.0], [1.0], [2.0]])
    plot = pcp.ParallelCoordinates(data, brushes={"x0": (3, 3)})
    data.sort(axis=0)
    with pytest.raises(pcp.InputError, match=r"'x0' was changed in place.*set_data"):
        plot.selection()
    plot.set_data(data)
    assert plot.selection().tolist() == [[3.0]]
