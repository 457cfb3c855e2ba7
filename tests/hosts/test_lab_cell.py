"""A plot as part of a JupyterLab cell: the host's keys, messages, progress and reopening."""

import nbformat
import pytest
from nbclient import NotebookClient
from playwright.sync_api import expect
from support.servers import Notebook, wait_until, write_notebook

PLOT = """
import pcpwidget as pcp

data = {"rank": range(101), "cost": [n % 7 - 3.5 for n in range(101)]}
plot = pcp.ParallelCoordinates(data, scatter=("rank", "cost"))
plot
"""
SLOW_STEP = """
import os
import time

from pcpwidget import progress

print("before")
progress._QUIET_SECONDS = 0
with progress.watching(None) as monitor:
    while not os.path.exists("done"):
        monitor.step("Weighing", 0.5)
        time.sleep(0.02)
"""


@pytest.fixture
def run_cell(server, new_page, request):
    """Opens a notebook in an 800 px window, and starts its first cell."""
    path, page = server.folder / f"{request.node.name}.ipynb", new_page(1300, 800)

    def run(source):
        write_notebook(path, source, "1")
        notebook = Notebook(server, page, path.name)
        notebook.close()
        page.evaluate("void jupyterapp.commands.execute('notebook:run-cell')")
        return notebook, lambda: nbformat.reads(wait_until(path.read_text), 4).cells[0].outputs

    return run


def test_keys_and_messages_after_a_gesture_then_reopening(run_cell):
    notebook, saved_outputs = run_cell(PLOT)
    page, plot = notebook.page, notebook.plot()
    picture = page.locator(".pcp-fallback").get_by_role("img")
    expect(page.locator(".jp-OutputArea-child:visible")).to_have_count(1)

    plot.root.evaluate("root => root.scrollIntoView()")
    plot.title("cost").click()
    plot.choose("Scale", "log")
    expect(plot.root.get_by_role("alert")).to_be_in_viewport(ratio=1)

    plot.brush("rank", 0.5, 1.05)
    assert not saved_outputs()
    page.keyboard.press("Control+s")
    wait_until(saved_outputs)
    assert plot.root.evaluate("root => root.matches(':focus-within')")

    # On a title, Enter alone would open the axis's menu.
    plot.title("rank").focus()
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".jp-InputPrompt").first).to_have_text("[2]:")
    expect(page.locator(".jp-Cell").nth(1)).to_contain_class("jp-mod-active")
    assert notebook.plot().count() == 101

    notebook.command("docmanager:save")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.reload()
    expect(picture).to_be_visible(timeout=60_000)
    assert picture.bounding_box()["height"] > 300
    expect(page.get_by_text("model not found")).to_be_hidden()


def test_progress_shows_and_then_leaves_nothing(run_cell, server):
    notebook, saved_outputs = run_cell(SLOW_STEP)
    outputs = notebook.page.locator(".jp-OutputArea-output:visible")
    expect(outputs).to_have_text(["before", "pcpwidget: Weighing 50%"], timeout=60_000)
    (server.folder / "done").touch()
    expect(outputs).to_have_text(["before"])
    notebook.command("docmanager:save")
    kept = [each.get("text") or each.data for each in wait_until(saved_outputs)]
    assert kept == ["before\n", {}]


def test_a_notebook_that_is_executed_for_export_gets_no_progress(tmp_path):
    source = SLOW_STEP.replace('while not os.path.exists("done")', "for _ in range(2)")
    write_notebook(tmp_path / "slow.ipynb", source)
    (cell,) = NotebookClient(nbformat.read(tmp_path / "slow.ipynb", 4)).execute().cells
    assert [each.get("text") for each in cell.outputs] == ["before\n"]
