"""Titles in bands above and below a 3D scene, with leader lines.

Twin: js/src/widgets/plot3d/labels.ts.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..backends.font_metrics import BOUND, TITLE, Font
from ..theme import THEME
from .camera import Foot
from .fitting import shorten, wrap

CALLOUTS = THEME.callouts
Point = tuple[float, float]


class TitlePlacement(NamedTuple):
    """The position of one title in a band."""

    #: The title's centre.
    x: float
    y: float
    is_above: bool
    #: The part of the leader line from the title to the edge of its band.
    stem: list[Point]


class Bands:
    """The title layout that does not depend on the camera. The scene spans `top` to `bottom`."""

    def __init__(self, titles: list[str], width: float, top: float, bottom: float) -> None:
        usable, count = width - 2 * CALLOUTS.edge, len(titles)
        longest = sorted(min(CALLOUTS.mostWidth, TITLE.width(t)) + CALLOUTS.gap for t in titles)

        def fit_in_row(some: int) -> bool:
            return bool(sum(longest[-some:]) <= CALLOUTS.mostRowShare * usable)

        is_one_band = count <= CALLOUTS.mostInOneBand and fit_in_row(count)
        self.above = count if is_one_band else (count + 1) // 2
        #: Two rows are staggered, so that the outer row's leaders pass between inner titles.
        self.rows = 1 if self.above == 1 or fit_in_row(self.above) else 2
        self.font = BOUND if self.rows > 1 else TITLE
        # As in the browser, text is measured at the size of a title.
        smaller = self.font.page_size / TITLE.page_size
        share = 2 * usable / (self.above + 1) if self.rows > 1 else usable
        max_width = min(CALLOUTS.mostWidth, share - CALLOUTS.gap) / smaller
        fitting = CALLOUTS.mostBandShare * (bottom - top) / self.rows // self.font.line_height
        max_lines = min(max(fitting, 1), CALLOUTS.mostLines)
        titles = shorten(
            titles, lambda text: wrap(text, TITLE, max_width, True).count("\n") < max_lines
        )
        self.texts = [wrap(text, TITLE, max_width, True) for text in titles]
        self.widths = [TITLE.width(text) * smaller for text in self.texts]
        self.row_height = max(map(self.font.height, self.texts)) + 3
        band = CALLOUTS.edge + self.rows * self.row_height + CALLOUTS.leaderRoom
        self.width, self.top = width, top + band
        self.bottom = bottom - (band if self.above < count else CALLOUTS.leaderRoom)

    def place_titles(self, feet: Sequence[Foot]) -> list[TitlePlacement]:
        """Place each title as near its axis as the others allow. Far axes get the upper band."""
        by_depth = sorted(range(len(feet)), key=lambda place: -feet[place].depth)
        found = {}
        for outwards, places in ((-1, by_depth[: self.above]), (1, by_depth[self.above :])):
            band = sorted(places, key=lambda place: feet[place].x)
            xs = self._spread([feet[i].x for i in band], [self.widths[i] for i in band])
            inner = (self.top if outwards < 0 else self.bottom) + outwards * CALLOUTS.leaderRoom
            for i, (place, x) in enumerate(zip(band, xs, strict=True)):
                start = inner + outwards * (i % self.rows) * self.row_height
                y = start + outwards * (2 + self.font.height(self.texts[place]) / 2)
                found[place] = TitlePlacement(x, y, outwards < 0, [(x, start), (x, inner)])
        return [found[place] for place in range(len(feet))]

    def leader(self, placement: TitlePlacement, x: float, top: float, bottom: float) -> list[Point]:
        """Return the line from a title to its axis's nearer end; empty if that is out of view."""
        if not 0 <= x <= self.width or bottom < self.top or top > self.bottom:
            return []
        return [
            *placement.stem,
            (x, min(max(top if placement.is_above else bottom, self.top), self.bottom)),
        ]

    def font_for(self, is_visible: bool) -> Font:
        return replace(self.font, bold=is_visible)

    def _spread(self, wanted: list[float], widths: list[float]) -> list[float]:
        """Remove overlaps, by averaging a push to the right and a push to the left."""

        def min_distance(i: int, j: int) -> float:
            if i % self.rows == j % self.rows:
                return float((widths[i] + widths[j]) / 2 + CALLOUTS.gap)
            return float(widths[j if i % 2 else i] + CALLOUTS.gap) / 2

        def pushed(start: list[float], direction: int) -> list[float]:
            xs, places = list(start), range(len(start))
            for i in places[::direction]:
                end = (0 if direction > 0 else self.width) + direction * (
                    CALLOUTS.edge + widths[i] / 2
                )
                before = [
                    xs[j] + direction * min_distance(i, j)
                    for j in (i - direction, i - 2 * direction)
                    if j in places
                ]
                xs[i] = (max if direction > 0 else min)(xs[i], end, *before)
            return xs

        return list(
            np.mean(
                [pushed(pushed(wanted, direction), -direction) for direction in (1, -1)], axis=0
            )
        )
