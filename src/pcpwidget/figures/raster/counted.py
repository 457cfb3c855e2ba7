"""The lines of a table in an engine, drawn a gap at a time from its counts.

Twin: js/src/raster/rows/counted.ts.
"""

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
from ..layout.spread import spread_gap
from ..marks.lines import draw_gap, draw_links
from .layers import Layer, colored_layer, context_layer
from .pieces import Pieces, pieces_of


class CountedStrip:
    """The lines of all rows, or of one facet. The engine must have counted the gaps of `order`."""

    def __init__(self, page: Page, order: Sequence[str], facet: int | None) -> None:
        scene, counts = page.scene, page.scene.workspace.counts
        assert counts is not None
        self.page, self.order, self._pairs = page, order, gaps_of(order)
        self._is_brushed = bool(scene.filter.conditions)
        self._pieces = cache(
            lambda pair, is_brushed: pieces_of(counts.gap(scene, pair, is_brushed), facet)
        )

    def draw(self, geometries: Sequence[AxisGeometry]) -> None:
        style, by_name = (
            self.page.scene.settings.lines,
            dict(zip(self.order, geometries, strict=True)),
        )
        has_links = len(geometries) == 1 or geometries[0].shape == "double-arc"
        for is_selected in (False, True) if self._is_brushed else (True,):
            for left, right in pairwise(self.order):
                layer, ends = self._lines(left, right, by_name, is_selected)
                draw_gap(self.page, *ends, layer, style)
            for name in self.order if has_links else ():
                layer, (geometry, _) = self._lines(name, name, by_name, is_selected)
                draw_links(self.page, geometry, layer)

    def histogram(self, name: str, bins: Bins, where: Filter) -> Array:
        """Return a column's histogram from the counts of a gap beside it, with no query."""
        assert bins.lookup is not None
        pieces = self._pieces_between(name, name, bool(where.conditions))
        return np.bincount(bins.lookup[pieces.ends[name]], pieces.weights, bins.size)

    def _pieces_between(self, left: str, right: str, is_brushed: bool) -> Pieces:
        """Return the weighted lines of the first counted gap that has both columns."""
        return self._pieces(next(p for p in self._pairs if left in p and right in p), is_brushed)

    def _lines(
        self, left: str, right: str, geometries: dict[str, AxisGeometry], is_selected: bool
    ) -> tuple[Layer, tuple[AxisGeometry, AxisGeometry]]:
        """Return a gap's layer, and its two axes with the codes that the layer's rows index."""
        scene, theme = self.page.scene, self.page.theme
        whole = self._pieces_between(left, right, False)
        pieces = self._pieces_between(left, right, is_selected and self._is_brushed)
        rows = np.arange(len(pieces.weights))
        if is_selected:
            colored = colored_layer(scene, theme, "selected", rows[:0])
            layer = replace(colored, rows=rows, entries=pieces.entries, counts=pieces.weights)
        else:
            layer = replace(context_layer(scene, theme, rows), counts=pieces.weights)

        def end(name: str, other: str) -> AxisGeometry:
            geometry, neighbour, codes = geometries[name], geometries[other].side, pieces.ends[name]
            sections = geometry.sections and replace(
                geometry.sections, of_row=self._sections(name, codes)
            )
            if geometry.side and geometry.side.boxes and geometry.keys and neighbour:
                lines = [
                    (p.ends[name], p.ends[other], p.entries, p.weights) for p in (pieces, whole)
                ]
                codes = spread_gap(geometry.side, neighbour, geometry.keys, *lines)
            return replace(geometry, codes=codes, sections=sections, side=None)

        return layer, (end(left, right), end(right, left))

    def _sections(self, name: str, codes: Codes) -> Array:
        """Return the bundling section of each code."""
        sections = self.page.scene.sections(name)
        found = np.searchsorted(list(map(code_at, sections.edges[1:-1])), codes, side="right")
        return np.where(codes == MISSING, sections.count, found).astype(np.uint8)
