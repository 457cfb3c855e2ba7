"""`Weights`: the matrix of pair weights, with its significance tests and notices."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError, unknown
from .chance import SIGNIFICANCE, chi_square_p_values, correlation_p_values
from .notices import column_notices, scarce_pair_notices
from .overlap import CountedOverlap, Overlap, too_few

#: Sums along an order must stay finite.
LARGEST_WEIGHT = 1e300


@dataclass(frozen=True, eq=False)
class Evidence:
    """The by-products of weighing that tests and notices need. `Kernel` documents the fields."""

    n_rows: int = 0
    records: dict[str, Array] = field(default_factory=dict)
    overlap: Overlap | CountedOverlap | None = None
    levels: Array | None = None
    correlations: Callable[[Floats], Floats] | None = None
    assumptions: list[list[str]] | None = None
    #: Notices about the whole table, such as that the rows are a sample.
    notices: tuple[str, ...] = ()

    def subset(self, kept: list[int]) -> "Evidence":
        return replace(
            self,
            records={name: record[np.ix_(kept, kept)] for name, record in self.records.items()},
            overlap=self.overlap and self.overlap.subset(kept),
            levels=None if self.levels is None else self.levels[kept],
            assumptions=self.assumptions and [self.assumptions[index] for index in kept],
        )


class Weights:
    """A symmetric matrix of pair weights, in which higher means better neighbours.

    `weights()` computes one from a table. Construct one to order columns by your own matrix.

    Parameters
    ----------
    values : array-like of shape (p, p)
        Finite, symmetric weights; negate distances. They are copied, and the diagonal is set to 0.
    names : iterable, optional
        A distinct name for each row of the matrix. By default, the columns of `values` if it is a
        data frame, or else `x0`, `x1` and so on.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> weights = pcp.Weights([[0, 1, 5], [1, 0, 2], [5, 2, 0]], names=["a", "b", "c"])
    >>> pcp.find_order(weights).columns
    ['a', 'c', 'b']
    """

    def __init__(self, values: Any, names: Iterable[object] | None = None) -> None:
        #: The read-only matrix, with a row and a column for each name, and a zero diagonal.
        self.values = _checked_matrix(values)
        #: The names of the columns; `x0`, `x1` and so on if none were given.
        self.names = _checked_names(
            getattr(values, "columns", None) if names is None else names, len(self.values)
        )
        #: The name of the measure, or "custom" for a matrix of your own.
        self.measure = "custom"
        self._evidence = Evidence()

    @classmethod
    def _measured(
        cls, values: Floats, names: Sequence[str], measure: str, evidence: Evidence
    ) -> "Weights":
        """Wrap a matrix that a measure computed, without the cost of checking or copying it."""
        weights = cls.__new__(cls)
        for matrix in (values, *evidence.records.values()):
            matrix.flags.writeable = False
        weights.values, weights.names, weights.measure = values, list(names), measure
        weights._evidence = evidence
        return weights

    @property
    def n_rows(self) -> int:
        """The number of rows that were weighed; 0 for a matrix of your own."""
        return self._evidence.n_rows

    @property
    def nbytes(self) -> int:
        """The memory that the weights and their related matrices take, in bytes."""
        return self.values.nbytes + sum(part.nbytes for part in self._evidence.records.values())

    @property
    def opposed(self) -> Floats | None:
        """The weights with one axis of each pair flipped; None if flips do not change them."""
        return self._evidence.records.get("opposed")

    @cached_property
    def shared_rows(self) -> Array | None:
        """For each pair, the number of rows where both have a value; None if every row counts."""
        overlap, everything = self._evidence.overlap, np.arange(len(self.names))
        if overlap is None:
            return None
        counts = overlap.counts(everything, everything)
        return counts if (counts < self.n_rows).any() else None

    @cached_property
    def notices(self) -> tuple[str, ...]:
        """Sentences on what was assumed in weighing, such as how missing values were treated."""
        assumptions, shared = self._evidence.assumptions, self.shared_rows
        notices = [] if shared is None else scarce_pair_notices(self.names, shared, self.n_rows)
        notices += column_notices(self.names, assumptions) if assumptions else []
        return (*self._evidence.notices, *notices)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def indices(self, columns: Iterable[object], where: str = "columns") -> list[int]:
        """Look up the positions of columns in the matrix.

        Parameters
        ----------
        columns : iterable of str
            Distinct column names.
        where : str, default "columns"
            What an error message calls `columns`.

        Returns
        -------
        list of int
            The index of each column in `names`.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> weights = pcp.Weights([[0, 1, 5], [1, 0, 2], [5, 2, 0]], names=["a", "b", "c"])
        >>> weights.indices(["c", "a"])
        [2, 0]
        """
        found: dict[int, None] = {}
        for name in _name_list(getattr(columns, "columns", columns), where):
            position = self._positions.get(str(name))
            if position is None:
                raise unknown("column", name, self.names, where)
            if position in found:
                raise InputError(f"column {name!r} is in {where} twice; name each column once")
            found[position] = None
        return list(found)

    def score(self, columns: Iterable[object], flipped: Iterable[object] = ()) -> float:
        """Sum the weights of the adjacent pairs in an order.

        Parameters
        ----------
        columns : iterable of str
            The axes, from left to right.
        flipped : iterable of str, optional
            The axes that are upside down. They matter only if `opposed` is not None.

        Returns
        -------
        float
            The score of the order; higher is better.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> weights = pcp.Weights([[0, 1, 5], [1, 0, 2], [5, 2, 0]], names=["a", "b", "c"])
        >>> weights.score(["a", "c", "b"])
        7.0
        """
        order = self.indices(columns)
        flipped_names = {str(name) for name in _name_list(flipped, "flipped")}
        gaps = self.values[order[:-1], order[1:]]
        if self.opposed is not None:
            is_flipped = np.array([self.names[index] in flipped_names for index in order], bool)
            gaps = np.where(np.diff(is_flipped), self.opposed[order[:-1], order[1:]], gaps)
        return float(gaps.sum())

    def subset(self, columns: Iterable[object]) -> "Weights":
        """Select the weights among some of the columns.

        Parameters
        ----------
        columns : iterable of str
            The columns to keep.

        Returns
        -------
        Weights
            The weights among `columns`, in the order given.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> weights = pcp.Weights([[0, 1, 5], [1, 0, 2], [5, 2, 0]], names=["a", "b", "c"])
        >>> weights.subset(["c", "a"]).values.tolist()
        [[0.0, 5.0], [5.0, 0.0]]
        """
        kept = self.indices(columns)
        if kept == list(range(len(self.names))):
            return Weights._measured(self.values, self.names, self.measure, self._evidence)
        names = [self.names[position] for position in kept]
        values = self.values[np.ix_(kept, kept)]
        return Weights._measured(values, names, self.measure, self._evidence.subset(kept))

    def at_best_directions(self) -> "Weights":
        """Give each pair the better of its weights with and without one axis flipped.

        Returns
        -------
        Weights
            The elementwise maximum of `values` and `opposed`; this object if `opposed` is None.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> weights = pcp.weights({"up": [1, 2, 3], "down": [3, 2, 1]}, "crossings")
        >>> weights.score(["up", "down"])
        -1.0
        >>> weights.at_best_directions().score(["up", "down"])
        0.0
        """
        if self.opposed is None:
            return self
        values = np.maximum(self.values, self.opposed)
        evidence = replace(self._evidence, records={})
        return Weights._measured(values, self.names, self.measure, evidence)

    def divergences(self) -> Floats:
        """Convert the weights to dissimilarities.

        Returns
        -------
        numpy.ndarray of shape (p, p)
            The greatest weight minus each weight, with a zero diagonal. For the measure
            `"neighbors"` it is the divergence D of Peltonen and Lin, which is not symmetric.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> weights = pcp.Weights([[0, 1, 5], [1, 0, 2], [5, 2, 0]], names=["a", "b", "c"])
        >>> weights.divergences().tolist()
        [[0.0, 4.0, 0.0], [4.0, 0.0, 3.0], [0.0, 3.0, 0.0]]
        """
        if "directed" in self._evidence.records:
            return self._evidence.records["directed"].copy()
        off_diagonal = ~np.eye(len(self.names), dtype=bool)
        greatest = self.values.max(where=off_diagonal, initial=-LARGEST_WEIGHT)
        return np.where(off_diagonal, greatest - self.values, 0.0)

    @cached_property
    def p_values(self) -> Floats | None:
        """Each pair's p-value in a test of independence; None if the measure has no test.

        The test uses the plain statistic, before any adjustment for chance.

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> weights = pcp.weights({"a": [1, 2, 3, 4], "b": [1, 2, 4, 3]}, "pearson")
        >>> print(weights.p_values[0, 1].round(2))
        0.2
        """
        evidence, shared = self._evidence, self.shared_rows
        if evidence.correlations is not None:
            rows = self.n_rows if shared is None else shared
            return correlation_p_values(evidence.correlations(self.values), rows)
        if evidence.levels is None:
            return None
        column_freedom = np.maximum(evidence.levels - 1, 0)
        freedom = evidence.records.get("freedom", np.outer(column_freedom, column_freedom))
        if shared is not None:
            freedom = np.where(too_few(shared, self.n_rows), 0, freedom)
        plain = self.values + evidence.records.get("discount", 0)
        return chi_square_p_values(2 * self.n_rows * plain, freedom)

    @cached_property
    def beats_chance(self) -> bool | None:
        """Whether any pair is significantly dependent; None if the measure has no test.

        The level is 5%, divided by the number of pairs (Bonferroni's correction).

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> pcp.weights({"a": [1, 2, 3, 4], "b": [1, 2, 4, 3]}, "pearson").beats_chance
        False
        """
        evidence, shared, pairs = self._evidence, self.shared_rows, math.comb(len(self.names), 2)
        if pairs and "normal_scores" in evidence.records:
            min_p_value = math.erfc(evidence.records["normal_scores"].max() / math.sqrt(2)) / 2
        elif pairs and evidence.correlations is not None:
            # Of the pairs with equally many rows, only the strongest can matter.
            if shared is None:
                rows, strongest = np.array([self.n_rows]), self.values.max(keepdims=True)[0]
            else:
                rows = np.unique(shared)
                strongest = np.zeros(len(rows))
                np.maximum.at(strongest, np.searchsorted(rows, shared.ravel()), self.values.ravel())
            tests = correlation_p_values(evidence.correlations(strongest), rows)
            min_p_value = tests.min(initial=1)
        else:
            return None
        return bool(min_p_value * pairs < SIGNIFICANCE)

    def __repr__(self) -> str:
        return f"Weights({self.measure}, {len(self.names):,} columns)"


def _checked_matrix(values: Any) -> Floats:
    """Validate a user's matrix, and return a read-only symmetric copy with a zero diagonal."""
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
    asymmetric = np.argwhere(np.abs(matrix - matrix.T) > 1e-6 * (sizes + typical))
    if len(asymmetric):
        row, column = asymmetric[0]
        raise InputError(
            f"weights must be symmetric, but [{row}, {column}] differs from [{column}, {row}]; "
            "pass (values + values.T) / 2"
        )
    matrix = (matrix + matrix.T) / 2
    matrix.flags.writeable = False
    return matrix


def _name_list(names: object, where: str) -> Iterable[object]:
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise InputError(f"{where} must be a list of column names, not {names!r}")
    return names


def _checked_names(names: Iterable[object] | None, count: int) -> list[str]:
    if names is None:
        return [f"x{position}" for position in range(count)]
    texts = [str(name) for name in _name_list(names, "names")]
    if len(texts) != count or len(set(texts)) != count:
        raise InputError(
            f"names must hold {count} distinct names, one per row of the matrix; "
            f"it holds {len(set(texts))} distinct of {len(texts)}"
        )
    return texts
