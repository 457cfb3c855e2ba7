"""Spreading rows through the category boxes of an axis.

Twins: bands.ts, ends.ts and spreadGap.ts in js/src/raster/rows.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from ...arrays import Array, Codes
from ...geometry.boxes import Boxes
from ...view.derived.boxes import category_by_code

_MAX_LEVELS, _SHADE_SHIFT, _MAX_BANDS = 1024, 3, 2**20
_MAX_RANKED = 2**18
#: Lines as their codes on an axis and on its neighbour, their palette entries, and weights.
Weighted = tuple[Codes, Codes, Array, Array]


@dataclass(frozen=True, eq=False)
class RowKeys:
    """The sort keys of rows within a box, other than the neighbouring axis."""

    #: The codes of every axis.
    axes: Mapping[str, Codes]
    #: Each row's palette entry, and the size of the palette.
    index: Array | None
    colors: int
    has_classes: bool

    @cached_property
    def hashes(self) -> Array:
        """A hash of each row's codes, which breaks ties whatever the order of the rows."""
        salted = (codes.astype(np.uint32) * _salt(name) for name, codes in self.axes.items())
        return _scramble(reduce(np.add, salted))


@dataclass(frozen=True, eq=False)
class Side:
    """What spreading needs to know about the axis on one side of a gap."""

    codes: Codes
    flipped: bool
    boxes: Boxes | None = None
    is_color: bool = False


def spread_rows(own: Side, other: Side, keys: RowKeys) -> Codes:
    """Return the code at which each row is drawn on `own`, on the side that faces `other`."""
    if own.boxes is None:
        return own.codes
    box = category_by_code(len(own.boxes.counts))[own.codes].astype(np.intp)
    n_boxes = len(own.boxes.counts) + 1
    within, per_box = _bands(other, keys, n_boxes)
    band = box * per_box + within
    sizes = np.bincount(band, minlength=n_boxes * per_box).reshape(n_boxes, per_box)
    if len(band) > _MAX_RANKED:
        below = (np.cumsum(sizes, axis=1) - sizes).ravel()
        rank = below[band] + sizes.ravel()[band] * (keys.hashes / 2**32)
    else:
        rank = np.empty(len(band))
        rank[np.lexsort((keys.hashes, band))] = np.arange(len(band)) + 0.5
        rank -= (np.cumsum(sizes.sum(axis=1)) - sizes.sum(axis=1))[box]
    return _places(own, box, rank, sizes.sum(axis=1))


def spread_gap(own: Side, other: Side, keys: RowKeys, lines: Weighted, whole: Weighted) -> Codes:
    """Do as `spread_rows` does, for the weighted lines of a counted gap.

    `whole` is the same gap with no brush. It sets the bands, so that no brush moves them.
    """
    assert own.boxes is not None
    n_boxes, boxes = len(own.boxes.counts) + 1, category_by_code(len(own.boxes.counts))

    def banded(each: Weighted) -> tuple[Array, Array]:
        codes, others, entries, weights = each
        within, per_box = _bands(
            replace(other, codes=others), replace(keys, index=entries), n_boxes
        )
        band = boxes[codes].astype(np.intp) * per_box + within
        return band, np.bincount(band, weights, n_boxes * per_box).reshape(n_boxes, per_box)

    (band, sizes), (_, whole_sizes), weights = banded(lines), banded(whole), lines[3]
    order, middles = np.argsort(band, kind="stable"), np.empty(len(band))
    middles[order] = np.cumsum(weights[order]) - weights[order] / 2
    share = (middles - (np.cumsum(sizes) - sizes.ravel())[band]) / sizes.ravel()[band]
    rank = (np.cumsum(whole_sizes, axis=1) - whole_sizes).ravel()[band] + whole_sizes.ravel()[
        band
    ] * share
    return _places(own, band // whole_sizes.shape[1], rank, whole_sizes.sum(axis=1))


def _places(own: Side, box: Array, rank: Array, totals: Array) -> Codes:
    """Convert each row's rank within its box to a code between the box's ends."""
    assert own.boxes is not None
    start, end = np.vstack([own.boxes.places, (0, 0)]).T[:: -1 if own.flipped else 1]
    each = (end - start) / np.maximum(totals, 1)
    places: Codes = (start[box] + rank * each[box]).astype(np.uint16)
    return places


def _bands(other: Side, keys: RowKeys, n_boxes: int) -> tuple[Array, int]:
    """Return each row's band within its box, from the bottom up, and the bands per box.

    A band holds the rows that share a colour and a level on the neighbouring axis.
    """
    shift = 0 if keys.has_classes else _SHADE_SHIFT
    shades = 1 if other.is_color else ((keys.colors - 1) >> shift) + 1
    bucket = other.codes.astype(np.intp) >> 4
    if other.boxes is None:
        steps = min(_MAX_LEVELS, _MAX_BANDS // n_boxes // shades)
        step = bucket * steps // 4096
    else:
        steps = len(other.boxes.counts)
        step = category_by_code(steps)[other.codes].astype(np.intp)
    level = np.where(bucket == 0, 0, steps - step if other.flipped else step + 1)
    shade = 0 if keys.index is None else np.minimum(keys.index.astype(np.intp) >> shift, shades - 1)
    band = shade * (steps + 1) + level if keys.has_classes else level * shades + shade
    return band, shades * (steps + 1)


def _scramble(values: Array) -> Array:
    """Hash 32-bit integers with Chris Wellons's "lowbias32"."""
    values = (values ^ (values >> 16)) * np.uint32(0x7FEB352D)
    values = (values ^ (values >> 15)) * np.uint32(0x846CA68B)
    return np.asarray(values ^ (values >> 16))


def _salt(name: str) -> Array:
    salt = np.ones(1, np.uint32)
    for letter in name:
        salt = _scramble(salt + np.uint32(ord(letter)))
    return salt | np.uint32(1)
