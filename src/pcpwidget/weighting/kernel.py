"""What a measure provides, and how it is run in short, cancellable blocks."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..errors import LimitError
from ..progress import Monitor
from ..table import Column

#: The matrix of this many columns takes 800 MB.
MAX_COLUMNS = 10_000
#: Prepared columns take up to 24 bytes a cell.
MAX_CELLS = 500_000_000
#: In estimated nanoseconds: a quarter of an hour or so.
MAX_WORK = 1e12

_BLOCK_NANOSECONDS = 3e7
WEIGHING = "Weighing pairs"


class Kernel(ABC):
    """A measure, prepared for some columns. Its keyword arguments are the measure's options."""

    #: Roughly the nanoseconds that a pair takes per row. It sizes the blocks and the limit.
    row_cost: float
    #: The same where values are missing, if that is slower.
    gap_cost = 0.0
    #: Each column's number of bins, where twice the rows times a weight is chi-square.
    levels: Array | None = None
    #: The divergences behind the weights, where they differ by direction. Set by `matrix`.
    directed: Floats | None = None

    def __init__(self, columns: Sequence[Column], monitor: Monitor) -> None:
        # Freeing one large buffer tells glibc to keep, rather than map afresh, the temporaries
        # of each block. Page faults otherwise make a wide table up to four times slower.
        np.empty(30_000_000, np.uint8)
        self.columns = columns
        self.monitor = monitor
        self.n_rows = len(columns[0].values) if columns else 0
        self.has_gaps = any(column.missing is not None for column in columns)
        self.varied = np.array([not column.is_constant for column in columns], dtype=bool)

    @classmethod
    def pair_cost(cls, n_rows: int, has_gaps: bool, options: Mapping[str, Any]) -> float:
        return max(cls.row_cost, cls.gap_cost * has_gaps) * (n_rows + 100)

    @abstractmethod
    def block(self, left: Array, right: Array) -> Floats:
        """The weights between two sets of columns. That of a column with itself is ignored."""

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

    def matrix(self) -> Floats:
        count = len(self.columns)
        values = np.zeros((count, count))
        side = min(math.isqrt(self.pairs_per_block()), 256)
        starts = range(0, count, side)
        done, total = 0, len(starts) * (len(starts) + 1) // 2
        for top in starts:
            for start in range(top, count, side):
                self.monitor.step(WEIGHING, done / total)
                done += 1
                left = np.arange(top, min(top + side, count))
                right = np.arange(start, min(start + side, count))
                if start == top and len(left) == 1:
                    continue
                block = self.block(left, right)
                if start == top:
                    block = np.triu(block, 1) + np.triu(block, 1).T
                values[top : top + side, start : start + side] = block
                values[start : start + side, top : top + side] = block.T
        return values

    def row(self, column: int, others: Array) -> Floats:
        """The weights of one column with some others."""
        size = min(self.pairs_per_block(), max(1, 2_000_000 // (self.n_rows + 100)))
        parts = []
        for start in range(0, len(others), size):
            self.monitor.check()
            parts.append(self.block(np.array([column]), others[start : start + size])[0])
        return np.concatenate(parts)


class PairKernel(Kernel):
    """A measure that gains nothing from blocks, and so takes a list of pairs."""

    @abstractmethod
    def pairs(self, first: Array, second: Array) -> Floats:
        """The weight of each pair. `first` is always the earlier column."""

    def block(self, left: Array, right: Array) -> Floats:
        count = len(self.columns)
        keys = np.minimum.outer(left, right) * count + np.maximum.outer(left, right)
        distinct, places = np.unique(keys, return_inverse=True)
        first, second = np.divmod(distinct, count)
        values = np.zeros(len(distinct))
        apart = first != second
        values[apart] = self.pairs(first[apart], second[apart])
        return values[places].reshape(keys.shape)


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
