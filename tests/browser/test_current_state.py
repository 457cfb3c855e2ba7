"""Menus, chips, tables and messages show what is true now, where the user can see it."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support.kernel import WIDGETS

import pcpwidget as pcp
from pcpwidget.widgets.wire.payloads import EXACT_ROWS


def trial(n=200):
    rng = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "dose": np.where(np.arange(n) % 10 == 9, np.nan, np.arange(n) / 2),
            "age": rng.uniform(20, 80, n),
            "ward": rng.choice(["east", "west"], n),
            "smoker": rng.choice(["yes", "no"], n, p=[0.3, 0.7]),
            "cost": rng.normal(size=n),
        }
    )


def test_a_refusal_is_in_view_with_the_xy_plot_open(new_bridge):
    plot = pcp.ParallelCoordinates(trial(), scatter=("age", "cost"), height=600)
    page = new_bridge(height=800).show(plot)
    page.title("cost").click()
    page.choose("Scale", "log")
    expect(page.root.get_by_role("alert")).to_be_in_viewport(ratio=1)
    page.page.evaluate("document.body.style.paddingBottom = '900px'")
    page.page.mouse.wheel(0, 200)
    page.page.wait_for_function("scrollY === 200")
    expect(page.root.get_by_role("alert")).to_be_in_viewport(ratio=1)


def test_an_open_menu_shows_the_values_in_force(show, monkeypatch):
    def refuse_bundles(scene, monitor, derive=pcp.ParallelCoordinates._traits_for):
        if scene["lines"] == "bundled":
            raise pcp.InputError("no bundles here")
        return derive(plot, scene, monitor)

    plot = pcp.ParallelCoordinates(trial())
    monkeypatch.setattr(plot, "_traits_for", refuse_bundles)
    page = show(plot)
    page.press("View")
    page.choose("Lines", "bundled")
    expect(page.root.get_by_role("alert")).to_contain_text("no bundles here")
    expect(page.root.get_by_label("Lines", exact=True)).to_have_value("straight")

    page.choose("Lines", "curved")
    page.key("Control+z")
    expect(page.root.get_by_label("Lines", exact=True)).to_have_value("straight")
    plot.update(histograms=True, font_size=13, facet="ward", color="age", opacity=0.25)
    expect(page.root.get_by_label("Histograms")).to_be_checked()
    shown = {"Font size": "13", "Facet": ":ward", "Colour by": ":age", "Opacity": "0.5"}
    for label, value in shown.items():
        expect(page.root.get_by_label(label, exact=True)).to_have_value(value)

    page.press("Columns")
    plot.order = ["dose", "cost"]
    expect(page.root.get_by_role("checkbox", name="age")).not_to_be_checked()


def test_the_axis_menu_lists_every_pick_and_edits_one(show):
    plot = pcp.ParallelCoordinates(trial(), brushes={"dose": [(0, 10), (50, 60), None]})
    page = show(plot)
    page.title("dose").click()
    expect(page.root.get_by_label("Brush to")).to_have_value("10")
    expect(page.root.get_by_label("Missing values")).to_be_checked()
    page.root.get_by_label("Brush 2 to").fill("70")
    page.key("Enter")
    assert plot.brushes == {"dose": [(0, 10), (50, 70), None]}
    page.type_bounds("dose", "Brush", "", "")
    assert plot.brushes == {"dose": [(50, 70), None]}
    assert page.count() == plot.selected_count


def test_a_second_click_on_a_row_of_the_table_unpins_it(show):
    plot = pcp.ParallelCoordinates(trial())
    page = show(plot)
    page.press("Table of selected rows")
    box = page.root.locator(".pcp-rows tbody tr").nth(3).bounding_box()
    for pinned in ([3], []):
        page.click_at((box["x"] + 200, box["y"] + box["height"] / 2))
        assert plot.pinned == pinned


def test_the_table_lists_no_unselected_row_while_the_kernel_is_busy(bridge):
    n = EXACT_ROWS + 1
    plot = pcp.ParallelCoordinates({"rank": np.arange(n) + 0.5, "cost": np.arange(n) % 997 / 7})
    page = bridge.show(plot)
    page.press("Table of selected rows")
    table = page.root.get_by_role("region", name="Selected rows")
    numbers = table.locator("tbody th")

    bridge.set_busy(True)
    for low, high in ((0.2, 0.3), (0.25, 0.65)):
        page.brush("rank", low, high)
        assert min(map(int, numbers.all_inner_texts())) > (low - 0.06) * n
    assert min(map(int, numbers.all_inner_texts())) > 0.5 * n
    bridge.set_busy(False)
    page.press("Clear all brushes")
    page.within(table).press("cost")
    expect(numbers.first).to_have_text("0")

    bridge.set_busy(True)
    page.brush("rank", 0.5, 0.9)
    expect(table).to_contain_text("Waiting for Python")
    expect(numbers).to_have_count(0)
    bridge.set_busy(False)
    expect(numbers).to_have_count(8)
    expect(table).not_to_contain_text("Waiting")
    assert plot.selected[list(map(int, numbers.all_inner_texts()))].all()


def test_what_sets_a_selection_apart_follows_set_data(show):
    data = trial().assign(dose=np.arange(200.0))
    plot = pcp.ParallelCoordinates(
        data.assign(age=data.dose), order=["dose", "ward"], brushes={"dose": (0, 80)}
    )
    first = show(plot).root.locator(".pcp-apart-column").first
    expect(first).to_contain_text("age")
    plot.set_data(data.assign(cost=data.dose))
    expect(first).to_contain_text("cost")


@pytest.mark.parametrize("kind", ["plot", "tour"])
def test_a_chip_names_an_objective_that_has_no_axis(show, kind):
    widget = WIDGETS[kind](trial(), objectives={"cost": "min", "age": "max"}, front=True)
    widget.update(**({"order": ["dose", "age"]} if kind == "plot" else {"playing": False}))
    page = show(widget)
    chips = ["Pareto front", "min cost"] + (["max age"] if kind == "tour" else [])
    expect(page.root.locator(".pcp-chip")).to_have_text(chips)
    page.press("Clear the objective min cost")
    assert widget.objectives == {"age": "max"}


def test_a_box_in_a_facet_counts_the_rows_of_its_strip(show):
    data = trial()
    plot = pcp.ParallelCoordinates(data, facet="ward", brushes={"age": (50, None)})
    page = show(plot)
    strip = data[data.ward == "west"]
    smokers = strip[strip.smoker == "yes"]
    older = (smokers.age >= 50).sum()
    west = page.root.get_by_role("group", name="west", exact=True)
    assert page.explanation(west.get_by_role("option", name="yes")) == {
        "Rows": str(len(smokers)),
        "Share": f"{100 * len(smokers) / len(strip):.3g}%",
        "Selected": f"{older}, {100 * older / len(smokers):.3g}%",
    }
    expect(page.root.locator(".pcp-tooltip")).to_contain_text("Where ward is west")


def test_a_narrow_saved_page_shows_the_chips_of_hidden_filters(open_saved):
    plot = pcp.ParallelCoordinates(trial(), order=["dose", "age"], brushes={"cost": (0, None)})
    page = open_saved(plot)
    page.page.set_viewport_size({"width": 700, "height": 800})
    expect(page.root.locator(".pcp-under .pcp-chip")).to_be_visible()
    page.press("Clear the filter cost")
    assert page.count() == 200
    expect(page.root.locator(".pcp-under")).to_be_hidden()
