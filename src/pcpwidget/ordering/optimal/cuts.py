"""Find violated subtour elimination constraints (cuts).

A set of nodes that cannot hold the whole tour must contain fewer tour edges than visited nodes.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Array, Floats
from ...progress import load
from .tours import Tours

_VIOLATION = 1e-4
_FLOW_SCALE = 1_000_000


class Cut(NamedTuple):
    """The edges within `nodes` sum to at most the visits to `nodes` other than `exempt`."""

    nodes: tuple[int, ...]
    exempt: int


def violated_cuts(tours: Tours, edges: Array, flows: Floats, visits: Floats) -> list[Cut]:
    """Return cuts that a solution violates, by a quick heuristic or else by minimum cuts."""
    used = flows > 1e-7
    edges, flows = edges[used], flows[used]

    def cuts_of(sets: list[list[int]]) -> list[Cut]:
        found = (_as_cut(tours, nodes, edges, flows, visits) for nodes in sets)
        return list(dict.fromkeys(cut for cut in found if cut is not None))

    cuts = cuts_of(_dense_sets(edges, flows, visits))
    if tours.is_partial:
        # An edge is used no more than either of its ends: the cut of two nodes.
        for a, b in edges[flows > visits[edges].min(axis=1) + _VIOLATION].tolist():
            cuts.append(Cut((a, b), a if visits[a] > visits[b] else b))
    if cuts or (np.abs(flows - 1) < 1e-5).all():
        return list(dict.fromkeys(cuts))
    return cuts_of(_minimum_cut_sets(tours, edges, flows, visits))


def _as_cut(
    tours: Tours, nodes: list[int], edges: Array, flows: Floats, visits: Floats
) -> Cut | None:
    """Return the cut for a set of nodes, or None if it is not valid or not violated."""
    inside = np.zeros(tours.count, bool)
    inside[nodes] = True
    if not tours.is_partial and 2 * len(nodes) > tours.count:
        inside = ~inside  # The same cut, with fewer terms.
    members = np.flatnonzero(inside)
    may_hold_tour = len(members) >= tours.size and (tours.root is None or inside[tours.root])
    if len(members) < 2 or may_hold_tour:
        return None
    exempt = int(members[visits[members].argmax()])
    excess = flows[inside[edges].all(axis=1)].sum() - visits[members].sum() + visits[exempt]
    return Cut(tuple(members.tolist()), exempt) if excess > _VIOLATION else None


def flows_by_node(edges: Array, flows: Floats) -> dict[int, dict[int, float]]:
    """Return the edges as an adjacency map: `links[a][b]` is the flow between a and b."""
    links: dict[int, dict[int, float]] = {}
    for (a, b), flow in zip(edges.tolist(), flows.tolist(), strict=True):
        links.setdefault(a, {})[b] = links.setdefault(b, {})[a] = flow
    return links


def _dense_sets(edges: Array, flows: Floats, visits: Floats) -> list[list[int]]:
    """Return candidate sets: merge nodes by decreasing flow, noting groups with too much inside."""
    ranked = np.argsort(-flows, kind="stable")
    links = flows_by_node(edges, flows)
    group = {node: node for node in links}
    members = {node: [node] for node in links}
    surplus = {node: -float(visits[node]) for node in links}
    peak = {node: float(visits[node]) for node in links}
    sets = []
    for a, b in edges[ranked].tolist():
        small, large = sorted((group[a], group[b]), key=lambda key: len(members[key]))
        if small == large:
            continue
        worst_part = max(surplus[key] + peak[key] for key in (small, large))
        moved = members.pop(small)
        between = sum(f for n in moved for other, f in links[n].items() if group[other] == large)
        group.update(dict.fromkeys(moved, large))
        members[large] += moved
        surplus[large] += surplus[small] + between
        peak[large] = max(peak[large], peak[small])
        if surplus[large] + peak[large] > max(worst_part, 0) + _VIOLATION:
            sets.append(list(members[large]))
    return sets + list(members.values())


def _minimum_cut_sets(tours: Tours, edges: Array, flows: Floats, visits: Floats) -> list[list[int]]:
    """Return the node sets whose maximum flow to the root is under twice a member's visit."""
    load("scipy.sparse.csgraph", tours.incumbent.check)
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    nodes, ends = np.unique(edges, return_inverse=True)
    ends = ends.reshape(-1, 2).astype(np.int32)
    capacity = np.tile(np.rint(flows * _FLOW_SCALE).astype(np.int32), 2)
    graph = csr_array((capacity, (ends.T.ravel(), ends[:, ::-1].T.ravel())), (len(nodes),) * 2)
    root = int(visits.argmax()) if tours.root is None else tours.root
    source = int(np.searchsorted(nodes, root))
    # Nodes joined by an edge of flow 1 are on the same side of a cut, so one end is enough.
    settled = np.zeros(len(nodes), bool)
    settled[ends[(flows > 1 - 1e-6) & (ends != source).all(axis=1)].max(axis=1)] = True
    settled[source] = True
    sets = []
    for sink in np.argsort(-visits[nodes], kind="stable").tolist():
        if settled[sink]:
            continue
        tours.incumbent.check()
        result = maximum_flow(graph, sink, source)
        if result.flow_value < (2 * visits[nodes[sink]] - 2 * _VIOLATION) * _FLOW_SCALE:
            side = breadth_first_order(graph - result.flow > 0, sink, return_predecessors=False)
            settled[side] = True
            sets.append(nodes[side].tolist())
    return sets
