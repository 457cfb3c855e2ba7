"""A canvas with the browser's conventions: y points down, and later marks go on top.

Its unit is a CSS pixel times the text scale. So all the space reserved for text follows
`font_size`, and only line widths do not.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ..theme import THEME
from .backend import Align, Backend, Box, MinSize, Size, TextLine
from .font_metrics import Font, drawable

USUAL_WIDTH = 960
MARGIN = 14
_COLUMN_WIDTH = 100


class Canvas:
    """Draws on a backend in a theme's colours, and tracks text so that labels do not collide."""

    #: Multiplies the opacity of the strokes and images drawn while it is set.
    strength: float = 1

    def __init__(
        self, backend: Backend, theme: str, wanted: Size, min_size_at: MinSize, scale: float = 1
    ) -> None:
        self.backend, self.theme = backend, backend.auto_theme() if theme == "auto" else theme
        self.colors = getattr(THEME.themes, self.theme)
        (self.width, self.height), resolution = backend.open(
            self.colors.paper, wanted, min_size_at, scale
        )
        #: Canvas units per CSS pixel, and pixels of a saved image per canvas unit.
        self.pixel, self.resolution = 1 / scale, resolution
        self._text_boxes: dict[int, list[Box]] = defaultdict(list)

    def reserve_top(self, height: float) -> None:
        """Move the origin down by `height`. Marks above it have a negative y."""
        self.height -= height
        self.backend.set_origin(height)

    def finish(self) -> None:
        self.backend.finish()

    def stroke(
        self, paths: Iterable[Any], color: Any, width: float, alpha: float = 1, name: str = ""
    ) -> None:
        self.backend.stroke(paths, color, width, alpha * self.strength, name)

    def rule(self, left: float, right: float, y: float) -> None:
        """Draw a horizontal divider."""
        self.stroke([[(left, y), (right, y)]], self.colors.rule, 1)

    def fill(
        self,
        outlines: Iterable[Any],
        color: Any,
        edge: str = "none",
        width: float = 0,
        name: str = "",
    ) -> None:
        self.backend.fill(outlines, color, edge, width, name)

    def image(self, pixels: Array, box: Box, name: str = "", smooth: bool = True) -> None:
        self.backend.image(pixels, box, smooth, self.strength, name)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        font: Font,
        color: str | None = None,
        align: Align = "left",
        *,
        halo: bool = False,
        name: str = "",
    ) -> None:
        """Draw text, which may have several lines, centred vertically on `y`."""
        if not text:
            return
        box = _text_box(x, y, text, font, align)
        for column in _columns(box):
            self._text_boxes[column].append(box)
        fill, outline = color or self.colors.ink, self.colors.paper if halo else None
        for number, line in enumerate(drawable(text).split("\n")):
            baseline = box[1] + (number + 0.5) * font.line_height + 0.34 * font.size
            self.backend.text(TextLine(x, baseline, line, font, fill, align, outline), name)

    def label(
        self, x: float, y: float, text: str, font: Font, color: str, align: Align, name: str = ""
    ) -> None:
        """Draw text with a halo, unless it would leave the canvas or overlap earlier text."""
        left, top, right, bottom = box = _text_box(x, y, text, font, align)
        near = (other for column in _columns(box) for other in self._text_boxes[column])
        overlaps = any(left < o[2] and o[0] < right and top < o[3] and o[1] < bottom for o in near)
        if not overlaps and min(left, top, self.width - right, self.height - bottom) >= 0:
            self.text(x, y, text, font, color, align, halo=True, name=name)


def _text_box(x: float, y: float, text: str, font: Font, align: Align) -> Box:
    width, half = font.width(text), font.height(text) / 2
    left = x - width * {"left": 0, "center": 0.5, "right": 1}[align]
    return left, y - half, left + width, y + half


def _columns(box: Box) -> range:
    """Return the vertical buckets that a box touches, which index text for collision tests."""
    return range(int(box[0] // _COLUMN_WIDTH), int(box[2] // _COLUMN_WIDTH) + 1)


def rectangle(left: float, top: float, right: float, bottom: float) -> Floats:
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)], dtype=float)


def circle(x: float, y: float, radius: float) -> Floats:
    angles = np.linspace(0, 2 * np.pi, 97 if radius > 12 else 21)
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])
