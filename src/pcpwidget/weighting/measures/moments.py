"""Standardised columns, and their second moments over the rows that a pair shares."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, Floats
from ...table import Column


class Scatter(NamedTuple):
    """For each pair: the number of shared rows, and centred sums of squares and products."""

    rows: Floats
    xx: Floats
    yy: Floats
    xy: Floats


def standardized(column: Column) -> Floats:
    """Return the column with mean 0 and variance 1, and NaN where missing; zeros if constant."""
    values = column.unit()
    if column.is_constant:
        return values * 0
    present = values if column.missing is None else values[~column.missing]
    mean, deviation = present.mean(), present.std()
    values -= mean
    values /= deviation
    return values


def rows_of(stack: Array, chosen: Array) -> Array:
    """Return `stack[chosen]` for increasing indices, as a view if they are consecutive."""
    if chosen[-1] - chosen[0] == len(chosen) - 1:
        return stack[chosen[0] : chosen[-1] + 1]
    return np.asarray(stack[chosen])


def split_missing(values: Floats) -> tuple[Floats, Floats]:
    """Return the values with 0 for NaN, and a float mask that is 1 where a value is present."""
    present = ~np.isnan(values)
    return np.where(present, values, 0.0), present.astype(np.float64)


def scatter(left: Floats, right: Floats) -> Scatter:
    """Return the `Scatter` of each row of `left` with each row of `right`. NaN means missing."""
    x_sum, y_sum = left.sum(axis=1)[:, None], right.sum(axis=1)[None, :]
    if np.isnan(x_sum).any() or np.isnan(y_sum).any():
        (left, has_x), (right, has_y) = split_missing(left), split_missing(right)
        rows = has_x @ has_y.T
        x_sum, y_sum = left @ has_y.T, has_x @ right.T
        xx, yy = left**2 @ has_y.T, has_x @ (right**2).T
    else:
        rows = np.full((len(left), len(right)), float(left.shape[1]))
        xx = np.einsum("ij,ij->i", left, left)[:, None]
        yy = np.einsum("ij,ij->i", right, right)[None, :]
    count = np.maximum(rows, 1)
    xy = left @ right.T - x_sum * y_sum / count
    return Scatter(rows, xx - x_sum**2 / count, yy - y_sum**2 / count, xy)


def shared_rows(a: Column, b: Column) -> tuple[Column, Column]:
    """Return both columns, restricted to the rows in which neither is missing."""
    if a.missing is None and b.missing is None:
        return a, b
    kept = a.is_present() & b.is_present()
    return Column(a.name, a.kind, a.values[kept]), Column(b.name, b.kind, b.values[kept])
