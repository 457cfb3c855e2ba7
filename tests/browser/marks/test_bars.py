"""The numbers under the gaps' bars."""

from playwright.sync_api import expect
from support.likeness import named

import pcpwidget as pcp


def test_a_tiny_weight_has_no_more_digits_than_its_neighbours(show):
    table = {"a": [0, 1, 2, 3], "b": [0, 1, 3, 2], "c": [1, 0, 1, 0.0001], "d": [1, 0, 0, 1]}
    plot = pcp.ParallelCoordinates(table, order=list("bacd"), measure="pearson")
    texts = ["0.80", "0.45", "0.00"]
    expect(show(plot).root.locator(".pcp-weight")).to_have_text(texts)
    assert [text.get_text() for text in named(plot.to_matplotlib(), "weight")] == texts
