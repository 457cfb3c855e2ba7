"""Colours, scales and measures in a saved page, held against a live widget with the same ones."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from support.tables import clusters, iris, messy

import pcpwidget as pcp

RUNS = messy(300).assign(spikes=lambda t: np.where(t.index % 60, t.index % 17 - 5.5, 900))
AXES = ["optimizer", "learning rate", "dropout", "spikes", "loss"]
TEXTS = ".pcp-count, .pcp-legend, .pcp-ticks, .pcp-weight, .pcp-xy-about > :last-child"


def set_scale(page, name, kind):
    page.title(name).first.click()
    page.choose("Scale", kind)


def set_color(page, name):
    page.choose("Colour by", f":{name}" if name else "none", menu="View")


def option(page, label, value):
    return page.root.get_by_label(label, exact=True).locator(f"option[value='{value}']")


def seen(page):
    page.page.mouse.move(0, 0)
    page.settle()
    notices = page.root.locator(".pcp-notices li, .pcp-notices:not(:has(li))").all_text_contents()
    return {
        "texts": page.root.locator(TEXTS).all_text_contents(),
        "notices": sorted(notices),
        "chips": page.root.locator(".pcp-scale-chip[data-for]").all_text_contents(),
        "marks": page.root.locator(".pcp-xy-cells, .pcp-xy-grid, .pcp-xy-fit").evaluate_all(
            "paths => paths.map(path => path.getAttribute('d'))"
        ),
        "scores": [
            re.sub(r", optimal| \(optimum .*?\)", "", s) for s in page.score().all_inner_texts()
        ],
    }


def pictures(page):
    return page.root.locator("canvas").evaluate_all("all => all.map(each => each.toDataURL())")


def assert_alike(saved, live):
    in_file, in_kernel = seen(saved), seen(live)
    # The file says nothing of a column that it does not hold.
    held = saved.root.locator("[data-axis]").evaluate_all("all => all.map(a => a.dataset.axis)")
    absent = [repr(name) for name in RUNS if name not in held]
    for notices in (in_file, in_kernel):
        notices["notices"] = [
            n for n in notices["notices"] if n and not any(a in n for a in absent)
        ]
    assert in_file == in_kernel
    assert [a == b for a, b in zip(pictures(saved), pictures(live), strict=True)].count(False) == 0


@pytest.fixture
def both(show, open_saved):
    return lambda widget: (open_saved(widget), show(widget))


def test_colours_scales_and_measures_combine_and_undo_as_they_do_live(both):
    brushes = {"learning rate": (2e-5, 0.01)}
    plot = pcp.ParallelCoordinates(
        RUNS, order=AXES, color="batch", brushes=brushes, lines="bundled"
    )
    saved, live = both(plot)
    first = seen(saved), pictures(saved)
    steps = [
        lambda page: set_color(page, "learning rate"),
        lambda page: page.press("Try a log scale for learning rate"),
        lambda page: page.choose("Measure", "spearman"),
        lambda page: set_scale(page, "spikes", "symlog"),
        lambda page: set_color(page, "optimizer"),
        lambda page: page.press("Optimize"),
        lambda page: set_scale(page, "spikes", "robust"),
    ]
    for step in steps:
        step(saved), step(live)
        assert_alike(saved, live)
        assert saved.order() == plot.order
    assert plot.scales == {"learning rate": "log", "spikes": "robust"}
    bars = [page.explanation(page.root.locator(".pcp-weight").nth(1)) for page in (saved, live)]
    assert bars[0] == bars[1]

    saved.press("Export")
    saved.press("Copy as Python")
    made = {"df": RUNS}
    exec(saved.root.get_by_label("Python code").input_value(), made)
    for name in ("color", "scales", "measure", "brushes"):
        assert getattr(made["plot"], name) == getattr(plot, name)
    saved.key("Escape")
    for _ in steps:
        saved.press("Undo")
    assert (seen(saved), pictures(saved)) == first


def test_each_measure_has_its_weights_and_its_proved_order(both):
    settings = {"color": "species", "scales": {"petal_width": "log"}, "measure": "euclidean"}
    plot = pcp.ParallelCoordinates(iris(), **settings)
    saved, live = both(plot)
    options = saved.root.get_by_label("Measure", exact=True).locator("option:not([disabled])")
    offered = options.evaluate_all("all => all.map(each => each.value)")
    assert offered == ["mutual_information", "pearson", "spearman", "euclidean"]
    for measure in offered:
        for page in (saved, live):
            page.choose("Measure", measure)
            page.press("Optimize")
            expect(page.score()).to_contain_text("optimal")
        assert_alike(saved, live)
        assert saved.order() == plot.order


def test_separation_and_the_target_need_the_saved_colour(both):
    plot = pcp.ParallelCoordinates(RUNS, order=AXES, color="loss", measure="separation")
    saved, live = both(plot)
    saved.press("View")
    expect(option(saved, "Colour by", ":optimizer")).to_be_disabled()
    expect(saved.root.get_by_role("note").first).to_contain_text("Keep the colour as saved")
    saved.key("Escape")
    for page in (saved, live):
        page.choose("Measure", "spearman")
        set_scale(page, "dropout", "quantile")
        page.choose("Method", "target")
        page.press("Optimize")
        expect(page.score()).to_have_text("ordered by loss")
    assert saved.order() == plot.order
    set_color(saved, "optimizer")
    expect(option(saved, "Measure", "separation")).to_be_disabled()
    order = saved.order()
    saved.button("Optimize").click(force=True)
    expect(saved.root.locator(".pcp-messages")).to_contain_text("target for the saved colour")
    assert saved.order() == order


@pytest.mark.parametrize(
    "change",
    [
        lambda page: page.choose("Measure", "spearman"),
        lambda page: set_scale(page, "loss", "log"),
        lambda page: page.press("Flip loss"),
    ],
    ids=["measure", "scale", "flip"],
)
def test_the_xy_overlay_is_shown_only_while_it_holds(both, change):
    settings = {"scatter": ["dropout", "loss"], "measure": "crossings"}
    saved, live = both(pcp.ParallelCoordinates(RUNS, order=AXES, **settings))
    for page in (saved, live):
        set_color(page, "optimizer")
    assert_alike(saved, live)
    for page in (saved, live):
        change(page)
        page.settle()
    expect(saved.root.locator(".pcp-xy-about")).to_contain_text("this pair needs Python")
    assert not any(seen(saved)["marks"])
    weight = live.root.locator(".pcp-xy-weight").inner_text()
    expect(saved.root.locator(".pcp-xy-weight")).to_have_text(weight)
    for page in (saved, live):
        page.press("Undo")
    assert_alike(saved, live)


def test_brushes_drawn_in_the_page_keep_their_rows_on_other_scales(open_saved):
    page = open_saved(pcp.ParallelCoordinates(RUNS, order=AXES[1:]))
    set_scale(page, "learning rate", "log")
    page.brush("learning rate", 0.05, 0.12)
    page.brush("learning rate", 0.5, 0.9)
    page.title("learning rate").click()
    page.press("Rising")
    rows, count = page.download("Selected rows (CSV)"), page.count()
    assert 10 < count < 150
    for name, kind in [("learning rate", "linear"), ("dropout", "quantile"), (AXES[1], "robust")]:
        set_scale(page, name, kind)
        assert page.count() == count
    assert page.download("Selected rows (CSV)") == rows


def test_facets_arcs_and_rows_left_take_new_colours_and_scales(both):
    classes = np.arange(len(RUNS)) % 3
    settings = {"facet": "warm start", "axis_shape": "arc", "color": classes}
    table = RUNS.astype({"loss": "float32"})
    plot = pcp.ParallelCoordinates(table, order=["started", "optimizer", "loss"], **settings)
    plot.brushes = {"spikes": (-5.5, 6)}
    plot.keep()
    plot.brushes = {"color": (0, 1)}
    saved, live = both(plot)
    for page in (saved, live):
        set_scale(page, "started", "quantile")
        set_scale(page, "loss", "log")
        set_color(page, "started")
    assert_alike(saved, live)


def test_a_comparison_is_scored_anew_and_says_that_its_other_figures_need_python(both):
    saved, live = both(pcp.compare(RUNS, ["table", "optimal"], columns=AXES, height=150))
    board = saved.root.locator(".pcp-board")
    as_saved = board.text_content()
    set_color(saved, "optimizer")
    expect(board).to_have_text(as_saved)
    steps = [
        lambda page: page.press("Try a log scale for learning rate"),
        lambda page: page.choose("Measure", "pearson"),
    ]
    for step in steps:
        step(saved), step(live)
        assert seen(saved)["scores"] == seen(live)["scores"]
        expect(saved.root.locator(".pcp-notices")).to_contain_text("other figures need Python")
        expect(board.locator("tbody tr").first.locator("td")).to_have_text(
            [re.compile(r"\d"), *"\N{EN DASH}" * 4]
        )
        saved.press("Undo"), live.press("Undo")
        expect(board).to_have_text(as_saved)
    expect(saved.root.get_by_label("Measure of table")).to_be_disabled()


def test_3d_takes_scales_only_where_they_move_no_axis(both, open_saved):
    columns = [*AXES[:2], "loss"]
    saved, live = both(pcp.ParallelCoordinates3D(RUNS, columns=columns, plane="ranks"))
    for page in (saved, live):
        page.title("learning rate").press("Enter")
        page.choose("Scale", "log")
        set_color(page, "learning rate")
    assert_alike(saved, live)
    saved = open_saved(pcp.ParallelCoordinates3D(RUNS, columns=columns))
    saved.title("loss").press("Enter")
    expect(saved.root.get_by_label("Scale", exact=True)).to_be_disabled()
    expect(saved.root.get_by_role("note")).to_contain_text("move the axes on the floor")


def test_a_guided_tour_takes_the_colours_that_leave_its_guide_alone(both):
    saved, live = both(pcp.GrandTour(iris(), guide="holes", playing=False))
    for page in (saved, live):
        set_color(page, "petal_width")
    assert_alike(saved, live)
    saved.press("View")
    expect(option(saved, "Colour by", ":species")).to_be_disabled()
    expect(saved.root.get_by_role("note").first).to_contain_text("what the guide looks for")


def test_what_a_page_lacks_is_off_with_its_reason(open_saved):
    page = open_saved(pcp.ParallelCoordinates(clusters(1500)))
    page.title("v3").click()
    expect(option(page, "Scale", "log")).to_have_attribute("title", re.compile("above zero"))
    page.choose("Scale", "quantile")
    for label, value, reason in [
        ("Measure", "outliers", "This measure needs Python"),
        ("Measure", "pearson", "on other scales needs Python"),
        ("Method", "component", "This method needs Python"),
    ]:
        expect(option(page, label, value)).to_be_disabled()
        expect(option(page, label, value)).to_have_attribute("title", re.compile(reason))
    page.press("Undo")
    page.choose("Measure", "pearson")
    page.title("v2").click()
    expect(page.root.get_by_label("Scale", exact=True)).to_be_disabled()
    expect(page.root.get_by_role("note")).to_contain_text("a measure that no scale changes")


def test_a_large_page_changes_colours_and_says_why_no_more(open_saved):
    table = clusters(90_000, 2)
    page = open_saved(pcp.ParallelCoordinates(table))
    set_color(page, "group")
    page.press("b")
    assert page.count() == (table.group == "b").sum()
    measure = page.root.get_by_label("Measure", exact=True)
    expect(measure).to_be_disabled()
    expect(measure).to_have_attribute("title", re.compile("270,000 cells.*set measure="))
    page.title("v0").click()
    expect(page.root.get_by_label("Scale", exact=True)).to_be_disabled()
    expect(page.root.get_by_role("note")).to_contain_text("up to 250,000. Plot fewer rows")
    page.key("Escape")
    page.press("View")
    page.root.get_by_text("What needs Python").click()
    expect(page.root.get_by_role("note")).to_contain_text(["scales", "measures", "Ranges"])


def test_aligned_axes_keep_their_scales_and_take_colours(both):
    saved, live = both(pcp.ParallelCoordinates(iris(), align="shared"))
    for page in (saved, live):
        set_color(page, "petal_width")
        page.choose("Measure", "pearson")
    assert_alike(saved, live)
    saved.title("petal_width").click()
    expect(saved.root.get_by_role("note")).to_contain_text("the axes are aligned")


def test_weights_of_a_selection_and_of_a_pair_off_the_axes_follow(both):
    settings = {"brushes": {"loss": (0, 0.7)}, "scatter": ["dropout", "spikes"]}
    plot = pcp.ParallelCoordinates(RUNS, order=AXES[:3], flipped=["dropout"], **settings)
    plot.optimize(rows="selected")
    saved, live = both(plot)
    for page in (saved, live):
        page.choose("Measure", "spearman")
        set_scale(page, "dropout", "quantile")
        page.settle()
    for selector in (".pcp-weight", ".pcp-xy-weight"):
        expect(saved.root.locator(selector)).to_have_text(
            live.root.locator(selector).all_text_contents()
        )
    expect(saved.score()).to_contain_text(f"{plot.selected_count} selected rows")
    for page in (saved, live):
        page.press("Undo")
    saved.press("Optimize")
    assert saved.order() == plot.optimize(rows="selected").columns
    expect(saved.score()).to_contain_text(f"{plot.selected_count} selected rows")
