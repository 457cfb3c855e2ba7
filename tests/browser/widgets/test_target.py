import pytest
from playwright.sync_api import expect
from support.trials import trials

import pcpwidget as pcp

FRAME = trials(600).drop(columns=["grade", "tag"])
SHARES = pcp.importance(FRAME, "loss")
ORDER = [*reversed(SHARES), "loss"]
MARKS = [*(f"{SHARES[name]:.0%}" for name in ORDER[:-1]), "target"]


def order_by(page, name):
    page.title(name).click()
    page.press("Order by this column")


def test_an_axis_menu_orders_by_its_column(show):
    plot = pcp.ParallelCoordinates(FRAME)
    page = show(plot)
    order_by(page, "loss")
    marks = page.root.locator(".pcp-share")
    expect(marks).to_have_text(MARKS)
    assert page.order() == plot.order == ORDER
    expect(page.score()).to_have_text("ordered by loss")
    mark, title = marks.nth(3).bounding_box(), page.title(ORDER[3]).bounding_box()
    assert mark["x"] + mark["width"] / 2 == pytest.approx(title["x"] + title["width"] / 2, abs=2)
    page.drag_axis("rate", ORDER[0])
    expect(page.score()).to_contain_text("mutual information")
    expect(marks.first).to_have_text(MARKS[-2])
    page.press("Hide the shares")
    assert plot.target is None
    for _ in range(3):
        page.press("Undo")
    assert page.order() == list(FRAME)
    expect(page.root.locator(".pcp-shares")).to_be_hidden()


@pytest.mark.parametrize("make", [pcp.ParallelCoordinates, pcp.compare])
def test_a_constant_column_is_refused_in_the_page(show, make):
    widget = make(FRAME[["rate", "loss"]].assign(flat=1))
    page, before = show(widget), widget.view_state()
    page.title("flat").first.click()
    page.press("Order by this column")
    expect(page.root.locator(".pcp-failure")).to_contain_text("the same value in every row")
    assert widget.view_state() == before


def test_a_comparison_gains_a_panel(show):
    both = pcp.compare(FRAME, ["table"])
    page = show(both)
    order_by(page, "loss")
    expect(page.root.locator(".pcp-share")).to_have_text(MARKS)
    assert both.panels[1]["order"] == ORDER


def test_a_saved_page_orders_by_the_colour(open_saved):
    page = open_saved(pcp.ParallelCoordinates(FRAME, color="loss"))
    page.choose("Method", "target")
    page.press("Optimize")
    expect(page.root.locator(".pcp-share")).to_have_text(MARKS)
    page.brush("rate", 0.2, 0.5)
    expect(page.root.locator(".pcp-apart")).to_be_hidden()
    page.press("View")
    page.root.get_by_text("What needs Python").click()
    expect(page.root.get_by_text("what sets a selection apart")).to_be_visible()


def test_a_brush_at_rest_lists_what_sets_it_apart(show):
    plot = pcp.ParallelCoordinates(FRAME, order=["seed", "solver", "loss"], scales={"loss": "log"})
    page = show(plot)
    apart, panel = page.root.locator(".pcp-apart"), page.root.locator(".pcp-panel")
    place = panel.bounding_box()
    page.brush("loss", 0.05, 0.4, release=False)
    page.settle()
    expect(apart).to_be_hidden()
    page.page.mouse.up()
    best = apart.locator(".pcp-apart-column").first
    expect(best).to_contain_text("rate")
    expect(best).to_contain_text(f"{plot.distinguishing()['rate']:.0%}")
    assert panel.bounding_box() == place
    page.press("Show rate")
    assert plot.order == ["seed", "solver", "rate", "loss"]
    plot.brushes = {"seed": [(0, 1)]}
    expect(apart).to_have_text("No other column sets the selection apart beyond chance")
    page.press("Clear all brushes")
    expect(apart).to_be_hidden()
