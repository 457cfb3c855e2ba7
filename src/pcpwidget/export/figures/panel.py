"""One order of axes, with its lines, titles and weights."""

from collections.abc import Mapping
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ...arrays import Floats
from ...table.ticks import ticks
from ...view.scene import Scene
from ...weighting import Weights
from .axis import Axis
from .fitting import score_text
from .layout import PANEL, frame_for, lay_out
from .lettering import SMALL, one_line
from .lines import draw_pinned, draw_rows
from .look import SIZES
from .page import Page
from .sheet import USUAL_WIDTH
from .track import Track


def strengths(weights: Weights, values: Floats) -> Floats:
    """From 0 for no weight, or the worst distance, to 1 for the best pair."""
    apart = ~np.eye(len(weights.names), dtype=bool)
    pairs = np.concatenate([m[apart] for m in (weights.values, weights.opposed) if m is not None])
    floor = pairs.min(initial=0)
    return np.asarray(np.clip((values - floor) / (pairs.max(initial=floor) - floor or 1), 0, 1))


class Panel:
    """`arrangement` has the "order", "flipped" and "positions"."""

    def __init__(self, scene: Scene, arrangement: Mapping[str, Any]) -> None:
        self.order, self.flipped = arrangement["order"], arrangement["flipped"]
        titles = [one_line(scene.title(name)) for name in self.order]
        labels = [tick.label for name in self.order for tick in ticks(scene.scale(name))]
        self._in = partial(lay_out, titles, labels, arrangement["positions"], scene["axis_shape"])
        self._usual = self._in(USUAL_WIDTH)
        self.least_width = max(280, self._usual.least_width)
        self.least_height = self._usual.strip_top + PANEL.leastStrip + SIZES.weightRow

    def draw(self, page: Page, top: float, bottom: float, weights: Weights) -> None:
        scene, layout = page.scene, self._in(page.width)
        if layout.least_width > page.width:
            # Margins grow with the width, and a figure cannot scroll.
            layout = self._usual
        strip_top, strip_bottom = top + layout.strip_top, bottom - SIZES.weightRow
        inset, length = frame_for(list(map(scene.slots, self.order)), strip_bottom - strip_top)
        shared = {"shape": scene["axis_shape"], "reach": layout.reach}
        axes = []
        for name, x in zip(self.order, layout.xs, strict=True):
            sections = scene.sections(name) if scene["lines"] in ("bundled", "ribbons") else None
            place = (x, strip_top + inset, length, name in self.flipped)
            track = Track(scene.scale(name).codes, *place, **shared, sections=sections)
            axes.append(Axis(page, name, track))
        tracks = [axis.track for axis in axes]
        draw_rows(page, tracks, scene["lines"])
        for i, (axis, title) in enumerate(zip(axes, layout.titles.texts, strict=True)):
            if scene["histograms"]:
                axis.draw_histogram(min(44, 0.4 * layout.reach))
            axis.draw_marks()
            axis.draw_title(title, strip_top, layout.titles.lift if i % 2 else 0)
        draw_pinned(page, tracks, scene["lines"])
        self._draw_weights(page, layout.xs, strip_bottom + 8, weights)
        for axis, room in zip(axes, layout.tick_rooms, strict=True):
            axis.draw_labels(room)
        for axis in axes:
            axis.draw_bounds()

    def _draw_weights(self, page: Page, xs: list[int], y: float, weights: Weights) -> None:
        values = np.array([weights.score(pair, self.flipped) for pair in pairwise(self.order)])
        # Round caps add to a stroke's length.
        colors, length = page.colors, SIZES.weightBar - 4
        wholes, levels = [], []
        for gap, weight, share in zip(
            pairwise(xs), values, strengths(weights, values), strict=True
        ):
            start = (sum(gap) - length) / 2
            wholes.append([(start, y), (start + length, y)])
            if share > 0:
                levels.append([(start, y), (start + length * share, y)])
            text = f"{weight:.2f}" if 0.01 <= abs(weight) < 1 else score_text(weight, 2)
            text = text.replace("-", "−")
            page.text(sum(gap) / 2, y + 10, text, SMALL, colors.muted, "center", name="weight")
        page.stroke(wholes, colors.rule, 4)
        color = colors.muted if weights.beats_chance is False else colors.accent
        page.stroke(levels, color, 4, name="weights")
