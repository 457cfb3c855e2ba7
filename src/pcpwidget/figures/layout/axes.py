"""Where a panel's axes and titles go. Shared test vectors hold it to js/src/layout/axes.ts."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...scales.scale import MISSING_HEIGHT, SLOT_OFFSET
from ..backends.font_metrics import TICK, TITLE
from ..theme import SIZES, THEME
from .fitting import shorten, wrap
from .number_text import round_half_up

PANEL = THEME.panel
_UNDER_TITLES = 6


class Titles(NamedTuple):
    texts: list[str]
    #: How far every second title is raised, where they would not fit side by side.
    lift: float
    height: float


class PanelLayout(NamedTuple):
    #: What the axes need, however much is available.
    least_width: float
    xs: list[int]
    reach: float
    #: The room on the left of each axis.
    tick_rooms: list[float]
    titles: Titles
    strip_top: float


def spread(wanted: Sequence[float], first: float, last: float, least: float) -> list[float]:
    """The nearest places to some rising ones, within bounds, that are `least` apart."""
    steps = least * np.arange(len(wanted))
    pushed = np.maximum.accumulate(np.maximum(np.subtract(wanted, steps), first))
    return list(np.minimum(pushed, last - steps.max(initial=0)) + steps)


def frame_for(slots: Sequence[Mapping[str, int]], height: float) -> tuple[float, float]:
    """The top and the length of axes in a strip, leaving room for the slots that some need."""
    above = SLOT_OFFSET if any(each["under"] or each["over"] for each in slots) else 0
    below = -MISSING_HEIGHT if any(each["missing"] for each in slots) else above
    length = max(10, math.floor((height - 2 * PANEL.stripEdge) / (1 + above + below)))
    return PANEL.stripEdge + round_half_up(above * length) - 0.5, length


def lay_out_titles(titles: list[str], xs: Sequence[float], width: float) -> Titles:
    """Side by side if whole words allow it, else on two levels, shortened if need be."""

    def room(i: int, step: int) -> float:
        apart = [abs(xs[j] - xs[i]) for j in (i - step, i + step) if 0 <= j < len(xs)]
        return float(min(2 * xs[i], 2 * (width - xs[i]), *apart) - PANEL.titleSpace)

    def fits(text: str, room: float) -> bool:
        return bool(text.count("\n") < PANEL.mostTitleLines and TITLE.width(text) <= room)

    texts = [wrap(title, TITLE, room(i, 1)) for i, title in enumerate(titles)]
    if all(fits(text, room(i, 1)) for i, text in enumerate(texts)):
        return Titles(texts, 0, max(map(TITLE.height, texts)))
    narrowest = min(room(i, 2) for i in range(len(xs)))
    short = shorten(titles, lambda text: fits(wrap(text, TITLE, narrowest, True), narrowest))
    for i, title in enumerate(titles):
        whole = wrap(title, TITLE, room(i, 2), True)
        texts[i] = whole if fits(whole, room(i, 2)) else wrap(short[i], TITLE, narrowest, True)
    lower, upper = (max(map(TITLE.height, texts[level::2] or [""])) for level in (0, 1))
    return Titles(texts, lower + 3, lower + 3 + upper)


def stack(strip_top: float, bottom: float, facets: int) -> tuple[list[float], float]:
    """The top of each strip, and their height. A facet has a row above it, for its name."""
    if not facets:
        return [strip_top], bottom - strip_top
    top = strip_top - _UNDER_TITLES
    step = (bottom - top) // facets
    return [top + i * step + SIZES.facetRow for i in range(facets)], step - SIZES.facetRow


def stacked_height(strip_top: float, strip: float, facets: int) -> float:
    """Of a panel whose strips are `strip` tall."""
    strips = facets * (strip + SIZES.facetRow) - _UNDER_TITLES if facets else strip
    return float(strip_top + strips + SIZES.weightRow)


def lay_out(
    titles: list[str],
    ticks: list[str],
    positions: list[float] | None,
    shape: str,
    available: float,
    least_gap: float = PANEL.leastGap,
) -> PanelLayout:
    """`ticks` are the labels of all the axes."""
    count, offset = len(titles), THEME.axis.tickOffset
    arcs = {"straight": 0, "arc": 1, "double-arc": 2}[shape]
    bulge = min(PANEL.mostReach, max(PANEL.leastGap, available / count)) / 6 if arcs else 0
    widest = max((TICK.width(label[:40]) for label in ticks), default=0)
    longest_word = max(TITLE.width(wrap(title[:200], TITLE, 0)) for title in titles)
    side = max(PANEL.leastSide, min(longest_word / 2 + 6, PANEL.mostSide, available / 12))
    first = round_half_up(max(side, max(30, min(widest, available / 9)) + offset + 8 + bulge))
    right = round_half_up(max(side, 30 + bulge))
    least_width = first + right + (count - 1) * least_gap
    width = max(available, least_width)
    span = width - right - first
    shares = positions or [i / (count - 1) if count > 1 else 0.5 for i in range(count)]
    wanted = [first + span * share for share in shares]
    apart = min(PANEL.leastUnevenGap, span / max(1, count - 1))
    xs = [round_half_up(x) for x in spread(wanted, first, first + span, apart)]
    gaps = [b - a for a, b in pairwise(xs)]
    reach = min([PANEL.mostReach, *(gap if positions else span // (count - 1) for gap in gaps)])
    rooms = [xs[0] - bulge - 2 - offset, *(gap - arcs * reach / 6 - 4 - offset for gap in gaps)]
    laid_out = lay_out_titles(titles, xs, width)
    strip_top = laid_out.height + SIZES.flipRow + _UNDER_TITLES
    return PanelLayout(least_width, xs, reach, rooms, laid_out, strip_top)
