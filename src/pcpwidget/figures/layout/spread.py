"""Where rows meet the boxes of an axis.

Shared test vectors hold it to js/src/raster/rows/bands.ts.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from ...arrays import Array, Codes
from ...geometry.boxes import Boxes
from ...view.derived.boxes import category_by_code

_MOST_LEVELS, _SHADE_SHIFT, _MOST_BANDS = 1024, 3, 2**20
_MOST_RANKED = 2**18
#: Lines by their codes on an axis and on its neighbour, their colours, and their weights.
Weighted = tuple[Codes, Codes, Array, Array]


@dataclass(frozen=True, eq=False)
class RowKeys:
    """What orders the rows within a box, besides the neighbouring axis."""

    #: The codes of every axis.
    axes: Mapping[str, Codes]
    index: Array | None
    colors: int
    has_classes: bool

    @cached_property
    def hashes(self) -> Array:
        """Rows that nothing else tells apart go by these, not by their row numbers."""
        salted = (codes.astype(np.uint32) * _salt(name) for name, codes in self.axes.items())
        return _scrambled(reduce(np.add, salted))


@dataclass(frozen=True, eq=False)
class Side:
    """An axis, as far as spreading is concerned."""

    codes: Codes
    flipped: bool
    boxes: Boxes | None = None
    is_color: bool = False


def spread(own: Side, other: Side, keys: RowKeys) -> Codes:
    """Each row's place on one axis, on the side that faces another."""
    if own.boxes is None:
        return own.codes
    box = category_by_code(len(own.boxes.counts))[own.codes].astype(np.intp)
    slots = len(own.boxes.counts) + 1
    within, per_box = _bands(other, keys, slots)
    band = box * per_box + within
    sizes = np.bincount(band, minlength=slots * per_box).reshape(slots, per_box)
    if len(band) > _MOST_RANKED:
        below = (np.cumsum(sizes, axis=1) - sizes).ravel()
        rank = below[band] + sizes.ravel()[band] * (keys.hashes / 2**32)
    else:
        rank = np.empty(len(band))
        rank[np.lexsort((keys.hashes, band))] = np.arange(len(band)) + 0.5
        rank -= (np.cumsum(sizes.sum(axis=1)) - sizes.sum(axis=1))[box]
    return _places(own, box, rank, sizes.sum(axis=1))


def spread_weighted(
    own: Side, other: Side, keys: RowKeys, lines: Weighted, whole: Weighted
) -> Codes:
    """As `spread`. The `whole` gap, with no brush, sets the bands that the lines fill."""
    assert own.boxes is not None
    slots, boxes = len(own.boxes.counts) + 1, category_by_code(len(own.boxes.counts))

    def banded(each: Weighted) -> tuple[Array, Array]:
        codes, others, entries, weights = each
        within, per_box = _bands(replace(other, codes=others), replace(keys, index=entries), slots)
        band = boxes[codes].astype(np.intp) * per_box + within
        return band, np.bincount(band, weights, slots * per_box).reshape(slots, per_box)

    (band, sizes), (_, room), weights = banded(lines), banded(whole), lines[3]
    order, middles = np.argsort(band, kind="stable"), np.empty(len(band))
    middles[order] = np.cumsum(weights[order]) - weights[order] / 2
    share = (middles - (np.cumsum(sizes) - sizes.ravel())[band]) / sizes.ravel()[band]
    rank = (np.cumsum(room, axis=1) - room).ravel()[band] + room.ravel()[band] * share
    return _places(own, band // room.shape[1], rank, room.sum(axis=1))


def _places(own: Side, box: Array, rank: Array, totals: Array) -> Codes:
    assert own.boxes is not None
    start, end = np.vstack([own.boxes.places, (0, 0)]).T[:: -1 if own.flipped else 1]
    each = (end - start) / np.maximum(totals, 1)
    places: Codes = (start[box] + rank * each[box]).astype(np.uint16)
    return places


def _bands(other: Side, keys: RowKeys, slots: int) -> tuple[Array, int]:
    """Each row's band within its box, counted up the screen, and how many a box has."""
    shift = 0 if keys.has_classes else _SHADE_SHIFT
    shades = 1 if other.is_color else ((keys.colors - 1) >> shift) + 1
    bucket = other.codes.astype(np.intp) >> 4
    if other.boxes is None:
        steps = min(_MOST_LEVELS, _MOST_BANDS // slots // shades)
        step = bucket * steps // 4096
    else:
        steps = len(other.boxes.counts)
        step = category_by_code(steps)[other.codes].astype(np.intp)
    level = np.where(bucket == 0, 0, steps - step if other.flipped else step + 1)
    shade = 0 if keys.index is None else np.minimum(keys.index.astype(np.intp) >> shift, shades - 1)
    band = shade * (steps + 1) + level if keys.has_classes else level * shades + shade
    return band, shades * (steps + 1)


def _scrambled(values: Array) -> Array:
    """Chris Wellons's "lowbias32"."""
    values = (values ^ (values >> 16)) * np.uint32(0x7FEB352D)
    values = (values ^ (values >> 15)) * np.uint32(0x846CA68B)
    return np.asarray(values ^ (values >> 16))


def _salt(name: str) -> Array:
    salt = np.ones(1, np.uint32)
    for letter in name:
        salt = _scrambled(salt + np.uint32(ord(letter)))
    return salt | np.uint32(1)
