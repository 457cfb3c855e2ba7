"""What a measure provides, and how it is run in short, cancellable blocks."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from ..arrays import Array, Floats, Mask
from ..errors import LimitError
from ..progress import Monitor
from ..table import Column
from .overlap import Overlap, too_few

#: The matrix of this many columns takes 800 MB.
MAX_COLUMNS = 10_000
#: Prepared columns take up to 24 bytes a cell.
MAX_CELLS = 500_000_000
#: In estimated nanoseconds: a quarter of an hour or so.
MAX_WORK = 1e12

_BLOCK_NANOSECONDS = 3e7
WEIGHING = "Weighing pairs"
SHARED_ROWS = "Each pair is weighed on the rows that both columns have. Values are missing in"


class Kernel(ABC):
    """A measure, prepared for some columns. Its keyword arguments are the measure's options."""

    #: Roughly the nanoseconds that a pair takes per row. It sizes the blocks and the limit.
    row_cost: float
    #: The same where values are missing, if that is slower.
    gap_cost = 0.0
    #: The weight of a pair that shows nothing.
    worst = 0.0
    #: Whether flipping one axis of a pair changes its weight. See `directions`.
    flips_matter = False
    #: Each column's number of bins, where twice the rows times a plain weight is chi-square.
    levels: Array | None = None
    #: Turns weights back into absolute correlations, where they follow from such.
    correlations: Callable[[Floats], Floats] | None = None

    def __init__(self, columns: Sequence[Column], monitor: Monitor) -> None:
        # Freeing one large buffer tells glibc to keep, rather than map afresh, the temporaries
        # of each block. Page faults otherwise make a wide table up to four times slower.
        np.empty(30_000_000, np.uint8)
        self.columns = columns
        self.monitor = monitor
        self.n_rows = len(columns[0].values) if columns else 0
        self.overlap = Overlap.of(columns)
        self.has_gaps = self.overlap is not None
        #: Further matrices, by name, that `matrix` fills. None while single rows are weighed.
        self.records: dict[str, Array] | None = None
        self.varied = np.array([not column.is_constant for column in columns], dtype=bool)

    @classmethod
    def pair_cost(cls, n_rows: int, has_gaps: bool, options: Mapping[str, Any]) -> float:
        return max(cls.row_cost, cls.gap_cost * has_gaps) * (n_rows + 100)

    @classmethod
    def sees_shape(cls, options: Mapping[str, Any]) -> bool:
        """Whether a scale changes the weights, as it does unless they follow from ranks."""
        return True

    def assumptions(self, index: int) -> list[str]:
        """What is assumed of a column, as the starts of sentences."""
        column, made = self.columns[index], []
        if column.missing is not None:
            made.append(SHARED_ROWS)
        if column.is_category and not column.is_ordered and len(column.categories) > 2:
            made.append("This measure depends on the arbitrary order of the categories of")
        return made

    @abstractmethod
    def block(self, left: Array, right: Array) -> Floats:
        """The weights between two sets of columns. That of a column with itself is ignored."""

    def directions(self, left: Array, right: Array) -> Floats:
        """A stack of `block` and, if flips matter, the same with one axis of each pair flipped."""
        return self.block(left, right)[None]

    def scarce(self, left: Array, right: Array) -> Mask:
        """The pairs that share too few rows to tell anything."""
        if self.overlap is None:
            return np.zeros((len(left), len(right)), bool)
        return too_few(self.overlap.counts(left, right), self.n_rows)

    def record(self, name: str, left: Array, right: Array, block: Array) -> None:
        """Enter one of `matrix`'s blocks in a symmetric record."""
        if self.records is None:
            return
        if name not in self.records:
            self.records[name] = np.zeros((len(self.columns),) * 2, block.dtype)
        down, across = slice(left[0], left[-1] + 1), slice(right[0], right[-1] + 1)
        if down == across:
            block = np.triu(block, 1) + np.triu(block, 1).T
        self.records[name][down, across] = block
        self.records[name][across, down] = block.T

    def each(self, prepare: Callable[[Column], Any]) -> list[Any]:
        """`prepare` of every column."""
        prepared = []
        for done, column in enumerate(self.columns):
            self.monitor.step("Preparing columns", done / len(self.columns))
            prepared.append(prepare(column))
        return prepared

    def stacked(self, prepare: Callable[[Column], Array], dtype: Any = np.float64) -> Array:
        """`prepare` of every column as the rows of one array, with no second copy."""
        stack = np.empty((len(self.columns), self.n_rows), dtype)
        rows = iter(stack)
        self.each(lambda column: np.copyto(next(rows), prepare(column)))
        return stack

    def pairs_per_block(self) -> int:
        return max(1, int(_BLOCK_NANOSECONDS / self.pair_cost(self.n_rows, self.has_gaps, {})))

    def matrix(self) -> dict[str, Array]:
        """The records of all pairs: "values", "opposed" if flips matter, and the measure's own."""
        count = len(self.columns)
        names = ["values", "opposed"][: 1 + self.flips_matter]
        self.records = {name: np.zeros((count, count)) for name in names}
        side = min(math.isqrt(self.pairs_per_block()), 256)
        runs = [np.arange(start, min(start + side, count)) for start in range(0, count, side)]
        for done, (left, right) in enumerate(combinations_with_replacement(runs, 2)):
            self.monitor.step(WEIGHING, done / math.comb(len(runs) + 1, 2))
            if left is not right or len(left) > 1:
                for name, block in zip(names, self.directions(left, right), strict=True):
                    self.record(name, left, right, block)
        # Last of all, since the worst weight of a user's measure is known only then.
        for left in runs if self.has_gaps else []:
            self.monitor.check()
            rows, others = np.nonzero(self.scarce(left, np.arange(count)))
            for name in names:
                self.records[name][left[rows], others] = self.worst
                self.records[name][left, left] = 0
        return self.records

    def row(self, column: int, others: Array) -> Floats:
        """The weights of one column with some others, a row for each of `directions`."""
        size = min(self.pairs_per_block(), max(1, 2_000_000 // (self.n_rows + 100)))
        left, parts = np.array([column]), []
        for start in range(0, len(others), size):
            self.monitor.check()
            parts.append(self.directions(left, others[start : start + size])[:, 0])
        return np.where(self.scarce(left, others), self.worst, np.concatenate(parts, axis=1))


class PairKernel(Kernel):
    """A measure that gains nothing from blocks, and so takes a list of pairs."""

    @abstractmethod
    def pairs(self, first: Array, second: Array) -> Floats:
        """The weight of each pair, in a row per direction if flips matter. `first` is earlier."""

    def block(self, left: Array, right: Array) -> Floats:
        return np.asarray(self._paired(left, right)[0])

    def directions(self, left: Array, right: Array) -> Floats:
        return self._paired(left, right) if self.flips_matter else super().directions(left, right)

    def _paired(self, left: Array, right: Array) -> Floats:
        count = len(self.columns)
        keys = np.minimum.outer(left, right) * count + np.maximum.outer(left, right)
        distinct, places = np.unique(keys, return_inverse=True)
        first, second = np.divmod(distinct, count)
        values = np.zeros((1 + self.flips_matter, len(distinct)))
        apart = first != second
        values[:, apart] = self.pairs(first[apart], second[apart])
        return values[:, places].reshape(-1, *keys.shape)


class RankBased:
    """Marks a kernel that no scale changes."""

    @classmethod
    def sees_shape(cls, options: Mapping[str, Any]) -> bool:
        return False


def check_cells(columns: int, rows: int) -> None:
    if columns * rows > MAX_CELLS:
        raise LimitError(
            f"{rows:,} rows of {columns:,} columns are past the limit of {MAX_CELLS:,} cells; "
            "sample the rows, or choose some columns with columns=[...]"
        )


def check_pairs(measure: str, pair_cost: float, pairs: int, rows: int) -> None:
    """Refuse, before anything is allocated, what would exhaust memory or patience."""
    most = min(MAX_COLUMNS * (MAX_COLUMNS - 1) // 2, int(MAX_WORK / pair_cost))
    if pairs > most:
        raise LimitError(
            f"{pairs:,} pairs of columns are past the limit of {most:,} for {measure!r} on "
            f"{rows:,} rows; choose some columns with columns=[...], sample the rows, or use "
            'the method "greedy" with first= and a small n_axes=, which weighs far fewer pairs'
        )
