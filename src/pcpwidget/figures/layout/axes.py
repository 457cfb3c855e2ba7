"""Where a panel's axes and titles go. Twin: js/src/layout/axes.ts."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...scales.scale import MISSING_HEIGHT, OUT_OF_RANGE_OFFSET
from ..backends.font_metrics import TICK, TITLE
from ..theme import SIZES, THEME
from .fitting import shorten, wrap
from .number_text import round_half_up

PANEL = THEME.panel
_UNDER_TITLES = 6


class Titles(NamedTuple):
    """The wrapped titles of a panel's axes."""

    texts: list[str]
    #: How far every second title is raised, where they would not fit side by side.
    lift: float
    height: float


class PanelLayout(NamedTuple):
    """The horizontal layout of a panel, and where its first strip of axes starts."""

    #: The width that the axes need, whatever is available.
    min_width: float
    xs: list[int]
    #: The gap width by which arcs and bundles are scaled.
    reach: float
    #: The width free for tick labels on the left of each axis.
    tick_widths: list[float]
    titles: Titles
    strip_top: float


def spread(wanted: Sequence[float], first: float, last: float, min_gap: float) -> list[float]:
    """Move ascending positions `min_gap` apart, keeping them between `first` and `last`."""
    steps = min_gap * np.arange(len(wanted))
    pushed = np.maximum.accumulate(np.maximum(np.subtract(wanted, steps), first))
    return list(np.minimum(pushed, last - steps.max(initial=0)) + steps)


def frame_for(slots: Sequence[Mapping[str, int]], height: float) -> tuple[float, float]:
    """Return the top and length of axes in a strip, leaving space for the slots they need.

    Slots hold missing and out-of-range values. Twin: `frameFor` in js/src/layout/shape.ts.
    """
    above = OUT_OF_RANGE_OFFSET if any(each["under"] or each["over"] for each in slots) else 0
    below = -MISSING_HEIGHT if any(each["missing"] for each in slots) else above
    length = max(10, math.floor((height - 2 * PANEL.stripEdge) / (1 + above + below)))
    return PANEL.stripEdge + round_half_up(above * length) - 0.5, length


def lay_out_titles(titles: list[str], xs: Sequence[float], width: float) -> Titles:
    """Set titles side by side if whole words fit, else staggered, and shortened if need be."""

    def max_width(i: int, step: int) -> float:
        spacing = [abs(xs[j] - xs[i]) for j in (i - step, i + step) if 0 <= j < len(xs)]
        return float(min(2 * xs[i], 2 * (width - xs[i]), *spacing) - PANEL.titleSpace)

    def fits(text: str, max_width: float) -> bool:
        return bool(text.count("\n") < PANEL.mostTitleLines and TITLE.width(text) <= max_width)

    texts = [wrap(title, TITLE, max_width(i, 1)) for i, title in enumerate(titles)]
    if all(fits(text, max_width(i, 1)) for i, text in enumerate(texts)):
        return Titles(texts, 0, max(map(TITLE.height, texts)))
    narrowest = min(max_width(i, 2) for i in range(len(xs)))
    short = shorten(titles, lambda text: fits(wrap(text, TITLE, narrowest, True), narrowest))
    for i, title in enumerate(titles):
        whole = wrap(title, TITLE, max_width(i, 2), True)
        texts[i] = whole if fits(whole, max_width(i, 2)) else wrap(short[i], TITLE, narrowest, True)
    lower, upper = (max(map(TITLE.height, texts[level::2] or [""])) for level in (0, 1))
    return Titles(texts, lower + 3, lower + 3 + upper)


def stack_facets(strip_top: float, bottom: float, facets: int) -> tuple[list[float], float]:
    """Return the top of each strip, and their height. A facet has a header row above it."""
    if not facets:
        return [strip_top], bottom - strip_top
    top = strip_top - _UNDER_TITLES
    step = (bottom - top) // facets
    return [top + i * step + SIZES.facetRow for i in range(facets)], step - SIZES.facetRow


def stacked_height(strip_top: float, strip: float, facets: int) -> float:
    """Return the height of a panel whose strips are each `strip` tall."""
    strips = facets * (strip + SIZES.facetRow) - _UNDER_TITLES if facets else strip
    return float(strip_top + strips + SIZES.weightRow)


def lay_out(
    titles: list[str],
    ticks: list[str],
    positions: list[float] | None,
    shape: str,
    available: float,
    min_gap: float = PANEL.leastGap,
) -> PanelLayout:
    """Lay out a panel in the `available` width. `ticks` are the tick labels of all its axes."""
    count, offset = len(titles), THEME.axis.tickOffset
    arcs = {"straight": 0, "arc": 1, "double-arc": 2}[shape]
    bulge = min(PANEL.mostReach, max(PANEL.leastGap, available / count)) / 6 if arcs else 0
    widest = max((TICK.width(label[:40]) for label in ticks), default=0)
    longest_word = max(TITLE.width(wrap(title[:200], TITLE, 0)) for title in titles)
    side = max(PANEL.leastSide, min(longest_word / 2 + 6, PANEL.mostSide, available / 12))
    first = round_half_up(max(side, max(30, min(widest, available / 9)) + offset + 8 + bulge))
    right = round_half_up(max(side, 30 + bulge))
    min_width = first + right + (count - 1) * min_gap
    width = max(available, min_width)
    span = width - right - first
    shares = positions or [i / (count - 1) if count > 1 else 0.5 for i in range(count)]
    wanted = [first + span * share for share in shares]
    spacing = min(PANEL.leastUnevenGap, span / max(1, count - 1))
    xs = [round_half_up(x) for x in spread(wanted, first, first + span, spacing)]
    gaps = [b - a for a, b in pairwise(xs)]
    reach = min([PANEL.mostReach, *(gap if positions else span // (count - 1) for gap in gaps)])
    tick_widths = [
        xs[0] - bulge - 2 - offset,
        *(gap - arcs * reach / 6 - 4 - offset for gap in gaps),
    ]
    laid_out = lay_out_titles(titles, xs, width)
    strip_top = laid_out.height + SIZES.flipRow + _UNDER_TITLES
    return PanelLayout(min_width, xs, reach, tick_widths, laid_out, strip_top)
