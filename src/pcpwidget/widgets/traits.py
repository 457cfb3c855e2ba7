"""The two kinds of trait: settings, and read-only values derived from them."""

from collections.abc import Collection
from typing import Any, Generic, TypeVar

from traitlets import TraitError, TraitType

from ..arrays import Mask
from ..errors import InputError
from ..view.settings.checks import Check, ToJson
from ..view.settings.rules import REQUIRED, public

T = TypeVar("T")


class SettingError(InputError, TraitError):
    """An invalid value for a setting."""


class Setting(TraitType[T, Any], Generic[T]):
    """A trait whose value is stored in its widget's scene. It is also that setting's `Rule`."""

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
        """Declare a setting.

        With `sync`, the value is sent to the page unchanged. If it `is_slow`, a change that comes
        from the page is computed in a job.
        """
        super().__init__(allow_none=True, help=description)
        self.initial, self.check, self.undoable, self.is_slow = initial, check, undoable, is_slow
        self.to_json, self.in_older_states, self.__doc__ = to_json, in_older_states, description
        if sync:
            self.tag(sync=True)

    def get(self, obj: Any, cls: Any = None) -> Any:
        """Return a copy, so that editing it in place cannot make it disagree with the plot."""
        obj._wait_for_page([self.name])
        return public(obj._editor.scene[self.name])

    def set(self, obj: Any, value: Any) -> None:
        obj._surveyed_editor().assign(self.name, value)


def declared_settings(traits: type) -> dict[str, Setting[Any]]:
    """Return the settings of a class by name, in the order of their declarations."""
    members = (member for base in reversed(traits.__mro__) for member in vars(base).items())
    return {name: member for name, member in members if isinstance(member, Setting)}


class Derived(TraitType[T, Any], Generic[T]):
    """A read-only trait whose value is stored in its widget's publisher."""

    def __init__(
        self,
        *,
        sync: bool = True,
        instead: str = "change the settings",
        depends_on: Collection[str] | None = None,
    ) -> None:
        """Declare a derived trait.

        `instead` is the advice in the error for an assignment. `depends_on` names the settings
        whose pending changes a read waits for; None means all.
        """
        super().__init__(default_value=None, allow_none=True, read_only=True)
        self._instead, self._depends_on = instead, depends_on
        if sync:
            self.tag(sync=True, echo_update=False)

    def get(self, obj: Any, cls: Any = None) -> Any:
        if not str(self.name).startswith("_") and self._depends_on != ():
            obj._wait_for_page(self._depends_on)
        return obj._publisher.values.get(self.name)

    def __set__(self, obj: Any, value: Any) -> None:
        self.set(obj, value)

    def set(self, obj: Any, value: Any) -> None:
        # Some hosts hand back the private state that they were given.
        if not str(self.name).startswith("_"):
            raise SettingError(f"{self.name} is read-only; {self._instead} instead")


class Selected(Derived[Mask]):
    """The `selected` mask, which a table in an engine cannot provide."""

    def get(self, obj: Any, cls: Any = None) -> Any:
        table = obj._scene.table
        if not table.has_every_row:
            raise InputError(
                f"selected needs an entry for each row, and the rows stay in {table.engine}; "
                "use selection() for the rows, or selected_count"
            )
        return super().get(obj, cls)


class SelectedCount(Derived[int]):
    """The `selected_count` trait, which is exact even for a table in an engine."""

    def get(self, obj: Any, cls: Any = None) -> Any:
        """Return the count, by a query if need be. Observers are told only of exact counts."""
        if obj._scene.rows.queries is None:
            return super().get(obj, cls)
        obj._wait_for_page(self._depends_on)
        editor = obj._surveyed_editor()
        count = editor.scene.exact_count()
        if count != super().get(obj, cls):
            editor.refresh()
        return count
