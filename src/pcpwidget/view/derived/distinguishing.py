"""Which columns set the selected rows apart from the others."""

from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...progress import watching, with_progress
from ...table import Column
from ...weighting.explained import Explained, explained
from ...weighting.importance import ranked
from ...weighting.target_tables import joint_table, selection_tables
from ..scene import Scene

#: The page's answer holds up the kernel, so it reads at most so many cells, rows and columns.
_QUICK_CELLS, _QUICK_ROWS, _QUICK_COLUMNS = 600_000, 40_000, 300
_LISTED = 5
#: With a million rows, even a share too small to matter beats chance.
_LEAST_LISTED_SHARE = 0.005


def distinguishing(scene: Scene) -> dict[str, float]:
    """Over every row. On an engine, this runs queries."""
    if not scene.filter.conditions:
        raise InputError("no rows are brushed, so none are set apart; set brushes first")
    count, total, names = scene.exact_count(), scene.rows.n_rows, _others(scene)
    if count in (0, total):
        raise InputError(
            f"the brushes select {'every' if count else 'no'} row, so there are no two groups to "
            f"tell apart; {'narrow' if count else 'widen'} the brushes"
        )
    with watching(None) as monitor:
        if names and (population := scene.weight_cache.population):
            tables = selection_tables(population, scene.filter, names, monitor)
        else:
            sides = scene.selected.view(np.uint8)
            each = with_progress(names, "Weighing against the selection", monitor)
            tables = [joint_table(sides, scene.table.columns[name]) for name in each]
    return ranked(dict(zip(names, map(explained, tables), strict=True)))


def quick_answer(scene: Scene) -> dict[str, Any] | None:
    """For the page: the best columns that beat chance. None without two groups to tell apart."""
    names, selected = _others(scene), scene.selected
    sides = [np.flatnonzero(~selected), np.flatnonzero(selected)]
    if not (names and all(map(len, sides))):
        return None
    shown = set(scene.settings.get("order", ()))
    tried = sorted(names, key=lambda name: name not in shown)[:_QUICK_COLUMNS]
    most = min(_QUICK_ROWS, _QUICK_CELLS // len(tried))
    # Each side is sampled by itself, so that a few selected rows among a million all count.
    taken = [_at_most(side, max(most // 2, most - len(selected) + len(side))) for side in sides]
    rows, classes = np.concatenate(taken), np.repeat([0, 1], list(map(len, taken)))
    stand_for = np.array([len(side) / len(part) for side, part in zip(sides, taken, strict=True)])
    found = {n: _weighed(classes, scene.table.columns[n].take(rows), stand_for) for n in tried}
    best = [
        [name, share]
        for name, share in ranked(found).items()
        if share >= _LEAST_LISTED_SHARE and found[name].beats_chance(len(tried))
    ]
    terms = [f"a sample of {len(rows):,} rows"] if len(rows) < scene.rows.n_rows else []
    terms += [f"{len(tried)} of {len(names):,} columns"] if len(tried) < len(names) else []
    return {"shares": best[:_LISTED], "terms": " and ".join(terms)}


def _others(scene: Scene) -> list[str]:
    """The candidates, shown or hidden, but for those that the brushes test."""
    brushed, table = set(scene.filter.names), scene.workspace.table
    names = {*table.names, *scene.settings.get("order", ())} - brushed
    return scene.in_table_order(names)


def _at_most(rows: Array, count: int) -> Array:
    if len(rows) <= count:
        return rows
    return np.sort(np.random.default_rng(0).choice(rows, count, replace=False, shuffle=False))


def _weighed(classes: Array, column: Column, stand_for: Array) -> Explained:
    """The test is of the rows that were read; the share is of those that they stand for."""
    counts = joint_table(classes, column)
    found = explained(counts)
    if stand_for.max() == 1:
        return found
    return found._replace(share=explained(np.round(counts * stand_for[:, None])).share)
