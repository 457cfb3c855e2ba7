"""Clusters, the trade-off and the plane of ranks, from the page."""

from playwright.sync_api import expect
from support.tables import clusters

import pcpwidget as pcp

TABLE = clusters(300, 5).drop(columns="group")


def test_clusters_are_chosen_in_the_menu_and_brushed_in_the_legend(show, open_saved):
    plot, labels = pcp.ParallelCoordinates(TABLE), pcp.clusters(TABLE)
    page = show(plot)
    page.choose("Colour by", ":clusters", menu="View")
    page.press("1")
    assert page.count() == (labels == 1).sum()
    assert plot.selection().equals(TABLE[labels == 1])
    saved = open_saved(plot)
    saved.press("2")
    assert saved.count() == (labels > 0).sum()


def test_the_tradeoff_and_the_plane_of_ranks(show):
    plot = pcp.ParallelCoordinates3D(TABLE)
    page = show(plot)
    page.choose("Layout", "ranks")
    page.press("View")
    page.root.get_by_label("Neighbour trade-off").press("ArrowRight")
    expect(page.root.locator(".pcp-menu")).to_contain_text("0.55")
    page.settle()
    assert (plot.plane, plot.tradeoff) == ("ranks", 0.55)


def test_the_3d_toolbar_stays_one_row_when_narrow(bridge):
    bridge.page.set_viewport_size({"width": 600, "height": 800})
    plot = pcp.ParallelCoordinates3D(TABLE, plane="balloon", brushes={"v0": [(0, 9)]})
    page = bridge.show(plot)
    assert page.root.locator(".pcp-toolbar").bounding_box()["height"] < 45
    page.press("View")
    page.press("Zoom in")
    assert plot.zoom == 1.25
