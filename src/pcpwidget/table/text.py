"""Columns of text: numbers or dates in disguise, categories, or free text."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Array
from .column import Column
from .numbers import from_numbers
from .times import from_numpy_times, from_python_times

MAX_CATEGORIES = 100
MAX_ALL_DISTINCT = 20
_BLANKS = {"", "?", "-", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none"}
_INTEGER = re.compile(r"[+-]?(0|[1-9][0-9]{0,299})")
_NUMBER = re.compile(
    r"[+-]?(((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?|inf(inity)?)", re.I
)
_ISO_TIME = re.compile(
    r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,9})?)?(?P<zone>Z|[+-]\d\d(:?\d\d)?)?)?", re.A
)
_AMBIGUOUS = (
    (
        re.compile(r"(?=.*,)[+-]?\d[\d., ]*"),
        "numbers with a decimal comma or thousands separator",
        'read the file with decimal="," or thousands=","',
    ),
    (
        re.compile(r"\d{1,2}[/.-]\d{1,2}[/.-](\d{4}|\d\d)([ T].*)?"),
        "dates whose day and month could be either way round",
        "convert it with pandas.to_datetime(..., format=...)",
    ),
    (
        re.compile(r"\d{4}[/.-]\d\d?[/.-]\d\d?([ T].*)?"),
        "dates that are not valid ISO 8601",
        "convert it with pandas.to_datetime(..., format=...)",
    ),
    (
        re.compile(r"(?=.*[%$€£¥−])[$€£¥−+-]* ?\.?\d[\d., ]*[%$€£¥]?"),
        "numbers with a symbol",
        "remove the symbol to get a number axis",
    ),
)


def from_labels(
    name: str,
    labels: list[str],
    codes: Array,
    notices: list[str],
    originals: list[Any] | None = None,
) -> Column:
    """A column from distinct labels and each row's index among them, -1 where missing.

    With `originals` the categories were declared, and keep their order and kind.
    """
    missing = codes < 0
    used = np.bincount(codes[~missing], minlength=len(labels)) > 0
    if originals is None or len(labels) > MAX_CATEGORIES:
        kept = np.flatnonzero(used).tolist()
    else:
        kept = list(range(len(labels)))
    if originals is None:
        labels, codes = [labels[code] for code in kept], _renumber(codes, kept, len(labels))
        converted = _converted(name, labels, codes, notices)
        if converted is not None:
            return converted
        kept = _natural_order(labels)
    all_distinct = len(kept) == len(codes) - missing.sum() > MAX_ALL_DISTINCT
    free = len(kept) > MAX_CATEGORIES or (all_distinct and originals is None)
    return Column(
        name,
        "text" if free else "category",
        np.maximum(_renumber(codes, kept, len(labels)), 0),
        missing,
        [labels[code] for code in kept],
        None if originals is None else [originals[code] for code in kept],
        why_no_axis=f"has {len(kept):,} different texts" if free else "",
    )


def _renumber(codes: Array, kept: list[int], count: int) -> Array:
    # The spare last entry keeps -1 as -1.
    new = np.full(count + 1, -1, dtype=np.min_scalar_type(-count - 1))
    new[kept] = np.arange(len(kept))
    return np.asarray(new[codes])


def _natural_order(labels: list[str]) -> list[int]:
    # Past this many, labels are identifiers and a natural sort would take seconds.
    if len(labels) > 20_000:
        return sorted(range(len(labels)), key=labels.__getitem__)

    def key(code: int) -> tuple[list[tuple[int, str]], str]:
        parts = re.split(r"([0-9]+)", labels[code].casefold())
        digits = [part.lstrip("0") if i % 2 else part for i, part in enumerate(parts)]
        return [(len(part) * (i % 2), part) for i, part in enumerate(digits)], labels[code]

    return sorted(range(len(labels)), key=key)


def _converted(name: str, labels: list[str], codes: Array, notices: list[str]) -> Column | None:
    """The column as numbers or times, if every label that is not blank is one."""
    first = next((text for text in map(str.strip, labels) if text.lower() not in _BLANKS), None)
    if first is None or not (first[0] in "+-.0123456789$€£¥−" or _NUMBER.fullmatch(first)):
        return None
    stripped = [label.strip() for label in labels]
    blank = np.array([text.lower() in _BLANKS for text in stripped])
    texts = [text for text, absent in zip(stripped, blank.tolist(), strict=True) if not absent]
    distinct: Column | None
    if all(map(_NUMBER.fullmatch, texts)):
        numbers = [int(text) if _INTEGER.fullmatch(text) else float(text) for text in texts]
        distinct, what = from_numbers(name, numbers, blank, notices), "numbers"
    else:
        distinct, what = _parse_times(name, texts, blank, notices), "dates"
    if distinct is None:
        _explain_ambiguity(name, texts, notices)
        return None
    blanks = ", ".join(sorted({repr(stripped[code]) for code in np.flatnonzero(blank)}))
    notices.append(
        f"{name!r} holds {what} as text; they are read as {what}"
        + (f", with {blanks} as missing." if blanks else ".")
    )
    return replace(distinct, values=distinct.values[codes], missing=(codes < 0) | blank[codes])


def _parse_times(name: str, texts: list[str], blank: Array, notices: list[str]) -> Column | None:
    zoned = False
    for text in texts:
        match = _ISO_TIME.fullmatch(text)
        if not match:
            return None
        zoned = zoned or bool(match["zone"])
    try:
        parsed = None if zoned else np.array(texts, dtype="datetime64")
        # numpy's nanoseconds wrap around outside these years.
        if parsed is None or (
            parsed.dtype == "M8[ns]" and not "1678" <= min(texts) <= max(texts) < "2262"
        ):
            return from_python_times(name, texts, blank, notices)
    except ValueError:
        return None
    values = np.zeros(len(blank), dtype=parsed.dtype)
    values[~blank] = parsed
    return from_numpy_times(name, values, blank)


def _explain_ambiguity(name: str, texts: list[str], notices: list[str]) -> None:
    sample = texts[:200]
    odd = [text for text in sample if not _NUMBER.fullmatch(text)]
    for pattern, cause, fix in _AMBIGUOUS:
        if odd and all(map(pattern.fullmatch, odd)):
            notices.append(f"{name!r} is left as text: {odd[0]!r} suggests {cause}; {fix}.")
            return
    if 0 < len(odd) <= len(sample) // 10:
        notices.append(
            f"{name!r} is left as text: it is mostly numbers, but holds {odd[0]!r}; "
            "replace such values to get a number axis."
        )
