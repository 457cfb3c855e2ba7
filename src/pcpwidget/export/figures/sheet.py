"""A matplotlib Axes to draw on as on the page: y down, later things on top.

Its unit is a CSS pixel, times the scale of the text. So all the room made for text follows
`font_size`, and only the widths of lines do not.
"""

import warnings
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.patheffects import Stroke

from ...arrays import Array, Floats
from ...errors import InputError
from .lettering import BODY, Font, Label, families_for, family_with
from .look import LOOK
from .paper import (
    PIXELS_PER_INCH,
    POINTS_PER_INCH,
    FileFigure,
    Needs,
    NotebookFigure,
    Size,
    dpi_of,
    whole_axes,
    zoom_to_fit,
)

USUAL_WIDTH = 960
MARGIN = 14
_COLUMN_WIDTH = 100

Align = Literal["left", "center", "right"]
#: Left, top, right and bottom.
Box = tuple[float, float, float, float]


class Sheet:
    """A new figure is `wanted` large. On an `ax` smaller than it `needs`, everything shrinks."""

    def __init__(
        self, ax: Axes | None, theme: str, wanted: Size, needs: Needs, scale: float = 1
    ) -> None:
        if ax is not None and not (isinstance(ax, Axes) and ax.name == "rectilinear"):
            raise InputError(
                f"ax must be one ordinary 2D matplotlib Axes, not {type(ax).__name__}; "
                "make one with: figure, ax = plt.subplots()"
            )
        if theme == "auto":
            is_dark = ax is not None and sum(to_rgb(ax.figure.get_facecolor())) < 1.2
            theme = "dark" if is_dark else "light"
        self.theme, self.colors = theme, getattr(LOOK.themes, theme)
        is_new, ax = ax is None, ax or whole_axes(NotebookFigure())
        figure = ax.figure
        is_sized = isinstance(figure, FileFigure) and figure.is_sized
        if is_new or isinstance(figure, FileFigure):
            figure.set_facecolor(self.colors.paper)
            if not is_sized:
                figure.figure.set_size_inches(
                    *np.ceil(np.multiply(wanted, scale)) / PIXELS_PER_INCH
                )
        self.ax = ax
        width, height = np.array(ax.bbox.size) / figure.dpi * PIXELS_PER_INCH / scale
        zoom = zoom_to_fit((width, height), needs)
        self.width, self.height = float(width / zoom), float(height / zoom)
        self._points = zoom * POINTS_PER_INCH / PIXELS_PER_INCH
        self._text_points = self._points * scale
        self._is_cramped = is_sized and zoom < 1
        #: The units in a CSS pixel, and the pixels of a saved picture in a unit.
        self.pixel, self.resolution = 1 / scale, zoom * scale * dpi_of(ax) / PIXELS_PER_INCH
        self._zoom = zoom
        self._depth = 0
        self._taken: dict[int, list[Box]] = defaultdict(list)
        self._lacking: set[str] = set()
        ax.set(xlim=(0, self.width), ylim=(self.height, 0))
        ax.set_axis_off()
        whole = rectangle(0, 0, self.width, self.height)
        self._paper = PolyCollection([whole], facecolors=self.colors.paper, linewidths=0)
        self.add(self._paper)

    def set_aside_top(self, height: float) -> None:
        """Move the origin down. What is drawn above it has a negative y."""
        self.height -= height
        self.ax.set_ylim(self.height, -height)
        self._paper.set_verts([rectangle(0, -height, self.width, self.height)])

    def finish(self) -> Figure:
        if self._lacking:
            letters = " ".join(sorted(self._lacking)[:8])
            warnings.warn(
                f"no font that matplotlib knows can draw {letters}, so boxes stand in; install "
                "one that can, such as Noto Sans CJK or Noto Emoji, or save as .html",
                stacklevel=6,
            )
        figure: Figure = self.ax.figure.figure
        if self._is_cramped:
            points = BODY.size * self._text_points
            width, height = np.ceil(figure.get_size_inches() / self._zoom * 10) / 10
            warnings.warn(
                f"this view does not fit that size with text of {points / self._zoom:.1f} points, "
                f"so it has {points:.1f}; use size=({width:g}, {height:g}), a smaller font_size, "
                "or fewer axes",
                stacklevel=9,
            )
        return figure

    def add(self, artist: Artist, name: str = "") -> None:
        """`name` lets a user find it again; its underscore keeps it out of legends."""
        self._depth += 1
        artist.set(zorder=self._depth * 1e-5, label=f"_{name}")
        self.ax.add_artist(artist)

    def stroke(
        self, paths: Iterable[Any], color: Any, width: float, alpha: float = 1, name: str = ""
    ) -> None:
        lines = LineCollection(list(paths), colors=color, linewidths=width * self._points)
        lines.set(alpha=alpha, capstyle="round", joinstyle="round")
        self.add(lines, name)

    def rule(self, left: float, right: float, y: float) -> None:
        self.stroke([[(left, y), (right, y)]], self.colors.rule, 1)

    def fill(
        self,
        outlines: Iterable[Any],
        color: Any,
        edge: str = "none",
        width: float = 0,
        name: str = "",
    ) -> None:
        shapes = PolyCollection(list(outlines), facecolors=color, edgecolors=edge)
        shapes.set(linewidth=width * self._points, joinstyle="round")
        self.add(shapes, name)

    def image(self, pixels: Array, box: Box, name: str = "", smooth: bool = True) -> None:
        left, top, right, bottom = box
        picture = AxesImage(
            self.ax,
            origin="upper",
            extent=(left, right, bottom, top),
            interpolation="hanning" if smooth else "nearest",
            resample=True,
        )
        picture.set_data(pixels)
        self.add(picture, name)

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
        """Centred on `y`."""
        if not text:
            return
        box = _text_box(x, y, text, font, align)
        for column in _columns(box):
            self._taken[column].append(box)
        self._lacking |= {c for c in text if c.isprintable() and not family_with(c)}
        for number, line in enumerate(text.split("\n")):
            baseline = box[1] + (number + 0.5) * font.line_height + 0.34 * font.size
            label = Label(x, baseline, line, color=color or self.colors.ink, usetex=False)
            label.set(
                parse_math=False,
                horizontalalignment=align,
                fontfamily=families_for(line),
                fontsize=font.size * self._text_points,
                fontweight="bold" if font.bold else "normal",
                fontstyle="italic" if font.italic else "normal",
            )
            if halo:
                label.halo = Stroke(linewidth=3 * self._text_points, foreground=self.colors.paper)
            self.add(label, name)

    def label(
        self, x: float, y: float, text: str, font: Font, color: str, align: Align, name: str = ""
    ) -> None:
        """Text with a halo, left out unless it is on the sheet and clear of all text so far."""
        left, top, right, bottom = box = _text_box(x, y, text, font, align)
        near = (other for column in _columns(box) for other in self._taken[column])
        is_taken = any(left < o[2] and o[0] < right and top < o[3] and o[1] < bottom for o in near)
        if not is_taken and min(left, top, self.width - right, self.height - bottom) >= 0:
            self.text(x, y, text, font, color, align, halo=True, name=name)


def _text_box(x: float, y: float, text: str, font: Font, align: Align) -> Box:
    width, half = font.width(text), font.height(text) / 2
    left = x - width * {"left": 0, "center": 0.5, "right": 1}[align]
    return left, y - half, left + width, y + half


def _columns(box: Box) -> range:
    return range(int(box[0] // _COLUMN_WIDTH), int(box[2] // _COLUMN_WIDTH) + 1)


def rectangle(left: float, top: float, right: float, bottom: float) -> Floats:
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)], dtype=float)


def circle(x: float, y: float, radius: float) -> Floats:
    angles = np.linspace(0, 2 * np.pi, 97 if radius > 12 else 21)
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])
