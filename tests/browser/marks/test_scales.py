"""The chip that offers a scale, and the settings of the View menu."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support.tables import iris, messy

import pcpwidget as pcp

CHIPS = ".pcp-scale-chip:visible"


def skewed(count=2):
    rng = np.random.default_rng(0)
    tails = {f"tail {i}": rng.lognormal(0, 3, 300) * (-1) ** i for i in range(count)}
    return pd.DataFrame({**tails, "bell": rng.normal(size=300), "flag": [0] * 290 + [1] * 10})


def test_a_click_on_the_chip_sets_the_scale_and_undo_takes_it_back(show):
    plot = pcp.ParallelCoordinates(skewed())
    page = show(plot)
    expect(page.root.locator(CHIPS)).to_have_text(["log?", "symlog?"])
    assert plot.scales == {}
    page.press("Try a log scale for tail 0")
    assert (plot.scales, plot.pinned) == ({"tail 0": "log"}, [])
    expect(page.root.locator(CHIPS)).to_have_text(["symlog?"])
    page.key("Control+z")
    assert plot.scales == {}
    expect(page.root.locator(CHIPS)).to_have_count(2)


def test_a_dismissed_chip_stays_away(show):
    plot = pcp.ParallelCoordinates(skewed())
    page = show(plot)
    page.axis("tail 0").get_by_label("Dismiss").click()
    page.button("Try a symlog scale for tail 1").press("Delete")
    expect(page.title("tail 1")).to_be_focused()
    for order in (["bell"], ["tail 1", "tail 0", "bell"]):
        plot.order = order
        page.settle()
        expect(page.root.locator(CHIPS)).to_have_count(0)
    assert plot.scales == {}


@pytest.mark.parametrize("width", [620, 1200])
def test_ten_chips_cover_no_label(new_bridge, width):
    bridge = new_bridge(width=width)
    page = bridge.show(pcp.ParallelCoordinates(skewed(10), flipped=["tail 3"]))
    expect(page.root.locator(CHIPS)).to_have_count(10)
    assert page.overlapping_text(f"{CHIPS}, .pcp-title span, .pcp-ticks text") == []


def test_a_comparison_offers_a_scale_once(show):
    page = show(pcp.compare(skewed(), ["table", "greedy"]))
    expect(page.root.locator(CHIPS)).to_have_count(2)


def test_the_chip_is_not_in_the_picture(show):
    page = show(pcp.ParallelCoordinates(skewed(1)))
    with_chip = page.download("Picture (PNG)")
    page.press("Dismiss")
    expect(page.root.locator(CHIPS)).to_have_count(0)
    assert page.download("Picture (PNG)") == with_chip


def test_the_view_menu_reaches_the_settings_and_fits_the_plot(show):
    plot = pcp.ParallelCoordinates(iris(), lines="ribbons")
    page = show(plot)
    page.press("View")
    menu = page.root.get_by_role("dialog")
    assert menu.evaluate("menu => menu.scrollHeight <= menu.clientHeight")
    chosen = {
        "Lines": "curved",
        "Align": "zscore",
        "Categories": "points",
        "Facet": ":species",
        "Font size": "14",
        "Line width": "2",
    }
    for label, value in chosen.items():
        page.choose(label, value)
    expect(menu.get_by_label("Sections")).to_be_hidden()
    menu.get_by_label("Title").press_sequentially("Irises")
    page.settle()
    assert (plot.align, plot.category_style, plot.facet) == ("zscore", "points", "species")
    assert (plot.font_size, plot.line_width, plot.title) == (14, 2, "Irises")
    plot.undo()
    assert (plot.title, plot.line_width) == ("", 2)


def test_the_view_menu_has_only_what_its_widget_has(show):
    page = show(pcp.GrandTour(iris(), playing=False))
    page.press("View")
    labels = ("Align", "Categories", "Facet")
    assert [page.root.get_by_label(each, exact=True).count() for each in labels] == [1, 0, 0]


def test_a_saved_page_offers_nothing_that_needs_python(open_saved):
    page = open_saved(pcp.ParallelCoordinates(messy(), align="zscore"))
    expect(page.root.locator(CHIPS)).to_have_count(0)
    page.press("View")
    labels = ("Align", "Facet", "Categories", "Title", "Font size", "Line width")
    enabled = [page.root.get_by_label(each, exact=True).is_enabled() for each in labels]
    assert enabled == [False, False, True, True, True, True]


def test_the_axis_menu_has_the_robust_scale_and_edits_a_common_range(show):
    plot = pcp.ParallelCoordinates(iris(), ranges=(0, 8))
    page = show(plot)
    page.type_bounds("petal_width", "Range", "0", "3")
    assert plot.ranges == {**dict.fromkeys(list(iris())[:3], (0, 8)), "petal_width": (0, 3)}
    page.title("sepal_width").click()
    page.choose("Scale", "robust")
    assert plot.scales == {"sepal_width": "robust"}
