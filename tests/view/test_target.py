"""A plot's target, and the columns that set its selection apart."""

import json

import duckdb
import numpy as np
import pytest
from support.kernel import WIDGETS, Page
from support.trials import trials

import pcpwidget as pcp
from pcpwidget.engines import rows as engine_rows
from pcpwidget.engines.backends.on_duckdb import DuckDB
from pcpwidget.view.derived import distinguishing

FRAME = trials(2000).drop(columns="grade")
SHARES = pcp.importance(FRAME, "loss")
ORDER = [*reversed(SHARES), "loss"]
LOW = {"loss": [(0, 10)]}


def texts(widget):
    return [
        text.get_text() for text in widget.to_matplotlib().findobj(lambda a: hasattr(a, "get_text"))
    ]


@pytest.fixture
def lazy(monkeypatch):
    monkeypatch.setattr(engine_rows, "SAMPLE_ROWS", 500)
    with duckdb.connect() as connection:
        yield connection.from_df(FRAME)


@pytest.mark.parametrize(
    "settings",
    [
        {"order": "target", "target": "loss"},
        {"order": "target", "color": "loss"},
        {"order": pcp.find_order(FRAME, "target", target="loss")},
    ],
)
def test_the_constructor_orders_by_a_target(settings):
    plot = pcp.ParallelCoordinates(FRAME, **settings)
    assert (plot.order, plot.target) == (ORDER, "loss")
    assert dict(Page(plot).state["_shares"]["shares"]) == SHARES


def test_a_target_is_one_step_and_is_stored():
    plot = pcp.ParallelCoordinates(FRAME)
    plot.optimize("target", target="loss", n_axes=4)
    restored, scope = pcp.ParallelCoordinates(FRAME), {"df": FRAME}
    restored.restore(json.dumps(plot.view_state()))
    exec(plot.to_python(), scope)
    for each in (plot, restored, scope["plot"]):
        assert (each.order, each.target) == (ORDER[-4:], "loss")
    plot.undo()
    assert (plot.order, plot.target) == (list(FRAME), None)


def test_the_selected_rows_alone_can_be_weighed():
    plot = pcp.ParallelCoordinates(FRAME, brushes={"solver": ["sgd"]})
    found = plot.optimize("target", target="loss", rows="selected")
    assert found.importance == pcp.importance(plot.selection(), "loss")
    shown = Page(plot).state["_shares"]
    assert (dict(shown["shares"]), shown["rows"]) == (found.importance, "the selected rows")
    with pytest.raises(pcp.InputError, match="only one class"):
        plot.optimize("target", target="solver", rows="selected")


@pytest.mark.parametrize("target", ["flat", "blank", "unknown"])
def test_a_bad_target_changes_nothing(target):
    plot = pcp.ParallelCoordinates(FRAME.assign(flat=1, blank=np.nan))
    before = plot.view_state()
    with pytest.raises(pcp.InputError, match="target"):
        plot.optimize("target", target=target)
    assert plot.view_state() == before


def test_a_figure_gives_the_shares_and_says_whether_they_are_the_order():
    plot = pcp.ParallelCoordinates(FRAME, order="target", target="loss")
    drawn = texts(plot)
    assert [t for t in drawn if t.endswith("%")] == [f"{SHARES[n]:.0%}" for n in ORDER[:-1]]
    assert any(text.startswith("Ordered by the share of loss") for text in drawn)
    plot.order = ORDER[::-1]
    assert any(text.startswith("Share of loss") for text in texts(plot))


def test_the_shares_follow_the_rows_that_are_kept():
    plot = pcp.ParallelCoordinates(FRAME, target="loss", brushes={"solver": ["sgd"]})
    page = Page(plot)
    plot.keep()
    assert dict(page.state["_shares"]["shares"]) == pcp.importance(plot.selection(), "loss")
    plot.target = "solver"
    assert "Nothing here can explain solver" in texts(plot)
    plot.set_data(FRAME.drop(columns="solver"))
    assert plot.target is None


def test_an_engine_weighs_only_the_rows_that_are_kept(lazy):
    plots = [pcp.ParallelCoordinates(each, pushdown=each is lazy) for each in (lazy, FRAME)]
    for plot in plots:
        plot.brushes = {"rate": [(0, 0.5)]}
        plot.keep()
        plot.brushes = LOW
    counted, held = (plot.optimize("target", target="is_warm").importance for plot in plots)
    assert counted["tag"] == pytest.approx(held["tag"])
    counted, held = (plot.distinguishing() for plot in plots)
    assert counted["solver"] == pytest.approx(held["solver"])


def test_a_comparison_takes_a_target():
    both = pcp.compare(FRAME, ["table", "target"], target="loss")
    assert (both.panels[1]["title"], both.panels[1]["order"]) == ("target: loss", ORDER)
    assert texts(both).count("target") == 1
    assert pcp.compare(FRAME, ["target"]).panels[0]["title"] == f"target: {FRAME.columns[-1]}"


@pytest.mark.parametrize("make", WIDGETS.values())
def test_distinguishing_is_the_importance_of_being_selected(make):
    widget = make(FRAME, brushes=LOW)
    expected = pcp.importance(FRAME.assign(loss=widget.selected), "loss")
    assert list(widget.distinguishing().items()) == list(expected.items())
    answer = Page(widget).ask("distinguishing")["answer"]
    assert dict(answer["shares"]) == {n: expected[n] for n in ("rate", "momentum", "solver")}
    assert answer["terms"] == ""


@pytest.mark.parametrize(
    ("brushes", "message"),
    [({}, "set brushes"), ({"rate": [(5, 6)]}, "widen"), ({"rate": [(-1, 2)]}, "narrow")],
)
def test_distinguishing_needs_two_groups(brushes, message):
    plot = pcp.ParallelCoordinates(FRAME, brushes=brushes)
    with pytest.raises(pcp.InputError, match=message):
        plot.distinguishing()
    assert Page(plot).ask("distinguishing")["answer"] is None


def test_the_page_reads_a_bounded_sample_that_keeps_a_rare_selection(monkeypatch):
    monkeypatch.setattr(distinguishing, "_QUICK_ROWS", 4000)
    frame = trials(50_000).drop(columns="grade")
    plot = pcp.ParallelCoordinates(frame, brushes={"loss": [(0, frame.loss.nsmallest(15).max())]})
    answer = Page(plot).ask("distinguishing")["answer"]
    assert answer["terms"] == "a sample of 4,000 rows"
    assert answer["shares"][0] == ["rate", pytest.approx(plot.distinguishing()["rate"], abs=0.1)]


def test_a_brush_on_noise_seldom_finds_anything():
    plot = pcp.ParallelCoordinates(FRAME)
    page, found = Page(plot), 0
    for low in np.linspace(-2.5, 2.4, 50):
        plot.brushes = {"seed": [(low, low + 0.1)]}
        found += bool(page.ask("distinguishing")["answer"]["shares"])
    assert found <= 5


def test_an_engine_counts_every_row(lazy):
    shares = pcp.importance(lazy, "solver", pushdown=True)
    exact = pcp.importance(FRAME, "solver")
    assert shares == pytest.approx(exact, abs=0.01)
    assert pcp.importance(lazy, "loss", pushdown=True) == pytest.approx(SHARES, abs=0.02)
    plot, held = (
        pcp.ParallelCoordinates(d, brushes=LOW, pushdown=d is lazy) for d in (lazy, FRAME)
    )
    assert plot.distinguishing() == pytest.approx(held.distinguishing(), abs=0.02)
    # Categories have no edges for a sample to move.
    assert plot.distinguishing()["solver"] == pytest.approx(held.distinguishing()["solver"])


def test_on_an_engine_the_page_never_waits_and_says_what_is_sampled(lazy, monkeypatch):
    plot = pcp.ParallelCoordinates(lazy, brushes=LOW, pushdown=True)
    found = plot.optimize("target", target="loss", rows="selected")
    assert dict(Page(plot).state["_shares"]["shares"]) == found.importance
    found, page = plot.optimize("target", target="loss"), Page(plot)
    monkeypatch.setattr(DuckDB, "total", lambda *_: pytest.fail("a query ran"))
    assert (dict(page.state["_shares"]["shares"]), page.state["_shares"]["rows"]) == (
        found.importance,
        "",
    )
    plot.target = "solver"
    assert page.state["_shares"]["rows"].startswith("a sample of")
    assert page.ask("distinguishing")["answer"]["terms"].startswith("a sample of")
