"""A panel: one order of axes, with its lines, titles and weight bars."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ...arrays import Floats
from ...scales.ticks import ticks
from ...view.derived.facets import Facet, histogram
from ...view.scene import Scene
from ...weighting import Weights
from ..backends.backend import Size
from ..backends.canvas import USUAL_WIDTH
from ..backends.font_metrics import SMALL, one_line
from ..layout.axes import PANEL, PanelLayout, frame_for, lay_out, stack_facets, stacked_height
from ..layout.axis_geometry import AxisGeometry
from ..layout.facets import draw_bands
from ..layout.number_text import bar_text
from ..layout.page import Page
from ..layout.sampling import PATH_COST
from ..raster.counted import CountedStrip
from ..theme import SIZES
from .axis import Axis
from .lines import POINTS_IN_A_GAP, draw_pinned, draw_rows
from .shares import ShareRow

#: A figure cannot scroll, so to fit a given size it may be more crowded than the widget.
_TIGHTEST_GAP, _TIGHTEST_STRIP = 30, 32


def strengths(weights: Weights, values: Floats) -> Floats:
    """Scale weights from 0, for no weight or the worst distance, to 1 for the best pair."""
    off_diagonal = ~np.eye(len(weights.names), dtype=bool)
    pairs = np.concatenate(
        [m[off_diagonal] for m in (weights.values, weights.opposed) if m is not None]
    )
    floor = pairs.min(initial=0)
    return np.asarray(np.clip((values - floor) / (pairs.max(initial=floor) - floor or 1), 0, 1))


class Panel:
    """One order of axes. `arrangement` has the keys "order", "flipped" and "positions"."""

    def __init__(
        self, scene: Scene, arrangement: Mapping[str, Any], facets: Sequence[Facet] = ()
    ) -> None:
        self.facets = facets
        self.order, self.flipped = arrangement["order"], arrangement["flipped"]
        self.shares = ShareRow(scene, self.order)
        points = POINTS_IN_A_GAP[scene.settings.lines] + (scene.settings.axis_shape == "double-arc")
        self.row_cost = PATH_COST + points * len(self.order)
        titles = [one_line(scene.title(name)) for name in self.order]
        labels = [tick.label for name in self.order for tick in ticks(scene.scale(name))]
        self._lay_out = partial(
            lay_out, titles, labels, arrangement["positions"], scene.settings.axis_shape
        )
        usual, strip = self._lay_out(USUAL_WIDTH), PANEL.leastFacet if facets else PANEL.leastStrip
        self.min_width = max(280, usual.min_width)
        self.min_height = stacked_height(usual.strip_top, strip, len(facets)) + self.shares.height

    def tightest(self, width: float) -> Size:
        """Return the smallest size at which the panel can be drawn, given a width."""
        layout = self._lay_out(width, _TIGHTEST_GAP)
        height = stacked_height(layout.strip_top, _TIGHTEST_STRIP, len(self.facets))
        return layout.min_width, height + self.shares.height

    def draw(self, page: Page, top: float, bottom: float, weights: Weights) -> None:
        layout = self._lay_out(page.width, _TIGHTEST_GAP)
        self.shares.draw(page, layout.xs, bottom)
        bottom -= self.shares.height + SIZES.weightRow
        tops, height = stack_facets(top + layout.strip_top, bottom, len(self.facets))
        if self.facets:
            draw_bands(page, [at - SIZES.facetRow for at in tops])
        titles_end = tops[0] - (SIZES.facetRow - SIZES.facetSpace if self.facets else 0)
        axes = []
        for place, at in enumerate(tops):
            strip = self._draw_strip(page, layout, place, at, height)
            if not place:
                for i, (axis, title) in enumerate(zip(strip, layout.titles.texts, strict=True)):
                    axis.draw_title(title, titles_end, layout.titles.lift if i % 2 else 0)
            axes += strip
        self._draw_weights(page, layout.xs, tops[-1] + height + 8, weights)
        for axis, max_width in zip(axes, layout.tick_widths * len(tops), strict=True):
            axis.draw_labels(max_width)
        for axis in axes:
            axis.draw_bounds()

    def _draw_strip(
        self, page: Page, layout: PanelLayout, number: int, top: float, height: float
    ) -> list[Axis]:
        """Draw one facet's lines and axes, or the only ones, without their text."""
        scene = page.scene
        if self.facets:
            page.set_rows(self.facets[number].members)
        inset, length = frame_for(list(map(scene.slots, self.order)), height)
        axes = []
        for name, x in zip(self.order, layout.xs, strict=True):
            sections = (
                scene.sections(name) if scene.settings.lines in ("bundled", "ribbons") else None
            )
            sections = sections and replace(sections, of_row=page.drawn(sections.of_row))
            place = (x, top + inset, length, name in self.flipped)
            geometry = AxisGeometry(
                page.drawn(scene.scale(name).codes),
                *place,
                shape=scene.settings.axis_shape,
                reach=layout.reach,
                sections=sections,
            )
            axes.append(Axis(page, name, geometry))
        geometries = [axis.geometry for axis in axes]
        in_engine = None
        if page.is_counted and scene.workspace.counts:
            facet = self.facets[number].number if self.facets else None
            in_engine = CountedStrip(page, self.order, facet)
            in_engine.draw(geometries)
        else:
            draw_rows(page, geometries, scene.settings.lines)
        for name, axis in zip(self.order, axes, strict=True):
            if scene.settings.histograms:
                counted = partial(histogram, scene, number, name) if self.facets else None
                counted = partial(in_engine.histogram, name) if in_engine else counted
                axis.draw_histogram(min(44, 0.4 * layout.reach), counted)
            axis.draw_marks()
        draw_pinned(page, geometries, scene.settings.lines)
        return axes

    def _draw_weights(self, page: Page, xs: list[int], y: float, weights: Weights) -> None:
        values = np.array([weights.score(pair, self.flipped) for pair in pairwise(self.order)])
        # Round caps add to a stroke's length.
        colors, length = page.colors, min([SIZES.weightBar, *(np.diff(xs) - 6)]) - 4 * page.pixel
        largest = np.abs(values[np.isfinite(values)]).max(initial=0)
        wholes, levels = [], []
        for gap, weight, share in zip(
            pairwise(xs), values, strengths(weights, values), strict=True
        ):
            start = (sum(gap) - length) / 2
            wholes.append([(start, y), (start + length, y)])
            if share > 0:
                levels.append([(start, y), (start + length * share, y)])
            text = bar_text(weight, largest)
            page.text(sum(gap) / 2, y + 10, text, SMALL, colors.muted, "center", name="weight")
        page.stroke(wholes, colors.rule, 4)
        color = colors.muted if weights.beats_chance is False else colors.accent
        page.stroke(levels, color, 4, name="weights")
