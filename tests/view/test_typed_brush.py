"""Bounds typed in an axis's menu, and dates as the ends of a brush."""

import json
from datetime import date

import numpy as np
import pandas as pd
import pytest
from support.kernel import WIDGETS, Page, rows

import pcpwidget as pcp


def hourly(zone=None, unit="us"):
    when = pd.date_range("2026-03-27", periods=120, freq="h", tz=zone, unit=unit)
    return pd.DataFrame({"when": when, "load": np.arange(120.0), "heat": np.arange(120) % 7})


def upper_end(page):
    return page.state["_filters"][0]["spans"][0]["to"]


@pytest.mark.parametrize("kind", WIDGETS)
def test_typing_one_range_keeps_the_other_picks(kind):
    data = {"a": [1.5, 2.5, 3.5, 4.5, 5.5, None], "b": range(6), "c": [3, 1, 4, 1, 5, 9]}
    widget = WIDGETS[kind](data, brushes={"a": [(1, 2), (4, 5), None]})
    page = Page(widget)
    page.send("typed_brush", name="a", ends=["4", "6"], index=1)
    assert widget.brushes == {"a": [(1, 2), (4, 6), None]}
    page.send("typed_brush", name="a", ends=["much", "6"], index=0)
    assert "needs a number" in page.failure
    assert rows(widget) == [0, 3, 4, 5]


@pytest.mark.parametrize("unit", ["s", "us", "ns"])
@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_a_typed_date_includes_its_whole_day(zone, unit):
    """In Berlin, 29 March 2026 has 23 hours."""
    data = hourly(zone, unit)
    plot = pcp.ParallelCoordinates(data)
    page = Page(plot)
    expected = np.flatnonzero(data.when.dt.day.between(28, 29)).tolist()
    for ends in (["2026-03-28", "2026-03-29"], ["2026-03-29", "2026-03-28"]):
        page.send("typed_brush", name="when", ends=ends, index=0)
        assert rows(plot) == np.flatnonzero(page.selected()).tolist() == expected
        assert upper_end(page)["text"] == "2026-03-29"

    restored, namespace = pcp.ParallelCoordinates(data), {"df": data}
    restored.restore(json.dumps(plot.view_state()))
    exec(plot.to_python(), namespace)
    assert rows(restored) == rows(namespace["plot"]) == expected


def test_a_range_may_start_within_its_last_day():
    plot = pcp.ParallelCoordinates(hourly())
    Page(plot).send("typed_brush", name="when", ends=["2026-03-27 21:00", "2026-03-27"], index=0)
    assert rows(plot) == [21, 22, 23]


@pytest.mark.parametrize("pushdown", [False, True])
def test_a_date_object_in_python_includes_its_whole_day(pushdown):
    import duckdb

    table = duckdb.connect().from_df(hourly())
    brushes = {"when": (None, date(2026, 3, 28))}
    plot = pcp.ParallelCoordinates(table, brushes=brushes, pushdown=pushdown)
    assert plot.selected_count == 48
    plot.close()


def test_text_in_python_stays_midnight_as_in_stored_states_and_copied_code():
    plot = pcp.ParallelCoordinates(hourly(), brushes={"when": (None, "2026-03-28")})
    state = plot.view_state()
    assert state["settings"]["brushes"] == {"when": [[None, "2026-03-28"]]}
    plot.restore(state)
    assert plot.selected_count == 25

    # The menu shows the time, so that its text picks the same rows when it is set again.
    page = Page(plot)
    assert upper_end(page)["text"] == "2026-03-28 00:00"
    page.send("typed_brush", name="when", ends=[None, upper_end(page)["text"]], index=0)
    assert plot.selected_count == 25


def test_a_column_of_days_keeps_plain_dates():
    data = {"day": pd.date_range("2026-02-25", periods=6), "n": range(6)}
    plot = pcp.ParallelCoordinates(data)
    Page(plot).send("typed_brush", name="day", ends=[None, "2026-02-28"], index=0)
    assert plot.view_state()["settings"]["brushes"] == {"day": [[None, "2026-02-28"]]}
    assert plot.selected_count == 4
