"""The linked XY plot, in the page."""

import io

import duckdb
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from scipy.ndimage import binary_dilation
from support.tables import clusters, iris, messy

import pcpwidget as pcp
from pcpwidget.engines import rows as engine_rows

ORDER = ["sepal_length", "sepal_width", "petal_length", "petal_width"]
PAIR = ORDER[1:3]


def part(page, name):
    return page.root.locator(f".pcp-xy-{name}").first


def spot(page, across, up):
    """On screen, at shares of the way along the square's sides."""
    box = part(page, "field").bounding_box()
    return box["x"] + across * box["width"], box["y"] + (1 - up) * box["height"]


def dot(page, values):
    """Where a row of iris with some values of the pair lies."""
    ends = iris()[PAIR].agg(["min", "max"]).to_numpy()
    return spot(page, *((8 + 304 * (values - ends[0]) / (ends[1] - ends[0])) / 320))


def test_a_bar_opens_and_closes_it_and_the_axes_stay(show):
    plot = pcp.ParallelCoordinates(iris(), order=ORDER)
    page = show(plot)
    bar, xy = page.root.locator(".pcp-weight").nth(1), page.root.get_by_label("XY plot", exact=True)
    before = [page.point(name, 0.5) for name in ORDER], bar.bounding_box()
    bar.click()
    page.settle()
    assert plot.scatter == PAIR
    assert ([page.point(name, 0.5) for name in ORDER], bar.bounding_box()) == before
    weight = pcp.weights(iris()).score(PAIR)
    expect(part(page, "weight")).to_have_text(f"Mutual information {weight:.3f}")
    expect(xy).to_contain_text("p-value: < 0.001")
    page.press("Swap X and Y")
    assert plot.scatter == PAIR[::-1]
    expect(bar).to_have_attribute("aria-pressed", "true")
    page.press("Close the XY plot")
    expect(xy).to_be_hidden()
    expect(bar).to_be_focused()
    page.key("Enter")
    expect(xy).to_be_visible()
    page.key("Enter")
    assert plot.scatter is None


@pytest.mark.parametrize("is_saved", [False, True])
def test_a_box_is_two_brushes_and_one_step(show, open_saved, is_saved):
    plot = pcp.ParallelCoordinates(iris(), order=ORDER, scatter=PAIR)
    page = (open_saved if is_saved else show)(plot)
    page.drag(dot(page, [2.55, 3.05]), dot(page, [3.15, 5.05]))
    inside = iris()[PAIR[0]].between(2.55, 3.15) & iris()[PAIR[1]].between(3.05, 5.05)
    assert page.count() == inside.sum()
    expect(page.root.locator(".pcp-brush")).to_have_count(2)
    if not is_saved:
        assert list(plot.selected) == list(inside)
    page.drag(dot(page, [2.8, 4]), dot(page, [3.1, 5]))
    moved = iris()[PAIR[0]].between(2.85, 3.45) & iris()[PAIR[1]].between(4.05, 6.05)
    assert page.count() == moved.sum()
    page.press("Undo")
    assert page.count() == inside.sum()
    page.press("Undo")
    expect(page.root.locator(".pcp-brush")).to_have_count(0)


def test_hover_and_pins_are_shared(show):
    plot = pcp.ParallelCoordinates(iris(), order=ORDER, scatter=PAIR)
    page = show(plot)
    row = int(iris()["sepal_width"].argmax())
    marks = page.root.locator(f'.pcp-highlight[data-row="{row}"]')
    page.page.mouse.move(*dot(page, iris()[PAIR].iloc[row].to_numpy()))
    expect(marks).to_have_count(2)
    page.click_at(dot(page, iris()[PAIR].iloc[row].to_numpy()))
    assert plot.pinned == [row]
    plot.pinned = []
    page.page.mouse.move(0, 0)
    expect(marks).to_have_count(0)
    x, y = page.point("sepal_width", 1)
    page.page.mouse.move(x + 30, y + 30 * slope_of(page, row))
    expect(marks).to_have_count(2)


def slope_of(page, row):
    start = page.point("sepal_width", 1)
    end = page.point("petal_length", (iris()["petal_length"][row] - 1) / 5.9)
    return (end[1] - start[1]) / (end[0] - start[0])


def test_margins_and_bands_hold_their_rows_as_in_the_figure(show):
    table, pair = messy(), ["optimizer", "dropout"]
    settings = {"ranges": {"dropout": (0.1, 0.4)}, "flipped": ["dropout"], "scatter": pair}
    plot = pcp.ParallelCoordinates(table, order=["loss", "dropout"], **settings)
    page = show(plot)
    children = plot.to_matplotlib().axes[0].get_children()
    named = {each.get_label(): each for each in children}
    (left, top), _, (right, _) = named["_xy axes"].get_segments()[0]
    dots = np.round(named["_selected"].get_offsets() - [left, top]).astype(int)
    pixels, _ = page.pixels(".pcp-xy-dots")
    assert (len(dots), right - left) == (len(table), len(pixels))
    assert pixels[dots[:, 1], dots[:, 0], 3].all()
    ticks = [each.get_text() for each in children if each.get_label() == "_xy tick"]
    assert part(page, "field").locator("text").all_text_contents() == ticks
    assert not page.overlapping_text(".pcp-xy text")
    page.drag(spot(page, 0.05, 0.01), spot(page, 0.3, 0.06))
    assert list(plot.selected) == list((table["dropout"] == "?") & (table["optimizer"] == ticks[0]))


def test_a_saved_page_opens_any_pair_and_says_what_needs_python(open_saved):
    page = open_saved(pcp.ParallelCoordinates(iris(), order=ORDER[:3], scatter=ORDER[::3]))
    expect(part(page, "about")).to_contain_text("Shaded cells")
    page.root.locator(".pcp-weight").first.click()
    expect(part(page, "about")).to_contain_text("needs Python")
    expect(part(page, "weight")).to_contain_text("Mutual information 0.")
    expect(part(page, "cells")).to_have_attribute("d", "")


def test_facets_have_a_square_each_and_the_picture_has_them(show):
    plot = pcp.ParallelCoordinates(iris(), order=ORDER, facet="species", height=420)
    page = show(plot)
    heights = []
    for plot.scatter in (None, PAIR):
        page.settle()
        heights.append(Image.open(io.BytesIO(page.download("Picture (PNG)"))).height)
    assert heights[1] - heights[0] > 3 * (320 + 170)
    setosa, _ = page.pixels(".pcp-xy-facets .pcp-xy-dots")
    assert np.flatnonzero(setosa[..., 3].any(axis=1)).min() > 0.75 * len(setosa)


def test_an_engine_draws_rows_that_its_sample_lacks(show, monkeypatch):
    monkeypatch.setattr(engine_rows, "SAMPLE_ROWS", 300)
    table, pair = clusters(5000, 3), ["v2", "v0"]
    connection = duckdb.connect()
    relation = connection.from_df(table)
    plot = pcp.ParallelCoordinates(relation, pushdown=True, order=["v0", "v1"], scatter=pair)
    page = show(plot)
    plot.to_matplotlib()
    page.settle()
    expect(part(page, "about")).to_contain_text("Rows: a sample of 300 rows")
    x, y = (8 + 304 * (table[pair] - table[pair].min()) / np.ptp(table[pair], axis=0)).to_numpy().T
    inked = binary_dilation(page.pixels(".pcp-xy-dots")[0][..., 3] > 0, np.ones((3, 3)))
    assert inked[(320 - y).astype(int), x.astype(int)].all()
    assert inked.mean() < 0.5
