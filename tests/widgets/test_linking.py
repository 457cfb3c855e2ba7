"""Linked widgets change together or not at all. test_state_machine.py has random steps."""

import gc
import weakref

import numpy as np
import pytest
from support.kernel import WIDGETS, Page, rows
from support.tables import iris

import pcpwidget as pcp

SETOSA = {"species": ["setosa"]}


def linked(*widgets):
    pcp.link(*widgets)
    return widgets


def test_undo_in_either_widget_takes_a_brush_back_once():
    plot, tour = linked(pcp.ParallelCoordinates(iris()), pcp.GrandTour(iris()))
    plot.brushes = SETOSA
    assert (plot.undo(), tour.undo()) == (True, False)
    assert plot.brushes == tour.brushes == {}
    assert (tour.redo(), plot.redo()) == (True, False)
    assert plot.brushes == tour.brushes == SETOSA


def test_undo_from_a_linked_widget_leaves_a_widgets_own_changes():
    plot, tour = linked(pcp.ParallelCoordinates(iris()), pcp.GrandTour(iris()))
    plot.update(brushes=SETOSA, flipped=["species"])
    plot.height = 300
    assert tour.undo()
    assert (plot.brushes, plot.flipped, plot.height) == ({}, ["species"], 300)
    assert plot.undo() and plot.undo()
    assert (plot.brushes, plot.flipped, plot.height, plot.undo()) == ({}, [], 420, False)


def test_a_drag_is_one_step_in_every_widget():
    plot, tour = linked(pcp.ParallelCoordinates(iris()), pcp.GrandTour(iris()))
    page = Page(plot)
    for high in (20_000, 30_000, 40_000):
        page.drag_brush("petal_width", [(32, high)], gesture="drag")
    assert (tour.undo(), tour.undo(), plot.undo(), plot.brushes) == (True, False, False, {})


def test_a_turn_by_hand_can_be_undone_after_the_brush_under_it():
    plot, tour = linked(pcp.ParallelCoordinates(iris()), pcp.GrandTour(iris(), playing=False))
    plot.brushes = SETOSA
    tour.aim("petal_width", 0.5, 0.5)
    assert plot.undo() and tour.undo()
    assert np.array_equal(tour.rotation, np.eye(5))


def test_steps_from_before_the_link_bring_no_brush_back():
    plot, tour = pcp.ParallelCoordinates(iris()), pcp.GrandTour(iris())
    tour.brushes = {"species": ["virginica"]}
    tour.brushes = {"species": ["versicolor"]}
    plot.brushes = SETOSA
    pcp.link(plot, tour)
    assert (tour.brushes, tour.undo(), plot.undo(), tour.brushes) == (SETOSA, False, True, {})


def test_a_change_that_one_widget_refuses_changes_none():
    tour = pcp.GrandTour(iris(), color="species", guide="lda")
    plot, _ = linked(pcp.ParallelCoordinates(iris(), brushes=SETOSA), tour)
    before, heard = [each.view_state() for each in (plot, tour)], []
    plot.observe(heard.append)
    with pytest.raises(pcp.InputError, match="nothing has changed, as the linked GrandTour"):
        plot.keep()
    page = Page(plot)
    page.send("narrow", action="keep")
    assert "linked GrandTour" in page.failure
    assert ([each.view_state() for each in (plot, tour)], heard) == (before, [])


def test_a_refused_block_changes_no_linked_widget():
    plot, tour = linked(pcp.ParallelCoordinates(iris()), pcp.GrandTour(iris()))
    heard = []
    tour.observe(heard.append, "brushes")
    with pytest.raises(pcp.InputError), plot.hold_trait_notifications():
        plot.brushes = SETOSA
        plot.height = -1
    assert (tour.brushes, heard, tour.undo(), tour.redo()) == ({}, [], False, False)


def test_an_observer_sees_every_widget_changed():
    plot, tour = linked(pcp.ParallelCoordinates(iris()), pcp.GrandTour(iris()))
    counts = []
    plot.observe(lambda _: counts.append(tour.selected_count), "brushes")
    tour.observe(lambda _: counts.append(plot.selected_count), "brushes")
    plot.brushes = SETOSA
    assert counts == [50, 50]


@pytest.mark.parametrize("kind", WIDGETS)
@pytest.mark.parametrize(
    "other", [{}, {"color": "clusters", "columns": ["sepal_width", "species"]}]
)
def test_a_brush_on_clusters_picks_the_same_rows_everywhere(kind, other):
    plot = pcp.ParallelCoordinates(
        iris(), color="clusters", columns=["sepal_length", "petal_width"]
    )
    _, follower = linked(plot, WIDGETS[kind](iris(), **other))
    plot.brushes = {"clusters": [0]}
    picked = rows(plot)
    assert rows(follower) == picked and 0 < len(picked) < 150
    follower.brushes = {"sepal_width": (3, 5)}
    assert plot.brushes["clusters"] == [0]
    assert rows(plot) == rows(follower) == [row for row in picked if iris().sepal_width[row] >= 3]
    Page(follower).send("linear", label="clusters", brushes=[])
    assert list(plot.brushes) == ["sepal_width"]


def test_links_join_into_chains_and_come_apart():
    a, b, c = (pcp.ParallelCoordinates(iris()) for _ in range(3))
    first, _ = pcp.link(a, b), pcp.link(b, c)
    a.brushes = SETOSA
    first.unlink()
    assert c.brushes == SETOSA
    assert c.undo()
    assert [each.selected_count for each in (a, b, c)] == [50, 150, 150]


def test_tables_whose_values_differ_cannot_show_two_selections():
    doubled = iris().assign(petal_width=iris().petal_width * 2)
    plot, other = pcp.ParallelCoordinates(iris()), pcp.ParallelCoordinates(doubled)
    link = pcp.link(plot, other)
    with pytest.raises(pcp.InputError, match=r"its table has \d+ rows in this selection, and not"):
        plot.brushes = {"petal_width": (0, 1)}
    link.unlink()
    plot.brushes = {"petal_width": (0, 1)}
    with pytest.raises(pcp.InputError, match="cannot follow"):
        pcp.link(plot, other)
    plot.brushes = SETOSA
    assert other.brushes == {}


def test_set_data_takes_linked_widgets_along():
    plot, tour = linked(pcp.ParallelCoordinates(iris(), brushes=SETOSA), pcp.GrandTour(iris()))
    tour.set_data(iris()[::2])
    assert plot.selection().equals(iris()[:50:2]) and tour.selection().equals(plot.selection())


def test_a_link_keeps_no_widget_alive():
    plot, closed, dropped = linked(*(pcp.ParallelCoordinates(iris()) for _ in range(3)))
    references = [weakref.ref(closed), weakref.ref(dropped)]
    closed.close()
    plot.brushes = SETOSA
    assert (closed.brushes, dropped.brushes) == ({}, SETOSA)
    del closed, dropped
    gc.collect()
    assert [reference() for reference in references] == [None, None]
    assert plot.undo()
