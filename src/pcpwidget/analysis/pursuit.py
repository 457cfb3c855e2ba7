"""Projection pursuit: find the plane that maximises a projection index."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError, whole_number
from ..progress import Monitor, watching, with_progress
from ..weighting.cache import as_cache
from .ascent import best_mass_basis
from .indices import (
    BY_CLASS,
    ClassScatter,
    checked_index,
    class_codes,
    class_scatter,
    mass_index,
    nearness,
)
from .standardised import Standardised, linear_variable

#: The search for "holes" and "cmass" uses at most this many rows.
SAMPLED_ROWS = 20_000
MAX_COLUMNS = 2000


@dataclass(frozen=True, eq=False)
class Projection:
    """The result of `best_projection`: a plane, and its value under the index.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"x": [1, 2, 1, 8, 9, 8], "y": [1, 2, 3, 1, 2, 3], "z": [2, 1, 1, 1, 3, 2]}
    >>> projection = pcp.best_projection(table, "lda", classes=list("aaabbb"))
    >>> projection.columns, projection.basis.shape
    (['x', 'y', 'z'], (3, 2))
    """

    #: p x 2 and orthonormal, with a row for each of `columns`: zeros for one that was left out.
    basis: Floats
    #: The value of the projection index for the standardised columns times `basis`.
    value: float
    #: The names that go with the rows of `basis`.
    columns: list[str]
    #: Sentences on anything that was imputed, left out or sampled.
    notices: tuple[str, ...]


def sampled_rows(n: int) -> Array:
    """Return the indices of a sample of `n` rows. The front end computes the same ones.

    Steps of the golden ratio avoid aliasing with any period in the table.
    """
    if n <= SAMPLED_ROWS:
        return np.arange(n)
    return (np.arange(SAMPLED_ROWS) * ((math.sqrt(5) - 1) / 2) % 1 * n).astype(np.intp)


class Pursuit:
    """A projection index on some columns, and the basis `best` that maximises it.

    `codes` gives each row's class for "lda" and "pda", and is None for the other indices.
    """

    def __init__(
        self, data: Standardised, index: str, codes: Array | None, seed: int, monitor: Monitor
    ) -> None:
        self.data, self.index, self.notices = data, index, data.omissions()
        if not 2 <= len(data.used) <= MAX_COLUMNS:
            raise InputError(
                f"a projection needs 2 to {MAX_COLUMNS:,} columns of numbers that vary, not "
                f"{len(data.used):,}; choose others with columns=[...]. {' '.join(self.notices)}"
            )
        self.sample = data.rows(sampled_rows(data.n_rows))
        self.spread: ClassScatter | None = None
        self.best = np.zeros((len(data.stretch), 2))
        if codes is not None:
            parts = with_progress(list(data.blocks()), "Measuring the classes", monitor)
            blocks = ((data.rows(part), codes[part]) for part in parts)
            self.spread = class_scatter(blocks, codes.max() + 1, index)
            self.best[data.used] = self._discriminants(self.spread)
            if unlabelled := int((codes < 0).sum()):
                self.notices.append(f"The index leaves out rows with no class: {unlabelled:,}.")
            return
        self.best[data.used] = best_mass_basis(self.sample, index, seed, monitor)
        if len(self.sample) < data.n_rows:
            self.notices.append(
                f"The search for {index!r} used {len(self.sample):,} of {data.n_rows:,} rows."
            )

    def value(self, basis: Floats) -> float:
        """Return the index for a basis. "holes" and "cmass" are evaluated on the sample."""
        used_basis = basis[self.data.used]
        if self.spread:
            return self.spread.along(used_basis).separation()
        return mass_index(nearness(self.sample @ used_basis).mean(), 2, self.index)

    def _discriminants(self, spread: ClassScatter) -> Floats:
        """Return the exact optimum: a basis of the two leading discriminant directions."""
        shares, directions = spread.directions()
        if not len(shares):
            raise InputError("the rows that have a class are all alike; give more rows a class")
        if shares[0] < 1e-9:
            self.notices.append(
                "'lda' is degenerate here: in some direction each class is a single point, as "
                "happens by chance with about as many columns as rows. Use 'pda'."
            )
        first = directions[:, 0] / np.linalg.norm(directions[:, 0])
        if len(shares) > 1 and shares[1] < 1 - 1e-9:
            second = directions[:, 1]
        else:
            # Two classes need one direction. The other takes the most remaining variance.
            projector = np.eye(len(first)) - np.outer(first, first)
            second = np.linalg.eigh(projector @ spread.total @ projector - np.outer(first, first))[
                1
            ]
            second = second[:, -1]
        basis = np.linalg.qr(np.column_stack([first, second]))[0]
        return np.asarray(basis * np.sign(basis[np.abs(basis).argmax(axis=0), [0, 1]]))


def best_projection(
    data: Any,
    index: str,
    *,
    classes: Any = None,
    seed: int = 0,
    columns: Iterable[str] | None = None,
    monitor: Monitor | None = None,
) -> Projection:
    """Find the plane on which the standardised columns score highest by `projection_index`.

    Anything that is imputed, left out or sampled is listed in `notices`, and given as a warning.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
    index : {"holes", "cmass", "lda", "pda"}
        The index to maximise. `"lda"` and `"pda"` are solved exactly; `"holes"` and `"cmass"` are
        searched by gradient ascent from many starts.
    classes : str or array-like, optional
        The name of a column, which is then not projected, or one class per row. `"lda"` and
        `"pda"` need it.
    seed : int, default 0
        The seed for the random starts.
    columns : iterable of str, optional
        The columns to use. By default, all that can be axes.
    monitor : pcpwidget.progress.Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Projection
        The basis of the plane, and its value under the index.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"x": [1, 2, 1, 8, 9, 8], "y": [1, 2, 3, 1, 2, 3], "kind": list("aaabbb")}
    >>> projection = pcp.best_projection(table, "lda", classes="kind")
    >>> projection.columns, round(projection.value, 2)
    (['x', 'y'], 0.98)
    """
    index, seed = checked_index(index), whole_number("seed", seed, 0)
    cache, names = as_cache(data, columns)
    table, labels, codes = cache.table, None, None
    if isinstance(classes, str | int):
        labels = table.column(classes, "classes")
        names = [name for name in names if name != labels.name]
    elif classes is not None:
        labels = table.per_row(classes, "classes")
    if index in BY_CLASS:
        codes = class_codes(labels, index, "pass classes=, a column's name or each row's class")
    values = Standardised([linear_variable(table.columns[name]) for name in names])
    with watching(monitor) as watcher:
        found = Pursuit(values, index, codes, seed, watcher)
    notices = [*values.repairs(), *found.notices]
    if not table.has_every_row:
        notices.append(f"It is of a sample of {table.n_rows:,} of the rows in {table.engine}.")
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    return Projection(found.best, _value_on_all_rows(found), list(names), tuple(notices))


def _value_on_all_rows(found: Pursuit) -> float:
    """Evaluate the index of the best basis on every row, not just the sample."""
    if found.spread:
        return found.value(found.best)
    data, basis = found.data, found.best[found.data.used]
    total = sum(nearness(data.rows(part) @ basis).sum() for part in data.blocks())
    return mass_index(total / data.n_rows, 2, found.index)
