"""2-opt and Or-opt moves on a tour, tried only towards each node's nearest neighbours."""

from collections.abc import Iterable

from .tours import TOLERANCE, Tours

_LONGEST_SEGMENT = 3


class LocalSearch:
    """Local search in plain Python, as a move reads too few numbers to repay numpy's overhead."""

    def __init__(self, tours: Tours) -> None:
        self._check = tours.incumbent.check
        self._weights = [row.data for row in tours.weights]
        self._neighbors: list[list[int]] = tours.neighbors.tolist()
        self._tour: list[int] = []
        self._place: dict[int, int] = {}

    def improve(self, tour: list[int], changed: Iterable[int]) -> list[int]:
        """Apply moves around the `changed` nodes until none improves the tour, and return it."""
        self._tour = list(tour)
        self._place = dict(zip(tour, range(len(tour)), strict=True))
        waiting = dict.fromkeys(node for node in changed if node in self._place)
        visits = 0
        while waiting and len(tour) > 3:
            visits += 1
            if visits % 256 == 0:
                self._check()
            node = waiting.popitem()[0]
            waiting.update(dict.fromkeys(self._move(node, 1) or self._move(node, -1)))
        return self._tour

    def _move(self, a: int, step: int) -> tuple[int, ...]:
        """Try to replace the edge from `a` in direction `step`. Return the nodes touched."""
        tour, place, w = self._tour, self._place, self._weights
        size, here = len(tour), place[a]
        b = tour[(here + step) % size]
        for c in self._neighbors[a]:
            gain = w[a][c] - w[a][b]
            if gain <= 0:
                break
            there = place.get(c)
            if there is None:
                continue
            d = tour[(there + step) % size]
            if d != a and gain + w[b][d] - w[c][d] > TOLERANCE:
                self._reverse((here - (step < 0)) % size, (there - (step < 0)) % size)
                return a, b, c, d
            # Or-opt: move the segment that runs back from `a` to `end` in beside `c`.
            behind = (here - there) * step % size
            for length in range(1, min(_LONGEST_SEGMENT, behind) + 1):
                end = tour[(here - (length - 1) * step) % size]
                before = tour[(here - length * step) % size]
                closed = gain + w[before][b] - w[before][end]
                for side in (1, -1):
                    e = tour[(there + side) % size]
                    if e != end and closed + w[end][e] - w[c][e] > TOLERANCE:
                        segment = [tour[(here - k * step) % size] for k in range(length)]
                        self._relocate(segment, c, side)
                        return a, b, c, e, end, before
        return ()

    def _reverse(self, start: int, stop: int) -> None:
        """Reverse the tour between two edges, each given by the position of its earlier node."""
        low, high = min(start, stop) + 1, max(start, stop) + 1
        self._tour[low:high] = part = self._tour[low:high][::-1]
        self._place.update(zip(part, range(low, high), strict=True))

    def _relocate(self, segment: list[int], anchor: int, side: int) -> None:
        """Put `segment` on one side of `anchor`, with its first node next to it."""
        tour = self._tour
        places = sorted(self._place[node] for node in segment)
        low = min(places[0], self._place[anchor])
        high = max(places[-1], self._place[anchor]) + 1
        for place in reversed(places):
            del tour[place]
        at = tour.index(anchor, low) + (side > 0)
        tour[at:at] = segment[::side]
        self._place.update(zip(tour[low:high], range(low, high), strict=True))
