"""The figure that a sheet lies on, and how large its text is."""

import io
from collections.abc import Callable

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .lettering import BODY

PIXELS_PER_INCH, POINTS_PER_INCH = 96, 72
_NOTEBOOK_DPI = 144
_LEAST_DPI = 200

Size = tuple[float, float]
#: The least size that a drawing needs, given the width it gets, as text wraps.
Needs = Callable[[float], Size]


class NotebookFigure(Figure):
    """A notebook shows a plain Figure as a picture only once pyplot has been used."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return notebook_picture(self)


def notebook_picture(figure: Figure) -> tuple[bytes, dict[str, int]]:
    """A PNG, and the width to show it at."""
    output = io.BytesIO()
    figure.savefig(output, format="png", dpi=_NOTEBOOK_DPI, facecolor=figure.get_facecolor())
    return output.getvalue(), {"width": round(figure.get_figwidth() * PIXELS_PER_INCH)}


class FileFigure(Figure):
    """One that is about to be saved. Without `inches`, what is drawn on it chooses its size."""

    def __init__(self, inches: Size | None, dpi: float) -> None:
        super().__init__(inches, dpi=dpi)
        self.is_sized = inches is not None


def whole_axes(figure: Figure) -> Axes:
    figure.set_layout_engine("none")
    return figure.add_axes((0, 0, 1, 1))


def dpi_of(ax: Axes) -> float:
    """Of images. A figure that is handed over may be saved at any, so it gets a print's."""
    if isinstance(ax.figure, FileFigure):
        return float(ax.figure.dpi)
    saved = mpl.rcParams["savefig.dpi"]
    return float(max(_LEAST_DPI, ax.figure.dpi, 0 if saved == "figure" else saved))


def text_scale(font_size: float | None) -> float | None:
    """What `font_size`, or else a changed `font.size`, multiplies text by. None if neither does."""
    if font_size is not None:
        return font_size / BODY.page_size
    points = mpl.rcParams["font.size"]
    if points == mpl.rcParamsDefault["font.size"]:
        return None
    return float(points * PIXELS_PER_INCH / POINTS_PER_INCH / BODY.size)


def zoom_to_fit(available: Size, needs: Needs) -> float:
    """1, or as much less as it takes."""

    def fits(zoom: float) -> bool:
        width, height = (side / zoom + 1e-6 for side in available)
        least = needs(width)
        return least[0] <= width and least[1] <= height

    if fits(1):
        return 1
    low, high = 1e-3, 1.0
    for _ in range(11):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low
