"""The order and spacing of Peltonen and Lin: the neighbour layout on a line."""

import math
import time

import numpy as np

from ..analysis.retrieval import TRADEOFF, checked_tradeoff
from ..geometry.layout import check_layout_size, place_axes, readable_line
from ..weighting import Weights
from .greedy import greedy_path
from .request import MethodResult, Request

_MIN_SAMPLE = 200


def _weights_in_time(request: Request) -> tuple[Weights, list[str]]:
    """Return the weights and any notice, sampling rows if all would take over half the limit."""
    cache, notices = request.cache(), []
    n_rows = cache.table.n_rows
    seconds = request.pair_seconds("neighbors", {}) * math.comb(len(request.names), 2)
    if seconds > request.time_limit / 2 and n_rows > _MIN_SAMPLE:
        size = max(int(n_rows * request.time_limit / 2 / seconds), _MIN_SAMPLE)
        sampled = np.random.default_rng(request.seed).permutation(n_rows) < size
        cache = cache.with_table(cache.table.narrowed(sampled))
        notices.append(
            f"The axes were placed by {size:,} of the {n_rows:,} rows, to keep the time limit; "
            "time_limit=None uses them all."
        )
    return cache.get("neighbors", request.names, monitor=request.monitor), notices


def neighbors(request: Request, *, tradeoff: float = TRADEOFF) -> MethodResult:
    """Run the method "neighbors": embed the axes on a line, and order them by position."""
    tradeoff = checked_tradeoff(tradeoff)
    check_layout_size(request.n_axes, "ask for fewer with n_axes=")
    varied = np.ones(len(request.names), bool)
    if request.has_table:
        weights, notices = _weights_in_time(request)
        varied = np.array([not column.is_constant for column in request.columns()])
    else:
        weights, notices = request.weights(), []
    chosen = np.arange(len(request.names))
    if request.n_axes < len(chosen):
        path = greedy_path(weights.values, request.n_axes, request.first, request.monitor)
        chosen = np.sort(path)
    divergences = weights.subset(request.names[index] for index in chosen).divergences()
    positions = np.zeros(len(request.names))
    deadline = request.deadline()
    line = place_axes(
        divergences, varied[chosen], 1, tradeoff, request.seed, request.monitor, deadline
    )
    positions[chosen] = line[:, 0]
    if time.monotonic() >= deadline:
        notices.append("The time limit ended the layout early; time_limit=None finishes it.")
    order = chosen[np.argsort(positions[chosen], kind="stable")].tolist()
    if request.first is not None and 2 * order.index(request.first) >= len(order):
        order.reverse()
    order = request.pin_and_truncate(order)
    return MethodResult(
        order, positions=readable_line(positions[order]).tolist(), notices=tuple(notices)
    )
