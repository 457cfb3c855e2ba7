"""Linked widgets, observers, undo and searches at once: no deadlock, and no stale result."""

import faulthandler
import random
import sys
import threading

import numpy as np
import pytest
import traitlets
from support.kernel import PATIENCE, Page
from support.tables import iris

import pcpwidget as pcp

NAMES = list(iris())


def run_watched(*tasks):
    """Run tasks on threads of their own. A deadlock fails the test, with every stack."""
    failures = []

    def guarded(task):
        try:
            task()
        except BaseException as error:
            failures.append(error)

    threads = [threading.Thread(target=guarded, args=[task], daemon=True) for task in tasks]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(PATIENCE)
        if thread.is_alive():
            faulthandler.dump_traceback(sys.__stderr__)
            pytest.fail("deadlock")
    if failures:
        raise failures[0]


@pytest.fixture
def hasty_threads():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


class Gate:
    """A measure that waits until it is let through."""

    def __init__(self):
        self.entered, self.opened = threading.Event(), threading.Event()
        pcp.register_measure("gated", self.weigh, "Waits")

    def weigh(self, x, y):
        self.thread = threading.current_thread()
        self.entered.set()
        assert self.opened.wait(PATIENCE)
        return abs(np.corrcoef(x, y)[0, 1])

    def finish(self):
        assert self.entered.wait(PATIENCE)
        self.opened.set()
        self.thread.join(PATIENCE)


def act_at_random(page, seed):
    plot, rng = page.widget, random.Random(seed)

    def brush():
        return {"sepal_width": [(2, rng.uniform(3, 4))]}

    def optimize(**options):
        page.send("optimize", method=rng.choice(["optimal", "greedy"]), options=options)

    actions = [
        lambda: setattr(plot, "order", rng.sample(NAMES, 5)),
        lambda: setattr(plot, "brushes", brush()),
        lambda: page.send("set", changes={"order": rng.sample(NAMES, 5)}),
        lambda: page.send("set", changes={"measure": rng.choice(["pearson", "spearman"])}),
        lambda: page.send(rng.choice(["undo", "redo"])),
        lambda: plot.optimize(measure="mutual_information"),
        lambda: optimize(measure="chi_square"),
        lambda: optimize(rows="selected"),
        optimize,
        plot.undo,
    ]
    for _ in range(60):
        rng.choice(actions)()


@pytest.mark.parametrize("seed", range(4))
def test_linked_plots_agree_after_a_storm(seed, hasty_threads):
    plots = [pcp.ParallelCoordinates(iris()) for _ in range(2)]
    pages, tour = [Page(plot) for plot in plots], pcp.GrandTour(iris())
    pcp.link(*plots, tour)
    traitlets.link((plots[0], "order"), (plots[1], "order"))
    heard = [{}, {}]
    for plot, other, last in zip(plots, plots[::-1], heard, strict=True):
        plot.observe(lambda change, last=last: last.update({change.name: change.new}))
        plot.observe(lambda change, other=other: other.update(height=300), "score")
        plot.observe(lambda change, other=other: other.view_state(), "selected")

    run_watched(*(lambda p=p, i=i: act_at_random(p, 2 * seed + i) for i, p in enumerate(pages)))
    # A search that ends in one plot can only end the other's, so two rounds settle both.
    for page in pages * 2:
        page.settle()

    assert plots[0].order == plots[1].order
    assert plots[0].brushes == plots[1].brushes == tour.brushes
    for plot, page, last in zip(plots, pages, heard, strict=True):
        assert page.failure is None
        assert plot.score == pytest.approx(pcp.weights(iris(), plot.measure).score(plot.order))
        assert page.state == plot.get_state()
        assert np.array_equal(page.selected(), plot.selected)
        for name, value in last.items():
            assert np.array_equal(value, getattr(plot, name)), name


def test_an_observer_may_wait_for_a_thread_that_changes_the_plot():
    plot = pcp.ParallelCoordinates(iris())
    plot.observe(lambda _: run_watched(lambda: plot.update(height=300)), "order")
    run_watched(lambda: plot.update(order=NAMES[::-1]))
    assert (plot.order, plot.height) == (NAMES[::-1], 300)


def test_a_slow_measure_holds_up_no_other_change():
    plot, gate = pcp.ParallelCoordinates(iris()), Gate()

    def meanwhile():
        assert gate.entered.wait(PATIENCE)
        plot.height = 300
        gate.opened.set()

    run_watched(lambda: plot.update(measure="gated"), meanwhile)
    assert (plot.measure, plot.height) == ("gated", 300)


def test_undo_takes_back_a_change_that_is_still_being_worked_out():
    plot, gate = pcp.ParallelCoordinates(iris()), Gate()
    page, plot.height = Page(plot), 300
    page.send("set", changes={"measure": "gated"})
    assert gate.entered.wait(PATIENCE)
    page.send("undo")
    gate.finish()
    assert (plot.measure, plot.height, page.state["_job_states"]) == ("mutual_information", 300, [])
    assert plot.redo()
    assert plot.measure == "gated"


@pytest.mark.parametrize(
    "overtake",
    [
        lambda plot: plot.undo(),
        lambda plot: plot.update(order=NAMES[::-1]),
        lambda plot: plot.update(brushes={"species": ["setosa"]}),
        lambda plot: plot.set_data(iris()[:100]),
    ],
)
def test_a_search_that_is_overtaken_changes_nothing(overtake):
    plot, gate = pcp.ParallelCoordinates(iris()), Gate()
    page, plot.brushes = Page(plot), {"sepal_width": [(2, 3)]}
    page.send("optimize", method="optimal", options={"measure": "gated", "rows": "selected"})
    assert gate.entered.wait(PATIENCE)
    overtake(plot)
    before = plot.view_state()
    gate.finish()
    assert (plot.view_state(), page.state["_result"], page.failure) == (before, None, None)
