"""A comparison's scoreboard, as a table."""

import math
from typing import Any

from ..backends.canvas import Canvas
from ..backends.font_metrics import BODY, TICK, TITLE, one_line
from ..layout.fitting import fits_within, shorten, wrap
from ..layout.number_text import compact_count_text, score_text, to_fixed
from .heat_map import draw_key

_ROW, _HEAD, _KEY_WIDTH, _TITLE_WIDTH, _SPACE = 24, 34, 22, 220, 14


def optimum_share_text(row: dict[str, Any]) -> str:
    """Format an order's share of the optimum, rounded down so that "100%" means optimal."""
    share = row["share_of_optimum"]
    if share is None:
        return "–"
    return f"{'' if row['optimum_is_proved'] else '≤ '}{math.floor(share * 100 + 1e-9)}%"


def _cells(row: dict[str, Any]) -> list[str]:
    angle, seconds = row["mean_angle"], row["seconds"]
    return [
        *map(score_text, row["scores"].values()),
        optimum_share_text(row),
        compact_count_text(row["crossings"]),
        "–" if angle is None else f"{to_fixed(angle, 1)}°",
        "–" if seconds is None else "< 0.001" if seconds < 0.001 else score_text(seconds, 2),
    ]


class Scoreboard:
    """The scoreboard: a row for each order, with the best score of each measure in bold."""

    def __init__(self, table: list[dict[str, Any]], color_indices: list[int]) -> None:
        self.color_indices = color_indices
        measures = list(table[0]["scores"])
        headings = [name.replace("_", " ", 1) for name in measures]
        headings += ["of optimum", "crossings", "mean angle", "seconds"]
        self.headings = [wrap(one_line(heading), TICK, 50) for heading in headings]
        self.titles = shorten(
            [one_line(row["label"]) for row in table], fits_within(BODY, _TITLE_WIDTH)
        )
        self.cells = [_cells(row) for row in table]
        self.best = [score_text(max(row["scores"][name] for row in table)) for name in measures]
        #: The right edge of each column of numbers.
        self.edges: list[float] = []
        self.width = _KEY_WIDTH + max(map(BODY.width, self.titles))
        for heading, *column in zip(self.headings, *self.cells, strict=True):
            self.width += max(TICK.width(heading), *map(TITLE.width, column)) + _SPACE
            self.edges.append(self.width)
        self.head = max(_HEAD, *(TICK.height(heading) + 8 for heading in self.headings))
        self.height = self.head + _ROW * len(table) + 6

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        colors, top = canvas.colors, top + self.head
        for heading, x in zip(self.headings, self.edges, strict=True):
            y = top - 5 - TICK.height(heading) / 2
            canvas.text(left + x, y, heading, TICK, colors.muted, "right")
        canvas.rule(left, left + self.width, top)
        for place, (title, cells) in enumerate(zip(self.titles, self.cells, strict=True)):
            y = top + _ROW * (place + 0.5)
            canvas.rule(left, left + self.width, y + _ROW / 2)
            draw_key(canvas, left, y, self.color_indices[place])
            canvas.text(left + _KEY_WIDTH, y, title, BODY)
            for i, (text, x) in enumerate(zip(cells, self.edges, strict=True)):
                font = TITLE if i < len(self.best) and text == self.best[i] else BODY
                canvas.text(left + x, y, text, font, align="right", name="board")
