"""Every widget as part of a page: saved, crowded, audited and closed."""

import gc
import weakref
from functools import partial

import numpy as np
import pytest
from playwright.sync_api import expect
from support.tables import iris, wine

import pcpwidget as pcp

KINDS = {
    "plot": pcp.ParallelCoordinates,
    "compare": pcp.compare,
    "3d": pcp.ParallelCoordinates3D,
    "tour": partial(pcp.GrandTour, playing=False),
}
every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
MARKUP = ["<b>x</b>", "</script><img src=x onerror=document.title=1>", "__proto__", "$x$ 😀 שלום"]


def test_a_saved_page_drags_brushes_hovers_and_optimizes(open_saved):
    table = iris()
    page = open_saved(pcp.ParallelCoordinates(table, color="species"))
    page.drag_axis("sepal_length", "sepal_width")
    assert page.order()[:2] == ["sepal_width", "sepal_length"]
    page.brush("petal_length", 0.25, -0.02)
    assert page.count() == 50
    x, y = page.point("sepal_width", 1)
    page.page.mouse.move(x + 14, y + 8)
    assert page.tooltip()["sepal_width"] == "4.4"
    page.press("Optimize")
    assert page.order() == list(pcp.find_order(table).columns)
    assert page.download("Selected rows (CSV)").count(b"setosa") == 50
    for _ in range(3):
        page.press("Undo")
    assert (page.order(), page.count()) == (list(table), 150)


def test_a_saved_page_offers_every_line_style(open_saved):
    page, pictures = open_saved(pcp.ParallelCoordinates(iris())), set()
    for lines in ("straight", "curved", "bundled", "ribbons"):
        page.choose("Lines", lines, menu="View")
        pictures.add(page.pixels()[0].tobytes())
    assert len(pictures) == 4


@every_kind
def test_markup_stays_text_live_and_saved(show, open_saved, kind):
    table = {name: np.roll(MARKUP, shift) for shift, name in enumerate(MARKUP)}
    widget = kind(table, color=MARKUP[1], pinned=[0])
    for page in (show(widget), open_saved(widget)):
        page.press("Table of selected rows")
        expect(page.root.locator("thead").last.get_by_role("button")).to_have_text(MARKUP)
        page.within(page.root.get_by_role("group", name="Legend")).press(MARKUP[0])
        assert page.count() == 1
        expect(page.root.locator("b, img, script")).to_have_count(0)
        assert page.pixels(".pcp-lines:not(.pcp-trail)")[0][..., 3].any()


def test_twenty_plots_all_draw(bridge):
    pages = [bridge.show(pcp.ParallelCoordinates(wine(), height=150)) for _ in range(20)]
    assert all(page.pixels()[0][..., 3].any() for page in pages)


def test_a_plot_mounted_at_no_size_draws_when_shown(bridge):
    bridge.page.evaluate("document.querySelector('main').hidden = true")
    page = bridge.show(pcp.ParallelCoordinates(iris()), wait=False)
    bridge.page.evaluate("document.querySelector('main').hidden = false")
    page.settle()
    assert page.pixels()[0][..., 3].any()


@pytest.mark.slow
def test_two_hundred_closed_widgets_leave_nothing(bridge):
    session = bridge.page.context.new_cdp_session(bridge.page)
    table, references = iris().iloc[::10, 2:], []

    def leftovers(count):
        for _ in range(count // 20):
            widgets = [kind(table, height=120) for kind in 5 * list(KINDS.values())]
            references.extend(map(weakref.ref, widgets))
            for widget in widgets:
                bridge.display(widget)
            bridge.settle()
            while widgets:
                bridge.remove(widgets.pop())
        bridge.settle()
        for _ in range(3):
            session.send("HeapProfiler.collectGarbage")
        return session.send("Memory.getDOMCounters"), session.send("Runtime.getHeapUsage")

    (before, heap_before), (after, heap_after) = leftovers(20), leftovers(200)
    for counter in ("nodes", "jsEventListeners"):
        assert after[counter] <= before[counter] + 20
    assert heap_after["usedSize"] - heap_before["usedSize"] < 2e6
    gc.collect()
    assert not any(reference() for reference in references)


def test_many_notices_fold_into_one_line_and_all_can_be_read(new_bridge):
    table = {f"column {i} with a long name": ["1,5", "2,5", "1,25"] for i in range(4)}
    plot = pcp.ParallelCoordinates({**table, "a": ["1", "?", "3"], "b": [[1], [2], [3]]})
    page = new_bridge(width=616).show(plot)
    notices = page.root.locator(".pcp-notices")
    expect(notices.locator("summary")).to_contain_text(f"{len(plot.notices)} notices")
    assert notices.bounding_box()["height"] < 30
    notices.locator("summary").click()
    expect(notices.get_by_role("listitem")).to_have_text(plot.notices)
    assert notices.bounding_box()["height"] < plot.height / 2
