"""The formulas that exist in both languages. js/tests/layout.test.ts reads the same two files."""

import json
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from pcpwidget.color.opacity import pixel_opacity
from pcpwidget.figures.backends.font_metrics import TICK, Font
from pcpwidget.figures.layout import axes as layout
from pcpwidget.figures.layout import camera, fitting, number_text
from pcpwidget.figures.layout.axis_geometry import AxisGeometry
from pcpwidget.figures.layout.callouts import Bands
from pcpwidget.figures.layout.spread import RowKeys, Side, spread_rows
from pcpwidget.figures.marks.boxes import label_heights
from pcpwidget.figures.marks.ground_plane import ground_plane_under
from pcpwidget.widgets.wire.geometry import arc_payload
from pcpwidget.widgets.wire.payloads import style_payload

HERE = Path(__file__).parent
GIVEN = json.loads((HERE / "layout_cases.json").read_text("utf-8"))
ANSWERS = map(json.loads, (HERE / "layout_answers.jsonl").read_text("utf-8").splitlines())


def panel(*given):
    laid = layout.lay_out(*given)
    return [laid.xs, laid.reach, laid.tick_widths, *laid.titles[:2], laid.strip_top]


def points(slots, height, shape, flipped, codes):
    geometry = AxisGeometry(None, 0, *layout.frame_for([slots], height), flipped, shape, 120)
    return [geometry.point(code) for code in codes]


def view(floor, *angles_and_zoom):
    feet, length, on_floor = camera.project(np.array(floor), *angles_and_zoom, (0, 40, 900, 500))
    order = camera.back_to_front([*pairwise(feet), *zip(feet, feet, strict=True)])
    outline, grid = ground_plane_under(np.array(floor))
    corners = on_floor(np.array([outline[0], outline[30], *grid[0], *grid[-1]])).tolist()
    return [[(x, y, nearness) for x, y, _, nearness in feet], length, order, corners, len(grid)]


def callouts(titles, width, height):
    bands = Bands(titles, width, 0, height)
    feet = [camera.Foot(i * 137 % width, 0, i * 5 % 7, 1) for i in range(len(titles))]
    places = [(x, y, stem) for x, y, _, stem in bands.place_titles(feet)]
    return [bands.texts, bands.top, bands.bottom, places]


def places(axes, colors, times):
    colors = colors or {"index": None, "count": 1, "hasClasses": False, "column": None}
    codes = {axis["name"]: np.tile(np.uint16(axis["codes"]), times) for axis in axes}
    index = colors["index"] and np.tile(colors["index"], times)
    keys = RowKeys(codes, index, colors["count"], colors["hasClasses"])

    def side(name, flipped, places=None, **_):
        boxes = places and SimpleNamespace(places=np.array(places), counts=places)
        return Side(codes[name], flipped, boxes, name == colors["column"])

    pair = [side(**axis) for axis in axes[:2]]
    return [spread_rows(*pair[::way], keys)[: len(axes[0]["codes"])].tolist() for way in (1, -1)]


def for_each(format_number):
    """Return a formula that formats each number of a list."""
    return lambda numbers, *options: [format_number(number, *options) for number in numbers]


#: Each kind of case, with its formula and tolerance. The page looks arcs and tones up in tables.
FORMULAS = {
    "panel": (panel, 0.001),
    "points": (points, 0.05),
    "camera": (view, 0.001),
    "callouts": (callouts, 0.001),
    "shorten": (lambda labels, width: fitting.shorten(labels, fitting.fits_within(TICK, width)), 0),
    "spread": (places, 1),
    "boxLabels": (label_heights, 0.001),
    "tone": (lambda counts, *rest: list(255 * pixel_opacity(np.array(counts), *rest)), 3),
    "scoreText": (for_each(number_text.score_text), 0),
    "toFixed": (for_each(number_text.to_fixed), 0),
    "toPrecision": (for_each(number_text.to_precision), 0),
    "shareText": (for_each(number_text.share_text), 0),
    "estimateText": (for_each(lambda count: f"≈ {number_text.estimate_text(count)}"), 0),
    "compactCount": (for_each(number_text.compact_count_text), 0),
}


def flat(value):
    return (
        [leaf for part in value for leaf in flat(part)]
        if isinstance(value, list | tuple)
        else [value]
    )


@pytest.mark.parametrize(
    ("case", "answer"),
    list(zip(GIVEN["cases"], ANSWERS, strict=True)),
    ids=[case[0] for case in GIVEN["cases"]],
)
def test_figures_give_the_pages_answer(monkeypatch, case, answer):
    monkeypatch.setattr(Font, "width", lambda _, text: 7 * max(map(len, text.split("\n"))))
    formula, tolerance = FORMULAS[case[0]]
    assert flat(formula(*case[1:])) == pytest.approx(flat(answer), abs=tolerance)


def test_the_page_was_given_the_tables_that_python_sends():
    assert flat(GIVEN["arc"]) == pytest.approx(flat(arc_payload()), abs=1e-4)
    for name, table in GIVEN["style"].items():
        assert table == pytest.approx(style_payload()[name], abs=1e-4)
