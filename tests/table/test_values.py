"""Every kind of value: its axis, its ticks and its brushes."""

import csv
import enum
import io
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support.kernel import Page, rows

import pcpwidget as pcp
from pcpwidget.scales.scale import HIGH, LOW, MISSING, OVER, UNDER


def shown(values, **settings):
    return Page(pcp.ParallelCoordinates({"v": values, "n": range(len(values))}, **settings))


def brushed(page, *brush):
    """The rows that a brush picks, in Python and in the page alike."""
    page.widget.brushes = {"v": list(brush)}
    assert np.array_equal(page.selected(), page.widget.selected)
    return rows(page.widget)


@pytest.mark.parametrize(
    "values",
    [
        [5, np.nan, 7],
        [5, None, 7],
        [5, pd.NA, 7],
        pd.array([5, None, 7], dtype="Int64"),
        pl.Series([5, None, 7]),
        pa.array([5, None, 7]),
        np.ma.array([5, 0, 7], mask=[0, 1, 0]),
        pd.to_datetime(["2024-01-01", None, "2024-02-01"]),
        [timedelta(1), pd.NaT, timedelta(2)],
        [" 5", "?", "7 "],
        ["5", "NA", "7"],
        ["2024-01-01", "", "2024-02-01"],
    ],
)
def test_a_missing_value_has_a_slot_of_its_own(values):
    page = shown(values, brushes={"n": [(0, 2)]})
    assert page.codes("v").tolist() == [LOW, MISSING, HIGH]
    assert rows(page.widget) == [0, 1, 2]
    assert brushed(page, (None, None)) == [0, 2]
    assert brushed(page, None) == [1]


def test_infinities_lie_past_the_ends():
    page = shown([1, np.inf, 2, -np.inf])
    assert page.codes("v").tolist() == [LOW, OVER, HIGH, UNDER]
    assert brushed(page, (1, 2)) == [0, 2]
    assert brushed(page, (2, np.inf)) == [1, 2]


@pytest.mark.parametrize(("values", "ticks"), [([7, 7, 7], ["7"]), ([None] * 3, [])])
def test_a_constant_column_has_an_axis_and_no_weight(values, ticks):
    page = shown(values)
    assert page.ticks("v") == ticks
    assert page.widget.optimize().score == 0


Size = enum.Enum("Size", ["small", "medium", "large"])
SIZES = ["small", "medium", "large"]


@pytest.mark.parametrize(
    ("values", "ticks"),
    [
        (["sgd", "adam"], ["adam", "sgd"]),
        (["run10", "run2"], ["run2", "run10"]),
        ([True, False], ["False", "True"]),
        (["012", "007"], ["007", "012"]),
        (pd.Categorical(["large", "small"], SIZES, ordered=True), SIZES),
        (pl.Series(["large", "small"], dtype=pl.Enum(SIZES)), SIZES),
        ([Size.large, Size.small], SIZES),
    ],
)
def test_categories_stand_in_declared_or_natural_order(values, ticks):
    page = shown(values)
    assert (page.column("v")["kind"], page.ticks("v")) == ("category", ticks)
    assert brushed(page, values[1]) == brushed(page, ticks[0]) == [1]
    with pytest.raises(pcp.InputError, match=f"Valid choices: '{ticks[0]}'"):
        brushed(page, "other")


@pytest.mark.parametrize(
    "values", [[f"id{i}" for i in range(21)], [f"t{i % 101}" for i in range(300)], [[1], [2, 3]]]
)
def test_names_and_objects_go_to_the_tooltip_unless_asked_for(values):
    page = shown(values)
    assert (page.widget.order, page.state["_tooltip"]) == (["n"], ["v"])
    assert "columns=" in page.widget.notices[0]
    assert page.cells("v") == [str(value) for value in values]
    asked = shown(values, columns=["v"]).widget
    about_reading = [notice for notice in asked.notices if "weigh" not in notice]
    assert (asked.order, about_reading) == (["v"], [])


def test_the_car_data_reads_its_question_marks_as_missing(shared_data):
    cars = shared_data("imports-85.csv")
    plot = pcp.ParallelCoordinates(cars, brushes={"price": [(0, 6000), None]})
    price = pd.to_numeric(cars["price"], errors="coerce")
    assert np.array_equal(plot.selected, ~(price > 6000))
    assert any("'price' holds numbers as text" in notice for notice in plot.notices)


@pytest.mark.parametrize(
    ("values", "fix"),
    [
        (["1,5", "2,25"], 'decimal=","'),
        (["03/04/2024", "05/06/2024"], "to_datetime"),
        (["$5", "€7"], "remove the symbol"),
    ],
)
def test_ambiguous_text_stays_text_with_the_fix(values, fix):
    page = shown(values)
    assert page.ticks("v") == values
    assert fix in page.widget.notices[0]


BERLIN = pd.date_range("2024-10-27 00:00", periods=3, freq="h", tz=UTC).tz_convert("Europe/Berlin")


@pytest.mark.parametrize(
    ("values", "kind", "middle"),
    [
        (["2024-01-01", "2024-01-02", "2024-01-03"], "time", date(2024, 1, 2)),
        ([date(2024, 1, day) for day in (1, 2, 3)], "time", "2024-01-02"),
        (BERLIN, "time", datetime(2024, 10, 27, 1, tzinfo=UTC)),
        (pl.Series(BERLIN), "time", "2024-10-27 02:00+01:00"),
        ((np.arange(3) + 2**60).astype("M8[ns]"), "time", np.datetime64(2**60 + 1, "ns")),
        ((np.arange(3) - 2**46).astype("M8[ms]"), "time", np.datetime64(1 - 2**46, "ms")),
        (pd.to_timedelta([1, 90, 200], "min"), "duration", "1h 30min"),
        ([Decimal("0.1"), Decimal("0.2"), Decimal("0.3")], "number", Decimal("0.2")),
        (np.float32([0.1, 0.2, 0.3]), "number", 0.2),
        ([2**53, 2**53 + 1, 2**53 + 2], "number", 2**53 + 1),
        (pl.Series([2**53, 2**53 + 1, 2**53 + 2]), "number", 2**53 + 1),
        ([1e-300, 2e-300, 3e-300], "number", 2e-300),
        ([-1e308, 0, 1e308], "number", 0),
        ([4, 5, 6], "number", 5),
    ],
)
def test_values_keep_apart_and_are_brushed_in_their_own_units(values, kind, middle):
    page = shown(values)
    low, between, high = page.codes("v")
    assert (page.column("v")["kind"], low, high) == (kind, LOW, HIGH)
    assert low < between < high
    assert len(set(page.ticks("v"))) == 3
    assert brushed(page, (middle, middle)) == [1]
    state = page.widget.view_state()
    page.widget.brushes = {}
    page.widget.restore(state)
    assert rows(page.widget) == [1]


@pytest.mark.parametrize(
    ("values", "scale", "ticks"),
    [
        ([16, 64, 256], "linear", ["16", "64", "256"]),
        (np.linspace(0.03, 0.97, 50), "linear", ["0.2", "0.4", "0.6", "0.8"]),
        ([1e-6, 1e-3, 1], "log", ["1e−6", "1e−5", "0.0001", "0.001", "0.01", "0.1", "1"]),
        (pd.date_range("2019-06-01", "2024-01-01"), "linear", [str(y) for y in range(2020, 2025)]),
        (pd.to_timedelta(np.arange(20, 260), "min"), "linear", ["1h", "2h", "3h", "4h"]),
    ],
)
def test_ticks_fit_the_values(values, scale, ticks):
    assert shown(values, scales={"v": scale}).ticks("v") == ticks


def test_zero_on_a_log_scale_suggests_symlog():
    with pytest.raises(pcp.InputError, match=r"'v'.*symlog"):
        shown([0, 1, 10], scales={"v": "log"})
    assert shown([0, 1, 10], scales={"v": "symlog"}).ticks("v") == ["0", "1", "10"]


def test_a_range_or_quantiles_spread_what_an_outlier_squeezes():
    values = [0.1, 0.2, 0.3, 9000]
    assert np.diff(shown(values, scales={"v": "quantile"}).codes("v")).min() > 20_000
    assert shown([0, 1, 2, 1.79e308], scales={"v": "quantile"}).ticks("v")[-1] == "1.79e308"
    page = shown(values, ranges={"v": (0.1, 0.3)})
    assert page.codes("v").tolist() == [LOW, (LOW + HIGH + 1) // 2, HIGH, OVER]
    assert "1 row lies outside" in page.widget.notices[0]
    assert brushed(page, (8000, 9000)) == [3]


def test_ranges_are_closed_and_may_be_reversed_or_several():
    page = shown([4, 5, 6, 7])
    assert brushed(page, (6, 5)) == brushed(page, (5, 6)) == [1, 2]
    assert brushed(page, (-9, 4), (6.5, 99)) == [0, 3]


def test_a_drag_between_two_huge_integers_picks_neither():
    page = shown(2**62 + np.array([2, 0, 3, 7, 3, 4, 9, 4, 6, 7, 9, 4]), scales={"v": "quantile"})
    page.drag_brush("v", [(6268, 6268)])
    assert (page.failure, rows(page.widget)) == (None, [])


def test_a_drag_on_times_that_nanoseconds_cannot_hold():
    ends = ("0167-01-17 04:01:10.612878", "0580-11-14 06:15:40.000779")
    page = shown(["0048-03-28", *ends, "9999-12-31"], ranges={"v": ends})
    page.drag_brush("v", [(UNDER + 1, 23_801)])
    assert (page.failure, rows(page.widget)) == (None, [1])


def test_numbered_classes_are_brushed_by_name_or_by_range():
    page = shown([0, 1, 2, None])
    assert brushed(page, 0, 2) == [0, 2]
    assert brushed(page, 1, None) == [1, 3]
    assert brushed(page, (0, 2)) == brushed(page, -1, 2.5) == [0, 1, 2]


def test_csv_keeps_text_from_running_as_a_formula():
    texts = ["=1+1", "+x", "-x", "@x", 'a,"b"\nc']
    page = Page(pcp.ParallelCoordinates({"=name": texts, "n": [-1, 2, 3, 4, 5]}))
    table = list(csv.reader(io.StringIO(page.ask("csv")["answer"])))
    assert table[:2] == [["'=name", "n"], ["'=1+1", "-1"]]
    assert [row[0] for row in table[2:]] == ["'+x", "'-x", "'@x", texts[4]]
