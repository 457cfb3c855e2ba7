"""Fitting text into the room it has."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from ..backends.font_metrics import Font

Fits = Callable[[str], bool]
_WORD_ENDS = re.compile(r"(?<=[\s_/-])|(?<=[a-z.])(?=[A-Z][a-z])")


def within(font: Font, room: float) -> Fits:
    return lambda text: font.width(text) <= room


def _head_with(text: str, tail: str, fits: Fits) -> str:
    count = 1
    while count < len(text) and fits(text[: count + 1] + tail):
        count += 1
    return text[:count] + tail


def cut_end(text: str, fits: Fits) -> str:
    return text if fits(text) else _head_with(text, "…", fits)


def shorten(labels: Sequence[str], fits: Fits) -> list[str]:
    """Labels that fit, each keeping the part that tells it from the others."""
    short = [cut_end(label, fits) for label in labels]
    telling = []
    for label, text in zip(labels, short, strict=True):
        alike = [o for o, cut in zip(labels, short, strict=True) if cut == text and o != label]
        if alike:
            differs = max(at for at in range(len(label)) for o in alike if o.startswith(label[:at]))
            tail = label[max(0, differs - 2) : differs + 4]
            text = _head_with(label, f"…{tail}…" if differs + 4 < len(label) else f"…{tail}", fits)
        telling.append(text)
    uses = Counter(text for text, _ in set(zip(telling, labels, strict=True)))
    return [
        text if uses[text] == 1 and fits(text) else _head_with(label, f"… #{number}", fits)
        for number, (label, text) in enumerate(zip(labels, telling, strict=True), 1)
    ]


def wrap(text: str, font: Font, room: float, split_words: bool = False) -> str:
    """With line breaks. A word too long for a line is split only if asked."""
    lines = [""]
    for word in _WORD_ENDS.split(text):
        is_split = split_words and font.width(word.rstrip()) > room
        for piece in word if is_split else [word]:
            if lines[-1] and font.width((lines[-1] + piece).rstrip()) > room:
                lines.append("")
            lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)
