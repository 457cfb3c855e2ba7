"""Columns with mean 0 and variance 1, read a block of rows at a time."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats
from ..table import Column
from ..table.column import fraction

_BLOCK_CELLS = 500_000


class Variable(NamedTuple):
    column: Column
    #: Gives some of the column's rows places in 0..1, NaN where missing.
    place: Callable[[Column], Floats]


def linear_variable(column: Column) -> Variable:
    def place(part: Column) -> Floats:
        places = np.clip(fraction(part.values, *(column.extent or (0, 0))), 0, 1)
        return np.where(part.is_present(), places, np.nan)

    return Variable(column, place)


def _has_order(column: Column) -> bool:
    return not column.is_category or column.is_ordered or column.few_values(2) is not None


class Standardised:
    """A blank stands at its column's mean. Columns that cannot be used have a `stretch` of 0."""

    def __init__(self, variables: Sequence[Variable], apart: str | None = None) -> None:
        """`apart` names the column of classes, which would only give them away."""
        self.n_rows = len(variables[0].column.values) if variables else 0
        self.centres, self.stretch = np.full(len(variables), 0.5), np.zeros(len(variables))
        self._left_out: dict[str, list[str]] = {}
        for j, (column, place) in enumerate(variables):
            if column.name == apart:
                why = "the classes themselves"
            elif not _has_order(column):
                why = "categories in no order"
            elif column.is_constant or not np.ptp(places := place(column)[column.is_present()]):
                why = "constant"
            else:
                self.centres[j], self.stretch[j] = places.mean(), 1 / max(places.std(), 1e-150)
                continue
            self._left_out.setdefault(why, []).append(column.name)
        self.used = np.flatnonzero(self.stretch)
        self._variables = [variables[j] for j in self.used.tolist()]

    def rows(self, rows: Array | slice) -> Floats:
        """Of the columns that are used."""
        places = np.array([place(column.take(rows)) for column, place in self._variables]).T
        places[:] = (places - self.centres[self.used]) * self.stretch[self.used]
        places[np.isnan(places)] = 0
        return places

    def blocks(self) -> Iterator[slice]:
        size = max(_BLOCK_CELLS // len(self.used), 2000)
        return (slice(start, start + size) for start in range(0, self.n_rows, size))

    def omissions(self) -> list[str]:
        parts = [f"{_listed(names)} ({why})" for why, names in self._left_out.items()]
        return [f"Left out of the projection: {'; '.join(parts)}."] if parts else []

    def repairs(self) -> list[str]:
        columns, notices = [each.column for each in self._variables], []
        if gappy := [column.name for column in columns if column.missing is not None]:
            notices.append(f"Missing values of {_listed(gappy)} stand at the column's mean.")
        if endless := [column.name for column in columns if column.has_infinity]:
            notices.append(f"Infinities of {_listed(endless)} stand at the column's finite ends.")
        if ranked := [column.name for column in columns if column.is_category]:
            notices.append(f"The categories of {_listed(ranked)} count as evenly spaced numbers.")
        return notices


def _listed(names: list[str], most: int = 8) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(repr, names[:most])) + rest
