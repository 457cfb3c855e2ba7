"""A figure's title, facets, size, resolution and text size."""

import re
import warnings
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from support.kernel import WIDGETS
from support.likeness import named
from support.tables import iris, messy, wine

import pcpwidget as pcp

every_widget = pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)


def saved_svg(widget, path, **options):
    with mpl.rc_context({"svg.fonttype": "none"}):
        widget.save(path / "plot.svg", **options)
    return ElementTree.parse(path / "plot.svg").getroot()


def points_of(svg, text):
    styles = [each.get("style") for each in svg.findall(".//{*}text") if each.text == text]
    return float(re.search(r"([\d.]+)px", styles[0])[1])


def assert_text_is_apart_and_inside(figure):
    texts = [text for text in figure.axes[0].texts if text.get_text().strip()]
    boxes = [text.get_window_extent().padded(-0.15 * text.get_fontsize()) for text in texts]
    crowded = [
        t.get_text() for t, b in zip(texts, boxes, strict=True) if b.count_overlaps(boxes) > 1
    ]
    assert crowded == []
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)


@every_widget
def test_a_title_stands_over_everything_as_typed(make):
    title = "Costs in $ and <b>$x$</b>, " + "and so on, " * 14 + "to the end"
    figure = make(iris(), color="species", title=title).to_matplotlib()
    lines = named(figure, "plot title")
    assert len(lines) == 2
    assert " ".join(line.get_text() for line in lines) == title
    others = [text for text in figure.axes[0].texts if text not in lines]
    assert lines[-1].get_window_extent().y0 > max(t.get_window_extent().y1 for t in others)
    assert lines[0].get_window_extent().y1 < figure.bbox.y1


@every_widget
def test_a_file_has_the_size_asked_for_and_text_keeps_its_own(make, tmp_path):
    widget = make(iris(), color="species")
    with mpl.rc_context({"savefig.bbox": "tight"}), warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        widget.save(tmp_path / "plot.png", dpi=100, size=(7.1, 8.2))
        small = saved_svg(widget, tmp_path, size=(7.1, 8.2))
    assert Image.open(tmp_path / "plot.png").size == (710, 820)
    assert (small.get("width"), small.get("height")) == ("511.2pt", "590.4pt")
    assert points_of(small, "setosa") == points_of(saved_svg(widget, tmp_path), "setosa")


def test_axes_close_up_in_a_narrow_column_before_text_shrinks(tmp_path):
    plot = pcp.ParallelCoordinates(wine(), title="Wine")
    usual = points_of(saved_svg(plot, tmp_path), "Wine")
    assert points_of(saved_svg(plot, tmp_path, size=(5.5, 3)), "Wine") == usual
    with pytest.warns(UserWarning, match="does not fit") as caught:
        assert points_of(saved_svg(plot, tmp_path, size=(2, 1.5)), "Wine") < usual
    assert caught[0].filename == __file__
    advised = re.search(r"size=\((.*?), (.*?)\)", str(caught[0].message)).groups()
    assert points_of(saved_svg(plot, tmp_path, size=[*map(float, advised)]), "Wine") == usual


def test_a_density_image_is_as_fine_as_the_dpi(tmp_path):
    """Equal rows make a line a CSS pixel wide, whose edges blur over a pixel of the file."""
    values = np.random.default_rng(0).normal(0.1, 0.01, (3000, 2))
    values[:300] = 0.8
    plot = pcp.ParallelCoordinates(values, ranges=dict.fromkeys(["x0", "x1"], (0, 1)))
    plot.save(tmp_path / "plot.png", dpi=768, size=(2.5, 2))
    column = np.asarray(Image.open(tmp_path / "plot.png").convert("RGB")).astype(int)[:, 960]
    ink = np.ptp(column, axis=1)[: len(column) // 2]
    assert (ink > 0.9 * ink.max()).sum() >= 6
    assert ((ink > 0.1 * ink.max()) & (ink < 0.9 * ink.max())).sum() <= 4


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.png", {"dpi": 0}, "dpi must be a number from"),
        ("a.png", {"dpi": "300"}, "dpi must be a number from"),
        ("a.pdf", {"size": 7}, r"\(width, height\) in inches"),
        ("a.pdf", {"size": {7, 4}}, r"\(width, height\) in inches"),
        ("a.svg", {"size": (800, 600)}, "in inches"),
        ("a.svg", {"size": (7, float("nan"))}, "in inches"),
        ("a.png", {"size": (100, 100), "dpi": 600}, "lower dpi or size"),
        ("a.html", {"dpi": 300}, "are for .png"),
        ("a.html", {"size": (7, 4)}, "are for .png"),
    ],
)
def test_a_bad_size_names_the_fix(tmp_path, name, options, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.ParallelCoordinates(iris()).save(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@every_widget
@pytest.mark.parametrize("size", [8, 22])
def test_all_text_follows_font_size(make, size):
    widget = make(iris(), color="species", title="Irises")
    usual = {text.get_fontsize() for text in widget.to_matplotlib().axes[0].texts}
    widget.font_size = size
    figure = widget.to_matplotlib()
    sizes = {text.get_fontsize() * 12 / size for text in figure.axes[0].texts}
    assert sorted(sizes) == pytest.approx(sorted(usual))
    assert_text_is_apart_and_inside(figure)


def test_matplotlibs_font_size_holds_unless_the_plot_has_its_own():
    plot = pcp.ParallelCoordinates(iris())
    with mpl.rc_context({"font.size": 14}):
        for ax in (None, Figure((6.4, 4.8)).subplots()):
            assert named(plot.to_matplotlib(ax), "title")[0].get_fontsize() == pytest.approx(14)
        plot.font_size = 8
        assert named(plot.to_matplotlib(), "title")[0].get_fontsize() < 6


def test_each_facet_draws_and_counts_its_own_rows():
    table, order = messy(), ["learning rate", "dropout", "loss"]
    plot = pcp.ParallelCoordinates(
        table, order=order, facet="batch", brushes={"loss": [(0, 0.5)]}, pinned=[7]
    )
    figure = plot.to_matplotlib()
    counts = table["loss"].between(0, 0.5).groupby(table["batch"]).agg(["sum", "size"])
    assert [text.get_text() for text in named(figure, "facet")] == ["16", "64", "256"]
    assert [text.get_text() for text in named(figure, "facet count")] == [
        f"{selected} of {total} rows" for selected, total in counts.to_numpy()
    ]
    lines = [each.get_segments() for each in named(figure, "selected")]
    assert list(map(len, lines)) == counts["sum"].tolist()
    assert (len(named(figure, "title")), len(named(figure, "weight"))) == (3, 2)
    (pinned,) = named(figure, "pinned")
    tops = [spine.get_segments()[0][:, 1].min() for spine in named(figure, "spine")[::3]]
    strip = np.searchsorted(tops, pinned.get_segments()[0][:, 1].mean()) - 1
    assert counts.index[strip] == table["batch"][7]
    assert_text_is_apart_and_inside(figure)


def test_a_facets_histograms_count_its_own_rows():
    plot = pcp.ParallelCoordinates(iris(), order=["petal_length"], facet="species", histograms=True)
    bars = [len(each.get_paths()) for each in named(plot.to_matplotlib(), "histogram")]
    bins = np.minimum((iris()["petal_length"] - 1) / 5.9 * 28, 27).astype(int)
    assert bars == bins.groupby(iris()["species"], observed=True).nunique().tolist()
