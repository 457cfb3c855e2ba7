"""Copying a widget, and freeing one that nothing shows or refers to."""

import copy
import gc
import weakref

import pytest
from ipywidgets import HBox
from ipywidgets.embed import dependency_state
from support.kernel import WIDGETS, Page, rows
from support.tables import iris

import pcpwidget as pcp

every_widget = pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)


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
