"""Trade-offs: the rows that no other row beats on several objectives at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from ..arrays import Array, Floats, Mask
from ..errors import InputError, unknown
from .column import Column
from .dominance import ranks, unbeaten
from .filters import Condition, Filter
from .table import Table, read_table

Direction = Literal["min", "max"]
Objectives = dict[str, Direction]
DIRECTIONS: tuple[Direction, ...] = get_args(Direction)
EXAMPLE = '{"loss": "min", "speed": "max"}'


def pareto_rank(data: Any, objectives: Mapping[Any, str]) -> Array:
    """One whole number per row: 0 for the Pareto front, 1 for the front of the rest, and so on.

    `objectives` says of each column whether its `"min"` or `"max"` is best. One row beats another
    if it is as good in every objective and better in one, so equal rows share a rank. Rows with
    a missing objective share the rank after all others, which is never 0.
    """
    table = read_table(data)
    table.check_has_every_row("a Pareto rank")
    checked = checked_objectives(objectives, table)
    if not checked:
        raise InputError(f"objectives is empty; name at least one column, as in {EXAMPLE}")
    columns = [table.columns[name] for name in checked]
    is_complete = _complete(columns)
    found = ranks(_costs(columns, checked, is_complete))
    ranked = np.full(table.n_rows, found.max(initial=0) + 1, np.int64)
    ranked[is_complete] = found
    return ranked


def checked_objectives(value: Any, table: Table) -> Objectives:
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"objectives must be a dict like {EXAMPLE}, not {value!r}")
    checked: Objectives = {}
    for key, direction in (value or {}).items():
        column = table.column(key, "objectives")
        if not isinstance(direction, str) or direction not in DIRECTIONS:
            raise unknown("direction", direction, DIRECTIONS, f"objectives for {column.name!r}")
        if column.is_category and not column.is_ordered:
            raise InputError(
                f"{column.name!r} holds categories with no order, so none of them is best; make "
                "it an ordered categorical, or brush the ones you want and leave it out of "
                "objectives"
            )
        checked[column.name] = DIRECTIONS[DIRECTIONS.index(direction)]
    return checked


@dataclass(eq=False)
class OnFront(Condition):
    """The front of the rows that pass `among`. It needs all rows in one block."""

    objectives: Objectives
    among: Filter

    @property
    def names(self) -> list[str]:
        return [*self.objectives, *self.among.names]

    def _select(self, block: Table) -> Mask:
        columns = [block.columns[name] for name in self.objectives]
        rows = _complete(columns) & self.among.mask(block)
        rows[np.flatnonzero(rows)] = unbeaten(_costs(columns, self.objectives, rows))
        return rows


def _complete(columns: Sequence[Column]) -> Mask:
    return np.asarray(np.logical_and.reduce([column.is_present() for column in columns]))


def _costs(columns: Sequence[Column], objectives: Objectives, rows: Mask) -> Floats:
    """Finite floats that compare as the values do, with the best lowest."""
    costs = np.empty((np.count_nonzero(rows), len(columns)))
    for place, column in enumerate(columns):
        values, (low, high) = column.values[rows], column.extent or (0, 0)
        # Floats would merge large integers, and moocore keeps the largest floats for itself.
        if column.has_infinity or max(-low, high) >= 2**53:
            values = np.unique(values, return_inverse=True)[1]
        costs[:, place] = values
        if objectives[column.name] == "max":
            costs[:, place] *= -1
    return costs
