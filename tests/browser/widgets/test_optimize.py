import threading

import pytest
from playwright.sync_api import expect
from support.tables import iris, wine

import pcpwidget as pcp


@pytest.fixture
def held_search(monkeypatch):
    """Searches from the page wait with their answer, until released or cancelled."""
    from pcpwidget.widgets import plot

    release, search = threading.Event(), plot.search

    def waiting(*arguments):
        ordering = search(*arguments)
        while not release.wait(0.01) and not arguments[-1].cancelled:
            pass
        return ordering

    monkeypatch.setattr(plot, "search", waiting)
    yield release
    release.set()


def test_optimize_shows_the_proved_order(show):
    plot = pcp.ParallelCoordinates(wine(), color="cultivar")
    page = show(plot)
    page.press("Optimize")
    assert plot.order == page.order()
    assert plot.score == pytest.approx(pcp.find_order(wine()).score)
    expect(page.score()).to_have_text(f"mutual information {plot.score:#.3g}, optimal")
    page.drag_axis(plot.order[0], plot.order[5])
    expect(page.score()).to_contain_text(f"{plot.score:#.3g} (optimum")


def test_every_measure_and_method_works_from_the_menus(show):
    plot = pcp.ParallelCoordinates(iris(), color="species")
    page = show(plot)
    for measure in pcp.measures():
        page.choose("Measure", measure)
        assert plot.measure == measure
    page.choose("Measure", "pearson")
    for method in pcp.methods():
        page.choose("Method", method)
        page.press("Optimize")
        needed = {"target": "species"} if method == "target" else {}
        found = pcp.find_order(iris(), method, measure=plot.measure, **needed)
        assert page.order() == found.columns
    expect(page.root.locator(".pcp-failure")).to_be_hidden()


def test_the_search_options(show):
    plot = pcp.ParallelCoordinates(wine(), measure="pearson")
    page = show(plot)
    page.press("Search options")
    page.root.get_by_label("Number of axes").fill("5")
    page.choose("First axis", "malic_acid")
    page.root.get_by_label("Allow flips").check()
    page.press("Optimize")
    best = pcp.find_order(wine(), measure="pearson", n_axes=5, first="malic_acid", flip=True)
    assert page.order() == list(best.columns)
    assert plot.flipped == list(best.flipped) != []


def test_a_search_shows_progress_and_can_be_cancelled(show, held_search):
    plot = pcp.ParallelCoordinates(wine())
    page, before = show(plot), plot.score
    page.button("Optimize").click()
    expect(page.root.get_by_role("progressbar")).to_be_visible()
    page.press("Cancel")
    expect(page.root.get_by_role("progressbar")).to_be_hidden()
    assert plot.score > before


def test_a_search_leaves_a_narrow_toolbar_one_row(new_bridge, held_search):
    plot = pcp.ParallelCoordinates(wine(), brushes={"cultivar": ["class_1"]})
    page = new_bridge(width=616).show(plot)
    page.button("Optimize").click()
    expect(page.button("Cancel")).to_be_visible()
    assert page.root.locator(".pcp-toolbar").bounding_box()["height"] <= 40
    page.press("Cancel")


def test_a_stale_answer_never_overwrites_a_drag(show, held_search):
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    page.button("Optimize").click()
    expect(page.button("Cancel")).to_be_visible()
    first, second, *rest = page.order()
    page.drag_axis(first, second)
    held_search.set()
    page.settle()
    assert plot.order == page.order() == [second, first, *rest]


def test_a_failure_shows_in_the_widget(show):
    pcp.register_measure("own", lambda x, y: 1 / 0, "Always fails")
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    page.choose("Measure", "own")
    expect(page.root.get_by_role("alert")).to_contain_text("division by zero")
    expect(page.root.get_by_label("Measure", exact=True)).to_have_value("mutual_information")
    assert plot.measure == "mutual_information"


def test_gestures_work_while_the_kernel_is_busy(bridge):
    plot = pcp.ParallelCoordinates(iris())
    page = bridge.show(plot)
    bridge.set_busy(True)
    page.drag_axis("sepal_length", "sepal_width")
    page.brush("petal_length", 0.25, -0.02)
    assert (page.order()[0], page.count(), plot.brushes) == ("sepal_width", 50, {})
    page.press("Optimize")
    expect(page.button("Waiting for Python…")).to_be_visible()
    bridge.set_busy(False)
    page.settle()
    assert len(plot.selection()) == 50
    expect(page.root.locator(".pcp-score")).to_contain_text("optimal")
