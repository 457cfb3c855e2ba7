"""Giving each column, or counted gap, a trait of its own, so that it is sent only once."""

from typing import Any

from ..wire.payloads import Payload

#: How many hidden payloads keep their traits, so that showing them again sends nothing.
_MAX_SPARE = 50


class TraitPool:
    """A pool of reusable trait names, such as `_column_3`, each assigned to one payload."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self.trait_of: dict[str, str] = {}
        self._count = 0
        self._free: list[str] = []

    def assign(self, needed: dict[str, Payload], keep_others: bool) -> dict[str, Any]:
        """Give each `needed` payload a trait, and return the trait values to publish.

        Those are the payloads, None for each freed trait, and the list of the traits in use. With
        `keep_others`, up to `_MAX_SPARE` payloads that are no longer needed keep their traits.
        """
        spare = [name for name in self.trait_of if name not in needed]
        values: dict[str, Payload | None] = {}
        for name in spare[: -_MAX_SPARE if keep_others else None]:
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
