"""The colours of classes and ramps, and the ways to write them."""

import json
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import ImageColor
from support.kernel import WIDGETS, Page
from support.mixed import trial

import pcpwidget as pcp
from pcpwidget.color.colormaps import checked_colormap
from pcpwidget.color.oklab import to_oklab
from pcpwidget.color.palettes import to_rgb

GRADES = ["poor", "fair", "good", "fine", "best"]


def table(classes):
    return pd.DataFrame({"x": np.arange(len(classes)) / 7, "y": 1.5, "k": classes})


def legend(widget):
    paint = Page(widget).state["_paint"]
    pairs = list(zip(paint["light"], paint["dark"], strict=True))
    return {swatch["label"]: pairs[swatch["entry"]] for swatch in paint["swatches"]}


def light(classes, **options):
    plot = pcp.ParallelCoordinates(table(classes), color="k", **options)
    return Page(plot).state["_paint"]["light"]


def test_ordered_classes_get_lighter_in_their_order():
    grades = pd.Categorical(GRADES[::-1], GRADES, ordered=True)
    plot = pcp.ParallelCoordinates(table(grades), color="k", categories={"k": ["good"]})
    for theme in (0, 1):
        lightness = to_oklab(to_rgb([legend(plot)[grade][theme] for grade in GRADES]))[:, 0]
        assert (np.diff(lightness) > 0.05).all()


def test_two_levels_keep_two_clear_hues():
    hues = light(["a", "b"])
    assert light([True, False]) == light(pd.Categorical(["a", "b"], ordered=True)) == hues


@pytest.mark.parametrize("colormap", [None, "plasma", ["red", "green", "blue"], {"c": "teal"}])
@pytest.mark.parametrize(
    "steps", [["bcd", "cd", "", "abcd", "ace", "bcd"], [[1, 2, 3, 4, 5], [2, 5], range(7), [1, 6]]]
)
def test_classes_keep_their_colours_from_table_to_table(steps, colormap):
    plot = pcp.ParallelCoordinates(table(list(steps[0])), color="k", colormap=colormap)
    seen = legend(plot)
    for classes in steps[1:]:
        plot.set_data(table(list(classes)))
        for label, pair in legend(plot).items():
            assert seen.setdefault(label, pair) == pair
    assert len(set(seen.values())) == len(seen) > len(steps[0])
    assert plot.colormap == pcp.ParallelCoordinates(table([1]), colormap=colormap).colormap


@pytest.mark.parametrize("make", WIDGETS.values())
def test_kept_colours_are_part_of_the_view(make):
    widget, fewer = make(table(list("abcabc")), color="k"), table(list("bcbc"))
    first = legend(widget)
    widget.set_data(fewer)
    other, made = make(fewer), {"df": fewer}
    other.restore(json.dumps(widget.view_state()))
    exec(widget.to_python(), made)
    assert legend(other) == legend(made["plot"]) == {label: first[label] for label in "bc"}


def test_a_figure_has_the_kept_colours():
    plot = pcp.ParallelCoordinates(table(list("abc")), color="k")
    first = legend(plot)
    plot.set_data(table(list("bc")))
    figure = plot.to_matplotlib()
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[..., :3]
    shown = [(pixels == ImageColor.getrgb(first[label][0])).all(axis=2).any() for label in "abc"]
    assert shown == [False, True, True]


def test_new_colours_start_afresh_and_undo_brings_the_kept_ones_back():
    plot = pcp.ParallelCoordinates(table(list("abc")), color="k")
    plot.set_data(table(list("cba")))
    assert plot.class_colors == {}
    plot.set_data(table(list("bc")))
    kept = legend(plot)
    plot.colormap = ["#111111", "#222222"]
    assert [pair[0] for pair in legend(plot).values()] == plot.colormap
    plot.undo()
    assert legend(plot) == kept


def test_css_colours_need_no_matplotlib(monkeypatch):
    for name in ("matplotlib", "matplotlib.colors"):
        monkeypatch.setitem(sys.modules, name, None)
    rng = np.random.default_rng(0)
    written = [*ImageColor.colormap, "Teal", "#AbC", "#11223380", "rgb(10%, 20%, 100%)"]
    written += ["rgb({}, {},{})".format(*rng.integers(0, 256, 3)) for _ in range(20)]
    written += ["hsl({}, {}%, {}%)".format(*rng.integers(0, [360, 101, 101])) for _ in range(50)]
    found = pcp.ParallelCoordinates(table([1]), colormap=written).colormap
    expected = [ImageColor.getrgb(color)[:3] for color in written]
    assert to_rgb(found) * 255 == pytest.approx(np.array(expected), abs=1.01)
    more = ["rgba(1, 2, 3, 0.5)", "rgb(1.2 2 3 / 50%)", "hsla(-240deg 100% 50% / 1)"]
    assert light(list("abc"), colormap=more) == ["#010203", "#010203", "#00ff00"]


@pytest.mark.parametrize(
    ("colormap", "message"),
    [
        (["rgb(1, 2)"], "is not a colour"),
        (["rgb(1, 2, 300)"], "is not a colour"),
        (["hsl(0, 150%, 50%)"], "is not a colour"),
        ([[0, "red"], [2, "blue"]], "rise from 0 to 1"),
        ([[1, "red"], [0, "blue"]], "rise from 0 to 1"),
        ([[0, "red"], "blue"], "rise from 0 to 1"),
    ],
)
def test_a_bad_colour_is_refused(colormap, message):
    with pytest.raises(pcp.InputError, match=message):
        light([1], colormap=colormap)


def test_placed_colours_stand_where_they_are_put():
    stops = [[0, "red"], [0.25, "red"], [0.25, "lime"], [0.5, "lime"], [1, "blue"]]
    plot = pcp.ParallelCoordinates(table(np.arange(20) / 3), color="k", colormap=stops)
    plot.restore(json.dumps(plot.view_state()))
    ramp = Page(plot).state["_paint"]["light"]
    assert (set(ramp[:62]), set(ramp[66:126]), ramp[-1]) == ({"#ff0000"}, {"#00ff00"}, "#0000ff")


def test_plotlys_palettes():
    colors = pytest.importorskip("plotly.colors")

    def rgb(written):
        return [ImageColor.getrgb(color) for color in written]

    for name in ("Plotly", "Set2", "Bold", "Dark24", "Alphabet"):
        palette = getattr(colors.qualitative, name)
        for colormap in (name, palette):
            assert rgb(light(list("abc"), colormap=colormap)) == rgb(palette[:3])
    sunset = colors.sequential.Sunset
    assert rgb(light(list("abc"), colormap="sunset")[::2]) == rgb([sunset[0], sunset[-1]])
    assert light(list("abc"), colormap="Viridis") == light(list("abc"), colormap="viridis")
    for name in colors.named_colorscales():
        scale = colors.get_colorscale(name)
        assert len(checked_colormap(scale)) == len(scale)


def test_a_ramp_follows_its_columns_scale_and_not_the_alignment():
    data = table(10.0 ** np.linspace(-6, 0, 13)).assign(y=1e6)
    plot = pcp.ParallelCoordinates(data, color="k", scales={"k": "log"})

    def shades():
        return np.frombuffer(Page(plot).state["_paint"]["index"], np.uint8)

    assert shades() == pytest.approx(np.linspace(0, 254, 13), abs=0.51)
    plot.update(color="x", align="shared")
    assert shades() == pytest.approx(np.linspace(0, 254, 13), abs=0.51)


@pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
def test_colours_by_row_outlive_set_data_only_for_the_same_row_labels(make):
    table = trial()
    widget = make(table, color=table.age.to_numpy() > 50, brushes={"color": [True]})
    widget.set_data(table.assign(age=table.age + 1))
    assert widget.selection().index.equals(table.index[table.age > 50])
    assert any("same row labels" in notice for notice in widget.notices)
    widget.set_data(table[::-1])
    assert (widget.color, widget.brushes) == (None, {})
    assert any("color, whose values were given for other rows" in n for n in widget.notices)
