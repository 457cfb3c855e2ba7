"""Text in matplotlib, with a fallback to any installed font that has a letter."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.ft2font import FT2Font
from matplotlib.patheffects import AbstractPathEffect
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

from ..theme import SIZE_SHARE

#: It ships with matplotlib, so a figure is laid out alike on every machine.
FAMILY = "DejaVu Sans"
#: Hinting makes text a little wider at low resolutions.
_HINTING_SLACK = 1.05


@cache
def _letters_of(path: str) -> frozenset[int]:
    try:
        return frozenset(FT2Font(path).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()


@cache
def family_with(letter: str) -> str | None:
    """Return an installed font family that can draw the letter, or None."""
    if get_font(findfont(FontProperties(family=[FAMILY]))).get_char_index(ord(letter)):
        return FAMILY
    for entry in sorted(fontManager.ttflist, key=lambda entry: entry.name):
        # Last Resort has a placeholder for every letter, and Computer Modern misnumbers its own.
        is_usable = entry.style == "normal" and not entry.name.startswith(("Last Resort", "cm"))
        if is_usable and ord(letter) in _letters_of(entry.fname):
            return entry.name
    return None


def families_for(text: str) -> list[str]:
    """Return the font families that the text needs, with the default first."""
    found = (family_with(letter) for letter in text if not letter.isascii())
    return list(dict.fromkeys([FAMILY, *filter(None, found)]))


@cache
def advance(letter: str, bold: bool) -> float:
    """Return a letter's advance width, as a share of the font's size in the browser.

    It is measured between two bars, as a letter's own outline leaves out its bearings.
    """
    font = FontProperties(
        family=families_for(letter), weight="bold" if bold else "normal", size=100
    )
    with _no_glyph_warnings():
        around, bars = (
            text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
            for text in (f"|{letter}|", "||")
        )
    return float(around - bars) / 100 * SIZE_SHARE * _HINTING_SLACK


@contextmanager
def _no_glyph_warnings() -> Iterator[None]:
    """Silence matplotlib's warning for each missing glyph. The backend warns once for all."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


class Label(Text):
    """Text that draws its `halo` in a separate pass, as a path effect turns text into outlines."""

    halo: AbstractPathEffect | None = None

    def draw(self, renderer: RendererBase) -> None:
        with _no_glyph_warnings():
            if self.halo is not None:
                self.set_path_effects([self.halo])
                super().draw(renderer)
                self.set_path_effects([])
            super().draw(renderer)

    def get_window_extent(self, *args: Any, **kwargs: Any) -> Bbox:
        with _no_glyph_warnings():
            return super().get_window_extent(*args, **kwargs)
