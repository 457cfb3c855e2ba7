"""Translating a filter into one of the engine's own expressions."""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce

import numpy as np

from ..arrays import Array
from ..rows.filters import Brushed, Condition, Filter, SumWithin
from ..rows.pareto import Unbeaten
from ..scales.scale import HIGH, LOW, Scale, decode
from ..table.bounds import Raw, between
from ..table.brushes import brush_mask, values_and_ranges
from ..table.times import NANOSECONDS
from .blocks import ColumnReader, as_block
from .engine import Engine, Expression, balanced

#: Up to this many floats are added from left to right, and so are rounded just as in numpy.
_LONGEST_SUM = 12


def all_of(conditions: Sequence[Expression]) -> Expression | None:
    """Return the conjunction of some conditions, or None if there are none."""
    return balanced(operator.and_, conditions) if conditions else None


class Predicates:
    """Builds engine expressions that select the same rows as each condition's own `mask`."""

    def __init__(self, engine: Engine, readers: Mapping[str, ColumnReader]) -> None:
        self._engine, self._readers = engine, readers

    def split(self, where: Filter) -> tuple[Expression | None, Filter]:
        """Return the expression for the engine to test, and the filter that is left for numpy."""
        found = [(condition, self._of(condition)) for condition in where.conditions]
        pushed = [expression for _, expression in found if expression is not None]
        left = Filter([condition for condition, expression in found if expression is None])
        return all_of(pushed), left

    def _of(self, condition: Condition) -> Expression | None:
        """Return the expression for a condition, or None if the engine cannot test it."""
        if isinstance(condition, Brushed):
            return self._brushed(condition)
        if isinstance(condition, Unbeaten):
            return self._unbeaten(condition)
        assert isinstance(condition, SumWithin)
        is_expressible = all(scale.is_linear or scale.kind == "log" for scale in condition.scales)
        return self._sum_within(condition) if is_expressible else None

    def _brushed(self, condition: Brushed) -> Expression:
        engine, reader = self._engine, self._readers[condition.column.name]
        if reader.value_index is not None:
            return self._among(reader, brush_mask(reader.distinct(), condition.brush).tolist())
        values, ranges = values_and_ranges(reader.column, condition.brush)
        parts = [self._equals_any(reader, values)] if len(values) else []
        parts += [self._in_ranges(reader, ranges)] if ranges else []
        parts += [self._missing(reader)] if None in condition.brush else []
        return reduce(operator.or_, parts) if parts else self._never(engine.value(reader.place))

    def _unbeaten(self, condition: Unbeaten) -> Expression:
        null_as_false, readers = (
            self._engine.null_as_false,
            [self._readers[name] for name in condition.objectives],
        )

        def within(ranges: Iterable[tuple[Raw, Raw]]) -> Expression:
            inside = [
                self._in_ranges(reader, [ends])
                if reader.value_index is None
                else self._among(reader, between(reader.distinct(), *ends).tolist())
                for reader, ends in zip(readers, ranges, strict=True)
            ]
            return null_as_false(all_of(inside))

        terms = [~null_as_false(self._missing(reader)) for reader in readers]
        for rival in condition.rivals:
            terms.append(
                ~within(condition.no_better(rival)) | within(zip(rival, rival, strict=True))
            )
        return all_of(terms)

    def _among(self, reader: ColumnReader, chosen: list[bool]) -> Expression:
        """Test for some values of a nominal column. `chosen` flags each value, and lastly null."""
        engine, column = self._engine, self._engine.value(reader.place)
        values = [value for value, index in (reader.value_index or {}).items() if chosen[index]]
        parts = [engine.is_in(reader.place, values)] if values else []
        parts += [engine.is_null(column)] if chosen[-1] else []
        return reduce(operator.or_, parts) if parts else self._never(column)

    def _never(self, value: Expression) -> Expression:
        """Return an expression on a column that is false for every row."""
        return self._engine.is_null(value) & ~self._engine.is_null(value)

    def _missing(self, reader: ColumnReader) -> Expression:
        if reader.value_index is not None:
            return self._among(reader, (~reader.distinct().is_present()).tolist())
        engine, value = self._engine, self._engine.value(reader.place)
        is_null = engine.is_null(value)
        return is_null if reader.column.is_integer else is_null | engine.is_nan(value)

    def _as_numbers(self, reader: ColumnReader) -> tuple[Expression, Fraction]:
        """Return a quantitative column as numbers, and the factor from raw values to those."""
        if not (unit := reader.column.time_unit):
            return self._engine.value(reader.place), Fraction(1)
        value, nanoseconds = self._engine.time_counts(reader.place)
        return value, Fraction(NANOSECONDS[unit], nanoseconds)

    def _equals_any(self, reader: ColumnReader, values: Array) -> Expression:
        value, factor = self._as_numbers(reader)
        if reader.column.time_unit:
            counts = [raw * factor for raw in values.tolist()]
            values = np.array([int(n) for n in counts if n % 1 == 0 and abs(n) < 2**63], np.int64)
        elif not reader.column.is_integer:
            # Engines look numbers up by their bits, which differ between the two zeros.
            values = np.append(values, -values[values == 0]).astype(np.float64)
            value = self._engine.as_float(value)
        return self._engine.is_in_numbers(value, values) if len(values) else self._never(value)

    def _in_ranges(self, reader: ColumnReader, ranges: Sequence[tuple[Raw, Raw]]) -> Expression:
        engine, column = self._engine, reader.column
        value, factor = self._as_numbers(reader)
        if not column.is_integer:
            within = [engine.between(value, float(low), float(high)) for low, high in ranges]
            # Engines sort NaN above all numbers, and Parquet's statistics leave it out.
            return balanced(operator.or_, within) & ~engine.is_nan(value)
        limits, within = np.iinfo(column.values.dtype), []
        for low, high in ranges:
            if low > limits.max or high < limits.min:
                continue
            least = math.ceil(max(low, limits.min) * factor)
            most = math.floor(min(high, limits.max) * factor)
            if column.time_unit:
                least, most = max(least, -(2**63) + 1), min(most, 2**63 - 1)
            if least <= most:
                within.append(engine.between(value, least, most))
        return balanced(operator.or_, within) if within else self._never(value)

    def _sum_within(self, condition: SumWithin) -> Expression:
        engine, terms, needed = self._engine, [], []
        for scale in condition.scales:
            name = scale.column.name
            missing = self._missing(self._readers[name])
            position = engine.replaced(
                self._position(scale), missing, condition.fill.get(name, 0.0)
            )
            terms.append(position * engine.literal(condition.weights[name]))
            needed += [] if name in condition.fill else [~engine.null_as_false(missing)]
        starts = range(0, len(terms), _LONGEST_SUM)
        sums = [reduce(operator.add, terms[start : start + _LONGEST_SUM]) for start in starts]
        return all_of([engine.between(balanced(operator.add, sums), *condition.ends), *needed])

    def _position(self, scale: Scale) -> Expression:
        """Return the expression for `decode` of a scale's codes, which is arbitrary if missing.

        It follows numpy's steps one by one, so that both round alike.
        """
        engine, reader = self._engine, self._readers[scale.column.name]
        literal = engine.literal
        if reader.value_index is not None:
            return self._nominal_position(scale, reader)
        value, factor = self._as_numbers(reader)
        low, high = scale.low * factor, scale.high * factor
        if reader.column.is_integer and scale.kind != "log" and max(-low, high) >= 2**52:
            origin = min(
                max(math.floor(low), -(2**63) + 1), int(reader.column.values.max() * factor)
            )
            value, low, high = value - literal(origin), low - origin, high - origin
        low, high = float(low), float(high)
        value = engine.replaced(engine.as_float(value), self._missing(reader), low)
        if low == high:
            return engine.replaced(value, ~engine.is_null(value), 0.5)
        value = engine.replaced(value, value < literal(low), low)
        value = engine.replaced(value, value > literal(high), high)
        if scale.kind == "log":
            value, low, high = engine.apply("log", value), math.log(low), math.log(high)
        share, steps = (value - literal(low)) / literal(high - low), literal(float(HIGH - LOW))
        return (engine.apply("floor", share * steps + literal(LOW + 0.5)) - literal(LOW)) / steps

    def _nominal_position(self, scale: Scale, reader: ColumnReader) -> Expression:
        distinct = reader.distinct()
        positions = decode(scale.codes_in(as_block([distinct], len(distinct.values))))
        engine = self._engine
        terms = [
            engine.as_float(engine.null_as_false(self._among(reader, (positions == at).tolist())))
            * engine.literal(at)
            for at in np.unique(positions).tolist()
        ]
        return balanced(operator.add, terms)
