"""What the user did before running a cell, exporting or reloading has been applied by then."""

import io
import json
import sys
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support.busy import BUSY_CELL, busy
from support.environments import uv
from support.gestures import Plot
from support.mixed import NUMBERS, brushed, trial
from support.servers import Notebook, Server, write_notebook

import pcpwidget as pcp

TABLE = trial(600)
MAKE_PLOT = """
import pandas as pd, pcpwidget as pcp
table = pd.read_pickle("table.pickle")
plot = pcp.ParallelCoordinates(table, color="ward", height=300)
"""
REPORT = 'print(len(plot.selection()), "rows;", *plot.order)'
SUBSHELLS = "settings/@jupyterlab/apputils-extension/kernels-settings.jupyterlab-settings"


@pytest.fixture(scope="module", params=["ipykernel 7", "ipykernel 6", "subshells"])
def server(request, tmp_path_factory):
    """With subshells, as in some releases of JupyterLab, messages are taken while a cell runs."""
    server, variables = Server(tmp_path_factory.mktemp("lab")), {}
    server.kind = request.param
    TABLE.to_pickle(server.folder / "table.pickle")
    if request.param == "ipykernel 6":
        older = variables["PYTHONPATH"] = str(server.home / "older")
        wanted = ("--no-deps", "ipykernel<7", "nest-asyncio")
        uv("pip", "install", "--python", sys.executable, "--target", older, *wanted)
    if request.param == "subshells":
        (server.home / SUBSHELLS).write_text(json.dumps({"commsOverSubshells": "perCommTarget"}))
    with server.jupyter(**variables) as running:
        yield running


@pytest.fixture
def notebook(server, new_page, request):
    name = f"{request.node.originalname}.ipynb"
    write_notebook(server.folder / name, MAKE_PLOT + "plot", BUSY_CELL, REPORT)
    opened = Notebook(server, new_page(1400, 1400, reduced_motion="reduce"), name)
    opened.start_cell(0)
    opened.plot()
    version = opened.run("import ipykernel", "ipykernel.version_info[0]")
    if version < 7 and server.kind != "ipykernel 6":
        pytest.skip("this environment has no ipykernel 7")
    assert (version == 6) == (server.kind == "ipykernel 6")
    yield opened
    opened.close()


def during_a_cell(notebook):
    return busy(notebook.server.folder, lambda: notebook.start_cell(1))


def test_a_queued_cell_and_exports_have_the_rows_on_screen(notebook):
    plot = notebook.plot()
    with during_a_cell(notebook):
        plot.drag_axis("score", "dose")
        plot.brush("age", 0.1, 0.8, steps=12)
        plot.brush("score", 0.3, 0.9, steps=12)
        count, rebuilt = plot.count(), plot.rebuilt(TABLE)
        assert (rebuilt.selected_count, rebuilt.order) == (count, plot.order())
        plot.press("Optimize")
        plot.press("Export")
        downloads = []
        notebook.page.on("download", lambda download: downloads.append(download))
        plot.press("Selected rows (CSV)")
        notebook.start_cell(2)
    best = pcp.ParallelCoordinates(TABLE).optimize().columns
    expect(notebook.output(2)).to_contain_text(f"{count} rows; {' '.join(best)}")
    download = downloads[0] if downloads else notebook.page.wait_for_event("download")
    exported = pd.read_csv(io.BytesIO(download.path().read_bytes()))
    assert exported["index"].tolist() == rebuilt.selection().index.tolist()
    assert notebook.selected_rows() == exported["index"].tolist()


def test_a_reload_loses_nothing(notebook):
    plot = notebook.plot()
    notebook.command("docmanager:save")
    with during_a_cell(notebook):
        plot.brush("age", 0.1, 0.8, steps=12)
        plot.brush("dose", 0.01, 0.2, steps=12)
        count = plot.count()
        notebook.page.reload()
    notebook.wait_for(f"len(plot.selection()) == {count}")


def test_a_cell_waits_for_a_slow_search_only_to_read_what_it_sets(notebook):
    notebook.run(
        "import threading\n"
        "gate = threading.Event()\n"
        "pcp.register_method('held', lambda w: gate.wait() and w.names[::-1], 'Waits')"
    )
    plot = notebook.plot()
    plot.root.get_by_label("Method", exact=True).focus()
    plot.choose("Method", "held")
    plot.press("Optimize")
    expect(plot.button("Cancel")).to_be_visible()
    assert notebook.value("len(plot.selection())") == len(TABLE)
    order = notebook.run("threading.Timer(0.3, gate.set).start()", "plot.order")
    assert order == list(TABLE)[::-1]


def test_random_gestures_with_the_kernel_busy_at_random(notebook):
    plot, rng = notebook.plot(), np.random.default_rng(len(notebook.server.kind))

    def brush():
        plot.brush(rng.choice([*NUMBERS, "seen"]), rng.uniform(0, 0.2), rng.uniform(0.6, 1))

    def slide():
        one, other = rng.choice(list(TABLE), 2, replace=False)
        plot.drag_axis(one, other)

    gestures = [
        brush,
        brush,
        slide,
        lambda: plot.press(f"Flip {rng.choice(NUMBERS)}"),
        lambda: plot.press(rng.choice(["east", "west"])),
        lambda: plot.click_at(plot.point(rng.choice(NUMBERS), 0.5)),
    ]
    for _ in range(5):
        with during_a_cell(notebook) if rng.random() < 0.7 else nullcontext():
            for choice in rng.integers(len(gestures), size=3):
                gestures[choice]()
            count, order, rebuilt = plot.count(), plot.order(), plot.rebuilt(TABLE)
            notebook.start_cell(2)
        expect(notebook.output(2)).to_have_text(f"{count} rows; {' '.join(order)}")
        masks = [brushed(TABLE[name], each) for name, each in rebuilt.brushes.items()]
        wanted = TABLE.index[np.all([np.ones(len(TABLE), bool), *masks], axis=0)].tolist()
        assert notebook.selected_rows() == wanted


MARIMO = f"""
import marimo

app = marimo.App(width="full")


@app.cell
def _():
    import marimo as mo
    exec({MAKE_PLOT!r}, made := {{}})
    plot = made["plot"]
    block, report = mo.ui.run_button(label="Block"), mo.ui.run_button(label="Report")
    mo.vstack([block, report, mo.ui.anywidget(plot)])
    return block, mo, plot, report


@app.cell
def _(block):
    if block.value:
        exec({BUSY_CELL!r})


@app.cell
def _(mo, plot, report):
    mo.stop(not report.value)
    mo.plain_text(f"{{len(plot.selection())}} rows; {{' '.join(plot.order)}}")
"""


def test_a_queued_cell_in_marimo(tmp_path, new_page):
    server, page = Server(tmp_path), new_page(1400, 1200, reduced_motion="reduce")
    TABLE.to_pickle(tmp_path / "table.pickle")
    (tmp_path / "app.py").write_text(MARIMO)
    options = ("--headless", "--host=127.0.0.1", f"--port={server.port}")
    with server.running("marimo", "run", "app.py", *options, f"--token-password={server.token}"):
        page.goto(server.url().replace("token", "access_token"))
        plot = Plot(page, page.locator(".pcpwidget"))
        expect(plot.root).to_be_visible(timeout=90_000)
        plot.drawn()
        with busy(tmp_path, page.get_by_role("button", name="Block").click):
            plot.brush("age", 0.1, 0.8, steps=12)
            plot.brush("score", 0.3, 0.9, steps=12)
            count = plot.count()
            plot.press("Optimize")
            page.get_by_role("button", name="Report").click()
        best = pcp.ParallelCoordinates(TABLE).optimize().columns
        expect(page.get_by_text(f"{count} rows; {' '.join(best)}")).to_be_visible()
