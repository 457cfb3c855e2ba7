"""A cache of derived results, shared by the scenes of one workspace."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")


class Memo:
    """A cache that keeps only the latest result under each name, so it does not grow with use."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, tuple[Any, Any]] = {}

    def copy(self) -> "Memo":
        memo = Memo()
        memo._entries = dict(self._entries)
        return memo

    def get(self, name: Hashable, key: Any, compute: Callable[[], T]) -> T:
        """Return the result cached under `name`, recomputing it if its inputs, `key`, differ."""
        entry = self._entries.get(name)
        if entry is None or entry[0] != key:
            entry = self._entries[name] = (key, compute())
        result: T = entry[1]
        return result
