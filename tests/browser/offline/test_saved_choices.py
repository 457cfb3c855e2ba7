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
        RUNS, order=AXES, color="batch", brushes=brushes, lines="bundled", scatter=AXES[1::3]
    )
    saved, live = both(plot)
    first = seen(saved), pictures(saved)
    steps = [
        lambda page: set_color(page, "learning rate"),
        lambda page: page.press("Try a log scale for learning rate"),
        lambda page: page.choose("Measure", "pearson"),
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


def test_every_measure_has_its_weights_and_its_proved_order(open_saved):
    table = iris()
    page = open_saved(pcp.ParallelCoordinates(table, color="species"))
    set_scale(page, "petal_width", "log")
    live = pcp.ParallelCoordinates(table, color="species", scales={"petal_width": "log"})
    for measure in pcp.measures():
        page.root.get_by_label("Measure", exact=True).select_option(measure)
        page.button("Optimize").dispatch_event("click")
        page.settle()
        found = live.optimize(measure=measure)
        figure, claim = page.root.locator(".pcp-score-summary").inner_text().split(", ")
        score = float(figure.replace("\N{MINUS SIGN}", "-").replace(",", ""))
        assert (score, claim) == (pytest.approx(found.score, rel=0.005), "optimal")
        assert page.order() == found.columns


def test_separation_and_the_target_follow_the_colour(both):
    plot = pcp.ParallelCoordinates(RUNS, order=AXES, color="optimizer", measure="separation")
    saved, live = both(plot)
    for page in (saved, live):
        set_color(page, "loss")
        page.press("Optimize")
    assert_alike(saved, live)
    assert saved.score().inner_text() == live.score().inner_text()
    for page in (saved, live):
        page.choose("Method", "target")
        page.press("Optimize")
    assert saved.order() == plot.order
    expect(saved.score()).to_have_text("ordered by loss")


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


def test_a_comparison_is_scored_anew(both):
    saved, live = both(pcp.compare(RUNS, ["table", "optimal"], columns=AXES, height=150))
    steps = [
        lambda page: page.press("Try a log scale for learning rate"),
        lambda page: page.press("Undo"),
        lambda page: page.choose("Measure", "euclidean"),
    ]
    for step in steps:
        step(saved), step(live)
        expect(live.root.locator(".pcp-board")).to_have_text(
            saved.root.locator(".pcp-board").text_content()
        )
        assert_alike(saved, live)
    set_scale(saved, "loss", "quantile")
    expect(saved.root.locator(".pcp-notices")).to_contain_text("other figures need Python")
    expect(saved.root.get_by_label("Measure of table")).to_be_disabled()


def test_3d_moves_its_axes_for_a_scale(both):
    saved, live = both(pcp.ParallelCoordinates3D(RUNS, columns=[*AXES[:2], "loss"]))
    for page in (saved, live):
        page.title("learning rate").press("Enter")
        page.choose("Scale", "log")
        set_color(page, "learning rate")
    assert_alike(saved, live)
    saved.title("loss").press("Enter")
    expect(option(saved, "Scale", "log")).to_be_disabled()
    expect(saved.root.get_by_role("note")).to_contain_text("moves the axes on the floor")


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
    set_scale(page, "v1", "quantile")
    expect(option(page, "Measure", "outliers")).to_be_disabled()
    expect(option(page, "Method", "component")).to_be_disabled()
    page.choose("Measure", "pearson")
    set_scale(page, "v2", "symlog")
    expect(page.score()).not_to_contain_text("optim")
    order = page.order()
    page.button("Optimize").click(force=True)
    expect(page.root.locator(".pcp-messages")).to_contain_text("This order needs Python")
    assert page.order() == order
    page.title("v3").click()
    expect(option(page, "Scale", "log")).to_have_attribute("title", re.compile("above zero"))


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
        page.choose("Measure", "euclidean")
    assert_alike(saved, live)
    saved.title("petal_width").click()
    expect(saved.root.get_by_role("note")).to_contain_text("the axes are aligned")


def test_weights_of_a_selection_and_of_a_pair_off_the_axes_follow(both):
    settings = {"brushes": {"loss": (0, 0.7)}, "scatter": ["dropout", "spikes"]}
    plot = pcp.ParallelCoordinates(RUNS, order=AXES[:3], flipped=["dropout"], **settings)
    plot.optimize(rows="selected")
    saved, live = both(plot)
    for page in (saved, live):
        page.choose("Measure", "euclidean")
        set_scale(page, "dropout", "quantile")
    assert_alike(saved, live)
    expect(saved.score()).to_contain_text(f"{plot.selected_count} selected rows")
