"""The two kinds of trait: settings, and what Python works out from them."""

from typing import Any, Generic, TypeVar

from traitlets import TraitError, TraitType

from ..errors import InputError

T = TypeVar("T")


class SettingError(InputError, TraitError):
    """A value that a setting does not take."""


class Setting(TraitType[T, Any], Generic[T]):
    """Set through its widget's `update`, which checks it against the table and other settings."""

    def __init__(self, initial: Any, *, sync: bool = False, undoable: bool = True) -> None:
        super().__init__(allow_none=True)
        self.initial = initial
        self.undoable = undoable
        if sync:
            self.tag(sync=True)

    def set(self, obj: Any, value: Any) -> None:
        obj.update(**{str(self.name): value})


class Derived(TraitType[T, Any], Generic[T]):
    def __init__(self, *, sync: bool = True) -> None:
        super().__init__(default_value=None, allow_none=True, read_only=True)
        if sync:
            self.tag(sync=True, echo_update=False)

    def set(self, obj: Any, value: Any) -> None:
        """Does nothing: some hosts hand back the state they were given."""
