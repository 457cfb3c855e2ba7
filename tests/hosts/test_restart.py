"""A view outlives its kernel, and a plot does not outlive its output."""

import json

import pytest
from playwright.sync_api import expect
from support.busy import BUSY_CELL, busy
from support.gestures import Plot
from support.mixed import trial
from support.servers import Notebook, write_notebook

import pcpwidget as pcp

READ = 'import pandas as pd, pcpwidget as pcp\ntable = pd.read_pickle("table.pickle")\n'


@pytest.fixture
def open_notebook(server, new_page, request):
    opened = []

    def open_one(table, *cells):
        name = f"{request.node.name}.ipynb"
        table.to_pickle(server.folder / "table.pickle")
        write_notebook(server.folder / name, *cells)
        opened.append(Notebook(server, new_page(2000, 1400, reduced_motion="reduce"), name))
        return opened[-1]

    yield open_one
    for notebook in opened:
        notebook.close()


def rerun(notebook):
    """The plot that takes the place of the first cell's."""
    root = notebook.output(0).locator(".pcpwidget")
    root.evaluate("root => root.classList.add('earlier')")
    notebook.start_cell(0)
    expect(notebook.page.locator(".earlier")).to_have_count(0)
    expect(root).to_be_attached()
    return notebook.plot()


def round_trip(notebook, new_page, table, dragged, brushed):
    """Work during a cell, restart, take the view back, send it to a saved page and home again."""
    folder = notebook.server.folder
    notebook.start_cell(0)
    plot = notebook.plot()
    with busy(folder, lambda: notebook.start_cell(1)):
        plot.drag_axis(*dragged)
        plot.press("Optimize")
        plot.brush(brushed[0], 0.2, 0.9, steps=12)
        count = plot.count()
    expect(plot.score()).to_contain_text("optimal")
    assert len(notebook.selected_rows()) == plot.count() == count

    # The second brush never reaches the kernel, which is restarted in the middle of a cell.
    with busy(folder, lambda: notebook.start_cell(1)):
        plot.brush(brushed[1], 0.1, 0.6, steps=12)
        notebook.restart()
    order, count = plot.order(), plot.count()
    wanted = plot.rebuilt(table).selection().index.tolist()
    assert 0 < len(wanted) == count

    plot = rerun(notebook)
    assert plot.count() == len(notebook.selected_rows()) == len(table)
    plot.press("Restore view")
    expect(plot.button("Restore view")).to_be_hidden()
    assert (notebook.selected_rows(), notebook.value("plot.order")) == (wanted, order)
    plot.drawn()
    assert (plot.count(), plot.order()) == (count, order)

    notebook.run("plot.save('plot.html')")
    saved = Plot(page := new_page(2000, 900, reduced_motion="reduce"), page.locator(".pcpwidget"))
    page.goto((folder / "plot.html").as_uri())
    saved.drawn()
    assert saved.rebuilt(table).selection().index.tolist() == wanted
    saved.brush(brushed[2], 0.05, 0.5)
    wanted = saved.rebuilt(table).selection().index.tolist()
    assert 0 < len(wanted) == saved.count() < count
    notebook.run(f"plot.restore({saved.copied('Copy link')!r})")
    assert notebook.selected_rows() == wanted
    expect(plot.root.locator(".pcp-count")).to_contain_text(f"{len(wanted):,} of")


def test_a_view_goes_through_a_restart_and_a_saved_page(open_notebook, new_page):
    # Past 10,000 rows the page has no exact values, and its colours are not stored.
    table = trial(12_000)
    make = "plot = pcp.ParallelCoordinates(table, color='ward'); plot"
    notebook = open_notebook(table, READ + make, BUSY_CELL)
    round_trip(notebook, new_page, table, ("score", "dose"), ["age", "seen", "score"])


@pytest.mark.slow
def test_the_same_on_a_real_table(open_notebook, new_page, shared_data):
    table = shared_data("tables/churn.csv.gz")
    make = "plot = pcp.ParallelCoordinates(table, color='churn'); plot"
    notebook = open_notebook(table, READ + make, BUSY_CELL)
    minutes = [f"total_{time}_minutes" for time in ("day", "eve", "night")]
    round_trip(notebook, new_page, table, ("account_length", "area_code"), minutes)


def test_with_no_kernel_the_controls_show_only_what_applies(open_notebook):
    table = trial()
    make = "plot = pcp.ParallelCoordinates(table, color=table.age > 50); plot"
    notebook = open_notebook(table, READ + make)
    notebook.start_cell(0)
    plot = notebook.plot()
    notebook.restart()
    plot.press("True")
    expect(plot.root.get_by_text("The kernel has ended")).to_be_visible()
    plot.choose("Measure", "pearson")
    expect(plot.root.get_by_label("Measure", exact=True)).to_have_value("mutual_information")
    plot.brush("score", 0.1, 0.5)
    plot.press("Undo")
    wanted = table.index[table.age > 50].tolist()
    assert plot.rebuilt(table).selection().index.tolist() == wanted
    restored = pcp.ParallelCoordinates(table)
    restored.restore(plot.copied("Copy view state"))
    assert restored.selection().index.tolist() == wanted

    kept = notebook.page.evaluate("Object.entries(localStorage)")
    [state] = [json.loads(value)["state"] for key, value in kept if key.startswith("pcpwidget:")]
    assert "color" not in json.loads(state)["settings"]
    plot = rerun(notebook)
    plot.press("Restore view")
    notebook.wait_for(f"list(plot.selection().index) == {wanted}")


MANY_PLOTS = """
import weakref
plot = pcp.ParallelCoordinates(table)
made = [*globals().get("made", []), weakref.ref(plot)]
plot
"""
IN_AN_OUTPUT = """
with box:
    display(pcp.ParallelCoordinates(table, height=150))
"""


def test_plots_that_a_rerun_has_replaced_are_freed(open_notebook):
    box = "import ipywidgets; box = ipywidgets.Output(); box"
    notebook = open_notebook(trial(), READ + MANY_PLOTS, box, IN_AN_OUTPUT)
    notebook.command("notebook:run-all-cells")
    in_box = notebook.output(1).first.locator(".pcpwidget")
    expect(in_box).to_have_count(1)
    notebook.start_cell(2)
    expect(in_box).to_have_count(2)
    first_in_box = Plot(notebook.page, in_box.first)
    for _ in range(8):
        rerun(notebook)
    # IPython's _, __ and ___ refer to the last three results, and one more was just released.
    assert notebook.value("sum(each() is not None for each in made)") <= 4
    first_in_box.brush("age", 0.5, 1.05)
    first_in_box.press("Keep")
    expect(first_in_box.root.locator(".pcp-crumbs")).to_contain_text("kept")


def test_each_of_several_like_plots_is_offered_its_own_view(open_notebook):
    make = "display(pcp.ParallelCoordinates(table, height=140))\n"
    notebook = open_notebook(trial(), READ + make, make + make)

    def run_all():
        notebook.page.locator(".pcpwidget").evaluate_all("all => all.map(each => each.remove())")
        notebook.command("notebook:run-all-cells")
        return [notebook.plot(number) for number in range(3)]

    plots = run_all()
    for plot, top in zip(plots, (0.3, 0.6, 0.9), strict=True):
        expect(plot.button("Restore view")).to_be_hidden()
        plot.brush("age", 0.1, top)
    counts = [plot.count() for plot in plots]
    notebook.restart()
    for plot, count in zip(run_all(), counts, strict=True):
        expect(plot.root.locator(".pcp-offer")).to_contain_text(f"with {count} rows selected")
        plot.press("Restore view")
        expect(plot.root.locator(".pcp-count")).to_contain_text(f"{count} of")
