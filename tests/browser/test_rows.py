"""Hover, pins, the table of rows, and the toolbar's exports."""

import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect
from support.tables import clusters, iris

import pcpwidget as pcp


def with_a_stray(rows):
    """Row 7 runs alone along the top."""
    table = clusters(rows, 2)[["v0", "v1"]].assign(name=[f"row {i}" for i in range(rows)])
    table.loc[7, ["v0", "v1"]] = 40.123456789012, 41.5
    return table


def on_the_stray(page):
    return np.mean([page.point("v0", 1), page.point("v1", 1)], axis=0) + np.array([0, 2])


@pytest.mark.parametrize("rows", [100, 50_000])
def test_hover_shows_exact_values_and_a_click_pins(show, rows):
    plot = pcp.ParallelCoordinates(with_a_stray(rows))
    page = show(plot)
    page.page.mouse.move(*on_the_stray(page))
    assert page.tooltip() == {"name": "row 7", "v0": "40.123456789012", "v1": "41.5"}
    expect(page.root.locator(".pcp-highlight")).to_have_attribute("data-row", "7")
    page.click_at(on_the_stray(page))
    assert plot.pinned == [7]
    expect(page.root.get_by_role("list", name="Pinned rows")).to_contain_text("40.123456789012")
    page.press("Unpin row 7")
    assert plot.pinned == []


def test_the_keyboard_steps_through_the_selected_rows(show):
    plot = pcp.ParallelCoordinates(iris(), brushes={"species": ["virginica"]})
    page = show(plot)
    page.root.get_by_role("group", name="Rows", exact=True).focus()
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.key(key)
    assert plot.pinned == [101]
    assert page.tooltip()["sepal_length"] == "5.8"


@pytest.mark.parametrize("rows", [100, 50_000])
def test_the_table_is_virtual_sortable_and_linked_to_hover(show, rows):
    table = with_a_stray(rows)
    plot = pcp.ParallelCoordinates(table, brushes={"v0": [(table["v0"].median(), 50)]})
    page = show(plot)
    page.press("Table of selected rows")
    region = page.root.get_by_role("region", name="Selected rows")
    numbers = region.locator("tbody th")
    expect(numbers).to_have_text([str(row) for row in plot.selection().index[:8]])
    for _ in range(2):
        region.get_by_role("button", name="v1").click()
    descending = [str(row) for row in plot.selection().sort_values("v1").index[::-1]]
    expect(numbers).to_have_text(descending[:8])
    cut_off = "cells => cells.filter(cell => cell.scrollWidth > cell.clientWidth).length"
    assert region.locator("td").evaluate_all(cut_off) == 0
    numbers.first.hover()
    expect(page.root.locator(".pcp-highlight")).to_have_attribute("data-row", "7")
    region.evaluate("region => { region.scrollTop = region.scrollHeight; }")
    expect(numbers).to_have_text(descending[-8:])


def test_the_toolbar_saves_a_picture_and_the_selected_rows(show):
    table = iris().assign(note="=1+1")
    plot = pcp.ParallelCoordinates(table, color="species", brushes={"petal_width": [(2, 3)]})
    page = show(plot)
    rows = pd.read_csv(io.BytesIO(page.download("Selected rows (CSV)")))
    assert rows["sepal_length"].tolist() == plot.selection()["sepal_length"].tolist()
    assert set(rows["note"]) == {"'=1+1"}
    picture = np.asarray(Image.open(io.BytesIO(page.download("Picture (PNG)"))).convert("RGB"))
    assert picture.shape[1] >= 1000
    assert 0.01 < (np.ptp(picture, axis=2) > 40).mean() < 0.5


def test_copy_as_python_rebuilds_the_view(new_bridge):
    plot = pcp.ParallelCoordinates(iris(), color="species")
    page = new_bridge(permissions=["clipboard-read", "clipboard-write"]).show(plot)
    page.drag_axis("species", "sepal_width")
    page.brush("petal_width", 0.2, 0.6)
    page.press("Export")
    page.press("Copy as Python")
    expect(page.root.get_by_text("Copied.")).to_be_visible()
    names = {"df": iris()}
    exec(page.page.evaluate("navigator.clipboard.readText()"), names)
    assert names["plot"].view_state() == plot.view_state()


@pytest.mark.parametrize("rows", [100, 20_000])
def test_row_names_head_the_tooltip_and_lead_the_table_and_the_csv(show, open_saved, rows):
    table = with_a_stray(rows).set_index("name")
    plot = pcp.ParallelCoordinates(table, brushes={"v0": [(40, 41)]})
    for page in (open_saved(plot), show(plot)):
        page.page.mouse.move(*on_the_stray(page))
        expect(page.root.locator(".pcp-tooltip .pcp-row-heading")).to_have_text("row 7")
        expect(page.root.locator(".pcp-tooltip .pcp-name")).to_have_text(["v0", "v1"])
        page.click_at(on_the_stray(page))
        expect(page.root.locator(".pcp-pin .pcp-row-heading")).to_have_text("row 7")
        page.press("Table of selected rows")
        region = page.root.get_by_role("region", name="Selected rows")
        expect(region.locator("thead th")).to_have_text(["name", "v0", "v1"])
        expect(region.get_by_role("rowheader")).to_have_text(["row 7"])
        saved = pd.read_csv(io.BytesIO(page.download("Selected rows (CSV)")))
        assert (list(saved), saved["name"].tolist()) == (["name", "v0", "v1"], ["row 7"])


@pytest.mark.parametrize("kind", [pcp.ParallelCoordinates, pcp.compare, pcp.ParallelCoordinates3D])
def test_every_level_of_an_index_names_a_row_and_sorts_the_table(show, kind):
    index = pd.MultiIndex.from_product([["<b>x</b>", "y"], ["p", "q"]], names=["site", "run"])
    page = show(kind(pd.DataFrame({"a": [1, 2, 3, 5], "b": [4, 2, 3, 1]}, index), pinned=[1]))
    expect(page.root.locator(".pcp-pin .pcp-row-heading")).to_have_text("<b>x</b> · q")
    page.press("Table of selected rows")
    region = page.root.get_by_role("region", name="Selected rows")
    region.get_by_role("button", name="run").click()
    expect(region.locator("[aria-sort]")).to_have_text("run")
    expect(region.locator("tbody th:nth-child(2)")).to_have_text(list("ppqq"))
