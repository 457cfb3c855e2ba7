"""The two kinds of trait: settings, and what Python works out from them."""

from typing import Any, Generic, TypeVar

from traitlets import TraitError, TraitType

from ..errors import InputError
from ..view.settings import public

T = TypeVar("T")


class SettingError(InputError, TraitError):
    """A value that a setting does not take."""


class Setting(TraitType[T, Any], Generic[T]):
    """Its widget checks each value against the table and the other settings."""

    def __init__(self, initial: Any, *, sync: bool = False, undoable: bool = True) -> None:
        super().__init__(allow_none=True)
        self.initial = initial
        self.undoable = undoable
        if sync:
            self.tag(sync=True)

    def get(self, obj: Any, cls: Any = None) -> Any:
        """A copy each time, so that editing one in place cannot misreport the plot."""
        return public(obj._editor.scene[self.name])

    def set(self, obj: Any, value: Any) -> None:
        obj._editor.assign(self.name, value)


class Derived(TraitType[T, Any], Generic[T]):
    def __init__(self, *, sync: bool = True, instead: str = "change the settings") -> None:
        super().__init__(default_value=None, allow_none=True, read_only=True)
        self._instead = instead
        if sync:
            self.tag(sync=True, echo_update=False)

    def get(self, obj: Any, cls: Any = None) -> Any:
        return obj._publisher.values.get(self.name)

    def __set__(self, obj: Any, value: Any) -> None:
        self.set(obj, value)

    def set(self, obj: Any, value: Any) -> None:
        # Some hosts hand back the private state that they were given.
        if not str(self.name).startswith("_"):
            raise SettingError(f"{self.name} is read-only; {self._instead} instead")
