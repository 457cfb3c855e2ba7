"""The search for the emptiest or fullest centre: gradient ascent from many starts."""

import numpy as np

from ..arrays import Floats
from ..progress import Monitor, with_progress
from .indices import nearness

_RANDOM_STARTS, _FINALISTS, _SCREENED_ROWS = 24, 3, 2500


def best_mass_basis(rows: Floats, index: str, seed: int, monitor: Monitor) -> Floats:
    """Every start climbs on a few rows, and the best go on with all."""
    sign, random = (-1 if index == "holes" else 1), np.random.default_rng(seed)
    few = rows if len(rows) <= _SCREENED_ROWS else random.permutation(rows)[:_SCREENED_ROWS]
    starts = with_progress(_starts(rows, sign, random), "Searching projections", monitor)
    heats = sorted((_climb(few, start, sign, 40) for start in starts), key=lambda end: -end[0])
    finalists = with_progress(heats[:_FINALISTS], "Refining the best", monitor)
    return max((_climb(rows, basis, sign, 150) for _, basis in finalists), key=lambda e: e[0])[1]


def _starts(rows: Floats, sign: int, random: np.random.Generator) -> list[Floats]:
    """Among many columns a random plane sees only noise, so some starts are informed."""
    p = rows.shape[1]
    alone = np.argsort(-sign * np.exp(-0.5 * rows**2).mean(axis=0), kind="stable")
    starts = [np.eye(p)[:, alone[:2]]]
    # The extreme directions of the second moments, and of the fourth.
    for weighted in (rows, rows * (rows**2).sum(axis=1, keepdims=True)):
        axes = np.linalg.eigh(weighted.T @ rows)[1]
        starts += [axes[:, :2], axes[:, -2:]]
    return starts + [_orthonormal(each) for each in random.normal(size=(_RANDOM_STARTS, p, 2))]


def _orthonormal(frame: Floats) -> Floats:
    """The nearest such frame, so that a small step stays small."""
    left, _, right = np.linalg.svd(frame, full_matrices=False)
    return np.asarray(left @ right)


def _climb(rows: Floats, basis: Floats, sign: int, most_steps: int) -> tuple[float, Floats]:
    def survey(at: Floats) -> tuple[float, Floats]:
        y = rows @ at
        near = nearness(y)
        slope = rows.T @ (y * near[:, None]) * (-sign / len(rows))
        return sign * float(near.mean()), slope - at @ (at.T @ slope)

    (height, slope), stride = survey(basis), 4.0
    for _ in range(most_steps):
        if stride * np.linalg.norm(slope) < 1e-6:
            break
        trial = _orthonormal(basis + stride * slope)
        new_height, new_slope = survey(trial)
        if new_height <= height:
            stride /= 4
            continue
        # Barzilai and Borwein's stride: to the top of the parabola through both slopes.
        bend = np.vdot(trial - basis, slope - new_slope)
        stride = min(float(((trial - basis) ** 2).sum() / bend) if bend > 0 else 4 * stride, 1e4)
        basis, height, slope = trial, new_height, new_slope
    return height, basis
