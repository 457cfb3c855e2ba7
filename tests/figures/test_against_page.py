"""Each widget's figure beside its page in Chromium, and proof that a drifting figure is caught."""

from functools import cache

import matplotlib
import numpy as np
import pytest
from support.bridge import Bridge
from support.likeness import as_pixels, differences, figure_picture, named, page_picture
from support.tables import clusters, iris, messy, wine

import pcpwidget as pcp
from pcpwidget.figures import plot3d, tour
from pcpwidget.figures.backends.canvas import USUAL_WIDTH
from pcpwidget.figures.backends.font_metrics import Font
from pcpwidget.figures.layout import camera
from pcpwidget.figures.layout.page import Page
from pcpwidget.figures.marks import axis, panel
from pcpwidget.figures.raster import density as ink
from pcpwidget.figures.raster import layers
from pcpwidget.figures.theme import THEME

NO_TEXT = ".pcp-drawing text, .pcp-title, .pcp-weight > :last-child { opacity: 0 }"
MEASURE = """([font, lines]) => {
    const context = window.ruler ??= document.createElement('canvas').getContext('2d');
    context.font = font;
    return Math.max(...lines.map(line => context.measureText(line).width));
}"""
CARS = "make body-style normalized-losses num-of-doors engine-size compression-ratio bore price"
SGD = {"optimizer": ["sgd"]}
RUNS = ["started", "optimizer", "learning rate", "dropout", "duration", "loss"]


def runs(rows, **settings):
    return pcp.ParallelCoordinates(messy(rows), order=RUNS, color="optimizer", **settings)


def categories(color, **settings):
    order = ["loss", "optimizer", "warm start", "dropout"]
    return pcp.ParallelCoordinates(messy(3000), order=order, color=color, **settings)


#: Each with the most that its ink may differ. Strokes blend, where the page shades by density.
WIDGETS = {
    "density": (lambda: runs(3000, flipped=["loss"], brushes={"loss": [(0, 0.6)]}), 0.1),
    "strokes": (lambda: runs(120, theme="dark", histograms=True, pinned=[5], lines="curved"), 0.2),
    "arcs": (lambda: runs(3000, axis_shape="arc", lines="bundled"), 0.1),
    "ribbons": (lambda: runs(3000, axis_shape="double-arc", lines="ribbons"), 0.1),
    "uneven": (lambda: runs(1500, positions=[0, 0.02, 0.3, 0.5, 0.9, 1]), 0.1),
    "boxes": (lambda: categories("warm start", flipped=["warm start"], brushes=SGD), 0.1),
    "points": (lambda: categories(None, category_style="points", histograms=True), 0.1),
    "compare": (lambda: pcp.compare(wine(), ["table", "greedy"], color="cultivar"), 0.2),
    "3D": (lambda: pcp.ParallelCoordinates3D(clusters(1500, 6), color="group", azimuth=35), 0.1),
    "scatter": (lambda: turned(clusters(3000, 5), color="group"), 0.1),
    "parallel": (lambda: turned(iris(), color="species", display="parallel"), 0.2),
}


def turned(table, **settings):
    widget = pcp.GrandTour(table, playing=False, seed=3, **settings)
    widget.advance(25)
    return widget


class Pair:
    """A widget in the page, and its figure as it is drawn now."""

    def __init__(self, bridge, monkeypatch, widget):
        self.widget, self.monkeypatch = widget, monkeypatch
        self.root = bridge.show(widget).root
        bridge.page.add_style_tag(content=NO_TEXT)
        self.pages = [page_picture(each) for each in self.root.locator(".pcp-panel").all()]

        # Margins and line breaks follow the width of text, so both get it from one font.
        @cache
        def width(font, text):
            name = f"{600 if font.bold else 400} {font.page_size}px {THEME.fontFamily}"
            return bridge.page.evaluate(MEASURE, [name, text.split("\n")])

        monkeypatch.setattr(Font, "width", width)

    def figure_and_tops(self):
        rooms, panels, finish, draw = [], [], Page.finish, panel.Panel.draw
        with self.monkeypatch.context() as patch:
            patch.setattr(Page, "finish", lambda page: rooms.append(page.top) or finish(page))
            patch.setattr(panel.Panel, "draw", lambda *a: panels.append(a[2]) or draw(*a))
            return self.widget.to_matplotlib(), panels or rooms

    def differences(self, most_ink_error):
        figure, tops = self.figure_and_tops()
        # In 3D the page shows ticks on hover. A figure shows all that do not collide.
        has_all_ticks = not isinstance(self.widget, pcp.ParallelCoordinates3D)
        found = set()
        for page, top in zip(self.pages, tops, strict=True):
            drawn = figure_picture(figure, top, self.widget.height)
            found |= differences(page, drawn, most_ink_error, has_all_ticks)
        return found


@pytest.fixture
def pair(new_page, monkeypatch):
    # The page's margins and the widget's border take 18 pixels.
    bridge = Bridge(new_page(USUAL_WIDTH + 18, 1600, reduced_motion="reduce"))
    yield lambda widget: Pair(bridge, monkeypatch, widget)
    bridge.close()


@pytest.mark.parametrize("name", WIDGETS)
def test_a_figure_shows_what_its_page_does(pair, name):
    make, most_ink_error = WIDGETS[name]
    # Older versions resample images a little differently.
    slack = 1.25 if matplotlib.__version_info__ < (3, 11) else 1
    assert pair(make()).differences(slack * most_ink_error) == set()


def test_a_mixed_table_with_blanks(pair, shared_data):
    cars = shared_data("imports-85.csv")
    shown = pair(pcp.ParallelCoordinates(cars, order=CARS.split(), color="price"))
    assert {"missing", "hatchback"} <= {text for text, _ in shown.pages[0].ticks}
    assert shown.differences(0.2) == set()


def test_the_legend_and_the_summary_of_a_comparison(pair):
    shown = pair(WIDGETS["compare"][0]())
    figure, root = shown.widget.to_matplotlib(), shown.root
    dots = r"dots => dots.map(dot => dot.style.background.match(/\d+/g).map(Number))"
    swatches = [each.get_facecolor()[0, :3] * 255 for each in named(figure, "swatch")]
    assert np.allclose(swatches, root.locator(".pcp-legend .pcp-dot").evaluate_all(dots))
    for name, selector in (("legend", ".pcp-legend [dir]"), ("board", ".pcp-board td")):
        texts = [text.get_text() for text in named(figure, name)]
        assert texts == root.locator(selector).all_text_contents()
    stops = [text.get_text() for text in named(figure, "stop")]
    assert stops == root.locator(".pcp-heat text").all_text_contents()
    root.locator(".pcp-heat .pcp-drawing").evaluate_all("all => all.forEach(e => e.remove())")
    canvases = root.locator(".pcp-cells").all()
    for heat_map, canvas in zip(named(figure, "heat map"), canvases, strict=True):
        cells, (left, right, *_) = 255 * heat_map.get_array(), heat_map.get_extent()
        on_page = as_pixels(canvas.screenshot())
        assert right - left == pytest.approx(on_page.shape[1], abs=1)
        middles = ((np.arange(len(cells)) + 0.5) * (right - left) / len(cells)).astype(int)
        assert np.abs(on_page[np.ix_(middles, middles)] - cells).max() < 3


def reversed_camera(patch):
    patch.setattr(plot3d, "project", lambda at, turn, *rest: camera.project(at, -turn, *rest))


def wider_margins(patch):
    patch.setattr(THEME.panel, "leastSide", THEME.panel.leastSide + 5)


def a_tick_less(patch, ticks=axis.ticks):
    # Boxes are drawn from the ticks of their categories.
    patch.setattr(axis, "ticks", lambda scale: ticks(scale)[not scale.column.is_category :])


def swapped_colours(patch, to_rgb=layers.palettes.to_rgb):
    patch.setattr(layers.palettes, "to_rgb", lambda colors: to_rgb(colors[::-1]))


def fainter_ink(patch, opacity=ink.pixel_opacity):
    patch.setattr(ink, "pixel_opacity", lambda *given: 0.7 * opacity(*given))


def mirrored_tour(patch, projected=tour.projected):
    patch.setattr(tour, "projected", lambda *given: -projected(*given))


@pytest.mark.parametrize(
    ("name", "mutations"),
    [
        ("3D", {reversed_camera: "places"}),
        ("scatter", {mirrored_tour: "ink"}),
        (
            "density",
            {
                wider_margins: "places",
                a_tick_less: "ticks",
                swapped_colours: "hue",
                fainter_ink: "ink",
            },
        ),
    ],
)
def test_a_figure_that_drifts_is_caught(pair, monkeypatch, name, mutations):
    make, most_ink_error = WIDGETS[name]
    shown = pair(make())
    for mutate, symptom in mutations.items():
        with monkeypatch.context() as patch:
            mutate(patch)
            assert symptom in shown.differences(most_ink_error), mutate.__name__
