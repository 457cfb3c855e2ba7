"""The backend that draws on a matplotlib Axes."""

import io
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.patheffects import Stroke
from matplotlib.transforms import Bbox, TransformedBbox

from ...arrays import Array, Floats
from ...errors import InputError
from ...warning import warn_the_caller
from .backend import Backend, Box, MinSize, Size, TextLine
from .canvas import rectangle
from .font_metrics import BODY
from .fonts import Label, families_for, family_with

PIXELS_PER_INCH, POINTS_PER_INCH = 96, 72
_NOTEBOOK_DPI = 144
_MIN_DPI = 200


class NotebookFigure(Figure):
    """A Figure that shows itself in a notebook. A plain one does so only once pyplot is used."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return notebook_picture(self)


def notebook_picture(figure: Figure) -> tuple[bytes, dict[str, int]]:
    """Return the figure as a PNG, and the metadata that sets its display width."""
    output = io.BytesIO()
    figure.savefig(output, format="png", dpi=_NOTEBOOK_DPI, facecolor=figure.get_facecolor())
    return output.getvalue(), {"width": round(figure.get_figwidth() * PIXELS_PER_INCH)}


class FileFigure(Figure):
    """A Figure that is about to be saved. Without `inches`, the drawing chooses its size."""

    def __init__(self, inches: Size | None, dpi: float) -> None:
        super().__init__(inches, dpi=dpi)
        self.is_sized = inches is not None


def whole_axes(figure: Figure) -> Axes:
    """Add an Axes that fills the figure."""
    figure.set_layout_engine("none")
    return figure.add_axes((0, 0, 1, 1))


class MatplotlibBackend(Backend):
    """Draws on `ax`, shrinking the drawing if need be, or on a new figure of the wanted size."""

    def __init__(self, ax: Axes | None) -> None:
        if ax is not None and not (isinstance(ax, Axes) and ax.name == "rectilinear"):
            raise InputError(
                f"ax must be one ordinary 2D matplotlib Axes, not {type(ax).__name__}; "
                "make one with: figure, ax = plt.subplots()"
            )
        self._is_new, self.ax = ax is None, ax or whole_axes(NotebookFigure())
        self.figure: Figure = self.ax.figure.figure
        self.is_file = isinstance(self.figure, FileFigure)
        self._is_sized = isinstance(self.figure, FileFigure) and self.figure.is_sized
        self._depth = 0
        self._missing_letters: set[str] = set()

    def text_scale(self, font_size: float | None) -> float | None:
        """Follow `font_size`, or else rcParams["font.size"] if the user changed it."""
        points = mpl.rcParams["font.size"]
        if font_size is not None or points == mpl.rcParamsDefault["font.size"]:
            return super().text_scale(font_size)
        return float(points * PIXELS_PER_INCH / POINTS_PER_INCH / BODY.size)

    def auto_theme(self) -> str:
        is_dark = not self._is_new and sum(to_rgb(self.ax.figure.get_facecolor())) < 1.2
        return "dark" if is_dark else "light"

    def open(
        self, color: str, wanted: Size, min_size_at: MinSize, scale: float
    ) -> tuple[Size, float]:
        ax, figure = self.ax, self.figure
        if self._is_new or self.is_file:
            figure.set_facecolor(color)
            if not self._is_sized:
                figure.set_size_inches(*np.ceil(np.multiply(wanted, scale)) / PIXELS_PER_INCH)
        width, height = np.array(ax.bbox.size) / figure.dpi * PIXELS_PER_INCH / scale
        zoom = self._zoom = _zoom_to_fit((width, height), min_size_at)
        self._size = float(width / zoom), float(height / zoom)
        self._points = zoom * POINTS_PER_INCH / PIXELS_PER_INCH
        self._text_points = self._points * scale
        ax.set_axis_off()
        self._background = PolyCollection([], facecolors=color, linewidths=0)
        self._add(self._background, "")
        self.set_origin(0)
        return self._size, zoom * scale * self._image_dpi() / PIXELS_PER_INCH

    def set_origin(self, down: float) -> None:
        width, height = self._size
        self.ax.set(xlim=(0, width), ylim=(height - down, -down))
        self._background.set_verts([rectangle(0, -down, width, height - down)])

    def stroke(self, paths: Any, color: Any, width: float, alpha: float, name: str) -> None:
        lines = LineCollection(list(paths), colors=color, linewidths=width * self._points)
        lines.set(alpha=alpha, capstyle="round", joinstyle="round")
        self._add(lines, name)

    def fill(self, outlines: Any, color: Any, edge: str, width: float, name: str) -> None:
        shapes = PolyCollection(list(outlines), facecolors=color, edgecolors=edge)
        shapes.set(linewidth=width * self._points, joinstyle="round")
        self._add(shapes, name)

    def dots(self, at: Floats, radius: float, colors: Floats, alpha: float, name: str) -> None:
        dots = EllipseCollection(2 * radius, 2 * radius, 0, units="x", offsets=at)
        dots.set(offset_transform=self.ax.transData, facecolor=colors, linewidth=0)
        dots.set_alpha(alpha)
        self._add(dots, name)

    def image(self, pixels: Array, box: Box, smooth: bool, alpha: float, name: str) -> None:
        left, top, right, bottom = box
        picture = AxesImage(
            self.ax,
            origin="upper",
            extent=(left, right, bottom, top),
            interpolation="hanning" if smooth else "nearest",
            resample=True,
        )
        picture.set_data(pixels)
        if alpha < 1:
            picture.set_alpha(alpha)
        self._add(picture, name)

    def text(self, line: TextLine, name: str) -> None:
        self._missing_letters |= {c for c in line.text if c.isprintable() and not family_with(c)}
        label = Label(line.x, line.baseline, line.text, color=line.color, usetex=False)
        label.set(
            parse_math=False,
            horizontalalignment=line.align,
            fontfamily=families_for(line.text),
            fontsize=line.font.size * self._text_points,
            fontweight="bold" if line.font.bold else "normal",
            fontstyle="italic" if line.font.italic else "normal",
        )
        if line.halo:
            width = line.font.halo_width * self._text_points
            label.halo = Stroke(linewidth=width, foreground=line.halo)
        self._add(label, name)

    def finish(self) -> None:
        if self._missing_letters:
            letters = " ".join(sorted(self._missing_letters)[:8])
            warn_the_caller(
                f"no font that matplotlib knows can draw {letters}, so boxes stand in; install "
                "one that can, such as Noto Sans CJK or Noto Emoji, or save as .html"
            )
        if self._is_sized and self._zoom < 1:
            points = BODY.size * self._text_points
            width, height = np.ceil(self.figure.get_size_inches() / self._zoom * 10) / 10
            warn_the_caller(
                f"this view does not fit that size with text of {points / self._zoom:.1f} points, "
                f"so it has {points:.1f}; use size=({width:g}, {height:g}), a smaller font_size, "
                "or fewer axes"
            )

    def _add(self, artist: Artist, name: str) -> None:
        """Add an artist on top, labelled `_name`: the underscore keeps it out of legends."""
        self._depth += 1
        artist.set(zorder=self._depth * 1e-5, label=f"_{name}")
        self.ax.add_artist(artist)
        if self.clip_box:
            left, top, right, bottom = self.clip_box
            clip_box = Bbox([[left, bottom], [right, top]])
            artist.set_clip_box(TransformedBbox(clip_box, self.ax.transData))

    def _image_dpi(self) -> float:
        """Return the dpi for images: print quality, unless the file's own dpi is known."""
        if self.is_file:
            return float(self.figure.dpi)
        saved = mpl.rcParams["savefig.dpi"]
        return float(max(_MIN_DPI, self.figure.dpi, 0 if saved == "figure" else saved))


def _zoom_to_fit(available: Size, min_size_at: MinSize) -> float:
    """Return the largest zoom, up to 1, at which the drawing fits, by bisection."""

    def fits(zoom: float) -> bool:
        width, height = (side / zoom + 1e-6 for side in available)
        min_size = min_size_at(width)
        return min_size[0] <= width and min_size[1] <= height

    if fits(1):
        return 1
    low, high = 1e-3, 1.0
    for _ in range(11):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low
