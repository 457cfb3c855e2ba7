"""Outputs in a running JupyterLab and marimo."""

import nbformat
import pytest
from playwright.sync_api import expect
from support.framed import do_readers_job, framed_plots
from support.servers import Notebook, Server, wait_until, write_notebook

PLOT = "pcp.ParallelCoordinates({'rank': range(101), 'cost': [n % 7 for n in range(101)]})"
MARIMO = f"""
import marimo

app = marimo.App(width="full")


@app.cell
def _():
    import pcpwidget as pcp

    {PLOT}.show()
    pcp.set_output("html")
    {PLOT}.show()
"""


def test_jupyterlab(tmp_path, new_page):
    cells = (f"import pcpwidget as pcp\n{PLOT}.show()", f"pcp.set_output('html')\n{PLOT}")
    write_notebook(tmp_path / "plots.ipynb", *cells)
    page = new_page(1300, 1700, reduced_motion="reduce")
    with Server(tmp_path).jupyter() as server:
        notebook = Notebook(server, page, "plots.ipynb")
        notebook.command("notebook:run-all-cells")
        notebook.plot()
        (framed,) = framed_plots(page, 1)
        do_readers_job(framed)
        expect(page.locator(".jp-OutputArea img:visible")).to_have_count(0)
        page.evaluate(
            "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
        )
        expect(framed.root).to_have_attribute("data-theme", "dark")
        assert framed.count() == 31

        notebook.command("docmanager:save")
        saved = wait_until(lambda: outputs(tmp_path / "plots.ipynb"))
        fallback, *plots = [each.data["text/html"] for each in saved]
        assert "pcp-fallback" in fallback
        assert ["<img" in each for each in plots] == [True, True]
        notebook.close()

        # A copy that has been changed is not trusted, so it runs no widget and no frame.
        text = (tmp_path / "plots.ipynb").read_text().replace("import", "import ")
        (tmp_path / "copy.ipynb").write_text(text)
        Notebook(server, page, "copy.ipynb").close()
        pictures = page.locator(".jp-OutputArea img:visible")
        expect(pictures).to_have_count(2)
        assert pictures.evaluate_all("all => all.map(each => each.naturalWidth)") == [960, 960]


def outputs(path):
    return [each for cell in nbformat.read(path, 4).cells for each in cell.outputs]


@pytest.mark.slow
def test_marimo(tmp_path, new_page):
    server, page = Server(tmp_path), new_page(1300, 1500, reduced_motion="reduce")
    (tmp_path / "plots.py").write_text(MARIMO)
    options = ("--headless", "--host=127.0.0.1", f"--port={server.port}")
    with server.running("marimo", "run", "plots.py", *options, f"--token-password={server.token}"):
        page.goto(server.url().replace("token", "access_token"))
        do_readers_job(*framed_plots(page, 1))
        expect(page.locator(".pcpwidget")).to_have_count(1)
