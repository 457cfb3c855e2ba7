"""The commands of docs/publishing.md as they are typed, and what a reader with no network sees."""

import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect
from support.framed import FramedPlot, do_readers_job, framed_plots
from support.servers import wait_until

ROOT = Path(__file__).parents[2]
PAGE, SLIDES, LOCAL_SLIDES = re.findall(
    r"```sh\n(.*?)```", (ROOT / "docs" / "publishing.md").read_text(encoding="utf-8"), re.S
)
TABLE = """
import numpy as np
import pcpwidget as pcp

random = np.random.default_rng(0)
table = {
    "rank": np.arange(101),
    "cost": random.lognormal(size=101),
    "age": np.where(random.random(101) < 0.1, np.nan, random.normal(size=101)),
    "kind": random.choice(["a", "b", "c"], 101),
}
unseen = pcp.ParallelCoordinates(table)
"""
WIDGETS = (
    "pcp.ParallelCoordinates(table, color='kind')",
    "pcp.compare(table, ['table', 'greedy'], height=150).show()",
    "pcp.ParallelCoordinates3D(table, color='kind')",
    "pcp.GrandTour(table, playing=False)",
)


def export(folder, command, *cells):
    """Each cell is a slide."""
    slide = {"slideshow": {"slide_type": "slide"}}
    cells = [nbformat.v4.new_code_cell(cell, metadata=slide) for cell in (TABLE, *cells)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / "talk.ipynb")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    own = {name: str(folder / "home") for name in ("JUPYTER_CONFIG_DIR", "IPYTHONDIR")}
    variables = {**os.environ, **own, "PATH": path}
    subprocess.run(["sh", "-ec", command], cwd=folder, env=variables, check=True)
    return next(folder.glob("talk*.html"), None)


@pytest.fixture
def read(new_page):
    def open_file(path, *size, has_require=True, **options):
        page = new_page(*size, offline=True, reduced_motion="reduce", **options)
        # nbconvert's own script calls MathJax and require.js, which come from the network.
        page.add_init_script("window.MathJax = {Hub: {getAllJax() {}}}")
        if not has_require:
            page.add_init_script("window.require = () => {}")
        page.goto(path.as_uri())
        return page

    return open_file


@pytest.fixture(scope="module")
def web_page(tmp_path_factory):
    return export(tmp_path_factory.mktemp("page"), PAGE, *WIDGETS)


def test_a_web_page_has_all_four_widgets_and_no_widget_state(web_page, read):
    text = web_page.read_text(encoding="utf-8")
    assert "widget-state" not in text
    assert "html-manager" not in text
    assert len(text) < 1_300_000
    page = read(web_page, color_scheme="dark")
    plot, comparison, room, tour = framed_plots(page, 4)
    for each in (plot, comparison, room, tour):
        each.visit()
        expect(each.root).to_have_attribute("data-theme", "light")
    expect(page.locator("img:visible")).to_have_count(0)
    cloud = ".pcp-lines:not(.pcp-trail)"
    before = tour.pixels(cloud)[0]
    tour.button("Play").click()
    wait_until(lambda: (tour.pixels(cloud)[0] != before).any())
    tour.button("Pause").click()
    room.visit()
    before = room.point("rank", 0)
    room.drag((20, 200), (110, 200))
    assert room.point("rank", 0) != before
    comparison.visit()
    comparison.within(comparison.root.locator(".pcp-panel").first).brush("rank", 0.495, 1.1)
    assert comparison.count() == 51
    assert plot.count() == 101
    do_readers_job(plot)


def test_a_frame_fits_itself_into_a_sandboxed_page_too(web_page, new_page):
    page = new_page(offline=True, color_scheme="dark")
    page.set_content("<iframe sandbox='allow-scripts' width=1000 height=880></iframe>")
    frame = page.locator("iframe")
    frame.evaluate("(frame, text) => frame.srcdoc = text", web_page.read_text(encoding="utf-8"))
    plot = FramedPlot(page, frame.content_frame.locator(".pcp-frame").first)
    plot.visit()
    plot.press("Table of selected rows")
    plot.fits()
    expect(plot.root).to_have_attribute("data-theme", "light")


@pytest.mark.slow
def test_slides(tmp_path, read):
    assert SLIDES.strip() in LOCAL_SLIDES
    slides = export(tmp_path, LOCAL_SLIDES, *WIDGETS[::-1])
    # reveal.js shrinks slides by a transform, and enlarges them by a zoom.
    for size in ((800, 600), (1600, 1100)):
        page = read(slides, *size)
        expect(page.locator(".reveal.ready")).to_be_attached()
        for plot in framed_plots(page, 4):
            page.keyboard.press("ArrowRight")
            plot.visit()
        assert abs(plot.scale() - 1) > 0.15
        do_readers_job(plot)

    (tmp_path / "node_modules").rename(tmp_path / "elsewhere")
    page = read(slides, has_require=False)
    expect(page.locator(".reveal.ready")).to_have_count(0)
    do_readers_job(framed_plots(page, 4)[-1])


def test_by_default_a_notebook_and_its_export_show_pictures(tmp_path, read):
    still_cell = "pcp.ParallelCoordinates(table, still=True)"
    export(tmp_path, "jupyter nbconvert --execute --inplace talk.ipynb", *WIDGETS[:2], still_cell)
    notebook, path = nbformat.read(tmp_path / "talk.ipynb", 4), tmp_path / "talk.html"
    path.write_text(HTMLExporter().from_notebook_node(notebook)[0], encoding="utf-8")
    *plain, still = (cell.outputs[0].data for cell in notebook.cells[1:])
    assert all("<img" in data["text/html"] for data in plain)
    assert "image/png" in still
    # nbconvert would need Inkscape to make a PDF of these.
    assert not any("image/svg+xml" in data for data in plain)
    pictures = read(path).locator("img:visible")
    expect(pictures).to_have_count(3)
    assert pictures.evaluate_all("all => all.every(each => each.naturalWidth >= 960)")
