"""The apps of docs/hosts.md, with local copies of what their hosts would take from a CDN.

They have an environment of their own, as these hosts add extensions to every JupyterLab.
"""

import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect
from sklearn.datasets import load_wine
from support.environments import ROOT, new_environment, uv
from support.installed import versions_in
from support.main_job import drag_optimize_and_brush
from support.servers import PATIENCE, Server

HOSTS = ("panel", "ipywidgets_bokeh", "solara", "shiny", "shinywidgets")
PANEL_WITHOUT_CDN = """
from functools import partialmethod

import panel.io.ipywidget
from ipywidgets_bokeh import IPyWidget

IPyWidget.__css__ = []
IPyWidget.__init__ = partialmethod(IPyWidget.__init__, cdn="/cdn")
"""
WINE = load_wine(as_frame=True).frame


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    inner = new_environment(tmp_path_factory.mktemp("apps"))
    uv("pip", "install", "--python", inner, "--editable", ROOT, "pandas", *HOSTS)
    return inner


@pytest.fixture
def server(tmp_path, python):
    WINE.to_csv(tmp_path / "wine.csv", index=False)
    return Server(tmp_path, python)


def app_of(host):
    """With `hue` hidden at first."""
    section = (ROOT / "docs" / "hosts.md").read_text(encoding="utf-8").split(f"### {host}\n")[1]
    code = re.search(r"^```py\n(.*?)^```", section, re.S | re.M)[1]
    return code.replace('color="target"', f'color="target", order={list(WINE.drop(columns="hue"))}')


@pytest.fixture
def check_app(server, new_page):
    def check(path=""):
        page, requests = new_page(1400, 1000, reduced_motion="reduce"), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(f"http://127.0.0.1:{server.port}/{path}", timeout=PATIENCE * 1000)
        plot = drag_optimize_and_brush(page)
        assert plot.root.bounding_box()["width"] > 1200
        expect(plot.root).to_have_css("border-radius", "8px")

        # A hidden column comes in a trait that is added on the way.
        plot.press("Columns")
        plot.root.get_by_label("hue", exact=True).check()
        plot.key("Escape")
        expect(plot.title("hue")).to_be_visible()
        # A question, and its answer, are messages and not traits.
        assert plot.download("Selected rows (CSV)").count(b"\n") == 1 + 48
        assert [url for url in requests if "//127.0.0.1:" not in url and "://" in url] == []
        assert "Traceback" not in (server.home / "server.log").read_text()

    return check


def test_panel(server, check_app):
    (server.folder / "app.py").write_text(PANEL_WITHOUT_CDN + app_of("Panel"))
    minor = versions_in(server.python, "anywidget")["anywidget"].rpartition(".")[0]
    copy = server.folder / "cdn" / f"anywidget@~{minor}.*" / "dist"
    copy.mkdir(parents=True)
    script = server.python.parents[1] / "share/jupyter/nbextensions/anywidget/index.js"
    shutil.copy(script, copy / "index")
    options = ("--address=127.0.0.1", f"--port={server.port}", "--static-dirs", "cdn=cdn")
    cdn = f"http://127.0.0.1:{server.port}/cdn/"
    origin = f"--allow-websocket-origin=127.0.0.1:{server.port}"
    with server.running("panel", "serve", "app.py", origin, *options, PANEL_CDN_ROOT=cdn):
        check_app("app")


def copy_solaras_scripts(python, folder):
    """From npm, which is what its CDN serves."""
    [template] = python.parents[1].glob(
        "lib/*/site-packages/solara/server/templates/solara.html.j2"
    )
    wanted = r"\{\{cdn\}\}/((?:@widgetti/solara-vuetify3-app|requirejs)@[\d.]+)/"
    for package in {*re.findall(wanted, template.read_text()), "font-awesome@4.5.0"}:
        name = subprocess.check_output(["npm", "pack", "--silent", package], cwd=folder, text=True)
        subprocess.run(["tar", "-xzf", name.strip()], cwd=folder, check=True)
        (folder / package).parent.mkdir(exist_ok=True)
        (folder / "package").rename(folder / package)


def test_solara(server, check_app):
    (server.folder / "app.py").write_text(app_of("Solara"))
    copy_solaras_scripts(server.python, server.home)
    options = ("--host=127.0.0.1", f"--port={server.port}", "--production", "--no-open")
    settings = {
        "SOLARA_HOME": str(server.home),
        "SOLARA_ASSETS_PROXY_CACHE_DIR": str(server.home),
        "SOLARA_TELEMETRY_MIXPANEL_ENABLE": "false",
    }
    with server.running("solara", "run", "app.py", *options, **settings):
        check_app()


def test_shiny(server, check_app):
    (server.folder / "app.py").write_text(app_of("Shiny"))
    with server.running("shiny", "run", "--host=127.0.0.1", f"--port={server.port}", "app.py"):
        check_app()
