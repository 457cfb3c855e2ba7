"""The range of each axis, as `ranges` and `align` give it.

What is said of one column comes first, then `ranges=(low, high)`, and then `align`.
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


def shown_axes(table: Table, settings: Settings) -> frozenset[str]:
    in_panels = [name for panel in settings.get("panels", ()) for name in panel["order"]]
    return frozenset(settings.get("order") or in_panels or first_axes(table))


class Domains:
    def __init__(self, table: Table, settings: Settings) -> None:
        self._table, self._settings = table, settings
        self._scales, self._ranges = settings["scales"], settings["ranges"]
        self._align = settings["align"]
        self.axes = shown_axes(table, settings)

    def with_scale(self, name: str, kind: str) -> "Domains":
        return Domains(self._table, {**self._settings, "scales": {**self._scales, name: kind}})

    def kind(self, name: str) -> str:
        return str(self._scales.get(name, "linear"))

    def given(self, name: str) -> Ends | None:
        """The ends that `ranges` asks for. Either may be None."""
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
        if isinstance(self._ranges, dict):
            return self._ranges
        names = dict.fromkeys([*self._table.names, *sorted(self.axes)])
        return {name: ends for name in names if (ends := self.given(name))}

    def ends(self, name: str) -> Ends | None:
        """The ends of an axis, in the column's units. None leaves one to the scale."""
        return self.aligned.get(name) or self.given(name)

    @cached_property
    def rescaled(self) -> list[str]:
        """The columns that may be anything but linear over their own values."""
        return list(dict.fromkeys([*self._scales, *self.all_given, *self.aligned]))

    @cached_property
    def aligned(self) -> dict[str, Ends]:
        if self._align == "range":
            return {}
        if self._align == "zscore":
            found = _standardised(self._free("linear"))
        else:
            found = _shared(self._free("linear")) | _shared(self._free("log"))
        aligned = {}
        for name, (low, high) in found.items():
            column, (start, end) = self._table.columns[name], self.given(name) or (None, None)
            ends = (
                _held(column, low, -1) if start is None else start,
                _held(column, high, 1) if end is None else end,
            )
            if _fits(column, self.kind(name), ends):
                aligned[name] = ends
        return aligned

    @property
    def number_axes(self) -> list[Column]:
        """Those that have a finite value."""
        shown = (column for name, column in self._table.columns.items() if name in self.axes)
        return [column for column in shown if column.kind == "number" and column.extent]

    def _free(self, kind: str) -> list[Column]:
        """The axes with a kind of scale that have an end left open."""
        return [
            column
            for column in self.number_axes
            if self.kind(column.name) == kind and None in (self.given(column.name) or [None])
            if kind != "log" or _extent(column)[0] > 0
        ]


def _fits(column: Column, kind: str, ends: Ends) -> bool:
    try:
        Scale(column, kind, ends)
    except InputError:
        return False
    return True


def _extent(column: Column) -> tuple[Number, Number]:
    return column.extent or (0, 0)


def _shared(columns: list[Column]) -> dict[str, tuple[Fraction, Fraction]]:
    ends = [Fraction(end) for column in columns for end in _extent(column)]
    return {column.name: (min(ends), max(ends)) for column in columns}


def _standardised(columns: list[Column]) -> dict[str, tuple[Fraction, Fraction]]:
    """The same number of deviations below and above each mean: the fewest that hold every row."""
    moments = [column.unit_moments for column in columns if len(set(_extent(column))) > 1]
    if not moments:
        return {}
    below = Fraction(max(mean / deviation for mean, deviation in moments))
    above = Fraction(max((1 - mean) / deviation for mean, deviation in moments))
    found = {}
    for column in columns:
        least, greatest = map(Fraction, _extent(column))
        if least == greatest:
            # Any deviation puts a constant level with the means.
            mean, deviation = least, abs(least) or Fraction(1)
        else:
            mean, deviation = (Fraction(each) * (greatest - least) for each in column.unit_moments)
            mean += least
        low, high = mean - below * deviation, mean + above * deviation
        found[column.name] = min(low, least), max(high, greatest)
    return found


def _held(column: Column, end: Fraction, outward: int) -> Number:
    """An end as a number that the column's type can hold."""
    most = 10**300 if column.is_integer else Fraction(float(np.finfo(column.values.dtype).max))
    end = Fraction(max(-most, min(end, most)))
    if column.is_integer and (end.denominator == 1 or abs(end) >= 2**50):
        return outward * math.ceil(outward * end)
    return float(end)
