"""The rows and axes that a preview draws: few enough to be quick and small for any table."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...arrays import Array
from ...view.scene import Scene

#: A preview holds about this many points. Each takes some ten bytes of the notebook.
_POINTS = 7000
#: The overhead of a line's or a dot's markup, counted in points.
PATH_COST = 4
_MIN_ROWS, _MAX_ROWS = 40, 800
_ROWS_OF_A_CLASS, _MAX_CLASSES = 3, 20
#: The limit on a preview's axes, over all its panels or facets.
_MAX_AXES = 48


def preview_axes(arrangement: Mapping[str, Any]) -> Mapping[str, Any]:
    """Return the arrangement, cut to the number of axes that a preview draws."""
    if len(arrangement["order"]) <= _MAX_AXES:
        return arrangement
    return {**arrangement, "order": arrangement["order"][:_MAX_AXES], "positions": None}


def preview_strips(axes: int) -> int:
    """Return how many panels or facets a preview draws, if each has `axes` axes."""
    return max(1, _MAX_AXES // axes)


def omission_notes(**counts: tuple[int, int]) -> list[str]:
    """Return caption notes on what is omitted, from `things=(drawn, total)`."""
    return [f"The first {n} of {of} {things}" for things, (n, of) in counts.items() if n < of]


def axis_names(scene: Scene) -> list[str]:
    """Return the names of all the columns on axes, with repeats across a comparison's panels."""
    if "panels" in scene.settings:
        return [name for panel in scene.settings.panels for name in panel["order"]]
    return list(scene.settings.order if "order" in scene.settings else scene.workspace.first_axes)


def preview_rows(scene: Scene, row_cost: int) -> Array | None:
    """Return the rows that a preview draws, or None for all.

    They are a seeded random sample, plus pinned and selected rows, rare classes and extremes.
    """
    n_rows, is_brushed = scene.table.n_rows, bool(scene.filter.conditions)
    size = int(np.clip(_POINTS // row_cost, _MIN_ROWS, _MAX_ROWS))
    if n_rows <= size:
        return None
    random = np.random.default_rng(0)

    def some(rows: Array | int, count: int) -> Array:
        most = rows if isinstance(rows, int) else len(rows)
        return np.asarray(random.choice(rows, min(count, most), replace=False))

    # Selected rows are drawn twice: in grey, and in colour.
    parts = [some(n_rows, size // 3 if is_brushed else size), np.array(scene.pinned, dtype=int)]
    if is_brushed:
        parts.append(some(np.flatnonzero(scene.selected), size // 3))
    paint = scene.paint()
    if paint.index is not None and not paint.ticks:
        for swatch in sorted(paint.swatches, key=lambda each: each.count)[:_MAX_CLASSES]:
            if swatch.count * size < _ROWS_OF_A_CLASS * scene.rows.n_rows:
                parts.append(some(np.flatnonzero(paint.index == swatch.entry), _ROWS_OF_A_CLASS))
    for name in list(dict.fromkeys(axis_names(scene)))[: size // 10]:
        codes = scene.scale(name).codes
        parts.append(np.array([codes.argmin(), codes.argmax()]))
    return np.unique(np.concatenate(parts))
