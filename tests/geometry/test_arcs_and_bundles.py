import math

import numpy as np
import pytest

import pcpwidget as pcp
from pcpwidget.geometry import arcs

#: A value of the straight axis, then its point on the left arc.
ARC_POINTS = [
    (-0.5, -0.25, -0.5),
    (-0.25, -0.107195, -0.29462),
    (0, -0.042893, 0),
    (0.1, -0.053947, 0.12454),
    (0.25, -0.107195, 0.29462),
    (0.5, -0.25, 0.5),
]


def test_the_arc_has_the_papers_points_and_length():
    values, *expected = np.transpose(ARC_POINTS)
    assert np.allclose(arcs.left_arc(values), expected, atol=1e-6)
    steps = np.diff(arcs.left_arc(np.linspace(-0.5, 0.5, 1000)))
    assert np.hypot(*steps).sum() == pytest.approx(1.1107, abs=1e-4)


def test_a_line_between_double_arcs_is_a_chord_of_one_circle(random):
    x0, y0, x1, y1 = arcs.gap_ends(*random.uniform(-0.5, 0.5, (2, 50)), "double-arc")
    assert np.allclose(np.hypot([x0 - 0.75, x1 - 0.75], [y0, y1]), math.sqrt(2) / 2)


def test_the_papers_ribbon_example():
    table = {"a": [0] * 100 + [1] * 25, "b": [0] * 20 + [0.5] * 50 + [1] * 55}
    found = pcp.bundles(table, "a", "b")
    assert found.counts.tolist() == [[20, 50, 30], [0, 0, 0], [0, 0, 25]]
    assert found.opacity.tolist() == [[0.2, 0.5, 0.3], [0, 0, 0], [0, 0, 1]]
    assert pcp.bundles(table, "a", "b", share="all").opacity[0].tolist() == [0.16, 0.4, 0.24]


@pytest.mark.parametrize("sections", [1, 2, 3, 7])
def test_bundles_against_a_direct_count(random, sections):
    values = random.normal(size=(400, 2))
    values[:9, 0] = np.nan
    low, high = np.nanmin(values, axis=0), np.nanmax(values, axis=0)
    expected = np.zeros((sections, sections), int)
    for row in (values[9:] - low) / (high - low) - 0.5:
        turns = [math.atan(4 * y / 3) / (2 * math.atan(2 / 3)) + 0.5 for y in row]
        expected[tuple(min(int(turn * sections), sections - 1) for turn in turns)] += 1
    found = pcp.bundles(values, "x0", "x1", sections=sections)
    assert (found.counts.tolist(), found.missing) == (expected.tolist(), 9)


def test_clustered_sections_follow_the_clusters(random):
    groups = np.repeat([0, 1, 2], [50, 120, 80])
    values = np.array([[0, 9], [1, 0], [5, 9]])[groups] + random.normal(0, 0.05, (250, 2))
    found = pcp.bundles(values, "x0", "x1", sections="clusters")
    assert found.counts.tolist() == [[0, 50], [120, 0], [0, 80]]
    plain = pcp.bundles(random.normal(size=(2000, 2)), "x0", "x1", sections="clusters")
    assert plain.counts.shape == (3, 3)
