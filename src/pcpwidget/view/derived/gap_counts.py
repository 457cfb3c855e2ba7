"""The lines between adjacent axes as 2D histograms, counted over every row in an engine."""

import math
import threading
import zlib
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...arrays import Array
from ...color.paint import RAMP_STEPS
from ...progress import Monitor
from ...rows.filters import EVERY_ROW
from ...rows.rows import Bins, Queries, count_blocks
from ...scales.scale import HIGH, LOW, MISSING, OVER, UNDER, Scale, code_at, decode
from .facets import facet_bins

if TYPE_CHECKING:
    from ..scene import Scene

Pair = tuple[str, str]
#: The most and the fewest bins along an axis.
_MAX_BINS, _MIN_BINS = 256, 16
#: The limit on the histogram cells of all gaps together. It bounds a query's memory, and what is
#: sent to the page.
_MAX_CELLS = 4_200_000
_RAMP_GROUPS = 16
_MAX_CACHE_BYTES = 100_000_000
#: A bin is discrete if it has this many sampled rows, and all of them have one code.
_MIN_DISCRETE_ROWS = 8


class AxisBins(NamedTuple):
    """An axis cut into bins, and the least and greatest code at which each bin's rows lie."""

    bins: Bins
    lows: Array
    highs: Array


class RowGroups(NamedTuple):
    """The bins that split a gap's counts further: by colour, and then by facet."""

    key: Hashable
    bins: list[Bins]
    #: The palette entry of each colour bin.
    entries: list[int]
    n_facets: int


@dataclass(frozen=True, eq=False)
class GapCounts:
    """The histogram of the lines between two axes."""

    names: Pair
    levels: tuple[AxisBins, AxisBins]
    groups: RowGroups
    #: By left bin, right bin, colour and facet: 32-bit counts, a byte plane at a time, deflated.
    packed: bytes

    def cells(self) -> Array:
        """Unpack the counts, indexed by left bin, right bin, colour and facet."""
        planes = np.frombuffer(zlib.decompress(self.packed), np.uint8).reshape(4, -1)
        shape = [each.bins.size for each in self.levels]
        counts = planes.T.copy().view("<u4")
        return counts.reshape(*shape, len(self.groups.entries), self.groups.n_facets)


class GapRequest(NamedTuple):
    """A histogram that a scene needs: of all rows or of the brushed ones, with its cache key."""

    key: Hashable
    names: Pair
    is_brushed: bool


class ExactCounts:
    """The cache of one table's exact counts, so that a drag or an undo queries only what is new."""

    def __init__(self, rows: Queries) -> None:
        self._rows, self._lock = rows, threading.Lock()
        self._gaps: dict[Hashable, GapCounts] = {}
        self._selected: dict[str, int] = {}
        self._completed: WeakKeyDictionary[Scene, list[tuple[GapCounts, bool]]] = (
            WeakKeyDictionary()
        )

    def known_count(self, scene: "Scene") -> int | None:
        """Return the exact number of selected rows, or None if that needs a query."""
        return self._selected.get(scene.brush_key) if scene.filter.conditions else self._rows.n_rows

    def count(self, scene: "Scene", monitor: Monitor | None = None) -> int:
        count = self.known_count(scene)
        if count is None:
            count = self._selected[scene.brush_key] = self._rows.count(scene.filter, monitor)
        return count

    def known_gap(self, request: GapRequest) -> GapCounts | None:
        """Return a cached histogram, if any, and mark it as recently used."""
        with self._lock:
            if gap := self._gaps.pop(request.key, None):
                self._gaps[request.key] = gap
            return gap

    def gap(self, scene: "Scene", pair: Pair, is_brushed: bool) -> GapCounts:
        """Return one of the histograms that `complete` last counted for the scene."""
        return next(
            gap
            for gap, brushed in self._completed[scene]
            if {*gap.names} == {*pair} and brushed == is_brushed
        )

    def selected_by_facet(self, scene: "Scene") -> Array | None:
        """Return the selected rows per facet, if `complete` has counted the scene's brushes."""
        brushed = (gap for gap, is_brushed in self._completed.get(scene, ()) if is_brushed)
        return next((gap.cells().sum(axis=(0, 1, 2), dtype=np.int64) for gap in brushed), None)

    def uncounted(self, scene: "Scene", pairs: Iterable[Pair]) -> list[GapRequest]:
        """Return the requests for the scene's histograms that are not cached."""
        return [request for request in gap_requests(scene, pairs) if not self.known_gap(request)]

    def complete(
        self, scene: "Scene", pairs: Sequence[Pair], monitor: Monitor | None = None
    ) -> None:
        """Run queries until the scene lacks no counts, and keep its histograms for `gap`."""
        while not self.count_next(scene, pairs, monitor):
            pass
        known = ((self.known_gap(each), each.is_brushed) for each in gap_requests(scene, pairs))
        self._completed[scene] = [(gap, is_brushed) for gap, is_brushed in known if gap]

    def count_next(self, scene: "Scene", pairs: Sequence[Pair], monitor: Monitor | None) -> bool:
        """Run the next query, brushed rows first. Return whether nothing is left to count."""
        uncounted = self.uncounted(scene, pairs)
        batch = [request for request in uncounted if request.is_brushed] or uncounted
        if not batch:
            self.count(scene, monitor)
            return True
        n_bins, groups = _bins_per_axis(scene, pairs), _groups(scene)
        levels = {
            name: _axis_bins(scene, name, n_bins) for request in batch for name in request.names
        }
        tables = [[*(levels[name].bins for name in each.names), *groups.bins] for each in batch]
        names = [*levels, *(name for each in groups.bins for name in each.names)]
        where = scene.filter if batch[0].is_brushed else EVERY_ROW
        counted = self._rows.sums(partial(count_blocks, tables), names, where, monitor)
        if batch[0].is_brushed:
            self._selected[scene.brush_key] = int(counted[0].sum())
        gaps = {
            key: GapCounts((left, right), (levels[left], levels[right]), groups, _packed(counts))
            for (key, (left, right), _), counts in zip(batch, counted, strict=True)
        }
        self._store(gaps, {request.key for request in gap_requests(scene, pairs)})
        return len(batch) == len(uncounted) and self.known_count(scene) is not None

    def _store(self, gaps: dict[Hashable, GapCounts], needed: set[Hashable]) -> None:
        """Cache histograms, and evict the least recently used that are not `needed` if full."""
        with self._lock:
            self._gaps |= gaps
            size = sum(len(gap.packed) for gap in self._gaps.values())
            for key in [key for key in self._gaps if key not in needed]:
                if size > _MAX_CACHE_BYTES:
                    size -= len(self._gaps.pop(key).packed)


def _packed(counts: Array) -> bytes:
    planes = np.minimum(counts, 2**32 - 1).astype("<u4").reshape(-1, 1).view(np.uint8).T
    # Run-length coding is enough, as runs of zeros are the only repeats in counts.
    deflate = zlib.compressobj(strategy=zlib.Z_RLE)
    return deflate.compress(planes.tobytes()) + deflate.flush()


def gaps_of(order: Sequence[str]) -> list[Pair]:
    """Return the pairs of adjacent axes. A lone axis is paired with itself."""
    return list(pairwise(order)) or [(order[0], order[0])]


def gap_requests(scene: "Scene", pairs: Iterable[Pair]) -> list[GapRequest]:
    """Return a request for each pair over all rows and, with a brush, over the brushed rows.

    Each pair is put in the table's order.
    """
    pairs = list(pairs)
    n_bins, groups = _bins_per_axis(scene, pairs), _groups(scene).key
    position = {name: index for index, name in enumerate(scene.table.columns)}
    ordered = dict.fromkeys((a, b) if position[a] <= position[b] else (b, a) for a, b in pairs)
    brushes = ["", scene.brush_key] if scene.filter.conditions else [""]
    return [
        GapRequest(
            (*(_axis_bins_key(scene, name, n_bins) for name in pair), groups, key), pair, bool(key)
        )
        for pair in ordered
        for key in brushes
    ]


def _bins_per_axis(scene: "Scene", pairs: Sequence[Pair]) -> int:
    """Return the number of bins along an axis that keeps all gaps within `_MAX_CELLS`."""
    groups = _groups(scene)
    cells = _MAX_CELLS / max(len(pairs), 1) / len(groups.entries) / groups.n_facets
    # A multiple of 32, so that one more axis seldom makes all the counts stale.
    return int(np.clip(math.isqrt(int(cells)) // 32 * 32, _MIN_BINS, _MAX_BINS))


def _scale_key(scale: Scale) -> Hashable:
    return scale.column.name, scale.kind, scale.low, scale.high, tuple(scale.column.categories)


def _section_starts(scene: "Scene", name: str) -> tuple[int, ...]:
    """Return the codes at which an axis's sections start. Bins break there, for exact ribbons."""
    if scene.settings.lines not in ("bundled", "ribbons"):
        return ()
    return tuple(map(code_at, scene.sections(name).edges[1:-1]))


def _axis_bins_key(scene: "Scene", name: str, n_bins: int) -> Hashable:
    return _scale_key(scene.scale(name)), n_bins, _section_starts(scene, name)


def _axis_bins(scene: "Scene", name: str, n_bins: int) -> AxisBins:
    """Cut an axis into even bins, or one per category, plus those for values off the axis."""
    scale = scene.scale(name)
    count = len(scale.column.categories)
    even = np.linspace(LOW, HIGH + 1, (count if 0 < count <= n_bins else n_bins) + 1)[:-1]
    cuts = () if 0 < count <= n_bins else _section_starts(scene, name)
    lows = np.unique([MISSING, UNDER, *np.ceil(even).astype(int), *cuts, OVER])
    lookup = (np.searchsorted(lows, np.arange(2**16), "right") - 1).astype(np.uint16)
    highs = np.array([MISSING, UNDER, *(lows[3:-1] - 1), HIGH, OVER])
    codes = scale.encode(np.arange(count)) if count else scale.codes
    least, most = np.full(len(lows), 2**16), np.zeros(len(lows), int)
    np.minimum.at(least, lookup[codes], codes)
    np.maximum.at(most, lookup[codes], codes)
    rows = np.bincount(lookup[codes], minlength=len(lows))
    is_discrete = (least == most) & (rows >= (1 if count else _MIN_DISCRETE_ROWS))
    ends = (np.where(is_discrete, least, end) for end in (lows, highs))
    return AxisBins(Bins.by_code(scale, len(lows), lookup), *ends)


def _groups(scene: "Scene") -> RowGroups:
    column, paint, facet = scene.color_column, scene.paint(), scene.settings.get("facet")

    def build() -> RowGroups:
        bins, entries, keys = [], [0], []
        if column is not None:
            scale = (scene.unaligned_scale if paint.ticks else scene.scale)(column.name)
            classes = sorted(paint.swatches, key=lambda swatch: swatch.code)
            entries = [swatch.entry for swatch in classes]
            lookup = np.searchsorted([swatch.code for swatch in classes], np.arange(2**16))
            if paint.ticks:
                step = np.minimum(decode(np.arange(2**16)) * _RAMP_GROUPS, _RAMP_GROUPS - 1)
                lookup = step.astype(int) + len(classes)
                lookup[MISSING] = 0
                middles = (np.arange(_RAMP_GROUPS) + 0.5) / _RAMP_GROUPS * (RAMP_STEPS - 1)
                entries += middles.round().astype(int).tolist()
            entries = entries or [0]
            lookup = np.minimum(lookup, len(entries) - 1).astype(np.uint8)
            bins.append(Bins.by_code(scale, len(entries), lookup))
            keys += [_scale_key(scale), tuple(entries)]
        if facet is None:
            return RowGroups(tuple(keys), bins, entries, 1)
        strips = facet_bins(scene)[1]._replace(names=[facet])
        keys += [facet, tuple(scene.table.columns[facet].categories)]
        return RowGroups(tuple(keys), [*bins, strips], entries, strips.size)

    return scene.memo.get("groups", (paint, facet and scene.table.columns[facet]), build)
