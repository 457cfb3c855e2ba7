"""Saving pages and figures, so that a failure leaves an existing file intact."""

import base64
import io
import os
import shutil
import uuid
from collections.abc import Callable, Set
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError, PcpError, unknown
from ..table.brushes import is_listlike
from ..view.settings import checks

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FORMATS = (".html", ".png", ".svg", ".pdf")
_DPI, _STILL_DPI = 200, 100
_DPI_RANGE, _INCH_RANGE = (10, 2400), (0.5, 200)
#: This also limits the images within an SVG or PDF. More would take gigabytes.
_MAX_PIXELS = 150e6


def require_matplotlib(purpose: str) -> None:
    if find_spec("matplotlib") is None:
        raise PcpError(f"{purpose} needs matplotlib; install it with: pip install matplotlib")


def save(
    path: str | os.PathLike[str],
    page: Callable[[], str],
    draw: Callable[["Axes"], "Figure"],
    dpi: Any = None,
    size: Any = None,
) -> None:
    """Write the HTML from `page()` or the figure from `draw(ax)`, as the path's suffix says."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f'save takes a path such as "plot.html", not {path!r}')
    target = Path(path).expanduser()
    suffix = target.suffix.lower()
    if suffix not in _FORMATS:
        raise unknown("file type", suffix, _FORMATS, str(path))
    target = target.resolve()
    if not target.parent.is_dir():
        raise InputError(f"the folder {str(target.parent)!r} does not exist; make it first")
    if target.is_dir():
        raise InputError(f"{str(target)!r} is a folder; choose another name")
    if suffix == ".html":
        if dpi is not None or size is not None:
            raise InputError(
                "dpi and size are for .png, .svg and .pdf; a page fills the browser's width, "
                "and is as tall as the height setting"
            )
        _write_atomically(target, page().encode())
        return
    _write_atomically(target, _figure_file(draw, suffix[1:], dpi, size))


def _figure_file(draw: Callable[["Axes"], "Figure"], file_type: str, dpi: Any, size: Any) -> bytes:
    """Check `dpi` and `size`, draw the figure, and return the bytes of its file."""
    resolution = _DPI if dpi is None else checks.number("dpi", dpi, *_DPI_RANGE)
    inches = None if size is None else _checked_size(size)
    require_matplotlib("a static figure")
    from ..figures.backends.matplotlib_backend import FileFigure, whole_axes

    if inches:
        _check_pixels(inches, resolution)
    if inches and file_type == "png":
        # matplotlib rounds down, and 4.1 * 100 is a little under 410.
        width, height = ((round(side * resolution) + 1e-6) / resolution for side in inches)
        inches = width, height
    figure = draw(whole_axes(FileFigure(inches, resolution)))
    if dpi is not None:
        _check_pixels((figure.get_figwidth(), figure.get_figheight()), resolution)
    return _rendered(figure, file_type, resolution)


def _checked_size(size: Any) -> tuple[float, float]:
    sides = list(size) if is_listlike(size) and not isinstance(size, Set) else []
    if len(sides) != 2:
        raise InputError(f"size must be (width, height) in inches, such as (7, 4), not {size!r}")
    width, height = (checks.number("each side of size, in inches,", s, *_INCH_RANGE) for s in sides)
    return width, height


def _check_pixels(inches: tuple[float, float], dpi: float) -> None:
    width, height = (round(side * dpi) for side in inches)
    if width * height > _MAX_PIXELS:
        raise InputError(
            f"a picture of {width:,} by {height:,} pixels is too large; lower dpi or size"
        )


def still_picture(figure: "Figure") -> str:
    """Return a figure as a base64 PNG, for the cell output of a widget with `still=True`."""
    return base64.b64encode(_rendered(figure, "png", _STILL_DPI)).decode()


def _rendered(figure: "Figure", file_type: str, dpi: float) -> bytes:
    from matplotlib import rc_context

    output = io.BytesIO()
    # A style's "tight" box would change the size.
    with rc_context({"savefig.bbox": "standard"}):
        figure.savefig(output, format=file_type, dpi=dpi, facecolor=figure.get_facecolor())
    return output.getvalue()


def _write_atomically(target: Path, content: bytes) -> None:
    """Write a file atomically, keeping the permissions of an existing one."""
    temporary = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        temporary.write_bytes(content)
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
