"""Methods based on leading eigenvectors: Huh's component method, and Lu, Wang and Tan's."""

import time
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..errors import LimitError
from ..progress import Monitor, load, with_progress
from ..table import Column
from ..weighting.measures.kernel import PREPARING, check_cells
from ..weighting.measures.moments import standardized
from ..weighting.options import number_above, switch
from .greedy import extend_path
from .request import MethodResult, Request

#: Limits columns x columns x axes for `component`, which solves an eigenproblem per axis.
MAX_COMPONENT_WORK = 3e10
_DENSE_SIZE = 100


def _stack(columns: Sequence[Column], standardize: bool, monitor: Monitor) -> Floats:
    """Stack the columns as rows, with the mean for missing values and infinities clipped."""
    rows = len(columns[0].values)
    check_cells(len(columns), rows)
    stack = np.zeros((len(columns), rows))
    extents = [column.extent or (0, 0) for column in columns]
    # One common divisor changes no direction, and keeps the squares of 1e308 finite.
    largest = max(float(max(-low, high)) for low, high in extents) or 1.0
    for index, column in enumerate(with_progress(columns, PREPARING, monitor)):
        if standardize:
            stack[index] = np.nan_to_num(standardized(column))
        elif column.extent is not None:
            low, high = column.extent
            values = np.clip(column.floats(), float(low), float(high)) / largest
            stack[index] = np.nan_to_num(values, nan=float(np.nanmean(values)))
    return stack


def _gram(vectors: Floats, monitor: Monitor) -> Floats:
    """Compute `vectors @ vectors.T` in cancellable chunks."""
    gram = np.zeros((len(vectors), len(vectors)))
    width = max(64, int(2e9 / max(gram.size, 1)))
    for start in range(0, vectors.shape[1], width):
        monitor.check()
        gram += vectors[:, start : start + width] @ vectors[:, start : start + width].T
    return gram


def _leading_eigenvector(gram: Floats, monitor: Monitor) -> Floats:
    """Return the eigenvector of the greatest eigenvalue; zeros for a zero matrix."""
    if not gram.any():
        return np.zeros(len(gram))
    if len(gram) <= _DENSE_SIZE:
        return np.asarray(np.linalg.eigh(gram)[1][:, -1])
    linalg = load("scipy.sparse.linalg", monitor.check)

    def multiply(vector: Floats) -> Floats:
        monitor.check()
        return gram @ vector

    start = np.random.default_rng(0).normal(size=len(gram))
    operator = linalg.LinearOperator(gram.shape, multiply, dtype=float)
    return np.asarray(linalg.eigsh(operator, 1, which="LA", v0=start)[1][:, 0])


def _loadings(stack: Floats, gram: Floats, monitor: Monitor) -> Floats:
    """Return absolute loadings from the rows' Gram matrix, which is smaller for a wide table."""
    vector = stack @ _leading_eigenvector(gram, monitor)
    return np.asarray(np.abs(vector) / (np.linalg.norm(vector) or 1))


def contributions(columns: Sequence[Column], monitor: Monitor, standardize: bool = False) -> Floats:
    """Return the absolute entries of the table's first right singular vector."""
    stack = _stack(columns, standardize, monitor)
    if len(stack) > stack.shape[1]:
        return _loadings(stack, _gram(stack.T, monitor), monitor)
    return np.abs(_leading_eigenvector(_gram(stack, monitor), monitor))


def _by_contribution(shares: Floats, columns: Sequence[Column]) -> list[int]:
    """Return indices by decreasing share, with ties in table order and constant columns last."""
    top = shares.max() or 1.0
    mantissa, exponent = np.frexp(shares / top)
    rounded = np.ldexp(mantissa.round(10), exponent)
    return sorted(range(len(columns)), key=lambda i: (columns[i].is_constant, -rounded[i]))


def greatest_contribution(request: Request, standardize: bool = False) -> int:
    """Return the index of the candidate that contributes most to the first singular vector."""
    columns = request.columns()
    return _by_contribution(contributions(columns, request.monitor, standardize), columns)[0]


def contribution(
    request: Request, *, standardize: bool = False, retain: float | None = None
) -> MethodResult:
    """Run the method "contribution": sort the columns by decreasing `contributions`.

    `retain` keeps only the leading columns that make up that share of the total.
    """
    columns = request.columns()
    share = None if retain is None else number_above("retain", retain, 0, 1)
    shares = contributions(columns, request.monitor, switch("standardize", standardize))
    # A constant column far from zero dominates an uncentred matrix, yet shows nothing.
    shares[[column.is_constant for column in columns]] = 0
    order = request.pin_and_truncate(_by_contribution(shares, columns))
    if share is not None:
        reached = np.cumsum(shares[order])
        order = order[: int(np.searchsorted(reached, share * shares.sum() * (1 - 1e-12))) + 1]
    return MethodResult(order)


def similarity(
    request: Request,
    *,
    standardize: bool = False,
    bins: int | None = None,
    assume_uniform: bool = False,
) -> MethodResult:
    """Run the method "similarity": start at the greatest contribution, then go greedily by NCC."""
    request.cache()
    standardize = switch("standardize", standardize)
    shared = request.measure_options if request.measure == "ncc" else {}
    row = request.rows("ncc", {**shared, "bins": bins, "assume_uniform": assume_uniform})
    first = greatest_contribution(request, standardize) if request.first is None else request.first
    return MethodResult(
        extend_path(row, [first], len(request.names), request.n_axes, request.monitor)
    )


def component(request: Request) -> MethodResult:
    """Run the method "component": repeatedly take the top-loading column of those left.

    The loadings are on the first principal component of the remaining columns.
    """
    columns, monitor = request.columns(), request.monitor
    size = min(len(columns), len(columns[0].values))
    if size * len(columns) * request.n_axes > MAX_COMPONENT_WORK:
        raise LimitError(
            f"{request.n_axes:,} axes of {len(columns):,} columns are past the limit for "
            f"'component', {MAX_COMPONENT_WORK:.0e} for axes times columns times the lesser of "
            "rows and columns; ask for fewer with n_axes="
        )
    stack = _stack(columns, True, monitor)
    stack /= np.maximum(np.linalg.norm(stack, axis=1, keepdims=True), 1e-300)
    wide = len(stack) > max(stack.shape[1], _DENSE_SIZE)
    gram = _gram(stack.T if wide else stack, monitor)
    unused = np.ones(len(columns), bool)
    varied = np.array([not column.is_constant for column in columns])
    order: list[int] = []
    deadline = request.deadline()
    while len(order) < request.n_axes:
        monitor.step("Choosing axes", len(order) / request.n_axes)
        candidates = np.flatnonzero(unused & varied if (unused & varied).any() else unused)
        if request.first is not None and not order:
            chosen = request.first
        else:
            if wide:
                loadings = _loadings(stack, gram, monitor)[candidates]
            else:
                remaining = gram[np.ix_(candidates, candidates)]
                loadings = np.abs(_leading_eigenvector(remaining, monitor))
            if time.monotonic() >= deadline:
                ranked = candidates[np.argsort(-loadings, kind="stable")]
                order_of_all = [*order, *ranked, *np.setdiff1d(np.flatnonzero(unused), candidates)]
                notice = (
                    f"The time limit came after {len(order):,} axes, so the rest follow one "
                    "component; time_limit=None finishes the order."
                )
                return MethodResult(request.pin_and_truncate(order_of_all), notices=(notice,))
            chosen = int(candidates[np.argmax(loadings >= loadings.max() - 1e-9)])
        order.append(chosen)
        unused[chosen] = False
        if wide:
            gram -= np.outer(stack[chosen], stack[chosen])
    return MethodResult(order)
