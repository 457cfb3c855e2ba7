"""Calls from Python that must keep the rows and the work as they are."""

import copy
import gc
import json
import weakref

import numpy as np
import pytest
from ipywidgets import HBox
from ipywidgets.embed import dependency_state
from ipywidgets.widgets.widget import _remove_buffers
from jupyter_client.session import json_packer
from support.kernel import WIDGETS, Page, rows
from support.mixed import trial
from support.tables import iris, messy

import pcpwidget as pcp

every_widget = pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)


@pytest.mark.parametrize("action", ["keep", "exclude"])
def test_a_slope_on_a_column_with_an_unused_level_keeps_its_rows(action):
    table = trial()
    plot = pcp.ParallelCoordinates(table)
    plot.brush_slope("ward", "age", -0.2, 0.15)
    selected = plot.selected
    getattr(plot, action)()
    assert plot.selection().equals(table[selected if action == "keep" else ~selected])


@every_widget
def test_colours_by_row_outlive_set_data_only_for_the_same_row_labels(make):
    table = trial()
    widget = make(table, color=table.age.to_numpy() > 50, brushes={"color": [True]})
    widget.set_data(table.assign(age=table.age + 1))
    assert widget.selection().index.equals(table.index[table.age > 50])
    assert any("same row labels" in notice for notice in widget.notices)
    widget.set_data(table[::-1])
    assert (widget.color, widget.brushes) == (None, {})
    assert any("color, whose values were given for other rows" in n for n in widget.notices)


@every_widget
@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_has_the_view_and_is_independent(make, duplicate):
    widget = make(iris(), color="species", brushes={"petal_width": (1, 2)})
    if isinstance(widget, pcp.GrandTour):
        widget.advance(3)
    widget.keep()
    before, other = widget.view_state(), duplicate(widget)
    assert (other.view_state(), rows(other), other.undo()) == (before, rows(widget), False)
    assert other.model_id != widget.model_id
    Page(other).drag_brush("sepal_width", [(32, 30_000)])
    other.close()
    assert widget.view_state() == before != other.view_state()


@every_widget
def test_a_widget_that_nothing_shows_or_refers_to_is_freed(make):
    widget = make(iris())
    reference, layout = weakref.ref(widget), weakref.ref(widget.layout)
    del widget
    gc.collect()
    gc.collect()
    assert (reference(), layout()) == (None, None)


def test_a_widget_that_a_host_may_show_stays():
    box = HBox([pcp.ParallelCoordinates(iris())])
    [model_id] = [name for name, each in dependency_state(box).items() if "order" in each["state"]]
    reference = weakref.ref(box.children[0])
    box.children = []
    gc.collect()
    assert reference().model_id == model_id


def test_a_bound_may_be_a_position_on_the_axis():
    table = trial()
    plot = pcp.ParallelCoordinates(table, brushes={"age": [({"position": 0.5}, 70), None]})
    assert plot.selection().equals(table[table.age.between(49.5, 70)])
    assert plot.brushes == {"age": [(49.5, 70), None]}
    with pytest.raises(pcp.InputError, match="a position in a brush for 'age'"):
        plot.brushes = {"age": [({"position": 7}, 70)]}


def test_a_state_without_colours_keeps_those_of_the_widget():
    colors = np.arange(150) % 3
    state = pcp.ParallelCoordinates(iris(), color=colors, brushes={"color": (1, 1)}).view_state()
    del state["settings"]["color"]
    plot = pcp.ParallelCoordinates(iris(), color=colors)
    plot.restore(state)
    assert rows(plot) == list(range(1, 150, 3))
    with pytest.raises(pcp.InputError, match="lacks the setting 'color'"):
        plot.restore(state | {"version": 2})


@pytest.mark.parametrize("end", ["", "eJyrVipLLSrO", "%%%"])
def test_a_damaged_link_changes_nothing(end):
    with pytest.raises(pcp.InputError, match="the link is damaged or cut short"):
        pcp.ParallelCoordinates(iris()).restore(f"file:///plot.html#view={end}")


def test_a_lone_surrogate_reaches_a_live_page_as_a_replacement_character():
    plot = pcp.ParallelCoordinates({"a": [1, 2], "b": ["x\ud800", "y"]}, title="\udfff")
    state = json.loads(json_packer(_remove_buffers(plot.get_state())[0]))
    assert state["title"] == "\ufffd"
    assert Page(plot).cells("b") == ["x\ufffd", "y"]


def test_a_saved_page_does_not_depend_on_the_clock(monkeypatch):
    """On a loaded machine any time limit may pass at any moment."""
    usual = pcp.ParallelCoordinates(messy()).to_html()
    seconds = iter(range(0, 10**9, 10))
    monkeypatch.setattr("time.monotonic", lambda: next(seconds))
    assert pcp.ParallelCoordinates(messy()).to_html() == usual
