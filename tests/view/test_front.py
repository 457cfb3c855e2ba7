"""Objectives, and the Pareto front as a filter."""

import json

import duckdb
import numpy as np
import pandas as pd
import pytest
from support.kernel import WIDGETS, Page, rows
from support.tables import messy

import pcpwidget as pcp

DESIGNS = pd.DataFrame(
    {
        "cost": [1, 2, 2, 3, 4, 5, 0],
        "speed": [1, 4, 4, 3, 6, 5, None],
        "metal": ["tin", "iron", "tin", "tin", "iron", "tin", "tin"],
        "grade": pd.Categorical(list("aabbccc"), ordered=True),
    }
)
GOALS = {"cost": "min", "speed": "max"}
FRONT, FRONT_OF_TIN = [0, 1, 2, 4], [0, 2, 5]


def designs(make=pcp.ParallelCoordinates, **settings):
    return make(DESIGNS, objectives=GOALS, **settings)


@pytest.mark.parametrize("make", WIDGETS.values())
def test_the_front_is_of_the_brushed_rows_and_follows_them(make):
    widget = designs(make)
    page = Page(widget)
    assert widget.selected.all()
    widget.select_front()
    assert rows(widget) == FRONT
    widget.brushes = {"metal": ["tin"]}
    assert widget.selection().index.tolist() == FRONT_OF_TIN
    assert np.array_equal(page.selected(), widget.selected)
    widget.objectives = {"speed": "max"}
    assert (rows(widget), widget.selected_count) == ([5], 1)
    for expected in (FRONT_OF_TIN, FRONT, list(range(7))):
        widget.undo()
        assert rows(widget) == np.flatnonzero(page.selected()).tolist() == expected


def test_on_a_messy_table_it_is_rank_0_of_what_the_brushes_leave():
    table, goals = messy(400), {"loss": "min", "duration": "min", "warm start": "max"}
    plot = pcp.ParallelCoordinates(table, brushes={"batch": (64, 256)}, flipped=["loss"])
    allowed = plot.selection()
    plot.select_front(goals | {"dropout": "max"})
    assert plot.selection().equals(allowed[pcp.pareto_rank(allowed, plot.objectives) == 0])
    assert 3 < plot.selected_count < len(allowed)


def test_moving_a_category_on_its_axis_makes_it_no_better():
    plot = pcp.ParallelCoordinates(DESIGNS, categories={"grade": ["c", "b", "a"]})
    plot.select_front({"grade": "max"})
    assert rows(plot) == [4, 5, 6]


@pytest.mark.parametrize(
    "command",
    [
        {"kind": "clear"},
        {"kind": "linear", "label": "Pareto front", "brushes": []},
        {"kind": "entry", "setting": "objectives", "name": "cost", "value": None},
    ],
)
def test_it_goes_with_all_brushes_with_its_chip_or_with_the_last_objective(command):
    plot = pcp.ParallelCoordinates(DESIGNS, objectives={"cost": "min"}, front=True)
    page = Page(plot)
    page.send(**command)
    assert (plot.front, plot.selected_count, page.state["_linear"]) == (False, 7, [])


def test_states_code_and_links_carry_it():
    plot = designs(front=True, brushes={"metal": ["tin"]})
    restored, names = pcp.ParallelCoordinates(DESIGNS), {"df": DESIGNS}
    restored.restore(json.dumps(plot.view_state()))
    exec(plot.to_python(), names)
    tour = pcp.GrandTour(DESIGNS)
    pcp.link(plot, tour)
    assert rows(restored) == rows(names["plot"]) == rows(tour) == FRONT_OF_TIN
    tour.front = False
    assert plot.selected_count == 5


def test_a_new_table_keeps_the_objectives_that_it_has():
    plot = designs(front=True)
    plot.set_data(DESIGNS.drop(columns="cost"))
    assert (plot.objectives, rows(plot)) == ({"speed": "max"}, [4])
    assert any("'cost' in objectives" in notice for notice in plot.notices)


def test_it_is_found_among_the_rows_that_are_kept():
    plot = designs(brushes={"metal": ["tin"]})
    plot.keep()
    plot.select_front()
    assert rows(plot) == FRONT_OF_TIN


def test_excluding_fronts_peels_off_one_rank_after_another():
    table, goals = messy(), {"loss": "min", "duration": "min"}
    ranks, plot = pcp.pareto_rank(table, goals), pcp.ParallelCoordinates(table, objectives=goals)
    for rank in range(3):
        plot.select_front()
        assert np.array_equal(plot.selected, ranks == rank)
        plot.exclude()
    restored = pcp.ParallelCoordinates(table)
    restored.restore(json.dumps(plot.view_state()))
    assert np.array_equal(restored.selected, ranks > 2)


@pytest.mark.parametrize(
    ("objectives", "message"),
    [
        (None, "needs objectives"),
        ({"cost": "least"}, "unknown direction"),
        ({"metal": "max"}, "no order"),
    ],
)
def test_a_refusal_changes_nothing(objectives, message):
    plot = pcp.ParallelCoordinates(DESIGNS)
    before = plot.view_state()
    with pytest.raises(pcp.InputError, match=message):
        plot.select_front(objectives)
    assert plot.view_state() == before
    assert not plot.undo()


def test_an_engine_whose_sample_is_whole_has_the_same_front():
    with duckdb.connect() as connection:
        lazy = connection.from_df(DESIGNS)
        plot = pcp.ParallelCoordinates(lazy, pushdown=True, brushes={"metal": ["tin"]})
        plot.select_front(GOALS)
        assert plot.selected_count == len(plot.selection()) == len(FRONT_OF_TIN)
        assert "sample" not in " ".join(plot.notices)
        assert np.flatnonzero(pcp.pareto_rank(lazy, GOALS) == 0).tolist() == FRONT


@pytest.mark.parametrize("make", [pcp.ParallelCoordinates, pcp.ParallelCoordinates3D])
def test_a_figure_marks_the_objectives_and_names_the_front(make):
    figure = designs(make, front=True, labels={"cost": "price"}).to_matplotlib()
    texts = [" ".join(text.get_text().split()) for text in figure.axes[0].texts]
    assert (texts.count("min"), texts.count("max")) == (1, 1)
    assert any("Pareto front (min price, max speed)" in text for text in texts)
