"""The order and spacing of Peltonen and Lin: the neighbour layout on a line."""

import numpy as np

from ..geometry.layout import check_layout_size, place_axes, readable_line
from .greedy import greedy_path
from .request import Found, Request


def neighbors(request: Request) -> Found:
    check_layout_size(request.n_axes, "ask for fewer with n_axes=")
    varied = np.ones(len(request.names), bool)
    if request.has_table:
        weights = request.cache().get("neighbors", request.names, monitor=request.monitor)
        varied = np.array([not column.is_constant for column in request.columns()])
    else:
        weights = request.weights()
    chosen = np.arange(len(request.names))
    if request.n_axes < len(chosen):
        chosen = np.sort(
            greedy_path(weights.values, request.n_axes, request.first, request.monitor)
        )
    divergences = weights.subset(request.names[index] for index in chosen).divergences()
    places = np.zeros(len(request.names))
    places[chosen] = place_axes(
        divergences, varied[chosen], 1, request.seed, request.monitor, request.deadline()
    )[:, 0]
    order = chosen[np.argsort(places[chosen], kind="stable")].tolist()
    if request.first is not None and 2 * order.index(request.first) >= len(order):
        order.reverse()
    order = request.lead_with_first(order)
    return Found(order, positions=readable_line(places[order]).tolist())
