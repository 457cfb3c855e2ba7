"""A table that stays in DuckDB, in a real page: first from its sample, then from its counts."""

import duckdb
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import pcpwidget as pcp
from pcpwidget.engines import rows as engine_rows

ROWS = 60_000


def trips():
    rng = np.random.default_rng(0)
    vendor = rng.choice(["cab", "bus", "van"], ROWS, p=[0.6, 0.3, 0.1])
    km = rng.gamma(3, 2, ROWS) + 8 * (vendor == "bus")
    frame = pd.DataFrame(
        {
            "km": km,
            "fare": 3 + km * np.where(vendor == "bus", 0.5, 2) + rng.normal(size=ROWS),
            "vendor": vendor,
            "wait": np.where(rng.random(ROWS) < 0.1, np.nan, rng.uniform(0, 9, ROWS)),
            "seats": rng.integers(1, 5, ROWS),
        }
    )
    frame.loc[rng.choice(ROWS, 5), ["km", "fare"]] = 30, 1
    return frame


FRAME = trips()


@pytest.fixture
def lazy(monkeypatch, tmp_path):
    monkeypatch.setattr(engine_rows, "SAMPLE_ROWS", 300)
    FRAME.to_parquet(tmp_path / "trips.parquet")
    with duckdb.connect() as connection:
        yield connection.read_parquet(str(tmp_path / "trips.parquet"))


def status(plot):
    return plot.root.locator(".pcp-engine")


def exact(plot):
    expect(status(plot)).to_contain_text("Every row is drawn")
    plot.drawn()


def ink(plot):
    """Opacity in blocks of 8 pixels, as an engine's bins are coarser than a pixel."""
    alpha = plot.pixels()[0][..., 3]
    height, width = (side // 8 for side in alpha.shape)
    return alpha[: 8 * height, : 8 * width].reshape(height, 8, width, 8).mean(axis=(1, 3))


def unlikeness(one, other):
    return np.abs(one - other).sum() / other.sum()


@pytest.mark.parametrize(
    "settings",
    [
        {"color": "vendor"},
        {"color": "km", "flipped": ["vendor"], "brushes": {"fare": [(10, 20)]}},
        {"axis_shape": "double-arc", "lines": "bundled", "scales": {"km": "log"}},
        {"lines": "ribbons", "color": "vendor", "facet": "seats"},
    ],
    ids=str,
)
def test_the_counted_picture_is_that_of_the_table_in_memory(show, lazy, settings):
    wanted = ink(show(pcp.ParallelCoordinates(FRAME, **settings)))
    plot = show(pcp.ParallelCoordinates(lazy, pushdown=True, **settings))
    exact(plot)
    assert unlikeness(ink(plot), wanted) < 0.06


def test_a_brush_is_approximate_at_once_and_then_exact(bridge, lazy):
    widget = pcp.ParallelCoordinates(lazy, pushdown=True, histograms=True)
    plot = bridge.show(widget)
    count = plot.root.locator(".pcp-count")
    expect(count).to_have_text("60,000 rows")
    exact(plot)
    bridge.set_busy(True)
    plot.brush("wait", 0.2, 0.6)
    expect(count).to_contain_text("≈")
    expect(status(plot)).to_contain_text("Approximate, from a sample")
    estimate, rough = int(count.inner_text().split()[1].replace(",", "")), ink(plot)
    bridge.set_busy(False)
    exact(plot)
    ((low, high),) = widget.brushes["wait"]
    assert plot.count() == FRAME.wait.between(low, high).sum() == len(widget.selection())
    assert estimate == pytest.approx(plot.count(), rel=0.25)
    usual = bridge.show(pcp.ParallelCoordinates(FRAME, histograms=True, brushes=widget.brushes))
    assert unlikeness(ink(plot), ink(usual)) < 0.06 < unlikeness(rough, ink(usual))
    heights = "bars => bars.getBBox().width"
    for name in ("km", "wait"):
        found, wanted = (
            p.axis(name).locator(".pcp-selected-bars").evaluate(heights) for p in (plot, usual)
        )
        assert found == pytest.approx(wanted, rel=0.05)


def test_dragging_optimizing_hovering_and_the_row_table(show, lazy):
    widget = pcp.ParallelCoordinates(lazy, pushdown=True)
    plot = show(widget)
    assert "a sample of" in plot.root.locator(".pcp-score").inner_text()
    plot.drag_axis("km", "wait")
    exact(plot)
    plot.press("Optimize")
    expect(plot.score()).to_contain_text("optimal")
    expect(plot.score()).not_to_contain_text("sample")
    exact(plot)
    plot.page.mouse.move(*np.add(plot.point(plot.order()[1], 0.2), (-30, 0)))
    expect(plot.root.locator(".pcp-tooltip")).to_contain_text("Sampled row")
    widget.brushes = {"km": [(30, 30)]}
    plot.press("Table of selected rows")
    table = plot.root.locator(".pcp-rows")
    expect(table).to_contain_text("All 5 of the selected rows, from DuckDB")
    table.get_by_role("button", name="seats").click()
    column = table.locator("th").all_inner_texts().index("seats") + 1
    wanted = sorted(FRAME.seats[FRAME.km == 30].astype(str))
    expect(table.locator(f"tbody td:nth-child({column})")).to_have_text(wanted)


def test_a_failure_keeps_the_picture_and_can_be_retried(show, lazy, tmp_path):
    widget = pcp.ParallelCoordinates(lazy, pushdown=True)
    plot = show(widget)
    exact(plot)
    away = (tmp_path / "trips.parquet").rename(tmp_path / "away")
    plot.brush("km", 0.1, 0.3)
    expect(plot.root.get_by_role("alert")).to_contain_text("DuckDB failed")
    expect(plot.root.locator(".pcp-count")).to_contain_text("≈")
    assert ink(plot).sum() > 1000
    away.rename(tmp_path / "trips.parquet")
    plot.press("Count every row")
    exact(plot)
    assert plot.count() == widget.selected_count


def test_a_saved_page_keeps_the_counts_and_says_when_it_leaves_them(show, open_saved, lazy):
    settings = {"color": "vendor", "brushes": {"fare": [(10, 20)]}}
    saved = open_saved(pcp.ParallelCoordinates(lazy, pushdown=True, **settings))
    exact(saved)
    assert saved.count() == FRAME.fare.between(10, 20).sum()
    assert (
        unlikeness(ink(saved), ink(open_saved(pcp.ParallelCoordinates(FRAME, **settings)))) < 0.06
    )
    saved.brush("km", 0, 0.2)
    expect(status(saved)).to_contain_text("Approximate")
    saved.press("Undo")
    exact(saved)


def test_compare_counts_and_3d_says_that_it_samples(show, lazy):
    exact(show(pcp.compare(lazy, pushdown=True)))
    plot = show(pcp.ParallelCoordinates3D(lazy, pushdown=True, brushes={"vendor": ["van"]}))
    expect(status(plot)).to_contain_text("drawn from a sample")
    assert plot.count() == (FRAME.vendor == "van").sum()
