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

#: Answering the page blocks the kernel, so it reads at most this many cells, rows and columns.
_QUICK_CELLS, _QUICK_ROWS, _QUICK_COLUMNS = 600_000, 40_000, 300
_MAX_LISTED = 5
#: With a million rows, even a share too small to matter beats chance.
_MIN_LISTED_SHARE = 0.005


def distinguishing(scene: Scene) -> dict[str, float]:
    """Rank the unbrushed columns by their importance for being selected, using every row.

    On an engine, this runs queries.
    """
    if not scene.filter.conditions:
        raise InputError("no rows are brushed, so none are set apart; set brushes first")
    count, total, names = scene.exact_count(), scene.rows.n_rows, _unbrushed_columns(scene)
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


def quick_distinguishing(scene: Scene) -> dict[str, Any] | None:
    """Return the few best columns that beat chance, for the page, from a sample if need be.

    The result is None if no column is unbrushed, or if all rows or none are selected.
    """
    names, selected = _unbrushed_columns(scene), scene.selected
    sides = [np.flatnonzero(~selected), np.flatnonzero(selected)]
    if not (names and all(map(len, sides))):
        return None
    axes = set(scene.settings.get("order", ()))
    tried = sorted(names, key=lambda name: name not in axes)[:_QUICK_COLUMNS]
    max_rows = min(_QUICK_ROWS, _QUICK_CELLS // len(tried))
    # Selected and unselected rows are sampled separately, so a tiny selection is read in full.
    taken = [
        _subsample(side, max(max_rows // 2, max_rows - len(selected) + len(side))) for side in sides
    ]
    rows, classes = np.concatenate(taken), np.repeat([0, 1], list(map(len, taken)))
    sample_weights = np.array(
        [len(side) / len(part) for side, part in zip(sides, taken, strict=True)]
    )
    found = {
        n: _score_column(classes, scene.table.columns[n].take(rows), sample_weights) for n in tried
    }
    best = [
        [name, share]
        for name, share in ranked(found).items()
        if share >= _MIN_LISTED_SHARE and found[name].beats_chance(len(tried))
    ]
    terms = [f"a sample of {len(rows):,} rows"] if len(rows) < scene.rows.n_rows else []
    terms += [f"{len(tried)} of {len(names):,} columns"] if len(tried) < len(names) else []
    return {"shares": best[:_MAX_LISTED], "terms": " and ".join(terms)}


def _unbrushed_columns(scene: Scene) -> list[str]:
    """Return the candidate columns and the axes, except those that the brushes use."""
    brushed, table = set(scene.filter.names), scene.workspace.table
    names = {*table.names, *scene.settings.get("order", ())} - brushed
    return scene.in_table_order(names)


def _subsample(rows: Array, count: int) -> Array:
    """Return `rows`, or a repeatable sorted sample of `count` of them."""
    if len(rows) <= count:
        return rows
    return np.sort(np.random.default_rng(0).choice(rows, count, replace=False, shuffle=False))


def _score_column(classes: Array, column: Column, sample_weights: Array) -> Explained:
    """Score a column against the selection on a stratified sample.

    The significance test uses the sampled counts. The share uses them times `sample_weights`.
    """
    counts = joint_table(classes, column)
    found = explained(counts)
    if sample_weights.max() == 1:
        return found
    return found._replace(share=explained(np.round(counts * sample_weights[:, None])).share)
