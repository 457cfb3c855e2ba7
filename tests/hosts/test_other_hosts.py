import pytest
from playwright.sync_api import expect
from support.gestures import Plot
from support.main_job import FIRST_CELL, do_main_job, drag_optimize_and_brush, open_wine
from support.servers import Server, write_notebook

ECHO = """
import ipywidgets

echo = ipywidgets.Label()

def describe(change):
    echo.value = f"{plot.order[0]} is first; {plot.selected.sum()} rows"

plot.observe(describe, ["order", "selected"])
echo
"""
MARIMO = """
import marimo

app = marimo.App(width="full")


@app.cell
def _():
    import marimo as mo
    import pcpwidget as pcp
    from sklearn.datasets import load_wine

    wine = load_wine(as_frame=True).frame
    plot = pcp.ParallelCoordinates(wine, color="target")
    shown = mo.ui.anywidget(plot)
    shown
    return mo, pcp, plot, shown, wine


@app.cell
def _(mo, plot, shown):
    shown.value
    mo.plain_text(f"{plot.order[0]} is first; {plot.selected.sum()} rows")


@app.cell
def _(pcp, wine):
    pcp.ParallelCoordinates(wine, order=["hue", "ash"])
"""


@pytest.fixture
def page(new_page):
    return new_page(1400, 1200, reduced_motion="reduce")


@pytest.mark.slow
def test_notebook_7(tmp_path, page):
    with Server(tmp_path).jupyter("notebook") as server:
        notebook = open_wine(server, page, "wine.ipynb", route="notebooks")
        do_main_job(notebook)
        notebook.close()


@pytest.mark.slow
def test_voila(tmp_path, page):
    server = Server(tmp_path)
    write_notebook(tmp_path / "wine.ipynb", FIRST_CELL, ECHO)
    options = ("--no-browser", "--Voila.ip=127.0.0.1", f"--port={server.port}")
    with server.running("voila", "wine.ipynb", *options, f"--token={server.token}"):
        page.goto(server.url())
        drag_optimize_and_brush(page)


def test_marimo(tmp_path, page):
    server = Server(tmp_path)
    (tmp_path / "wine.py").write_text(MARIMO)
    options = ("--headless", "--host=127.0.0.1", f"--port={server.port}")
    with server.running("marimo", "run", "wine.py", *options, f"--token-password={server.token}"):
        page.goto(server.url().replace("token", "access_token"))
        plot = drag_optimize_and_brush(page)
        # Both share one module, and their styles live in a shadow root.
        assert Plot(page, page.locator(".pcpwidget").nth(1)).order() == ["hue", "ash"]
        expect(plot.root).to_have_css("border-radius", "8px")
