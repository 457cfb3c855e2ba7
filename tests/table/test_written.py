"""Numbers, dates and categories as people write them."""

import enum
import json
import tracemalloc
import unicodedata
from datetime import time

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support.kernel import rows

import pcpwidget as pcp
from pcpwidget.table import read_table
from pcpwidget.table.cells import cell_texts
from pcpwidget.view.older_states import table_in_format_1


def read(values):
    table = read_table({"v": values, "n": np.arange(len(values))})
    column = table.columns["v"]
    return column, cell_texts(column, np.arange(len(values))), " ".join(table.notices)


def plotted(values, **settings):
    return pcp.ParallelCoordinates({"v": values, "n": range(len(values))}, **settings)


@pytest.mark.parametrize(
    ("values", "cells", "said"),
    [
        (["39.1 mm", "5 mm", "?"], ["39.1", "5", None], "in 'mm', with '?' as missing"),
        (["12%", "-7.5 %"], ["12", "-7.5"], "in '%'"),
        (["$5", "-$1,200", "$0.50"], ["5", "-1200", "0.5"], "in '$'"),
        (["5\u00a0€", "1 200 €"], ["5", "1200"], "in '€'"),
        (["20°C", "−3°C"], ["20", "-3"], "in '°C'"),
        (["\uff11\uff12", "\uff13\uff0e\uff15"], ["12", "3.5"], "as numbers"),
        (["1,234.5", "2,000"], ["1234.5", "2000"], "as numbers"),
        (["1'234", "9007199254740993"], ["1234", "9007199254740993"], "as numbers"),
        (["#DIV/0!", "2", "#N/A", "1"], [None, "2", None, "1"], "'#DIV/0!' and '#N/A' as missing"),
        ([1.5, "#VALUE!", 2], ["1.5", None, "2"], "'#VALUE!' as missing"),
    ],
)
def test_numbers_with_one_reading_are_numbers(values, cells, said):
    column, texts, notices = read(values)
    assert (column.kind, texts) == ("number", cells)
    assert said in notices


@pytest.mark.parametrize(
    ("values", "cells", "said"),
    [
        (["2009/11/03", "2009/1/4"], ["2009-11-03", "2009-01-04"], "as dates"),
        (["3 Nov 2009", "04-JAN-2010", "#N/A"], ["2009-11-03", "2010-01-04", None], "as dates"),
        (["November 3rd, 2009", "Mon, Jan 4, 2010"], ["2009-11-03", "2010-01-04"], "as dates"),
        (["03.11.2009", "13.11.2009"], ["2009-11-03", "2009-11-13"], "day first"),
        (["11/3/2009", "11/13/2009"], ["2009-11-03", "2009-11-13"], "month first"),
        (
            ["1/13/2009 12:05 AM", "1/2/2009 1:05:09 PM"],
            ["2009-01-13 00:05:00", "2009-01-02 13:05:09"],
            "month first",
        ),
    ],
)
def test_dates_with_one_reading_are_times(values, cells, said):
    column, texts, notices = read(values)
    assert (column.kind, texts) == ("time", cells)
    assert said in notices


@pytest.mark.parametrize(
    ("values", "said"),
    [
        (["5 mm", "3 cm"], "differ in unit ('mm' and 'cm')"),
        (["1,234", "2,500"], 'thousands=","'),
        (["1,5 kg", "2,25 kg"], 'decimal=","'),
        (["(5)", "7"], "minus sign"),
        (["13/01/2024", "01/13/2024"], "to_datetime"),
        (["13/01/24", "14/01/24"], "to_datetime"),
        (["03-Nov-09", "04-Nov-09"], "no century"),
        (["2009/02/30", "2009/02/03"], "not all valid"),
        ([*(f"2009/11/{day}" for day in range(1, 9)), "soon"], "mostly dates, but holds 'soon'"),
        ([*(f"{size} mm" for size in range(9)), "big"], "mostly numbers, but holds 'big'"),
        (["two", "?", "four"], "keeps '?' as a category"),
        (["two", "?", "four"], "read the file with na_values=['?']."),
        (["two", "N/A", "?", "four"], "na_values=['?', 'N/A']."),
    ],
)
def test_doubtful_text_stays_as_typed_with_the_cause(values, said):
    column, texts, notices = read(values)
    assert (column.kind, texts) == ("category", values)
    assert said in notices


@pytest.mark.parametrize(
    "values", [["2D", "3D"], ["4wd", "fwd"], ["007", "100", "101"], ["1 pm", "2 pm"], ["a", "none"]]
)
def test_names_with_digits_are_left_alone(values):
    column, texts, notices = read(values)
    assert (column.kind, texts, notices) == ("category", values, "")


@pytest.mark.parametrize(
    "ordered",
    [
        [1e-5, 0.001, 0.125, 0.5, "scale"],
        ["1e-5", "0.001", "0.125", "0.5", "auto", "scale"],
        ["<0.5", "0.5", "1-2", "3", "10", "10+", "approx 3"],
        [*(str(value / 8) for value in range(-20, 20)), "approx 3"],
    ],
)
def test_numbers_among_words_stand_in_numeric_order(ordered):
    column, _, notices = read(ordered[::-1])
    assert (column.kind, column.is_ordered) == ("category", True)
    assert column.categories == list(map(str, ordered))
    assert repr(ordered[-1]) in notices


@pytest.mark.parametrize("place", [0, 777, 1999])
@pytest.mark.parametrize("stray", ["#DIV/0!", "approx 3"])
def test_one_stray_text_anywhere_leaves_many_numbers_their_axis(place, stray):
    values = [str(value / 4) for value in range(2000)]
    values[place] = stray
    column, _, notices = read(values)
    assert (column.kind, np.flatnonzero(column.missing).tolist()) == ("number", [place])
    assert repr(stray) in notices


def test_categories_that_look_alike_are_kept_apart_and_named():
    accents = [unicodedata.normalize(form, "é") for form in ("NFC", "NFD")]
    values = ["Adelie", "adelie", "Adelie ", *accents, "Gentoo"]
    _, texts, notices = read(values)
    assert texts == values
    assert all(text in notices for text in ("'Adelie'", "'adelie'", "'Adelie '", r"'e\u0301'"))
    assert "Gentoo" not in notices


NAMES = [f"animal {i % 77}" for i in range(83)]


def test_nearly_distinct_text_is_in_the_tooltip_unless_named_or_alone():
    assert plotted(NAMES).order == ["n"]
    assert "77 different texts" in plotted(NAMES).notices[0]
    assert plotted(NAMES, order=["v", "n"], color="v").order == ["v", "n"]
    assert pcp.ParallelCoordinates({"v": NAMES}).order == ["v"]
    assert plotted(pd.Categorical(NAMES)).order == ["v", "n"]


def test_tuples_and_intervals_are_categories_in_their_own_order():
    sizes = [(128,), (64, 32), (8,), None, (64, 8), (64, 32)]
    assert read(sizes)[0].categories == ["(8,)", "(64, 8)", "(64, 32)", "(128,)"]
    for brush in ([(64, 32)], (64, 32), ["(64, 32)"]):
        assert rows(plotted(sizes, brushes={"v": brush})) == [1, 5]
    bins = pd.cut([50, -7, 3], [-10, -5, 5, 100])
    for values in (bins, list(bins), pd.arrays.IntervalArray(list(bins))):
        column = read(values)[0]
        assert (column.kind, column.categories) == (
            "category",
            ["(-10, -5]", "(-5, 5]", "(5, 100]"],
        )
        assert rows(plotted(values, brushes={"v": [bins[1]]})) == [1]


@pytest.mark.parametrize(
    ("values", "is_ordered"),
    [
        (["b", "a"], False),
        (pd.Categorical(["b", "a"]), False),
        (pl.Series(["b", "a"], dtype=pl.Categorical), False),
        (pa.array(["b", "a"]).dictionary_encode(), False),
        (pd.Categorical(["b", "a"], ordered=True), True),
        (pl.Series(["b", "a"], dtype=pl.Enum(["b", "a"])), True),
        (pa.array(pd.Categorical(["b", "a"], ordered=True)), True),
        (list(enum.Enum("Size", ["small", "large"])), True),
        (pd.cut([1, 5], 2).as_unordered(), True),
        ([True, None, False], True),
        (np.array([True, False]), True),
        ([(2, 1), (1, 2)], True),
        ([time(9), time(17)], True),
    ],
)
def test_categories_know_whether_their_order_means_something(values, is_ordered):
    column = read(values)[0]
    assert column.is_ordered == column.take(np.array([0])).is_ordered == is_ordered
    coloured = plotted(
        range(len(values)), color=pd.Series(values) if type(values) is list else values
    )
    coloured.restore(json.dumps(coloured.view_state()))
    assert coloured._scene.color_column.is_ordered == is_ordered


def test_the_same_notice_is_given_once_for_all_its_columns():
    table = {"a": ["1", "?"], "b": ["1,5", "2"], "c": ["?", "2"], "d": ["7,5", "2"]}
    first, second = read_table(table).notices
    assert first.startswith("Each of 'a' and 'c' holds numbers as text")
    assert second.startswith("Each of 'b' and 'd' is left as text")
    (wide,) = read_table({f"c{i}": ["1", "2"] for i in range(500)}).notices
    assert "488 more" in wide


SIZES = ["39.1 mm", "5 mm", None, "40 mm", "39.1 mm", "39.5 mm"]
DAYS = ["2009/11/03", "2009/11/04", "2009/11/05"]
#: The rows are those that release 0.1.0, which read these columns as text, selects.
RELEASED_BRUSHES = [
    (SIZES, ["39.1 mm"], [0, 4]),
    (SIZES, "5 mm", [1]),
    (SIZES, ["5 mm", "40 mm"], [1, 3]),
    (SIZES, ("5 mm", "40 mm"), [1, 3]),
    (SIZES, ["40 mm", None], [2, 3]),
    (DAYS, ["2009/11/03"], [0]),
    (DAYS, ["2009/11/03", "2009/11/05"], [0, 2]),
    (["3 Nov 2009", "13 Nov 2009"], ["13 Nov 2009"], [1]),
    (["1", "2", "#DIV/0!", "3"], ["1", "3"], [0, 3]),
    (["1", "2", "#DIV/0!", "3"], ["#DIV/0!"], [2]),
    ([*range(20), "#DIV/0!"], [1, 3], [1, 3]),
    (["1", "2", "#REF!", "auto"], ["#REF!", "auto"], [2, 3]),
    (["\uff11", "\uff12", "\uff13"], ["\uff11", "\uff13"], [0, 2]),
    ([1e-5, 0.5, "scale"], [1e-5, "scale"], [0, 2]),
    (NAMES, ["animal 2"], [2, 79]),
]


@pytest.mark.parametrize(("values", "brush", "expected"), RELEASED_BRUSHES)
def test_a_brush_by_the_tables_own_texts_picks_their_rows(values, brush, expected):
    plot = plotted(values, order=["n", "v"], color="v", brushes={"v": brush})
    assert rows(plot) == expected
    state = plot.view_state()
    parts = [brush] if isinstance(brush, str) else brush
    labels = {"v": [None if part is None else str(part) for part in parts]}
    for brushes in (state["settings"]["brushes"], labels):
        other = plotted(values)
        other.restore(json.dumps({**state, "settings": {**state["settings"], "brushes": brushes}}))
        assert (rows(other), other.order) == (expected, ["n", "v"])


def test_a_table_can_be_had_as_view_states_of_format_1_know_it():
    data = {
        "size": [f"{i % 3 - 1}.5 mm" for i in range(83)],
        "rate": [(0.5, 1e-5, "auto")[i % 3] for i in range(83)],
        "layers": [(i % 2, 8) for i in range(83)],
        "sum": [*range(82), "#REF!"],
        "name": NAMES,
        "n": range(83),
    }
    table = read_table(data)
    earlier = table_in_format_1(table)
    assert table.names == ["size", "rate", "layers", "sum", "n"]
    assert earlier.names == ["size", "rate", "name", "n"]
    assert earlier.columns["size"].categories == ["0.5 mm", "1.5 mm", "-1.5 mm"]
    assert earlier.columns["rate"].categories == ["0.5", "1e-05", "auto"]
    assert table_in_format_1(earlier) is earlier


def test_a_range_may_end_in_the_tables_own_texts():
    assert rows(plotted(SIZES, brushes={"v": [("39.1 mm", "40 mm")]})) == [0, 3, 4, 5]
    assert rows(plotted(["1", "2", "#REF!", "3"], brushes={"v": (1, 3)})) == [0, 1, 3]


@pytest.mark.parametrize("others", [["1", "2"], ["1 kg", "2 kg"], ["1 Jan 2020", "2 Jan 2020"]])
@pytest.mark.parametrize("piece", ["1111", "1,00", "1a1a", "1 00"])
def test_a_huge_cell_stays_text_and_takes_little_memory(piece, others):
    cell = piece * 2_500_000
    tracemalloc.start()
    try:
        _, texts, notices = read([cell, *others, cell])
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 5 * len(cell)
    assert texts == [cell, *others, cell]
    assert len(notices) < 1000


def test_the_longest_cell_that_is_read_as_a_number():
    longest = "0." + "5" * 1998
    assert read([longest, "1", "2"])[0].kind == "number"
    column, _, notices = read([longest + "5", "1", "2"])
    assert column.kind == "category"
    assert "limit of 2,000 characters" in notices
