"""The order of the categories on an axis."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support.tables import iris

import pcpwidget as pcp

SPECIES = ["setosa", "versicolor", "virginica"]


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def listed(page):
    return page.root.get_by_role("group", name="Categories").locator("label")


def drag_category(page, name, onto, **options):
    page.drag(centre(page.button(f"Move {name}")), centre(page.button(f"Move {onto}")), **options)


def legend_colors(page):
    pairs = "all => all.map(each => [each.innerText, each.firstChild.style.background])"
    return dict(page.root.locator(".pcp-swatch").evaluate_all(pairs))


@pytest.mark.parametrize(
    "kind",
    [
        pcp.ParallelCoordinates,
        lambda table, **settings: pcp.compare(table, ["table"], **settings),
        pcp.ParallelCoordinates3D,
    ],
    ids=["plot", "compare", "3d"],
)
def test_a_dragged_category_keeps_its_brush_and_colour(show, kind):
    table = iris().astype({"species": str})[20:140]
    widget = kind(table, color="species", brushes={"species": ["setosa"]})
    page = show(widget)
    colors = legend_colors(page)
    page.title("species").click()
    expect(listed(page)).to_have_text(SPECIES[::-1])
    drag_category(page, "setosa", "virginica")
    assert widget.categories == {"species": ["versicolor", "virginica", "setosa"]}
    assert page.categories("species") == widget.categories["species"]
    assert (page.count(), legend_colors(page)) == (30, colors)
    expect(page.button("setosa")).to_have_attribute("aria-pressed", "true")

    page.root.get_by_role("checkbox", name="virginica").check()
    page.settle()
    assert set(widget.selection()["species"]) == {"setosa", "virginica"}
    page.press("Reset order")
    assert (widget.categories, page.categories("species"), page.count()) == ({}, SPECIES, 70)
    expect(listed(page)).to_have_text(SPECIES[::-1])
    expect(page.button("Reset order")).to_be_disabled()


def test_the_keyboard_reorders_a_flipped_axis_and_undo_follows(show):
    table = iris()
    table["species"] = table["species"].cat.as_ordered()
    plot = pcp.ParallelCoordinates(table, color="species", flipped=["species"])
    page = show(plot)
    page.title("species").press("Enter")
    expect(listed(page)).to_have_text(SPECIES)
    page.button("Move setosa").focus()
    for key in ("ArrowUp", "ArrowDown", "ArrowDown"):
        page.key(key)
    assert page.categories("species") == ["setosa", "virginica", "versicolor"]
    page.key("Control+z")
    expect(listed(page)).to_have_text(["versicolor", "setosa", "virginica"])
    page.press("versicolor")
    assert set(plot.selection()["species"]) == {"versicolor"}
    page.title("species").press("Enter")
    page.button("Restore declared order").press("Enter")
    page.settle()
    assert plot.categories == {}


def test_a_long_list_scrolls_with_the_category_being_moved(show):
    names = [f"c{i:02}" for i in range(30)]
    plot = pcp.ParallelCoordinates({"c": names * 2, "x": np.arange(60)})
    page = show(plot)
    page.title("c").click()
    page.button("Move c29").press("End")
    page.settle()
    expect(page.button("Move c29")).to_be_in_viewport()
    drag_category(page, "c29", "c02")
    assert plot.categories == {"c": [*names[:3], "c29", *names[3:29]]}


def test_escape_abandons_the_drag_of_a_category(show):
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    page.title("species").click()
    drag_category(page, "setosa", "virginica", release=False)
    expect(listed(page).first).to_have_text("setosa")
    page.key("Escape")
    page.page.mouse.up()
    page.settle()
    assert (plot.categories, page.categories("species")) == ({}, SPECIES)


def test_moves_add_up_while_the_kernel_is_busy_and_no_brush_goes_astray(bridge):
    plot = pcp.ParallelCoordinates(iris())
    page = bridge.show(plot)
    bridge.set_busy(True)
    page.title("species").click()
    page.button("Move setosa").focus()
    for _ in range(2):
        page.key("ArrowUp")
    expect(page.root.get_by_role("checkbox", name="setosa")).to_be_disabled()
    page.key("Escape")
    page.brush("species", 0.3, 0.05)
    assert page.count() == 50
    bridge.set_busy(False)
    page.settle()
    assert plot.categories == {"species": ["versicolor", "virginica", "setosa"]}
    # The brush was drawn over setosa, where versicolor has since come to stand.
    assert plot.brushes == {}
    expect(page.root.get_by_role("alert")).to_contain_text("brush again")


def test_optimize_sorts_categories_and_a_saved_page_keeps_them(show, open_saved):
    sizes = ["tiny", "small", "medium", "large", "huge"]
    weight = np.linspace(0, 4.99, 200)
    plot = pcp.ParallelCoordinates(
        pd.DataFrame({"weight": weight, "size": np.take(sizes, weight.astype(int))})
    )
    page = show(plot)
    assert page.categories("size") == sorted(sizes)
    page.optimize_with("Sort categories")
    assert page.categories("size") == sizes
    assert page.explanation(page.score())["Categories"] == "sorted, outside the proof"

    saved = open_saved(plot)
    assert saved.categories("size") == sizes
    saved.title("size").click()
    expect(saved.button("Move tiny")).to_be_disabled()
    expect(saved.button("Reset order")).to_be_disabled()
    saved.root.get_by_role("checkbox", name="tiny").check()
    expect(saved.root.locator(".pcp-count")).to_have_text("40 of 200 rows")
