"""What is on the canvas, against Python's geometry and plain strokes."""

import itertools

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy.ndimage import uniform_filter
from support.tables import clusters, iris, messy

import pcpwidget as pcp
from pcpwidget.color.opacity import pixel_opacity
from pcpwidget.geometry import arcs

SHAPES = ["straight", "arc", "double-arc"]
UNIT_RANGES = {"a": (0, 1), "b": (0, 1)}


def ink_height(page, x):
    """The screen y of the middle of the ink at a screen x."""
    pixels, (left, top) = page.pixels()
    alpha = pixels[:, int(x - left), 3]
    return top + np.average(np.arange(len(alpha)) + 0.5, weights=alpha)


@pytest.mark.parametrize("rows", [1, 20_000])
@pytest.mark.parametrize("shape", SHAPES)
def test_pixels_lie_where_pythons_geometry_says(new_bridge, shape, rows):
    values = np.array([0.15, 0.8])
    table = {"a": np.full(rows, values[0]), "b": np.full(rows, values[1])}
    # Narrow enough that arcs take their full share of the gap.
    bridge = new_bridge(width=400)
    page = bridge.show(pcp.ParallelCoordinates(table, ranges=UNIT_RANGES, axis_shape=shape))
    (left, bottom), (right, top) = page.point("a", 0), page.point("b", 1)
    offsets, heights = np.zeros(2), values
    if shape != "straight":
        x, y = arcs.left_arc(values - 0.5)
        offsets, heights = x / arcs.SPACING * (right - left), y + 0.5
        offsets[0] *= -1 if shape == "double-arc" else 1
    xs, ys = np.array([left, right]) + offsets, bottom + (top - bottom) * heights
    for x in np.floor(np.linspace(xs[0] + 6, xs[1] - 6, 5)) + 0.5:
        assert ink_height(page, x) == pytest.approx(np.interp(x, xs, ys), abs=1.5)
    if shape == "double-arc":
        assert ink_height(page, left) == pytest.approx(ys[0], abs=1)


def stroked(starts, ends, width, height):
    """How many lines a pixel wide cover each pixel, by plain sampling."""
    counts = np.zeros((height, width))
    thickness = np.hypot(1, (ends - starts) / width)
    for x, across in itertools.product(range(width), np.linspace(-0.4, 0.4, 5)):
        ys = starts + (ends - starts) * (x + 0.5) / width + across * thickness
        counts[:, x] += np.bincount(ys.astype(int), thickness / 5, height)[:height]
    return counts


@pytest.mark.parametrize("rows", [5000, 5001, 60_000])
def test_density_agrees_with_plain_strokes(new_bridge, rows):
    """Up to 5,000 rows are stroked. The mean error is within 2% of full opacity."""
    table = clusters(rows, 2)[["v0", "v1"]]
    page = new_bridge(width=400).show(pcp.ParallelCoordinates(table))
    pixels, (x0, y0) = page.pixels()
    (left, bottom), (right, top) = page.point("v0", 0), page.point("v1", 1)
    unit = ((table - table.min()) / (table.max() - table.min())).to_numpy()
    starts, ends = (bottom - y0 + (top - bottom) * unit).T
    counts = stroked(starts, ends, round(right - left), len(pixels))
    expected = pixel_opacity(counts, rows, bottom - top, None)
    drawn = pixels[:, round(left - x0) : round(right - x0), 3] / 255
    error = np.abs(uniform_filter(drawn - expected, 3))[expected > 0]
    assert error.mean() < 0.02
    assert np.quantile(error, 0.99) < 0.08


def test_one_stray_row_in_a_million_is_visible(show):
    values = np.random.default_rng(0).normal(0.3, 0.04, (1_000_000, 2))
    values[123_456] = 0.9
    page = show(
        pcp.ParallelCoordinates(pd.DataFrame(values, columns=["a", "b"]), ranges=UNIT_RANGES)
    )
    pixels, (_, top) = page.pixels()
    alpha = pixels[:, 500, 3]
    y = int(page.point("a", 0.9)[1] - top)
    assert alpha[y - 1 : y + 2].sum() >= 40
    assert not alpha[y + 5 : y + 60].any()
    # The crowd has shades, where plain blending would give one.
    assert len(np.unique(alpha)) > 25
    assert alpha.max() < 255


@pytest.mark.parametrize("rows", [300, 30_000])
def test_no_class_hides_another(show, rows):
    table = clusters(rows, 3)
    one, other = (
        show(pcp.ParallelCoordinates(table.sort_values("group", ascending=up), color="group"))
        for up in (True, False)
    )
    assert np.abs(one.pixels()[0] - other.pixels()[0]).mean() < 0.05


def test_unselected_rows_fade_to_grey(show):
    table = {"a": [0, 1], "b": [0, 1]}
    page = show(pcp.ParallelCoordinates(table, brushes={"a": [(1, 1)]}))
    pixels, (_, top) = page.pixels()
    chosen, other = (pixels[int(page.point("a", h)[1] - top), 500] for h in (1, 0))
    assert np.ptp(chosen[:3]) > 100 > 30 > np.ptp(other[:3])
    assert chosen[3] > other[3] > 0


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_works_with_every_line_style(show, shape):
    plot = pcp.ParallelCoordinates(messy(), color="optimizer", histograms=True)
    page, pictures = show(plot), set()
    page.choose("Axes", shape, menu="View")
    for lines in ("straight", "curved", "bundled", "ribbons"):
        page.choose("Lines", lines, menu="View")
        assert (plot.axis_shape, plot.lines) == (shape, lines)
        pictures.add(page.pixels()[0].tobytes())
        page.drag_axis("dropout", "batch")
        page.axis("dropout").get_by_label("Flip dropout").click()
        page.brush("dropout", 0.3, 0.7)
        assert (plot.order.index("dropout"), plot.flipped) == (2, ["dropout"])
        assert 0 < page.count() == len(plot.selection()) < 120
        plot.update(order=list(messy())[1:], flipped=[], brushes={})
        page.settle()
    assert len(pictures) == 4


def test_ribbons_give_their_count_and_follow_brushes(show):
    table = {"a": [0] * 100 + [1], "b": [0] * 20 + [0.5] * 50 + [1] * 31, "c": np.arange(101)}
    plot = pcp.ParallelCoordinates(table, order=["a", "b"], lines="ribbons")
    page = show(plot)
    middle = np.mean([page.point("a", 1 / 6), page.point("b", 0.5)], axis=0)
    page.page.mouse.move(*middle)
    assert page.tooltip() == {"50 rows": "50% of its section"}
    plot.brushes = {"c": [(0, 24)]}
    page.settle()
    page.page.mouse.move(*middle + 1)
    expect(page.root.locator(".pcp-tooltip")).to_contain_text("5 rows20% of its section")


def test_sections_opacity_and_histograms_from_the_toolbar(show):
    plot = pcp.ParallelCoordinates(iris(), lines="bundled", brushes={"species": ["setosa"]})
    page = show(plot)
    page.press("View")
    page.choose("Sections", "clusters")
    before = page.pixels()[0][..., 3].sum()
    page.root.get_by_label("Opacity", exact=True).fill("0.2")
    page.root.get_by_label("Histograms").check()
    page.settle()
    assert (plot.sections, plot.opacity, plot.histograms) == ("clusters", 0.04, True)
    assert page.pixels()[0][..., 3].sum() < before / 2
    bars = [page.axis("species").locator(f".pcp-{kind}-bars") for kind in ("all", "selected")]
    assert [each.get_attribute("d").count("M") for each in bars] == [3, 1]


def test_the_canvas_has_the_screens_pixels(new_bridge):
    page = new_bridge(device_scale_factor=2).show(pcp.ParallelCoordinates(iris()))
    box = page.root.locator(".pcp-lines").bounding_box()
    assert page.pixels()[0].shape[:2] == (2 * box["height"], 2 * box["width"])


@pytest.mark.parametrize(
    "darken",
    [
        "document.body.dataset.jpThemeLight = 'false'",
        "document.body.dataset.theme = 'dark'",
        "document.documentElement.setAttribute('theme', 'dark')",
        "document.body.className = 'vscode-dark'",
    ],
)
def test_the_theme_follows_the_host(show, darken):
    page = show(pcp.ParallelCoordinates(iris()))
    expect(page.root).to_have_css("background-color", "rgb(255, 255, 255)")
    light = page.pixels()[0]
    page.page.evaluate(darken)
    expect(page.root).to_have_css("background-color", "rgb(22, 24, 29)")
    assert (page.pixels()[0] != light).any()
