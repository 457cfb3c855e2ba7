"""The lines of a scene's gaps as counts over every row of a table in an engine."""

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
from ...rows.rows import Bins, count_blocks
from ...scales.scale import HIGH, LOW, MISSING, OVER, UNDER, Scale, code_at, decode
from .facets import facet_bins

if TYPE_CHECKING:
    from ...engines.rows import RowsInEngine
    from ..scene import Scene

Pair = tuple[str, str]
FINEST, _COARSEST = 256, 16
#: Of all gaps together. It bounds a query's memory, and what is sent to the page.
_MOST_CELLS = 4_200_000
_RAMP_GROUPS = 16
_MOST_KEPT_BYTES = 100_000_000
#: So many rows of the sample at one code, and none beside it, mean that the values are discrete.
_SURELY_DISCRETE = 8


class Levels(NamedTuple):
    """An axis cut into bins, and the least and greatest code at which each bin's rows lie."""

    bins: Bins
    lows: Array
    highs: Array


class Groups(NamedTuple):
    """What tells rows apart besides their ends: colour, and then facet."""

    key: Hashable
    bins: list[Bins]
    #: Of each colour bin, in the palette.
    entries: list[int]
    n_facets: int


@dataclass(frozen=True, eq=False)
class GapCounts:
    names: Pair
    levels: tuple[Levels, Levels]
    groups: Groups
    #: By left bin, right bin, colour and facet: 32-bit counts, a byte plane at a time, deflated.
    packed: bytes

    def cells(self) -> Array:
        planes = np.frombuffer(zlib.decompress(self.packed), np.uint8).reshape(4, -1)
        shape = [each.bins.size for each in self.levels]
        counts = planes.T.copy().view("<u4")
        return counts.reshape(*shape, len(self.groups.entries), self.groups.n_facets)


class Wanted(NamedTuple):
    key: Hashable
    names: Pair
    is_brushed: bool


class ExactCounts:
    """What has been counted of one table, so that a drag or an undo counts only what is new."""

    def __init__(self, rows: "RowsInEngine") -> None:
        self._rows, self._lock = rows, threading.Lock()
        self._gaps: dict[Hashable, GapCounts] = {}
        self._selected: dict[str, int] = {}
        self._completed: WeakKeyDictionary[Scene, list[tuple[GapCounts, bool]]] = (
            WeakKeyDictionary()
        )

    def known_count(self, scene: "Scene") -> int | None:
        return self._selected.get(scene.brush_key) if scene.filter.conditions else self._rows.n_rows

    def count(self, scene: "Scene", monitor: Monitor | None = None) -> int:
        count = self.known_count(scene)
        if count is None:
            count = self._selected[scene.brush_key] = self._rows.count(scene.filter, monitor)
        return count

    def known_gap(self, wanted: Wanted) -> GapCounts | None:
        with self._lock:
            if gap := self._gaps.pop(wanted.key, None):
                self._gaps[wanted.key] = gap
            return gap

    def gap(self, scene: "Scene", pair: Pair, is_brushed: bool) -> GapCounts:
        """One of those that `complete` last counted for the scene."""
        return next(
            gap
            for gap, brushed in self._completed[scene]
            if {*gap.names} == {*pair} and brushed == is_brushed
        )

    def selected_by_facet(self, scene: "Scene") -> Array | None:
        brushed = (gap for gap, is_brushed in self._completed.get(scene, ()) if is_brushed)
        return next((gap.cells().sum(axis=(0, 1, 2), dtype=np.int64) for gap in brushed), None)

    def lacking(self, scene: "Scene", pairs: Iterable[Pair]) -> list[Wanted]:
        return [wanted for wanted in wanted_gaps(scene, pairs) if not self.known_gap(wanted)]

    def complete(
        self, scene: "Scene", pairs: Sequence[Pair], monitor: Monitor | None = None
    ) -> None:
        while not self.count_next(scene, pairs, monitor):
            pass
        known = ((self.known_gap(each), each.is_brushed) for each in wanted_gaps(scene, pairs))
        self._completed[scene] = [(gap, is_brushed) for gap, is_brushed in known if gap]

    def count_next(self, scene: "Scene", pairs: Sequence[Pair], monitor: Monitor | None) -> bool:
        """One query, of the brushed rows first. Returns whether that leaves nothing to count."""
        lacking = self.lacking(scene, pairs)
        now = [wanted for wanted in lacking if wanted.is_brushed] or lacking
        if not now:
            self.count(scene, monitor)
            return True
        steps, groups = _steps(scene, pairs), _groups(scene)
        levels = {name: _levels(scene, name, steps) for wanted in now for name in wanted.names}
        tables = [[*(levels[name].bins for name in each.names), *groups.bins] for each in now]
        names = [*levels, *(name for each in groups.bins for name in each.names)]
        where = scene.filter if now[0].is_brushed else EVERY_ROW
        counted = self._rows.sums(partial(count_blocks, tables), names, where, monitor)
        if now[0].is_brushed:
            self._selected[scene.brush_key] = int(counted[0].sum())
        gaps = {
            key: GapCounts((left, right), (levels[left], levels[right]), groups, _packed(counts))
            for (key, (left, right), _), counts in zip(now, counted, strict=True)
        }
        self._keep(gaps, {wanted.key for wanted in wanted_gaps(scene, pairs)})
        return len(now) == len(lacking) and self.known_count(scene) is not None

    def _keep(self, gaps: dict[Hashable, GapCounts], needed: set[Hashable]) -> None:
        with self._lock:
            self._gaps |= gaps
            size = sum(len(gap.packed) for gap in self._gaps.values())
            for key in [key for key in self._gaps if key not in needed]:
                if size > _MOST_KEPT_BYTES:
                    size -= len(self._gaps.pop(key).packed)


def _packed(counts: Array) -> bytes:
    planes = np.minimum(counts, 2**32 - 1).astype("<u4").reshape(-1, 1).view(np.uint8).T
    # Counts have no repeats to find, but for their runs of zeros.
    deflate = zlib.compressobj(strategy=zlib.Z_RLE)
    return deflate.compress(planes.tobytes()) + deflate.flush()


def gaps_of(order: Sequence[str]) -> list[Pair]:
    """A lone axis is counted against itself."""
    return list(pairwise(order)) or [(order[0], order[0])]


def wanted_gaps(scene: "Scene", pairs: Iterable[Pair]) -> list[Wanted]:
    """Of all rows and, if there is a brush, of the brushed ones. A pair is in the table's order."""
    pairs = list(pairs)
    steps, groups = _steps(scene, pairs), _groups(scene).key
    place = {name: index for index, name in enumerate(scene.table.columns)}
    ordered = dict.fromkeys((a, b) if place[a] <= place[b] else (b, a) for a, b in pairs)
    brushes = ["", scene.brush_key] if scene.filter.conditions else [""]
    return [
        Wanted((*(_levels_key(scene, name, steps) for name in pair), groups, key), pair, bool(key))
        for pair in ordered
        for key in brushes
    ]


def _steps(scene: "Scene", pairs: Sequence[Pair]) -> int:
    groups = _groups(scene)
    cells = _MOST_CELLS / max(len(pairs), 1) / len(groups.entries) / groups.n_facets
    # In round steps, so that one more axis seldom makes all the counts stale.
    return int(np.clip(math.isqrt(int(cells)) // 32 * 32, _COARSEST, FINEST))


def _scale_key(scale: Scale) -> Hashable:
    return scale.column.name, scale.kind, scale.low, scale.high, tuple(scale.column.categories)


def _section_starts(scene: "Scene", name: str) -> tuple[int, ...]:
    """Bins end where sections do, so that ribbons are exact."""
    if scene["lines"] not in ("bundled", "ribbons"):
        return ()
    return tuple(map(code_at, scene.sections(name).edges[1:-1]))


def _levels_key(scene: "Scene", name: str, steps: int) -> Hashable:
    return _scale_key(scene.scale(name)), steps, _section_starts(scene, name)


def _levels(scene: "Scene", name: str, steps: int) -> Levels:
    scale = scene.scale(name)
    count = len(scale.column.categories)
    even = np.linspace(LOW, HIGH + 1, (count if 0 < count <= steps else steps) + 1)[:-1]
    cuts = () if 0 < count <= steps else _section_starts(scene, name)
    lows = np.unique([MISSING, UNDER, *np.ceil(even).astype(int), *cuts, OVER])
    lookup = (np.searchsorted(lows, np.arange(2**16), "right") - 1).astype(np.uint16)
    highs = np.array([MISSING, UNDER, *(lows[3:-1] - 1), HIGH, OVER])
    codes = scale.encode(np.arange(count)) if count else scale.codes
    least, most = np.full(len(lows), 2**16), np.zeros(len(lows), int)
    np.minimum.at(least, lookup[codes], codes)
    np.maximum.at(most, lookup[codes], codes)
    rows = np.bincount(lookup[codes], minlength=len(lows))
    is_discrete = (least == most) & (rows >= (1 if count else _SURELY_DISCRETE))
    ends = (np.where(is_discrete, least, end) for end in (lows, highs))
    return Levels(Bins.by_code(scale, len(lows), lookup), *ends)


def _groups(scene: "Scene") -> Groups:
    column, paint, facet = scene.color_column, scene.paint(), scene.settings.get("facet")

    def build() -> Groups:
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
            return Groups(tuple(keys), bins, entries, 1)
        strips = facet_bins(scene)[1]._replace(names=[facet])
        keys += [facet, tuple(scene.table.columns[facet].categories)]
        return Groups(tuple(keys), [*bins, strips], entries, strips.size)

    return scene.memo.get("groups", (paint, facet and scene.table.columns[facet]), build)
