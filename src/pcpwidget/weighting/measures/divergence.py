"""The axis divergence of Peltonen and Lin, in time linear in the rows.

With p(j|i) = K[i, j] / Z[i] on axis r, the divergence to axis s is the rise, from r to s, of
    sum over i, j of p(j|i) (x[i] - x[j])^2 / sigma^2   plus   sum over i of log Z[i].
The Gaussian kernel K is wide, so K = A'A for a few Gaussian basis functions A, and no n x n
matrix is needed.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ...arrays import Array, Floats
from ...table import Column
from ..overlap import too_few
from .kernel import WEIGHING, Kernel
from .moments import rows_of

SIGMA = 0.1
#: The trapezoid rule on these nodes reproduces the kernel to about 1e-10.
_NODES = np.linspace(-0.75, 0.75, 48)
_BASIS_AREA = math.sqrt(math.pi) * SIGMA / 2 / (_NODES[1] - _NODES[0])
#: The logarithm of each basis function, as coefficients of 1, x and x^2.
_EXPONENTS = np.vander(_NODES, 3) * [-2, 4, 0] / SIGMA**2
_EXPONENTS += [-math.log(_BASIS_AREA) / 2, 0, -2 / SIGMA**2]
#: A smaller Z would be lost in that error. The few rows so far from all others are summed exactly.
_ISOLATED = 0.05
_CHUNK = 2048
_STRIP = 256
#: Up to this many rows, the basis functions are kept between passes instead of recomputed.
_KEPT_ROWS = 50_000


def _basis_functions(source: Floats) -> Iterator[tuple[slice, Floats]]:
    """Yield chunks of rows, each with the values of the basis functions at those rows."""
    for start in range(0, len(source), _CHUNK):
        x = source[start : start + _CHUNK]
        exponents = _EXPONENTS @ np.array([np.ones_like(x), x, x * x])
        yield slice(start, start + _CHUNK), np.exp(exponents, out=exponents)


def _products(a: Floats, b: Floats) -> Floats:
    """Compute a @ b.T in strips too small for BLAS to use threads, which stall under load."""
    count = a.shape[1] // _STRIP
    whole = count * _STRIP
    left, right = (x[:, :whole].reshape(len(x), count, _STRIP).swapaxes(0, 1) for x in (a, b))
    rest: Floats = a[:, whole:] @ b[:, whole:].T
    return rest + (left @ right.mT).sum(axis=0) if count else rest


class _Points:
    """The values of the source axis. If many are tied, each distinct one is a weighted point."""

    def __init__(self, source: Floats, targets: Floats) -> None:
        self._targets = targets
        self.values, self.counts = source, np.ones(len(source))
        self.rows = np.arange(len(source))
        self._sums: Floats | None = None
        sample = source[:_CHUNK]
        if len(source) <= _KEPT_ROWS and 3 * len(np.unique(sample)) < len(sample):
            order = np.argsort(source)
            starts = np.flatnonzero(np.diff(source[order], prepend=-np.inf))
            self.rows, self.counts = order[starts], np.diff(starts, append=float(len(order)))
            self.values = source[self.rows]
            self._sums = np.add.reduceat(_powers(source, targets).take(order, 1), starts, axis=1)

    def powers(self, part: slice) -> Floats:
        """Return `_powers` for a slice of the points, summed over the rows of each point."""
        if self._sums is not None:
            return self._sums[:, part]
        return _powers(self.values[part], self._targets[:, part])


def _powers(source: Floats, targets: Floats) -> Floats:
    """Stack the source and the targets, followed by their squares."""
    count = len(targets) + 1
    powers = np.empty((2 * count, len(source)))
    powers[0], powers[1:count] = source, targets
    np.square(powers[:count], out=powers[count:])
    return powers


def _mean_squares(
    source: Floats, targets: Floats, check: Callable[[], None]
) -> tuple[Floats, float]:
    """Return the two sums of the module's formula, with p(j|i) taken on the source axis.

    The first is an array, for the source and then each target. The second is for the source alone.
    """
    points = _Points(source, targets)
    kept = list(_basis_functions(points.values)) if len(source) <= _KEPT_ROWS else None
    mass = np.zeros(len(_NODES))
    for part, basis in kept or _basis_functions(points.values):
        check()
        mass += basis @ points.counts[part]
    count = len(targets) + 1
    plain, weighted = np.zeros((2, len(_NODES), 2 * count))
    weighted_mass = np.zeros(len(_NODES))
    log_z, isolated = 0.0, []
    for part, basis in kept or _basis_functions(points.values):
        check()
        z, counts, powers = mass @ basis - 1, points.counts[part], points.powers(part)
        is_isolated = z < _ISOLATED
        isolated += points.rows[part][is_isolated].tolist()
        z[is_isolated] = 1
        log_z += float(counts @ np.log(z))
        inverse = ~is_isolated / z
        plain += _products(basis, powers)
        powers *= inverse
        weighted += _products(basis, powers)
        weighted_mass += basis @ (counts * inverse)
    squares = mass @ weighted[:, count:] + weighted_mass @ plain[:, count:]
    squares -= 2 * (weighted[:, :count] * plain[:, :count]).sum(axis=0)
    for row in isolated:
        check()
        kernel = np.exp(-(((source - source[row]) / SIGMA) ** 2))
        kernel[row] = 0
        log_z += math.log(kernel.sum())
        kernel /= kernel.sum()
        squares[0] += (source - source[row]) ** 2 @ kernel
        moments = np.einsum("ij,ij,j->i", targets, targets, kernel)
        squares[1:] += moments - targets[:, row] * (2 * (targets @ kernel) - targets[:, row])
    return squares / SIGMA**2, log_z


class Neighbors(Kernel):
    """Minus the mean of a pair's neighbourhood divergences in both directions."""

    row_cost = 30.0
    row_cost_with_missing = 1000.0

    def prepare(self) -> None:
        self.units = self.stacked(Column.unit)
        self.units -= 0.5
        self.complete = self.varied & np.array([c.missing is None for c in self.columns], bool)
        #: No divergence is greater, since no probability is less than exp(-1 / sigma^2) / n.
        self.ceiling = self.n_rows * (1 / SIGMA**2 + math.log(max(self.n_rows, 1)))
        self.worst = 0.0 - self.ceiling
        self.directed: Floats | None = None

    def pairs_per_block(self) -> int:
        return 256**2  # The basis is costly to make, and a block checks the monitor itself.

    def matrix(self) -> dict[str, Array]:
        self.directed = np.zeros((len(self.columns),) * 2)
        records = super().matrix()
        np.fill_diagonal(self.directed, 0)
        return {**records, "directed": self.directed}

    def block(self, left: Array, right: Array) -> Floats:
        forward, backward = np.full((2, len(left), len(right)), self.ceiling)
        a, b = self.complete[left], self.complete[right]
        mirrored = np.array_equal(left, right)
        if a.any() and b.any():
            x = rows_of(self.units, left[a])
            y = x if mirrored else rows_of(self.units, right[b])
            forward[np.ix_(a, b)], backward[np.ix_(a, b)] = self._both_ways(x, y, report=True)
        incomplete = np.outer(self.varied[left], self.varied[right]) & ~np.outer(a, b)
        pairs = np.argwhere(np.triu(incomplete, 1) if mirrored else incomplete)
        for done, (i, j) in enumerate(pairs):
            self._report(done / len(pairs))
            forward[i, j], backward[i, j] = self._over_shared_rows(left[i], right[j])
            if mirrored:
                backward[j, i], forward[j, i] = forward[i, j], backward[i, j]
        if self.directed is not None:
            self.directed[np.ix_(left, right)] = forward
            self.directed[np.ix_(right, left)] = backward.T
        return np.asarray(0.0 - (forward + backward) / 2)

    def _report(self, fraction: float) -> None:
        """Check for a cancel, and report progress if this block is the whole matrix."""
        if self.directed is not None and len(self.columns) ** 2 <= self.pairs_per_block():
            self.monitor.step(WEIGHING, fraction)
        self.monitor.check()

    def _over_shared_rows(self, i: int, j: int) -> tuple[float, float]:
        """Return both divergences of a pair with missing values, extrapolated to all rows."""
        shared = ~np.isnan(self.units[i] + self.units[j])
        if shared.sum() < 3 or too_few(shared.sum(), self.n_rows):
            return self.ceiling, self.ceiling
        x, y = self.units[i, shared], self.units[j, shared]
        forward, backward = self._both_ways(x[None], y[None])
        return forward[0, 0] / shared.mean(), backward[0, 0] / shared.mean()

    def _both_ways(self, x: Floats, y: Floats, report: bool = False) -> tuple[Floats, Floats]:
        """Return the divergences from each of `x` to each of `y`, and those in reverse."""

        def increases(sources: Floats, targets: Floats) -> tuple[Floats, Floats]:
            parts = []
            for done, source in enumerate(sources):
                if report:
                    self._report(done / len(sources))
                parts.append(_mean_squares(source, targets, self.monitor.check))
            squares, log_z = (np.array(part) for part in zip(*parts, strict=True))
            return squares[:, 1:] - squares[:, :1], log_z

        forward, x_log_z = increases(x, y)
        backward, y_log_z = (forward, x_log_z) if y is x else increases(y, x)
        change = y_log_z - x_log_z[:, None]
        return np.maximum(forward + change, 0), np.maximum(backward.T - change, 0)
