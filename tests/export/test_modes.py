"""What a cell displays in each mode, and `show` outside a notebook."""

import base64
import html
import io
import os
import re
import stat
import subprocess
import sys
from pathlib import Path

import ipywidgets
import pytest
from PIL import Image
from support.gestures import Plot
from support.kernel import WIDGETS, Page
from support.tables import clusters, iris

import pcpwidget as pcp
from pcpwidget.widgets.hosts import output

VIEW = "application/vnd.jupyter.widget-view+json"
SCRIPT = """
import pcpwidget as pcp
assert pcp.ParallelCoordinates({"a": [1, 2, 3], "é": [3, 1, 2]}).show() is None
"""


@pytest.fixture(autouse=True)
def default_mode(monkeypatch):
    monkeypatch.setattr(output, "_chosen", None)
    monkeypatch.delenv("PCPWIDGET_OUTPUT", raising=False)


def shown(widget):
    return widget._repr_mimebundle_()[0]


@pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
def test_each_mode_has_its_own_output_and_only_the_live_one_a_comm(make):
    pcp.set_output("html")
    widget = make(iris(), color="species", title='"><b>')
    page = shown(widget)
    assert set(page) == {"text/plain", "text/html"}
    assert "<b>" not in page["text/html"]
    assert len(page["text/html"]) < 300_000
    assert html.unescape(page["text/html"]).count("<!doctype html>") == 1

    pcp.set_output("png")
    figure = shown(widget)
    assert set(figure) == {"text/plain", "image/png"}
    assert Image.open(io.BytesIO(base64.b64decode(figure["image/png"]))).width >= 960
    assert widget.comm is None

    pcp.set_output("widget")
    assert shown(widget)[VIEW]["model_id"] == widget.comm.comm_id


def test_the_call_wins_over_the_variable(monkeypatch):
    monkeypatch.setenv("PCPWIDGET_OUTPUT", "html")
    assert VIEW not in shown(pcp.ParallelCoordinates(iris()))
    pcp.set_output("widget")
    assert VIEW in shown(pcp.ParallelCoordinates(iris()))


def test_a_bad_mode_is_refused_with_the_choices(monkeypatch):
    pcp.set_output("html")
    for mode in ("svg", None, ["html"]):
        with pytest.raises(pcp.InputError, match=r"in set_output.*'widget', 'html', 'png'"):
            pcp.set_output(mode)
    assert output.output_mode() == "html"
    monkeypatch.setattr(output, "_chosen", None)
    monkeypatch.setenv("PCPWIDGET_OUTPUT", "htm")
    with pytest.raises(pcp.InputError, match="'htm' in PCPWIDGET_OUTPUT; did you mean 'html'"):
        pcp.ParallelCoordinates(iris())


def test_a_widget_that_is_not_live_works_in_python_and_opens_for_a_container():
    pcp.set_output("html")
    plot, tour = pcp.ParallelCoordinates(iris()), pcp.GrandTour(iris())
    pcp.link(plot, tour)
    plot.brushes = {"species": ["setosa"]}
    assert tour.selected_count == 50
    plot.set_data(iris().assign(extra=1.5))
    ipywidgets.HBox([plot])
    assert plot.comm is not None
    assert Page(plot).column("extra")["name"] == "extra"
    tour.close()
    plot.brushes = {}
    assert (tour.selected_count, tour.comm) == (50, None)


def test_a_large_table_leaves_its_exact_values_out_of_a_cell():
    pcp.set_output("html")
    plot = pcp.ParallelCoordinates(clusters(101_000, 4))
    with pytest.warns(UserWarning, match="approximate.*at most 500,000") as caught:
        size = len(shown(plot)["text/html"])
    assert caught[0].filename == __file__
    assert size < 2_000_000 < len(plot.to_html())


def test_to_html_is_the_saved_page(tmp_path):
    tour = pcp.GrandTour(iris(), title="Ré")
    tour.save(tmp_path / "tour.html")
    assert tour.to_html() == (tmp_path / "tour.html").read_text(encoding="utf-8")


def run_script(folder, browser, *command):
    """With no programs on PATH, so that no other browser is tried."""
    variables = {**os.environ, "BROWSER": browser, "TMPDIR": str(folder), "PATH": str(folder)}
    variables["IPYTHONDIR"] = str(folder / "ipython")
    options = {"env": variables, "capture_output": True, "text": True, "check": True}
    return subprocess.run([sys.executable, *command, "-c", SCRIPT], **options)


@pytest.mark.parametrize("command", [(), ("-m", "IPython")], ids=["python", "ipython"])
def test_show_hands_the_browser_a_private_page_that_outlives_the_script(
    tmp_path, new_page, command
):
    browser, note = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" >> "{note}"\n')
    browser.chmod(0o700)
    assert run_script(tmp_path, str(browser), *command).stderr == ""
    (address,), (file,) = note.read_text().split(), tmp_path.glob("*.html")
    assert address == file.as_uri()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    page = new_page(offline=True)
    page.goto(address)
    plot = Plot(page, page.locator(".pcpwidget"))
    plot.drawn()
    assert plot.order() == ["a", "é"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a browser")
def test_show_says_where_the_page_is_if_no_browser_opens(tmp_path):
    said = run_script(tmp_path, str(tmp_path / "none")).stderr
    path = re.fullmatch(r"No browser could be opened. The plot is in (.*)\n", said)[1]
    assert Path(path).read_text(encoding="utf-8").startswith("<!doctype html>")
