import nbformat
import pytest
from nbclient import NotebookClient
from playwright.sync_api import expect
from support.main_job import FIRST_CELL, do_main_job, open_wine
from support.servers import Notebook, write_notebook


@pytest.fixture
def open_notebook(server, new_page, request):
    opened = []

    def open_one(*cells, **options):
        page = new_page(1500, 1500, reduced_motion="reduce")
        opened.append(open_wine(server, page, f"{request.node.name}.ipynb", *cells, **options))
        return opened[-1]

    yield open_one
    for notebook in opened:
        notebook.close()


def test_the_main_job(open_notebook):
    notebook = open_notebook()
    do_main_job(notebook)
    plot = notebook.plot()

    notebook.run("plot.update(flipped=['hue'], labels={'hue': 'Tint'}, axis_shape='arc')")
    expect(plot.title("hue")).to_have_text("Tint")
    expect(plot.button("Flip Tint")).to_have_attribute("aria-pressed", "true")

    # As notebook commands, these would add a cell and delete this one.
    cells = notebook.page.locator(".jp-Cell")
    count = cells.count()
    plot.title("hue").focus()
    for key in ("a", "a", "d", "d", "f"):
        plot.key(key)
    notebook.wait_for("plot.flipped == []")
    assert cells.count() == count

    notebook.page.evaluate(
        "void jupyterapp.commands.execute('apputils:change-theme', { theme: 'JupyterLab Dark' })"
    )
    expect(plot.root).to_have_attribute("data-theme", "dark")


MIXED_CELL = """
import numpy as np
import pandas as pd

rng = np.random.default_rng(0)
ward = rng.choice(["east", "west", "north"], 900)
dose, age, noise = rng.lognormal(size=900), rng.uniform(20, 80, 900), rng.normal(size=900)
cause = np.where(ward == "west", np.log(dose), (age - 50) / 17)
trial = pd.DataFrame(
    {
        "dose": np.where(rng.random(900) < 0.1, np.nan, dose),
        "smoker": np.where(rng.random(900) < 0.1, None, rng.choice(["yes", "no"], 900)),
        "ward": ward,
        "age": np.where(rng.random(900) < 0.1, "?", age.round().astype(str)),
        "response": cause + 0.2 * noise,
    },
    index=pd.Index([f"P{i}" for i in range(900)], name="patient"),
)
mixed = pcp.ParallelCoordinates(trial, color="ward")
mixed
"""


@pytest.mark.slow
def test_a_subgroup_of_a_mixed_table_gets_its_own_order(open_notebook):
    notebook = open_notebook(MIXED_CELL)
    plot = notebook.plot(1)
    expect(plot.root.locator(".pcp-notices")).to_contain_text("age")
    plot.within(plot.root.get_by_role("group", name="Legend")).press("west")
    rows = notebook.value("int((ward == 'west').sum())")
    plot.optimize_with("Selected rows only")
    expect(plot.score()).to_contain_text(f"optimal · {rows} selected rows")
    plot.drawn()
    order = notebook.value("mixed.order")
    assert order == plot.order()
    assert abs(order.index("dose") - order.index("response")) == 1
    alone = notebook.value("float(pcp.find_order(mixed.selection()).score)")
    expect(plot.score()).to_contain_text(f" {alone:#.3g},")

    gap = plot.root.locator(".pcp-weight").nth(min(map(order.index, ["dose", "response"])))
    shared = notebook.value("int(mixed.selection().dose.count())")
    assert plot.explanation(gap)["Rows"] == f"{shared} of {rows} selected rows"

    plot.title("ward").click()
    plot.button("Move east").press("Home")
    notebook.wait_for("mixed.categories == {'ward': ['north', 'west', 'east']}")
    assert notebook.value("set(mixed.selection().ward)") == {"west"}
    expect(plot.root.get_by_role("checkbox", name="west")).to_be_enabled()
    assert plot.count() == rows


def test_two_views_then_a_reload_then_a_restart(open_notebook):
    notebook = open_notebook("plot")
    one, other = notebook.plot(0), notebook.plot(1)
    other.drag_axis("alcohol", "malic_acid")
    one.brush("target", 0.25, -0.1)
    expect(other.root.locator(".pcp-count")).to_have_text("59 of 178 rows")
    notebook.wait_for("len(plot.selection()) == 59")
    assert one.order() == other.order() == notebook.value("plot.order")

    notebook.command("docmanager:save")
    notebook.page.reload()
    notebook.ready()
    plot = notebook.plot()
    assert (plot.count(), plot.order()[0]) == (59, "malic_acid")
    plot.press("Clear all brushes")
    notebook.wait_for("plot.brushes == {}")

    notebook.restart()
    plot.brush("target", 0.75, 1.1)
    assert plot.count() == 48
    plot.press("Optimize")
    expect(plot.root.get_by_text("run the cell again")).to_be_visible()


@pytest.mark.slow
def test_a_plot_from_saved_widget_state_works_and_says_that_python_is_gone(server, new_page):
    path = server.folder / "saved.ipynb"
    write_notebook(path, FIRST_CELL)
    executed = NotebookClient(nbformat.read(path, 4)).execute()
    nbformat.write(executed, path)
    notebook = Notebook(server, new_page(1500, 1000), path.name)
    notebook.close()
    notebook.page.evaluate("void jupyterapp.commands.execute('notebook:trust')")
    notebook.page.get_by_role("dialog").get_by_role("button", name="Trust").click()
    plot = notebook.plot()
    plot.brush("target", 0.75, 1.1)
    assert plot.count() == 48
    expect(plot.root.get_by_text("run the cell again")).to_be_visible()


def test_a_search_does_not_block_the_kernel_and_other_widgets_answer(open_notebook):
    notebook = open_notebook(
        "comparison = pcp.compare(wine, ['table'], height=150); comparison",
        "room = pcp.ParallelCoordinates3D(wine, height=250); room",
        "tour = pcp.GrandTour(wine, playing=False, height=200); tour",
    )
    plots = [notebook.plot(number) for number in range(4)]
    notebook.run(
        "import threading\n"
        "gate = threading.Event()\n"
        "pcp.register_method('held', lambda w: gate.wait() and w.names[::-1], 'Waits')\n"
        "pcp.link(plot, room, tour)"
    )
    plots[0].root.get_by_label("Method", exact=True).focus()
    plots[0].choose("Method", "held")
    plots[0].press("Optimize")
    expect(plots[0].button("Cancel")).to_be_visible()
    notebook.run("gate.set()")
    notebook.wait_for("plot.order[0] == 'target'")
    expect(plots[0].button("Cancel")).to_be_hidden()

    plots[0].brush("target", 0.75, 1.1)
    for linked in plots[2:]:
        expect(linked.root.locator(".pcp-count")).to_have_text("48 of 178 rows")
    plots[1].press("Add panel")
    plots[1].press("optimal")
    notebook.wait_for("comparison.table[-1]['share_of_optimum'] == 1")
    plots[2].press("Top view")
    plots[3].press("Step")
    notebook.wait_for("room.elevation == 90 and tour.rotation[0, 0] != 1")


ENGINE_CELL = """
import duckdb

trips = duckdb.sql("select hash(range) % 1000 km, range % 3 vendor, range fare from range(4000000)")
plot = pcp.ParallelCoordinates(trips, color="vendor", pushdown=True)
plot
"""


def test_a_table_in_duckdb_shares_its_connection_with_the_cells(server, new_page):
    write_notebook(server.folder / "engine.ipynb", "import pcpwidget as pcp" + ENGINE_CELL)
    notebook = Notebook(server, new_page(1500, 1000, reduced_motion="reduce"), "engine.ipynb")
    notebook.command("notebook:run-all-cells")
    plot = notebook.plot()
    status = plot.root.locator(".pcp-engine")
    notebook.run("plot.brushes = {'km': [(0, 200)]}")
    # Each change starts a scan, which the next cell then meets.
    query = "duckdb.execute('select count(*) from range(3000000)').fetchall()[0][0]"
    for _ in range(5):
        notebook.run("plot.order = plot.order[1:] + plot.order[:1]; plot.color = plot.order[0]")
        reply = notebook.client.execute(f"assert {query} == 3_000_000", reply=True, timeout=60)
        assert reply["content"]["status"] == "ok", reply["content"]
    plot.brush("fare", 0.2, 0.6)
    expect(status).to_contain_text("Every row is drawn", timeout=60_000)
    assert 0 < plot.count() == notebook.value("len(plot.selection())") < 400_000
    expect(plot.root.get_by_role("alert")).to_be_hidden()
    notebook.close()
