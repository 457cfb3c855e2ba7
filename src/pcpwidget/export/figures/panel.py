"""One order of axes, with its lines, titles and weights."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from ...arrays import Floats
from ...view.scene import Scene
from ...weighting import Weights
from . import axis_marks as marks
from .fitting import score_text, spread
from .layers import Layer, pinned_layer
from .lettering import SMALL, TICK
from .lines import draw_pinned, draw_rows
from .page import note_if_empty
from .sheet import Sheet
from .titles import Titles
from .track import Track, slot_room

_LEAST_GAP = {"straight": 58, "arc": 64, "double-arc": 76}
_LEAST_UNEVEN_SHARE = 0.8
_MOST_REACH, _MOST_TICK_WIDTH = 260, 110
_FLIP_ROW, _WEIGHT_ROW, _LEAST_LENGTH = 19, 36, 40
_BAR_WIDTH = 36


def strengths(weights: Weights, values: Floats) -> Floats:
    """From 0 for no weight, or the worst distance, to 1 for the best pair."""
    apart = ~np.eye(len(weights.names), dtype=bool)
    pairs = np.concatenate([m[apart] for m in (weights.values, weights.opposed) if m is not None])
    floor = pairs.min(initial=0)
    return np.asarray(np.clip((values - floor) / (pairs.max(initial=floor) - floor or 1), 0, 1))


class Panel:
    """`arrangement` has the "order", "flipped" and "positions"."""

    def __init__(self, scene: Scene, arrangement: Mapping[str, Any]) -> None:
        self.scene = scene
        self.order: list[str] = arrangement["order"]
        self.flipped, self.positions = arrangement["flipped"], arrangement["positions"]
        self.scales = [scene.scale(name) for name in self.order]
        self.least_gap = _LEAST_GAP[scene["axis_shape"]]
        labels = marks.tick_labels(self.scales[0])
        widest = min(max(map(TICK.width, labels), default=0), _MOST_TICK_WIDTH)
        self.tick_margin = max(widest, 42) + marks.TICK_OFFSET + 12

    @property
    def least_width(self) -> float:
        sides = self.tick_margin + 60 + self.least_gap / 3
        return max(280, sides + (len(self.order) - 1) * self.least_gap)

    def least_height(self, width: float) -> float:
        return self._titles(width).height + _FLIP_ROW + _WEIGHT_ROW + _LEAST_LENGTH

    def _xs(self, width: float) -> list[float]:
        count = len(self.order)
        is_straight = self.scene["axis_shape"] == "straight"
        bulge = 0 if is_straight else min(_MOST_REACH, width / count) / 6
        first, last = self.tick_margin + bulge, width - max(60, 36 + bulge)
        shares = self.positions or (np.linspace(0, 1, count).tolist() if count > 1 else [0.5])
        wanted = [first + (last - first) * share for share in shares]
        return spread(wanted, first, last, self.least_gap * _LEAST_UNEVEN_SHARE)

    def _titles(self, width: float) -> Titles:
        return Titles([self.scene.title(name) for name in self.order], self._xs(width), width)

    def _tracks(self, xs: list[float], top: float, bottom: float) -> list[Track]:
        scene = self.scene
        above, below = slot_room(scene, self.order)
        length = max(10, (bottom - top) / (1 + above + below))
        reach = float(np.diff(xs).min(initial=_MOST_REACH))
        is_bundled = scene["lines"] in ("bundled", "ribbons")
        return [
            Track(
                scale.codes,
                x,
                top + above * length,
                length,
                name in self.flipped,
                scene["axis_shape"],
                reach,
                scene.sections(name) if is_bundled else None,
            )
            for name, scale, x in zip(self.order, self.scales, xs, strict=True)
        ]

    def draw(
        self, sheet: Sheet, top: float, bottom: float, layers: list[Layer], weights: Weights
    ) -> None:
        scene, titles = self.scene, self._titles(sheet.width)
        top, bottom = top + titles.height, bottom - _WEIGHT_ROW
        tracks = self._tracks(list(titles.xs), top + _FLIP_ROW, bottom)
        named = list(zip(self.order, tracks, strict=True))
        draw_rows(sheet, tracks, layers, scene["lines"], scene["ribbon_share"])
        for name, track in named:
            if scene["histograms"]:
                longest = min(40, track.reach / 3, sheet.width - track.x - track.reach / 6 - 4)
                marks.draw_histogram(sheet, scene, name, track, longest)
            marks.draw_axis(sheet, scene, name, track)
            if track.flipped:
                draw_flip_mark(sheet, track.x, top + 7)
        draw_pinned(sheet, tracks, pinned_layer(scene, sheet.theme), scene["lines"])
        note_if_empty(sheet, scene, sheet.width / 2, (top + bottom) / 2)
        titles.draw(sheet, top)
        self._draw_weights(sheet, tracks, bottom + 15, weights)
        bulge = 0 if scene["axis_shape"] == "straight" else tracks[0].reach / 6
        previous = 0.0
        for name, track in named:
            room = track.x - bulge - previous - marks.TICK_OFFSET - 4
            marks.draw_ticks(sheet, scene, name, track, room)
            previous = track.x + bulge * (track.shape == "double-arc")
        for name, track in named:
            marks.draw_bounds(sheet, scene, name, track)

    def _draw_weights(self, sheet: Sheet, tracks: list[Track], y: float, weights: Weights) -> None:
        values = np.array([weights.score(pair, self.flipped) for pair in pairwise(self.order)])
        colors, shares = sheet.colors, strengths(weights, values)
        wholes, levels = [], []
        for (left, right), weight, share in zip(pairwise(tracks), values, shares, strict=True):
            middle = (left.x + right.x) / 2
            start = middle - _BAR_WIDTH / 2
            wholes.append([(start, y), (start + _BAR_WIDTH, y)])
            if share > 0:
                levels.append([(start, y), (start + _BAR_WIDTH * share, y)])
            text = f"{weight:.2f}" if 0.01 <= abs(weight) < 1 else score_text(weight, 2)
            text = text.replace("-", "−")
            sheet.text(middle, y + 11, text, SMALL, colors.muted, "center", over_lines=True)
        sheet.stroke(wholes, colors.rule, 4)
        sheet.stroke(levels, colors.accent, 4, name="weights")


def draw_flip_mark(sheet: Sheet, x: float, y: float) -> None:
    arrow = [[(x, y - 4), (x, y + 4)], [(x - 3, y + 1), (x, y + 4), (x + 3, y + 1)]]
    sheet.stroke(arrow, sheet.colors.accent, 1.5, name="flip")
