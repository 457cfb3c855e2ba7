"""Heuristics that find good tours quickly: beam search, then iterated local search."""

import numpy as np

from ...arrays import Array, Floats
from .cuts import flows_by_node
from .local import LocalSearch
from .tours import Tours

#: Beam width times tour size: the beam's work is about the same for any tour.
_BEAM_WORK = 100_000
_KICK_SPAN = 30
_MOST_EXCHANGED = 12


class Heuristic:
    """Builds and improves tours, and offers each to `tours`, which keeps the best."""

    def __init__(self, tours: Tours, random: np.random.Generator) -> None:
        self.tours = tours
        self.random = random
        self.local = LocalSearch(tours)

    def construct(self) -> None:
        """Improve the initial tour and, if only some columns are chosen, try a beam search."""
        self._polish(self.tours.best)
        if self.tours.is_partial and self.tours.size**2 <= _BEAM_WORK:
            for path in self._beam():
                self._polish(path)

    def _polish(self, nodes: list[int]) -> None:
        """Bring some nodes to the tour's size, improve their order, and offer it."""
        tour = self._resized(nodes, self.tours.size)[0]
        self.tours.offer(self.local.improve(tour, tour))
        self.tours.incumbent.check()

    def _beam(self) -> list[list[int]]:
        """Return the best few paths of a beam search."""
        tours = self.tours
        request = tours.incumbent.request
        width = min(_BEAM_WORK // tours.size, 20 * tours.count)
        starts = np.arange(len(request.names)) if request.first is None else [request.first]
        paths = np.array(starts)[:, None]
        totals = np.zeros(len(paths))
        # Keep only the best path for each (node set, end). Sums of random labels hash that state.
        labels = self.random.integers(1 << 48, size=(2, tours.count))
        for _ in range(request.n_axes - 1):
            tours.incumbent.check()
            nodes = tours.neighbors[paths[:, -1]]
            free = (paths[:, None, :] != nodes[:, :, None]).all(axis=2) & (nodes != tours.dummy)
            parent, choice = np.nonzero(free)
            if not len(parent):
                break
            node = nodes[parent, choice]
            grown = totals[parent] + tours.weights[paths[parent, -1], node]
            ranked = np.argsort(-grown, kind="stable")
            states = labels[0, paths].sum(axis=1)[parent] + labels[0, node] + labels[1, node]
            kept = ranked[np.sort(np.unique(states[ranked], return_index=True)[1])[:width]]
            paths, totals = np.column_stack([paths[parent[kept]], node[kept]]), grown[kept]
        dummy = [] if tours.dummy is None else [tours.dummy]
        return [path + dummy for path in paths[:5].tolist()]

    def round_flows(self, edges: Array, flows: Floats) -> None:
        """Round a solution that is fractional, or has subtours, to tours that follow its flows."""
        tours = self.tours
        links = flows_by_node(edges[flows > 1e-6], flows[flows > 1e-6])
        if not links:
            return
        for start in self.random.permutation(list(links))[:3].tolist():
            unused = np.zeros(tours.count, bool)
            unused[list(links)] = True
            tour = [start]
            while len(tour) < len(links):
                last = tour[-1]
                unused[last] = False
                onward = [node for node in links[last] if unused[node]]
                if onward:
                    tour.append(max(onward, key=links[last].__getitem__))
                else:
                    tour.append(int(np.where(unused, tours.weights[last], -np.inf).argmax()))
            self._polish(self.local.improve(tour, tour))

    def perturb(self, rounds: int, until: float) -> None:
        """Run iterated local search for `rounds`, or until the time share `until` is used."""
        tours = self.tours
        tour, total = tours.best, tours.best_total
        losses = tours.weights[tour, np.roll(tour, 1)]
        # Accepting slightly worse tours lets the choice of columns drift to a better region.
        lower, upper = np.percentile(losses, [25, 75])
        temperature = float(upper - lower) / 4 if tours.is_partial else 0.0
        for _ in range(rounds):
            tours.incumbent.check()
            if tours.incumbent.share_of_time() > until:
                return
            exchanges = tours.is_partial and (tours.size < 8 or self.random.random() < 0.8)
            trial = self.local.improve(
                *(self._exchange if exchanges else self._double_bridge)(tour)
            )
            trial_total = tours.total(trial)
            floor = tours.best_total - 10 * temperature
            if trial_total >= max(total - temperature * self.random.exponential(), floor):
                tour, total = trial, trial_total
                tours.offer(tour)

    def _rotated(self, tour: list[int]) -> list[int]:
        start = int(self.random.integers(len(tour)))
        return tour[start:] + tour[:start]

    def _double_bridge(self, tour: list[int]) -> tuple[list[int], list[int]]:
        """Apply a double bridge, which 2-opt cannot undo. Return the tour and nodes touched."""
        tour = self._rotated(tour)
        a, b, c = sorted(self.random.choice(min(len(tour), _KICK_SPAN) - 1, 3, replace=False) + 1)
        ends = [tour[place] for cut in (0, a, b, c) for place in (cut - 1, cut)]
        return tour[:a] + tour[b:c] + tour[a:b] + tour[c:], ends

    def _exchange(self, tour: list[int]) -> tuple[list[int], list[int]]:
        """Swap some nodes for others: drop a run and refill, or add a run and trim."""
        size = len(tour)
        count = int(self.random.integers(1, min(_MOST_EXCHANGED, size - 2) + 1))
        tour = self._rotated(tour)
        if self.random.random() < 0.5:
            changed = [tour[count], tour[-1]]
            tour = tour[count:]
        else:
            changed, taken = [tour[0], tour[-1]], set(tour)
            for _ in range(count):
                near = [n for n in self.tours.neighbors[tour[-1]].tolist() if n not in taken]
                if near:
                    tour.append(near[min(self.random.geometric(0.5), len(near)) - 1])
                    taken.add(tour[-1])
                    changed.append(tour[-1])
        return self._resized(self.local.improve(tour, changed), size)

    def _resized(self, nodes: list[int], size: int) -> tuple[list[int], list[int]]:
        """Insert or drop nodes greedily to reach `size`. Return the tour and the nodes touched."""
        tours, tour, touched = self.tours, list(nodes), []
        weights = tours.weights
        while len(tour) != size:
            tours.incumbent.check()
            ring = np.array([tour[-1], *tour, tour[0]])
            before, here, after = ring[:-2], ring[1:-1], ring[2:]
            if len(tour) > size:
                gains = weights[before, after] - weights[before, here] - weights[here, after]
                place = int(gains.argmax())
                touched += [int(before[place]), int(after[place])]
                del tour[place]
                continue
            outside = np.ones(tours.count, bool)
            outside[here] = False
            # Each edge may take in a neighbour of either end, or failing those any outside node.
            spare = np.full((len(tour), 1), outside.argmax())
            options = np.hstack([tours.neighbors[before], tours.neighbors[here], spare])
            gains = weights[before[:, None], options] + weights[here[:, None], options]
            if len(tour) > 1:
                gains -= weights[before, here][:, None]
            gains[~outside[options]] = -np.inf
            place, option = divmod(int(gains.argmax()), options.shape[1])
            tour.insert(place, int(options[place, option]))
            touched += [int(before[place]), int(here[place]), tour[place]]
        return tour, touched
