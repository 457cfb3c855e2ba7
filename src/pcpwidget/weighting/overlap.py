"""Count the shared rows of column pairs: the rows in which neither value is missing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Mask
from ..table import Column

#: A pair needs this many shared rows, or else half of the table: two points always correlate.
LEAST_SHARED_ROWS = 10


def too_few(shared: Array, n_rows: int) -> Mask:
    """Return the mask of pairs that share too few rows to be weighed."""
    return np.asarray((shared < LEAST_SHARED_ROWS) & (2 * shared < n_rows))


@dataclass(frozen=True, eq=False)
class Overlap:
    """A bitset for each column, marking the rows in which it has a value."""

    bits: Array

    @classmethod
    def of(cls, columns: Sequence[Column]) -> "Overlap | None":
        """Build the bitsets, or return None if no value is missing."""
        if all(column.missing is None for column in columns):
            return None
        n_rows = len(columns[0].values)
        bits = np.zeros((len(columns), -(-n_rows // 64) * 8), np.uint8)
        for row, column in zip(bits, columns, strict=True):
            row[: -(-n_rows // 8)] = np.packbits(column.is_present())
        return cls(bits.view(np.uint64))

    def subset(self, kept: list[int]) -> "Overlap":
        return Overlap(self.bits[kept])

    def counts(self, left: Array, right: Array) -> Array:
        """Count the rows that each column in `left` shares with each in `right`."""
        others = self.bits[right]
        counts = np.empty((len(left), len(right)), np.int32)
        for row, index in zip(counts, left, strict=True):
            row[:] = np.bitwise_count(self.bits[index] & others).sum(axis=1)
        return counts


@dataclass(frozen=True, eq=False)
class CountedOverlap:
    """The interface of `Overlap`, backed by a precomputed count for each pair."""

    shared: Array

    def subset(self, kept: list[int]) -> "CountedOverlap":
        return CountedOverlap(self.shared[np.ix_(kept, kept)])

    def counts(self, left: Array, right: Array) -> Array:
        return np.asarray(self.shared[np.ix_(left, right)], np.int64)
