"""Each column's direction in a tour's scatter display."""

from ...arrays import Floats
from .fitting import shorten, spread, within
from .lettering import TICK
from .sheet import Box, Sheet, circle

_LINE = TICK.line_height + 1.5
#: A column that shows less than this is named faintly.
_WEAK = 0.2


def draw_compass(sheet: Sheet, titles: list[str], directions: Floats, box: Box) -> None:
    left, top, right, bottom = box
    x, y = (left + right) / 2, (top + bottom) / 2
    radius = min((right - left) / 4.8, (bottom - top) / 2.4)
    names = shorten(titles, within(TICK, (right - left) / 2 - radius - 12))
    tips = directions * [radius, -radius] + (x, y)
    sizes = (directions**2).sum(axis=1) ** 0.5
    colors, leaders = sheet.colors, []
    for side in (-1, 1):
        # Where not all can be named, the longest are.
        own = [i for i in (-sizes).argsort(kind="stable") if (tips[i, 0] < x) == (side < 0)]
        named = sorted(own[: int((bottom - top) / _LINE) - 1], key=lambda i: tips[i, 1])
        places = spread([tips[i, 1] for i in named], top + _LINE / 2, bottom - _LINE / 2, _LINE)
        edge = x + side * (radius + 10)
        for i, place in zip(named, places, strict=True):
            leaders.append([tips[i], (edge - 3 * side, place)])
            color = colors.muted if sizes[i] < _WEAK else colors.ink
            sheet.text(edge, place, names[i], TICK, color, "left" if side > 0 else "right")
    sheet.stroke([circle(x, y, radius), *leaders], colors.rule, 1)
    sheet.stroke([[(x, y), tip] for tip in tips], colors.ink, 1.2, 0.8, "directions")
    sheet.fill([circle(across, down, 2.2) for across, down in tips], colors.ink)
