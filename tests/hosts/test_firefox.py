from functools import partial

import pytest
from support.firefox import FirefoxNotebook, FirefoxPlot, firefox
from support.main_job import FIRST_CELL
from support.servers import Server, wait_until, write_notebook
from support.tables import messy, wine

import pcpwidget as pcp

KINDS = {
    "plot": pcp.ParallelCoordinates,
    "compare": pcp.compare,
    "3d": pcp.ParallelCoordinates3D,
    "tour": partial(pcp.GrandTour, playing=False),
}


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    with firefox(tmp_path_factory.mktemp("firefox")) as opened:
        yield opened


@pytest.fixture
def open_saved(page, tmp_path):
    def open_page(widget):
        widget.save(tmp_path / "plot.html")
        page.goto((tmp_path / "plot.html").as_uri())
        return FirefoxPlot(page)

    return open_page


def test_the_main_job_on_a_saved_page(open_saved):
    table = wine()
    plot = open_saved(pcp.ParallelCoordinates(table, color="cultivar"))
    plot.drag_axis("alcohol", "ash")
    assert plot.order()[:3] == ["malic_acid", "ash", "alcohol"]
    plot.press("Optimize")
    assert plot.order() == list(pcp.find_order(table).columns)
    plot.brush("proline", 0.5, 1.1)
    assert plot.text(".pcp-count") == f"{sum(table.proline >= (278 + 1680) / 2)} of 178 rows"
    assert plot.has_lines()


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_widget_draws_a_messy_table(open_saved, kind):
    plot = open_saved(kind(messy(), color="optimizer", brushes={"batch": [(16, 16)]}))
    assert plot.text(".pcp-count") == f"{sum(messy().batch == 16)} of 120 rows"
    assert plot.has_lines()


def test_the_main_job_in_jupyterlab(page, tmp_path):
    write_notebook(tmp_path / "wine.ipynb", FIRST_CELL)
    with Server(tmp_path).jupyter() as server:
        notebook = FirefoxNotebook(server, page, "wine.ipynb")
        notebook.command("notebook:run-all-cells")
        plot = notebook.plot()
        plot.drag_axis("alcohol", "ash")
        notebook.wait_for("plot.order[:3] == ['malic_acid', 'ash', 'alcohol']")

        plot.press("Optimize")
        wait_until(lambda: "optimal" in plot.text(".pcp-score"))
        plot.drawn()
        assert plot.order() == notebook.value("list(pcp.find_order(wine).columns)")
        assert plot.order() == notebook.value("plot.order")

        plot.brush("target", 0.75, 1.1)
        notebook.wait_for("plot.selection().equals(wine[wine.target == 2])")
        assert plot.text(".pcp-count") == "48 of 178 rows"

        notebook.run("plot.set_data(wine.assign(ratio=wine.hue / wine.ash))")
        wait_until(lambda: "ratio" in plot.order())
        plot.drawn()
        assert plot.has_lines()
        notebook.close()
