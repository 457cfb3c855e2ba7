"""A weight for every pair of columns."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError, unknown

#: Sums along an order must stay finite.
LARGEST_WEIGHT = 1e300


class Weights:
    """A symmetric matrix in which higher means better neighbours. Negate distances.

    `values` is read-only and has a zero diagonal. A data frame's columns give the names.
    """

    def __init__(self, values: Any, names: Iterable[object] | None = None) -> None:
        self.values = _checked_matrix(values)
        self.names = _checked_names(
            getattr(values, "columns", None) if names is None else names, len(self.values)
        )
        self.measure = "custom"
        self._levels: Array | None = None
        self._n_rows = 0
        self._directed: Floats | None = None

    @classmethod
    def _measured(
        cls,
        values: Floats,
        names: Sequence[str],
        measure: str,
        n_rows: int,
        levels: Array | None,
        directed: Floats | None,
    ) -> "Weights":
        """Wrap a matrix of our own, which may be too large to check or copy."""
        weights = cls.__new__(cls)
        values.flags.writeable = False
        weights.values, weights.names, weights.measure = values, list(names), measure
        weights._n_rows, weights._levels, weights._directed = n_rows, levels, directed
        return weights

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def indices(self, columns: Iterable[object], where: str = "columns") -> list[int]:
        """Where some distinct columns stand in the matrix."""
        columns = getattr(columns, "columns", columns)
        if isinstance(columns, str | bytes) or not isinstance(columns, Iterable):
            raise InputError(f"{where} must be a list of column names, not {columns!r}")
        found: dict[int, None] = {}
        for name in columns:
            position = self._positions.get(str(name))
            if position is None:
                raise unknown("column", name, self.names, where)
            if position in found:
                raise InputError(f"column {name!r} is in {where} twice; name each column once")
            found[position] = None
        return list(found)

    def score(self, columns: Iterable[object]) -> float:
        """The total weight of the adjacent pairs of an order."""
        order = self.indices(columns)
        return float(self.values[order[:-1], order[1:]].sum())

    def subset(self, columns: Iterable[object]) -> "Weights":
        """The weights among some columns, in the order given."""
        kept = self.indices(columns)
        everything = kept == list(range(len(self.names)))
        return Weights._measured(
            self.values if everything else self.values[np.ix_(kept, kept)],
            [self.names[position] for position in kept],
            self.measure,
            self._n_rows,
            None if self._levels is None else self._levels[kept],
            None if self._directed is None else self._directed[np.ix_(kept, kept)],
        )

    def divergences(self) -> Floats:
        """How unlike each pair is. For `neighbors` it is the paper's D, which has a direction."""
        if self._directed is not None:
            return self._directed.copy()
        apart = ~np.eye(len(self.names), dtype=bool)
        return np.where(
            apart, self.values.max(where=apart, initial=-LARGEST_WEIGHT) - self.values, 0.0
        )

    @cached_property
    def p_values(self) -> Floats | None:
        """Each pair's chi-square test of independence; None unless a dependence statistic."""
        if self._levels is None:
            return None
        from scipy.special import chdtrc

        spare = np.maximum(self._levels - 1.0, 0)
        freedom = np.outer(spare, spare)
        chances = chdtrc(np.maximum(freedom, 1), 2 * self._n_rows * np.maximum(self.values, 0))
        return np.where(freedom > 0, chances, 1.0)

    def __repr__(self) -> str:
        return f"Weights({self.measure}, {len(self.names):,} columns)"


def _checked_matrix(values: Any) -> Floats:
    try:
        matrix = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"weights must be a square matrix of numbers: {error}") from error
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"weights must be a square matrix, not of shape {matrix.shape}; "
            "for a table, call weights(table)"
        )
    np.fill_diagonal(matrix, 0)
    unusable = np.argwhere(~(np.abs(matrix) <= LARGEST_WEIGHT))
    if len(unusable):
        row, column = unusable[0]
        raise InputError(
            f"weights must be finite and within ±{LARGEST_WEIGHT:g}, but [{row}, {column}] is "
            f"{matrix[row, column]}; give a low weight to a pair that should stay apart"
        )
    sizes = np.abs(matrix)
    typical = np.median(sizes[:100]) if len(sizes) else 0
    uneven = np.argwhere(np.abs(matrix - matrix.T) > 1e-6 * (sizes + typical))
    if len(uneven):
        row, column = uneven[0]
        raise InputError(
            f"weights must be symmetric, but [{row}, {column}] differs from [{column}, {row}]; "
            "pass (values + values.T) / 2"
        )
    matrix = (matrix + matrix.T) / 2
    matrix.flags.writeable = False
    return matrix


def _checked_names(names: Iterable[object] | None, count: int) -> list[str]:
    if names is None:
        return [f"x{position}" for position in range(count)]
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise InputError(f"names must be a list of column names, not {names!r}")
    texts = [str(name) for name in names]
    if len(texts) != count or len(set(texts)) != count:
        raise InputError(
            f"names must hold {count} distinct names, one per row of the matrix; "
            f"it holds {len(set(texts))} distinct of {len(texts)}"
        )
    return texts
