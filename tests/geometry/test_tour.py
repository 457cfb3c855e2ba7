from itertools import islice, pairwise

import numpy as np
import pytest
from scipy import stats

import pcpwidget as pcp
from pcpwidget.geometry.tour import tour_legs, turn


def test_a_turn_is_the_papers_rotation_in_a_completed_basis(random):
    leg, start = next(tour_legs(5)), stats.special_ortho_group.rvs(5, random_state=random)
    rest = np.linalg.qr(np.column_stack([leg.u, leg.v, random.normal(size=(5, 3))]))[0][:, 2:]
    basis, rotation = np.column_stack([leg.u, leg.v, rest]), np.eye(5)
    rotation[:2, :2] = [[np.cos(0.7), -np.sin(0.7)], [np.sin(0.7), np.cos(0.7)]]
    assert turn(start, leg, 0.7) == pytest.approx(start @ basis @ rotation @ basis.T)


def test_rotations_stay_orthogonal_and_reach_all_directions():
    rotations = np.array(list(islice(pcp.grand_tour(3), 100_000)))
    assert rotations[-1] @ rotations[-1].T == pytest.approx(np.eye(3), abs=1e-11)
    assert np.linalg.det(rotations[-1]) == pytest.approx(1)
    # Each coordinate of a uniform direction in three dimensions is uniform.
    for coordinate in rotations[::200, :, 0].T:
        assert stats.kstest(coordinate, stats.uniform(-1, 2).cdf).pvalue > 0.001


def test_steps_are_even_and_the_plane_changes_only_between_legs():
    legs = list(islice(tour_legs(4, step=0.3, seed=2), 100))
    assert {leg.steps for leg in legs} == {1, 2, 3, 4, 5}
    planes = [leg for leg in legs for _ in range(leg.steps)]
    rotations = [np.eye(4), *islice(pcp.grand_tour(4, step=0.3, seed=2), len(planes))]
    for leg, (before, after) in zip(planes, pairwise(rotations), strict=True):
        assert before.T @ after == pytest.approx(turn(np.eye(4), leg, 0.3))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"p": 1}, "at least 2 columns"),
        ({"p": 3, "step": 0}, "step"),
        ({"p": 3, "step": 2}, "step"),
    ],
)
def test_errors_come_at_the_call(options, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.grand_tour(**options)
