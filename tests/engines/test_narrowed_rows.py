"""Keep and Exclude on a table that stays in its engine."""

import json

import duckdb
import numpy as np
import polars as pl
import pytest
from support.engines import ROWS, awkward_table, write_files
from support.kernel import Page

import pcpwidget as pcp
from pcpwidget.engines import rows as engine_rows
from pcpwidget.engines.engine import Engine

TABLE = awkward_table()
AXES = ["mass", "kind", "rate", "price", "when"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_files(TABLE, tmp_path_factory.mktemp("engines") / "table")


@pytest.fixture(params=["duckdb", "polars"])
def lazy(request, folder, monkeypatch):
    monkeypatch.setattr(engine_rows, "SAMPLE_ROWS", 300)
    with duckdb.connect() as connection:
        read = connection.read_parquet if request.param == "duckdb" else pl.scan_parquet
        yield read(f"{folder}/*.parquet")


def both(lazy, **settings):
    plot = pcp.ParallelCoordinates(lazy, order=AXES, pushdown=True, **settings)
    return plot, pcp.ParallelCoordinates(TABLE, order=AXES, **settings)


def swatches(plot):
    paint = plot._scene.paint()
    return [(s.label, s.count, paint.palette["light"][s.entry]) for s in paint.swatches]


def test_a_narrow_subset_gets_a_full_sample_and_exact_counts(lazy):
    plot, memory = both(lazy, color="kind", pinned=[3], brushes={"price": (3, 4)})
    for each in (plot, memory):
        each.keep()
        each.brushes = {"kind": [swatches(each)[0][0]]}
        each.exclude()
    assert plot._scene.table.n_rows == plot.selected_count == memory.selected_count < 300
    assert swatches(plot) == swatches(memory)
    assert plot.pinned == []
    assert plot.optimize().score == pytest.approx(memory.optimize().score)
    for each in (plot, memory):
        each.brushes = {"kind": [swatches(each)[0][0], "rare"]}
    assert 0 < plot.selected_count == memory.selected_count
    plot.to_matplotlib()


def test_the_page_narrows_by_a_job_and_goes_back_with_no_query(lazy, monkeypatch):
    plot, memory = both(lazy, brushes={"mass": (1, 9)})
    page, left = Page(plot), ROWS - memory.selected_count
    page.send("narrow", action="exclude")
    page.wait_for(lambda: page.state["_trail"] and not page.state["_job_states"])
    assert page.state["_engine"]["rows"] == left
    monkeypatch.setattr(Engine, "reporting", lambda self: pytest.fail("a query"))
    page.send("widen", steps=0)
    assert page.state["_engine"]["rows"] == ROWS
    page.send("undo")
    assert page.state["_engine"]["rows"] == left


def test_each_step_is_surveyed_once(lazy, monkeypatch):
    plot, _ = both(lazy, brushes={"when": ("2024-03-31 03:00:00.000025", None)})
    surveys, narrowed = [], engine_rows.RowsInEngine.narrowed
    monkeypatch.setattr(
        engine_rows.RowsInEngine, "narrowed", lambda *args: surveys.append(1) or narrowed(*args)
    )
    plot.keep()
    plot.brush_slope("mass", "price", 0, 0.5)
    plot.exclude()
    plot.brushes = {"kind": [None]}
    plot.exclude()
    for steps in (2, 1):
        Page(plot).send("widen", steps=steps, view=f"view {steps}")
        assert len(plot.narrowed) == steps
    assert len(surveys) == 3


def test_slopes_keep_their_rows_and_states_restore(lazy):
    plot, memory = both(lazy, brushes={"mass": (1, 9)})
    for each in (plot, memory):
        each.keep()
        each.brush_slope("mass", "price", 0, 0.5)
        each.exclude()
    other, _ = both(lazy)
    other.restore(json.dumps(plot.view_state()))
    assert other.selected_count == plot.selected_count == memory.selected_count
    np.testing.assert_equal(other._scene.scale("mass").high, memory._scene.scale("mass").high)


def test_refusals(lazy):
    plot, _ = both(lazy, brushes={"price": (-2, -1)}, scales={"price": "quantile"})
    with pytest.raises(ValueError, match="select no row"):
        plot.keep()
    plot.brushes = {}
    plot.brush_slope("mass", "price", 0, 0.5)
    with pytest.raises(ValueError, match="draw it on a linear, robust or log scale"):
        plot.keep()
    assert plot.narrowed == []
