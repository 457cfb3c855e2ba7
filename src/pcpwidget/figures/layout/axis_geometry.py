"""Where an axis lies on the sheet, and the way rows take from one axis to the next."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ...arrays import Array, Codes, Floats
from ...geometry import arcs
from ...geometry.boxes import Boxes
from ...geometry.bundles import Sections
from ...scales.scale import LOW, MISSING, MISSING_HEIGHT, OVER, SLOT_OFFSET, decode
from .spread import RowKeys, Side, spread

Points = tuple[Floats, Floats]
CURVE_PIECES = 20
_DASH = 40


@cache
def _unit_points(is_straight: bool) -> Points:
    """By code: x as a share of the gap, and the height from 0 to 1 with slots past the ends."""
    codes = np.arange(2**16)
    x, height = np.zeros(len(codes)), decode(codes)
    if not is_straight:
        x, y = arcs.left_arc(height - 0.5)
        x, height = x / arcs.SPACING, y + 0.5
    return x, height + np.select([codes >= OVER, codes < LOW], [SLOT_OFFSET, -SLOT_OFFSET])


@dataclass(frozen=True, eq=False)
class AxisGeometry:
    """One axis. `reach` is the width of a gap, as far as arcs and bundles are concerned.

    Its codes are places as drawn: with boxes, not those of the values.
    """

    codes: Codes
    x: float
    top: float
    length: float
    flipped: bool = False
    shape: str = "straight"
    reach: float = 0
    #: Only where lines are bundled.
    sections: Sections | None = None
    #: Only on the axis of a column, and `keys` only with boxes.
    side: Side | None = None
    keys: RowKeys | None = None

    @property
    def boxes(self) -> Boxes | None:
        return self.side.boxes if self.side else None

    def facing(self, other: "AxisGeometry") -> "AxisGeometry":
        """With its rows spread through its boxes as they are on the side of a neighbour."""
        if self.side is None or other.side is None or self.keys is None:
            return self
        return replace(self, codes=spread(self.side, other.side, self.keys))

    def arriving(self, codes: Array) -> Points:
        x, height = _unit_points(self.shape == "straight")
        return self.x + x[codes] * self.reach, self._y(height[codes], codes == MISSING)

    def leaving(self, codes: Array) -> Points:
        points = self.arriving(codes)
        return self.mirrored(points) if self.shape == "double-arc" else points

    def codes_along(self, low: int, high: int) -> Array:
        """Enough to trace the axis between two."""
        return np.linspace(low, high, 2 if self.shape == "straight" else 33).astype(int)

    def point(self, code: int) -> tuple[float, float]:
        x, y = self.arriving(np.array([code]))
        return float(x[0]), float(y[0])

    def mirrored(self, points: Points) -> Points:
        return 2 * self.x - points[0], points[1]

    def bundled(self, positions: Floats, section: Array) -> Points:
        """Points of the bundling axis on the left. Missing values are the last section."""
        assert self.sections is not None
        missing = section == self.sections.count
        x, y = self.sections.bundling_points(positions, np.where(missing, 0, section))
        x[missing] = 1.2 * arcs.left_arc(np.array(-0.5))[0]
        return self.x + x / arcs.SPACING * self.reach, self._y(y + 0.5, missing)

    def chord_end(self, rows: Array) -> Points:
        codes = self.codes[rows]
        if self.sections is None:
            return self.arriving(codes)
        return self.bundled(decode(codes), self.sections.of_row[rows])

    def chord_start(self, rows: Array) -> Points:
        if self.sections is None:
            return self.leaving(self.codes[rows])
        return self.mirrored(self.chord_end(rows))

    def links(self, rows: Array) -> Floats:
        """The level links of a double arc. On a lone single axis, short dashes."""
        x, y = self.arriving(self.codes[rows])
        if self.shape == "double-arc":
            return joined((x, y), self.mirrored((x, y)))
        return joined((x - _DASH, y), (x + _DASH, y))

    def fan_in(self, rows: Array) -> Floats:
        return joined(self.chord_end(rows), self.arriving(self.codes[rows]))

    def fan_out(self, rows: Array) -> Floats:
        return joined(self.leaving(self.codes[rows]), self.chord_start(rows))

    def _y(self, height: Floats, missing: Array) -> Floats:
        down = np.where(missing, 1 - MISSING_HEIGHT, height if self.flipped else 1 - height)
        return self.top + self.length * down


class Gap:
    def __init__(self, left: AxisGeometry, right: AxisGeometry, is_curved: bool = False) -> None:
        self.left, self.right = left.facing(right), right.facing(left)
        self.is_curved = is_curved

    def warp(self, x: Floats) -> Floats:
        """The coordinate in which chords are straight."""
        if not self.is_curved:
            return x
        start = self.left.leaving(np.array([LOW]))[0].min(initial=self.left.x)
        return np.asarray(-np.cos(np.pi * np.clip((x - start) / (self.right.x - start), 0, 1)))

    def paths(self, rows: Array, curve_pieces: int = CURVE_PIECES) -> Floats:
        """Rows x points x 2."""
        start, end = self.left.chord_start(rows), self.right.chord_end(rows)
        if self.left.sections is not None:
            return np.concatenate([self.left.fan_out(rows), self.right.fan_in(rows)], axis=1)
        if not self.is_curved:
            return joined(start, end)
        x = np.linspace(start[0], end[0], curve_pieces + 1)
        along = self.warp(x)
        y = start[1] + (end[1] - start[1]) * (along - along[0]) / (along[-1] - along[0])
        return np.stack([x.T, y.T], axis=-1)


def joined(start: Points, end: Points) -> Floats:
    """Segments, as rows x 2 x 2."""
    return np.stack([np.column_stack(start), np.column_stack(end)], axis=1)
