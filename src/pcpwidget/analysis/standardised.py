"""Standardise columns to mean 0 and variance 1 for projection, a block of rows at a time."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats
from ..table import Column
from ..table.column import fraction

_BLOCK_CELLS = 500_000


class Variable(NamedTuple):
    """A column, and the function that scales its values."""

    column: Column
    #: Maps any rows of the column to positions in 0..1, with NaN where missing.
    to_positions: Callable[[Column], Floats]


def linear_variable(column: Column) -> Variable:
    """Return the column with min-max scaling. Infinities are clipped to the ends."""

    def to_positions(part: Column) -> Floats:
        positions = np.clip(fraction(part.values, *(column.extent or (0, 0))), 0, 1)
        return np.where(part.is_present(), positions, np.nan)

    return Variable(column, to_positions)


def _has_order(column: Column) -> bool:
    return not column.is_category or column.is_ordered or column.few_values(2) is not None


class Standardised:
    """Columns standardised as (position - `centres`) * `stretch`, with missing values at the mean.

    Columns that cannot be projected have a `stretch` of 0. `used` holds the indices of the others.
    """

    def __init__(self, variables: Sequence[Variable], class_column: str | None = None) -> None:
        """Leave out `class_column`, as projecting it would separate the classes trivially."""
        self.n_rows = len(variables[0].column.values) if variables else 0
        self.centres, self.stretch = np.full(len(variables), 0.5), np.zeros(len(variables))
        self._left_out: dict[str, list[str]] = {}
        for j, (column, to_positions) in enumerate(variables):
            if column.name == class_column:
                why = "the classes themselves"
            elif not _has_order(column):
                why = "categories in no order"
            elif column.is_constant or not np.ptp(
                positions := to_positions(column)[column.is_present()]
            ):
                why = "constant"
            else:
                self.centres[j], self.stretch[j] = (
                    positions.mean(),
                    1 / max(positions.std(), 1e-150),
                )
                continue
            self._left_out.setdefault(why, []).append(column.name)
        self.used = np.flatnonzero(self.stretch)
        self._variables = [variables[j] for j in self.used.tolist()]

    def rows(self, rows: Array | slice) -> Floats:
        """Return the standardised values of some rows, with shape (rows, used columns)."""
        positions = np.array(
            [to_positions(column.take(rows)) for column, to_positions in self._variables]
        ).T
        positions[:] = (positions - self.centres[self.used]) * self.stretch[self.used]
        positions[np.isnan(positions)] = 0
        return positions

    def blocks(self) -> Iterator[slice]:
        """Return slices that cover all rows in blocks of bounded size."""
        size = max(_BLOCK_CELLS // len(self.used), 2000)
        return (slice(start, start + size) for start in range(0, self.n_rows, size))

    def omissions(self) -> list[str]:
        """Return a notice of the columns that were left out and why, if there are any."""
        parts = [f"{_listed(names)} ({why})" for why, names in self._left_out.items()]
        return [f"Left out of the projection: {'; '.join(parts)}."] if parts else []

    def repairs(self) -> list[str]:
        """Return notices of how missing values, infinities and categories were made numeric."""
        columns, notices = [each.column for each in self._variables], []
        if with_missing := [column.name for column in columns if column.missing is not None]:
            notices.append(f"Missing values of {_listed(with_missing)} stand at the column's mean.")
        if with_infinity := [column.name for column in columns if column.has_infinity]:
            notices.append(
                f"Infinities of {_listed(with_infinity)} stand at the column's finite ends."
            )
        if categorical := [column.name for column in columns if column.is_category]:
            notices.append(
                f"The categories of {_listed(categorical)} count as evenly spaced numbers."
            )
        return notices


def _listed(names: list[str], most: int = 8) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(repr, names[:most])) + rest
