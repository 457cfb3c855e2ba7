"""Reading a text column as numbers, dates, categories or free text."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...arrays import Array, Mask
from ..column import Column
from ..notices import quoted
from ..numbers import from_numbers
from .dates import from_iso, to_iso
from .numbers import (
    MAX_PARSED_LENGTH,
    NUMBER,
    as_number,
    clipped,
    numeric_sort_key,
    quantity,
    read_quantities,
    to_ascii,
)
from .warnings import ambiguity_notice, lookalike_notice

MAX_CATEGORIES = 100
MAX_ALL_DISTINCT = 20
_SAMPLE = 200
_BLANKS = {"", "?", "-", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none"}
_SPREADSHEET_ERRORS = {"#n/a", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!"}
_SPREADSHEET_ERRORS |= {"#spill!", "#calc!", "#error!"}
_NO_VALUE = _BLANKS | _SPREADSHEET_ERRORS | {".", "--", "–", "—", "n.a.", "\\n"}
#: Likely marks of a missing value among categories, where "none" and "-" may be real answers.
_LIKELY_MISSING = _SPREADSHEET_ERRORS | {"", "?", "n/a", "<na>", "nan", "null"}


def from_labels(
    name: str,
    labels: list[str],
    codes: Array,
    notices: list[str],
    originals: list[Any] | None = None,
    *,
    is_ordered: bool = False,
) -> Column:
    """Build a column from distinct labels and each row's index among them, -1 where missing.

    `originals` are the values of a declared categorical, which keeps its order and is not parsed.
    Other labels are read as numbers or dates where possible.
    """
    if originals is not None:
        kept = _used(labels, codes) if len(labels) > MAX_CATEGORIES else list(range(len(labels)))
        column = categories(name, labels, codes, kept, may_be_names=False)
        column.originals, column.is_ordered = [originals[code] for code in kept], is_ordered
    else:
        used = _used(labels, codes)
        labels, codes = [labels[code] for code in used], _renumber(codes, used, len(labels))
        column = _from_text(name, labels, codes, notices)
    if column.kind == "category" and (alike := lookalike_notice(name, column.categories)):
        notices.append(alike)
    return column


def categories(
    name: str,
    labels: list[str],
    codes: Array,
    order: list[int] | None = None,
    may_be_names: bool = True,
) -> Column:
    """Build a category column, or free text if there are too many labels, without parsing them.

    `order` lists the labels to keep, by index; the default is all, in natural order. The others
    become missing. With `may_be_names`, many labels that never repeat are free text too.
    """
    order = _natural_order(labels) if order is None else order
    values = _renumber(codes, order, len(labels))
    missing = values < 0
    all_distinct = len(order) == len(codes) - missing.sum() > MAX_ALL_DISTINCT
    column = Column(name, "category", np.maximum(values, 0), missing, [labels[i] for i in order])
    is_free = len(order) > MAX_CATEGORIES or (all_distinct and may_be_names)
    return as_free_text(column) if is_free else column


def as_free_text(column: Column) -> Column:
    """Return a category column as free text, which gets no axis by default."""
    why = f"has {len(column.categories):,} different texts"
    return replace(column, kind="text", why_no_axis=why)


def is_nearly_distinct(column: Column) -> bool:
    """Return whether plain text categories look like row identifiers, with few repeats."""
    count = len(column.categories)
    is_plain = column.kind == "category" and column.originals is None and not column.is_ordered
    return is_plain and count > MAX_ALL_DISTINCT and count > 0.8 * len(column.present())


def as_identifier(column: Column) -> Column:
    """Return nearly distinct categories as free text, except in view states of format 1."""
    return replace(as_free_text(column), format_1=lambda: column)


def without_label(column: Column, label: str, notices: list[str]) -> Column | None:
    """Parse categories as numbers or times with `label` as missing. Return None on failure."""
    found = _converted(column.name, column.categories, column.codes(), notices, {label})
    if found:
        found.spellings |= column.spellings
        found.format_1 = column.format_1 or found.format_1
    return found


def _used(labels: list[str], codes: Array) -> list[int]:
    """Return the indices of the labels that some row has."""
    used: list[int] = np.flatnonzero(np.bincount(codes[codes >= 0], minlength=len(labels))).tolist()
    return used


def _renumber(codes: Array, kept: list[int], count: int) -> Array:
    """Map codes to their indices in `kept`, or to -1. `count` is the number of old labels."""
    # The spare last entry keeps -1 as -1.
    new = np.full(count + 1, -1, dtype=np.min_scalar_type(-count - 1))
    new[kept] = np.arange(len(kept))
    return np.asarray(new[codes])


def natural_key(label: str) -> tuple[list[tuple[int, str]], str]:
    """Return a case-insensitive sort key that puts "item 2" before "item 10"."""
    parts = re.split(r"([0-9]+)", label[:MAX_PARSED_LENGTH].casefold())
    # Every second part is a number, which sorts by its length and then its digits.
    parts = [part.lstrip("0") if i % 2 else part for i, part in enumerate(parts)]
    return [(len(part) if i % 2 else 0, part) for i, part in enumerate(parts)], label


def _natural_order(labels: list[str]) -> list[int]:
    # Past this many, labels are identifiers and a natural sort would take seconds.
    keys: list[Any] = labels if len(labels) > 20_000 else list(map(natural_key, labels))
    return sorted(range(len(labels)), key=keys.__getitem__)


def _plain(labels: list[str]) -> list[str]:
    """Prepare labels for parsing: strip them, clip long ones, and make their digits ASCII."""
    return [to_ascii(clipped(label.strip())).strip() for label in labels]


def _from_text(name: str, labels: list[str], codes: Array, notices: list[str]) -> Column:
    evenly_spaced = _plain(labels[:: len(labels) // _SAMPLE + 1])
    sample = [text for text in evenly_spaced if text.lower() not in _NO_VALUE]
    # Checking a sample first avoids parsing, say, a million names in full.
    if len(labels) < _SAMPLE or _may_convert(sample):
        if converted := _converted(name, labels, codes, notices):
            return converted
        notices += _long_cell_notices(name, labels)
        if warning := ambiguity_notice(name, sample):
            notices.append(warning)
            return categories(name, labels, codes)
        has_numbers = any(map(NUMBER.fullmatch, sample))
        if has_numbers and (mixed := _numbers_and_words(name, labels, codes, notices)):
            return mixed
    column = categories(name, labels, codes)
    category_labels = column.categories if column.kind == "category" else []
    if marks := [label for label in category_labels if label.strip().lower() in _LIKELY_MISSING]:
        notices.append(
            f"{name!r} keeps {quoted(marks)} as a category; "
            f"if it marks a missing value, read the file with na_values={marks!r}."
        )
    return column


def _long_cell_notices(name: str, labels: list[str]) -> list[str]:
    """Return a notice if a label is too long to parse, and starts like a number."""
    texts = (label.strip() for label in labels if len(label) > MAX_PARSED_LENGTH)
    starts = [text[:MAX_PARSED_LENGTH] for text in texts if len(text) > MAX_PARSED_LENGTH]
    if not any(map(quantity, _plain(starts))):
        return []
    return [
        f"{name!r} has digits past the limit of {MAX_PARSED_LENGTH:,} characters in a cell, which "
        "are not read as a number; if cells have run together, check the file's separators."
    ]


def _may_convert(sample: list[str]) -> bool:
    """Return whether at least half of the texts start like a number or a date."""
    starts = re.compile(r"[-+($€£¥₹ .]*\d|.*\d,?[ /-]\d{4}\b")
    return 2 * sum(bool(starts.match(text)) for text in sample) >= len(sample)


def _converted(
    name: str, labels: list[str], codes: Array, notices: list[str], strays: Collection[str] = ()
) -> Column | None:
    """Parse the labels as numbers or times, with blanks and `strays` as missing; else None."""
    plain = _plain(labels)
    blank = np.array([text.lower() in _NO_VALUE for text in plain], dtype=bool)
    marks = sorted({plain[code] for code in np.flatnonzero(blank)})
    if strays:
        blank |= [label in strays for label in labels]
    texts = [text for text, absent in zip(plain, blank.tolist(), strict=True) if not absent]
    if not texts or not (found := _parsed(name, texts, blank, notices)):
        return None
    distinct, what, how, is_standard = found
    notices.append(
        f"{name!r} holds {what} as text; they are read as {what}{how}"
        + (f", with {quoted(marks)} as missing." if marks else ".")
    )
    is_standard = is_standard and not strays and all(mark.lower() in _BLANKS for mark in marks)
    column = replace(distinct, values=distinct.values[codes], missing=(codes < 0) | blank[codes])
    if not (is_standard and all(label.strip().isascii() for label in labels)):
        raws = zip(labels, distinct.values.tolist(), blank.tolist(), strict=True)
        column.spellings = {label: None if absent else raw for label, raw, absent in raws}
        column.format_1 = partial(categories, name, labels, codes)
    return column


def _parsed(
    name: str, texts: list[str], blank: Mask, notices: list[str]
) -> tuple[Column, str, str, bool] | None:
    """Parse texts as numbers or dates, or return None.

    The result is the column, "numbers" or "dates", a phrase on how they were read for the notice,
    and whether the notation was standard: plain numbers or ISO 8601.
    """
    if all(map(NUMBER.fullmatch, texts)):
        return from_numbers(name, list(map(as_number, texts)), blank, notices), "numbers", "", True
    if times := from_iso(name, texts, blank, notices):
        return times, "dates", "", True
    if quantities := read_quantities(texts):
        numbers, unit = quantities
        how = f" in {unit!r}" if unit else ""
        return from_numbers(name, numbers, blank, notices), "numbers", how, False
    if (dates := to_iso(texts)) and (times := from_iso(name, dates[0], blank, notices)):
        return times, "dates", dates[1], False
    return None


def _numbers_and_words(
    name: str, labels: list[str], codes: Array, notices: list[str]
) -> Column | None:
    """Read a mix of numbers and words, such as "1", "2" and "5+", or return None.

    Few labels become ordered categories. Many, if mostly numbers, become a number column in which
    the words are missing.
    """
    plain = _plain(labels)
    errors = [labels[i] for i, text in enumerate(plain) if text.lower() in _SPREADSHEET_ERRORS]
    kept = [i for i, text in enumerate(plain) if text.lower() not in _SPREADSHEET_ERRORS]
    words = [labels[i] for i in kept if not NUMBER.fullmatch(plain[i])]
    n_numbers = len(kept) - len(words)
    are_codes = any(clipped(word.strip()).isdigit() for word in words)
    if not words or are_codes or n_numbers < min(2, len(words)):
        return None
    mostly_numbers = len(words) <= n_numbers // 9
    if len(kept) > MAX_CATEGORIES:
        column = _converted(name, labels, codes, notices, set(words)) if mostly_numbers else None
        if column and (lost := [word for word in words if word.strip().lower() not in _NO_VALUE]):
            notices.append(
                f"{name!r} has text among too many numbers to list them all, so {quoted(lost, 4)} "
                "counts as missing; replace such text with numbers to place those rows."
            )
        return column
    kept.sort(key=lambda i: (numeric_sort_key(plain[i]), natural_key(plain[i])))
    column = categories(name, labels, codes, kept, may_be_names=not mostly_numbers)
    column.is_ordered, column.spellings = True, dict.fromkeys(errors)
    column.format_1 = partial(categories, name, labels, codes)
    if column.kind == "category":
        notices.append(
            f"{name!r} mixes numbers with {quoted(words, 4)}; it is shown as categories, evenly "
            "spaced, with the numbers in order"
            + (f" and {quoted(errors)} as missing." if errors else ".")
        )
    return column
