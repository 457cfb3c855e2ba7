"""`Scale`, which maps a column's values to positions on its axis, and their two-byte codes."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, Codes, Floats
from ..errors import InputError
from ..table.bounds import Raw, raw_ends, raw_text
from ..table.column import Column, Number, fraction
from ..table.numbers import as_float
from ..table.table import Table
from .fences import far_fences

SCALES = ("linear", "log", "symlog", "quantile", "robust")

# A cell's code is LOW..HIGH along the axis, or a reserved code if it is missing or out of range.
# Each reserved code has a run of 16 to itself, as the browser draws by code // 16.
MISSING, UNDER, LOW, HIGH, OVER = 0, 16, 32, 65503, 65520
#: How far past an end out-of-range values are drawn, and the height of missing values, on an axis
#: that runs from 0 to 1.
OUT_OF_RANGE_OFFSET, MISSING_HEIGHT = 0.04, -0.1
_QUANTILES = 1025
#: Encoding makes several passes, so it works on chunks of rows that fit in the CPU cache.
_CACHED_ROWS = 2**15


class Scale:
    """Maps values to positions: 0 at `low` and 1 at `high`."""

    def __init__(
        self,
        column: Column,
        kind: str = "linear",
        ends: tuple[Any, Any] | None = None,
        is_padded: bool = False,
    ) -> None:
        """Create a scale whose domain is `ends`, in the user's units, or else fits the data.

        `is_padded` says that `ends` were computed to align axes, and are not a range that the user
        chose.
        """
        self.column = column
        self.kind = kind
        self.is_linear = kind in ("linear", "robust")
        self.has_chosen_range = ends is not None and not is_padded
        self.low, self.high = _domain(column, kind, ends)
        if kind != "linear":
            self._check_kind()

    @property
    def cuts_off_values(self) -> bool:
        """Whether some finite value lies past an end."""
        extent = None if self.column.is_category else self.column.extent
        return extent is not None and (extent[0] < self.low or extent[1] > self.high)

    def _check_kind(self) -> None:
        column = self.column
        if column.is_category or (column.kind == "time" and self.kind in ("log", "symlog")):
            usable = '"linear"' if column.is_category else '"linear", "quantile" or "robust"'
            raise InputError(
                f"{column.name!r} is a {column.kind} column, so it cannot have a {self.kind} "
                f"scale; use {usable}"
            )
        if self.kind == "log" and self.low <= 0 and (column.extent or self.low < self.high):
            raise InputError(
                f"{column.name!r} reaches {raw_text(column, self.low)}, and a log scale needs "
                'values above zero; use "symlog", or a range that starts above zero'
            )

    def position(self, values: Array) -> Floats:
        """Return the positions of raw values. Those outside the domain lie outside 0..1."""
        if self.is_linear or self.low == self.high:
            return fraction(values, self.low, self.high)
        if self.kind == "quantile":
            knots, ranks = self._quantiles
            return np.interp(self._halved(values), knots, ranks, left=-np.inf, right=np.inf)
        return fraction(self._compress(values), *self._compressed_ends)

    def position_of(self, raw: Raw) -> float:
        """Return the position of one raw value, keeping large integers and fractions exact."""
        if abs(raw) == math.inf:
            return float(raw)
        if self.is_linear and self.low != self.high:
            low = Fraction(self.low)
            return as_float((Fraction(raw) - low) / (Fraction(self.high) - low))
        is_exact = self.column.is_integer and -(10**300) < raw < 10**300
        values = np.array([Fraction(raw)], object) if is_exact else _floats(raw)
        return float(self.position(values)[0])

    def value_at(self, position: float) -> Fraction:
        """Return the raw value at a position, clipped to the domain: the inverse of `position`."""
        low, high = Fraction(self.low), Fraction(self.high)
        if not 0 < position < 1 or low == high:
            return low if position <= 0 else high
        if self.is_linear:
            return low + Fraction(position) * (high - low)
        if self.kind == "quantile":
            knots, ranks = self._quantiles
            # Interpolate in fractions, as the slope between two huge knots overflows a float.
            place = float(np.interp(position, ranks, np.arange(len(ranks))))
            below, above = (Fraction(knots[step(place)]) for step in (math.floor, math.ceil))
            half = below + Fraction(place % 1) * (above - below)
            return low + 2 * half * (high - low) if self.column.is_integer else 2 * half
        start, end = self._compressed_ends
        level = start + position * (end - start)
        if self.kind == "log":
            return Fraction(math.exp(level))
        size = math.exp(abs(level) + math.log(self.linthresh)) - self.linthresh
        return Fraction(math.copysign(size, level))

    def column_in(self, block: Table) -> Column:
        """Return this scale's column in a block of rows, with categories in this scale's order."""
        column = block.matching_column(self.column)
        is_in_order = column.categories == self.column.categories
        return column if is_in_order else column.with_categories(self.column.categories)

    def positions(self, column: Column | None = None) -> Floats:
        """Return every row's position, clipped to 0..1, and NaN where missing."""
        column = column or self.column
        positions = np.clip(self.position(column.values), 0, 1)
        if column.missing is not None:
            positions[column.missing] = np.nan
        return positions

    def encode(self, values: Array) -> Codes:
        """Return the two-byte codes of raw values."""
        codes = np.empty(len(values), np.uint16)
        for start in range(0, len(values), _CACHED_ROWS):
            part = slice(start, start + _CACHED_ROWS)
            codes[part] = _encode(self.position(values[part]))
        return codes

    @cached_property
    def packed(self) -> bytes:
        """Every row's code, as the little-endian bytes that are sent to the browser."""
        return self._codes_of(self.column).astype("<u2", copy=False).tobytes()

    def codes_in(self, block: Table) -> Codes:
        """Return the codes of this scale's column in a block of rows."""
        column = self.column_in(block)
        return self.codes if column is self.column else self._codes_of(column)

    def _codes_of(self, column: Column) -> Codes:
        codes = self.encode(column.values)
        if column.missing is not None:
            codes[column.missing] = MISSING
        return codes

    @property
    def codes(self) -> Codes:
        return np.frombuffer(self.packed, dtype="<u2")

    @cached_property
    def linthresh(self) -> float:
        """The magnitude below which symlog is linear: a power of ten that few values are under."""
        sizes = np.abs(self.column.finite().astype(np.float64))
        sizes = sizes[sizes > 0]
        small = np.quantile(sizes, 0.05, method="lower") if len(sizes) else 1
        return float(10.0 ** max(math.floor(math.log10(small)), -300))

    def _compress(self, values: Array) -> Floats:
        """Apply the log or symlog transform."""
        floats = values.astype(np.float64)
        with np.errstate(divide="ignore", invalid="ignore"):
            if self.kind == "log":
                return np.asarray(np.log(np.maximum(floats, 0)))
            decades = np.log(np.abs(floats)) - math.log(self.linthresh)
            return np.asarray(np.copysign(np.logaddexp(decades, 0), floats))

    @cached_property
    def _compressed_ends(self) -> tuple[float, float]:
        start, end = self._compress(_floats(self.low, self.high))
        return float(start), float(end)

    def _halved(self, values: Array) -> Floats:
        # Halves cannot overflow when subtracted, and offsets keep large integers distinct.
        if self.column.is_integer:
            return fraction(values, self.low, self.high) / 2
        return values.astype(np.float64) / 2

    @cached_property
    def _quantiles(self) -> tuple[Floats, Floats]:
        """The knots of a quantile scale, in the units of `_halved`, and their positions."""
        ends = np.array([0, 0.5]) if self.column.is_integer else _floats(self.low, self.high) / 2
        values = self._halved(self.column.finite())
        values = np.sort(values[(values >= ends[0]) & (values <= ends[1])])
        picks = np.linspace(0, len(values) - 1, min(len(values), _QUANTILES)).astype(int)
        knots = np.unique(np.concatenate([ends, values[picks]]))
        ranks = np.searchsorted(values, knots, "left") + np.searchsorted(values, knots, "right")
        # Ties share their middle rank. The slight rise keeps the map invertible with no rows.
        rising = ranks + np.arange(len(knots)) * 1e-6
        return knots, fraction(rising, float(rising[0]), float(rising[-1]))


def _floats(*values: Raw) -> Floats:
    return np.array([as_float(value) for value in values])


def _domain(column: Column, kind: str, ends: tuple[Any, Any] | None) -> tuple[Number, Number]:
    """Return the raw values at the bottom and the top of the axis."""
    if column.is_category:
        return -0.5, max(len(column.categories), 1) - 0.5
    least, greatest = far_fences(column) if kind == "robust" else column.extent or (0, 0)
    if ends is None:
        return least, greatest
    low, high = raw_ends(column, ends)
    low, high = least if ends[0] is None else low, greatest if ends[1] is None else high
    if not -math.inf < low < high < math.inf:
        raise InputError(
            f"the range for {column.name!r} must be finite and run from low to high, not from "
            f"{raw_text(column, low)} to {raw_text(column, high)}; "
            "to turn an axis over, use flipped"
        )
    if isinstance(low, Fraction) or isinstance(high, Fraction):
        return float(low), float(high)
    return low, high


def _encode(positions: Floats) -> Codes:
    """Convert positions to codes. This may overwrite `positions`."""
    if positions.min() >= 0 and positions.max() <= 1:
        positions *= HIGH - LOW
        positions += LOW + 0.5
        return positions.astype(np.uint16)
    # fmax turns the NaN of a missing row into a number.
    codes: Codes = (np.fmin(np.fmax(positions, 0), 1) * (HIGH - LOW) + (LOW + 0.5)).astype(
        np.uint16
    )
    codes[positions < 0] = UNDER
    codes[positions > 1] = OVER
    return codes


def decode(codes: Array) -> Floats:
    """Convert codes to positions. Missing and under-range codes give 0, and over-range ones 1."""
    return np.asarray((np.clip(codes, LOW, HIGH) - LOW) / (HIGH - LOW), dtype=np.float64)


def code_at(position: float) -> int:
    return int(_encode(np.array([position]))[0])
