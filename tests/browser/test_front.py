"""Choosing objectives and selecting their front in the page."""

import numpy as np
from playwright.sync_api import expect
from support.tables import messy

import pcpwidget as pcp

TABLE, GOALS = messy(), {"loss": "min", "duration": "max"}
IS_ON_FRONT = pcp.pareto_rank(TABLE, GOALS) == 0


def test_the_front_from_the_menus_follows_a_brush_and_goes_with_its_chip(show):
    widget = pcp.ParallelCoordinates(TABLE)
    plot = show(widget)
    plot.title("optimizer").click()
    expect(plot.button("Colour by")).to_be_visible()
    expect(plot.root.get_by_label("Objective")).to_have_count(0)
    for name, direction in GOALS.items():
        plot.key("Escape")
        plot.title(name).click()
        expect(plot.button("Select the front")).to_be_hidden()
        plot.choose("Objective", direction)
        expect(plot.axis(name).locator(".pcp-objective")).to_have_text(direction)
    plot.press("Select the front")
    assert np.array_equal(widget.selected, IS_ON_FRONT)
    assert plot.count() == IS_ON_FRONT.sum()
    assert plot.overlapping_text(".pcp-title span, .pcp-ticks text, .pcp-objective") == []

    plot.brush("learning rate", 0.9, 0.3)
    assert (widget.selected & ~IS_ON_FRONT).any()
    assert plot.count() == len(widget.selection())
    of_front = plot.count()
    plot.press("Clear the filter Pareto front")
    assert not widget.front
    assert plot.count() == len(widget.selection()) > of_front
    plot.press("Undo")
    assert plot.count() == of_front
    plot.title("loss").click()
    plot.press("Clear the front")
    assert not widget.front


def test_a_saved_page_keeps_the_front_and_says_that_it_is_fixed(open_saved):
    saved = open_saved(pcp.ParallelCoordinates(TABLE, objectives=GOALS, front=True))
    assert saved.count() == IS_ON_FRONT.sum()
    expect(saved.axis("loss").locator(".pcp-objective")).to_have_text("min")
    saved.title("loss").click()
    expect(saved.root.get_by_label("Objective", exact=True)).to_be_disabled()
    saved.key("Escape")
    saved.press("Clear the filter Pareto front, as saved")
    assert saved.count() == len(TABLE)
    saved.press("Undo")
    assert saved.count() == IS_ON_FRONT.sum()


def test_facets_mark_an_objective_once(show):
    plot = show(pcp.ParallelCoordinates(TABLE, objectives=GOALS, facet="optimizer"))
    expect(plot.root.locator(".pcp-objective:visible")).to_have_text(["max", "min"])


def test_a_mark_keeps_clear_of_the_arrow_and_the_scale_chip(show):
    settings = {"objectives": {"learning rate": "max"}, "flipped": ["learning rate"]}
    plot = show(pcp.ParallelCoordinates(messy(300), columns=["learning rate", "loss"], **settings))
    expect(plot.axis("learning rate").locator(".pcp-scale-chip")).to_be_visible()
    assert plot.overlapping_text(".pcp-objective, .pcp-flip .pcp-icon, .pcp-scale-chip") == []
