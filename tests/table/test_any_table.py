"""Whatever the table, each step works, except for the inputs that a `*_refusal` function names.

Each of those returns a part of the message of the `InputError` that its input may raise, or None
if the input must be accepted. Any other error fails the test.
"""

import json
import math
import os
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from support.kernel import WIDGETS, Page, saved_state

import pcpwidget as pcp
from pcpwidget.scales.scale import HIGH, LOW, OVER, SCALES, UNDER
from pcpwidget.table import read_table

#: PCPWIDGET_EXAMPLES=30 searches thirty times as long, and somewhere new on each run.
EFFORT = int(os.environ.get("PCPWIDGET_EXAMPLES", "1"))
ZONES = st.sampled_from([UTC, ZoneInfo("Europe/Berlin"), ZoneInfo("Asia/Kolkata")])
ORDERED_CELLS = [
    st.floats(),
    st.floats(0.001, 1000),
    st.integers(-5, 5),
    st.integers(),
    st.integers(2**62, 2**62 + 9),
    st.decimals(places=2),
    st.dates(),
    st.datetimes(),
    st.datetimes(datetime(2024, 10, 26), datetime(2024, 10, 28), timezones=ZONES),
    st.timedeltas(),
    st.floats().map(str),
    st.datetimes().map(str),
]
OTHER_CELLS = [
    st.booleans(),
    st.text(max_size=4),
    st.sampled_from(["a", "b", "?", "", "1", "007", "1,5", "#fff"]),
    st.binary(max_size=2),
    st.lists(st.integers(0, 2), max_size=2),
    st.times(),
]
DTYPES = ["f2", "f4", ">f8", "i1", "i8", "u8", "M8[ns]", "M8[s]", "M8[D]", "m8[ns]", "m8[s]"]
CODES = st.integers(LOW, HIGH) | st.sampled_from([UNDER, LOW, HIGH, OVER])


def searching(examples):
    return settings(
        max_examples=examples * EFFORT,
        derandomize=EFFORT == 1,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )


def columns(n_rows):
    def lists_of(cells):
        return st.lists(cells, min_size=n_rows, max_size=n_rows)

    cells = st.sampled_from(ORDERED_CELLS + OTHER_CELLS)
    return st.one_of(
        cells.flatmap(lists_of),
        cells.flatmap(lambda cell: lists_of(cell | st.none())),
        st.sampled_from(DTYPES).flatmap(lambda dtype: arrays.arrays(dtype, n_rows)),
        lists_of(st.one_of(ORDERED_CELLS + OTHER_CELLS)),
    )


@st.composite
def tables(draw):
    names = st.text(max_size=2) | st.sampled_from(["color", "neighbors", "auto"])
    table = draw(st.dictionaries(names, columns(draw(st.integers(0, 14))), min_size=1, max_size=4))
    container = draw(st.sampled_from([dict, pd.DataFrame, pl.DataFrame, pa.table]))
    # A library that cannot hold such columns leaves them in the dict.
    with suppress(Exception, pl.exceptions.PanicException):
        return container(table)
    return table


def table_refusal(kind, candidates):
    if not candidates:
        return "the table has no usable column"
    return "two columns or more" if kind == "tour" and len(candidates) < 2 else None


def scale_refusal(column, scale):
    is_logarithmic = scale in ("log", "symlog")
    if (column.is_category and scale != "linear") or (column.kind == "time" and is_logarithmic):
        return f"is a {column.kind} column, so it cannot have a {scale} scale"
    if scale == "log" and column.extent and column.extent[0] <= 0:
        return "a log scale needs values above zero"
    return None


def range_refusal(column, rows):
    """The range's ends are the cells of two rows. A missing cell leaves that end to the data."""
    if column.is_category:
        return "holds categories, so it has no range"
    values, is_present = column.values.tolist(), column.is_present()
    low, high = (
        values[row] if is_present[row] else default
        for row, default in zip(rows, column.extent or (0, 0), strict=True)
    )
    return None if -math.inf < low < high < math.inf else "must be finite and run from low to high"


def method_refusal(method, color_column):
    """Only the method "target" may refuse, and only the colour column that is its target."""
    if method != "target" or color_column is None:
        return None
    if color_column.is_constant:
        return "there is nothing to explain"
    present = color_column.present()
    return "no two rows have the same" if len(np.unique(present)) == len(present) else None


@contextmanager
def may_refuse(message, widget=None):
    """Allow only an `InputError` with this message, which must leave the widget as it was."""
    before = None if widget is None else widget.view_state()
    try:
        yield
    except pcp.InputError as error:
        if message is None or message not in str(error):
            raise
        assert widget is None or widget.view_state() == before


@searching(100)
@given(table=tables(), kind=st.sampled_from(list(WIDGETS)), data=st.data())
def test_any_table_is_shown_ordered_brushed_and_saved(tmp_path_factory, table, kind, data):
    def one_of(choices):
        return data.draw(st.sampled_from(list(choices)))

    read, widget = read_table(table), None
    with may_refuse(table_refusal(kind, read.names)):
        widget = WIDGETS[kind](table)
    if widget is None:
        return
    page = Page(widget)
    names = page.state["_table"]["candidates"]
    color = one_of([*names, *page.state["_table"]["others"], "neighbors"])
    widget.update(color=color)
    name, scale = one_of(names), one_of(SCALES)
    with may_refuse(scale_refusal(read.columns[name], scale), widget):
        widget.update(scales={name: scale})
    if kind in ("plot", "compare"):
        widget.update(measure=one_of(pcp.measures()))
        widget.update(lines="ribbons", sections=one_of([1, 3, "clusters"]))
    if kind == "plot":
        method = one_of(pcp.methods())
        with may_refuse(method_refusal(method, read.columns.get(color)), widget):
            widget.optimize(method, flip=one_of([False, True]))
    page.drag_brush(one_of(names), [sorted(data.draw(st.tuples(CODES, CODES)))])
    page.settle()
    assert page.failure is None
    assert np.array_equal(page.selected(), widget.selected)
    assert type(widget.selection()) is type(table)
    assert "answer" in page.ask("csv")

    selected, state = widget.selected, json.dumps(widget.view_state(), allow_nan=False)
    widget.brushes = {}
    widget.restore(state)
    assert np.array_equal(widget.selected, selected)
    path = tmp_path_factory.getbasetemp() / "any.html"
    widget.save(path)
    assert saved_state(path)["_table"]["rows"] == len(selected)
    widget.close()


@searching(150)
@given(values=st.integers(1, 14).flatmap(columns), scale=st.sampled_from(SCALES), data=st.data())
def test_the_page_and_python_pick_the_same_rows(values, scale, data):
    plot = pcp.ParallelCoordinates({"v": values}, columns=["v"])
    page, column = Page(plot), read_table({"v": values}).columns["v"]
    texts = page.cells("v")
    cells, rows = st.sampled_from(texts), st.integers(0, len(texts) - 1)
    if data.draw(st.booleans()):
        end_rows = data.draw(st.tuples(rows, rows))
        with may_refuse(range_refusal(column, end_rows), plot):
            plot.update(ranges={"v": tuple(texts[row] for row in end_rows)})
    with may_refuse(scale_refusal(column, scale), plot):
        plot.update(scales={"v": scale})
    codes, is_category = page.codes("v"), page.column("v")["kind"] in ("category", "text")

    near_rows = [max(code + step, UNDER) for code in codes.tolist() for step in (-1, 0, 1)]
    ends = CODES | st.sampled_from(near_rows)
    low, high = sorted(data.draw(st.tuples(ends, ends)))
    page.drag_brush("v", [(low, high)])
    assert page.failure is None
    drawn = (codes >= low) & (codes <= high)
    # A span between two categories holds none, which is no brush.
    if plot.brushes or not is_category:
        assert np.array_equal(plot.selected, drawn)
    assert np.array_equal(page.selected(), plot.selected)

    typed = [data.draw(cells), data.draw(cells)]
    plot.brushes = {"v": typed if is_category else [typed]}
    assert np.array_equal(page.selected(), plot.selected)
    on_boundary = [cell is not None and cell in typed for cell in texts]
    assert plot.selected[on_boundary].all()
    plot.close()
