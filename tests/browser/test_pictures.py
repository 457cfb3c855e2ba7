"""The title, the size of text, and the toolbar's picture."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from support.kernel import WIDGETS
from support.tables import clusters, iris, messy

import pcpwidget as pcp

every_widget = pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
TEXT = ".pcp-title span, .pcp-drawing text, .pcp-ramp-tick, .pcp-swatch, .pcp-weight, .pcp-heading"


def picture(page):
    return np.asarray(Image.open(io.BytesIO(page.download("Picture (PNG)"))).convert("RGB"), int)


def font_sizes(page, selector):
    read = "all => all.map(each => parseFloat(getComputedStyle(each).fontSize))"
    return np.unique(page.root.locator(selector).evaluate_all(read))


@every_widget
def test_a_title_is_text_in_a_saved_page_and_its_tab(open_saved, make):
    title = "</title><b>Irises</b> & {more}"
    page = open_saved(make(iris(), title=title))
    expect(page.root.get_by_role("heading")).to_have_text(title)
    assert page.page.title() == title


def test_a_title_comes_and_goes_and_is_in_the_picture(show):
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    expect(page.root.get_by_role("heading")).to_have_count(0)
    plain = picture(page)
    plot.title = "One\nTwo"
    page.settle()
    titled = picture(page)
    inked = (titled[: len(titled) - len(plain) + 18] < 128).any(axis=(1, 2))
    assert np.count_nonzero(np.diff(inked.astype(int)) == 1) == 2


@every_widget
def test_text_follows_font_size_without_overlaps_and_the_toolbar_does_not(show, make):
    widget = make(messy(), color="learning rate", title="Runs")
    if hasattr(widget, "playing"):
        widget.update(playing=False, display="parallel")
    page = show(widget)
    usual, toolbar = font_sizes(page, TEXT), page.root.locator(".pcp-toolbar").bounding_box()
    for size in (8, 22):
        widget.font_size = size
        page.settle()
        assert font_sizes(page, TEXT) == pytest.approx(usual * size / 12, abs=0.01)
        assert page.overlapping_text(TEXT) == []
        assert page.root.locator(".pcp-toolbar").bounding_box() == toolbar


@every_widget
def test_the_picture_is_drawn_afresh_and_not_stretched(show, make):
    widget = make(clusters(12, 4), color="group", opacity=1)
    if hasattr(widget, "playing"):
        widget.playing = False
    page = show(widget)
    before = page.pixels(".pcp-lines:not(.pcp-trail)")[0]
    colour = np.ptp(picture(page), axis=2)
    # Stretched threefold, an edge would take three pixels to rise.
    steps = np.abs(np.diff(colour, axis=0))
    assert np.quantile(steps[steps > 8], 0.9) > 0.5 * np.quantile(colour[colour > 8], 0.95)
    page.settle()
    assert np.array_equal(page.pixels(".pcp-lines:not(.pcp-trail)")[0], before)


def test_the_picture_has_the_axes_out_of_sight_wherever_the_plot_is_scrolled(show):
    page = show(pcp.ParallelCoordinates(clusters(60, 30), facet="group"))
    whole = picture(page)
    assert whole.shape[1] == 3 * page.root.locator(".pcp-sheet").bounding_box()["width"]
    assert (np.ptp(whole[:, -400:-250], axis=2) > 40).mean() > 0.02
    page.root.locator(".pcp-scroller").evaluate("scroller => { scroller.scrollLeft = 250; }")
    page.settle()
    assert np.abs(picture(page) - whole).mean() < 0.05


def test_an_offer_of_a_scale_is_left_out_of_the_picture(show):
    page = show(pcp.ParallelCoordinates({"a": [*range(50), 1e6], "b": range(51)}))
    offer = page.root.locator(".pcp-scale-chip:visible")
    expect(offer).to_have_count(1)
    offered = picture(page)
    offer.evaluate("offer => offer.remove()")
    assert np.array_equal(picture(page), offered)


def test_saving_a_picture_keeps_a_tours_trails(show):
    tour = pcp.GrandTour(iris(), tracking=True, playing=False)
    page = show(tour)

    def trails():
        return np.count_nonzero(page.pixels(".pcp-trail")[0][..., 3])

    dots = trails()
    page.button("Play").click()
    while trails() < 1.2 * dots:
        page.page.evaluate("new Promise(requestAnimationFrame)")
    page.press("Pause")
    before = trails()
    picture(page)
    page.settle()
    assert trails() >= before
