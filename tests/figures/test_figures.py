"""Static figures, and saving."""

import base64
import io
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from support.kernel import WIDGETS
from support.likeness import named
from support.tables import clusters, iris, messy

import pcpwidget as pcp
from pcpwidget.geometry import arcs

every_widget = pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)


def pixels(figure):
    output = io.BytesIO()
    figure.savefig(output, format="png", dpi=96)
    return np.asarray(Image.open(output).convert("RGB")).astype(int)


def coloured(picture):
    return np.ptp(picture, axis=2) > 25


@pytest.mark.parametrize("shape", arcs.AXIS_SHAPES)
@pytest.mark.parametrize("rows", [1, 3000])
def test_strokes_and_density_lie_where_the_geometry_says(shape, rows):
    table = {"a": np.full(rows, 0.15), "b": np.full(rows, 0.8)}
    plot = pcp.ParallelCoordinates(table, ranges=dict.fromkeys("ab", (0, 1)), axis_shape=shape)
    figure = plot.to_matplotlib()
    spines = [spine.get_segments() for spine in named(figure, "spine")]
    (bottom, top), ink = spines[0][0][[0, -1], 1], coloured(pixels(figure))
    heights = np.array([0.15, 0.8])
    if shape != "straight":
        heights = arcs.left_arc(heights - 0.5)[1] + 0.5
    ys = bottom + (top - bottom) * heights
    ends = (spines[0][-1], spines[1][0])
    xs = [np.interp(y, *spine[::-1, ::-1].T) for y, spine in zip(ys, ends, strict=True)]
    for x in np.linspace(xs[0] + 60, xs[1] - 60, 4).astype(int):
        found = np.flatnonzero(ink[: int(bottom), x]).mean() + 0.5
        assert found == pytest.approx(np.interp(x + 0.5, xs, ys), abs=1.5)


def test_boxes_fill_by_their_own_rows_when_a_brush_leaves_out_the_blanks():
    table = {"kind": ["a", "a", "b", "b", None], "x": [1, 2, 3, 4, 5]}
    figure = pcp.ParallelCoordinates(table, brushes={"x": [(2, 4)]}).to_matplotlib()
    whole, filled = (
        np.array([np.ptp(path.vertices[:, 1]) for path in named(figure, name)[0].get_paths()])
        for name in ("boxes", "selected in boxes")
    )
    assert filled / whole == pytest.approx([0.5, 1], abs=0.01)


@pytest.mark.parametrize("rows", [120, 2400])
def test_every_shape_with_every_line_style(rows):
    plot = pcp.ParallelCoordinates(
        messy(rows),
        order=["optimizer", "dropout", "loss"],
        color="optimizer",
        flipped=["loss"],
        brushes={"loss": [(0, 0.6)]},
        histograms=True,
        pinned=[5],
        height=200,
    )
    pictures = set()
    for shape in arcs.AXIS_SHAPES:
        for lines in ("straight", "curved", "bundled", "ribbons"):
            plot.update(axis_shape=shape, lines=lines)
            picture = pixels(plot.to_matplotlib())
            assert coloured(picture).mean() > 0.02
            pictures.add(picture.tobytes())
    assert len(pictures) == 12


def test_a_stray_row_shows_beside_a_crowd():
    values = np.random.default_rng(0).normal(0.3, 0.03, (200_000, 2))
    values[77] = 1
    figure = pcp.ParallelCoordinates(values).to_matplotlib()
    top = int(named(figure, "spine")[0].get_segments()[0][-1, 1])
    column = pixels(figure)[:, 500].sum(axis=1)
    assert column[top - 1 : top + 2].min() < 735 < column[top + 5 : top + 100].min()


@every_widget
def test_every_format_keeps_text_as_typed(make, tmp_path):
    names = ["$x$", "<b>", "a_b^{"]
    widget = make(dict(zip(names, np.eye(3), strict=True)), color="<b>")
    for suffix in ("png", "svg", "pdf"):
        widget.save(tmp_path / f"plot.{suffix}")
    assert coloured(np.asarray(Image.open(tmp_path / "plot.png").convert("RGB"))).any()
    assert ElementTree.parse(tmp_path / "plot.svg").getroot().tag.endswith("svg")
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")
    texts = [text for text in widget.to_matplotlib().findobj() if hasattr(text, "get_parse_math")]
    assert set(names) <= {text.get_text() for text in texts if not text.get_parse_math()}


@every_widget
def test_an_empty_table_says_so(make):
    figure = make(iris().iloc[:0]).to_matplotlib()
    assert "The table has no rows." in [text.get_text() for text in figure.axes[0].texts]


def test_long_titles_stay_apart_and_distinct():
    table = clusters(30, 9).rename(columns=lambda name: f"measurement_of_the_{name}".ljust(40, "x"))
    titles = named(pcp.ParallelCoordinates(table).to_matplotlib(), "title")
    boxes = [title.get_window_extent().shrunk(1, 0.8) for title in titles]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * len(boxes)
    assert all(f"v{i}" in "".join(title.get_text() for title in titles) for i in range(9))


def test_drawing_on_the_users_axes():
    figure = Figure((12, 4))
    ours, theirs = figure.subplots(1, 2)
    plot = pcp.ParallelCoordinates(iris(), color="species")
    assert plot.to_matplotlib(ours) is figure
    assert (len(named(figure, "spine")), len(theirs.collections)) == (5, 0)
    with pytest.raises(pcp.InputError, match="subplots"):
        plot.to_matplotlib(figure)


def test_a_still_picture_is_stored_only_if_asked_for():
    plain, still = (
        pcp.ParallelCoordinates(iris(), still=still)._repr_mimebundle_()[0]
        for still in (False, True)
    )
    assert set(still) - set(plain) == {"image/png"}
    assert Image.open(io.BytesIO(base64.b64decode(still["image/png"]))).width >= 960


@pytest.mark.parametrize("suffix", ["html", "png"])
def test_a_failed_save_leaves_the_file_intact(tmp_path, monkeypatch, suffix):
    path = tmp_path / f"plot.{suffix}"
    path.write_text("earlier work")

    def fill_the_disk(draft, content):
        draft.write_text("half")
        raise OSError("No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(OSError, match="No space"):
        pcp.ParallelCoordinates(iris()).save(path)
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "earlier work")]


@pytest.mark.parametrize(("name", "message"), [("a.jpg", "'.png'"), ("no/a.png", "make it first")])
def test_a_bad_path_names_the_fix(tmp_path, name, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.ParallelCoordinates(iris()).save(tmp_path / name)


@every_widget
def test_characters_that_no_file_can_hold_are_drawn_as_spaces(make, tmp_path):
    def saved(gap, suffix):
        kinds = np.array([f"x{gap}y", "z"] * 3, object)
        table = {f"a{gap}b": [1, 2, 4, 3, 6, 5], "c": [2, 1, 3, 5, 4, 6], "kind": kinds}
        path = tmp_path / f"plot.{suffix}"
        make(table, color="kind", title=f"A{gap}title").save(path)
        return path

    for gap in ("\ud800", "\ufffe"):
        assert ElementTree.parse(saved(gap, "svg")).getroot().tag.endswith("svg")
        assert "<!-- A title -->" in (tmp_path / "plot.svg").read_text(encoding="utf-8")
    assert saved("\ud800", "pdf").read_bytes().startswith(b"%PDF")
    assert coloured(np.asarray(Image.open(saved("\ud800", "png")))[..., :3]).any()
