"""`color="clusters"`, `tradeoff` and the plane of ranks, as settings."""

import json
import threading

import duckdb
import numpy as np
import pytest
from support.kernel import WIDGETS, Page
from support.tables import clusters, iris

import pcpwidget as pcp
from pcpwidget.view.settings import row_colors

TABLE = clusters(2100, 4).drop(columns="group")
SMALL = clusters(60, 6).drop(columns="group")


@pytest.mark.parametrize("kind", WIDGETS)
def test_clusters_are_classes_that_can_be_brushed_and_stored(kind):
    widget = WIDGETS[kind](TABLE, color="clusters", brushes={"clusters": [1]})
    labels = pcp.clusters(TABLE)
    swatches = Page(widget).state["_paint"]["swatches"]
    assert [swatch["count"] for swatch in swatches] == np.bincount(labels).tolist()
    assert widget.selection().equals(TABLE[labels == 1])
    state = json.loads(json.dumps(widget.view_state()))
    assert widget.color == state["settings"]["color"] == "clusters"
    other, rebuilt = WIDGETS[kind](TABLE), {"df": TABLE}
    other.restore(state)
    exec(widget.to_python(), rebuilt)
    for copy in (other, rebuilt["plot"]):
        assert (copy.selected == (labels == 1)).all()


def test_a_column_called_clusters_wins():
    own = pcp.ParallelCoordinates(SMALL.assign(clusters=["x", "y"] * 30), color="clusters")
    assert [swatch["label"] for swatch in Page(own).state["_paint"]["swatches"]] == ["x", "y"]


def test_new_data_is_clustered_anew_and_one_cloud_gets_a_notice():
    plot = pcp.ParallelCoordinates(TABLE, color="clusters")
    assert plot.notices == []
    plot.set_data(np.random.default_rng(0).normal(size=(200, 3)))
    assert any("no clear clusters" in notice for notice in plot.notices)


def test_rows_keep_their_clusters_when_some_are_excluded():
    plot = pcp.ParallelCoordinates(TABLE, color="clusters", brushes={"clusters": [0]})
    plot.exclude()
    plot.brushes = {"clusters": [2]}
    assert plot.selection().equals(TABLE[pcp.clusters(TABLE) == 2])
    plot.color = None
    other = pcp.ParallelCoordinates(TABLE)
    other.restore(json.dumps(plot.view_state()))
    assert other.selection().equals(TABLE[pcp.clusters(TABLE) > 0])


def test_the_page_has_them_found_once_and_by_a_job(monkeypatch):
    threads, find = [], row_colors.find_clusters

    def noted(*arguments):
        threads.append(threading.current_thread())
        return find(*arguments)

    monkeypatch.setattr(row_colors, "find_clusters", noted)
    plot = pcp.ParallelCoordinates(SMALL)
    page = Page(plot)
    page.send("set", changes={"color": "clusters"})
    page.wait_for(lambda: page.state["_paint"]["column"] == "clusters")
    assert len(threads) == 1
    assert threads[0] is not threading.current_thread()
    assert plot.undo()
    assert plot.color is None


def test_a_figure_has_the_clusters_in_its_legend():
    figure = pcp.ParallelCoordinates(iris(), color="clusters").to_matplotlib()
    texts = [each.get_text() for each in figure.findobj(lambda a: hasattr(a, "get_text"))]
    assert "clusters" in texts


def test_on_an_engine_the_error_names_the_way_out():
    with duckdb.connect() as connection:
        lazy = connection.from_df(SMALL)
        plot = pcp.ParallelCoordinates(lazy, pushdown=True)
        with pytest.raises(pcp.InputError, match="pushdown=False"):
            plot.color = "clusters"
        assert plot.color is None
        plot.close()
        assert pcp.ParallelCoordinates(lazy, pushdown=False, color="clusters").color == "clusters"
        assert (pcp.clusters(lazy) == pcp.clusters(SMALL)).all()


def test_the_tradeoff_reaches_the_colours_and_the_order():
    plot = pcp.ParallelCoordinates(SMALL, color="neighbors")
    page = Page(plot)
    plot.tradeoff = 0.1
    paint = page.state["_paint"]
    levels = [list(bytes.fromhex(paint["light"][entry][1:])) for entry in paint["index"]]
    assert np.abs(levels - 255 * pcp.neighbor_colors(SMALL, tradeoff=0.1)).max() < 2
    expected = pcp.find_order(SMALL, "neighbors", tradeoff=0.1).positions
    assert plot.optimize("neighbors").positions == pytest.approx(expected)


@pytest.mark.parametrize("plane", ["neighbors", "ranks"])
def test_the_tradeoff_and_the_plane_reach_the_3d_layout(plane):
    plot = pcp.ParallelCoordinates3D(SMALL)
    plot.update(plane=plane, tradeoff=0.9)
    expected = pcp.neighbor_layout(SMALL, dims=2, tradeoff=0.9, ranks=plane == "ranks")
    assert plot.axis_layout.positions == pytest.approx(expected.positions)
    assert plot.axis_layout.edges == expected.edges
