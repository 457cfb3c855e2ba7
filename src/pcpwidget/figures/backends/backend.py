"""The interface that a Canvas draws through, implemented for matplotlib and for SVG."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from ...arrays import Array, Floats
from .font_metrics import BODY, Font

Size = tuple[float, float]
#: Returns a drawing's minimum size at a given width, which matters because text wraps.
MinSize = Callable[[float], Size]
#: Left, top, right and bottom.
Box = tuple[float, float, float, float]
Align = Literal["left", "center", "right"]


class TextLine(NamedTuple):
    """One line of text, with its position and style."""

    x: float
    baseline: float
    text: str
    font: Font
    color: str
    align: Align
    #: The colour of an outline that keeps it legible over lines.
    halo: str | None


class Backend(ABC):
    """A target for drawing. Positions are in canvas units, and line widths in CSS pixels.

    A colour is "#rrggbb", "none", or RGB or RGBA in 0..1; a list has one for each shape. The `name`
    of a mark lets a user find its artist in the figure.
    """

    #: A preview must be quick: it draws a few rows, and runs no query on an engine.
    is_preview = False
    #: Whether the drawing is for a file, whose size the user may have fixed.
    is_file = False
    #: Marks drawn while this is set are clipped to it.
    clip_box: Box | None = None

    def text_scale(self, font_size: float | None) -> float | None:
        """Return the factor by which text is scaled, or None if no size was asked for."""
        return None if font_size is None else font_size / BODY.page_size

    def auto_theme(self) -> str:
        """Return the theme that "auto" stands for on this backend."""
        return "light"

    @abstractmethod
    def open(
        self, color: str, wanted: Size, min_size_at: MinSize, scale: float
    ) -> tuple[Size, float]:
        """Start a drawing; return its size in units, and the image pixels per unit."""

    @abstractmethod
    def set_origin(self, down: float) -> None:
        """Put y = 0 at `down` units below the top edge."""

    @abstractmethod
    def stroke(self, paths: Any, color: Any, width: float, alpha: float, name: str) -> None: ...

    @abstractmethod
    def fill(self, outlines: Any, color: Any, edge: str, width: float, name: str) -> None: ...

    @abstractmethod
    def dots(self, at: Floats, radius: float, colors: Floats, alpha: float, name: str) -> None: ...

    @abstractmethod
    def image(self, pixels: Array, box: Box, smooth: bool, alpha: float, name: str) -> None: ...

    @abstractmethod
    def text(self, line: TextLine, name: str) -> None: ...

    def finish(self) -> None:  # noqa: B027
        """Warn of whatever could not be drawn as asked."""
