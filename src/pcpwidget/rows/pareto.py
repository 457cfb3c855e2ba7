"""Pareto ranks and fronts: the rows that no other row dominates on several objectives."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from ..arrays import Array, Floats, Mask
from ..errors import InputError, unknown
from ..table.bounds import Raw, between
from ..table.column import Column
from ..table.table import Table, read_table
from .dominance import ranks, unbeaten
from .filters import Condition, Filter

Direction = Literal["min", "max"]
Objectives = dict[str, Direction]
DIRECTIONS: tuple[Direction, ...] = get_args(Direction)
EXAMPLE = '{"loss": "min", "speed": "max"}'


def pareto_rank(data: Any, objectives: Mapping[Any, str]) -> Array:
    """Rank the rows by Pareto dominance: 0 for the front, 1 for the front of the rest, and so on.

    One row dominates another if it is at least as good in every objective and better in one, so
    equal rows share a rank.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
        A lazy table is collected.
    objectives : dict
        Maps each of one or more columns to `"min"` or `"max"`, whichever is best. The columns may
        hold numbers, times, durations, booleans or ordered categories.

    Returns
    -------
    numpy.ndarray of int
        The rank of each row, in the table's order. Rows with a missing objective share the rank
        after all others, which is never 0.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> runs = {"loss": [0.1, 0.3, 0.4, 0.5, None], "speed": [10, 50, 40, 30, 90]}
    >>> pcp.pareto_rank(runs, {"loss": "min", "speed": "max"}).tolist()
    [0, 0, 1, 2, 3]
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
    """Validate objectives against a table, and return them keyed by column name."""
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
    """The Pareto front of the rows that pass `among`. It needs all rows in one block."""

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


@dataclass(eq=False)
class Unbeaten(Condition):
    """The rows that have every objective and that none of the `rivals` dominates.

    Unlike `OnFront`, it can be evaluated on each block separately.
    """

    objectives: Objectives
    #: The points to compare with, each as a raw value per objective.
    rivals: list[tuple[Raw, ...]]

    @classmethod
    def by_front_of(cls, sample: Table, front: OnFront, most: int) -> "Unbeaten":
        """Build the condition from at most `most` rivals, spread along the sample's front."""
        rows = front.mask(sample)
        values = [sample.columns[name].values[rows].tolist() for name in front.objectives]
        rivals = sorted(set(zip(*values, strict=True)))
        picks = np.linspace(0, len(rivals) - 1, min(most, len(rivals))).round().astype(int)
        return cls(front.objectives, [rivals[pick] for pick in picks])

    @property
    def names(self) -> list[str]:
        return list(self.objectives)

    def no_better(self, rival: tuple[Raw, ...]) -> list[tuple[Raw, Raw]]:
        """Return, for each objective, the range of values that are no better than the rival's."""
        pairs = zip(rival, self.objectives.values(), strict=True)
        return [(at, math.inf) if goal == "min" else (-math.inf, at) for at, goal in pairs]

    def _select(self, block: Table) -> Mask:
        columns = [block.columns[name] for name in self.objectives]

        def within(ranges: Iterable[tuple[Raw, Raw]]) -> Mask:
            inside = [between(column, *ends) for column, ends in zip(columns, ranges, strict=True)]
            return np.asarray(np.logical_and.reduce(inside))

        rows = _complete(columns)
        for rival in self.rivals:
            rows &= ~within(self.no_better(rival)) | within(zip(rival, rival, strict=True))
        return rows


def _complete(columns: Sequence[Column]) -> Mask:
    """Return the mask of the rows that have a value in every column."""
    return np.asarray(np.logical_and.reduce([column.is_present() for column in columns]))


def _costs(columns: Sequence[Column], objectives: Objectives, rows: Mask) -> Floats:
    """Return a rows x objectives array of finite floats that keep the order, best lowest."""
    costs = np.empty((np.count_nonzero(rows), len(columns)))
    for place, column in enumerate(columns):
        values, (low, high) = column.values[rows], column.extent or (0, 0)
        # Use ranks, as floats would merge large integers, and moocore reserves the largest floats.
        if column.has_infinity or max(-low, high) >= 2**53:
            values = np.unique(values, return_inverse=True)[1]
        costs[:, place] = values
        if objectives[column.name] == "max":
            costs[:, place] *= -1
    return costs
