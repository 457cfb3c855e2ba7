"""A trait for each column, or counted gap, in the page, so that it travels once."""

from typing import Any

from ..wire.payloads import Payload

_SPARE = 50


class Slots:
    """A hidden column stays where it is, until many others are hidden too."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self.trait_of: dict[str, str] = {}
        self._count = 0
        self._free: list[str] = []

    def assign(self, needed: dict[str, Payload], keep_others: bool) -> dict[str, Any]:
        """The new value of each trait that is in use or has just ceased to be, and their list."""
        spare = [name for name in self.trait_of if name not in needed]
        values: dict[str, Payload | None] = {}
        for name in spare[: -_SPARE if keep_others else None]:
            self._free.append(self.trait_of.pop(name))
            values[self._free[-1]] = None
        for name, payload in needed.items():
            if name not in self.trait_of:
                self.trait_of[name] = self._free.pop() if self._free else self._new_trait()
            values[self.trait_of[name]] = payload
        return {**values, f"_{self._kind}_slots": [self.trait_of[name] for name in needed]}

    def _new_trait(self) -> str:
        self._count += 1
        return f"_{self._kind}_{self._count}"
