"""Which class a pixel shows where several overlap. The page's half is in js/src/raster."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Floats

#: The smallest classes are rare for as long as they add up to no more than this share.
RARE_SHARE = 0.02
#: Threads are this much wider than lines, so that they read as lines and not as grain.
THREAD_WIDTH = 1.2
_MOST_LEAD = 64

#: Two codes for every row.
Seeds = tuple[Array, Array]


@dataclass(frozen=True)
class ClassLook:
    #: What one of its lines counts for, against those of other classes.
    weight: float
    #: For a rare class, the rows in it and in all smaller ones. Otherwise 0.
    rarity: int


def class_looks(counts: list[int]) -> list[ClassLook]:
    """From the classes' sizes in the whole table, so that no brush changes them.

    All of a class's lines together count for nearly as much as any other's, and a rare one's for
    more.
    """
    largest, total, looks = max([1, *counts]), sum(counts), []
    for count in counts:
        up_to = sum(other for other in counts if other <= count)
        rarity = up_to if up_to <= RARE_SHARE * total else 0
        mass = 0.6 + 8 / (1 + rarity / 300) if rarity else (count / largest) ** 0.15
        looks.append(ClassLook(mass / max(1, count), rarity))
    return looks


def row_hash(seeds: Seeds, rows: Array, entries: Array | int) -> Array:
    """32 bits that look random, from nothing but a row's seeds, in either order, and class."""
    one, other = (each[rows].astype(np.uint32) for each in seeds)
    salt = (np.atleast_1d(entries).astype(np.uint32) + 1) * np.uint32(0x9E3779B1)
    bits = (one + other) << 15 ^ one ^ other ^ salt
    bits = (bits ^ bits >> 16) * np.uint32(0x7FEB352D)
    return np.asarray((bits ^ bits >> 15) * np.uint32(0x846CA68B))


def threads(
    seeds: Seeds, rows: Array, counts: Floats, entry: int, classes: int
) -> tuple[Array, Floats]:
    """The rows of a class whose lines show through other classes, and their weights."""
    wanted = min(40, math.ceil(200 / classes))
    limit, hashes = (
        math.floor(min(1, wanted / len(rows)) * 2**30),
        row_hash(seeds, rows, entry) >> 2,
    )
    chosen = np.flatnonzero(hashes < limit)
    ends = seeds[0][rows[chosen]].astype(np.int64) << 16 | seeds[1][rows[chosen]]
    _, first, twins = np.unique(ends, return_index=True, return_inverse=True)
    lead = np.minimum(_MOST_LEAD, limit / (hashes[chosen[first]] + 1.0))
    return rows[chosen[first]], np.bincount(twins, counts[chosen]) * 2**31 / limit * (lead**2 - 1)


def claim(cover: Array, thread_ink: Array, look: ClassLook) -> Array:
    """A class's claim on pixels. Threads raise it only a few times over."""
    boost = 1 + np.log2(1 + np.maximum(thread_ink, 0) / cover) / 2
    return np.asarray(look.weight * cover * boost)
