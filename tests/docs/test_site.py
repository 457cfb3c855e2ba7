"""The docs site builds with no warning, holds together, and is live with the network off."""

import re
import runpy
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from playwright.sync_api import expect
from support.framed import FramedPlot
from support.gestures import Plot

import pcpwidget as pcp
from pcpwidget.widgets.traits import declared_settings

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
KINDS = ["ParallelCoordinates", "Comparison", "ParallelCoordinates3D", "GrandTour"]


def build(source, folder):
    """As scripts/build_site.py does, once it has installed."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "scripts")
        arguments = runpy.run_path(str(ROOT / "scripts" / "build_site.py"))["sphinx_arguments"]
    command = [sys.executable, *arguments(source, folder), "--quiet", "--no-color"]
    return subprocess.run(command, capture_output=True, text=True)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors, self.links, self.loaded, self.plots = set(), [], [], 0
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        named = dict(attributes)
        self.anchors.add(named.get("id"))
        self.plots += named.get("class") == "site-plot"
        if address := named.get("href") or named.get("src"):
            (self.links if tag == "a" else self.loaded).append(address)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("docs") / "site"
    built = build(ROOT, folder)
    assert built.returncode == 0, built.stderr
    return folder


@pytest.fixture(scope="module")
def pages(site):
    return {path: Page(path) for path in site.rglob("*.html")}


@pytest.fixture
def visit(site, new_page):
    """Opens a page from the disk, and fails the test if it asks the network for anything."""
    asked = []

    def open_page(name, **options):
        page = new_page(offline=True, **options)
        page.on("request", lambda request: asked.append(request.url))
        page.goto((site / f"{name}.html").as_uri())
        return page

    yield open_page
    assert [url for url in asked if not url.startswith(("file:", "blob:", "data:"))] == []


def plots_of(page):
    return [FramedPlot(page, frame) for frame in page.locator(".site-plot iframe").all()]


def check_draws_and_responds(plot):
    def picture():
        return plot.pixels(".pcp-lines:not(.pcp-trail)")[0]

    plot.visit()
    before, count = picture(), plot.count()
    assert before[..., 3].any()
    classes = plot.root.get_by_role("group", name="Legend").get_by_role("button")
    if classes.count() > 1:
        classes.first.click()
        plot.drawn()
        assert plot.count() != count
    elif plot.button("Play").count():
        plot.press("Step")
    else:
        name = plot.order()[0]
        plot.drag(plot.point(name, 0.35), plot.point(name, 0.02))
        assert plot.count() != count
    assert (picture() != before).any()


def test_links_and_anchors_lead_somewhere_and_nothing_is_loaded_from_outside(site, pages):
    broken = []
    for path, page in pages.items():
        assert [each for each in page.loaded if urlsplit(each).netloc] == [], path
        for address in map(urlsplit, page.links + page.loaded):
            if address.scheme:
                continue
            target = (path.parent / unquote(address.path)).resolve() if address.path else path
            is_there = target.is_file() and target.is_relative_to(site)
            if not is_there or (address.fragment and address.fragment not in pages[target].anchors):
                broken.append((path.name, address.geturl()))
    assert broken == []


def test_the_reference_has_every_name_and_setting(pages):
    anchors = set().union(*(page.anchors for page in pages.values()))
    names = [f"{kind}.{name}" for kind in KINDS for name in declared_settings(getattr(pcp, kind))]
    names += [*pcp.__all__, "GrandTour.save", "GrandTour.rotation", "Ordering.score"]
    assert [name for name in names if f"pcpwidget.{name}" not in anchors] == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_a_notebook_has_answers_and_plots_and_a_page_of_sane_size(site, pages, path):
    assert any("```python" in cell.source for cell in nbformat.read(path, 4).cells)
    built = site / "notebooks" / f"{path.stem}.html"
    assert pages[built].plots
    assert built.stat().st_size < 4_000_000


COURSE = [pytest.param(f"notebooks/{path.stem}", marks=pytest.mark.slow) for path in NOTEBOOKS]
LIVE = ["index", "docs/gallery", "docs/coming-from", *COURSE]


@pytest.mark.parametrize("name", LIVE)
def test_every_plot_draws_and_responds(visit, name):
    plots = plots_of(visit(name, width=1400, reduced_motion="reduce"))
    assert len(plots) >= (8 if name == "docs/gallery" else 1)
    for plot in plots:
        check_draws_and_responds(plot)


def test_a_million_rows_are_a_picture_that_opens_the_live_plot(visit):
    page = visit("notebooks/5-arcs-bundles-and-a-million-rows")
    page.get_by_role("link", name="Open the live plot").click()
    plot = Plot(page, page.locator(".pcpwidget"))
    plot.drawn()
    assert plot.count() == 1_000_000
    assert plot.pixels()[0][..., 3].any()


def test_a_plot_follows_the_theme_and_fits_a_narrow_screen(visit):
    page = visit("index", width=420, color_scheme="dark")
    [plot] = plots_of(page)
    expect(plot.root).to_have_attribute("data-theme", "dark")
    page.locator(".theme-toggle:visible").click()
    expect(plot.root).to_have_attribute("data-theme", "light")
    plot.frame.scroll_into_view_if_needed()
    plot.drawn()
    assert plot.frame.bounding_box()["height"] >= plot.root.bounding_box()["height"]
    for name in ("index", "docs/api", "docs/site/reference/plot", "notebooks/1-a-first-plot"):
        narrow = visit(name, width=420)
        assert narrow.evaluate("document.documentElement.scrollWidth") <= 420, name


def test_search_finds_a_setting(visit):
    page = visit("docs/guide", width=1400)
    page.get_by_placeholder("Search").fill("ribbon_share")
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="ParallelCoordinates.ribbon_share")).to_be_visible()


def test_the_build_fails_on_a_stray_page_a_lost_anchor_and_faulty_code(tmp_path):
    source = tmp_path / "source"
    (source / "notebooks").mkdir(parents=True)
    (source / "README.md").write_text("# Front\n\n[There](stray.md#nowhere)\n")
    (source / "stray.md").write_text("# Stray\n")
    cells = [
        nbformat.v4.new_markdown_cell("# One\n\n```python\nwrong_answer\n```\n"),
        nbformat.v4.new_code_cell("import warnings; warnings.warn('careful')"),
    ]
    notebook = nbformat.read(NOTEBOOKS[0], 4) | {"cells": cells}
    nbformat.write(nbformat.from_dict(notebook), source / "notebooks" / "one.ipynb")
    built = build(source, tmp_path / "site")
    assert built.returncode != 0
    for fault in [
        r"stray\.md.*isn't included in any toctree",
        r"README\.md.*nowhere",
        r"one\.ipynb.*NameError.*wrong_answer",
        r"one\.ipynb.*UserWarning: careful",
        r"pcpwidget\.compare is on no page",
    ]:
        assert re.search(fault, built.stderr), built.stderr
