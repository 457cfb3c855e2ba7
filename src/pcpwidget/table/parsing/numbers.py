"""Parsing numbers that have a unit, a currency, or grouped or full-width digits."""

import re
from typing import NamedTuple

from ..column import Number

#: Longer text is never a number or a date. Every float can be written out exactly in fewer.
MAX_PARSED_LENGTH = 2000
NUMBER = re.compile(
    r"[+-]?(((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?|inf(inity)?)", re.I
)
_INTEGER = re.compile(r"[+-]?(0|[1-9][0-9]{0,299})")
_TO_ASCII = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},
    **{zero + digit: ord("0") + digit for zero in (0x660, 0x6F0, 0x966) for digit in range(10)},
    **dict.fromkeys((0xA0, 0x2009, 0x202F, 0x3000), ord(" ")),
    ord("−"): ord("-"),
    ord("’"): ord("'"),
    0xFFE5: ord("¥"),
}
# The units that may follow a number with no space. Other suffixes make names: 2D, 4wd, 7B, 5th.
_JOINED_UNITS = r"[%‰$€£¥₹]|°[CF]?|[nuµμmck]?[mg]|[nuµμm]?s|sec|min|h|[mµμ]?[lL]|[kKMGT]i?B"
_JOINED_UNITS += r"|[kMG]?Hz|[mk]?[WV]|kWh|[hkM]?Pa|px|pt|ft|lbs?|oz|mph|km/h|m/s|rpm|dB|hp|ppm"
_NO_UNITS = r"(?i:[ap]m|jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)$"
_QUANTITY = re.compile(
    r"(?P<sign>[+-]?)(?:(?P<before>[$€£¥₹]) ?)?"
    r"(?P<digits>[+-]?\.?[0-9](?:[0-9.,']| (?=[0-9]{3}))*(?:[eE][+-]?[0-9]+)?)"
    rf"(?P<after>{_JOINED_UNITS}| (?!{_NO_UNITS})(?:[^\W\d_]|[%‰°$€£¥₹])\S{{0,11}})?"
)
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([,' ])[0-9]{3}(\1[0-9]{3})*(\.[0-9]+)?")
_LEADING = re.compile(r"([<≤>≥]?)=? ?([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?)", re.I)


class Quantity(NamedTuple):
    """The text of a number, split into its signed digits and its unit, which may be ""."""

    digits: str
    unit: str


def clipped(text: str) -> str:
    """Cut text that is too long to parse, as a regex may take gigabytes for it.

    The ellipsis keeps the part that is left from passing for a number or a date.
    """
    return text if len(text) <= MAX_PARSED_LENGTH else f"{text[:60]}…"


def to_ascii(text: str) -> str:
    """Replace full-width, Arabic and Devanagari digits, and typeset signs and spaces, by ASCII."""
    return text if text.isascii() else text.translate(_TO_ASCII)


def as_number(text: str) -> Number:
    return int(text) if _INTEGER.fullmatch(text) else float(text)


def quantity(text: str) -> Quantity | None:
    """Split text such as "39.1 mm" into digits and unit. Return None if it is no quantity."""
    match = _QUANTITY.fullmatch(text)
    if not match:
        return Quantity(text, "") if NUMBER.fullmatch(text) else None
    unit = (match["before"] or "") + (match["after"] or "")
    return Quantity(match["sign"] + match["digits"], unit.strip())


def read_quantities(texts: list[str]) -> tuple[list[Number], str] | None:
    """Return the numbers and their shared unit, or None if units differ or text is ambiguous."""
    found: list[Quantity] = []
    for text in texts:
        one = quantity(text)
        if one is None or (found and one.unit != found[0].unit):
            return None
        found.append(one)
    unit, plain = found[0].unit, []
    # The comma of 1,234 may be a decimal comma. 1,234.5, 1,234,567 or a unit of $, £ or ¥ shows
    # that commas group thousands.
    commas_group = unit in ("$", "£", "¥") or any(
        digits.count(",") > 1 or ("," in digits and "." in digits) for digits, _ in found
    )
    for digits, _ in found:
        grouped = _GROUPED.fullmatch(digits)
        if grouped and (grouped[1] != "," or commas_group):
            digits = digits.replace(grouped[1], "")
        if not NUMBER.fullmatch(digits):
            return None
        plain.append(digits)
    return [as_number(digits) for digits in plain], unit


def numeric_sort_key(text: str) -> tuple[int, Number, int]:
    """Return a key that sorts "<1", "1", "1-2", "5", "5+" and ">5", and words after them all."""
    if NUMBER.fullmatch(text):
        return 0, as_number(text), 0
    match = _LEADING.match(text)
    if not match:
        return 1, 0, 0
    return 0, float(match[2]), -1 if match[1] in ("<", "≤") else 1
