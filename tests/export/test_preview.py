"""The picture that a notebook keeps by default."""

import base64
import re
import subprocess
import sys
from xml.etree import ElementTree

import duckdb
import numpy as np
import pytest
from scipy.ndimage import uniform_filter
from support.kernel import WIDGETS
from support.likeness import as_pixels
from support.tables import clusters, iris, messy

import pcpwidget as pcp

pytestmark = pytest.mark.filterwarnings("error:the notebook keeps no picture")
every_widget = pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
WITHOUT_MATPLOTLIB = """
import sys
sys.modules["matplotlib"] = sys.modules["PIL"] = None
import pcpwidget as pcp

table = {"a": [1, 2, 4], "b": [3, 1, 2], "c": ["x", "y", "x"]}
for make in (pcp.ParallelCoordinates, pcp.GrandTour, pcp.ParallelCoordinates3D, pcp.compare):
    assert "image/svg+xml" in make(table, color="a")._repr_mimebundle_()[0]["text/html"]
assert "scipy.ndimage" not in sys.modules
try:
    pcp.set_output("png")
except pcp.PcpError as error:
    print(error)
"""


def preview(widget):
    return widget._repr_mimebundle_()[0]["text/html"]


def svg(widget):
    return ElementTree.fromstring(base64.b64decode(re.search('base64,(.*?)"', preview(widget))[1]))


def texts(widget):
    return [each.text for each in svg(widget).findall(".//{*}text")]


def test_it_needs_no_matplotlib():
    command = [sys.executable, "-W", "error::UserWarning", "-c", WITHOUT_MATPLOTLIB]
    assert "pip install matplotlib" in subprocess.check_output(command, text=True)


@every_widget
def test_it_is_small_and_says_how_many_rows_it_has(make):
    widget = make(messy(5000), color="optimizer", brushes={"loss": [(0, 0.6)]}, pinned=[7])
    assert len(preview(widget)) < 120_000
    said = " ".join(texts(widget))
    assert re.search(r"A preview, with \d+ of 5,000 rows drawn", said)
    assert f"{widget.selected_count:,} of 5,000 rows selected" in said
    assert preview(widget) == preview(widget)


@every_widget
def test_text_stays_text_and_an_empty_table_says_so(make):
    names = ["</text><b>", "a & b", "重さ\uffff"]
    widget = make(dict(zip(names, np.eye(3), strict=True)), title='"><i>')
    assert {"</text><b>", "a & b", "重さ ", '"><i>'} <= set(texts(widget))
    assert "<i>" not in preview(widget)
    assert "The table has no rows." in texts(make(iris().iloc[:0]))


@pytest.mark.parametrize(
    ("shape", "lines"), [("arc", "curved"), ("straight", "bundled"), ("double-arc", "ribbons")]
)
def test_every_part_of_a_plot_is_drawn_from_the_sample(shape, lines):
    settings = {"facet": "warm start", "scatter": ("loss", "dropout"), "histograms": True}
    plot = pcp.ParallelCoordinates(
        messy(3000), color="loss", pinned=[2999], axis_shape=shape, lines=lines, **settings
    )
    assert {"True", "False", "loss →", "missing"} <= set(texts(plot))
    assert len(preview(plot)) < 200_000


def test_it_has_at_most_48_axes_and_says_what_is_left_out():
    wide, faceted = clusters(20, 59), clusters(20, 19)
    for widget, note in (
        (pcp.ParallelCoordinates(wide, color="group"), "The first 48 of 60 axes"),
        (pcp.ParallelCoordinates(faceted, facet="group"), "The first 2 of 3 facets"),
        (pcp.compare(faceted, ["wegman-all"]), "The first 2 of 10 panels"),
    ):
        said = texts(widget)
        assert note in " ".join(said)
        assert sum(bool(re.fullmatch(r"v\d+|group", text)) for text in said) <= 49


@every_widget
def test_an_engine_is_not_asked(make):
    connection = duckdb.connect()
    table = connection.from_df(clusters(60_000, 3))
    widget = make(table, pushdown=True, color="group", brushes={"v0": [(0, None)]})
    connection.close()
    said = " ".join(texts(widget))
    assert "of 60,000 rows drawn" in said


def test_a_rare_class_and_a_stray_row_are_among_those_drawn(new_page):
    table = clusters(200_000, 2).assign(group="usual")
    table.loc[77, "group"], table.loc[99, ["v0", "v1"]] = "rare", 100
    colors = {"usual": "#0000ff", "rare": "#ff0000"}
    plot = pcp.ParallelCoordinates(table, order=["v0", "v1"], color="group", colormap=colors)
    picture = seen(new_page(), plot)
    red, _, blue = picture[40:-50, 480].T
    assert (red - blue > 30).any()
    assert (blue - red > 30)[:60].any()


def seen(page, widget):
    page.set_content(preview(widget))
    return as_pixels(page.locator("img").screenshot())


@every_widget
def test_it_looks_like_the_figure(make, new_page, tmp_path):
    widget = make(iris()[::3], color="species", brushes={"petal_width": [(0, 1.6)]})
    picture = seen(new_page(), widget)
    widget.save(tmp_path / "figure.png", dpi=96)
    figure = as_pixels((tmp_path / "figure.png").read_bytes())
    # A comparison's figure goes on below its panels.
    height = len(picture) - 30

    def hues(pixels):
        pixels = pixels[:height, :960]
        return uniform_filter(pixels - pixels.mean(axis=2, keepdims=True), (21, 21, 1))

    assert np.abs(hues(picture) - hues(figure)).sum() < 0.2 * np.abs(hues(figure)).sum()
