"""The lines of a table in an engine, drawn a gap at a time from its counts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np

from ...arrays import Array, Codes
from ...rows.filters import Filter
from ...rows.rows import Bins
from ...scales.scale import MISSING, code_at
from ...view.derived.gap_counts import gaps_of
from ..layout.axis_geometry import AxisGeometry
from ..layout.page import Page
from ..layout.spread import spread_weighted
from ..marks.lines import draw_gap, draw_links
from .layers import Layer, colored_layer, context_layer
from .pieces import Pieces, pieces_of


class CountedStrip:
    """Of all rows, or of one facet's. The engine must have counted the gaps of `order`."""

    def __init__(self, page: Page, order: Sequence[str], facet: int | None) -> None:
        scene, counts = page.scene, page.scene.workspace.counts
        assert counts is not None
        self.page, self.order, self._pairs = page, order, gaps_of(order)
        self._is_brushed = bool(scene.filter.conditions)
        self._pieces = cache(
            lambda pair, is_brushed: pieces_of(counts.gap(scene, pair, is_brushed), facet)
        )

    def draw(self, tracks: Sequence[AxisGeometry]) -> None:
        style, by_name = self.page.scene["lines"], dict(zip(self.order, tracks, strict=True))
        has_links = len(tracks) == 1 or tracks[0].shape == "double-arc"
        for is_selected in (False, True) if self._is_brushed else (True,):
            for left, right in pairwise(self.order):
                layer, ends = self._lines(left, right, by_name, is_selected)
                draw_gap(self.page, *ends, layer, style)
            for name in self.order if has_links else ():
                layer, (track, _) = self._lines(name, name, by_name, is_selected)
                draw_links(self.page, track, layer)

    def histogram(self, name: str, bins: Bins, where: Filter) -> Array:
        assert bins.lookup is not None
        pieces = self._beside(name, name, bool(where.conditions))
        return np.bincount(bins.lookup[pieces.ends[name]], pieces.weights, bins.size)

    def _beside(self, left: str, right: str, is_brushed: bool) -> Pieces:
        return self._pieces(next(p for p in self._pairs if left in p and right in p), is_brushed)

    def _lines(
        self, left: str, right: str, tracks: dict[str, AxisGeometry], is_selected: bool
    ) -> tuple[Layer, tuple[AxisGeometry, AxisGeometry]]:
        scene, theme = self.page.scene, self.page.theme
        whole = self._beside(left, right, False)
        pieces = self._beside(left, right, is_selected and self._is_brushed)
        rows = np.arange(len(pieces.weights))
        if is_selected:
            colored = colored_layer(scene, theme, "selected", rows[:0])
            layer = replace(colored, rows=rows, entries=pieces.entries, counts=pieces.weights)
        else:
            layer = replace(context_layer(scene, theme, rows), counts=pieces.weights)

        def end(name: str, other: str) -> AxisGeometry:
            track, neighbour, codes = tracks[name], tracks[other].side, pieces.ends[name]
            sections = track.sections and replace(
                track.sections, of_row=self._sections(name, codes)
            )
            if track.side and track.side.boxes and track.keys and neighbour:
                lines = [
                    (p.ends[name], p.ends[other], p.entries, p.weights) for p in (pieces, whole)
                ]
                codes = spread_weighted(track.side, neighbour, track.keys, *lines)
            return replace(track, codes=codes, sections=sections, side=None)

        return layer, (end(left, right), end(right, left))

    def _sections(self, name: str, codes: Codes) -> Array:
        sections = self.page.scene.sections(name)
        found = np.searchsorted(list(map(code_at, sections.edges[1:-1])), codes, side="right")
        return np.where(codes == MISSING, sections.count, found).astype(np.uint8)
