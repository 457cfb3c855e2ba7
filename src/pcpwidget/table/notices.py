"""The wording of what the reader assumed."""

import re
from collections.abc import Iterable

MOST_NAMED = 12
_EXAMPLE = re.compile(r", such as .*?;")


def listed(items: Iterable[str], most: int = MOST_NAMED, total: int = 0) -> str:
    """Such as "a, b and c", or "a, b and 7 more". Give the `total` if `items` is only the start."""
    shown = list(items)
    if (rest := (total or len(shown)) - most) > 0:
        shown[most:] = [f"{rest:,} more"]
    *first, last = shown
    return f"{', '.join(first)} and {last}" if first else last


def quoted(texts: Iterable[str], most: int = MOST_NAMED) -> str:
    return listed((repr(text if len(text) <= 60 else f"{text[:59]}…") for text in texts), most)


def merged(by_column: dict[str, list[str]]) -> list[str]:
    """One notice for all the columns of which the same is said, with the first one's example."""
    groups: dict[str, tuple[str, list[str]]] = {}
    for name, notices in by_column.items():
        for notice in notices:
            predicate = notice.removeprefix(repr(name))
            groups.setdefault(_EXAMPLE.sub(";", predicate), (predicate, []))[1].append(name)
    return [
        (f"Each of {quoted(names)}" if len(names) > 1 else repr(names[0])) + predicate
        for predicate, names in groups.values()
    ]
