"""The workspace of the rows that some steps of `narrowed` leave."""

import hashlib
from collections.abc import Iterable

import numpy as np

from ...arrays import Mask
from ...errors import InputError
from ...progress import Monitor, watching
from ...rows.filters import Brushed, Condition, Filter, Listed
from ...rows.rows import RowsInMemory
from ...table import Table
from ..workspace import Narrowing, Workspace
from .front import selection_filter
from .linear import linear_condition
from .narrowing import Step, brushed_by
from .row_brushes import rows_from_text


def subset_workspace(
    workspace: Workspace, steps: list[Step], monitor: Monitor | None = None
) -> Workspace:
    """Return the workspace of the rows that `steps` leave.

    It is reused while any scene holds it. Otherwise, on an engine, this runs a survey.
    """
    whole = workspace.whole
    if not steps:
        return whole
    key = hashlib.sha256(repr(steps).encode()).hexdigest()
    if (known := whole.subsets.get(key)) is not None:
        return known
    narrow = _by_mask if whole.rows.queries is None else _by_query
    return whole.subsets.setdefault(key, narrow(whole, steps, key, monitor))


def _by_mask(whole: Workspace, steps: list[Step], key: str, monitor: Monitor | None) -> Workspace:
    table = whole.table
    if table.n_rows != whole.rows.n_rows:
        raise InputError(
            "this source gives only a sample of its rows, so they cannot be narrowed here; "
            "call set_data with selection() instead"
        )
    kept, counts = np.ones(table.n_rows, bool), [table.n_rows]
    for index, step in enumerate(steps):
        weighed = [name for brush in step.get("linear_brushes", ()) for name in brush["weights"]]
        names = {*step.get("brushes", ()), *weighed, *step.get("front", ())}
        # Empty categories have a place on the whole table's axes, but not on a subset's.
        block = table.filtered_by(kept, names) if index else table
        row_masks = [
            rows_from_text(text, table.n_rows)[kept] for text in step.get("rows", {}).values()
        ]
        picked = _filter(step, block, row_masks).mask(block)
        kept[kept.copy()] = picked if step["action"] == "keep" else ~picked
        counts.append(_checked_count(step, int(np.count_nonzero(kept))))
    subset_table = table.filtered_by(kept)
    return whole.subset(RowsInMemory(subset_table), subset_table, Narrowing(key, tuple(counts)))


def _by_query(whole: Workspace, steps: list[Step], key: str, monitor: Monitor | None) -> Workspace:
    before, step = subset_workspace(whole, steps[:-1], monitor), steps[-1]
    queries, keeps = before.rows.queries, step["action"] == "keep"
    assert queries is not None
    where = _filter(step, before.table)
    with watching(monitor) as watcher:
        picked = queries.count(where, watcher)
        count = _checked_count(step, picked if keeps else queries.n_rows - picked)
        rows = queries.narrowed(where, keeps, count, watcher)
    counts = before.narrowing.counts if before.narrowing else (queries.n_rows,)
    table = rows.sample.subset(whole.table.names)
    return whole.subset(rows, table, Narrowing(key, (*counts, count), before))


def _filter(step: Step, table: Table, row_masks: Iterable[Mask] = ()) -> Filter:
    brushes = step.get("brushes", {}).items()
    conditions: list[Condition] = [Brushed(table.columns[name], brush) for name, brush in brushes]
    conditions += [linear_condition(table, brush) for brush in step.get("linear_brushes", ())]
    return selection_filter([*conditions, *map(Listed, row_masks)], step.get("front"), table)


def _checked_count(step: Step, count: int) -> int:
    """Return the number of rows that a step leaves, and raise if it is zero."""
    if count:
        return count
    by = brushed_by(step, {})
    if step["action"] == "keep":
        raise InputError(f"the brushes ({by}) select no row, so none would be kept; widen them")
    raise InputError(
        f"the brushes ({by}) select every row, so excluding them would leave none; tighten them"
    )
