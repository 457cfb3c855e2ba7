"""The constraints on a tour, shared by the relaxation and the integer program.

The variables are each node's visit, then each edge's flow, all within 0..1.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array, Floats, Mask
from .cuts import Cut
from .tours import Tours


class Row(NamedTuple):
    """A linear constraint: `low <= sum(factors * x[variables]) <= high`."""

    variables: Array
    factors: Floats
    low: float
    high: float


def least_visits(tours: Tours) -> Floats:
    """Return the lower bound of each node's visit variable: 1 if every tour must visit it."""
    least = np.full(tours.count, 0.0 if tours.is_partial else 1.0)
    if tours.root is not None:
        least[tours.root] = 1
    return least


def tour_edges(tour: list[int]) -> Array:
    """Return a tour's edges as (lower node, higher node) pairs."""
    return np.sort(np.column_stack([tour, np.roll(tour, 1)]), axis=1)


def membership(tours: Tours, cuts: Sequence[Cut]) -> Mask:
    """Return a (nodes, cuts) mask of which nodes are in which cut."""
    inside = np.zeros((tours.count, len(cuts)), bool)
    for index, cut in enumerate(cuts):
        inside[cut.nodes, index] = True
    return inside


def degree_rows(tours: Tours, edges: Array) -> Iterator[Row]:
    """Yield the constraints that each visited node has two edges, then that `size` are visited."""
    ends = edges.ravel()
    by_node = np.argsort(ends, kind="stable") // 2 + tours.count
    stops = np.cumsum(np.bincount(ends, minlength=tours.count))
    for node, flows in enumerate(np.split(by_node, stops[:-1])):
        yield Row(np.append(flows, node), np.append(np.ones(len(flows)), -2.0), 0, 0)
    yield Row(np.arange(tours.count), np.ones(tours.count), tours.size, tours.size)


def cut_rows(tours: Tours, edges: Array, cuts: Sequence[Cut]) -> Iterator[Row]:
    """Yield the constraint for each subtour cut."""
    left, right = np.ascontiguousarray(edges.T)
    for cut, inside in zip(cuts, membership(tours, cuts).T, strict=True):
        flows = np.flatnonzero(inside[left] & inside[right]) + tours.count
        visits = np.array([node for node in cut.nodes if node != cut.exempt])
        factors = np.repeat([1.0, -1.0], [len(flows), len(visits)])
        yield Row(np.concatenate([flows, visits]), factors, -np.inf, 0)
