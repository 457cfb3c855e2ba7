"""The survey: one pass over a table for a seeded sample, notable rows and column statistics."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyarrow

from ..arrays import Array
from ..table.parsing.text import MAX_CATEGORIES
from .blocks import encoded, is_nominal, is_quantitative, numbers, rows_at, single, stacked
from .engine import Batch

#: Text with more distinct values than this is known only from the sample.
MOST_NOMINAL_VALUES = 2000
#: The sample has at least this many rows of each class, or all that there are.
_LEAST_OF_A_CLASS = 20
#: A column of more distinct numbers holds no classes.
_MOST_NUMBERED_CLASSES = 12
#: A value that is expected this many times in the uniform sample needs no extra rows.
_COMMON = 40
_SEED = 0x9E3779B97F4A7C15


class PickedRows(NamedTuple):
    """Some rows of a table, with their positions in it."""

    rows: Batch
    positions: Array

    @classmethod
    def joined(cls, parts: list["PickedRows"]) -> "PickedRows":
        return cls(stacked(p.rows for p in parts), np.concatenate([p.positions for p in parts]))

    def at(self, rows: Array) -> "PickedRows":
        return PickedRows(rows_at(self.rows, rows), self.positions[rows])


@dataclass
class ColumnStats:
    """Exact counts for one column, over every row."""

    missing: int
    #: The numbers of rows at minus and plus infinity.
    infinite: tuple[int, int]
    #: The number of rows with each value, or None if there are more than `most_values` values.
    values: Counter[Any] | None
    most_values: int

    def __add__(self, other: "ColumnStats") -> "ColumnStats":
        values = None if self.values is None or other.values is None else self.values + other.values
        low, high = (a + b for a, b in zip(self.infinite, other.infinite, strict=True))
        few = values if len(values or ()) <= self.most_values else None
        return ColumnStats(self.missing + other.missing, (low, high), few, self.most_values)


@dataclass
class SurveyResult:
    """What a survey found in some batches."""

    #: The uniformly sampled rows of each batch.
    uniform: list[PickedRows]
    #: The rows that a uniform sample may miss: extremes, and the first with rare or missing values.
    notable: PickedRows
    columns: dict[int, ColumnStats]


@dataclass
class Survey:
    """The reducer that samples a table and counts each column's values.

    It takes one of every `stride` consecutive rows, so a sorted file is sampled uniformly too.
    """

    types: Mapping[int, Any]
    stride: int

    def of(self, batch: Batch, position: int) -> SurveyResult:
        columns, notable = self._examined(batch, _COMMON * self.stride)
        uniform = _one_of_each(self.stride, position, len(batch))
        uniform_rows, notable_rows = (
            PickedRows(rows_at(batch, rows), rows + position) for rows in (uniform, notable)
        )
        return SurveyResult([uniform_rows], notable_rows, columns)

    def merged(self, first: SurveyResult, second: SurveyResult) -> SurveyResult:
        columns = {place: each + second.columns[place] for place, each in first.columns.items()}
        both = PickedRows.joined([first.notable, second.notable])
        both = both.at(np.argsort(both.positions))
        _, kept = self._examined(both.rows, len(both.positions) + 1, columns)
        first.uniform += second.uniform
        return SurveyResult(first.uniform, both.at(kept), columns)

    def _examined(
        self, batch: Batch, common: int, so_far: Mapping[int, ColumnStats] | None = None
    ) -> tuple[dict[int, ColumnStats], Array]:
        """Return the statistics of each column of a batch, and the indices of its notable rows.

        A value is rare if it has fewer than `common` rows. The values of a column are not counted
        if `so_far` shows that it has too many.
        """
        columns, notable = {}, [np.zeros(0, np.intp)]
        for place, kind in self.types.items():
            array = single(batch[str(place)])
            may_be_few = so_far is None or so_far[place].values is not None
            if is_quantitative(kind):
                columns[place], rows = _examine_quantitative(array, common, may_be_few)
            elif is_nominal(kind):
                columns[place], rows = _examine_nominal(array, common, may_be_few)
            else:
                columns[place], rows = ColumnStats(array.null_count, (0, 0), None, 0), []
            notable += rows
        return columns, np.unique(np.concatenate(notable))


def least_rows(kind: Any, n_values: int) -> int:
    """Return the fewest rows that the sample should have of each of a column's few values."""
    most = _MOST_NUMBERED_CLASSES if is_quantitative(kind) else MAX_CATEGORIES
    return _LEAST_OF_A_CLASS if n_values <= most else 1


def splitmix64(values: Array) -> Array:
    """Hash unsigned 64-bit integers with the finaliser of SplitMix64."""
    mixed = (values + np.uint64(1)) * np.uint64(_SEED)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        mixed = (mixed ^ (mixed >> np.uint64(shift))) * np.uint64(factor)
    return np.asarray(mixed)


def _one_of_each(stride: int, position: int, length: int) -> Array:
    """Return the indices in a batch of one pseudo-random row from each run of `stride` rows."""
    runs = np.arange(position // stride, (position + length) // stride + 1, dtype=np.uint64)
    # By a hash, so that the same row is taken however the batches are cut.
    mixed = splitmix64(runs)
    rows = (runs * np.uint64(stride) + mixed % np.uint64(stride)).astype(np.int64) - position
    return np.asarray(rows[(rows >= 0) & (rows < length)])


def _examine_quantitative(
    array: Any, common: int, may_be_few: bool
) -> tuple[ColumnStats, list[Array]]:
    """Return the statistics and the notable rows of an array of numbers, times or durations."""
    values, missing = numbers(array)
    stats, notable = ColumnStats(0, (0, 0), None, MAX_CATEGORIES), []
    rows = None
    if missing is not None:
        stats.missing = int(np.count_nonzero(missing))
        notable.append(np.array([missing.argmax()]))
        rows = np.flatnonzero(~missing)
        values = values[rows]
    found = [np.array([values.argmin(), values.argmax()])] if len(values) else []
    if found and np.isinf(values[found[0]]).any():
        stats.infinite = int((values == -np.inf).sum()), int((values == np.inf).sum())
        finite = np.flatnonzero(np.isfinite(values))
        found += [finite[[values[finite].argmin(), values[finite].argmax()]]] if len(finite) else []
    if may_be_few and len(np.unique(values[:: len(values) // 512 + 1])) <= stats.most_values:
        found += _count_values(stats, pyarrow.array(values), common)
    return stats, notable + [each if rows is None else rows[each] for each in found]


def _examine_nominal(array: Any, common: int, may_be_few: bool) -> tuple[ColumnStats, list[Array]]:
    """Return the statistics and the notable rows of an array of text, booleans or categories."""
    stats = ColumnStats(array.null_count, (0, 0), None, MOST_NOMINAL_VALUES)
    notable = [np.flatnonzero(array.is_null().to_numpy(False))[:1]] if array.null_count else []
    if may_be_few and len(array[: 2 * MOST_NOMINAL_VALUES].unique()) <= MOST_NOMINAL_VALUES + 1:
        notable += _count_values(stats, array, common)
    return stats, notable


def _count_values(stats: ColumnStats, array: Any, common: int) -> list[Array]:
    """Fill in `stats.values` if there are few, and return the first rows of the rare ones."""
    distinct, indices = encoded(array)
    counts = np.bincount(indices, minlength=len(distinct) + 1)
    used = np.flatnonzero(counts[:-1])
    if len(used) > stats.most_values:
        return []
    stats.values = Counter()
    for value, count in zip(distinct.take(used).to_pylist(), counts[used].tolist(), strict=True):
        stats.values[value] += count
    is_rare = (counts > 0) & (counts < common)
    if not is_rare.any():
        return []
    rows = np.flatnonzero(is_rare.take(indices))
    rare = indices[rows].astype(np.min_scalar_type(len(counts)))
    order, sizes = np.argsort(rare, kind="stable"), counts[is_rare]
    kept = np.minimum(sizes, least_rows(array.type, len(used)))
    starts = np.repeat(np.cumsum(sizes) - sizes - (np.cumsum(kept) - kept), kept)
    return [rows[order[starts + np.arange(kept.sum())]]]
