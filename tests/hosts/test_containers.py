"""A plot within ipywidgets' own containers, in JupyterLab."""

import pytest
from playwright.sync_api import expect
from support.gestures import Plot
from support.main_job import MAKE_PLOT, do_main_job
from support.servers import Notebook, Server, write_notebook


@pytest.fixture(scope="module")
def notebook(tmp_path_factory, browser):
    """One for all, as opening it takes longer than a test."""
    with Server(tmp_path_factory.mktemp("lab")).jupyter() as server:
        write_notebook(
            server.folder / "boxes.ipynb",
            "from ipywidgets import *\nstage = VBox()\nstage",
        )
        page = browser.new_page(viewport={"width": 1500, "height": 1200})
        opened = Notebook(server, page, "boxes.ipynb")
        opened.command("notebook:run-all-cells")
        yield opened
        opened.close()


@pytest.fixture
def show(notebook):
    def show_code(container, before=""):
        notebook.run(f"{MAKE_PLOT}\n{before}\nstage.children = [{container}]")

    yield show_code
    notebook.run("stage.children = []")
    expect(notebook.page.locator(".pcpwidget")).to_have_count(0)


def box_of(notebook, selector, number=0):
    return notebook.page.locator(selector).nth(number).bounding_box()


def test_in_an_hbox_a_plot_takes_the_room_that_is_left(notebook, show):
    show("HBox([plot, Button(description='Beside')])")
    plot, row = notebook.plot().root.bounding_box(), box_of(notebook, ".widget-hbox")
    button = box_of(notebook, ".widget-button")
    assert plot["x"] + plot["width"] <= button["x"]
    assert plot["width"] + button["width"] == pytest.approx(row["width"], abs=10)
    do_main_job(notebook)


def test_plots_share_a_row_however_they_are_nested(notebook, show):
    show("HBox([VBox([plot]), pcp.GrandTour(wine, playing=False)])")
    left, right = (notebook.plot(number).root.bounding_box() for number in (0, 1))
    assert left["x"] + left["width"] <= right["x"]
    half = box_of(notebook, ".widget-hbox")["width"] / 2
    assert [left["width"], right["width"]] == pytest.approx([half, half], abs=10)


def test_a_width_in_the_layout_holds(notebook, show):
    show("HBox([plot])", before="plot.layout.width = '640px'")
    assert notebook.plot().root.bounding_box()["width"] == 640


def test_in_a_hidden_tab_a_plot_keeps_up(notebook, show):
    show("Tab([Label('Nothing yet'), plot], titles=['Notes', 'Plot'])")
    page = notebook.page
    expect(page.get_by_text("Nothing yet")).to_be_visible()
    page.get_by_role("tab", name="Plot").click()
    do_main_job(notebook)

    page.get_by_role("tab", name="Notes").click()
    plot = Plot(page, page.locator(".pcpwidget"))
    expect(plot.root).to_be_hidden()
    notebook.run("plot.update(order=['ash', 'hue', 'target'], brushes={'target': [(0, 0)]})")
    page.get_by_role("tab", name="Plot").click()
    expect(plot.root.locator(".pcp-count")).to_have_text("59 of 178 rows")
    plot.drawn()
    assert plot.order() == ["ash", "hue", "target"]
    assert plot.pixels()[0][..., 3].any()


SHOW_AGAIN = """
out, again = Output(), Button(description="Again")
out.append_display_data(plot)
again.on_click(out.capture()(lambda _: display(plot)))
"""


def test_in_an_output_a_plot_outlives_clearing(notebook, show):
    show("VBox([again, out])", before=SHOW_AGAIN)
    do_main_job(notebook)
    notebook.run("out.outputs = ()")
    expect(notebook.page.locator(".pcpwidget")).to_have_count(0)
    # An Output captures only what its own page asked for.
    notebook.page.get_by_role("button", name="Again").click()
    plot = notebook.plot()
    assert (plot.order(), plot.count()) == (["ratio", "hue"], 48)


OUTLAST_ANYWIDGET = """() => {
    const { arrayBuffer } = Response.prototype;
    Response.prototype.arrayBuffer = async function () {
        Response.prototype.arrayBuffer = arrayBuffer;
        await new Promise((resolve) => setTimeout(resolve, 2500));
        return arrayBuffer.call(this);
    };
}"""


def test_a_plot_that_is_slow_to_unpack_still_hears_python(notebook, show):
    notebook.page.evaluate(OUTLAST_ANYWIDGET)
    show("plot")
    plot = notebook.plot()
    notebook.run("plot.brushes = {'target': [(2, 2)]}")
    expect(plot.root.locator(".pcp-count")).to_have_text("48 of 178 rows")
