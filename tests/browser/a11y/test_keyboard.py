"""Every widget with no pointer. `Typist` checks after each key that the focus can be seen."""

import numpy as np
import pytest
from playwright.sync_api import expect
from support.keyboard import Typist
from support.tables import clusters, iris, messy

import pcpwidget as pcp

STEPS = {"x": np.arange(101), "y": (37 * np.arange(101)) % 101}


@pytest.fixture
def at_keyboard():
    users = []

    def sit_down(plot):
        users.append(Typist(plot).enter())
        return users[-1]

    yield sit_down
    assert not any(user.used_a_pointer for user in users)


def test_the_main_job_on_a_saved_page(open_saved, at_keyboard):
    table = iris()
    page = open_saved(pcp.ParallelCoordinates(table, color="species"))
    user = at_keyboard(page)
    user.go_to_axis("sepal_width")
    user.press("ArrowRight")
    user.hears("sepal_width, axis 3 of 5")
    user.press("f")
    user.hears("Flipped: sepal_width")
    user.push("Optimize")
    assert page.order() == list(pcp.find_order(table).columns)
    user.hears(f"optimal. Axes: {', '.join(page.order())}")

    user.go_to_axis("petal_length")
    user.press("b", "Home", "Tab", "Tab", "ArrowDown", "ArrowDown")
    user.hears("50 of 150 rows")
    user.tab_to(page.root.get_by_role("group", name="Rows", exact=True))
    user.press("ArrowDown", "ArrowDown", "Enter")
    user.hears("Pinned: 1")
    user.push("Export")
    with page.page.expect_download() as download:
        user.push("Selected rows (CSV)")
    assert download.value.path().read_bytes().count(b"setosa") == 50
    expect(page.button("Export")).to_be_focused()
    user.push("Clear all brushes")
    assert page.count() == 150
    user.press("Control+z")
    assert page.count() == 50


@pytest.mark.slow
def test_fifty_axes_take_as_few_stops_as_five_and_scroll_with_the_focus(show, at_keyboard):
    table = clusters(60, 49).assign(kind=[f"k{i % 12}" for i in range(60)])
    plot = pcp.ParallelCoordinates(table, color="kind", order=list(table)[:5], pinned=[0])
    page = show(plot)
    for side in ("before", "after"):
        page.page.evaluate(
            f"document.querySelector('main').{side}(document.createElement('input'))"
        )
    user = at_keyboard(page)
    user.push("Table of selected rows")
    user.tab_to("Optimize")
    few = user.stops_to_the_end()
    plot.update(order=list(table), pinned=list(range(9)))
    page.settle()
    assert user.stops_to_the_end("Shift+Tab") == few + 1 <= 20

    user.enter().go_to_axis("v0")
    user.press("End", "ArrowUp", "ArrowUp", *["ArrowLeft"] * 20)
    assert plot.order.index("v48") == 28
    expect(page.title("v48")).to_be_in_viewport(ratio=1)


def test_a_brush_is_moved_resized_and_cleared(show, at_keyboard):
    plot = pcp.ParallelCoordinates(STEPS, flipped=["x"])
    user = at_keyboard(show(plot))
    user.go_to_axis("x")

    def ends_after(*keys):
        user.press(*keys)
        return pytest.approx(list(np.flatnonzero(plot.selected)[[0, -1]]), abs=1)

    assert ends_after("b", "PageUp") == [25, 55]
    assert ends_after("Tab", "PageDown") == [35, 55]
    assert ends_after("Tab", "End") == [35, 100]
    assert ends_after("Shift+Tab", "Shift+Tab", "Home") == [0, 65]
    user.press("Delete")
    assert plot.brushes == {}


def test_a_brush_steps_through_every_category_with_no_python(open_saved, at_keyboard):
    page = open_saved(pcp.ParallelCoordinates({"c": list("abbcccdddd"), "x": range(10)}))
    user = at_keyboard(page)
    user.go_to_axis("c")
    counts = []
    for key in ("b", "ArrowUp", "ArrowUp", "ArrowUp", "ArrowUp", "Tab", "ArrowDown"):
        user.press(key)
        counts.append(page.count())
    assert counts == [1, 2, 3, 4, 4, 4, 7]


def test_classes_slopes_keep_and_exclude(show, at_keyboard):
    table = messy()
    plot = pcp.ParallelCoordinates(table, color="optimizer")
    page = show(plot)
    user = at_keyboard(page)
    user.tab_to("adam")
    user.press("End", "Space")
    assert plot.brushes == {"optimizer": ["sgd"]}
    user.push("Exclude")
    user.hears(f"excluded {(table.optimizer == 'sgd').sum()} by optimizer")
    user.go_to_axis("warm start")
    user.press("Tab", "Space")
    user.push("Keep")
    assert plot.selection().equals(table[table["warm start"] & (table.optimizer != "sgd")])
    user.push("all 120 rows")

    user.go_to_axis("batch")
    user.press("Enter")
    user.push("Falling")
    assert 0 < plot.selected_count < 120
    user.push("Clear the filter slope batch → learning rate")
    user.go_to_axis("dropout")
    user.press("Enter")
    user.tab_to(page.root.get_by_label("Missing values"))
    user.press("Space")
    assert plot.selection().equals(table[table.dropout == "?"])
    user.push("Hide")
    expect(page.title("warm start")).to_be_focused()


def test_menus_give_the_focus_back_and_the_keys_are_listed(show, at_keyboard):
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    user, menu = at_keyboard(page), page.root.get_by_role("dialog")
    expect(page.button("? Keys")).to_have_css("opacity", "1")
    user.push("Search options")
    user.press("3", "Escape")
    user.push("Optimize")
    assert plot.order == list(pcp.find_order(iris(), n_axes=3).columns)

    user.push("Columns")
    user.press("Tab", "End", "Space")
    assert len(plot.order) in (2, 4)
    user.press("Tab", "Tab")
    expect(menu).to_be_hidden()
    expect(page.button("Table of selected rows")).to_be_focused()
    user.push("View")
    user.press("Shift+Tab")
    expect(page.button("View")).to_be_focused()

    user.go_to_axis(plot.order[1])
    user.press("?")
    expect(menu).to_contain_text("F flips")
    user.press("Escape")
    expect(page.title(plot.order[1])).to_be_focused()


def test_the_focus_survives_changes_from_python(show, at_keyboard):
    plot = pcp.ParallelCoordinates(iris(), color="species")
    page = show(plot)
    user = at_keyboard(page)
    user.tab_to("setosa")
    user.press("ArrowRight")
    plot.theme = "dark"
    page.settle()
    expect(page.button("versicolor")).to_be_focused()
    user.go_to_axis("petal_width")
    plot.facet = "species"
    page.settle()
    expect(page.title("petal_width")).to_be_focused()
    plot.order = ["sepal_width", "petal_length"]
    page.settle()
    expect(page.title("sepal_width")).to_be_focused()


def test_a_weight_is_read_and_its_xy_plot_brushed(show, at_keyboard):
    plot = pcp.ParallelCoordinates(STEPS, measure="pearson")
    page = show(plot)
    user = at_keyboard(page)
    user.tab_to(page.root.locator(".pcp-weight"))
    user.hears(f"Pearson {plot.score:#.3g}")
    user.press("Enter")
    user.tab_to(page.root.get_by_role("group", name="Dots"))
    user.press("b", *["ArrowRight"] * 5, *["Shift+ArrowUp"] * 5)
    [x], [y] = plot.brushes["x"], plot.brushes["y"]
    assert [*x, *y] == pytest.approx([45, 75, 35, 75], abs=1)
    user.hears("Box, x 45 to 75, y 35 to 75")
    user.press("Delete")
    assert plot.brushes == {}
    user.push("Close the XY plot")
    expect(page.root.locator(".pcp-weight")).to_be_focused()


def test_the_table_is_sorted_read_and_pinned(show, at_keyboard):
    plot = pcp.ParallelCoordinates(STEPS)
    page = show(plot)
    user, region = at_keyboard(page), page.root.get_by_role("region", name="Selected rows")
    user.push("Table of selected rows")
    user.tab_to(region)
    user.press("Tab", "ArrowRight", "Enter", "Shift+Tab", *["ArrowDown"] * 11, "Enter")
    assert [STEPS["y"][row] for row in plot.pinned] == [10]
    assert page.tooltip()["y"] == "10"
    user.push(f"Unpin row {plot.pinned[0]}")
    assert plot.pinned == []


def test_a_comparison(new_bridge, at_keyboard):
    comparison = pcp.compare(iris(), ["table"], height=180)
    page = new_bridge(height=1200).show(comparison)
    user = at_keyboard(page)
    user.push("Add panel")
    user.push("optimal")
    first, second, third, *_ = comparison.table[1]["columns"]
    user.tab_to(page.root.get_by_role("group", name="Rows of optimal"))
    user.press("Tab", "ArrowRight")
    assert list(comparison.table[1]["columns"][:2]) == [second, first]
    user.tab_to(page.root.get_by_role("group", name="Weight matrix of optimal"))
    user.press("ArrowRight", "ArrowRight")
    user.hears(f"{first}, {third}: ")
    user.push("Remove optimal")
    assert len(comparison.table) == 1


def test_3d(show, at_keyboard):
    room = pcp.ParallelCoordinates3D(iris(), azimuth=0, elevation=30)
    page = show(room)
    user = at_keyboard(page)
    user.tab_to(page.root.get_by_role("group", name="3D plot"))
    user.press("ArrowRight", "ArrowUp", "+")
    user.hears("Azimuth 6°, elevation 36°, zoom 125%")
    user.press("-", "w")
    user.hears("Wall of ")
    user.press("Tab", "End", "b")
    assert list(room.brushes) == page.order()[1:]
    user.press("Escape")
    assert len(page.order()) == 5


def test_a_tour(show, at_keyboard):
    tour = pcp.GrandTour(iris(), playing=False)
    page = show(tour)
    user = at_keyboard(page)
    user.tab_to(page.root.get_by_role("application"))
    user.press("Enter", "Enter", "ArrowUp")
    user.hears("petal_length: 0 across, 0.10 up")
    user.tab_to(page.root.get_by_role("group", name="Tour", exact=True))
    user.press("ArrowRight", "ArrowDown", "b")
    assert tour.selected[0]
    assert tour.selected_count < 150
    for word in ("Playing", "Paused"):
        page.page.keyboard.press("Space")
        user.hears(word)
