"""Projection pursuit indices, which score how much structure a projection shows."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError, unknown
from ..table import Column, as_table

INDICES = ("holes", "cmass", "lda", "pda")
BY_CLASS = ("lda", "pda")
#: The lambda of `pda`, as in R's tourr.
PENALTY = 0.2
#: A direction with less than this share of the greatest variance counts as constant.
MIN_VARIANCE_SHARE = 1e-11
#: An integer column with more distinct values holds measurements, not classes.
_MAX_INTEGER_CLASSES = 50


class ClassScatter(NamedTuple):
    """The within-class and total scatter matrices of discriminant analysis."""

    within: Floats
    total: Floats

    def along(self, basis: Floats) -> "ClassScatter":
        """Project both matrices onto `basis`."""
        return ClassScatter(basis.T @ self.within @ basis, basis.T @ self.total @ basis)

    def directions(self) -> tuple[Floats, Floats]:
        """Return the within-class shares of variance, ascending, and a direction for each."""
        variances, axes = np.linalg.eigh(self.total)
        varies = variances > MIN_VARIANCE_SHARE * variances[-1]
        whitening = axes[:, varies] / np.sqrt(variances[varies])
        shares, eigenvectors = np.linalg.eigh(whitening.T @ self.within @ whitening)
        return np.clip(shares, 0, 1), whitening @ eigenvectors

    def separation(self) -> float:
        """Return 1 - det(within) / det(total), over the directions in which the rows vary."""
        return float(1 - self.directions()[0].prod())


def checked_index(index: Any) -> str:
    if not isinstance(index, str) or index not in INDICES:
        raise unknown("index", index, INDICES)
    return index


def holds_classes(column: Column) -> bool:
    """Return whether a column is categorical, or has few enough values to be class labels."""
    most = _MAX_INTEGER_CLASSES if column.is_integer else 10
    return column.is_category or column.few_values(most) is not None


def class_codes(column: Column | None, index: str, fix: str) -> Array:
    """Return each row's class, from 0, or -1 if it has none. `fix` is the advice in errors."""
    needs = f"the index {index!r} separates classes"
    if column is None:
        raise InputError(f"{needs}, and there are none; {fix}, or use 'holes' or 'cmass'")
    if not holds_classes(column):
        raise InputError(f"{needs}, and {column.name!r} has too many different numbers; {fix}")
    labels, labelled_codes = np.unique(column.present(), return_inverse=True)
    if len(labels) < 2:
        has = "only one" if len(labels) else "none"
        raise InputError(f"{needs}, and {column.name!r} has {has}; {fix}, or use 'holes'")
    codes = np.full(len(column.values), -1)
    codes[column.is_present()] = labelled_codes
    return codes


def class_scatter(blocks: Iterable[tuple[Floats, Array]], count: int, index: str) -> ClassScatter:
    """Sum the scatter over blocks of (roughly centred rows, class codes); penalise it for "pda"."""
    products: Any = 0.0
    sums: Any = 0.0
    sizes = np.zeros(count)
    for block, codes in blocks:
        rows, labelled_codes = block[codes >= 0], codes[codes >= 0]
        products += rows.T @ rows
        sums += np.array([np.bincount(labelled_codes, values, count) for values in rows.T])
        sizes += np.bincount(labelled_codes, minlength=count)
    n, overall = sizes.sum(), sums.sum(axis=1)
    scatter = ClassScatter(
        products - sums / sizes @ sums.T, products - np.outer(overall, overall) / n
    )
    if index == "lda":
        return scatter
    return ClassScatter(
        *((1 - PENALTY) * part + n * PENALTY * np.eye(len(part)) for part in scatter)
    )


def nearness(y: Floats) -> Floats:
    """Return each row's nearness to the origin, exp(-|y|^2 / 2), from 0 to 1."""
    return np.asarray(np.exp(-0.5 * np.einsum("ij,ij->i", y, y)))


def mass_index(mean_nearness: float, d: int, index: str) -> float:
    """Return the "holes" or "cmass" index, given the rows' mean nearness in `d` dimensions."""
    holes = float(1 - mean_nearness) / (1 - math.exp(-d / 2))
    return holes if index == "holes" else 1 - holes


def projection_index(y: Any, index: str, *, classes: Any = None) -> float:
    """Score a projection by a projection pursuit index.

    Parameters
    ----------
    y : array-like of shape (n, d)
        A projection of standardised columns, such as `X @ basis`. All values must be finite.
    index : {"holes", "cmass", "lda", "pda"}
        `"holes"` rewards an empty centre, and `"cmass"` a dense one. `"lda"` rewards well
        separated classes, and `"pda"` is its penalised form, for few rows.
    classes : array-like of shape (n,), optional
        Each row's class, which `"lda"` and `"pda"` need. They leave out rows with no class.

    Returns
    -------
    float
        The value of the index; higher is better.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> y = [[-1.2], [-0.8], [0.8], [1.2]]
    >>> round(pcp.projection_index(y, "lda", classes=["a", "a", "b", "b"]), 2)
    0.96
    """
    index, points = checked_index(index), _checked_points(y)
    if index not in BY_CLASS:
        return mass_index(nearness(points).mean(), points.shape[1], index)
    column = None if classes is None else as_table(points[:, :1]).per_row(classes, "classes")
    codes = class_codes(column, index, "pass classes=, with each row's class")
    centred = points - points[codes >= 0].mean(axis=0)
    if index == "lda":
        # "lda" ignores units, so rescale lest a column of small numbers pass for constant.
        centred /= np.where(np.ptp(centred, axis=0) > 0, np.ptp(centred, axis=0), np.inf)
    return class_scatter([(centred, codes)], codes.max() + 1, index).separation()


def _checked_points(y: Any) -> Floats:
    try:
        points = np.asarray(y, dtype=float)
    except (TypeError, ValueError):
        raise InputError("y must be an n x d array of numbers, such as X @ basis") from None
    if points.ndim not in (1, 2) or not points.size:
        raise InputError(f"y must be n x d, with a row and a column at least, not {points.shape}")
    if not np.isfinite(points).all():
        raise InputError("y has blanks or infinities; drop those rows, or fill them in")
    return points.reshape(len(points), -1)
