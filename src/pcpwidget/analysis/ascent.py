"""Optimise the "holes" or "cmass" index, by gradient ascent from many starts."""

import numpy as np

from ..arrays import Floats
from ..progress import Monitor, with_progress
from .indices import nearness

_RANDOM_STARTS, _FINALISTS, _SCREENED_ROWS = 24, 3, 2500


def best_mass_basis(rows: Floats, index: str, seed: int, monitor: Monitor) -> Floats:
    """Return the best p x 2 basis. All starts ascend on a sample, and the best few on all rows."""
    sign, random = (-1 if index == "holes" else 1), np.random.default_rng(seed)
    sample = rows if len(rows) <= _SCREENED_ROWS else random.permutation(rows)[:_SCREENED_ROWS]
    starts = with_progress(_starts(rows, sign, random), "Searching projections", monitor)
    screened = sorted(
        (_ascend(sample, start, sign, 40) for start in starts), key=lambda end: -end[0]
    )
    finalists = with_progress(screened[:_FINALISTS], "Refining the best", monitor)
    return max((_ascend(rows, basis, sign, 150) for _, basis in finalists), key=lambda e: e[0])[1]


def _starts(rows: Floats, sign: int, random: np.random.Generator) -> list[Floats]:
    """Return starting bases. Random planes in many dimensions show only noise, so some are not."""
    p = rows.shape[1]
    ranked_columns = np.argsort(-sign * np.exp(-0.5 * rows**2).mean(axis=0), kind="stable")
    starts = [np.eye(p)[:, ranked_columns[:2]]]
    # The extreme directions of the second moments, and of the fourth.
    for weighted in (rows, rows * (rows**2).sum(axis=1, keepdims=True)):
        axes = np.linalg.eigh(weighted.T @ rows)[1]
        starts += [axes[:, :2], axes[:, -2:]]
    return starts + [_orthonormal(each) for each in random.normal(size=(_RANDOM_STARTS, p, 2))]


def _orthonormal(frame: Floats) -> Floats:
    """Return the orthonormal frame nearest to `frame`, so that a small step stays small."""
    left, _, right = np.linalg.svd(frame, full_matrices=False)
    return np.asarray(left @ right)


def _ascend(rows: Floats, basis: Floats, sign: int, max_steps: int) -> tuple[float, Floats]:
    """Maximise `sign` times the mean nearness from `basis`. Return that value and its basis."""

    def value_and_gradient(at: Floats) -> tuple[float, Floats]:
        y = rows @ at
        near = nearness(y)
        gradient = rows.T @ (y * near[:, None]) * (-sign / len(rows))
        return sign * float(near.mean()), gradient - at @ (at.T @ gradient)

    (value, gradient), step_size = value_and_gradient(basis), 4.0
    for _ in range(max_steps):
        if step_size * np.linalg.norm(gradient) < 1e-6:
            break
        trial = _orthonormal(basis + step_size * gradient)
        new_value, new_gradient = value_and_gradient(trial)
        if new_value <= value:
            step_size /= 4
            continue
        # The Barzilai-Borwein step: to the top of the parabola that fits both gradients.
        curvature = np.vdot(trial - basis, gradient - new_gradient)
        step_size = min(
            float(((trial - basis) ** 2).sum() / curvature) if curvature > 0 else 4 * step_size, 1e4
        )
        basis, value, gradient = trial, new_value, new_gradient
    return value, basis
