"""Labels and toolbars say what is so, in the room that they have."""

import numpy as np
import pytest
from playwright.sync_api import expect
from support.tables import iris

import pcpwidget as pcp


@pytest.mark.parametrize(
    ("bounds", "labels"),
    [((1 / 7, 2 / 3), ["0.1428…", "0.6666…"]), ((0.51234561, 0.51234569), ["0.51234561"])],
)
def test_bounds_are_brief_unless_they_would_read_alike(show, bounds, labels):
    table = {"a": np.linspace(0, 1, 50), "b": np.arange(50)}
    page = show(pcp.ParallelCoordinates(table, brushes={"a": [bounds]}))
    expect(page.root.locator(".pcp-bounds text")).to_have_text(labels)


def test_a_brushed_comparison_has_one_row_of_tools_at_600_pixels(new_bridge):
    table = iris().sample(20_000, replace=True, random_state=0)
    comparison = pcp.compare(table, ["table"], brushes={"petal_width": [(0.5, None)]})
    page = new_bridge(width=616).show(comparison)
    assert page.root.locator(".pcp-toolbar").bounding_box()["height"] < 45


def test_the_method_menu_follows_a_search_from_python(show):
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    plot.optimize("target", target="species")
    expect(page.root.get_by_label("Method", exact=True)).to_have_value("target")
