"""The wording of what the reader assumed."""

import re
from collections.abc import Iterable

_MOST_NAMED = 12
_EXAMPLE = re.compile(r", such as .*?;")


def listed(items: Iterable[str], most: int = _MOST_NAMED) -> str:
    """Such as "a, b and c", or "a, b and 7 more"."""
    *first, last = items
    if len(first) >= most:
        first, last = first[:most], f"{len(first) + 1 - most:,} more"
    return f"{', '.join(first)} and {last}" if first else last


def quoted(texts: Iterable[str], most: int = _MOST_NAMED) -> str:
    return listed((repr(text if len(text) <= 60 else f"{text[:59]}…") for text in texts), most)


def merged(by_column: dict[str, list[str]]) -> list[str]:
    """One notice for all the columns of which the same is said, with the first one's example."""
    groups: dict[str, tuple[str, list[str]]] = {}
    for name, notices in by_column.items():
        for notice in notices:
            said = notice.removeprefix(repr(name))
            groups.setdefault(_EXAMPLE.sub(";", said), (said, []))[1].append(name)
    return [
        (f"Each of {quoted(names)}" if len(names) > 1 else repr(names[0])) + said
        for said, names in groups.values()
    ]
