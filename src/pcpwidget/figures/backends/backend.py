"""What a sheet's marks end up on: a matplotlib figure (paper.py), or SVG text (sketch.py)."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from ...arrays import Array, Floats
from .font_metrics import BODY, Font

Size = tuple[float, float]
#: The least size that a drawing needs, given the width it gets, as text wraps.
Needs = Callable[[float], Size]
#: Left, top, right and bottom.
Box = tuple[float, float, float, float]
Align = Literal["left", "center", "right"]


class TextLine(NamedTuple):
    x: float
    baseline: float
    text: str
    font: Font
    color: str
    align: Align
    #: The colour of an outline that keeps it legible over lines.
    halo: str | None


class Backend(ABC):
    """Places are in a sheet's units, and widths of lines in CSS pixels.

    A colour is "#rrggbb", "none", or RGB or RGBA in 0..1; a list has one for each shape.
    """

    #: A sketch is drawn at once: from a few rows, and with nothing that an engine must count.
    is_preview = False
    #: Whether it is for a file, whose size may have been asked for.
    is_file = False
    #: What is drawn is cut off outside this.
    window: Box | None = None

    def text_scale(self, font_size: float | None) -> float | None:
        """What text is multiplied by, if anything asks for that."""
        return None if font_size is None else font_size / BODY.page_size

    def own_theme(self) -> str:
        return "light"

    @abstractmethod
    def open(self, color: str, wanted: Size, needs: Needs, scale: float) -> tuple[Size, float]:
        """Gives its size in units, and the pixels of an image in a unit."""

    @abstractmethod
    def set_origin(self, down: float) -> None: ...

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
        """Warns of whatever could not be drawn as asked."""
