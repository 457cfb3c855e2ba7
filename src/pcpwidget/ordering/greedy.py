"""The greedy order of Tilouche, Partovi Nia and Bassetto."""

import numpy as np

from ..arrays import Array, Floats
from ..progress import Monitor
from .request import MethodResult, Request, RowFunction


def first_best(values: Floats) -> int:
    """Return the index of the first maximum, treating values within rounding error as tied."""
    top = values.max()
    return int(np.argmax(values >= top - 1e-12 * abs(top)))


def extend_path(
    row: RowFunction, start: list[int], count: int, n_axes: int, monitor: Monitor
) -> list[int]:
    """Extend `start` to `n_axes` columns, always adding the last one's best unused neighbour."""
    order = list(start)
    unused = np.delete(np.arange(count), start)
    while len(order) < n_axes:
        monitor.step("Choosing axes", len(order) / n_axes)
        choice = first_best(row(order[-1], unused))
        order.append(int(unused[choice]))
        unused = np.delete(unused, choice)
    return order


def greedy_path(values: Floats, n_axes: int, first: int | None, monitor: Monitor) -> list[int]:
    """Build a greedy path from `first`, or else from the better end of the best pair."""
    count = len(values)

    def row(column: int, others: Array) -> Floats:
        return np.asarray(values[column, others])

    if first is not None or n_axes == 1:
        return extend_path(row, [first or 0], count, n_axes, monitor)
    a = first_best(np.array([values[i, i + 1 :].max() for i in range(count - 1)]))
    b = a + 1 + first_best(values[a, a + 1 :])
    paths = [extend_path(row, pair, count, n_axes, monitor) for pair in ([a, b], [b, a])]
    return paths[first_best(np.array([values[path[:-1], path[1:]].sum() for path in paths]))]


def greedy(request: Request) -> MethodResult:
    """Run the method "greedy". With `first` pinned, it need not weigh all pairs."""
    if request.first is None:
        return MethodResult(
            greedy_path(request.weights().values, request.n_axes, None, request.monitor)
        )
    row = request.rows(request.measure, request.measure_options)
    start = [request.first]
    return MethodResult(
        extend_path(row, start, len(request.names), request.n_axes, request.monitor)
    )
