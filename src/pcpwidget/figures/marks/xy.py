"""The linked XY plot under the axes: all rows with the pair's weight, and then each facet."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...arrays import Array, Floats
from ...view.derived.facets import Facet, facet_name, facets
from ...view.derived.scatter import pair_overlay, pair_weights, scatter_pair
from ...view.derived.search import weighs_selection
from ...view.scene import Scene
from ...weighting import Weights
from ...weighting.overlay import Overlay
from ..backends.canvas import MARGIN, circle, rectangle
from ..backends.font_metrics import BODY, SMALL, TICK, TITLE, one_line
from ..layout.fitting import fits_within, truncate, wrap
from ..layout.number_text import score_text, to_precision
from ..layout.page import Page
from ..layout.ruler import XY, Interval, Ruler
from ..raster.layers import Layer, colored_layer, context_layer
from ..raster.pieces import pieces_of
from ..theme import SIZES, THEME, rgba
from .dots import draw_dots
from .lines import draw_highlights

_FACETS_IN_A_ROW = 4
#: The margins around a square, for its titles and labels.
_ABOVE, _BELOW, _RIGHT = 32, 42, 26
_MAX_TEXT_WIDTH = 380
_TICK, _OFFSET = THEME.axis.tickLength, THEME.axis.tickOffset


def xy_height(scene: Scene, share: float = 1) -> float:
    """Return the height of the XY plots, with their squares scaled by `share`."""
    if not scene.settings.scatter:
        return 0
    rows = math.ceil(len(facets(scene)) / _FACETS_IN_A_ROW)
    return float(share * (XY.side + rows * XY.facetSide) + (rows + 1) * (_ABOVE + _BELOW))


def draw_xy(page: Page, top: float, share: float) -> None:
    """Draw the XY plots from `top` down, with their squares scaled by `share`."""
    scene = page.scene
    weights = pair_weights(scene)
    overlay = pair_overlay(scene, weights)
    page.rule(0, page.width, top)
    square = _Square(page, MARGIN, top, share * XY.side, 0.6 * page.width)
    square.draw(None, overlay)
    _draw_weight_text(page, square.left + square.side + _RIGHT + 8, top + _ABOVE, weights, overlay)
    top += square.side + _ABOVE + _BELOW
    side, max_width = share * XY.facetSide, (page.width - MARGIN) / _FACETS_IN_A_ROW
    for place, facet in enumerate(facets(scene)):
        row, column = divmod(place, _FACETS_IN_A_ROW)
        corner = MARGIN + column * max_width, top + row * (side + _ABOVE + _BELOW)
        _Square(page, *corner, side, max_width).draw(facet, Overlay(""))


def _draw_weight_text(
    page: Page, left: float, top: float, weights: Weights, overlay: Overlay
) -> None:
    """Write the pair's weight, row count, p-value and the overlay's note beside the plot."""
    scene, shared, p_values = page.scene, weights.shared_rows, weights.p_values
    weight = weights.score(scatter_pair(scene), scene.settings.flipped)
    is_selection = weighs_selection(scene)
    rows = f"{weights.n_rows:,}{' selected' * is_selection}"
    if weights.n_rows < (scene.selected_count if is_selection else scene.rows.n_rows):
        rows = f"a sample of {rows}"
    facts = [f"Rows: {rows}" if shared is None else f"Rows: {shared[0, 1]:,} of {rows}"]
    if p_values is not None and not np.isnan(p := p_values[0, 1]):
        facts.append(f"p-value: {'< 0.001' if p < 0.001 else to_precision(p, 2)}")
    heading = f"{weights.measure.replace('_', ' ').capitalize()} {score_text(weight)}"
    max_width = min(_MAX_TEXT_WIDTH, page.width - MARGIN - left)
    parts = [(heading, TITLE), *((fact, BODY) for fact in facts), (overlay.note, SMALL)]
    for words, font in parts:
        text = wrap(one_line(words), font, max_width, True)
        color = page.colors.muted if font is SMALL else None
        page.text(left, top + font.height(text) / 2, text, font, color, name="xy weight")
        top += font.height(text) + 5


def _outline(cells: list[Floats]) -> list[list[tuple[float, ...]]]:
    """Return the edges that no two cells share, which show where dense dots hide the shading."""
    edges: set[frozenset[tuple[float, ...]]] = set()
    for corners in cells:
        edges ^= {frozenset(map(tuple, edge)) for edge in pairwise([*corners, corners[0]])}
    return sorted(sorted(edge) for edge in edges if len(edge) == 2)


class _Square:
    """One square scatter plot, with its axes."""

    def __init__(
        self, page: Page, corner: float, top: float, max_side: float, max_width: float
    ) -> None:
        scene = page.scene
        self.page, self._corner, self.top = page, corner, top + _ABOVE
        x, y = scatter_pair(scene)
        up = Ruler(scene, y, max_side, True).labels(XY.mostLabel, lambda _: SIZES.tickLine)
        inset = max([24, *(TICK.width(text) for _, text, _ in up)]) + _OFFSET
        self.left, self.side = corner + inset, max(40, min(max_side, max_width - inset - _RIGHT))
        self.x, self.y = Ruler(scene, x, self.side, False), Ruler(scene, y, self.side, True)

    def draw(self, facet: Facet | None, overlay: Overlay) -> None:
        page, x, y, scene = self.page, self.x, self.y, self.page.scene
        page.set_rows(facet.members if facet else None)
        colors, whole = page.colors, (0, self.side)
        margins = [self._box(x.interval(code, code), whole) for code in x.margins]
        margins += [self._box(whole, y.interval(code, code)) for code in y.margins]
        page.fill(margins, colors.wash)
        cells = self._draw_grid(overlay) if overlay.bands else []
        box = self.left, self.top, self.left + self.side, self.top + self.side
        for layer, (across, up) in self._layers(facet):
            draw_dots(page, box, layer, self._dots(across, up), (across, up))
        page.stroke(_outline(cells), colors.caution, 1, 0.55)
        if overlay.line:
            across, up = np.array(overlay.line).T
            page.stroke([self._points(x.at(across), y.at(up))], colors.ink, 1.5, name="xy fit")
        if {x.name, y.name} & set(scene.settings.brushes):
            boxes = [self._box(a, b) for a in x.passed() for b in y.passed()]
            page.fill(boxes, rgba(colors.accent, 0.07), colors.accent, SIZES.brushEdge, "xy box")
        self._draw_axes(facet)
        if len(page.pinned.rows):
            dots = self._dots(*self._codes())[page.pinned.rows]
            draw_highlights(page, [circle(a, b, 5) for a, b in dots])

    def _codes(self) -> tuple[Array, Array]:
        return self.page.drawn(self.x.scale.codes), self.page.drawn(self.y.scale.codes)

    def _layers(self, facet: Facet | None) -> Iterator[tuple[Layer, tuple[Array, Array]]]:
        """Yield each layer with the codes that its rows index: the table's, or counted cells'."""
        scene, theme, pair = self.page.scene, self.page.theme, (self.x.name, self.y.name)
        counts = scene.workspace.counts
        if not (counts and self.page.is_counted):
            for layer in self.page.layers:
                yield layer, self._codes()
            return
        is_brushed = bool(scene.filter.conditions)
        for is_selected in (False, True) if is_brushed else (True,):
            gap = counts.gap(scene, pair, is_selected and is_brushed)
            ends, entries, sizes = pieces_of(gap, facet.number if facet else None)
            rows = np.arange(len(sizes))
            layer = context_layer(scene, theme, rows)
            if is_selected:
                colored = colored_layer(scene, theme, "selected", rows[:0])
                layer = replace(colored, rows=rows, entries=entries)
            if len(rows):
                yield replace(layer, counts=sizes), (ends[pair[0]], ends[pair[1]])

    def _draw_grid(self, overlay: Overlay) -> list[Floats]:
        """Draw the overlay's grid, and return the corners of its shaded cells."""
        page, side = self.page, self.side
        across = [self.x.interval(*band) for band in overlay.bands[0]]
        up = [self.y.interval(*band) for band in overlay.bands[1]]
        cells = [self._box(across[i], up[j]) for i, j in overlay.cells]
        page.fill(cells, rgba(page.colors.caution, 0.09), name="xy cells")
        lines = [self._points([at, at], [0, side]) for at in np.unique(across)[1:-1]]
        lines += [self._points([0, side], [at, at]) for at in np.unique(up)[1:-1]]
        page.stroke(lines, page.colors.rule, 0.6, name="xy grid")
        return cells

    def _draw_axes(self, facet: Facet | None) -> None:
        page, side, left, bottom = self.page, self.side, self.left, self.top + self.side
        lines, muted = [self._points([0, 0, side], [side, 0, 0])], page.colors.muted
        for at, text, is_margin in self.x.labels(max(self.x.band - 4, XY.leastLabel), TICK.width):
            below, color = bottom + _OFFSET + SIZES.tickLine / 2, muted if is_margin else None
            page.text(left + at, below, text, TICK, color, "center", name="xy tick")
            lines += [] if is_margin else [self._points([at, at], [0, -_TICK])]
        for at, text, is_margin in self.y.labels(XY.mostLabel, lambda _: SIZES.tickLine):
            color = muted if is_margin else None
            page.text(left - _OFFSET, bottom - at, text, TICK, color, "right", name="xy tick")
            lines += [] if is_margin else [self._points([0, -_TICK], [at, at])]
        page.stroke(lines, page.colors.ink, SIZES.spine, 0.75, "xy axes")
        across, up = (one_line(page.scene.title(each.name)) for each in (self.x, self.y))
        above = f"↑ {up}"
        if facet:
            above = one_line(
                f"{page.scene.title(facet_name(page.scene))}: {facet.label.strip() or '(blank)'}"
            )
        above = truncate(above, fits_within(TITLE, left + side - self._corner))
        page.text(self._corner, self.top - 15, above, TITLE, name="xy title")
        across = truncate(f"{across} →", fits_within(TITLE, side))
        page.text(left + side / 2, bottom + 30, across, TITLE, None, "center", name="xy title")

    def _points(self, across: Floats | list[float], up: Floats | list[float]) -> Floats:
        return np.column_stack([np.add(self.left, across), np.subtract(self.top + self.side, up)])

    def _dots(self, across: Array, up: Array) -> Floats:
        return self._points(self.x.places(across), self.y.places(up))

    def _box(self, across: Interval, up: Interval) -> Floats:
        bottom = self.top + self.side
        return rectangle(
            self.left + across[0], bottom - up[1], self.left + across[1], bottom - up[0]
        )
