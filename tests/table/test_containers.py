"""Every kind of table gives the same plot, and gets its own kind back."""

import copy
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support.kernel import WIDGETS, Page, rows

import pcpwidget as pcp
from pcpwidget.table import read_table

COLUMNS = {"a": [3.0, 1.0, 2.0, 4.0], "b": [10, 30, 20, 40], "c": ["y", "x", "y", "z"]}
FRAME = pd.DataFrame(COLUMNS)
CONTAINERS = {
    "pandas": FRAME,
    "pandas, nullable": FRAME.convert_dtypes(),
    "pandas on arrow": FRAME.convert_dtypes(dtype_backend="pyarrow"),
    "pandas, big-endian": FRAME.astype({"a": ">f8"}),
    "polars": pl.DataFrame(COLUMNS),
    "polars, lazy": pl.LazyFrame(COLUMNS),
    "arrow": pa.table(COLUMNS),
    "arrow batch": pa.record_batch(COLUMNS),
    "arrow from polars": pa.table(pl.DataFrame(COLUMNS)),
    "structured": FRAME.to_records(index=False),
    "dict": COLUMNS,
    "records": FRAME.to_dict("records"),
}


@pytest.mark.parametrize("table", CONTAINERS.values(), ids=CONTAINERS)
def test_each_container_gives_the_same_plot_and_its_own_type(table):
    plot = pcp.ParallelCoordinates(table, brushes={"c": ["y"]})
    page, plain = Page(plot), Page(pcp.ParallelCoordinates(COLUMNS))
    assert [page.axis(name)["codes"] for name in "abc"] == [plain.axis(n)["codes"] for n in "abc"]
    selection = plot.selection()
    assert type(selection) is (pl.DataFrame if isinstance(table, pl.LazyFrame) else type(table))
    assert Page(pcp.ParallelCoordinates(selection)).cells("b") == ["10", "20"]


def test_an_array_gets_names_and_comes_back_as_an_array():
    array = np.arange(6).reshape(3, 2)
    plot = pcp.ParallelCoordinates(array, brushes={"x1": [(3, 9)]})
    assert plot.order == ["x0", "x1"]
    assert np.array_equal(plot.selection(), array[1:])


def test_records_with_different_keys():
    records = [{"a": 1, "b": 2}, {"a": 2, "c": 3}]
    plot = pcp.ParallelCoordinates(records, brushes={"b": [None]})
    assert [Page(plot).cells(name) for name in "abc"] == [["1", "2"], ["2", None], [None, "3"]]
    assert plot.selection() == records[1:]


@pytest.mark.parametrize(
    "index", [[2, 0, 1, 3], [7, 7, 7, 7], pd.MultiIndex.from_product([["u", "v"], [1, 0]])]
)
def test_colours_and_selection_follow_position_and_keep_the_index(index):
    table = FRAME.set_axis(index)
    color = pd.Series(["p", "q", "q", "q"], index=[3, 2, 1, 0], name="kind")
    plot = pcp.ParallelCoordinates(table, color=color, brushes={"kind": ["p"]})
    pd.testing.assert_frame_equal(plot.selection(), table.iloc[:1])


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        (["a", "a", "a (2)"], ["a", "a (3)", "a (2)"]),
        (["a", "a", "__proto__"], ["a", "a (2)", "__proto__"]),
        ([0, 1, "1"], ["0", "1", "1 (2)"]),
        ([("u", 1), ("u", 2), ""], ["u / 1", "u / 2", "x2"]),
    ],
)
def test_names_become_unique_text(labels, names):
    table = FRAME.set_axis(labels, axis=1)
    plot = pcp.ParallelCoordinates(table, brushes={names[1]: [(30, 40)]})
    (notice,) = read_table(table).notices
    assert (plot.order, rows(plot), plot.notices.count(notice)) == (names, [1, 3], 1)
    assert list(plot.selection()) == labels


def test_the_users_table_is_never_changed_and_later_edits_do_not_leak_in():
    table = pd.DataFrame({"a": ["1", "?", "3"], "b": [np.inf, 2, np.nan]})
    before = copy.deepcopy(table)
    plot = pcp.ParallelCoordinates(table, order="optimal", brushes={"a": [(3, 3)]})
    pd.testing.assert_frame_equal(table, before)
    table["a"] = ["3", "1", "1"]
    pd.testing.assert_frame_equal(plot.selection(), before.iloc[2:])


@pytest.mark.parametrize("make", [*WIDGETS.values(), pcp.weights, pcp.find_order])
@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("wine.csv", "read it with pandas or polars"),
        (Path("wine.csv"), "read it with pandas or polars"),
        ("https://example.org/wine.csv", "read it with pandas or polars"),
        (np.zeros(3), "rows x columns"),
        ({"a": [1], "b": [1, 2]}, "differ in length"),
        ({}, "no columns"),
        ({"id": [f"row {i}" for i in range(30)]}, "only free text"),
        (None, "pass a pandas"),
    ],
)
def test_what_is_no_table_is_refused_with_the_fix(make, table, message):
    with pytest.raises(pcp.InputError, match=message):
        make(table)


@pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
@pytest.mark.parametrize("n_rows", [0, 1, 2])
def test_the_fewest_rows(make, n_rows):
    assert len(make(FRAME.iloc[:n_rows], color="c").selection()) == n_rows


def test_one_column_draws_but_cannot_be_toured():
    for kind in ("plot", "compare", "plot3d"):
        assert rows(WIDGETS[kind](FRAME[["a"]], brushes={"a": [(4, 4)]})) == [3]
    with pytest.raises(pcp.InputError, match="two columns or more"):
        pcp.GrandTour(FRAME[["a"]])


def test_a_wide_table_shows_fifty_and_optimizes_over_all():
    values = np.random.default_rng(0).normal(size=(40, 300))
    values[:, 250:] += 5 * values[:, [0]]
    plot = pcp.ParallelCoordinates(values[:, 1:], measure="pearson")
    assert plot.order == [f"x{i}" for i in range(50)]
    assert "50 of 299 columns" in plot.notices[0]
    assert len(Page(plot).state["_column_slots"]) == 50
    plot.optimize()
    assert set(plot.order) == {f"x{i}" for i in range(249, 299)}


@pytest.mark.parametrize(
    ("shape", "message"), [((10_000_001, 2), "plot a sample"), ((9_000_000, 99), "fewer columns")]
)
def test_too_large_a_table_is_refused_before_it_is_read(shape, message):
    with pytest.raises(pcp.LimitError, match=message):
        pcp.ParallelCoordinates(np.broadcast_to(0.0, shape))
