"""A plot too wide for its page says so, even where scrollbars are hidden."""

import numpy as np
import pytest
from support.likeness import as_pixels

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
