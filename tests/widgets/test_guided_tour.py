"""The guided and the manual tour, from Python."""

import json

import duckdb
import numpy as np
import pytest
from support.kernel import Page
from support.tables import iris, messy, wine

import pcpwidget as pcp


def guided(index="lda", **settings):
    return pcp.GrandTour(wine(), color="cultivar", guide=index, playing=False, **settings)


@pytest.mark.parametrize("index", ["holes", "cmass", "lda", "pda"])
def test_it_shows_what_it_scores_and_stops_at_the_best(index):
    tour, table = guided(index), wine()
    for steps in (0, 3, 100):
        tour.advance(steps)
        shown = pcp.projection_index(tour.projected(), index, classes=table["cultivar"])
        assert tour.index_value == pytest.approx(shown)
    assert shown == pytest.approx(pcp.best_projection(table, index, classes="cultivar").value)
    rested = tour.rotation
    tour.advance(5)
    assert (tour.rotation == rested).all()
    assert rested @ rested.T == pytest.approx(np.eye(len(rested)))


def test_the_classes_leave_the_view_when_a_guide_comes():
    tour = pcp.GrandTour(iris(), color="species")
    tour.advance(60)
    assert tour.projection[-1].any()
    assert tour.index_value is None
    tour.guide = "lda"
    assert not tour.projection[-1].any()
    assert "'species' (the classes themselves)" in " ".join(tour.notices)
    with pytest.raises(pcp.InputError, match="unknown arrow 'species'"):
        tour.aim("species", 0, 1)


def test_a_guide_with_no_classes_leaves_the_tour_as_it_was():
    tour = guided(brushes={"cultivar": ["class_0"]})
    before = tour.view_state()
    for change, message in [
        (lambda: tour.update(color=None), "colour the tour by a column of classes"),
        (lambda: tour.update(color="alcohol"), "too many different numbers"),
        (lambda: tour.update(guide="best"), "'holes', 'cmass', 'lda', 'pda'"),
        (tour.keep, "only one"),
    ]:
        with pytest.raises(pcp.InputError, match=message):
            change()
        assert tour.view_state() == before


def test_states_and_code_return_to_the_middle_of_a_climb():
    tour, other = guided(), pcp.GrandTour(wine())
    tour.advance(4)
    other.restore(json.dumps(tour.view_state()))
    assert other.view_state() == tour.view_state()
    exec(tour.to_python(), scope := {"df": wine()})
    assert scope["plot"].projected() == pytest.approx(tour.projected(), abs=1e-6)
    drawn = {each.get_label(): each for each in other.to_matplotlib().axes[0].get_children()}
    (trace,) = drawn["_trace"].get_segments()
    assert len(trace) > 5
    assert trace[-1, 1] < trace[0, 1]


def test_turns_by_hand_are_undone_in_order_with_settings():
    tour = pcp.GrandTour(iris())

    def seen():
        return tour.title, tour.rotation.tolist()

    views = [seen()]
    for act in (
        lambda: tour.aim("petal_length", 0.3, -0.4),
        lambda: tour.update(title="a"),
        lambda: tour.aim("petal_width", 3, 4),
    ):
        act()
        views.append(seen())
    assert tour.projection[3] == pytest.approx([0.6, 0.8])
    assert not tour.playing
    assert [seen() for _ in range(5) if tour.undo()] == views[-2::-1]
    assert [seen() for _ in range(5) if tour.redo()] == views[1:]
    tour.undo()
    tour.undo()
    tour.title = "b"
    assert not tour.redo()


def test_the_page_chooses_a_guide_by_a_job_on_a_messy_table():
    tour = pcp.GrandTour(messy())
    page = Page(tour)
    page.send("set", changes={"guide": "holes"})
    page.settle()
    tour.advance(50)
    assert tour.index_value == pytest.approx(page.state["_frame"]["guide"]["value"])
    assert tour.index_value == pytest.approx(pcp.projection_index(tour.projected(), "holes"))
    page.send("undo")
    assert "guide" not in page.state["_frame"]


def test_on_an_engine_it_says_that_it_uses_the_sample():
    with duckdb.connect() as connection:
        lazy = connection.from_df(iris())
        tour = pcp.GrandTour(lazy, color="species", guide="lda", pushdown=True)
        tour.advance(50)
        assert "The index 'lda' is that of the sample." in tour.notices
        best = pcp.best_projection(iris(), "lda", classes="species")
        assert tour.index_value == pytest.approx(best.value)
        tour.close()
