"""Crossing lines, counted as inversions in O(n log n)."""

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Array, Floats
from ..progress import Monitor
from ..table import Column
from .kernel import PairKernel
from .ranks import dense_ranks

_DIRECT = 16


def count_inversions(sequences: Array, check: Callable[[], None]) -> Array:
    """For each row of integers in 0..length, the pairs that are in strictly falling order."""
    count, length = sequences.shape
    padded = max(_DIRECT, 1 << (length - 1).bit_length())
    keys = np.full((count, padded), 2 * length, np.int32 if length < 2**30 else np.int64)
    keys[:, :length] = 2 * sequences
    runs = np.ascontiguousarray(keys.reshape(count, -1, _DIRECT).transpose(2, 0, 1))
    falls = np.zeros(runs.shape[1:], np.uint8)
    for place in range(1, _DIRECT):
        falls += (runs[:place] > runs[place]).sum(axis=0, dtype=np.uint8)
    inversions: Array = falls.sum(axis=1, dtype=np.int64)
    # A merge sort. The lowest bit marks the later half of a run, and every place that such
    # a key moves forward is one inversion.
    half = _DIRECT
    while half < padded:
        check()
        runs = keys.reshape(count, -1, 2 * half)[:, : -(-length // (2 * half))]
        runs[:, :, half:] |= 1
        runs.sort(axis=2, kind="stable")  # It finds the two sorted halves and merges them.
        marks = runs & 1
        runs ^= marks
        before = runs.shape[1] * (half * (3 * half - 1) // 2)
        inversions += before - np.einsum("ijk->ik", marks) @ np.arange(2 * half)
        half *= 2
    return inversions


class Crossing(PairKernel):
    """Minus the share of the pairs of shared rows whose lines cross."""

    row_cost = 100.0

    def __init__(self, columns: Sequence[Column], monitor: Monitor) -> None:
        super().__init__(columns, monitor)
        self.ranks = self.stacked(dense_ranks, np.int64)

    def pairs(self, first: Array, second: Array) -> Floats:
        absent, shift = self.n_rows, self.n_rows.bit_length()
        left, right = self.ranks[first], self.ranks[second]
        shared = (left < absent) & (right < absent)
        # Unshared rows sort to the end as equals, where they cross nothing.
        keys = np.where(shared, left << shift | right, absent << shift | absent)
        keys.sort(axis=1)
        crossings = count_inversions(keys & ((1 << shift) - 1), self.monitor.check)
        rows = shared.sum(axis=1)
        usable = self.varied[first] & self.varied[second] & (rows > 1)
        return np.where(usable, 0.0 - crossings / np.maximum(rows * (rows - 1) / 2, 1), -1.0)
