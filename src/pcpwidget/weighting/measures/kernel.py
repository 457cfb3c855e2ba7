"""`Kernel`, the base class of measures, which weighs pairs in short, cancellable blocks."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from ...arrays import Array, Floats, Mask
from ...errors import LimitError
from ...progress import Monitor, with_progress
from ...table import Column
from ...table.containers.sources import MAX_CELLS
from ..overlap import CountedOverlap, Overlap, too_few

#: The matrix of this many columns takes 800 MB.
MAX_COLUMNS = 10_000
#: In estimated nanoseconds: a quarter of an hour or so.
MAX_WORK = 1e12

_BLOCK_NANOSECONDS = 3e7
PREPARING, WEIGHING = "Preparing columns", "Weighing pairs"
SHARED_ROWS = "Each pair is weighed on the rows that both columns have. Values are missing in"


class Kernel(ABC):
    """A measure, prepared for some columns. A subclass implements `prepare` and `block`.

    In the methods, `left` and `right` are arrays of indices into `columns`.
    """

    #: Roughly the nanoseconds that a pair takes per row. It sizes the blocks and the limit.
    row_cost: float
    #: The cost per row when values are missing, if that is higher.
    row_cost_with_missing = 0.0
    #: The weight given to a pair that cannot be weighed.
    worst = 0.0
    #: Whether flipping one axis of a pair changes its weight. See `block`.
    flips_matter = False
    #: Whether the weights follow from ranks, so that no scale changes them.
    is_rank_based = False
    #: Whether the weights stay the same when the categories of a column are reordered.
    ignores_category_order = False
    #: Whether the option `classes` is a column, which callers may give by name or row by row.
    takes_classes = False
    #: Whether `univariate` scores single columns, by which `first="auto"` then chooses.
    has_univariate = False
    #: Each column's number of bins, if 2 * n_rows * unadjusted weight is a chi-square statistic.
    levels: Array | None = None
    #: Converts weights back to absolute correlations, if the measure is based on them.
    correlations: Callable[[Floats], Floats] | None = None

    def __init__(
        self, columns: Sequence[Column], monitor: Monitor, /, *arguments: Any, **options: Any
    ) -> None:
        # Freeing one large buffer tells glibc to keep, rather than map afresh, the temporaries
        # of each block. Page faults otherwise make a wide table up to four times slower.
        np.empty(30_000_000, np.uint8)
        self.columns = columns
        self.monitor = monitor
        self.n_rows = self.rows_weighed()
        self.overlap: Overlap | CountedOverlap | None = Overlap.of(columns)
        self.has_missing = self.overlap is not None
        #: The matrices that `matrix` fills, by name. None if only `row` is used.
        self.records: dict[str, Array] | None = None
        self.varied = np.array([not column.is_constant for column in columns], dtype=bool)
        self.prepare(*arguments, **options)

    def rows_weighed(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    @abstractmethod
    def prepare(self, *arguments: Any, **options: Any) -> None:
        """Do the work that is needed once per column. Its keywords are the measure's options."""

    @classmethod
    def pair_cost(cls, n_rows: int, has_missing: bool, options: Mapping[str, Any]) -> float:
        """Estimate the nanoseconds that it takes to weigh one pair."""
        return max(cls.row_cost, cls.row_cost_with_missing if has_missing else 0) * (n_rows + 100)

    @classmethod
    def depends_on_scale(cls, options: Mapping[str, Any]) -> bool:
        """Return whether the scales of the axes affect the weights under these options."""
        return not cls.is_rank_based

    @classmethod
    def wants_classes(cls, options: Mapping[str, Any]) -> bool:
        """Return whether these options leave `classes` to a plot, which gives its colour column."""
        return False

    def univariate(self) -> Floats:
        """Return the score of each column by itself. A kernel with `has_univariate` defines it."""
        raise NotImplementedError

    def assumptions(self, index: int) -> list[str]:
        """Return what is assumed about a column, as sentences for its name to complete."""
        column, assumed = self.columns[index], []
        if column.missing is not None:
            assumed.append(SHARED_ROWS)
        if column.is_category and not column.is_ordered and len(column.categories) > 2:
            assumed.append("This measure depends on the arbitrary order of the categories of")
        return assumed

    @abstractmethod
    def block(self, left: Array, right: Array) -> Floats:
        """Return the weights of each of `left` with each of `right`. Self-pairs are ignored.

        If flips matter, return a stack of two: those weights, and those with one axis flipped.
        """

    def directions(self, left: Array, right: Array) -> Floats:
        """Return `block` as a stack of one matrix, or of two if flips matter."""
        return self.block(left, right).reshape(-1, len(left), len(right))

    def too_few_shared(self, left: Array, right: Array) -> Mask:
        """Return the mask of pairs that share too few rows to be weighed."""
        if self.overlap is None:
            return np.zeros((len(left), len(right)), bool)
        return too_few(self.overlap.counts(left, right), self.n_rows)

    def record(self, name: str, left: Array, right: Array, block: Array) -> None:
        """Write a block, and its transpose, into the symmetric matrix `records[name]`."""
        if self.records is None:
            return
        if name not in self.records:
            self.records[name] = np.zeros((len(self.columns),) * 2, block.dtype)
        down, across = slice(left[0], left[-1] + 1), slice(right[0], right[-1] + 1)
        if down == across:
            block = np.triu(block, 1) + np.triu(block, 1).T
        self.records[name][down, across] = block
        self.records[name][across, down] = block.T

    def stacked(self, convert: Callable[[Column], Array], dtype: Any = np.float64) -> Array:
        """Apply `convert` to each column, writing the results straight into one array's rows."""
        stack = np.empty((len(self.columns), self.n_rows), dtype)
        for index, column in enumerate(with_progress(self.columns, PREPARING, self.monitor)):
            stack[index] = convert(column)
        return stack

    def pairs_per_block(self) -> int:
        return max(1, int(_BLOCK_NANOSECONDS / self.pair_cost(self.n_rows, self.has_missing, {})))

    def matrix(self) -> dict[str, Array]:
        """Weigh all pairs. Return "values", "opposed" if flips matter, and any other records."""
        count = len(self.columns)
        names = ["values", "opposed"] if self.flips_matter else ["values"]
        self.records = {name: np.zeros((count, count)) for name in names}
        side = min(math.isqrt(self.pairs_per_block()), 256)
        runs = [np.arange(start, min(start + side, count)) for start in range(0, count, side)]
        for done, (left, right) in enumerate(combinations_with_replacement(runs, 2)):
            self.monitor.step(WEIGHING, done / math.comb(len(runs) + 1, 2))
            if left is not right or len(left) > 1:
                for name, block in zip(names, self.directions(left, right), strict=True):
                    self.record(name, left, right, block)
        if not self.has_missing:
            return self.records
        # Last of all, since the worst weight of a user's measure is known only then.
        for left in runs:
            self.monitor.check()
            rows, others = np.nonzero(self.too_few_shared(left, np.arange(count)))
            for name in names:
                self.records[name][left[rows], others] = self.worst
                self.records[name][left, left] = 0
        return self.records

    def row(self, column: int, others: Array) -> Floats:
        """Return the weights of one column with `others`, and a second row if flips matter."""
        size = min(self.pairs_per_block(), max(1, 2_000_000 // (self.n_rows + 100)))
        left, parts = np.array([column]), []
        for start in range(0, len(others), size):
            self.monitor.check()
            parts.append(self.directions(left, others[start : start + size])[:, 0])
        values = np.concatenate(parts, axis=1)
        return np.where(self.too_few_shared(left, others), self.worst, values)


class PairKernel(Kernel):
    """A measure that gains nothing from blocks, and so is computed for a list of pairs."""

    @abstractmethod
    def pairs(self, first: Array, second: Array) -> Floats:
        """Return the weight of each pair, and a second row if flips matter. `first` < `second`."""

    def block(self, left: Array, right: Array) -> Floats:
        count = len(self.columns)
        keys = np.minimum.outer(left, right) * count + np.maximum.outer(left, right)
        distinct, places = np.unique(keys, return_inverse=True)
        first, second = np.divmod(distinct, count)
        values = np.zeros((2, len(distinct)) if self.flips_matter else len(distinct))
        off_diagonal = first != second
        values[..., off_diagonal] = self.pairs(first[off_diagonal], second[off_diagonal])
        return values[..., places.reshape(keys.shape)]


def check_cells(columns: int, rows: int) -> None:
    """Raise if the table is too large to prepare, at up to 24 bytes a cell."""
    if columns * rows > MAX_CELLS:
        raise LimitError(
            f"{rows:,} rows of {columns:,} columns are past the limit of {MAX_CELLS:,} cells; "
            "sample the rows, or choose some columns with columns=[...]"
        )


def check_pairs(measure: str, pair_cost: float, pairs: int, rows: int) -> None:
    """Raise, before anything is allocated, if the pairs would take too much memory or time."""
    most = min(MAX_COLUMNS * (MAX_COLUMNS - 1) // 2, int(MAX_WORK / pair_cost))
    if pairs > most:
        raise LimitError(
            f"{pairs:,} pairs of columns are past the limit of {most:,} for {measure!r} on "
            f"{rows:,} rows; choose some columns with columns=[...], sample the rows, or use "
            'the method "greedy" with first= and a small n_axes=, which weighs far fewer pairs'
        )
