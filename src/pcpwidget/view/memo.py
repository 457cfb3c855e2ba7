from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")


class Memo:
    """Keeps one result per slot, so its size is bounded however long a widget is used."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, tuple[Any, Any]] = {}

    def copy(self) -> "Memo":
        memo = Memo()
        memo._kept = dict(self._kept)
        return memo

    def get(self, slot: Hashable, key: Any, compute: Callable[[], T]) -> T:
        kept = self._kept.get(slot)
        if kept is None or kept[0] != key:
            kept = self._kept[slot] = (key, compute())
        result: T = kept[1]
        return result
