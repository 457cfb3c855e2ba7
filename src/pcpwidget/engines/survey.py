"""One pass over a table: a seeded sample, the rows that it must not miss, and what is missing."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyarrow

from ..arrays import Array
from ..table.parsing.text import MAX_CATEGORIES
from .blocks import encoded, is_listed, is_measured, numbers, rows_at, single, stacked
from .engine import Batch

#: Text with more distinct values than this is known only from the sample.
MOST_LISTED = 2000
#: The sample has at least this many rows of each class, or all that there are.
_LEAST_OF_A_CLASS = 20
#: A column of more distinct numbers holds no classes.
_MOST_NUMBERED_CLASSES = 12
#: A value with this many rows for each one sampled is sure to be met by chance.
_COMMON = 40
_SEED = 0x9E3779B97F4A7C15


class Picked(NamedTuple):
    rows: Batch
    positions: Array

    @classmethod
    def joined(cls, parts: list["Picked"]) -> "Picked":
        return cls(stacked(p.rows for p in parts), np.concatenate([p.positions for p in parts]))

    def at(self, rows: Array) -> "Picked":
        return Picked(rows_at(self.rows, rows), self.positions[rows])


@dataclass
class Census:
    """Of one column, over every row."""

    missing: int
    #: The rows at minus and plus infinity.
    infinite: tuple[int, int]
    #: The rows of each value, while there are few.
    values: Counter[Any] | None
    most_values: int

    def __add__(self, other: "Census") -> "Census":
        values = None if self.values is None or other.values is None else self.values + other.values
        low, high = (a + b for a, b in zip(self.infinite, other.infinite, strict=True))
        few = values if len(values or ()) <= self.most_values else None
        return Census(self.missing + other.missing, (low, high), few, self.most_values)


@dataclass
class Findings:
    even: list[Picked]
    #: Extremes, and the first rows of rare values.
    notable: Picked
    columns: dict[int, Census]


@dataclass
class Survey:
    """Takes one row of each `stride` in a row, so that a sorted file is sampled evenly too."""

    types: Mapping[int, Any]
    stride: int

    def of(self, batch: Batch, position: int) -> Findings:
        columns, notable = self._examined(batch, _COMMON * self.stride)
        even = _one_of_each(self.stride, position, len(batch))
        even_rows, notable_rows = (
            Picked(rows_at(batch, rows), rows + position) for rows in (even, notable)
        )
        return Findings([even_rows], notable_rows, columns)

    def merged(self, first: Findings, second: Findings) -> Findings:
        columns = {place: each + second.columns[place] for place, each in first.columns.items()}
        both = Picked.joined([first.notable, second.notable])
        both = both.at(np.argsort(both.positions))
        _, kept = self._examined(both.rows, len(both.positions) + 1, columns)
        first.even += second.even
        return Findings(first.even, both.at(kept), columns)

    def _examined(
        self, batch: Batch, common: int, so_far: Mapping[int, Census] | None = None
    ) -> tuple[dict[int, Census], Array]:
        columns, notable = {}, [np.zeros(0, np.intp)]
        for place, kind in self.types.items():
            array = single(batch[str(place)])
            may_be_few = so_far is None or so_far[place].values is not None
            if is_measured(kind):
                columns[place], rows = _measured(array, common, may_be_few)
            elif is_listed(kind):
                columns[place], rows = _listed(array, common, may_be_few)
            else:
                columns[place], rows = Census(array.null_count, (0, 0), None, 0), []
            notable += rows
        return columns, np.unique(np.concatenate(notable))


def least_rows(kind: Any, n_values: int) -> int:
    """How many rows of each of a column's few values the sample has."""
    most = _MOST_NUMBERED_CLASSES if is_measured(kind) else MAX_CATEGORIES
    return _LEAST_OF_A_CLASS if n_values <= most else 1


def splitmix64(values: Array) -> Array:
    """Hash unsigned 64-bit integers with the finaliser of SplitMix64."""
    mixed = (values + np.uint64(1)) * np.uint64(_SEED)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        mixed = (mixed ^ (mixed >> np.uint64(shift))) * np.uint64(factor)
    return np.asarray(mixed)


def _one_of_each(stride: int, position: int, length: int) -> Array:
    runs = np.arange(position // stride, (position + length) // stride + 1, dtype=np.uint64)
    # By a hash, so that the same row is taken however the batches are cut.
    mixed = splitmix64(runs)
    rows = (runs * np.uint64(stride) + mixed % np.uint64(stride)).astype(np.int64) - position
    return np.asarray(rows[(rows >= 0) & (rows < length)])


def _measured(array: Any, common: int, may_be_few: bool) -> tuple[Census, list[Array]]:
    values, missing = numbers(array)
    census, notable = Census(0, (0, 0), None, MAX_CATEGORIES), []
    rows = None
    if missing is not None:
        census.missing = int(np.count_nonzero(missing))
        notable.append(np.array([missing.argmax()]))
        rows = np.flatnonzero(~missing)
        values = values[rows]
    found = [np.array([values.argmin(), values.argmax()])] if len(values) else []
    if found and np.isinf(values[found[0]]).any():
        census.infinite = int((values == -np.inf).sum()), int((values == np.inf).sum())
        finite = np.flatnonzero(np.isfinite(values))
        found += [finite[[values[finite].argmin(), values[finite].argmax()]]] if len(finite) else []
    if may_be_few and len(np.unique(values[:: len(values) // 512 + 1])) <= census.most_values:
        found += _count_values(census, pyarrow.array(values), common)
    return census, notable + [each if rows is None else rows[each] for each in found]


def _listed(array: Any, common: int, may_be_few: bool) -> tuple[Census, list[Array]]:
    census = Census(array.null_count, (0, 0), None, MOST_LISTED)
    notable = [np.flatnonzero(array.is_null().to_numpy(False))[:1]] if array.null_count else []
    if may_be_few and len(array[: 2 * MOST_LISTED].unique()) <= MOST_LISTED + 1:
        notable += _count_values(census, array, common)
    return census, notable


def _count_values(census: Census, array: Any, common: int) -> list[Array]:
    """Fills in the census if the values are few, and gives the first rows of the rare ones."""
    distinct, indices = encoded(array)
    counts = np.bincount(indices, minlength=len(distinct) + 1)
    used = np.flatnonzero(counts[:-1])
    if len(used) > census.most_values:
        return []
    census.values = Counter()
    for value, count in zip(distinct.take(used).to_pylist(), counts[used].tolist(), strict=True):
        census.values[value] += count
    is_rare = (counts > 0) & (counts < common)
    if not is_rare.any():
        return []
    rows = np.flatnonzero(is_rare.take(indices))
    rare = indices[rows].astype(np.min_scalar_type(len(counts)))
    order, sizes = np.argsort(rare, kind="stable"), counts[is_rare]
    kept = np.minimum(sizes, least_rows(array.type, len(used)))
    starts = np.repeat(np.cumsum(sizes) - sizes - (np.cumsum(kept) - kept), kept)
    return [rows[order[starts + np.arange(kept.sum())]]]
