"""Where an axis lies on the canvas, and the paths of rows from one axis to the next.

Twins: js/src/layout/shape.ts and js/src/raster/rows/strip.ts.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ...arrays import Array, Codes, Floats
from ...geometry import arcs
from ...geometry.boxes import Boxes
from ...geometry.bundles import Sections
from ...scales.scale import LOW, MISSING, MISSING_HEIGHT, OUT_OF_RANGE_OFFSET, OVER, decode
from .spread import RowKeys, Side, spread_rows

Points = tuple[Floats, Floats]
CURVE_PIECES = 20
_DASH = 40


@cache
def _unit_points(is_straight: bool) -> Points:
    """Return each code's x as a share of the gap, and its height: 0 to 1, or beyond in a slot."""
    codes = np.arange(2**16)
    x, height = np.zeros(len(codes)), decode(codes)
    if not is_straight:
        x, y = arcs.left_arc(height - 0.5)
        x, height = x / arcs.SPACING, y + 0.5
    return x, height + np.select(
        [codes >= OVER, codes < LOW], [OUT_OF_RANGE_OFFSET, -OUT_OF_RANGE_OFFSET]
    )


@dataclass(frozen=True, eq=False)
class AxisGeometry:
    """One axis on the canvas. `reach` is the gap width by which arcs and bundles are scaled.

    `codes` are where the rows are drawn, which inside category boxes differs from their values'
    codes. A row crosses a gap as a chord. If it is bundled, fans join the chord to the axes.
    """

    codes: Codes
    x: float
    top: float
    length: float
    flipped: bool = False
    shape: str = "straight"
    reach: float = 0
    #: Set only where lines are bundled.
    sections: Sections | None = None
    #: `side` is set only on a column's axis (not a tour's), and `keys` only if it has boxes.
    side: Side | None = None
    keys: RowKeys | None = None

    @property
    def boxes(self) -> Boxes | None:
        return self.side.boxes if self.side else None

    def facing(self, other: "AxisGeometry") -> "AxisGeometry":
        """Return this axis with its rows spread through its boxes on the side of `other`."""
        if self.side is None or other.side is None or self.keys is None:
            return self
        return replace(self, codes=spread_rows(self.side, other.side, self.keys))

    def arriving(self, codes: Array) -> Points:
        """Return the points at which lines from the left meet the axis."""
        x, height = _unit_points(self.shape == "straight")
        return self.x + x[codes] * self.reach, self._y(height[codes], codes == MISSING)

    def leaving(self, codes: Array) -> Points:
        """Return the points at which lines leave to the right. A double arc mirrors them."""
        points = self.arriving(codes)
        return self.mirrored(points) if self.shape == "double-arc" else points

    def codes_along(self, low: int, high: int) -> Array:
        """Return enough codes from `low` to `high` to trace the axis's shape."""
        return np.linspace(low, high, 2 if self.shape == "straight" else 33).astype(int)

    def point(self, code: int) -> tuple[float, float]:
        x, y = self.arriving(np.array([code]))
        return float(x[0]), float(y[0])

    def mirrored(self, points: Points) -> Points:
        return 2 * self.x - points[0], points[1]

    def bundle_points(self, positions: Floats, section: Array) -> Points:
        """Return points on the left bundling axis. Missing values are the last section."""
        assert self.sections is not None
        missing = section == self.sections.count
        x, y = self.sections.bundling_points(positions, np.where(missing, 0, section))
        x[missing] = 1.2 * arcs.left_arc(np.array(-0.5))[0]
        return self.x + x / arcs.SPACING * self.reach, self._y(y + 0.5, missing)

    def chord_end(self, rows: Array) -> Points:
        """Return where the rows' chords from the left end: on the axis, or its bundling axis."""
        codes = self.codes[rows]
        if self.sections is None:
            return self.arriving(codes)
        return self.bundle_points(decode(codes), self.sections.of_row[rows])

    def chord_start(self, rows: Array) -> Points:
        """Return where the rows' chords to the right start."""
        if self.sections is None:
            return self.leaving(self.codes[rows])
        return self.mirrored(self.chord_end(rows))

    def links(self, rows: Array) -> Floats:
        """Return the horizontal links within a double arc, or short dashes on a lone axis."""
        x, y = self.arriving(self.codes[rows])
        if self.shape == "double-arc":
            return joined((x, y), self.mirrored((x, y)))
        return joined((x - _DASH, y), (x + _DASH, y))

    def fan_in(self, rows: Array) -> Floats:
        """Return the segments from the left bundling axis to the axis."""
        return joined(self.chord_end(rows), self.arriving(self.codes[rows]))

    def fan_out(self, rows: Array) -> Floats:
        """Return the segments from the axis to the right bundling axis."""
        return joined(self.leaving(self.codes[rows]), self.chord_start(rows))

    def _y(self, height: Floats, missing: Array) -> Floats:
        down = np.where(missing, 1 - MISSING_HEIGHT, height if self.flipped else 1 - height)
        return self.top + self.length * down


class Gap:
    """The space between two adjacent axes."""

    def __init__(self, left: AxisGeometry, right: AxisGeometry, is_curved: bool = False) -> None:
        self.left, self.right = left.facing(right), right.facing(left)
        self.is_curved = is_curved

    def warp(self, x: Floats) -> Floats:
        """Map x to the coordinate in which chords are straight."""
        if not self.is_curved:
            return x
        start = self.left.leaving(np.array([LOW]))[0].min(initial=self.left.x)
        return np.asarray(-np.cos(np.pi * np.clip((x - start) / (self.right.x - start), 0, 1)))

    def paths(self, rows: Array, curve_pieces: int = CURVE_PIECES) -> Floats:
        """Return the rows' paths across the gap, as rows x points x 2."""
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
    """Return the segments from `start` to `end`, as rows x 2 x 2."""
    return np.stack([np.column_stack(start), np.column_stack(end)], axis=1)
