"""One strip for each class, in the page."""

import numpy as np
import pytest
from playwright.sync_api import expect
from support.likeness import named
from support.tables import clusters, iris, messy

import pcpwidget as pcp

ORDER = ["sepal_length", "sepal_width", "petal_length", "petal_width"]


def faceted(**settings):
    return pcp.ParallelCoordinates(iris(), order=ORDER, facet="species", **settings)


def spines(page):
    """Strips x axes x (x, top, length) on screen."""
    return np.array(
        page.root.locator(".pcp-lane").evaluate_all(
            """lanes => lanes.map(lane => [...lane.querySelectorAll('.pcp-axis')].map(axis => {
                const at = axis.getBoundingClientRect();
                const box = axis.querySelector('.pcp-spine').getBBox();
                return [at.x, at.y + box.y, box.height];
            }))"""
        )
    )


def texts(page, part):
    return page.root.locator(f".pcp-facet-{part}").all_text_contents()


def test_a_strip_draws_only_its_class_under_one_row_of_titles(show):
    page = show(faceted())
    assert texts(page, "name") == ["setosa", "versicolor", "virginica"]
    assert page.order() == ORDER
    expect(page.root.locator(".pcp-weight")).to_have_count(3)
    lengths = iris()["petal_length"]
    groups = ((lengths - 1) / 5.9).groupby(iris()["species"], observed=True)
    for place, ((_, heights), strip) in enumerate(zip(groups, spines(page), strict=True)):
        pixels, (left, corner) = page.pixels(f".pcp-lines >> nth={place}")
        x, top, length = strip[2]
        inked = 1 - (np.flatnonzero(pixels[:, int(x - left), 3]) + corner - top) / length
        assert [inked.min(), inked.max()] == pytest.approx([heights.min(), heights.max()], abs=0.04)


@pytest.mark.parametrize("is_saved", [False, True])
def test_a_brush_in_any_strip_selects_in_all(show, open_saved, is_saved):
    plot = faceted()
    page = (open_saved if is_saved else show)(plot)
    assert texts(page, "count") == ["50 rows"] * 3
    x, top, length = spines(page)[1, 1]
    page.drag((x, top + length * (1 - 1.05 / 2.4)), (x, top - 4))
    counts = (iris()["sepal_width"] > 3.05).groupby(iris()["species"], observed=True).sum()
    assert texts(page, "count") == [f"{count} of 50 rows" for count in counts]
    assert page.count() == counts.sum()
    expect(page.root.locator(".pcp-brush")).to_have_count(3)
    page.root.locator(".pcp-brush .pcp-band").nth(1).focus()
    page.key("Delete")
    expect(page.title("sepal_width")).to_be_focused()


def test_strips_move_together_in_a_drag_and_a_scroll(new_bridge):
    plot = pcp.ParallelCoordinates(clusters(200, 30), facet="group")
    page = new_bridge(reduced_motion="no-preference").show(plot)
    page.drag_axis("v1", "v4", release=False)
    expect(page.root.locator(".pcp-axis[data-held]")).to_have_count(3)
    assert np.ptp(spines(page)[..., 0], axis=0).max() == 0
    page.page.mouse.up()
    page.settle()
    assert plot.order[:5] == ["v0", "v2", "v3", "v4", "v1"]
    before, band = spines(page), page.root.locator(".pcp-facet").last.bounding_box()
    page.root.locator(".pcp-scroller").evaluate("scroller => { scroller.scrollLeft = 300; }")
    page.settle()
    assert (before - spines(page) == [300, 0, 0]).all()
    assert page.root.locator(".pcp-facet").last.bounding_box() == band


def test_hover_and_pins_keep_to_their_strip(show):
    plot = faceted()
    page = show(plot)
    for place, strip in enumerate(spines(page)):
        (left, top, length), (right, _, _) = strip[:2]
        page.click_at(((left + right) / 2, top + length * 0.55))
        assert plot.pinned[-1] // 50 == place
        rows = page.root.locator(".pcp-lane").nth(place).locator(".pcp-highlight[d^=M]")
        assert rows.evaluate_all("all => all.map(row => +row.dataset.row)") == plot.pinned[-1:]


def test_choosing_a_facet_in_the_menu_and_leaving_it(show):
    table = messy()
    table.loc[:4, "optimizer"] = None
    plot = pcp.ParallelCoordinates(table)
    page = show(plot)
    plain = page.root.bounding_box()["height"]
    page.choose("Facet", ":optimizer", menu="View")
    plot.categories = {"optimizer": ["sgd", "rmsprop"]}
    page.settle()
    assert texts(page, "name") == ["sgd", "rmsprop", "adam", "missing"]
    assert texts(page, "count")[-1] == "5 rows"
    assert page.overlapping_text(".pcp-title span, .pcp-ticks text, .pcp-facet > *") == []
    plot.facet = None
    page.settle()
    assert (texts(page, "name"), page.root.bounding_box()["height"]) == ([], plain)


@pytest.mark.parametrize("height", [300, 800])
def test_a_figures_strips_lie_as_the_pages_do(show, height):
    plot = faceted(height=height)
    shown = spines(show(plot))[:, 0]
    ends = [spine.get_segments()[0][:, 1] for spine in named(plot.to_matplotlib(), "spine")[::4]]
    assert np.diff([end.min() for end in ends]) == pytest.approx(np.diff(shown[:, 1]), abs=1)
    assert [np.ptp(end) for end in ends] == pytest.approx(shown[:, 2], abs=1)
