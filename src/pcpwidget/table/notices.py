"""Helpers for wording the notices that say how a table was read."""

import re
from collections.abc import Iterable

MOST_NAMED = 12
_EXAMPLE = re.compile(r", such as .*?;")


def listed(items: Iterable[str], most: int = MOST_NAMED, total: int = 0) -> str:
    """Join items as "a, b and c" or "a, b and 7 more". Pass `total` if `items` is truncated."""
    parts = list(items)
    if (rest := (total or len(parts)) - most) > 0:
        parts[most:] = [f"{rest:,} more"]
    *first, last = parts
    return f"{', '.join(first)} and {last}" if first else last


def quoted(texts: Iterable[str], most: int = MOST_NAMED) -> str:
    """Join texts as `listed` does, with each one quoted and cut to 60 characters."""
    return listed((repr(text if len(text) <= 60 else f"{text[:59]}…") for text in texts), most)


def merged(by_column: dict[str, list[str]]) -> list[str]:
    """Merge the notices that differ only in column name and example, keeping the first example."""
    groups: dict[str, tuple[str, list[str]]] = {}
    for name, notices in by_column.items():
        for notice in notices:
            predicate = notice.removeprefix(repr(name))
            groups.setdefault(_EXAMPLE.sub(";", predicate), (predicate, []))[1].append(name)
    return [
        (f"Each of {quoted(names)}" if len(names) > 1 else repr(names[0])) + predicate
        for predicate, names in groups.values()
    ]
