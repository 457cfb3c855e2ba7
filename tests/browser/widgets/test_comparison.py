from itertools import pairwise

import numpy as np
import pytest
from playwright.sync_api import expect
from support.tables import iris

import pcpwidget as pcp


@pytest.fixture
def shown(new_bridge):
    comparison = pcp.compare(iris(), ["table", "optimal"], color="species")
    return comparison, new_bridge(height=1200).show(comparison)


def panel(page, title):
    return page.within(page.root.get_by_role("group", name=title, exact=True))


def test_brushing_and_hovering_one_panel_reaches_all(shown):
    comparison, page = shown
    other = panel(page, "optimal")
    before = other.pixels()[0]
    panel(page, "table").brush("petal_length", 0.25, -0.03)
    assert page.count() == len(comparison.selection()) == 50
    expect(other.axis("petal_length").locator(".pcp-brush")).to_have_count(1)
    assert (other.pixels()[0] != before).any()
    x, y = panel(page, "table").point("sepal_width", 1)
    page.page.mouse.move(x + 14, y + 8)
    expect(page.root.locator(".pcp-highlight")).to_have_count(2)


def test_a_drag_updates_the_scoreboard_to_pythons_values(shown):
    comparison, page = shown
    before = comparison.table[0]
    panel(page, "table").drag_axis("sepal_length", "petal_width")
    row = comparison.table[0]
    assert row["columns"] == panel(page, "table").order() != before["columns"]
    cells = (
        page.root.get_by_role("region", name="Scoreboard").locator("tbody tr").first.locator("td")
    )
    expect(cells).to_have_text(
        [
            *(f"{score:#.3g}" for score in row["scores"].values()),
            f"{int(100 * row['share_of_optimum'])}%",
            f"{row['crossings']:,}",
            f"{row['mean_angle']:.1f}°",
            "–",
        ]
    )


def test_panels_are_added_changed_and_removed(shown):
    comparison, page = shown
    page.press("Add panel")
    page.press("greedy")
    page.choose("Measure of greedy", "spearman")
    expected = list(pcp.find_order(iris(), "greedy", measure="spearman").columns)
    assert panel(page, "greedy, spearman").order() == expected
    page.choose("Method of table", "wegman")
    page.press("Remove optimal")
    assert [row["title"] for row in comparison.table] == ["wegman", "greedy, spearman"]
    expect(page.root.locator(".pcp-panel-box")).to_have_count(2)


def heat_map(page, title):
    return page.within(page.root.get_by_role("group", name=f"Weight matrix of {title}"))


def test_a_cell_of_the_heat_map_shows_its_pair(shown):
    _, page = shown
    cells = heat_map(page, "table").root.locator(".pcp-cells")
    size, scatter = cells.bounding_box()["width"] / 5, page.pixels(".pcp-pair-dots")[0]
    cells.hover(position={"x": 1.5 * size, "y": 2.5 * size})
    pair = page.root.get_by_role("group", name="Scatter plot of a pair")
    expect(pair).to_contain_text("↑ petal_lengthsepal_width →")
    expect(panel(page, "table").root.locator(".pcp-panel")).to_have_attribute("data-marked", "")
    assert (page.pixels(".pcp-pair-dots")[0] != scatter).any()
    expect(page.root.locator(".pcp-heat .pcp-path")).to_have_count(2)
    marked = heat_map(page, "optimal").root.locator("[data-marked]")
    assert sorted(marked.all_text_contents()) == ["petal_length", "sepal_width"]


def test_each_heat_map_runs_in_its_panels_order_and_follows_a_drag(shown):
    comparison, page = shown
    panel(page, "table").drag_axis("sepal_length", "petal_width")
    weights = pcp.weights(iris())
    for row in comparison.table:
        own = heat_map(page, row["title"])
        expect(own.root.locator("text")).to_have_text(row["columns"])
        alpha = own.pixels(".pcp-cells")[0][..., 3]
        middles = ((np.arange(5) + 0.5) * len(alpha) / 5).astype(int)
        shades, places = alpha[np.ix_(middles, middles)], weights.indices(row["columns"])
        lower = np.tril_indices(5, -1)
        expected = weights.values[np.ix_(places, places)]
        assert np.corrcoef(shades[lower], expected[lower])[0, 1] > 0.999
        assert not np.triu(shades).any()


def test_the_keyboard_walks_along_a_path(shown):
    comparison, page = shown
    own, order = heat_map(page, "optimal"), comparison.table[1]["columns"]
    own.root.focus()
    for pair in pairwise(order):
        page.key("ArrowRight")
        expect(own.root.locator("[data-marked]")).to_have_text(list(pair))


def test_one_method_failing_leaves_the_others_working(new_bridge):
    pcp.register_method("broken", lambda *_, **__: 1 / 0, "Always fails")
    page = new_bridge(height=1200).show(pcp.compare(iris(), ["broken", "optimal"]))
    expect(panel(page, "broken").root.get_by_role("alert")).to_contain_text("division by zero")
    panel(page, "optimal").brush("petal_length", 0.25, -0.03)
    assert page.count() == 50


def test_add_panel_then_undo_is_one_step(shown):
    comparison, page = shown
    titles = page.root.locator(".pcp-panel-title")
    page.press("Add panel")
    page.press("greedy")
    expect(titles).to_have_text(["table", "optimal", "greedy"])
    page.press("Undo")
    expect(titles).to_have_text(["table", "optimal"])
    expect(page.button("Undo")).to_have_attribute("aria-disabled", "true")
    page.press("Redo")
    expect(titles).to_have_text(["table", "optimal", "greedy"])
    assert comparison.panels[-1]["order"] == pcp.find_order(iris(), "greedy").columns


def test_a_new_measure_keeps_an_order_made_by_hand_and_a_title_of_ones_own(new_bridge):
    orders = {"mine": list(iris()), "greedy": "greedy", "optimal so far": "optimal"}
    comparison = pcp.compare(iris(), orders, height=150)
    page = new_bridge(height=1200).show(comparison)
    dragged = panel(page, "greedy")
    dragged.drag_axis(*dragged.order()[::2][:2])
    by_hand = [list(iris()), dragged.order()]
    for title in orders:
        page.choose(f"Measure of {title}", "crossings")
    labels = ["mine", "greedy (edited)", "optimal so far (by crossings)"]
    expect(page.root.locator(".pcp-panel-title")).to_have_text(labels)
    best = pcp.find_order(iris(), measure="crossings").columns
    assert [each["order"] for each in comparison.panels] == [*by_hand, best]
    page.choose("Method of mine", "optimal")
    expect(page.root.locator(".pcp-panel-title").first).to_have_text("mine (by crossings)")
    assert comparison.panels[0]["order"] == best


@pytest.mark.parametrize("is_saved", [False, True], ids=["live", "saved"])
def test_labels_stay_true_and_colours_stay_put(is_saved, new_bridge, open_saved):
    def key_colors():
        keys = page.root.locator(".pcp-key")
        return keys.evaluate_all("keys => keys.map((key) => key.style.background)")

    comparison = pcp.compare(iris(), height=150)
    page = open_saved(comparison) if is_saved else new_bridge(height=1200).show(comparison)
    colors = key_colors()[:3]
    page.press("Remove table")
    dragged = panel(page, "greedy")
    dragged.drag_axis(*dragged.order()[::2][:2])
    page.choose("Measure", "pearson")
    labels = ["greedy (edited)", "optimal (by mutual information)"]
    for place in (".pcp-panel-title", ".pcp-board tbody th", ".pcp-heat-head"):
        expect(page.root.locator(place)).to_have_text(labels)
    expect(page.root.locator(".pcp-board thead")).to_contain_text("of optimum (pearson)")
    assert len(set(colors)) == 3
    assert key_colors() == colors[1:] * 3


def test_a_method_can_be_run_again_on_a_new_table(shown):
    comparison, page = shown
    comparison.set_data({name: values[::2] for name, values in iris().items()})
    title = page.root.locator(".pcp-panel-title").last
    expect(title).to_have_text("optimal (earlier table)")
    expect(page.root.get_by_label("Method of optimal")).to_have_value("")
    page.choose("Method of optimal", "optimal")
    expect(title).to_have_text("optimal")
