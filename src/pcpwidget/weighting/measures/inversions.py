"""The "crossings" measure: crossing lines, counted as inversions in O(n log n)."""

from collections.abc import Callable

import numpy as np

from ...arrays import Array, Floats
from ..ranks import dense_ranks
from .kernel import PairKernel

_SHORTEST_RUN = 16


def count_inversions(sequences: Array, check: Callable[[], None]) -> Array:
    """Count the strictly decreasing pairs in each row of `sequences`, of integers in 0..length."""
    count, length = sequences.shape
    padded = max(_SHORTEST_RUN, 1 << (length - 1).bit_length())
    keys = np.full((count, padded), 2 * length, np.int32 if length < 2**30 else np.int64)
    keys[:, :length] = 2 * sequences
    runs = np.ascontiguousarray(keys.reshape(count, -1, _SHORTEST_RUN).transpose(2, 0, 1))
    within_runs = np.zeros(runs.shape[1:], np.uint8)
    for place in range(1, _SHORTEST_RUN):
        within_runs += (runs[:place] > runs[place]).sum(axis=0, dtype=np.uint8)
    inversions: Array = within_runs.sum(axis=1, dtype=np.int64)
    # A merge sort. The lowest bit marks the later half of a run, and every place that such
    # a key moves forward is one inversion.
    half = _SHORTEST_RUN
    while half < padded:
        check()
        runs = keys.reshape(count, -1, 2 * half)[:, : -(-length // (2 * half))]
        runs[:, :, half:] |= 1
        runs.sort(axis=2, kind="stable")  # It finds the two sorted halves and merges them.
        marks = runs & 1
        runs ^= marks
        before = runs.shape[1] * (half * (3 * half - 1) // 2)
        inversions += before - np.einsum("ijk->ik", marks) @ np.arange(2 * half, dtype=np.int64)
        half *= 2
    return inversions


def _tied_pairs(ordered: Array, rows: Array) -> Array:
    """Count the equal pairs among the first `rows` entries of each sorted sequence."""
    places = np.arange(ordered.shape[1], dtype=np.int64)
    starts = np.where(np.diff(ordered, axis=1, prepend=-1) != 0, places, 0)
    earlier = places - np.maximum.accumulate(starts, axis=1)
    return np.asarray(earlier.sum(axis=1, where=places < rows[:, None]))


class Crossing(PairKernel):
    """Minus the share of the pairs of shared rows whose lines cross."""

    row_cost = 100.0
    worst = -1.0
    flips_matter = True
    is_rank_based = True

    def prepare(self) -> None:
        self.ranks = self.stacked(dense_ranks, np.int64)
        self.has_ties = self.ranks.max(axis=1, initial=0) != self.n_rows - 1

    def pairs(self, first: Array, second: Array) -> Floats:
        missing_rank, shift = self.n_rows, self.n_rows.bit_length()
        left, right = self.ranks[first], self.ranks[second]
        shared = (left < missing_rank) & (right < missing_rank)
        # Unshared rows sort to the end as equals, where they cross nothing.
        keys = np.where(shared, left << shift | right, missing_rank << shift | missing_rank)
        keys.sort(axis=1)
        crossings = count_inversions(keys & ((1 << shift) - 1), self.monitor.check)
        rows = shared.sum(axis=1, dtype=np.int64)
        pairs = rows * (rows - 1) // 2
        # A flip makes every pair cross that did not, unless it is tied on either axis.
        flipped = pairs - crossings
        if (self.has_ties[first] | self.has_ties[second]).any():
            flipped += _tied_pairs(keys, rows) - _tied_pairs(keys >> shift, rows)
            flipped -= _tied_pairs(np.sort(keys & ((1 << shift) - 1), axis=1), rows)
        usable = self.varied[first] & self.varied[second] & (rows > 1)
        return np.where(usable, 0.0 - np.array([crossings, flipped]) / np.maximum(pairs, 1), -1.0)
