"""Neighbour retrieval: place items so that their neighbours on screen are their true ones."""

import math
import time
from collections.abc import Callable
from numbers import Real

import numpy as np

from ..arrays import Array, Floats
from ..errors import InputError
from ..progress import load

#: Peltonen and Lin's lambda: the cost of a missed neighbour, against 1 - lambda for a false one.
TRADEOFF = 0.5
#: A lower limit that avoids exp's slow path for results that underflow.
_LEAST_LOG = -60.0


def checked_tradeoff(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"tradeoff must be a number from 0 to 1, not {value!r}")
    return float(value)


def _log_softmax(logits: Array) -> tuple[Array, Array]:
    """Return each row's softmax over the other items, and its logarithm. Overwrites `logits`."""
    np.fill_diagonal(logits, -np.inf)
    logits -= logits.max(axis=1, keepdims=True)
    np.fill_diagonal(logits, 0)
    probabilities = np.exp(np.maximum(logits, _LEAST_LOG))
    np.fill_diagonal(probabilities, 0)
    totals = probabilities.sum(axis=1, keepdims=True)
    probabilities /= totals
    logits -= np.log(totals)
    return probabilities, logits


class Retrieval:
    """The cost function of the embedding, given the items' divergences (or squared distances)."""

    def __init__(self, divergences: Array, perplexity: float, tradeoff: float = TRADEOFF) -> None:
        self.tradeoff = tradeoff
        off_diagonal = ~np.eye(len(divergences), dtype=bool)
        median = float(np.median(divergences[off_diagonal]))
        self.typical_divergence = median or float(divergences.max()) or 1.0
        self.divergences = divergences / self.typical_divergence
        self.precisions = self._calibrate(perplexity)
        self.probabilities, self.logs = _log_softmax(-self.precisions * self.divergences)

    def _calibrate(self, perplexity: float) -> Array:
        """Find each item's 1 / sigma^2 by bisection. Ties can make a perplexity unreachable."""
        exponent = np.full((len(self.divergences), 1), 2, self.divergences.dtype)
        for halving in range(16):
            probabilities, logs = _log_softmax(-np.exp(exponent) * self.divergences)
            entropy = -np.einsum("ij,ij->i", probabilities, logs)[:, None]
            exponent += np.sign(entropy - np.log(perplexity)) * 4 / 2**halving
        return np.asarray(np.exp(exponent))

    def cost(self, positions: Floats) -> tuple[float, Floats]:
        """Return the cost of some positions, and its gradient.

        The cost is lambda KL(true || embedded) + (1 - lambda) KL(embedded || true).
        """
        points = (positions - positions.mean(axis=0)).astype(self.divergences.dtype)
        # The square of an item's own position is the same along its row, and so drops out.
        logits = 2 * points @ points.T
        logits -= (points**2).sum(axis=1)
        logits *= self.precisions
        embedded, ratios = _log_softmax(logits)
        ratios -= self.logs
        missed_neighbors = -np.einsum("ij,ij->i", self.probabilities, ratios)
        false_neighbors = np.einsum("ij,ij->i", embedded, ratios)
        cost = self.tradeoff * missed_neighbors.sum(dtype=float)
        cost += (1 - self.tradeoff) * false_neighbors.sum(dtype=float)
        # The cost's derivative by each squared distance.
        derivatives = ratios
        derivatives -= false_neighbors[:, None]
        derivatives *= self.tradeoff - 1
        derivatives -= self.tradeoff
        derivatives *= embedded
        derivatives += self.tradeoff * self.probabilities
        derivatives *= self.precisions
        totals = derivatives.sum(axis=0) + derivatives.sum(axis=1)
        gradient = 2 * (totals[:, None] * points - derivatives @ points - derivatives.T @ points)
        return float(cost), gradient.astype(np.float64)

    def classical_start(self, dims: int) -> Floats:
        """Return classical MDS positions, with zeros in dimensions that the items do not fill."""
        centred = (self.divergences + self.divergences.T).astype(np.float64) / -4
        centred -= centred.mean(axis=0)
        centred -= centred.mean(axis=1, keepdims=True)
        values, vectors = np.linalg.eigh(centred)
        leading = (vectors * np.sqrt(np.maximum(values, 0)))[:, : -dims - 1 : -1]
        return np.pad(leading, [(0, 0), (0, dims - leading.shape[1])])

    def minimize(
        self,
        start: Floats,
        method: str,
        steps: int,
        on_step: Callable[[float], None],
        deadline: float = math.inf,
    ) -> tuple[float, Floats]:
        """Minimise the cost from `start`, and return the cost and the positions.

        `deadline` is a `time.monotonic` time. `on_step` is called with the share of steps done.
        """
        minimize = load("scipy.optimize", lambda: on_step(0)).minimize
        steps_taken = 0

        def count(_: Floats) -> None:
            nonlocal steps_taken
            steps_taken += 1
            if time.monotonic() >= deadline:
                raise StopIteration

        def objective(flat: Floats) -> tuple[float, Floats]:
            on_step(steps_taken / steps)
            cost, gradient = self.cost(flat.reshape(start.shape))
            return cost, gradient.ravel()

        options = {"maxiter": steps, "gtol": 1e-4}
        result = minimize(
            objective, start.ravel(), jac=True, method=method, callback=count, options=options
        )
        return float(result.fun), result.x.reshape(start.shape)
