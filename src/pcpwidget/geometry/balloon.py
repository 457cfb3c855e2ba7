"""Spanning trees, and the balloon layout of a tree."""

import math

import numpy as np

from ..arrays import Array, Floats

Edges = list[tuple[int, int]]


def spanning_tree(distances: Floats) -> Edges:
    """The minimum spanning tree, by Prim's method.

    SciPy's reads a distance of zero as no edge, which would cut duplicate columns apart.
    """
    outside = np.ones(len(distances), bool)
    nearest, via = np.full(len(distances), np.inf), np.zeros(len(distances), int)
    edges, node = [], 0
    for _ in range(len(distances) - 1):
        outside[node] = False
        closer = distances[node] < nearest
        nearest[closer], via[closer] = distances[node, closer], node
        node = int(np.where(outside, nearest, np.inf).argmin())
        edges.append((min(int(via[node]), node), max(int(via[node]), node)))
    return sorted(edges)


def _from_centre(count: int, edges: Edges) -> tuple[list[int], list[list[int]]]:
    """The nodes as leaves are peeled off, ending at the tree's centre, and each one's children."""
    links: list[set[int]] = [set() for _ in range(count)]
    for a, b in edges:
        links[a].add(b)
        links[b].add(a)
    children: list[list[int]] = [[] for _ in range(count)]
    peeled = [node for node in range(count) if len(links[node]) <= 1]
    for node in peeled:
        for parent in links[node]:
            links[parent].remove(node)
            children[parent].append(node)
            if len(links[parent]) == 1:
                peeled.append(parent)
    return peeled, children


def balloon_positions(count: int, edges: Edges) -> Floats:
    """Each subtree fills a circle of its own, and those of siblings ring their parent."""
    peeled, children = _from_centre(count, edges)
    # Complex positions, relative to the root of the subtree so far, which faces left.
    places = np.zeros(count, complex)
    members = [[node] for node in range(count)]
    for node in peeled:
        circles = [_enclosing(places[members[child]]) for child in children[node]]
        total = sum(radius for _, radius in circles)
        # Below the root, a third of the ring stays open towards the parent.
        sweep = math.tau if node == peeled[-1] else math.tau * 2 / 3
        angle = -sweep / 2
        for child, (centre, radius) in zip(children[node], circles, strict=True):
            wedge = sweep * radius / total
            distance = max(radius + 0.5, radius / math.sin(min(wedge, math.pi) / 2))
            direction = np.exp(1j * (angle + wedge / 2))
            places[members[child]] = (places[members[child]] - centre + distance) * direction
            members[node] += members[child]
            angle += wedge
    return np.column_stack([places.real, places.imag])


def _enclosing(points: Array) -> tuple[complex, float]:
    x, y = points.real, points.imag
    centre = complex(x.min() + x.max(), y.min() + y.max()) / 2
    return centre, float(np.abs(points - centre).max()) + 0.5
