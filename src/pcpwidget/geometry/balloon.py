"""Spanning trees, and the balloon layout of a tree."""

import math

import numpy as np

from ..arrays import Array, Floats

Edges = list[tuple[int, int]]


def spanning_tree(distances: Floats) -> Edges:
    """Return the minimum spanning tree, by Prim's algorithm.

    SciPy's version reads a distance of zero as no edge, which would separate duplicate columns.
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


def _peel_leaves(count: int, edges: Edges) -> tuple[list[int], list[list[int]]]:
    """Return the nodes from the leaves inwards, ending at the tree's centre, and their children."""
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
    """Lay out a tree so that each subtree fills a circle, and siblings ring their parent."""
    peeled, children = _peel_leaves(count, edges)
    # Complex positions, relative to the root of the subtree so far, which faces left.
    positions = np.zeros(count, complex)
    members = [[node] for node in range(count)]
    for node in peeled:
        circles = [_enclosing_circle(positions[members[child]]) for child in children[node]]
        total = sum(radius for _, radius in circles)
        # Below the root, a third of the ring stays open towards the parent.
        sweep = math.tau if node == peeled[-1] else math.tau * 2 / 3
        angle = -sweep / 2
        for child, (centre, radius) in zip(children[node], circles, strict=True):
            wedge = sweep * radius / total
            distance = max(radius + 0.5, radius / math.sin(min(wedge, math.pi) / 2))
            direction = np.exp(1j * (angle + wedge / 2))
            positions[members[child]] = (positions[members[child]] - centre + distance) * direction
            members[node] += members[child]
            angle += wedge
    return np.column_stack([positions.real, positions.imag])


def _enclosing_circle(points: Array) -> tuple[complex, float]:
    """Return the centre and radius of a circle around complex points, with a margin."""
    x, y = points.real, points.imag
    centre = complex(x.min() + x.max(), y.min() + y.max()) / 2
    return centre, float(np.abs(points - centre).max()) + 0.5
