"""Keep, Exclude and the trail, in the page."""

import duckdb
import numpy as np
import pytest
from playwright.sync_api import expect
from support.tables import iris

import pcpwidget as pcp

IRIS = iris()
NOT_SETOSA = {"species": ["versicolor", "virginica"]}


def crumbs(page):
    return page.root.locator(".pcp-crumb")


def kept(widget=pcp.ParallelCoordinates, **settings):
    plot = widget(IRIS, brushes=NOT_SETOSA, **settings)
    plot.keep()
    return plot


@pytest.mark.parametrize("width", [600, 860, 1200])
def test_keep_exclude_and_back_never_move_the_plot(new_bridge, width):
    plot = pcp.ParallelCoordinates(IRIS, color="species")
    page = new_bridge(width=width).show(plot)
    expect(page.button("Keep")).to_be_hidden()
    place = page.root.locator(".pcp-lines").bounding_box()
    page.brush("petal_length", 0.3, 0.99)
    picked = plot.selected
    assert page.root.locator(".pcp-lines").bounding_box() == place
    page.press("Keep")
    assert page.count() == picked.sum()
    expect(page.root.locator(".pcp-swatch")).to_have_text(["versicolor", "virginica"])
    page.root.locator(".pcp-swatch").first.click()
    page.button("Exclude").focus()
    page.key("Enter")
    expect(crumbs(page)).to_have_text(
        ["all 150 rows", f"kept {picked.sum()} by petal_length", "excluded 50 by species"]
    )
    np.testing.assert_array_equal(plot.selected, picked & (IRIS["species"] == "virginica"))
    assert page.root.locator(".pcp-lines").bounding_box() == place
    page.press(f"kept {picked.sum()} by petal_length")
    np.testing.assert_array_equal(plot.selected, picked)
    page.press("all 150 rows")
    assert (page.count(), crumbs(page).count()) == (150, 0)
    page.key("Control+z")
    assert page.count() == picked.sum()


@pytest.mark.parametrize("widget", [pcp.compare, pcp.ParallelCoordinates3D, pcp.GrandTour])
def test_every_widget_has_them(show, widget):
    page = show(widget(IRIS, brushes=NOT_SETOSA))
    page.press("Exclude")
    assert page.count() == 50
    page.press("all 150 rows")
    assert page.count() == 150


def test_rows_go_by_their_numbers_in_the_table_that_came_in(show):
    plot = kept(pinned=[3, 120])
    page = show(plot)
    expect(page.root.locator(".pcp-pin .pcp-row-heading")).to_have_text(["Row 120"])
    expect(page.root.locator(".pcp-pin")).to_contain_text(str(IRIS["sepal_length"][120]))
    page.press("Table of selected rows")
    first = page.root.locator(".pcp-rows tbody th").first
    expect(first).to_have_text("50")
    first.click()
    page.settle()
    assert plot.pinned == [3, 120, 50]
    page.press("Unpin row 120")
    assert plot.pinned == [3, 50]


def test_a_brush_on_a_class_that_has_gone_selects_nothing_and_says_so(show):
    plot = kept()
    plot.brushes = {"species": ["setosa"]}
    page = show(plot)
    assert page.count() == plot.selected_count == 0
    page.press("Keep")
    expect(page.root.locator(".pcp-failure")).to_contain_text("select no row")


def test_a_saved_page_shows_the_trail_and_says_what_needs_python(open_saved):
    page = open_saved(kept(pinned=[120]))
    expect(crumbs(page)).to_have_text(["all 150 rows", "kept 100 by species"])
    expect(page.root.locator(".pcp-pin .pcp-row-heading")).to_have_text(["Row 120"])
    page.brush("petal_length", 0.3, 0.9)
    expect(page.button("Keep")).to_be_hidden()
    crumbs(page).first.click()
    expect(page.root.locator(".pcp-messages")).to_contain_text("needs Python")


def test_a_table_in_an_engine_is_surveyed_again(show):
    with duckdb.connect() as connection:
        lazy = connection.sql("select i as a, i % 97 as b from range(120000) t(i)")
        page = show(pcp.ParallelCoordinates(lazy, pushdown=True, brushes={"a": (100, 399)}))
        page.press("Keep")
        expect(crumbs(page)).to_have_text(["all 120,000 rows", "kept 300 by a"])
        expect(page.root.locator(".pcp-engine-text")).to_contain_text(
            "as counted in DuckDB. Hover and pins use a sample of 300 rows"
        )
