"""The joint table of a target with each other column, in memory or from an engine's counts.

Rows with no target are left out. In the other columns, a blank is one more value.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..progress import Monitor, with_progress
from ..rows.filters import Filter
from ..rows.rows import Bins, count_blocks, joint_cells
from ..table import Column, Table
from .binning import bin_column, default_bins
from .pair_sums import fine_bins
from .population import Population
from .positions import spanning

#: Rarer levels share one bin: a few pairs of rows agree by luck too often to be told from a cause.
LEAST_LEVEL = 3
_FEW_VALUES, _MOST_LEVELS = 10, 255
_STAGE = "Weighing against the target"


def check_target(target: Column) -> None:
    if not target.is_constant:
        return
    has = "only one class" if target.is_category else "the same value in every row"
    raise InputError(
        f"the target {target.name!r} has {has if len(target.present()) else 'no values'}, so "
        "there is nothing to explain; choose a column that varies among these rows"
    )


def tables_in_memory(
    table: Table, target: str, names: list[str], monitor: Monitor
) -> Iterator[Array]:
    rows = _rows_with(table.columns[target])
    column = table.columns[target].take(rows)
    check_target(column)
    levels = _levels(column)
    sizes = np.bincount(levels)
    least = _least_level(column, sizes)
    classes = _pools(np.append(sizes, 0), least)[levels]
    for name in with_progress(names, _STAGE, monitor):
        yield joint_table(classes, table.columns[name].take(rows), least)


def joint_table(classes: Array, column: Column, least: int = LEAST_LEVEL) -> Array:
    """A row for each of the `classes`, which count from 0."""
    levels = _levels(column)
    sizes = np.bincount(levels)
    pools = _pools(np.append(sizes, 0) if column.missing is None else sizes, least)
    return _counted(classes, pools[levels], int(classes.max()) + 1, int(pools.max()) + 1)


def tables_in_engine(
    population: Population, target: str, names: list[str], monitor: Monitor
) -> Iterator[Array]:
    """One query. The edges of the bins come from the sample."""
    sample = population.sample
    population.rows.readers([target, *names])
    rows, scale = _rows_with(sample.columns[target]), population.n_rows / max(sample.n_rows, 1)
    columns = [sample.columns[name].take(rows) for name in (target, *names)]
    check_target(columns[0])
    count = partial(_block_tables, [_engine_bins(column, scale) for column in columns])
    tables = population.rows.sums(count, [target, *names], population.where, monitor)
    for counts in tables:
        sizes = counts.sum(axis=1)
        least = _least_level(columns[0], sizes)
        yield _pooled(_pooled(counts, least).T, least).T


def selection_tables(
    population: Population, selection: Filter, names: list[str], monitor: Monitor
) -> list[Array]:
    """For an engine: the tables whose target is whether a row is selected."""
    sample, sums = population.sample, population.rows.sums
    scale = population.n_rows / sample.n_rows
    count = partial(count_blocks, [[_engine_bins(sample.columns[name], scale)] for name in names])
    both = Filter([*population.where.conditions, *selection.conditions])
    wholes, parts = (sums(count, names, where, monitor) for where in (population.where, both))
    return [
        _pooled(np.array([whole - part, part]), LEAST_LEVEL)
        for whole, part in zip(wholes, parts, strict=True)
    ]


def _rows_with(target: Column) -> Array | slice:
    return slice(None) if target.missing is None else np.flatnonzero(~target.missing)


def _bins_for(column: Column, rows_for_each: float = 1) -> int:
    """By the rows that have a value, so that a mostly blank column is not cut into crumbs."""
    n_rows = round(np.count_nonzero(column.is_present()) * rows_for_each)
    # A few numbers that repeat are classes.
    few = None if column.is_category else column.few_values(min(_FEW_VALUES, n_rows // LEAST_LEVEL))
    return max(default_bins(n_rows), len(few or ()))


def _levels(column: Column) -> Array:
    """Each row's category or bin. Blanks have the last."""
    if not column.is_category:
        return bin_column(column, _bins_for(column))[0]
    return np.where(column.is_present(), column.values.astype(np.intp), len(column.categories))


def _least_level(target: Column, sizes: Array) -> int:
    """Never so high that most of the target's own classes would be pooled."""
    if sizes.max() < 2:
        raise InputError(
            f"no two rows have the same {target.name!r}, so there is too little to explain; "
            "choose a target with more rows or fewer classes"
        )
    common = np.sort(sizes[sizes > 0])[-_MOST_LEVELS:]
    return min(LEAST_LEVEL, int(np.median(common)))


def _pools(sizes: Array, least: int) -> Array:
    """The bin of each level. The last level, that of the blanks, is never pooled."""
    kept = sizes >= least
    kept[np.argsort(-sizes[:-1], kind="stable")[_MOST_LEVELS:]] = False
    kept[-1] = True
    return np.where(kept, np.cumsum(kept), 0).astype(np.uint16)


def _pooled(counts: Array, least: int) -> Array:
    pools = _pools(counts.sum(axis=0), least)
    return np.array([np.bincount(pools, row) for row in counts])


def _counted(down: Array, across: Array, *shape: int) -> Array:
    cells = joint_cells([down, across], shape)
    return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)


def _engine_bins(column: Column, rows_for_each: float) -> Bins:
    """With a last bin for blanks, even if the sample has none."""
    bins = fine_bins(column, spanning(column), _bins_for(column, rows_for_each), "frequency")
    return bins._replace(size=bins.size + (column.missing is None))


def _block_tables(columns: Sequence[Bins], block: Table) -> list[Array]:
    target, *others = columns
    rows = _rows_with(block.columns[target.names[0]])
    classes = target.of(block)[rows]
    return [_counted(classes, each.of(block)[rows], target.size, each.size) for each in others]
