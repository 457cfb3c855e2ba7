"""Notices about text that was left unparsed, but may have been meant as something else."""

import re
import unicodedata

from ..notices import listed, quoted
from .dates import is_date
from .numbers import MAX_PARSED_LENGTH, NUMBER, quantity

_CONVERT = "convert it with pandas.to_datetime(..., format=...)"
_AMBIGUOUS = (
    (
        re.compile(r"(?=.*,)[$€£¥+-]* ?\d[\d.,' ]*([eE][+-]?\d+)? ?[%$€£¥]?"),
        "numbers with a decimal comma or thousands separator",
        'read the file with decimal="," or thousands=","',
    ),
    (
        re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3}){2}"),
        "numbers with points between the thousands",
        'read the file with thousands="."',
    ),
    (
        re.compile(r"\d{1,2}[/.-]\d{1,2}[/.-](\d{4}|\d\d)([ T].*)?"),
        "dates whose day and month could be either way round",
        _CONVERT,
    ),
    (
        re.compile(r"\d{1,2}[ /-][A-Za-z]{3}[ /-]\d\d([ T].*)?"),
        "dates whose year has no century",
        _CONVERT,
    ),
    (re.compile(r"\d{4}[/.-]\d\d?[/.-]\d\d?([ T].*)?"), "dates that are not all valid", _CONVERT),
    (
        re.compile(r"\([$€£¥]?\d[\d.,]*\)|\d[\d.,]*-"),
        "negative numbers as accountants write them",
        "put a minus sign in front to get a number axis",
    ),
)


def ambiguity_notice(name: str, texts: list[str]) -> str | None:
    """Return a notice if a column's distinct texts resemble numbers or dates, or else None."""
    odd = [text for text in texts if not NUMBER.fullmatch(text)]
    if not odd:
        return None
    for pattern, cause, fix in _AMBIGUOUS:
        if all(map(pattern.fullmatch, odd)):
            return f"{name!r} is left as text: it seems to hold {cause}, such as {odd[0]!r}; {fix}."
    quantities = [quantity(text) for text in texts]
    units = dict.fromkeys(found.unit for found in quantities if found)
    if all(quantities) and len(units) > 1 and 2 * len(odd) >= len(texts):
        named = listed((repr(unit) if unit else "none" for unit in units), 4)
        return (
            f"{name!r} is left as text: its numbers differ in unit ({named}); "
            "convert them to one unit and remove the symbol to get a number axis."
        )
    if all(quantities) and any("," in text for text in odd):
        _, cause, fix = _AMBIGUOUS[0]
        return f"{name!r} is left as text: it seems to hold {cause}; remove the unit, and {fix}."
    with_units = [bool(found and found.unit) for found in quantities]
    for what, fits in (("numbers", with_units), ("dates", list(map(is_date, texts)))):
        strays = [text for text, fit in zip(texts, fits, strict=True) if not fit]
        if 0 < len(strays) <= len(texts) // 4:
            return (
                f"{name!r} is left as text: it is mostly {what}, but holds {quoted(strays, 3)}; "
                f"replace such values to have it read as {what}."
            )
    return None


def lookalike_notice(name: str, labels: list[str]) -> str | None:
    """Return a notice if categories differ only in case, spacing, a full stop or encoding."""
    groups: dict[str, list[str]] = {}
    for label in labels:
        if len(label) > MAX_PARSED_LENGTH:
            continue
        plain = unicodedata.normalize("NFKC", label).casefold()
        visible = "".join(letter for letter in plain if unicodedata.category(letter) != "Cf")
        groups.setdefault(" ".join(visible.split()).removesuffix("."), []).append(label)
    alike = [" / ".join(map(_escaped, group)) for group in groups.values() if len(group) > 1]
    if not alike:
        return None
    return (
        f"{name!r} has categories that differ only in case, spaces, a full stop or encoding: "
        f"{listed(alike, 4)}. They are kept apart; spell them alike to join them."
    )


def _escaped(label: str) -> str:
    return repr(label) if unicodedata.is_normalized("NFC", label) else ascii(label)
