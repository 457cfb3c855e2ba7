"""The guided and the manual tour, in the page."""

import numpy as np
import pytest
from playwright.sync_api import expect
from support.tables import clusters, iris, wine

import pcpwidget as pcp


def reading(page):
    return float(page.root.locator(".pcp-reading").text_content().split()[1])


def arms(page):
    return page.root.locator(".pcp-arms").first.get_attribute("d")


def on_dial(page, x, y):
    box = page.root.locator(".pcp-dial").bounding_box()
    return box["x"] + box["width"] * (1 + x) / 2, box["y"] + box["height"] * (1 - y) / 2


def climb(page):
    page.button("Play").click()
    expect(page.button("Play")).to_have_attribute("aria-disabled", "true")
    page.settle()


def test_a_guide_chosen_in_the_page_climbs_rests_and_is_undone(new_bridge):
    tour = pcp.GrandTour(wine(), color="cultivar", playing=False, speed=30)
    page = new_bridge(reduced_motion="no-preference", width=600).show(tour)
    page.choose("Guide", "lda")
    expect(page.button("Play")).to_have_attribute("aria-disabled", "true")
    page.settle()
    best = pcp.best_projection(wine(), "lda", classes="cultivar").value
    assert tour.index_value == pytest.approx(best)
    assert reading(page) == pytest.approx(best, abs=6e-4)
    assert page.root.locator(".pcp-climb").get_attribute("d").count("L") == 40
    assert page.root.locator(".pcp-toolbar").bounding_box()["height"] < 45
    page.press("Undo")
    assert tour.guide is None
    expect(page.root.locator(".pcp-climb")).to_have_count(0)
    tour.pause()
    page.press("View")
    page.root.get_by_role("checkbox", name="Trails").check()
    page.settle()
    assert tour.tracking


def test_a_refused_guide_says_why_and_leaves_the_tour_paused(show):
    tour = pcp.GrandTour(iris(), playing=False)
    page = show(tour)
    page.choose("Guide", "lda")
    expect(page.root).to_contain_text("colour the tour by a column of classes")
    expect(page.root.get_by_label("Guide", exact=True)).to_have_value("")
    assert not tour.playing


@pytest.mark.parametrize("index", ["cmass", "pda"])
def test_the_page_steps_and_scores_as_python_does(show, index):
    table = clusters(21_000, 5)
    settings = {"guide": index, "color": table.columns[-1], "playing": False}
    tour, twin = pcp.GrandTour(table, **settings), pcp.GrandTour(table, **settings)
    page = show(tour)
    page.press("Step")
    page.press("Step")
    twin.advance(2)
    assert tour.rotation == pytest.approx(twin.rotation)
    assert reading(page) == pytest.approx(twin.index_value, abs=6e-4)


def test_a_box_under_a_guide_takes_the_rows_inside_it(show):
    tour = pcp.GrandTour(wine(), color="cultivar", guide="lda", playing=False)
    tour.advance(50)
    page = show(tour)
    box = page.root.locator(".pcp-lines:not(.pcp-trail)").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"]
    page.drag((x - box["height"] / 2, y + 1), (x, y + box["height"] - 1))
    across = tour.projected()[:, 0]
    assert tour.selected[across < -0.05].all()
    assert not tour.selected[across > 0.05].any()
    assert page.count() == tour.selected_count


def test_an_arrow_follows_the_pointer_with_no_python(bridge):
    tour, twin = pcp.GrandTour(iris()), pcp.GrandTour(iris())
    page = bridge.show(tour)
    before = arms(page)
    name = page.root.locator(".pcp-room text", has_text="petal_length").bounding_box()
    bridge.set_busy(True)
    page.drag((name["x"] + 9, name["y"] + 6), on_dial(page, -0.5, 0.6), release=False)
    expect(page.root.locator(".pcp-arms")).not_to_have_attribute("d", before)
    page.page.mouse.up()
    bridge.set_busy(False)
    page.settle()
    assert tour.projection[2] == pytest.approx([-0.5, 0.6], abs=0.02)
    twin.aim("petal_length", *tour.projection[2])
    assert tour.rotation == pytest.approx(twin.rotation)
    assert not tour.playing
    assert not tour.linear_brushes
    page.press("Undo")
    assert arms(page) == before
    page.drag(on_dial(page, 1, 0), on_dial(page, 0.2, -0.3), release=False)
    page.key("Escape")
    page.page.mouse.up()
    expect(page.root.locator(".pcp-arms")).to_have_attribute("d", before)
    assert (tour.rotation == np.eye(5)).all()


def test_keys_pick_an_arrow_and_move_it(show):
    tour = pcp.GrandTour(iris(), playing=False)
    page = show(tour)
    page.root.get_by_label("Compass: sepal_length").focus()
    for key in ["Enter", "Enter", "ArrowUp", "ArrowUp", "ArrowLeft"]:
        page.key(key)
    expect(page.root.get_by_label("Compass: petal_length")).to_be_focused()
    assert tour.projection[2] == pytest.approx([-0.1, 0.2])
    page.key("Control+z")
    assert tour.projection[2] == pytest.approx([0, 0.2])


def test_a_saved_page_climbs_turns_by_hand_and_undoes(open_saved):
    tour = pcp.GrandTour(iris(), color="species", guide="lda", speed=30)
    page = open_saved(tour)
    tour.advance(50)
    expect(page.root.get_by_label("Guide", exact=True)).to_be_disabled()
    climb(page)
    best, at_best = reading(page), arms(page)
    assert best == pytest.approx(tour.index_value, abs=6e-4)
    page.drag(on_dial(page, *tour.projection[2]), on_dial(page, 0.9, 0.1))
    turned = arms(page)
    assert reading(page) < best
    page.press("Undo")
    assert arms(page) == at_best
    page.press("Redo")
    assert arms(page) == turned
    climb(page)
    assert reading(page) == best
