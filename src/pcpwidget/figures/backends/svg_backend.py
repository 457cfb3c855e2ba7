"""The backend that writes SVG previews. It needs no matplotlib, and leaves fonts to the viewer."""

import base64
import struct
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from functools import cache
from html import escape
from itertools import groupby
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ...color.palettes import to_hex
from .backend import Backend, Box, MinSize, Size, TextLine
from .font_metrics import measured_by

#: Coordinates are written as integers, with this many steps to a canvas unit.
_STEPS_PER_UNIT = 4
#: Fonts of nearly the same widths, one of which every system has.
_FAMILY = "Helvetica,Arial,'Liberation Sans',sans-serif"
_WIDTHS = {"ijl'|": 0.25, " .,:;!Ift/[]": 0.3, "r-()": 0.36, "mwMW%@…→": 0.92}
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def preview_svg(draw: Callable[[Backend], None]) -> str:
    """Call `draw` with an SVG backend, and return the document."""
    backend = SvgBackend()
    with measured_by(_estimated_advance):
        draw(backend)
    return backend.svg()


@cache
def _estimated_advance(letter: str, bold: bool) -> float:
    """Estimate a letter's width in ems, as the viewer's font is unknown."""
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.05
    usual = 0.72 if letter.isupper() else 0.57
    width = next((width for letters, width in _WIDTHS.items() if letter in letters), usual)
    return width + 0.05 * bold


class SvgBackend(Backend):
    """Collects marks as compact SVG elements."""

    is_preview = True

    def __init__(self) -> None:
        self._marks: list[tuple[Box | None, str, str]] = []
        self._origin = 0.0

    def open(
        self, color: str, wanted: Size, min_size_at: MinSize, scale: float
    ) -> tuple[Size, float]:
        min_size = min_size_at(wanted[0])
        self._size = max(wanted[0], min_size[0]), max(wanted[1], min_size[1])
        self._background, self._scale = color, scale
        return self._size, scale

    def set_origin(self, down: float) -> None:
        self._origin = down

    def stroke(self, paths: Any, color: Any, width: float, alpha: float, name: str) -> None:
        if alpha:
            pen = f'stroke-width="{self._thickness(width)}" stroke-opacity="{alpha:.3g}"'
            pen += ' fill="none"'
            self._add_paths(_outlines(paths), "stroke", color, pen)

    def fill(self, outlines: Any, color: Any, edge: str, width: float, name: str) -> None:
        pen = f'stroke="{edge}" stroke-width="{self._thickness(width)}"'
        self._add_paths([f"{each}z" for each in _outlines(outlines)], "fill", color, pen)

    def dots(self, at: Floats, radius: float, colors: Floats, alpha: float, name: str) -> None:
        pen = f'stroke-width="{_to_steps(2 * radius)}" stroke-opacity="{alpha:.3g}"'
        self._add_paths([f"M{_to_steps(x)} {_to_steps(y)}h0" for x, y in at], "stroke", colors, pen)

    def image(self, pixels: Array, box: Box, smooth: bool, alpha: float, name: str) -> None:
        source = f"data:image/png;base64,{base64.b64encode(_png(pixels)).decode()}"
        self._add(f'<image {_rect_attributes(box)} preserveAspectRatio="none" href="{source}"/>')

    def text(self, line: TextLine, name: str) -> None:
        font = line.font
        style = f'font-size="{_to_steps(font.page_size)}" fill="{line.color}"'
        style += f' text-anchor="{_ANCHORS[line.align]}"'
        style += ' font-weight="bold"' * font.bold + ' font-style="italic"' * font.italic
        if line.halo:
            style += f' stroke="{line.halo}" stroke-width="{_to_steps(font.halo_width)}"'
        escaped = escape(line.text, quote=False)
        self._add(
            f'<text x="{_to_steps(line.x)}" y="{_to_steps(line.baseline)}">{escaped}</text>', style
        )

    def svg(self) -> str:
        (width, height), top = self._size, -self._origin
        view = f"0 {_to_steps(top)} {_to_steps(width)} {_to_steps(height)}"
        size = f'width="{round(width * self._scale)}" height="{round(height * self._scale)}"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
            f'viewBox="{view}" font-family="{_FAMILY}" stroke-linecap="round" '
            f'stroke-linejoin="round"><style>text{{paint-order:stroke}}</style>'
            f'<rect {_rect_attributes((0, top, width, top + height))} fill="{self._background}"/>'
            f"{''.join(self._body())}</svg>"
        )

    def _thickness(self, width: float) -> str:
        return f"{width * _STEPS_PER_UNIT / self._scale:.3g}"

    def _add(self, element: str, style: str = "") -> None:
        self._marks.append((self.clip_box, style, element))

    def _add_paths(self, outlines: list[str], paint: str, color: Any, pen: str) -> None:
        if not outlines:
            return
        paints = _paints(paint, color)
        if len(set(paints)) == 1:
            self._add("".join(f'<path d="{each}"/>' for each in outlines), f"{pen} {paints[0]}")
        else:
            pairs = zip(outlines, paints, strict=True)
            self._add("".join(f'<path d="{each}" {own}/>' for each, own in pairs), pen)

    def _body(self) -> Iterator[str]:
        """Yield the marks, grouping consecutive ones that share a clip box and a style."""
        for number, (clip_box, marks) in enumerate(groupby(self._marks, lambda mark: mark[0])):
            if clip_box:
                yield f'<clipPath id="w{number}"><rect {_rect_attributes(clip_box)}/></clipPath>'
            yield f'<g clip-path="url(#w{number})">' if clip_box else "<g>"
            for style, alike in groupby(marks, lambda mark: mark[1]):
                yield f"<g {style}>{''.join(element for *_, element in alike)}</g>"
            yield "</g>"


def _to_steps(length: float) -> int:
    """Convert canvas units to the integer coordinates of the SVG."""
    return round(length * _STEPS_PER_UNIT)


def _rect_attributes(box: Box) -> str:
    left, top, right, bottom = map(_to_steps, box)
    return f'x="{left}" y="{top}" width="{right - left}" height="{bottom - top}"'


def _outlines(paths: Any) -> list[str]:
    """Return each path's `d` attribute. Arrays are vectorised, as they may hold many lines."""
    if not isinstance(paths, np.ndarray):
        alike = (np.array(list(run), dtype=float) for _, run in groupby(paths, len))
        return [each for run in alike for each in _outlines(run)]
    steps = np.diff(np.rint(paths * _STEPS_PER_UNIT).astype(int), axis=1, prepend=0)
    is_needed = steps.any(axis=(0, 2))
    is_needed[:2] = True
    rows = steps[:, is_needed].reshape(len(steps), 2 * is_needed.sum()).tolist()
    return [f"m{' '.join(map(str, row))}".replace(" -", "-") for row in rows]


def _paints(paint: str, color: Any) -> list[str]:
    """Return the `paint` attribute ("fill" or "stroke") for each colour, with its opacity."""
    if isinstance(color, str):
        return [f'{paint}="{color}"']
    colors = np.atleast_2d(np.asarray(color, dtype=float))
    paints = [f'{paint}="{each}"' for each in to_hex(colors[:, :3])]
    if colors.shape[1] == 3:
        return paints
    return [f'{own} {paint}-opacity="{a:.3g}"' for own, a in zip(paints, colors[:, 3], strict=True)]


def _png(pixels: Floats) -> bytes:
    """Encode height x width x RGB values in 0..1 as a PNG."""
    height, width, _ = pixels.shape
    rows = np.pad(np.rint(255 * pixels).astype(np.uint8).reshape(height, -1), ((0, 0), (1, 0)))
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(rows.tobytes()), b"IEND")
    framed = (struct.pack(f">I{len(c)}sI", len(c) - 4, c, zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
