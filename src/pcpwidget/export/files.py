"""Saving, so that a failure leaves an existing file as it was."""

import base64
import io
import os
import shutil
import uuid
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError, PcpError, unknown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = (".html", ".png", ".svg", ".pdf")
_DPI, _STILL_DPI = 200, 100


def require_matplotlib(purpose: str) -> None:
    if find_spec("matplotlib") is None:
        raise PcpError(f"{purpose} needs matplotlib; install it with: pip install matplotlib")


def save(
    path: str | os.PathLike[str], page: Callable[[], str], figure: Callable[[], "Figure"]
) -> None:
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
    content = page().encode() if suffix == ".html" else _rendered(figure(), suffix[1:], _DPI)
    _replace(target, content)


def still_picture(figure: "Figure") -> str:
    return base64.b64encode(_rendered(figure, "png", _STILL_DPI)).decode()


def _rendered(figure: "Figure", file_type: str, dpi: int) -> bytes:
    output = io.BytesIO()
    figure.savefig(output, format=file_type, dpi=dpi, facecolor=figure.get_facecolor())
    return output.getvalue()


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
