"""Moving, flipping, hiding and labelling axes."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support.tables import clusters, iris, messy, wine

import pcpwidget as pcp

MOVED = ["sepal_width", "petal_length", "sepal_length", "petal_width", "species"]


def test_dragging_reorders_and_the_weights_follow(show):
    plot = pcp.ParallelCoordinates(iris(), measure="pearson")
    page = show(plot)
    page.drag_axis("sepal_length", "petal_length")
    assert plot.order == page.order() == MOVED
    expect(page.root.locator(".pcp-score")).to_have_text(f"pearson {plot.score:.3g}")
    correlation = abs(iris()["petal_length"].corr(iris()["sepal_length"]))
    expect(page.root.locator(".pcp-weight").nth(1)).to_have_text(f"{correlation:.2f}")


def test_a_drag_is_one_step_of_history(show):
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    page.drag_axis("sepal_length", "petal_length", steps=12)
    page.press("Undo")
    assert plot.order == page.order() == list(iris())
    page.page.keyboard.press("Control+Shift+Z")
    page.settle()
    assert plot.order == MOVED


def test_escape_abandons_a_drag(show):
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    page.drag_axis("sepal_length", "petal_width", release=False)
    page.page.keyboard.press("Escape")
    page.page.mouse.up()
    page.settle()
    assert plot.order == page.order() == list(iris())


def test_touch_drags_and_brushes(new_bridge):
    plot = pcp.ParallelCoordinates(iris())
    page = new_bridge(has_touch=True).show(plot)
    y = page.title("sepal_length").bounding_box()["y"] + 6
    page.swipe(*((page.point(name, 0)[0], y) for name in ("sepal_length", "petal_length")))
    assert plot.order == MOVED
    page.swipe(page.point("petal_length", 0.3), page.point("petal_length", -0.02))
    assert set(plot.selection()["species"]) == {"setosa"}


def test_the_keyboard_moves_flips_and_keeps_its_keys(show):
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    page.page.evaluate("leaked = []; document.addEventListener('keydown', e => leaked.push(e.key))")
    page.title("sepal_length").focus()
    for key in ("ArrowRight", "ArrowRight", "f", "d", "d"):
        page.key(key)
    assert (plot.order, plot.flipped) == (MOVED, ["sepal_length"])
    expect(page.title("sepal_length")).to_be_focused()
    expect(page.title("sepal_length")).to_have_css("outline-style", "solid")
    assert page.page.evaluate("leaked") == []


@pytest.mark.parametrize(("motion", "glides"), [("no-preference", True), ("reduce", False)])
def test_axes_glide_unless_motion_is_reduced(new_bridge, motion, glides):
    plot = pcp.ParallelCoordinates(iris())
    page = new_bridge(reduced_motion=motion).show(plot)
    page.axis("species").evaluate(
        """axis => {
            window.places = new Set();
            new MutationObserver(() => places.add(axis.style.transform))
                .observe(axis, { attributeFilter: ['style'] });
        }"""
    )
    plot.order = plot.order[::-1]
    page.settle()
    assert (page.page.evaluate("places.size") > 1) == glides


def test_uneven_axes_stay_where_they_are_dropped(show):
    plot = pcp.ParallelCoordinates(wine().iloc[:, :7], order="neighbors")
    page = show(plot)
    xs = [page.point(name, 0)[0] for name in plot.order]
    assert np.ptp(np.diff(xs)) > 20
    assert page.overlapping_text() == []
    widest, first = int(np.argmax(np.diff(xs))), plot.order[0]
    y, middle = page.title(first).bounding_box()["y"] + 6, (xs[widest] + xs[widest + 1]) / 2
    page.drag((xs[0], y), (middle, y))
    assert page.point(first, 0)[0] == pytest.approx(middle, abs=2)
    assert plot.order == page.order()
    assert plot.order.index(first) == widest


def test_the_axis_menu(show):
    plot = pcp.ParallelCoordinates(messy())
    page = show(plot)
    page.title("learning rate").click()
    page.choose("Scale", "log")
    assert plot.scales == {"learning rate": "log"}
    for action in ("Flip", "Colour by"):
        page.title("optimizer").click()
        page.press(action)
    assert (plot.flipped, plot.color) == (["optimizer"], "optimizer")
    page.type_bounds("loss", "Range", "0.2", "0.5")
    assert plot.ranges == {"loss": (0.2, 0.5)}
    expect(page.axis("loss")).to_contain_text("above")
    page.type_bounds("started", "Brush", "2024-03-10", "2024-03-20 12:00")
    assert page.count() == messy()["started"].between("2024-03-10", "2024-03-20 12:00").sum()
    page.title("batch").click()
    page.press("Hide")
    assert "batch" not in plot.order + page.order()


def test_a_refused_scale_shows_its_error(show):
    plot = pcp.ParallelCoordinates({"a": [0, 1, 10], "b": [1, 2, 3]})
    page = show(plot)
    page.title("a").click()
    page.choose("Scale", "log")
    expect(page.root.get_by_role("alert")).to_contain_text("symlog")
    assert plot.scales == {}


def test_the_column_picker_searches(show):
    plot = pcp.ParallelCoordinates(wine(), order=["hue"])
    page = show(plot)
    page.press("Columns")
    page.root.get_by_label("Search columns").fill("phen")
    expect(page.root.get_by_role("checkbox")).to_have_count(2)
    page.root.get_by_label("total_phenols", exact=True).check()
    page.settle()
    assert plot.order == page.order() == ["hue", "total_phenols"]


LONG_NAMES = clusters(50, 9).rename(
    columns=lambda name: f"measurement_of_the_{name}".ljust(40, "x")
)
TABLES = {"wine": wine(), "messy": messy(), "long names": LONG_NAMES, "wide": clusters(50, 79)}


@pytest.mark.parametrize("width", [600, 1100])
def test_titles_and_ticks_never_overlap(new_bridge, width):
    bridge = new_bridge(width=width)
    for name, table in TABLES.items():
        for shape in ("straight", "double-arc"):
            page = bridge.show(pcp.ParallelCoordinates(table, axis_shape=shape))
            assert page.overlapping_text() == [], (name, shape)
    assert bridge.page.evaluate("document.documentElement.scrollWidth") <= width


def test_many_axes_scroll_sideways(show):
    plot = pcp.ParallelCoordinates(clusters(50, 79))
    page = show(plot)
    page.drag_axis("v78", "v77")
    assert plot.order[-3:] == ["v78", "v77", "group"]
    assert page.pixels()[0][:, -200:-100, 3].any()


def test_the_smallest_tables_draw(show):
    for table in ({"a": [1], "b": [2]}, {"a": [1, 2, 3]}):
        assert show(pcp.ParallelCoordinates(table)).pixels()[0][..., 3].any()
    empty = show(pcp.ParallelCoordinates(iris().iloc[:0]))
    expect(empty.root.get_by_text("The table has no rows.")).to_be_visible()


def test_new_data_keeps_the_view(show):
    plot = pcp.ParallelCoordinates(iris(), color="species", brushes={"petal_width": [(1, 2)]})
    page = show(plot)
    doubled = pd.concat([iris(), iris()]).drop(columns="sepal_width")
    page.title("sepal_width").click()
    plot.set_data(doubled)
    page.settle()
    expect(page.root.get_by_role("dialog")).to_have_count(0)
    assert page.order() == list(doubled)
    assert page.count() == doubled["petal_width"].between(1, 2).sum()
