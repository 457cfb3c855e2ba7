"""The 3D plot and the grand tour."""

import numpy as np
import pytest
from playwright.sync_api import expect
from support.tables import iris, wine

import pcpwidget as pcp
from pcpwidget.geometry.floor import ground_plane_points

ROWS, TRAIL = ".pcp-lines:not(.pcp-trail)", ".pcp-trail"


def corner(page, x=15, y=15):
    box = page.root.locator(".pcp-room").bounding_box()
    return np.array([box["x"] + x, box["y"] + y])


def test_the_camera_orbits_and_zooms(show):
    plot = pcp.ParallelCoordinates3D(wine(), color="cultivar")
    page, azimuth, elevation = show(plot), plot.azimuth, plot.elevation
    before = page.pixels()[0]
    page.drag(corner(page), corner(page, 115, 40))
    assert (plot.azimuth, plot.elevation) == pytest.approx((azimuth + 40, elevation + 10))
    assert (page.pixels()[0] != before).any()
    page.press("Zoom in")
    page.root.locator(".pcp-room").focus()
    page.key("+")
    assert plot.zoom == 1.25**2


def test_the_top_view_is_pythons_layout(show):
    plot = pcp.ParallelCoordinates3D(wine(), azimuth=0)
    page = show(plot)
    page.press("Top view")
    for plane in ("neighbors", "balloon"):
        page.choose("Layout", plane)
        layout = plot.axis_layout
        feet = np.array([page.point(name, 0) for name in layout.names]) * [1, -1]
        expected = ground_plane_points(layout)
        scale = np.ptp(feet[:, 0]) / np.ptp(expected[:, 0])
        assert np.ptp(feet - scale * expected, axis=0).max() < 1.5
    assert plot.plane == "balloon"


def test_titles_stay_apart_from_any_side(show):
    plot = pcp.ParallelCoordinates3D(wine())
    page = show(plot)
    for azimuth in (0, 70, 200):
        plot.azimuth = azimuth
        page.settle()
        assert page.overlapping_text(".pcp-title span") == []


def test_a_standing_axis_is_brushed(show):
    plot = pcp.ParallelCoordinates3D(iris().iloc[:, :4])
    page = show(plot)
    page.brush("petal_length", 0.25, -0.03)
    assert page.count() == len(plot.selection()) == 50


def test_the_page_steps_through_pythons_rotations(show):
    tour = pcp.GrandTour(iris().iloc[:, :4], playing=False, seed=3)
    page = show(tour)
    twin = pcp.GrandTour(iris().iloc[:, :4], playing=False, seed=3)
    twin.advance(5)
    for _ in range(5):
        page.press("Step")
    assert tour.rotation == pytest.approx(twin.rotation, abs=1e-9)
    alpha = page.pixels(ROWS)[0][..., 3]
    ys, xs = np.nonzero(alpha)
    width, height = np.ptp(tour.projected(), axis=0)
    assert (np.ptp(xs) - 5) / (np.ptp(ys) - 5) == pytest.approx(width / height, rel=0.03)


@pytest.mark.parametrize("display", ["scatter", "parallel"])
def test_trails_clear_exactly_when_the_plane_changes(show, display):
    tour = pcp.GrandTour(iris().iloc[::15], playing=False, tracking=True, step=0.6, display=display)
    page = show(tour)
    surface, planes = page.root.locator(".pcp-room"), ["0"]
    while len(set(planes)) < 3:
        page.press("Step")
        planes.append(surface.get_attribute("data-plane"))
        trail, rows = (page.pixels(canvas)[0][..., 3] > 0 for canvas in (TRAIL, ROWS))
        assert (trail & ~rows).any() == (planes[-1] == planes[-2])


def test_a_tour_plays_with_no_message_per_frame_and_rests_off_screen(new_bridge):
    bridge = new_bridge(reduced_motion="no-preference")
    tour = pcp.GrandTour(iris(), playing=False, speed=30)
    page = bridge.show(tour)
    page.button("Play").click()
    frames = """count => new Promise(done => {
        const [posted, start] = [host.posted, performance.now()];
        const next = () => count-- ? requestAnimationFrame(next)
            : done([host.posted - posted, (performance.now() - start) / 1000]);
        next();
    })"""
    posted, seconds = page.page.evaluate(frames, 60)
    assert posted <= seconds + 3
    assert not np.allclose(tour.rotation, np.eye(len(tour.names)))
    page.page.evaluate("document.body.style.paddingTop = '3000px'; scrollTo(0, 0)")
    page.page.evaluate(frames, 5)
    resting = page.pixels(ROWS)[0]
    page.page.evaluate(frames, 10)
    assert (page.pixels(ROWS)[0] == resting).all()
    page.press("Pause")
    assert tour.playing is False


def test_a_box_selects_rows_that_stay_selected(show):
    tour = pcp.GrandTour(iris(), columns=["petal_length", "petal_width"], playing=False)
    page = show(tour)
    height, width = page.pixels(ROWS)[0].shape[:2]
    page.drag(corner(page, 2, height - 2), corner(page, width / 2, height / 2))
    expected = (tour.projected() <= 0).all(axis=1)
    assert np.array_equal(tour.selected, expected)
    page.press("Step")
    assert page.count() == expected.sum()
    expect(page.root.locator(".pcp-room")).to_contain_text("petal_length")
