import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support.tables import clusters, iris, messy

import pcpwidget as pcp

STEPS = {"a": np.arange(101), "b": np.arange(101)[::-1]}


def selected_steps(plot):
    return np.flatnonzero(plot.selected).tolist()


def test_brushes_are_drawn_moved_resized_and_cleared(show):
    plot = pcp.ParallelCoordinates(STEPS)
    page = show(plot)
    page.brush("a", 0.095, 0.205)
    assert selected_steps(plot) == [*range(10, 21)]
    page.brush("a", 0.15, 0.35)
    assert selected_steps(plot) == [*range(30, 41)]
    page.brush("a", 0.4, 0.5)
    assert selected_steps(plot) == [*range(30, 51)]
    page.brush("a", 0.895, 1.2)
    assert selected_steps(plot) == [*range(30, 51), *range(90, 101)]
    page.brush("b", 0.605, -0.1)
    assert selected_steps(plot) == [*range(40, 51), *range(90, 101)]
    page.click_at(page.point("a", 0.95))
    assert page.count() == len(selected_steps(plot)) == 11
    page.press("Clear all brushes")
    assert (plot.brushes, page.count()) == ({}, 101)


def test_the_keyboard_brushes(show):
    plot = pcp.ParallelCoordinates(STEPS)
    page = show(plot)
    page.title("a").focus()
    page.key("b")
    before = np.mean(selected_steps(plot))
    page.key("PageUp")
    assert np.mean(selected_steps(plot)) == pytest.approx(before + 10, abs=1)
    page.key("Delete")
    assert plot.brushes == {}
    expect(page.title("a")).to_be_focused()


@pytest.mark.parametrize("shape", ["straight", "arc", "double-arc"])
def test_the_count_on_screen_is_pythons(bridge, shape):
    rng = np.random.default_rng(len(shape))
    table = clusters(200_000, 2).assign(
        tied=lambda t: t["v0"].round(1),
        huge=2**53 + rng.integers(0, 10**6, 200_000),
        gappy=lambda t: t["v1"].where(t["v0"] > t["v0"].quantile(0.1)),
    )
    plot = pcp.ParallelCoordinates(table, axis_shape=shape, flipped=["tied"], height=260)
    page = bridge.show(plot)
    for name in ("v0", "tied", "huge", "gappy"):
        # Both ends are values of rows, which share their codes with others.
        low, high = sorted(rng.choice(table[name].dropna(), 2).tolist())
        plot.brushes = {name: [(low, high)]}
        page.settle()
        assert page.count() == len(plot.selection()) == table[name].between(low, high).sum()
        page.press("Clear all brushes")
        bridge.set_busy(True)
        page.brush(name, *rng.uniform([0.1, 0.5], [0.45, 0.9]))
        without_python = page.count()
        bridge.set_busy(False)
        page.settle()
        assert 0 < without_python == page.count() == len(plot.selection()) < len(table)


def test_categories_missing_values_and_the_legend(show):
    table = messy()
    plot = pcp.ParallelCoordinates(table, color="optimizer")
    page = show(plot)
    page.press("sgd")
    assert plot.brushes == {"optimizer": ["sgd"]}
    page.click_at(page.point("optimizer", 1 / 6))
    assert plot.brushes == {"optimizer": ["adam", "sgd"]}
    slot = page.axis("dropout").locator(".pcp-slots").bounding_box()
    page.click_at((slot["x"] + slot["width"] / 2, slot["y"] + slot["height"] / 2))
    expected = table[(table["optimizer"] != "rmsprop") & (table["dropout"] == "?")]
    pd.testing.assert_frame_equal(plot.selection(), expected)
    assert page.count() == len(expected)


def test_a_selection_survives_changes_of_view(show):
    plot = pcp.ParallelCoordinates(messy())
    page = show(plot)
    page.brush("learning rate", 0.02, 0.6)
    rows = plot.selected.copy()
    plot.update(flipped=["learning rate"], scales={"learning rate": "log"}, order=plot.order[::-1])
    page.page.set_viewport_size({"width": 700, "height": 900})
    page.settle()
    assert 0 < page.count() == rows.sum() < len(rows)
    assert (plot.selected == rows).all()


def test_a_hidden_axis_keeps_its_filter_in_the_toolbar(show):
    plot = pcp.ParallelCoordinates(iris(), brushes={"species": ["setosa"]})
    page = show(plot)
    plot.order = ["sepal_length", "sepal_width"]
    page.settle()
    assert page.count() == 50
    page.press("Clear the filter species")
    assert plot.brushes == {}


def test_a_drag_between_axes_brushes_by_slope(show):
    plot = pcp.ParallelCoordinates(STEPS)
    page = show(plot)
    (left, low), (right, high) = page.point("a", 0.25), page.point("b", 0.75)
    page.drag((left + (right - left) / 4, low), (right - (right - left) / 4, (low + high) / 2))
    # Row a rises by 1 - a / 50 axis heights, and the drag by a half.
    assert np.mean(selected_steps(plot)) == pytest.approx(25, abs=1)
    assert page.count() == len(selected_steps(plot)) < 10
    page.title("a").click()
    page.press("Falling")
    assert selected_steps(plot) == [*range(53, 101)]


def test_linked_widgets_share_a_selection(new_bridge):
    bridge = new_bridge(height=1700)
    kinds = (pcp.ParallelCoordinates, pcp.ParallelCoordinates3D, pcp.GrandTour)
    widgets = [kind(iris()) for kind in kinds]
    widgets[2].pause()
    pcp.link(*widgets)
    pages = [bridge.show(widget) for widget in widgets]
    pages[0].brush("petal_length", 0.25, -0.02)
    assert [page.count() for page in pages] == [50, 50, 50]


@pytest.mark.parametrize("first", ["Keep", "Undo"])
def test_brushes_drawn_before_python_has_changed_the_axes_apply_to_the_values_seen(bridge, first):
    table = iris()
    plot = pcp.ParallelCoordinates(table, brushes={"sepal_width": (2, 3.2)})
    plot.keep()
    plot.brushes = {"sepal_length": (5.5, 8)}
    page = bridge.show(plot)
    bridge.set_busy(True)
    for _ in range(1 if first == "Keep" else 2):
        page.press(first)
    expect(page.root.locator(".pcp-count")).to_contain_text("waiting")
    page.brush("petal_width", 0.52, 0.8)
    page.click_at(page.point("species", 0.9))
    bridge.set_busy(False)
    page.settle()
    table = table[(table.sepal_width <= 3.2) & ((table.sepal_length >= 5.5) | (first == "Undo"))]
    # The axis that was on screen ran from 0.1 to 2.4.
    wanted = table[table.petal_width.between(1.29, 1.94) & (table.species == "virginica")]
    assert plot.selection().equals(wanted) and page.count() == len(wanted)


def test_a_slope_drawn_on_axes_that_have_since_changed_is_refused(bridge):
    plot = pcp.ParallelCoordinates(iris(), brushes={"sepal_width": (2, 3.2)})
    page = bridge.show(plot)
    bridge.set_busy(True)
    page.press("Keep")
    (left, y), (right, _) = page.point("petal_length", 0.3), page.point("petal_width", 0.3)
    page.drag((left + 30, y), (right - 30, y))
    bridge.set_busy(False)
    expect(page.root.get_by_role("alert")).to_contain_text("brush again")
    assert plot.linear_brushes == []
