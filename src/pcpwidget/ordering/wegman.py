"""Huh's permutation method, on Wegman's permutations."""

import numpy as np

from ..arrays import Array
from ..errors import whole_number
from ..weighting.measures.kernel import MAX_COLUMNS
from .greedy import first_best
from .request import MethodResult, Request


def _zigzag(count: int) -> Array:
    """Return 0, 1, -1, 2, -2, ... modulo `count`."""
    steps = np.arange(count)
    return np.asarray(np.where(steps % 2, (steps + 1) // 2, -(steps // 2)) % count)


def wegman_orders(p: int) -> list[list[int]]:
    """Return Wegman's permutations, which together put every pair of columns side by side.

    Parameters
    ----------
    p : int
        The number of columns.

    Returns
    -------
    list of list of int
        `(p + 1) // 2` orders of the indices 0 to `p - 1`.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> pcp.wegman_orders(4)
    [[0, 1, 3, 2], [1, 2, 0, 3]]
    """
    count = whole_number("p", p, 1, MAX_COLUMNS)
    zigzag = _zigzag(count)
    return [((zigzag + shift) % count).tolist() for shift in range((count + 1) // 2)]


def wegman(request: Request) -> MethodResult:
    """Run the method "wegman": choose the Wegman permutation with the most level lines.

    Given only weights, it chooses the one with the highest score.
    """
    count = len(request.names)
    zigzag = _zigzag(count)[: request.n_axes]
    if request.first is not None:
        return MethodResult(((zigzag + request.first) % count).tolist())
    if request.has_table:
        weights = request.cache().get("euclidean", request.names, monitor=request.monitor)
        values = (weights.at_best_directions() if request.measure_chooses_flips else weights).values
    else:
        values = request.weights().values
    orders = ((zigzag + shift) % count for shift in range((count + 1) // 2))
    best = first_best(np.array([values[order[:-1], order[1:]].sum() for order in orders]))
    return MethodResult(((zigzag + best) % count).tolist())
