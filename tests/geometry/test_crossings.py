from itertools import combinations

import numpy as np
import pytest
from scipy import stats

import pcpwidget as pcp
from pcpwidget.geometry.arcs import AXIS_SHAPES, gap_ends

GLASS_ORDER = ["Id", "Type", "Ba", "Fe", "Na", "K", "Ca", "RI", "Si", "Mg", "Al"]


@pytest.mark.parametrize("shape", AXIS_SHAPES)
@pytest.mark.parametrize("flipped", [[], ["b"]])
def test_counts_and_angles_follow_the_definition(gappy, shape, flipped):
    heights = (gappy - gappy.min()) / (gappy.max() - gappy.min()) - 0.5
    heights[flipped] *= -1
    found = pcp.crossings(gappy, ["a", "b", "e"], axis_shape=shape, flipped=flipped)
    every_angle = []
    for gap, pair in enumerate(["ab", "be"]):
        left, right = heights[list(pair)].dropna().to_numpy().T
        x0, y0, x1, y1 = gap_ends(left, right, shape)
        directions = np.degrees(np.arctan((y1 - y0) / (x1 - x0)))
        angles = [
            abs(directions[i] - directions[j])
            for i, j in combinations(range(len(left)), 2)
            if (left[i] - left[j]) * (right[i] - right[j]) < 0
        ]
        assert found.counts[gap] == len(angles)
        assert found.mean_angles[gap] == pytest.approx(np.mean(angles))
        every_angle += angles
    assert found.mean_angle == pytest.approx(np.mean(every_angle))


@pytest.mark.parametrize("rows", [2, 16, 17, 64, 1025, 70_000])
def test_counts_agree_with_kendalls_tau(rows, random):
    table = random.normal(size=(rows, 2))
    expected = (1 - stats.kendalltau(*table.T).statistic) * rows * (rows - 1) / 4
    assert pcp.crossings(table, ["x0", "x1"]).counts[0] == round(expected)


def test_the_glass_angles(shared_data):
    glass, options = shared_data("glass.csv"), {"normalize": "norm", "spacing": 1}
    straight = pcp.crossings(glass, GLASS_ORDER, **options)
    printed = [np.nan, 6.523, 13.249, 6.351, 2.49, 3.192, 0.263, 0.057, 2.051, 3.641]
    assert straight.mean_angles == pytest.approx(printed, abs=5.1e-4, nan_ok=True)
    assert straight.mean_angle == pytest.approx(2.7731, abs=5e-5)
    arcs = pcp.crossings(glass, GLASS_ORDER, axis_shape="double-arc", **options)
    assert arcs.mean_angle == pytest.approx(3.7926, abs=5e-5)


@pytest.mark.parametrize("normalize", ["minmax", "norm"])
def test_columns_in_the_same_order_never_cross(awkward, normalize):
    order = [name for name in awkward if name not in ("kind", "name")]
    found = pcp.crossings(awkward, order, normalize=normalize)
    assert not found.counts.any()
    assert np.isnan(found.mean_angle)
    turned = pcp.crossings(awkward, ["exact", "huge"], normalize=normalize, flipped=["exact"])
    assert turned.counts[0] == 40 * 39 / 2


def test_an_ordering_brings_its_flips():
    table = {"up": [1, 2, 3], "down": [3, 2, 1]}
    assert pcp.crossings(table, pcp.find_order(table)).counts[0] == 3
    assert pcp.crossings(table, pcp.find_order(table, flip=True)).counts[0] == 0


def test_no_rows_and_one_axis_have_no_crossings():
    assert pcp.crossings(np.zeros((0, 2)), ["x0", "x1"]).counts.tolist() == [0]
    assert pcp.crossings(np.eye(2), ["x0"]).counts.tolist() == []


@pytest.mark.parametrize(
    "options", [{"axis_shape": "round"}, {"normalize": "max"}, {"spacing": 0}, {"flipped": ["z"]}]
)
def test_errors_name_the_option(gappy, options):
    with pytest.raises(pcp.InputError, match=next(iter(options))):
        pcp.crossings(gappy, ["a", "b"], **options)
