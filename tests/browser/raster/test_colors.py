"""Colours where rows overlap, rare classes, the legend's pointer, and the width of lines."""

import numpy as np
import pytest
from playwright.sync_api import expect
from support.hues import (
    assert_woven,
    classes_shown,
    legend_colors,
    off_palette,
    overlapping,
    shares,
)

import pcpwidget as pcp

AXES = {"columns": ["a", "b", "c"], "color": "kind", "height": 260}
#: A gesture gets its full picture once it rests, which it never does on a clock that stands.
STOP_CLOCK = "() => { const now = performance.now(); performance.now = () => now; }"
ACKNOWLEDGED = """[...host.models.values()].every(model =>
    model.get('_inbox').every(({ seq, view }) => seq <= model.get('_ack')[view]))"""
TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture
def show(new_bridge):
    return new_bridge(width=600).show


@pytest.mark.parametrize("rows", [800, 50_000])
def test_overlapping_classes_keep_their_colours(show, rows):
    plot = pcp.ParallelCoordinates(overlapping(rows), **AXES)
    page = show(plot)
    for shape, lines in [("straight", "straight"), ("arc", "curved"), ("double-arc", "bundled")]:
        plot.update(axis_shape=shape, lines=lines)
        page.settle()
        assert_woven(page.pixels()[0], legend_colors(plot))


@pytest.mark.parametrize("display", ["scatter", "parallel"])
def test_so_they_do_in_the_tour(show, display):
    tour = pcp.GrandTour(overlapping(20_000), playing=False, display=display, **AXES)
    assert_woven(show(tour).pixels(".pcp-lines:not(.pcp-trail)")[0], legend_colors(tour))


def test_each_of_thirty_classes_shows_in_its_own_colour(show):
    plot = pcp.ParallelCoordinates(overlapping(20_000, 30), **AXES)
    pixels, colors = show(plot).pixels()[0], legend_colors(plot)
    assert off_palette(pixels, colors).max() <= 3
    assert shares(pixels, colors).min() > 0.005


def test_a_ramp_shows_only_its_own_colours(show):
    table = overlapping(20_000)
    table["kind"] = np.where(table["c"] > 2, np.nan, np.tanh(5 * table["a"]))
    plot = pcp.ParallelCoordinates(table, **AXES)
    distances = off_palette(show(plot).pixels()[0], legend_colors(plot))
    assert len(distances) > 100
    assert distances.max() <= 3


@pytest.mark.parametrize("rows", [4000, 1_000_000])
def test_every_line_of_a_rare_class_shows(show, rows):
    table = overlapping(rows, 3, rare=15)
    plot = pcp.ParallelCoordinates(table, ranges=dict.fromkeys("abc", (-6, 6)), **AXES)
    page = show(plot)
    pixels, corner = page.pixels()
    is_rare = (classes_shown(pixels, legend_colors(plot)) == 3) & (pixels[..., 3] > 140)
    for a, b in (table[["a", "b"]].to_numpy()[:15] + 6) / 12:
        along = np.linspace(page.point("a", a), page.point("b", b), 40)[2:-2] - corner
        x, y = along.astype(int).T
        assert is_rare[y, x].mean() > 0.8


def test_a_moving_brush_has_exact_counts_and_steady_colours(show):
    table = overlapping(300_000, rare=15)
    plot = pcp.ParallelCoordinates(table, brushes={"c": [(-1, 5)]}, **AXES)
    page, colors = show(plot), legend_colors(plot)
    page.page.evaluate(STOP_CLOCK)
    page.brush("a", 0.1, 0.6, release=False)
    drafts = []
    for height in (0.6, 0.61):
        page.page.mouse.move(*page.point("a", height))
        page.page.wait_for_function(ACKNOWLEDGED)
        page.page.evaluate(TWO_FRAMES)
        assert page.count() == plot.selected_count
        pixels = page.pixels()[0][:, 320:500]
        # The grey of the other rows shows through faint lines.
        pixels[pixels[..., 3] < 170] = 0
        drafts.append(classes_shown(pixels, colors))
    expect(page.root).to_have_attribute("aria-busy", "true")
    inked = (drafts[0] >= 0) & (drafts[1] >= 0)
    assert set(range(6)) <= set(drafts[1][inked])
    assert (drafts[0] == drafts[1])[inked].mean() > 0.85
    page.page.mouse.up()
    page.settle()
    assert page.count() == len(plot.selection())


def test_pointing_at_a_class_brings_it_forward(show):
    plot = pcp.ParallelCoordinates(overlapping(8000), **AXES)
    page, colors = show(plot), legend_colors(plot)
    before = page.pixels()[0]

    def strong_shares():
        page.settle()
        pixels = page.pixels()[0]
        pixels[pixels[..., 3] < 130] = 0
        return shares(pixels, colors)

    page.button("kind 1").hover()
    assert strong_shares()[1] > 0.8
    page.page.mouse.move(0, 0)
    page.settle()
    assert (page.pixels()[0] == before).all()
    page.button("kind 1").focus()
    page.key("ArrowRight")
    assert strong_shares()[2] > 0.8
    assert (plot.brushes, page.count()) == ({}, 8000)


def test_long_labels_differ_in_the_legend(show):
    table = overlapping(30, 2)
    table["kind"] = table["kind"].map(lambda kind: "a very long name for a class, " * 3 + kind)
    labels = show(pcp.ParallelCoordinates(table, **AXES)).root.locator(".pcp-swatch [dir]")
    assert [text[-1] for text in labels.all_text_contents()] == ["0", "1"]
    assert labels.evaluate_all("all => all.every(e => e.scrollWidth <= e.clientWidth)")


@pytest.mark.parametrize("rows", [2, 20_000])
def test_lines_are_as_wide_as_asked(show, rows):
    table = {"a": np.full(rows, 0.5), "b": np.full(rows, 0.5), "kind": np.arange(rows) % 2}
    ranges = {"a": (0, 1), "b": (0, 1)}
    plot = pcp.ParallelCoordinates(table, columns=["a", "b"], color="kind", ranges=ranges)
    page = show(plot)
    for width in (3, 7):
        plot.line_width = width
        page.settle()
        assert np.count_nonzero(page.pixels()[0][:, 300, 3]) in (width, width + 1)
