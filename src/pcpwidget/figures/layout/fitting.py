"""Truncating and wrapping text to fit a width. Twin: js/src/layout/text.ts."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from ..backends.font_metrics import Font

Fits = Callable[[str], bool]
_WORD_ENDS = re.compile(r"(?<=[\s_/-])|(?<=[a-z.])(?=[A-Z][a-z])")


def fits_within(font: Font, max_width: float) -> Fits:
    """Return a test of whether text fits in `max_width`."""
    return lambda text: font.width(text) <= max_width


def _truncate_with(text: str, tail: str, fits: Fits) -> str:
    """Return the longest start of `text`, one letter or more, that fits with `tail` appended."""
    count = 1
    while count < len(text) and fits(text[: count + 1] + tail):
        count += 1
    return text[:count] + tail


def truncate(text: str, fits: Fits) -> str:
    """Return the text, cut short with an ellipsis if it does not fit."""
    return text if fits(text) else _truncate_with(text, "…", fits)


def shorten(labels: Sequence[str], fits: Fits) -> list[str]:
    """Shorten labels until they fit, keeping the part that tells each from the others."""
    short = [truncate(label, fits) for label in labels]
    distinct = []
    for label, text in zip(labels, short, strict=True):
        alike = [o for o, cut in zip(labels, short, strict=True) if cut == text and o != label]
        if alike:
            differs = max(at for at in range(len(label)) for o in alike if o.startswith(label[:at]))
            tail = label[max(0, differs - 2) : differs + 4]
            text = _truncate_with(
                label, f"…{tail}…" if differs + 4 < len(label) else f"…{tail}", fits
            )
        distinct.append(text)
    uses = Counter(text for text, _ in set(zip(distinct, labels, strict=True)))
    return [
        text if uses[text] == 1 and fits(text) else _truncate_with(label, f"… #{number}", fits)
        for number, (label, text) in enumerate(zip(labels, distinct, strict=True), 1)
    ]


def wrap(text: str, font: Font, max_width: float, split_words: bool = False) -> str:
    """Insert line breaks. A word too long for a line is split only with `split_words`."""
    lines = [""]
    for word in _WORD_ENDS.split(text):
        is_split = split_words and font.width(word.rstrip()) > max_width
        for piece in word if is_split else [word]:
            if lines[-1] and font.width((lines[-1] + piece).rstrip()) > max_width:
                lines.append("")
            lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)
