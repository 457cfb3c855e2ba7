"""Categories as boxes: what they show, and what can be done to them."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import pcpwidget as pcp

ORDER = ["size", "kept", "weight"]


def parcels():
    """Return 600 rows, of which 60% are large, 30% medium and 10% small."""
    cells = {("large", False): 300, ("large", True): 60, ("medium", True): 180, ("small", True): 60}
    table = pd.DataFrame([c for c, n in cells.items() for _ in range(n)], columns=ORDER[:2])
    return table.assign(weight=np.arange(600.0))


def box(page, label, axis="size"):
    return page.axis(axis).get_by_role("option", name=f"{label},")


def middle(locator, beside=0):
    at = locator.bounding_box()
    return at["x"] + at["width"] / 2 + beside, at["y"] + at["height"] / 2


def heights(page, part, axis="size"):
    parts = page.axis(axis).locator(f".pcp-box-{part}")
    return np.array(parts.evaluate_all("all => all.map(each => each.getBBox().height)"))


def test_boxes_and_bands_are_as_tall_as_their_counts(show):
    page = show(pcp.ParallelCoordinates(parcels(), order=ORDER, color=None))
    tall = heights(page, "face")
    assert tall / tall.sum() == pytest.approx([0.6, 0.3, 0.1], abs=0.002)
    pixels, (left, top) = page.pixels()
    (x, low), (_, high) = page.point("size", 0), page.point("size", 1)
    beside = pixels[round(high - top) : round(low - top), round(x - left) + 9, 3]
    assert (beside > 40).mean() > 0.93


def test_a_click_toggles_a_box_and_every_box_shows_its_selected_share(show):
    plot = pcp.ParallelCoordinates(parcels(), order=ORDER)
    page = show(plot)
    page.click_at(middle(box(page, "True", "kept")))
    assert (plot.brushes, page.count()) == ({"kept": [True]}, 300)
    assert heights(page, "level") / heights(page, "face") == pytest.approx([1 / 6, 1, 1], abs=0.01)
    box(page, "large").hover()
    assert page.tooltip() == {"Rows": "360", "Share": "60%", "Selected": "60, 16.7%"}
    page.click_at(middle(box(page, "True", "kept")))
    assert plot.brushes == {}


@pytest.mark.parametrize("flipped", [[], ["size"]])
def test_a_drag_moves_a_box_and_one_beside_it_brushes_a_run(show, flipped):
    plot = pcp.ParallelCoordinates(parcels(), order=ORDER, flipped=flipped)
    page = show(plot)
    page.drag(middle(box(page, "small"), 13), middle(box(page, "medium"), 13))
    assert (plot.brushes, plot.categories) == ({"size": ["medium", "small"]}, {})
    page.drag(middle(box(page, "small")), middle(box(page, "large")), release=False)
    page.key("Escape")
    page.page.mouse.up()
    assert plot.categories == {}
    page.drag(middle(box(page, "small")), middle(box(page, "large")))
    assert (plot.categories, page.count()) == ({"size": ["small", "large", "medium"]}, 240)
    assert page.categories("size") == ["small", "large", "medium"][:: -1 if flipped else 1]
    expect(box(page, "small")).to_have_attribute("aria-selected", "true")


def test_the_keyboard_selects_and_moves_boxes(show):
    plot = pcp.ParallelCoordinates(parcels(), order=ORDER)
    page = show(plot)
    page.title("size").focus()
    for key in ("Tab", "ArrowDown", "Space", "Shift+ArrowDown"):
        page.key(key)
    assert plot.brushes == {"size": ["medium"]}
    assert plot.categories == {"size": ["medium", "large", "small"]}
    expect(box(page, "medium")).to_be_focused()
    assert page.tooltip()["Rows"] == "180"


def test_both_styles_select_and_score_alike(show):
    def outcome(style):
        plot = pcp.ParallelCoordinates(parcels(), order=ORDER, category_style=style)
        page = show(plot)
        page.title("size").click()
        page.press("Rising")
        page.brush("kept", 0.95, 0.7)
        wedges = page.root.locator(".pcp-marks").get_attribute("d").count("M")
        seen = (page.count(), page.score().inner_text(), plot.brushes, plot.linear_brushes)
        return wedges, (*seen, plot.selected.tolist())

    (per_box, boxes), (mirrored, points) = outcome("boxes"), outcome("points")
    assert boxes == points
    # Large and medium lie below True, and each of their boxes gets a wedge.
    assert (boxes[0], per_box, mirrored) == (240, 2, 2)


def test_the_picture_is_the_same_in_any_order_of_the_rows(show):
    settings = {"order": ORDER, "color": None, "brushes": {"weight": [(100, 400)]}}
    tables = parcels(), parcels().sample(frac=1, random_state=0)
    one, other = (show(pcp.ParallelCoordinates(each, **settings)).pixels()[0] for each in tables)
    assert np.abs(one - other)[..., 3].max() <= 2


def test_a_pinned_row_is_on_its_line_wherever_the_brush_is(show):
    plot = pcp.ParallelCoordinates(parcels(), order=ORDER, pinned=[310])
    page = show(plot)
    line = page.root.locator(".pcp-highlight").first
    before = line.get_attribute("d")
    plot.brushes = {"weight": [(310, 310)]}
    page.settle()
    assert line.get_attribute("d") == before
    x, y = line.evaluate(
        """line => {
            const at = line.getPointAtLength(60).matrixTransform(line.getScreenCTM());
            return [at.x, at.y];
        }"""
    )
    plot.pinned = []
    page.settle()
    pixels, (left, top) = page.pixels()
    column = pixels[:, round(x - left)]
    color = np.ptp(column[:, :3], axis=1) * column[:, 3]
    assert color.argmax() + 0.5 == pytest.approx(y - top, abs=1.5)
    page.page.mouse.move(x, y)
    assert page.tooltip()["weight"] == "310"


def test_a_saved_page_switches_style_and_brushes_by_dragging(open_saved):
    page = open_saved(pcp.ParallelCoordinates(parcels(), order=ORDER, category_style="points"))
    expect(page.root.locator(".pcp-box")).to_have_count(0)
    page.choose("Categories", "boxes", menu="View")
    page.drag(middle(box(page, "small")), middle(box(page, "medium")))
    assert (page.count(), page.categories("size")) == (240, ["large", "medium", "small"])


def test_odd_columns(show):
    table = pd.DataFrame(
        {
            "one": ["only"] * 300,
            "many": [f"k{i % 100}" for i in range(300)],
            "free": [f"text {i}" for i in range(300)],
            "unused": pd.Categorical(["a", None, "c"] * 100, ["a", "b", "c"]),
        }
    )
    plot = pcp.ParallelCoordinates(table, order=list(table))
    page = show(plot)
    assert [len(heights(page, "face", name)) for name in table] == [1, 100, 0, 3]
    assert page.overlapping_text() == []
    box(page, "b", "unused").hover()
    assert page.tooltip() == {"Rows": "0", "Share": "0%"}
    plot.set_data(table[:0])
    page.settle()
    expect(page.root.locator(".pcp-box")).to_have_count(0)
