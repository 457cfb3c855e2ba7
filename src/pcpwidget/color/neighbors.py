"""`neighbor_colors`: embed the rows in 3D by neighbour retrieval, and map that to colours."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..analysis.retrieval import TRADEOFF, Retrieval, checked_tradeoff
from ..arrays import Array, Floats
from ..errors import whole_number
from ..progress import Monitor, watching, with_progress
from ..table import Column
from ..weighting.cache import as_cache
from ..weighting.measures.kernel import PREPARING, check_cells
from .gamut import Gamut

#: The colours of this many rows are optimised. The rest are interpolated.
LANDMARKS = 800
_PERPLEXITY = 20
_STEPS = 80
_NEAREST = 4
_CHUNK = 512
_STAGE = "Choosing colours"


def neighbor_colors(
    data: Any,
    *,
    tradeoff: float = TRADEOFF,
    seed: int = 0,
    columns: Iterable[str] | None = None,
    monitor: Monitor | None = None,
) -> Floats:
    """Give similar rows similar colours, by the neighbour retrieval of Peltonen and Lin.

    Rows are compared on min-max scaled columns. A missing value counts as its column's mean.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
    tradeoff : float, default 0.5
        From 0 to 1. Towards 1 it avoids different colours for similar rows, and towards 0 similar
        colours for different rows.
    seed : int, default 0
        The seed for the random steps.
    columns : iterable of str, optional
        The columns to use. By default, all that can be axes.
    monitor : pcpwidget.progress.Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    numpy.ndarray of shape (n_rows, 3)
        An sRGB colour for each row, with channels from 0 to 1.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> colors = pcp.neighbor_colors({"x": [1, 2, 8, 9], "y": [1, 1, 5, 6]})
    >>> colors.shape
    (4, 3)
    >>> bool(abs(colors[0] - colors[1]).sum() < abs(colors[0] - colors[3]).sum())
    True
    """
    tradeoff = checked_tradeoff(tradeoff)
    random = np.random.default_rng(whole_number("seed", seed, 0))
    cache, names = as_cache(data, columns)
    n_rows = cache.table.n_rows
    check_cells(len(names), n_rows)
    colors = np.empty((n_rows, 3))
    if not n_rows:
        return colors
    with watching(monitor) as watcher:
        rows = _scaled_rows([cache.table.columns[name] for name in names], watcher)
        landmarks = _landmarks(rows, random)
        embedding = _embed(landmarks, tradeoff, random, watcher)
        gamut, interpolation = Gamut(embedding, random), _Interpolation(landmarks, embedding)
        for start in range(0, n_rows, 16 * _CHUNK):
            parts = []
            for part in range(start, min(start + 16 * _CHUNK, n_rows), _CHUNK):
                watcher.step(_STAGE, 0.5 + 0.5 * part / n_rows)
                parts.append(interpolation.transform(rows[part : part + _CHUNK].astype(np.float64)))
            colors[start : start + 16 * _CHUNK] = gamut.srgb(np.vstack(parts))
    return colors


def _scaled_rows(columns: list[Column], monitor: Monitor) -> Array:
    """Return the rows with each column min-max scaled and centred, and 0 where missing."""
    rows = np.zeros((len(columns[0].values), len(columns)), np.float32, order="F")
    for index, column in enumerate(with_progress(columns, PREPARING, monitor)):
        if not column.is_constant:
            unit = column.unit()
            rows[:, index] = np.nan_to_num(unit - np.nanmean(unit))
    return rows


def _landmarks(rows: Array, random: np.random.Generator) -> Floats:
    """Draw up to `LANDMARKS` distinct rows at random."""
    drawn = rows[random.choice(len(rows), min(len(rows), 4 * LANDMARKS), replace=False)]
    distinct = {row.tobytes(): row for row in drawn}
    return np.array(list(distinct.values())[:LANDMARKS], dtype=np.float64)


def _embed(
    landmarks: Floats, tradeoff: float, random: np.random.Generator, monitor: Monitor
) -> Floats:
    """Embed the landmarks in three dimensions, starting from their principal components."""
    count = len(landmarks)
    squared_norms = (landmarks**2).sum(axis=1)
    squares = np.maximum(squared_norms + squared_norms[:, None] - 2 * landmarks @ landmarks.T, 0)
    centred = landmarks - landmarks.mean(axis=0)
    vectors, singular_values, _ = np.linalg.svd(centred, full_matrices=False)
    start = np.zeros((count, 3))
    start[:, : len(singular_values)] = (vectors * singular_values)[:, :3]
    if count <= 4 or landmarks.shape[1] <= 3:
        return start  # Three dimensions hold these exactly.
    retrieval = Retrieval(squares.astype(np.float32), min(_PERPLEXITY, (count - 1) / 2), tradeoff)
    start = start / np.sqrt(retrieval.typical_divergence) + random.normal(size=start.shape) * 1e-3

    def report(done: float) -> None:
        monitor.step(_STAGE, 0.5 * done)

    return retrieval.minimize(start, "L-BFGS-B", _STEPS, report)[1]


class _Interpolation:
    """Extends the landmarks' embedding to any row.

    A linear fit keeps fine detail, and the residuals of the nearest landmarks correct it.
    """

    def __init__(self, landmarks: Floats, embedding: Floats) -> None:
        self.landmarks = landmarks
        self.squared_norms = (landmarks**2).sum(axis=1)
        centred = landmarks - landmarks.mean(axis=0)
        self.trend = np.linalg.lstsq(centred, embedding - embedding.mean(axis=0), rcond=0.02)[0]
        self.corrections = embedding - landmarks @ self.trend

    def transform(self, rows: Floats) -> Floats:
        squares = rows @ (-2 * self.landmarks.T)
        squares += self.squared_norms
        indices, squared_row_norms = np.arange(len(rows)), (rows**2).sum(axis=1)
        correction, total = np.zeros((len(rows), 3)), np.zeros(len(rows))
        # A few passes of argmin are quicker than one partition.
        for _ in range(min(_NEAREST, len(self.landmarks))):
            nearest = squares.argmin(axis=1)
            weight = np.maximum(squares[indices, nearest] + squared_row_norms, 1e-12) ** -2
            squares[indices, nearest] = np.inf
            correction += weight[:, None] * self.corrections[nearest]
            total += weight
        return np.asarray(rows @ self.trend + correction / total[:, None])
