"""The formulas that exist in both languages. js/tests/layout.test.ts reads the same two files."""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from pcpwidget.color.opacity import pixel_opacity
from pcpwidget.export.figures import camera, fitting, layout
from pcpwidget.export.figures.lettering import TICK, Font
from pcpwidget.export.figures.track import Track
from pcpwidget.widgets.wire import style_payload
from pcpwidget.widgets.wire_geometry import arc_payload

HERE = Path(__file__).parent
GIVEN = json.loads((HERE / "layout_cases.json").read_text("utf-8"))
ANSWERS = map(json.loads, (HERE / "layout_answers.jsonl").read_text("utf-8").splitlines())


def panel(*given):
    laid = layout.lay_out(*given)
    return [laid.xs, laid.reach, laid.tick_rooms, *laid.titles[:2], laid.strip_top]


def points(slots, height, shape, flipped, codes):
    track = Track(None, 0, *layout.frame_for([slots], height), flipped, shape, 120)
    return [track.point(code) for code in codes]


def view(floor, *angles_and_zoom):
    feet, length = camera.project(np.array(floor), *angles_and_zoom, (0, 0, 900, 500))
    order = camera.back_to_front([*pairwise(feet), *zip(feet, feet, strict=True)])
    return [[foot[:2] for foot in feet], length, order]


#: Each with its tolerance. The page looks arcs and tones up in tables.
FORMULAS = {
    "panel": (panel, 0.001),
    "points": (points, 0.05),
    "camera": (view, 0.001),
    "lifts": (camera.title_lifts, 0),
    "shorten": (lambda labels, room: fitting.shorten(labels, fitting.within(TICK, room)), 0),
    "tone": (lambda counts, *rest: list(255 * pixel_opacity(np.array(counts), *rest)), 3),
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
