"""Titles in bands above and below a 3D scene, with leader lines.

The page's twin is js/src/widgets/plot3d/labels.ts.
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


class Seat(NamedTuple):
    #: The title's middle.
    x: float
    y: float
    is_above: bool
    #: The leader's way from the title to the edge of its band.
    stem: list[Point]


class Bands:
    """All that is the same from every side. The scene has the room from `top` to `bottom`."""

    def __init__(self, titles: list[str], width: float, top: float, bottom: float) -> None:
        usable, count = width - 2 * CALLOUTS.edge, len(titles)
        longest = sorted(min(CALLOUTS.mostWidth, TITLE.width(t)) + CALLOUTS.gap for t in titles)

        def fit_in_row(some: int) -> bool:
            return bool(sum(longest[-some:]) <= CALLOUTS.mostRowShare * usable)

        is_one_band = count <= CALLOUTS.mostInOneBand and fit_in_row(count)
        self.above = count if is_one_band else (count + 1) // 2
        #: Two rows are laid like bricks. Outer leaders pass through the joints.
        self.rows = 1 if self.above == 1 or fit_in_row(self.above) else 2
        self.font = BOUND if self.rows > 1 else TITLE
        # As in the page, text is measured at the size of a title.
        smaller = self.font.page_size / TITLE.page_size
        share = 2 * usable / (self.above + 1) if self.rows > 1 else usable
        room = min(CALLOUTS.mostWidth, share - CALLOUTS.gap) / smaller
        fitting = CALLOUTS.mostBandShare * (bottom - top) / self.rows // self.font.line_height
        most = min(max(fitting, 1), CALLOUTS.mostLines)
        titles = shorten(titles, lambda text: wrap(text, TITLE, room, True).count("\n") < most)
        self.texts = [wrap(text, TITLE, room, True) for text in titles]
        self.widths = [TITLE.width(text) * smaller for text in self.texts]
        self.row_height = max(map(self.font.height, self.texts)) + 3
        band = CALLOUTS.edge + self.rows * self.row_height + CALLOUTS.leaderRoom
        self.width, self.top = width, top + band
        self.bottom = bottom - (band if self.above < count else CALLOUTS.leaderRoom)

    def seats(self, feet: Sequence[Foot]) -> list[Seat]:
        """Far axes have the upper band. Each title is as near to its axis as the others allow."""
        by_depth = sorted(range(len(feet)), key=lambda place: -feet[place].depth)
        found = {}
        for outwards, places in ((-1, by_depth[: self.above]), (1, by_depth[self.above :])):
            band = sorted(places, key=lambda place: feet[place].x)
            xs = self._spread([feet[i].x for i in band], [self.widths[i] for i in band])
            inner = (self.top if outwards < 0 else self.bottom) + outwards * CALLOUTS.leaderRoom
            for i, (place, x) in enumerate(zip(band, xs, strict=True)):
                start = inner + outwards * (i % self.rows) * self.row_height
                y = start + outwards * (2 + self.font.height(self.texts[place]) / 2)
                found[place] = Seat(x, y, outwards < 0, [(x, start), (x, inner)])
        return [found[place] for place in range(len(feet))]

    def leader(self, seat: Seat, x: float, top: float, bottom: float) -> list[Point]:
        """From a title to the nearer end of its axis. Nothing, if the axis is out of sight."""
        if not 0 <= x <= self.width or bottom < self.top or top > self.bottom:
            return []
        return [*seat.stem, (x, min(max(top if seat.is_above else bottom, self.top), self.bottom))]

    def font_for(self, is_seen: bool) -> Font:
        return replace(self.font, bold=is_seen)

    def _spread(self, wanted: list[float], widths: list[float]) -> list[float]:
        """The mean of pushing to the right and to the left, each of which leaves no overlap."""

        def apart(i: int, j: int) -> float:
            if i % self.rows == j % self.rows:
                return float((widths[i] + widths[j]) / 2 + CALLOUTS.gap)
            return float(widths[j if i % 2 else i] + CALLOUTS.gap) / 2

        def pushed(start: list[float], way: int) -> list[float]:
            xs, places = list(start), range(len(start))
            for i in places[::way]:
                end = (0 if way > 0 else self.width) + way * (CALLOUTS.edge + widths[i] / 2)
                before = [xs[j] + way * apart(i, j) for j in (i - way, i - 2 * way) if j in places]
                xs[i] = (max if way > 0 else min)(xs[i], end, *before)
            return xs

        return list(np.mean([pushed(pushed(wanted, way), -way) for way in (1, -1)], axis=0))
