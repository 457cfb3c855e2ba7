"""The two kinds of trait: settings, and what Python works out from them."""

from collections.abc import Collection
from typing import Any, Generic, TypeVar

from traitlets import TraitError, TraitType

from ..arrays import Mask
from ..errors import InputError
from ..view.settings.checks import Check, ToJson
from ..view.settings.rules import REQUIRED, public

T = TypeVar("T")


class SettingError(InputError, TraitError):
    """A value that a setting does not take."""


class Setting(TraitType[T, Any], Generic[T]):
    """A trait whose value lives in its widget's scene, and is the `Rule` for it there."""

    def __init__(
        self,
        initial: Any,
        check: Check,
        description: str,
        *,
        sync: bool = False,
        undoable: bool = True,
        is_slow: bool = False,
        to_json: ToJson | None = None,
        in_older_states: Any = REQUIRED,
    ) -> None:
        """With `sync` the page gets it as it is. One that `is_slow` is set by a job from there."""
        super().__init__(allow_none=True, help=description)
        self.initial, self.check, self.undoable, self.is_slow = initial, check, undoable, is_slow
        self.to_json, self.in_older_states, self.__doc__ = to_json, in_older_states, description
        if sync:
            self.tag(sync=True)

    def get(self, obj: Any, cls: Any = None) -> Any:
        """A copy each time, so that editing one in place cannot misreport the plot."""
        obj._wait_for_page([self.name])
        return public(obj._editor.scene[self.name])

    def set(self, obj: Any, value: Any) -> None:
        obj._settled_editor().assign(self.name, value)


def declared_settings(traits: type) -> dict[str, Setting[Any]]:
    """In the order of their declarations."""
    members = (member for base in reversed(traits.__mro__) for member in vars(base).items())
    return {name: member for name, member in members if isinstance(member, Setting)}


class Derived(TraitType[T, Any], Generic[T]):
    def __init__(
        self,
        *,
        sync: bool = True,
        instead: str = "change the settings",
        follows: Collection[str] | None = None,
    ) -> None:
        """`follows` names the settings that its value depends on. None stands for all."""
        super().__init__(default_value=None, allow_none=True, read_only=True)
        self._instead, self._follows = instead, follows
        if sync:
            self.tag(sync=True, echo_update=False)

    def get(self, obj: Any, cls: Any = None) -> Any:
        if not str(self.name).startswith("_") and self._follows != ():
            obj._wait_for_page(self._follows)
        return obj._publisher.values.get(self.name)

    def __set__(self, obj: Any, value: Any) -> None:
        self.set(obj, value)

    def set(self, obj: Any, value: Any) -> None:
        # Some hosts hand back the private state that they were given.
        if not str(self.name).startswith("_"):
            raise SettingError(f"{self.name} is read-only; {self._instead} instead")


class Selected(Derived[Mask]):
    def get(self, obj: Any, cls: Any = None) -> Any:
        if engine := obj._scene.table.engine:
            raise InputError(
                f"selected needs an entry for each row, and the rows stay in {engine}; "
                "use selection() for the rows, or selected_count"
            )
        return super().get(obj, cls)


class SelectedCount(Derived[int]):
    def get(self, obj: Any, cls: Any = None) -> Any:
        """On an engine this may run a query. Observers hear of a count once it is exact."""
        if not obj._scene.table.engine:
            return super().get(obj, cls)
        obj._wait_for_page(self._follows)
        editor = obj._settled_editor()
        count = editor.scene.exact_count()
        if count != super().get(obj, cls):
            editor.refresh()
        return count
