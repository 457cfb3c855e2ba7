"""Contingency tables of a target with each other column, in memory or from an engine's counts.

Rows with no target are left out. In the other columns, missing counts as one more value.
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

#: Levels with fewer rows share one bin, as so few rows often agree by chance.
LEAST_LEVEL = 3
_FEW_VALUES, _MAX_LEVELS = 10, 255
_STAGE = "Weighing against the target"


def check_target(target: Column) -> None:
    """Raise if the target is constant or empty."""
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
    """Yield the contingency table of the target with each of `names`."""
    rows = _rows_with(table.columns[target])
    column = table.columns[target].take(rows)
    check_target(column)
    levels = _levels(column)
    sizes = np.bincount(levels)
    least = _min_level_size(column, sizes)
    classes = _pools(np.append(sizes, 0), least)[levels]
    for name in with_progress(names, _STAGE, monitor):
        yield joint_table(classes, table.columns[name].take(rows), least)


def joint_table(classes: Array, column: Column, least: int = LEAST_LEVEL) -> Array:
    """Cross-tabulate `classes`, codes from 0, against a column. Levels under `least` rows pool."""
    levels = _levels(column)
    sizes = np.bincount(levels)
    pools = _pools(np.append(sizes, 0) if column.missing is None else sizes, least)
    return _crosstab(classes, pools[levels], int(classes.max()) + 1, int(pools.max()) + 1)


def tables_in_engine(
    population: Population, target: str, names: list[str], monitor: Monitor
) -> Iterator[Array]:
    """Yield the tables of `tables_in_memory` from one query. Bin edges come from the sample."""
    sample = population.sample
    population.rows.check_countable([target, *names])
    rows, scale = _rows_with(sample.columns[target]), population.n_rows / max(sample.n_rows, 1)
    columns = [sample.columns[name].take(rows) for name in (target, *names)]
    check_target(columns[0])
    count = partial(_block_tables, [_engine_bins(column, scale) for column in columns])
    tables = population.rows.sums(count, [target, *names], population.where, monitor)
    for counts in tables:
        sizes = counts.sum(axis=1)
        least = _min_level_size(columns[0], sizes)
        yield _pooled(_pooled(counts, least).T, least).T


def selection_tables(
    population: Population, selection: Filter, names: list[str], monitor: Monitor
) -> list[Array]:
    """Query an engine for each column's table against whether a row is in `selection`."""
    sample, sums = population.sample, population.rows.sums
    scale = population.n_rows / sample.n_rows
    count = partial(count_blocks, [[_engine_bins(sample.columns[name], scale)] for name in names])
    both = Filter([*population.where.conditions, *selection.conditions])
    totals, parts = (sums(count, names, where, monitor) for where in (population.where, both))
    return [
        _pooled(np.array([total - part, part]), LEAST_LEVEL)
        for total, part in zip(totals, parts, strict=True)
    ]


def _rows_with(target: Column) -> Array | slice:
    """Return an index of the rows whose target is not missing."""
    return slice(None) if target.missing is None else np.flatnonzero(~target.missing)


def _bins_for(column: Column, rows_per_sample_row: float = 1) -> int:
    """Choose a bin count from the rows with a value, so that a sparse column gets no tiny bins."""
    n_rows = round(np.count_nonzero(column.is_present()) * rows_per_sample_row)
    # A few distinct numbers that repeat are classes, and get a bin each.
    few = None if column.is_category else column.few_values(min(_FEW_VALUES, n_rows // LEAST_LEVEL))
    return max(default_bins(n_rows), len(few or ()))


def _levels(column: Column) -> Array:
    """Return each row's level: its category or bin. Missing values get the last."""
    if not column.is_category:
        return bin_column(column, _bins_for(column))[0]
    return np.where(column.is_present(), column.values.astype(np.intp), len(column.categories))


def _min_level_size(target: Column, sizes: Array) -> int:
    """Return the size below which levels are pooled, low enough to keep most target classes."""
    if sizes.max() < 2:
        raise InputError(
            f"no two rows have the same {target.name!r}, so there is too little to explain; "
            "choose a target with more rows or fewer classes"
        )
    common = np.sort(sizes[sizes > 0])[-_MAX_LEVELS:]
    return min(LEAST_LEVEL, int(np.median(common)))


def _pools(sizes: Array, least: int) -> Array:
    """Map each level to a bin, with rare levels in bin 0. The last (missing) is never pooled."""
    kept = sizes >= least
    kept[np.argsort(-sizes[:-1], kind="stable")[_MAX_LEVELS:]] = False
    kept[-1] = True
    return np.where(kept, np.cumsum(kept), 0).astype(np.uint16)


def _pooled(counts: Array, least: int) -> Array:
    """Merge the rare levels among the columns of a contingency table."""
    pools = _pools(counts.sum(axis=0), least)
    return np.array([np.bincount(pools, row) for row in counts])


def _crosstab(row_codes: Array, column_codes: Array, *shape: int) -> Array:
    cells = joint_cells([row_codes, column_codes], shape)
    return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)


def _engine_bins(column: Column, rows_per_sample_row: float) -> Bins:
    """Return bins for an engine to count, with one for missing values even if none was sampled."""
    bins = fine_bins(column, spanning(column), _bins_for(column, rows_per_sample_row), "frequency")
    return bins._replace(size=bins.size + (column.missing is None))


def _block_tables(columns: Sequence[Bins], block: Table) -> list[Array]:
    """Cross-tabulate the first of `columns`, the target, against each other in a block of rows."""
    target, *others = columns
    rows = _rows_with(block.columns[target.names[0]])
    classes = target.of(block)[rows]
    return [_crosstab(classes, each.of(block)[rows], target.size, each.size) for each in others]
