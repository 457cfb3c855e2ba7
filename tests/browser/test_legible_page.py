"""What the page does so that it is not misread."""

import numpy as np
import pytest
from playwright.sync_api import expect
from support.likeness import as_pixels, named

import pcpwidget as pcp


def shaded_sides(page, share):
    """Whether the left and the right edge are shaded, `share` of the way along."""
    scroller = page.root.locator(".pcp-scroller")
    scroller.evaluate("(e, share) => e.scrollTo(share * (e.scrollWidth - e.clientWidth), 0)", share)
    page.settle()
    top = as_pixels(scroller.screenshot())[20:36].mean(axis=2)
    paper = np.median(top)
    return [bool(abs(np.median(top[:, x]) - paper) > 10) for x in (1, -2)]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_shadow_marks_each_side_with_more_axes(show, theme):
    table = np.random.default_rng(0).random((3, 40))
    page = show(pcp.ParallelCoordinates(table, theme=theme))
    sides = [shaded_sides(page, share) for share in (0, 0.5, 1)]
    assert sides == [[False, True], [True, True], [True, False]]
    assert shaded_sides(show(pcp.ParallelCoordinates(table[:, :4], theme=theme)), 0) == [False] * 2


def test_a_brush_at_an_axis_end_has_a_short_label_and_an_exact_bound(show):
    values = np.linspace(1 / 30_000, 100 / 7, 20)
    plot = pcp.ParallelCoordinates(dict.fromkeys("abc", values))
    page = show(plot)
    for name, end, text in [("a", 1.02, "14.2857…"), ("b", -0.02, "3.3333…e-05")]:
        page.brush(name, 0.5, end, release=False)
        expect(page.axis(name).locator(".pcp-bounds")).to_contain_text(text)
        page.page.mouse.up()
        page.settle()
    assert plot.brushes["a"][0][1] >= values[-1]
    labels = page.root.locator(".pcp-bounds text").all_text_contents()
    assert max(map(len, labels)) < 12
    assert {text.get_text() for text in named(plot.to_matplotlib(), "bound")} == set(labels)
