"""Reading a crowded 3D plot: its titles, its depth, and a wall shown flat."""

import numpy as np
import pytest
from playwright.sync_api import expect
from sklearn import datasets
from support.tables import iris

import pcpwidget as pcp

BOXES = "all => all.map(e => e.getBoundingClientRect()).map(b => [b.x, b.y, b.right, b.bottom])"
LEADERS = """all => all.map(path => Array.from({ length: 60 }, (_, i) => {
    const at = path.getPointAtLength(path.getTotalLength() * i / 59);
    const { x, y } = at.matrixTransform(path.getScreenCTM());
    return [x, y];
}))"""
CAMERAS = [(15, 30, 1), (100, 8, 1), (200, 60, 1), (290, 90, 1), (40, 30, 3)]


@pytest.fixture(scope="module")
def crowded():
    return datasets.load_breast_cancer(as_frame=True).data.iloc[::6]


def title_boxes(page):
    return np.array(page.root.locator(".pcp-title").evaluate_all(BOXES))


@pytest.mark.parametrize("width", [616, 1100])
def test_thirty_titles_are_clear_of_lines_leaders_and_each_other(new_bridge, crowded, width):
    plot = pcp.ParallelCoordinates3D(crowded, plane="balloon")
    page = new_bridge(width=width).show(plot)
    for azimuth, elevation, zoom in CAMERAS:
        plot.update(azimuth=azimuth, elevation=elevation, zoom=zoom)
        page.settle()
        assert page.overlapping_text(".pcp-title span") == []
        (pixels, corner), boxes = page.pixels(), title_boxes(page)
        inside = (boxes - np.tile(corner, 2)).round().astype(int)
        assert len(boxes) == 30
        assert inside.min() >= 0
        assert (inside[:, 2:] <= pixels.shape[1::-1]).all()
        assert not any(pixels[top:low, left:right, 3].any() for left, top, right, low in inside)
        if zoom > 1:
            continue
        leaders = np.array(page.root.locator(".pcp-leader").evaluate_all(LEADERS))
        points = leaders.reshape(-1, 1, 2)
        assert not ((points > boxes[:, :2] + 1) & (points < boxes[:, 2:] - 1)).all(axis=2).any()
        assert leaders[:, 0, 0] == pytest.approx(boxes[:, ::2].mean(axis=1), abs=1)
        axes = np.array(page.root.locator(".pcp-axis").evaluate_all(BOXES))
        assert leaders[:, -1, 0] == pytest.approx(axes[:, 0], abs=1)


def test_titles_keep_still_while_the_camera_moves(show, crowded):
    page = show(pcp.ParallelCoordinates3D(crowded, plane="balloon"))
    before, picture = title_boxes(page), page.pixels()
    # With the clock stopped, the gesture never counts as resting.
    page.page.evaluate("() => { const now = performance.now(); performance.now = () => now; }")
    start = np.add(picture[1], (8, 250))
    page.drag(start, np.add(start, (200, 0)), release=False)
    page.page.evaluate("new Promise(requestAnimationFrame)")
    assert (page.pixels()[0] != picture[0]).any()
    assert title_boxes(page) == pytest.approx(before, abs=0.1)
    page.page.evaluate("delete performance.now")
    page.page.mouse.up()
    page.settle()
    assert np.abs(title_boxes(page) - before).max() > 100


def test_the_nearer_axis_is_heavier_from_either_side(show):
    plot = pcp.ParallelCoordinates3D(iris().iloc[:0, :2])
    page = show(plot)
    for azimuth in (60, 240):
        plot.azimuth = azimuth
        page.settle()
        pixels, corner = page.pixels()
        darkness = pixels[..., 3] * (255 - pixels[..., :3].mean(axis=2))
        points = [np.subtract(page.point(name, 0.8), corner) for name in plot.axis_layout.names]
        far, near = np.array(sorted(points, key=lambda at: at[1])).round().astype(int)
        weights = [darkness[y, x - 3 : x + 4].sum() for x, y in (far, near)]
        assert weights[1] > 1.5 * weights[0]


def test_a_lone_axis_shows_its_rows_as_dashes(show):
    page = show(pcp.ParallelCoordinates3D(iris().iloc[:, :1]))
    pixels, corner = page.pixels()
    x, y = np.subtract(page.point("sepal_length", 0.5), corner).astype(int)
    assert pixels[y - 20 : y + 20, x + 20, 3].any()


@pytest.fixture
def small(show):
    """A plot, its page, the names of its widest wall from left to right, and a point on that."""
    plot = pcp.ParallelCoordinates3D(iris().iloc[:, :4], azimuth=0)
    page, layout = show(plot), plot.axis_layout
    at = {name: np.array(page.point(name, 0.5)) for name in layout.names}
    walls = [
        sorted((layout.names[i] for i in edge), key=lambda n: at[n][0]) for edge in layout.edges
    ]
    left, right = max(walls, key=lambda wall: at[wall[1]][0] - at[wall[0]][0])
    return plot, page, [left, right], (at[left] + at[right]) / 2


def test_a_clicked_wall_lies_flat_and_is_brushed(small):
    plot, page, names, point = small
    page.click_at(point)
    assert (page.order(), plot.pinned) == (names, [])
    assert page.point(names[0], 0)[1] == page.point(names[1], 0)[1]
    for name in names:
        expect(page.axis(name).locator(".pcp-ticks")).to_have_css("opacity", "1")
    page.brush(names[1], 0.51, 1.02)
    values = iris()[names[1]]
    expected = (values >= values.min() + 0.51 * np.ptp(values)).sum()
    assert page.count() == len(plot.selection()) == expected
    page.press("← Back to 3D")
    assert (len(page.order()), page.count(), plot.azimuth) == (4, expected, 0)


def test_rows_are_pinned_with_shift_or_on_a_flat_wall(small):
    plot, page, names, point = small
    page.page.keyboard.down("Shift")
    page.click_at(point)
    page.page.keyboard.up("Shift")
    assert (len(plot.pinned), len(page.order())) == (1, 4)
    plot.pinned = []
    page.click_at(point)
    page.click_at(np.mean([page.point(name, 0.5) for name in names], axis=0))
    assert (len(plot.pinned), page.order()) == (1, names)


def test_the_keyboard_visits_every_wall_and_escapes(small):
    plot, page, *_ = small
    page.root.locator(".pcp-room").focus()
    page.key("w")
    seen = set()
    for _ in range(3):
        seen.add(frozenset(page.order()))
        page.key("ArrowRight")
    layout = plot.axis_layout
    assert seen == {frozenset(layout.names[i] for i in edge) for edge in layout.edges}
    page.title(page.order()[0]).click()
    for axes in (2, 4):
        page.key("Escape")
        assert len(page.order()) == axes
    expect(page.root.locator(".pcp-room")).to_be_focused()


def test_a_wall_that_new_data_takes_away_returns_to_3d(small):
    plot, page, *_ = small
    page.choose("Wall shown flat", "0")
    assert len(page.order()) == 2
    plot.set_data(iris().iloc[:, :3].add_prefix("new "))
    page.settle()
    assert len(page.order()) == 3
    expect(page.button("← Back to 3D")).to_be_hidden()
