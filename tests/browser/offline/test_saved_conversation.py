"""A reader's view of a saved page: it is kept, it can be sent, and Python gets the same rows."""

import base64
import io
import re
import zlib

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support.gestures import Plot
from support.kernel import WIDGETS
from support.mixed import trial
from support.tables import iris

import pcpwidget as pcp

TABLE = trial()


def rows_in_csv(saved):
    return pd.read_csv(io.BytesIO(saved.download("Selected rows (CSV)"))).iloc[:, 0].tolist()


def bounds(saved, name):
    return saved.axis(name).locator(".pcp-bounds text").all_text_contents()


def reloaded(saved):
    saved.page.reload()
    saved.drawn()
    return saved


def assert_python_agrees(saved, table=TABLE, make=pcp.ParallelCoordinates):
    """Code, view state and link each give the rows that the page's CSV lists."""
    widgets = [saved.rebuilt(table), make(table), make(table)]
    widgets[1].restore(saved.copied("Copy view state"))
    widgets[2].restore(saved.copied("Copy link"))
    wanted = rows_in_csv(saved)
    assert len(wanted) == saved.count()
    for widget in widgets:
        assert widget.selection().index.tolist() == wanted
    return widgets[0]


def test_a_readers_work_survives_a_reload_and_reaches_python(open_saved):
    saved = open_saved(pcp.ParallelCoordinates(TABLE, color="ward", brushes={"age": (25, 75)}))
    assert "#" not in saved.page.url
    saved.drag_axis("score", "dose")
    saved.press("Flip age")
    saved.brush("dose", 0.02, 0.4)
    saved.brush("seen", 0.1, 0.93)
    saved.press("north")
    saved.press("east")
    saved.title("dose").click()
    saved.choose("Scale", "log")
    order, count = saved.order(), saved.count()
    assert 20 < count < 120

    assert (reloaded(saved).order(), saved.count()) == (order, count)
    saved.page.goto("about:blank")
    saved.page.go_back()
    saved.drawn()
    plot = assert_python_agrees(saved)
    assert (plot.order, plot.flipped, plot.scales) == (order, ["age"], {"dose": "log"})
    assert plot.selected_count == count
    for _ in range(7):
        saved.press("Undo")
    assert "#" not in saved.page.url


def test_a_link_opens_in_a_copy_of_the_file_and_in_no_other(open_saved, new_page, tmp_path):
    saved = open_saved(pcp.ParallelCoordinates(TABLE))
    saved.brush("age", 0.2, 0.6)
    link, page = saved.copied("Copy link"), new_page()
    for name, table in {"copy": TABLE, "other": trial(seed=1)}.items():
        pcp.ParallelCoordinates(table).save(tmp_path / f"{name}.html")

    def opened(name, text):
        page.goto((tmp_path / f"{name}.html").as_uri())
        other = Plot(page, page.locator(".pcpwidget"))
        other.press("Export")
        other.root.get_by_label("Paste a link to open it").fill(text)
        with page.expect_event("load"):
            page.keyboard.press("Enter")
        other.drawn()
        return other

    assert opened("copy", link).count() == saved.count()
    with pytest.warns(match="made on a table of 240 rows, and this one has 100"):
        pcp.ParallelCoordinates(TABLE[:100]).restore(link)
    for name, text, words in [("other", link, "another file"), ("copy", link[:-20], "cut short")]:
        other = opened(name, text)
        expect(other.root.get_by_role("alert")).to_contain_text(words)
        assert other.count() == len(TABLE)


def test_the_labels_of_a_brush_are_its_bounds(open_saved):
    rng = np.random.default_rng(0)
    table = pd.DataFrame(
        {
            "mass": rng.integers(108, 253, 3000) * 25,
            "single": rng.normal(size=3000).astype("float32"),
            "half": rng.normal(size=3000).astype("float16"),
            "wide": rng.lognormal(0, 3, 3000),
        }
    )
    saved = open_saved(pcp.ParallelCoordinates(table, scales={"wide": "log"}))
    for name in [*table, "mass", "mass"]:
        saved.brush(name, rng.uniform(0.05, 0.45), rng.uniform(0.55, 0.95))
        text = saved.axis(name).get_by_role("slider").first.get_attribute("aria-valuetext")
        ends = tuple(map(float, text.split(" to ")))
        assert pcp.ParallelCoordinates(table, brushes={name: ends}).selected_count == saved.count()
        assert saved.rebuilt(table).brushes == {name: [ends]}
        saved.press("Clear all brushes")


def test_moving_one_end_keeps_a_bound_that_splits_the_rows_of_a_code(open_saved):
    table = pd.DataFrame({"x": [0, *(50 + np.arange(20) * 1e-7), 60, 70, 100], "y": range(24)})
    saved = open_saved(pcp.ParallelCoordinates(table, brushes={"x": (50 + 1e-6, 65)}))
    saved.drag(saved.point("x", 0.65), saved.point("x", 0.8))
    assert saved.count() == 12
    assert_python_agrees(saved, table)


def test_removing_one_of_two_values_that_share_a_code_takes_its_rows_away(open_saved):
    table = pd.DataFrame({"x": [0, *(50 + np.arange(20) * 1e-7), 100], "y": range(22)})
    brush = [(value, value) for value in table.x[[3, 9]]]
    saved = open_saved(pcp.ParallelCoordinates(table, brushes={"x": brush}))
    saved.root.get_by_role("slider", name="Brush 1 on x", exact=True).press("Delete")
    expect(saved.root.locator(".pcp-count")).to_contain_text("1 of 22")
    assert assert_python_agrees(saved, table).selection().index.tolist() == [9]


def test_a_front_keeps_its_rows_under_a_readers_brush(open_saved):
    plot = pcp.ParallelCoordinates(TABLE, objectives={"dose": "min", "score": "max"}, front=True)
    saved = open_saved(plot)
    assert assert_python_agrees(saved).front
    saved.brush("age", 0.0, 0.85)
    assert 0 < assert_python_agrees(saved).selected_count < plot.selected_count


@pytest.mark.parametrize("kind", ["compare", "plot3d", "tour"])
def test_the_other_widgets_come_home_too(open_saved, kind):
    widget = WIDGETS[kind](TABLE, color="ward", brushes={"age": (20, 70)})
    widget.keep()
    saved = open_saved(widget)
    saved.press("west")
    if kind == "tour":
        saved.press("Step")
        box = saved.root.locator("canvas").last.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        saved.drag((x - 90, y - 120), (x + 60, y + 90))
    count = saved.count()
    rebuilt = assert_python_agrees(reloaded(saved), make=WIDGETS[kind])
    assert 0 < rebuilt.selected_count == count < widget.selected_count
    if kind == "tour":
        assert rebuilt.linear_brushes and not np.allclose(rebuilt.rotation, np.eye(6))


def test_a_page_without_exact_values_gives_exact_rows_and_refuses_a_csv(new_page, tmp_path):
    table = pd.DataFrame(np.random.default_rng(0).lognormal(size=(54_000, 10))).add_prefix("v")
    with pytest.warns(match="approximate"):
        page = pcp.ParallelCoordinates(table)._offline_page(in_cell=True)
    (tmp_path / "plot.html").write_text(page, encoding="utf-8")
    saved = Plot(page := new_page(), page.locator(".pcpwidget"))
    page.goto((tmp_path / "plot.html").as_uri())
    saved.drawn()
    saved.brush("v1", 0.02, 0.3)
    assert all(text.startswith("≈") for text in bounds(saved, "v1"))
    assert 1000 < saved.rebuilt(table).selected_count == saved.count()
    saved.press("Export")
    saved.press("Selected rows (CSV)")
    expect(saved.root.get_by_role("alert")).to_contain_text("too large to hold exact values")


def test_the_csv_numbers_the_rows_of_the_table_that_came_in(open_saved):
    plot = pcp.ParallelCoordinates(iris(), brushes={"species": ["virginica"]})
    plot.keep()
    saved = open_saved(plot)
    saved.brush("petal_width", 0.5, 1.05)
    read = pd.read_csv(io.BytesIO(saved.download("Selected rows (CSV)")), index_col="row")
    assert len(read) == saved.count()
    assert read.petal_width.tolist() == iris().petal_width[read.index].tolist()


def test_optimize_leaves_hidden_axes_hidden_and_claims_nothing(open_saved):
    saved = open_saved(pcp.ParallelCoordinates(iris()))
    saved.press("Columns")
    for name in ("sepal_width", "petal_length"):
        saved.root.get_by_role("checkbox", name=name).uncheck()
    saved.key("Escape")
    saved.press("Optimize")
    assert sorted(saved.order()) == ["petal_width", "sepal_length", "species"]
    expect(saved.score()).not_to_contain_text("optimal")
    expect(saved.root.get_by_role("alert")).to_contain_text("less those hidden")


def test_the_label_names_the_method_that_ran(open_saved):
    rng = np.random.default_rng(0)
    near = rng.integers(0, 8, 600)
    table = {"far": near % 4, "near": near, "admit": near > 3}
    plot = pcp.ParallelCoordinates(table, color="admit")
    assert plot.optimize().columns == pcp.find_order(table, "target", target="admit").columns
    saved = open_saved(plot)
    for method, words in [
        (None, "optimal"),
        ("target", "ordered by admit"),
        ("optimal", "optimal"),
    ]:
        if method:
            saved.choose("Method", method)
            saved.press("Optimize")
        expect(saved.score()).to_contain_text(words)


def file_content(widget):
    """All that the file holds, unpacked."""
    packed = re.search(r'id="plot">([^<]*)<', widget.to_html())[1]
    return zlib.decompress(base64.b64decode(packed))


@pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
@pytest.mark.parametrize("hover", [None, []])
def test_the_file_holds_only_the_columns_that_its_author_named(make, hover):
    people = TABLE.assign(mailbox=[f"p{i}@example.org" for i in range(len(TABLE))])
    people.index = pd.Index([f"secret-{i}" for i in range(len(TABLE))], name="patient")
    content = file_content(make(people, columns=["age", "score"], hover=hover))
    for hidden in (b"example.org", b"mailbox", b"secret-", b"patient", b"smoker", b"north"):
        assert hidden not in content
    content = file_content(make(people, columns=["age", "score"], hover=["mailbox", "patient"]))
    assert b"p7@example.org" in content and b"secret-7" in content
