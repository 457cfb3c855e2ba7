"""The compass of a tour: each column's direction in the first two coordinates."""

from ...arrays import Floats
from ..backends.backend import Box
from ..backends.canvas import Canvas, circle
from ..backends.font_metrics import TICK
from ..layout.axes import spread
from ..layout.fitting import fits_within, shorten
from ..theme import THEME

COMPASS = THEME.compass
_LINE = COMPASS.line


def draw_compass(canvas: Canvas, titles: list[str], directions: Floats, box: Box) -> None:
    left, top, right, bottom = box
    x, y = (left + right) / 2, (top + bottom) / 2
    radius = min((right - left) * COMPASS.radiusShare, (bottom - top) / 2 - 20)
    names = shorten(titles, fits_within(TICK, (right - left) / 2 - radius - 12))
    tips = directions * [radius, -radius] + (x, y)
    sizes = (directions**2).sum(axis=1) ** 0.5
    colors, leaders = canvas.colors, []
    for side in (-1, 1):
        # If not all the labels fit, the longest arrows get them.
        own = [i for i in (-sizes).argsort(kind="stable") if (tips[i, 0] < x) == (side < 0)]
        named = sorted(own[: int((bottom - top) / _LINE) - 1], key=lambda i: tips[i, 1])
        places = spread([tips[i, 1] for i in named], top + _LINE, bottom - _LINE, _LINE)
        edge = x + side * (radius + 6)
        for i, place in zip(named, places, strict=True):
            leaders.append([tips[i], (edge - 2 * side, place)])
            color = colors.muted if sizes[i] < COMPASS.faintBelow else colors.ink
            canvas.text(edge, place, names[i], TICK, color, "left" if side > 0 else "right")
    canvas.stroke([circle(x, y, radius), *leaders], colors.rule, 1)
    canvas.stroke([[(x, y), tip] for tip in tips], colors.accent, 1.3, name="directions")
    canvas.fill([circle(across, down, 2.6) for across, down in tips], colors.accent)
