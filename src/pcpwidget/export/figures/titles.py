"""Axis titles: side by side if whole words allow it, else on two levels, shortened if need be."""

from collections.abc import Sequence

from .fitting import shorten, wrap
from .lettering import TITLE, one_line
from .sheet import Sheet

_MOST_LINES = 3
_SPACE = 8


class Titles:
    def __init__(self, titles: Sequence[str], xs: Sequence[float], width: float) -> None:
        self.xs, self.width = xs, width
        titles = [one_line(title) for title in titles]
        rooms = self._rooms(1)
        self.texts = [wrap(title, TITLE, room) for title, room in zip(titles, rooms, strict=True)]
        #: How far every second title is raised.
        self.lift = 0.0
        self.height = max(map(TITLE.height, self.texts))
        if not all(map(_fits, self.texts, rooms)):
            self._stagger(titles)

    def _rooms(self, step: int) -> list[float]:
        """How wide each title can be, if its neighbours are `step` axes away."""
        xs, rooms = self.xs, []
        for i, x in enumerate(xs):
            apart = [abs(xs[j] - x) for j in (i - step, i + step) if 0 <= j < len(xs)]
            rooms.append(min([2 * x, 2 * (self.width - x), *apart]) - _SPACE)
        return rooms

    def _stagger(self, titles: list[str]) -> None:
        rooms = self._rooms(2)
        narrowest = min(rooms)
        short = shorten(titles, lambda text: _fits(wrap(text, TITLE, narrowest, True), narrowest))
        self.texts = []
        for title, cut, room in zip(titles, short, rooms, strict=True):
            whole = wrap(title, TITLE, room, True)
            self.texts.append(whole if _fits(whole, room) else wrap(cut, TITLE, narrowest, True))
        lower, upper = (max(map(TITLE.height, self.texts[i::2]), default=0) for i in (0, 1))
        self.lift = lower + 4
        self.height = lower + (upper and upper + 4)

    def draw(self, sheet: Sheet, bottom: float) -> None:
        lifts = [self.lift * (i % 2) for i in range(len(self.xs))]
        places = list(zip(self.xs, lifts, self.texts, strict=True))
        # A raised title has a line down to its axis, if its lower neighbours leave a way.
        leaders = []
        for x, lift, text in places:
            y = bottom - lift - TITLE.height(text) / 2
            sheet.text(x, y, text, TITLE, align="center", name="title")
        for x, lift, _ in places:
            if lift and sheet.is_free((x - 1, bottom - lift + 1, x + 1, bottom)):
                leaders.append([(x, bottom - lift + 2), (x, bottom + 4)])
        sheet.stroke(leaders, sheet.colors.rule, 1)


def _fits(text: str, room: float) -> bool:
    return text.count("\n") < _MOST_LINES and TITLE.width(text) <= room
