"""keep(), exclude() and reset_rows(), held against pandas."""

import gc
import json
import weakref

import numpy as np
import pandas as pd
import pytest
from support.kernel import Page
from support.mixed import trial

import pcpwidget as pcp

WIDGETS = [pcp.ParallelCoordinates, pcp.compare, pcp.ParallelCoordinates3D, pcp.GrandTour]


def shop(n=400, seed=0):
    random = np.random.default_rng(seed)
    frame = pd.DataFrame(
        {
            "price": random.lognormal(3, 1, n).round(2),
            "kind": random.choice(["book", "game", "tool", "toy"], n),
            "gain": random.normal(1, 2, n).round(3),
            "stars": random.integers(1, 5, n),
        }
    )
    frame.loc[::17, "price"] = np.nan
    frame.loc[::23, "kind"] = None
    return frame


SHOP = shop()
CHEAP, TOYS = SHOP["price"].between(5, 40), SHOP["kind"] == "toy"


def drilled(widget=pcp.ParallelCoordinates, **settings):
    plot = widget(SHOP, brushes={"price": (5, 40)}, **settings)
    plot.keep()
    plot.brushes = {"kind": ["toy"]}
    plot.exclude()
    return plot


def assert_rows(plot, wanted, frame=SHOP):
    np.testing.assert_array_equal(plot.selected, wanted)
    pd.testing.assert_frame_equal(plot.selection(), frame[wanted])
    assert plot.selected_count == wanted.sum()


def colors(plot):
    paint = plot._scene.paint()
    return np.array(paint.palette["light"])[paint.index]


@pytest.mark.parametrize("widget", WIDGETS)
def test_each_step_narrows_and_is_one_undo(widget):
    plot = drilled(widget)
    assert plot.brushes == {}
    assert_rows(plot, CHEAP & ~TOYS)
    plot.brushes = {"gain": (0, None)}
    assert_rows(plot, CHEAP & ~TOYS & (SHOP["gain"] >= 0))
    plot.reset_rows()
    assert_rows(plot, SHOP["gain"] >= 0)
    for wanted in (CHEAP & ~TOYS & (SHOP["gain"] >= 0), CHEAP & ~TOYS, CHEAP & TOYS, CHEAP):
        assert plot.undo()
        assert_rows(plot, wanted)
    assert len(plot.narrowed) == 1
    plot.undo()
    assert (plot.narrowed, plot.brushes) == ([], {"price": [(5, 40)]})
    plot.redo()
    assert plot._scene.table.n_rows == CHEAP.sum()


@pytest.mark.parametrize("widget", WIDGETS)
def test_states_code_and_captions_hold_the_steps(widget):
    plot, other = drilled(widget, color="kind", labels={"price": "Price"}), widget(SHOP)
    other.restore(json.dumps(plot.view_state()))
    names = {"df": SHOP}
    exec(plot.to_python(), names)
    for rebuilt in (other, names["plot"]):
        assert_rows(rebuilt, CHEAP & ~TOYS)
    texts = " ".join(t.get_text() for ax in plot.to_matplotlib().axes for t in ax.texts)
    steps = f"kept {CHEAP.sum()} by Price", f"excluded {(CHEAP & TOYS).sum()} by kind"
    assert " \u203a ".join(["All 400 rows", *steps]) in " ".join(texts.split())


def test_the_plot_is_that_of_the_rows_left():
    settings = {"color": "kind", "facet": "stars", "histograms": True, "ranges": {"gain": (-9, 9)}}
    plot = drilled(**settings)
    fresh = pcp.ParallelCoordinates(SHOP[CHEAP & ~TOYS].reset_index(drop=True), **settings)
    ours, theirs = Page(plot).state, Page(fresh).state
    for slot, other in zip(ours["_column_slots"], theirs["_column_slots"], strict=True):
        assert ours[slot] == theirs[other]
    for name in ("_weights", "_facets"):
        assert ours[name] == theirs[name]
    assert ours["_paint"]["swatches"] == theirs["_paint"]["swatches"]
    assert plot.optimize().score == fresh.optimize().score
    by_row = plot.optimize(measure="separation", classes=SHOP["stars"].to_numpy())
    assert by_row.score == pytest.approx(
        fresh.optimize(measure="separation", classes="stars").score
    )


@pytest.mark.parametrize(
    "color",
    [
        "kind",
        "stars",
        "neighbors",
        "clusters",
        SHOP["price"].to_numpy(),
        list(SHOP["kind"]),
        np.random.default_rng(0).random((400, 3)),
    ],
    ids=["classes", "numbered classes", "neighbors", "clusters", "values", "labels", "rgb"],
)
def test_rows_keep_their_colours(color):
    brushes = {"kind": ["game", "toy", None], "stars": (2, 4), "price": [(5, 40), None]}
    plot = pcp.ParallelCoordinates(SHOP, color=color, brushes=brushes)
    before = colors(plot)[plot.selected]
    plot.keep()
    np.testing.assert_array_equal(colors(plot), before)


def test_a_step_on_colours_given_by_row_outlives_them():
    labels = np.where(SHOP["gain"] > 2, "high", "low")
    plot = pcp.ParallelCoordinates(SHOP, color=labels, brushes={"price": (5, 40)})
    plot.keep()
    plot.brushes = {"color": ["high"]}
    plot.exclude()
    plot.color = "kind"
    other = pcp.ParallelCoordinates(SHOP)
    other.restore(json.dumps(plot.view_state()))
    assert_rows(other, CHEAP & (labels == "low"))
    plot.set_data(SHOP[::-1])
    assert "exclude by color in narrowed" in " ".join(plot.notices)
    assert plot.selected_count == CHEAP.sum()


@pytest.mark.parametrize("seed", range(6))
def test_a_step_has_the_rows_that_were_selected_whatever_the_scales(seed):
    random = np.random.default_rng(seed)
    plot = pcp.ParallelCoordinates(
        SHOP,
        scales={"price": ["log", "quantile", "robust"][seed % 3]},
        align=["range", "zscore"][seed % 2],
        categories={"kind": ["toy", "book"]},
        brushes={"kind": ["book"]},
    )
    left = np.ones(len(SHOP), bool)
    for keeps in (False, True, False, True):
        picked = plot.selected
        (plot.keep if keeps else plot.exclude)()
        left = picked if keeps else left & ~picked
        assert_rows(plot, left)
        a, b = random.choice(SHOP.columns, 2, replace=False)
        plot.brush_slope(a, b, *((-0.5, 0.6) if not keeps else (0.2, 1)))
    plot.update(linear_brushes=[], scales={}, align="range", categories={})
    other = pcp.ParallelCoordinates(SHOP)
    other.restore(json.dumps(plot.view_state()))
    assert_rows(other, left)


@pytest.mark.parametrize(
    ("brushes", "action", "message"),
    [
        ({}, "keep", "nothing to keep; brush some first"),
        ({}, "exclude", "nothing to exclude"),
        ({"price": (-2, -1)}, "keep", r"\(price\) select no row"),
        ({"kind": ["toy"]}, "keep", "select no row"),
        ({"price": (0, 50)}, "exclude", "select every row"),
    ],
)
def test_a_refused_step_leaves_the_plot_as_it_was(brushes, action, message):
    plot = drilled()
    plot.brushes = brushes
    page, before = Page(plot), plot._scene
    with pytest.raises(ValueError, match=message):
        getattr(plot, action)()
    page.send("narrow", action=action)
    assert message[-8:] in page.failure
    assert plot._scene is before


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("keep", "a step of narrowed is a dict"),
        ({"action": "drop", "brushes": {"price": (1, 9)}}, "unknown action"),
        ({"action": "keep", "brush": {}}, "did you mean 'brushes'"),
        ({"action": "keep", "brushes": {"prize": (1, 9)}}, "did you mean 'price'"),
        ({"action": "keep", "rows": {"color": "400:AAAA"}}, "damaged"),
    ],
)
def test_a_bad_step_is_explained(step, message):
    with pytest.raises(ValueError, match=message):
        pcp.ParallelCoordinates(SHOP, narrowed=[step])


def test_pins_are_rows_of_the_table_that_came_in():
    left = np.flatnonzero(CHEAP & ~TOYS)
    plot = drilled(pinned=[0, int(left[-1])])
    assert plot.pinned == [0, left[-1]]
    assert plot._scene.pinned == [len(left) - 1]
    assert any("1 pinned row is among the rows left out" in notice for notice in plot.notices)
    plot.facet = "stars"
    plot.to_matplotlib()


def test_settings_that_suit_only_some_rows_give_way():
    frame = SHOP.assign(batch=np.arange(400) // 10)
    plot = pcp.ParallelCoordinates(frame, ranges={"price": (100, None)})
    plot.brushes = {"gain": (0.1, None), "batch": (0, 5), "price": (0, 50)}
    plot.keep()
    assert plot.ranges == {"price": (100, SHOP["price"].max())}
    plot.update(scales={"gain": "log"}, facet="batch")
    plot.brush_slope("gain", "stars", 0, 1)
    plot.reset_rows()
    assert (plot.scales, plot.facet, plot.linear_brushes) == ({"gain": "symlog"}, None, [])
    assert all(word in " ".join(plot.notices) for word in ("symlog", "strips", "cleared"))
    plot.undo()
    assert (plot.scales, plot.facet) == ({"gain": "log"}, "batch")


def test_another_table_keeps_the_steps_that_apply():
    plot, other = drilled(color="kind"), shop(300, seed=1)
    plot.set_data(other)
    assert_rows(plot, other["price"].between(5, 40) & (other["kind"] != "toy"), other)
    other = other.drop(columns="price")
    plot.set_data(other)
    assert "keep by price in narrowed" in " ".join(plot.notices)
    assert_rows(plot, other["kind"] != "toy", other)
    plot.brushes = {"kind": ["book", "game"]}
    plot.keep()
    other = other[other["kind"] != "game"]
    plot.set_data(other)
    assert_rows(plot, other["kind"] == "book", other)


def test_excluding_the_front_again_and_again_peels_off_the_ranks():
    objectives = {"price": "min", "gain": "max"}
    plot, ranks = pcp.ParallelCoordinates(SHOP), np.asarray(pcp.pareto_rank(SHOP, objectives))
    for narrow in (plot.exclude, plot.exclude, plot.keep):
        plot.select_front(objectives)
        narrow()
    assert not plot.front
    other = pcp.ParallelCoordinates(SHOP)
    other.restore(json.dumps(plot.view_state()))
    assert_rows(other, ranks == 2)


def test_linked_widgets_narrow_together():
    plot, tour = drilled(), pcp.GrandTour(SHOP)
    pcp.link(plot, tour)
    assert_rows(tour, CHEAP & ~TOYS)
    tour.linear_brushes = [{"weights": {"gain": 1, "price": 1}, "range": (0.5, 1.2)}]
    picked = tour.selected
    tour.keep()
    assert_rows(plot, picked)
    Page(plot).send("widen", steps=1)
    assert_rows(tour, CHEAP)


def test_history_holds_no_copy_of_the_rows():
    plot, copies = pcp.ParallelCoordinates(SHOP), []
    for high in (90, 70, 50, 30):
        plot.brushes = {"price": (0, high)}
        plot.optimize()
        plot.keep()
        copies.append(weakref.ref(plot._scene.table.columns["gain"]))
    gc.collect()
    assert [copy() is not None for copy in copies] == [False, False, False, True]


@pytest.mark.parametrize("action", ["keep", "exclude"])
def test_a_slope_on_a_column_with_an_unused_level_keeps_its_rows(action):
    table = trial()
    plot = pcp.ParallelCoordinates(table)
    plot.brush_slope("ward", "age", -0.2, 0.15)
    selected = plot.selected
    getattr(plot, action)()
    assert plot.selection().equals(table[selected if action == "keep" else ~selected])
