"""The rows and axes that a sketch draws: so few that it is quick and small, whatever the table."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...arrays import Array
from ...view.scene import Scene

#: A sketch holds about this many points. Each takes some ten bytes of the notebook.
_POINTS = 7000
#: What a line or a dot takes besides its points, in points.
PATH_COST = 4
_LEAST_ROWS, _MOST_ROWS = 40, 800
_ROWS_OF_A_CLASS, _MOST_CLASSES = 3, 20
#: In all its panels or facets together.
_MOST_AXES = 48


def preview_axes(arrangement: Mapping[str, Any]) -> Mapping[str, Any]:
    if len(arrangement["order"]) <= _MOST_AXES:
        return arrangement
    return {**arrangement, "order": arrangement["order"][:_MOST_AXES], "positions": None}


def preview_strips(axes: int) -> int:
    """The most panels or facets, of so many axes each."""
    return max(1, _MOST_AXES // axes)


def left_out(**counts: tuple[int, int]) -> list[str]:
    """Notes for a caption, from how many of each thing are drawn and how many there are."""
    return [f"The first {n} of {of} {things}" for things, (n, of) in counts.items() if n < of]


def axis_names(scene: Scene) -> list[str]:
    if "panels" in scene.settings:
        return [name for panel in scene["panels"] for name in panel["order"]]
    return list(scene["order"] if "order" in scene.settings else scene.workspace.first_axes)


def preview_rows(scene: Scene, row_cost: int) -> Array | None:
    """None for all. Otherwise a fixed random sample, with the rows that one would miss most."""
    n_rows, is_brushed = scene.table.n_rows, bool(scene.filter.conditions)
    size = int(np.clip(_POINTS // row_cost, _LEAST_ROWS, _MOST_ROWS))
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
        for swatch in sorted(paint.swatches, key=lambda each: each.count)[:_MOST_CLASSES]:
            if swatch.count * size < _ROWS_OF_A_CLASS * scene.rows.n_rows:
                parts.append(some(np.flatnonzero(paint.index == swatch.entry), _ROWS_OF_A_CLASS))
    for name in list(dict.fromkeys(axis_names(scene)))[: size // 10]:
        codes = scene.scale(name).codes
        parts.append(np.array([codes.argmin(), codes.argmax()]))
    return np.unique(np.concatenate(parts))
