"""The range of each axis, as `ranges` and `align` give it.

A column's own range or scale takes precedence, then `ranges=(low, high)`, and then `align`.
"""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import InputError
from ...scales.scale import Scale
from ...table import Column, Table
from ...table.column import Number
from ..settings.checks import Settings
from ..workspace import first_axes

Ends = tuple[Any, Any]


def visible_axes(table: Table, settings: Settings) -> frozenset[str]:
    """Return the columns that have an axis: those of `order`, of the panels, or the defaults."""
    in_panels = [name for panel in settings.get("panels", ()) for name in panel["order"]]
    return frozenset(settings.get("order") or in_panels or first_axes(table))


class Domains:
    """The kind of scale and the ends of every axis, from `scales`, `ranges` and `align`."""

    def __init__(self, table: Table, settings: Settings) -> None:
        self._table, self._settings = table, settings
        self._scales, self._ranges = settings["scales"], settings["ranges"]
        self._align = settings["align"]
        self.axes = visible_axes(table, settings)

    def with_scale(self, name: str, kind: str) -> "Domains":
        return Domains(self._table, {**self._settings, "scales": {**self._scales, name: kind}})

    def kind(self, name: str) -> str:
        return str(self._scales.get(name, "linear"))

    def given(self, name: str) -> Ends | None:
        """Return the ends that `ranges` gives a column, if any. Either end may be None."""
        if isinstance(self._ranges, dict):
            return self._ranges.get(name)
        column = self._table.columns.get(name)
        is_only_color = name == self._settings["color"] and name not in self.axes
        if column is None or column.kind != "number" or is_only_color:
            return None
        kind = self.kind(name)
        return self._ranges if kind != "robust" and _fits(column, kind, self._ranges) else None

    @cached_property
    def all_given(self) -> dict[str, Ends]:
        """The ends that `ranges` gives, by column, even where it is one pair for all axes."""
        if isinstance(self._ranges, dict):
            return self._ranges
        names = dict.fromkeys([*self._table.names, *sorted(self.axes)])
        return {name: ends for name in names if (ends := self.given(name))}

    def ends(self, name: str) -> Ends | None:
        """Return an axis's ends in the column's units. An end of None is left to the scale."""
        return self.aligned.get(name) or self.given(name)

    @cached_property
    def rescaled(self) -> list[str]:
        """The columns whose scale may differ from a linear one over their own extent."""
        return list(dict.fromkeys([*self._scales, *self.all_given, *self.aligned]))

    @cached_property
    def aligned(self) -> dict[str, Ends]:
        """The ends of the axes that `align` changes, by column."""
        if self._align == "range":
            return {}
        if self._align == "zscore":
            found = _zscore_ends(self._alignable("linear"))
        else:
            found = _shared_ends(self._alignable("linear")) | _shared_ends(self._alignable("log"))
        aligned = {}
        for name, (low, high) in found.items():
            column, (start, end) = self._table.columns[name], self.given(name) or (None, None)
            ends = (
                _representable(column, low, -1) if start is None else start,
                _representable(column, high, 1) if end is None else end,
            )
            if _fits(column, self.kind(name), ends):
                aligned[name] = ends
        return aligned

    @property
    def number_axes(self) -> list[Column]:
        """The number columns that have an axis and at least one finite value."""
        visible = (column for name, column in self._table.columns.items() if name in self.axes)
        return [column for column in visible if column.kind == "number" and column.extent]

    def _alignable(self, kind: str) -> list[Column]:
        """Return the number axes with this kind of scale and an end that `ranges` leaves open."""
        return [
            column
            for column in self.number_axes
            if self.kind(column.name) == kind and None in (self.given(column.name) or [None])
            if kind != "log" or _extent(column)[0] > 0
        ]


def _fits(column: Column, kind: str, ends: Ends) -> bool:
    """Return whether a column can have this kind of scale with these ends."""
    try:
        Scale(column, kind, ends)
    except InputError:
        return False
    return True


def _extent(column: Column) -> tuple[Number, Number]:
    return column.extent or (0, 0)


def _shared_ends(columns: list[Column]) -> dict[str, tuple[Fraction, Fraction]]:
    """Return the same ends for each column: the least and the greatest value of them all."""
    ends = [Fraction(end) for column in columns for end in _extent(column)]
    return {column.name: (min(ends), max(ends)) for column in columns}


def _zscore_ends(columns: list[Column]) -> dict[str, tuple[Fraction, Fraction]]:
    """Return ends that put every column on one z-score axis, just wide enough for all rows."""
    moments = [column.unit_moments for column in columns if len(set(_extent(column))) > 1]
    if not moments:
        return {}
    below = Fraction(max(mean / deviation for mean, deviation in moments))
    above = Fraction(max((1 - mean) / deviation for mean, deviation in moments))
    found = {}
    for column in columns:
        least, greatest = map(Fraction, _extent(column))
        if least == greatest:
            # A constant column lies level with the means for any deviation, so one is made up.
            mean, deviation = least, abs(least) or Fraction(1)
        else:
            mean, deviation = (Fraction(each) * (greatest - least) for each in column.unit_moments)
            mean += least
        low, high = mean - below * deviation, mean + above * deviation
        found[column.name] = min(low, least), max(high, greatest)
    return found


def _representable(column: Column, end: Fraction, outward: int) -> Number:
    """Return an end as a number within the column's type, rounding huge integers `outward`."""
    limit = 10**300 if column.is_integer else Fraction(float(np.finfo(column.values.dtype).max))
    end = Fraction(max(-limit, min(end, limit)))
    if column.is_integer and (end.denominator == 1 or abs(end) >= 2**50):
        return outward * math.ceil(outward * end)
    return float(end)
