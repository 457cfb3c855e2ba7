"""Colours where rows overlap, rare classes and the width of lines, in figures."""

import io
from dataclasses import replace

import numpy as np
import pytest
from support.hues import assert_woven, classes_shown, legend_colors, off_palette, overlapping
from support.likeness import as_pixels, named

import pcpwidget as pcp
from pcpwidget.figures.layout import page

AXES = {"columns": ["a", "b", "c"], "color": "kind", "height": 200}


def image_of(widget):
    (image,) = named(widget.to_matplotlib(), "selected")
    return np.asarray(image.get_array()).astype(int)


@pytest.mark.parametrize(
    ("rows", "shape", "lines"),
    [(50_000, "straight", "straight"), (400, "arc", "curved"), (8000, "double-arc", "bundled")],
)
def test_overlapping_classes_keep_their_colours(rows, shape, lines):
    plot = pcp.ParallelCoordinates(overlapping(rows), axis_shape=shape, lines=lines, **AXES)
    assert_woven(image_of(plot), legend_colors(plot))


def test_the_order_of_the_rows_changes_nothing():
    table = overlapping(3000)
    one, other = (image_of(pcp.ParallelCoordinates(t, **AXES)) for t in (table, table[::-1]))
    assert (np.abs(one - other).max(axis=-1) > 1).mean() < 1e-3


def test_dots_keep_their_colours_and_rare_ones_stand_out():
    tour = pcp.GrandTour(overlapping(20_000, rare=15), playing=False, **AXES)
    pixels, colors = image_of(tour), legend_colors(tour)
    assert_woven(pixels, colors[:5])
    assert (classes_shown(pixels, colors) == 5).sum() > 15 * 20


def test_a_rare_class_shows_from_axis_to_axis():
    plot = pcp.ParallelCoordinates(overlapping(100_000, 3, rare=15), **AXES)
    pixels = image_of(plot)
    is_rare = (classes_shown(pixels, legend_colors(plot)) == 3) & (pixels[..., 3] > 180)
    assert is_rare.sum(axis=0)[pixels[..., 3].sum(axis=0) > 5000].min() > 15


def test_a_ramp_shows_only_its_own_colours():
    table = overlapping(900)
    table["kind"] = np.where(table["c"] > 2, np.nan, np.tanh(5 * table["a"]))
    plot = pcp.ParallelCoordinates(table, **AXES)
    assert off_palette(image_of(plot), legend_colors(plot)).max() < 1


def test_classes_that_keep_apart_stay_vectors():
    table = overlapping(900, 2)
    table[["a", "b", "c"]] += 20 * table["kind"].cat.codes.to_numpy()[:, None]
    (lines,) = named(pcp.ParallelCoordinates(table, **AXES).to_matplotlib(), "selected")
    assert len(lines.get_segments()) == 900


def test_a_counted_row_has_the_ink_of_so_many(monkeypatch, row_layers=page.row_layers):
    table = overlapping(1200)[["a", "b"]]
    expected = image_of(pcp.ParallelCoordinates(table.loc[table.index.repeat(3)]))

    def counted(*given, **named):
        return [replace(each, counts=np.full(1200, 3)) for each in row_layers(*given, **named)]

    monkeypatch.setattr(page, "row_layers", counted)
    assert np.abs(image_of(pcp.ParallelCoordinates(table)) - expected).max() <= 1


@pytest.mark.parametrize("rows", [2, 3000])
@pytest.mark.parametrize("width", [3, 7])
def test_lines_are_as_wide_as_asked(rows, width):
    table = {"a": np.full(rows, 0.5), "b": np.full(rows, 0.5)}
    plot = pcp.ParallelCoordinates(table, ranges={"a": (0, 1), "b": (0, 1)}, line_width=width)
    output = io.BytesIO()
    plot.to_matplotlib().savefig(output, dpi=96)
    column = as_pixels(output.getvalue())[100:300, 400]
    assert (column[:, 0] < 200).sum() == pytest.approx(width, abs=1)
