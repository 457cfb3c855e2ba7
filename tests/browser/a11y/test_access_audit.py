"""What axe-core, a screen reader and a system's own colours make of every widget."""

from functools import partial

import duckdb
import pytest
from playwright.sync_api import expect
from support.audit import serious_faults
from support.gestures import Plot
from support.tables import iris, messy

import pcpwidget as pcp

KINDS = {
    "plot": pcp.ParallelCoordinates,
    "compare": partial(pcp.compare, orders=["table", "greedy"], height=200),
    "3d": pcp.ParallelCoordinates3D,
    "tour": partial(pcp.GrandTour, playing=False, guide="lda"),
}
BRUSHES = {"duration": [("1h", "3h")], "optimizer": ["adam", "sgd"]}
THEMES = ["light", "dark"]


def audit_in_both_themes(widget, page):
    for theme in THEMES:
        widget.theme = theme
        page.settle()
        assert serious_faults(page) == []


def audit_menus(widget, page, anchors):
    for anchor in anchors:
        anchor.press("Enter")
        menu = page.root.get_by_role("dialog")
        expect(menu).to_be_visible()
        audit_in_both_themes(widget, page.within(menu))
        page.key("Escape")


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_axe_finds_nothing_serious_in_a_busy_widget(new_bridge, kind):
    widget = kind(messy(), color="optimizer", brushes=BRUSHES, pinned=[4], title="Runs")
    page = new_bridge(height=1600).show(widget)
    page.press("Table of selected rows")
    # This line moves what is below it, which must not happen under a resting pointer.
    expect(page.root.locator(".pcp-apart")).to_be_visible()
    page.root.locator("summary").click()
    page.root.locator(".pcp-scroller").first.press("PageDown")
    page.key("ArrowDown")
    expect(page.root.locator(".pcp-tooltip")).to_be_visible()
    audit_in_both_themes(widget, page)
    for canvas in page.root.locator("canvas:not(.pcp-trail)").all():
        expect(canvas).to_have_role("img")
        assert "duration" in canvas.get_attribute("aria-label") or canvas.evaluate(
            "canvas => canvas.matches('.pcp-pair-dots') && canvas.ariaLabel.includes('120 rows')"
        )
    own = page.root.get_by_role("button", name="Add panel").all()
    audit_menus(widget, page, [page.button("View"), *own])


def test_axe_finds_nothing_serious_in_what_a_plot_opens(new_bridge):
    table = messy()
    plot = pcp.ParallelCoordinates(table, color="loss", facet="warm start", histograms=True)
    long = {"batch": "supercalifragilistic" * 5, "learning rate": "rate_of/theLearning"}
    plot.update(brushes={"batch": [(20, None)]}, labels=long)
    plot.keep()
    plot.optimize("target", target="loss")
    plot.update(brushes=BRUSHES, scatter=["duration", "dropout"], objectives={"loss": "min"})
    plot.order = [name for name in plot.order if name != "started"]
    bridge = new_bridge(width=616, height=1600)
    page = bridge.show(plot)
    page.title("duration").press("Enter")
    page.press("Rising")
    page.type_bounds("dropout", "Brush", "much", "")
    page.root.locator(".pcp-weight").first.focus()
    for part in ("failure", "chip", "crumbs", "shares", "xy-box", "facet", "box", "tooltip"):
        expect(page.root.locator(f".pcp-{part}").first).to_be_visible()
    audit_in_both_themes(plot, page)
    buttons = map(page.button, ["Search options", "Columns", "Export", "? Keys"])
    audit_menus(plot, page, [*buttons, page.title("optimizer"), page.title("dropout")])


def test_axe_finds_nothing_serious_on_an_engine_with_a_busy_kernel(bridge):
    with duckdb.connect() as connection:
        rows = "select exp(range % 17) km, range % 3 vendor, range fare from range(3000)"
        plot = pcp.ParallelCoordinates(connection.sql(rows), pushdown=True, color="vendor")
        plot.brushes = {"fare": [(0, 900)]}
        page = bridge.show(plot)
        expect(page.root.locator(".pcp-engine[data-exact]")).to_be_visible()
        expect(page.root.locator(".pcp-apart")).to_be_visible()
        expect(page.root.locator(".pcp-scale-chip:visible")).to_have_count(1)
        bridge.set_busy(True)
        page.title("vendor").press("b")
        expect(page.root.get_by_text("run the cell again")).to_be_visible()
        audit_in_both_themes(plot, Plot(page.page, page.root))


@pytest.mark.parametrize("theme", THEMES)
def test_axe_finds_nothing_serious_in_a_whole_saved_page(open_saved, theme):
    page = open_saved(pcp.ParallelCoordinates(messy(), brushes=BRUSHES, theme=theme))
    page.press("View")
    assert serious_faults(page.within(page.page.locator("html"))) == []


def test_the_audit_sees_faint_text_over_the_lines(show):
    page = show(pcp.ParallelCoordinates(iris().iloc[:, :2]))
    page.page.add_style_tag(content=".pcp-ticks text { fill: #aaa }")
    assert any(fault.startswith("contrast 2.3") for fault in serious_faults(page))


def test_pictures_and_axes_are_described(show):
    table = messy()[["optimizer", "dropout"]]
    page = show(pcp.ParallelCoordinates(table, color="optimizer", labels={"dropout": "Dropped"}))
    expect(page.root.locator("canvas")).to_have_accessible_name(
        "Lines of optimizer, Dropped; 120 rows; coloured by optimizer"
    )
    expect(page.title("optimizer")).to_have_accessible_description("adam, rmsprop, sgd")
    known = table["dropout"][table["dropout"] != "?"].astype(float)
    expect(page.title("dropout")).to_have_accessible_description(
        f"{known.min():g} to {known.max():g}, linear; {120 - len(known)} missing"
    )


def test_forced_colours_replace_the_theme_but_not_the_classes(show):
    page = show(pcp.ParallelCoordinates(iris(), color="species", theme="light"))
    page.page.emulate_media(forced_colors="active", color_scheme="dark")
    expect(page.root).to_have_attribute("data-theme", "dark")
    expect(page.root).to_have_css("background-color", "rgb(0, 0, 0)")
    expect(page.root.locator(".pcp-ticks text").first).to_have_css("fill", "rgb(255, 255, 255)")
    colour = "dots => dots.map(dot => getComputedStyle(dot).backgroundColor)"
    assert len(set(page.root.locator(".pcp-dot").evaluate_all(colour))) == 3
