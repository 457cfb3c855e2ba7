"""Default colours and ticks that a reader cannot mistake."""

from itertools import combinations

import numpy as np
import pytest
from support.kernel import Page

import pcpwidget as pcp
from pcpwidget.color.oklab import to_oklab
from pcpwidget.color.opacity import pixel_opacity
from pcpwidget.color.palettes import THEMES, category_colors, to_rgb
from pcpwidget.figures.theme import THEME


@pytest.mark.parametrize("theme", THEMES)
def test_six_classes_differ_in_hue_as_faint_lines_lose_their_lightness(theme):
    _, a, b = to_oklab(to_rgb(category_colors(None, theme, list("abcdef")))).T
    apart = [abs(np.angle(x / y, deg=True)) for x, y in combinations(a + 1j * b, 2)]
    assert min(apart) > 25


@pytest.mark.parametrize(
    ("ends", "scale", "labels"),
    [
        ((50_000, 304_200), "linear", "50k 100k 150k 200k 250k 300k"),
        ((-50_000, 150_000), "linear", "−50k 0 50k 100k 150k"),
        ((10, 10**6), "log", "10 100 1k 10k 100k 1M"),
        ((0, 40_000), "linear", "0 10000 20000 30000 40000"),
        ((1990, 2020), "linear", "1990 1995 2000 2005 2010 2015 2020"),
    ],
)
def test_an_axis_writes_all_its_thousands_one_way(ends, scale, labels):
    plot = pcp.ParallelCoordinates({"v": np.linspace(*ends, 50)}, scales={"v": scale})
    assert Page(plot).ticks("v") == labels.split()


@pytest.mark.parametrize("theme", THEMES)
def test_one_stray_row_among_a_million_shows_in_each_of_six_colours(theme):
    paper = to_rgb([getattr(THEME.themes, theme).paper])
    colors = to_rgb(category_colors(None, theme, list("abcdef")))
    drawn = paper + (colors - paper) * pixel_opacity(np.ones(1), 10**6, 300, None)
    assert np.linalg.norm(to_oklab(drawn) - to_oklab(paper), axis=1).min() > 0.09
