"""The fonts of a figure, and the width of text in them."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cache

from ..theme import SIZE_SHARE, SIZES

_MAX_LETTERS = 400
#: Control characters, lone surrogates and non-characters: fonts lack them, and XML forbids most.
_UNDRAWABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

#: The width of a letter, plain or bold, as a share of a font's `page_size`.
Advance = Callable[[str, bool], float]
_ADVANCE: ContextVar[Advance | None] = ContextVar("advance", default=None)


@contextmanager
def measured_by(advance: Advance) -> Iterator[None]:
    """Measure text with `advance`, and not with matplotlib, inside the block."""
    token = _ADVANCE.set(advance)
    try:
        yield
    finally:
        _ADVANCE.reset(token)


@cache
def _advance_in_matplotlib() -> Advance:
    from .fonts import advance

    return advance


@dataclass(frozen=True)
class Font:
    """A text style. Sizes are in CSS pixels, and `page_size` is the size in the browser."""

    page_size: float
    line_height: float
    bold: bool = False
    italic: bool = False
    halo_width: float = 3

    @property
    def size(self) -> float:
        """The size at which matplotlib draws this font."""
        return SIZE_SHARE * self.page_size

    def width(self, text: str) -> float:
        advance = _ADVANCE.get() or _advance_in_matplotlib()
        lines = drawable(text).split("\n")
        ems = (sum(advance(letter, self.bold) for letter in line) for line in lines)
        return max(ems) * self.page_size

    def height(self, text: str) -> float:
        return (text.count("\n") + 1) * self.line_height


BODY, TICK = Font(SIZES.font, SIZES.titleLine), Font(SIZES.tickFont, SIZES.tickLine)
TITLE, BOUND = replace(BODY, bold=True), replace(TICK, bold=True)
#: The label of a slot for missing or out-of-range values. Many lines pass behind it.
SLOT = replace(TICK, italic=True, halo_width=6)
SMALL, MISSING_CLASS = Font(SIZES.weightFont, SIZES.tickLine), replace(BODY, italic=True)
PLOT_TITLE = Font(SIZES.plotTitleFont, SIZES.plotTitleLine, bold=True)


def drawable(text: str) -> str:
    """Return the text with a space for each character that cannot be drawn. Line breaks stay."""
    return _UNDRAWABLE.sub(" ", text)


def one_line(text: str) -> str:
    """Return the text on one line, without characters that no font can draw, and cut if long."""
    return re.sub(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff]+", " ", text[:_MAX_LETTERS]).strip()
