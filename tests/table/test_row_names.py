"""A pandas index names the rows."""

import numpy as np
import pandas as pd
import pytest
from support.kernel import rows

import pcpwidget as pcp
from pcpwidget.table import read_table
from pcpwidget.table.cells import cell_texts
from pcpwidget.view.settings.row_colors import checked_row_colors

FRAME = pd.DataFrame({"a": [3.0, 1.0, 2.0], "b": [1, 2, 3]})


@pytest.mark.parametrize(
    ("index", "names"),
    [
        (pd.RangeIndex(3), {}),
        (pd.Index([0, 1, 2]), {}),
        (pd.RangeIndex(3, name="trial"), {"trial": ["0", "1", "2"]}),
        (pd.RangeIndex(1, 4), {"index": ["1", "2", "3"]}),
        (pd.Index(["1.10", "1.2", None]), {"index": ["1.10", "1.2", None]}),
        (pd.Index(["x", "y", "Y"], name="a"), {"a (index)": ["x", "y", "Y"]}),
        (pd.Index([7, 7, 8], name="neighbors"), {"neighbors (index)": ["7", "7", "8"]}),
        (pd.date_range("2024-03-01", periods=3), {"index": [f"2024-03-0{d}" for d in (1, 2, 3)]}),
        (
            pd.MultiIndex.from_arrays([["u", "u", "v"], [2, 1, 2]], names=["site", None]),
            {"site": ["u", "u", "v"], "level_1": ["2", "1", "2"]},
        ),
    ],
)
def test_each_level_is_a_column_that_is_no_candidate(index, names):
    table = read_table(FRAME.set_axis(index))
    assert (table.row_names, table.names, table.notices) == (tuple(names), ["a", "b"], [])
    assert {name: cell_texts(table.columns[name], np.arange(3)) for name in names} == names
    assert table.narrowed(np.array([True, False, True])).row_names == tuple(names)


def test_settings_take_the_name_of_the_index():
    cars = pd.DataFrame({"mpg": range(30)}, pd.Index([f"car {i}" for i in range(30)], name="car"))
    assert pcp.ParallelCoordinates(cars).notices == []
    plot = pcp.ParallelCoordinates(cars, columns=["car", "mpg"], color="car", hover="car")
    plot.brushes = {"car": ["car 7"]}
    assert plot.order == ["car", "mpg"]
    pd.testing.assert_frame_equal(plot.selection(), cars.iloc[[7]])


def test_colours_with_the_labels_in_another_order_say_that_they_go_by_position():
    frame = FRAME.set_axis(["x", "y", "z"])
    table, shuffled = read_table(frame), frame["a"].sort_values()
    colors = checked_row_colors(shuffled, table)
    assert colors.column.values.tolist() == [1, 2, 3]
    assert "by position" in colors.notices[0] and "reindex(df.index)" in colors.notices[0]
    for values in (shuffled.reindex(frame.index), FRAME["a"], [1, 2, 3]):
        assert checked_row_colors(values, table).notices == ()
    assert "by position" in read_table({"a": shuffled, "b": frame["b"]}).notices[0]


def test_stored_colours_named_like_the_index_keep_their_brush():
    frame = FRAME.set_axis(pd.date_range("2023-12-31", periods=3, name="day"))
    plot = pcp.ParallelCoordinates(frame)
    state = plot.view_state()
    color = {"name": "day", "kind": "number", "values": ["2023", "2024", "2024"]}
    state["settings"] |= {"color": color, "brushes": {"day": [[2024, 2024]]}}
    plot.restore(state)
    assert rows(plot) == [1, 2]
