"""Assigning to a widget's attributes, as users of traitlets expect it to work."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from traitlets import TraitError

from ..errors import unknown_keyword
from ..view.settings import in_checking_order
from .commands import CommandWidget
from .traits import SettingError


@dataclass
class _Hold:
    #: Makes the block one step of the history.
    gesture: str = field(default_factory=lambda: uuid.uuid4().hex)
    #: Refused so far, though a later assignment may make them valid.
    waiting: dict[str, Any] = field(default_factory=dict)


class AssignedWidget(CommandWidget):
    _hold: _Hold | None = None

    def __setattr__(self, name: str, value: Any) -> None:
        """A misspelt setting, or another widget's, would be kept and do nothing."""
        if not name.startswith("_") and not hasattr(type(self), name):
            settings = self._settings()
            if in_checking_order({name: value}) or get_close_matches(name, settings, cutoff=0.8):
                raise unknown_keyword(name, settings, type(self).__name__)
        super().__setattr__(name, value)

    def _assign(self, name: str, value: Any) -> None:
        with self._lock:
            if self._hold is None:
                self._change({name: value})
                return
            self._hold.waiting[name] = value
            with suppress(SettingError):
                self._apply_waiting(self._hold)

    def _apply_waiting(self, hold: _Hold) -> None:
        if hold.waiting:
            self._change(hold.waiting, hold.gesture)
            hold.waiting = {}

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Make a block's assignments one change: all of them, or none if any is refused."""
        with self._lock, self.hold_sync():
            if self._hold is not None:
                yield
                return
            scene, history = self._scene, self._history.copy()
            hold = self._hold = _Hold()
            self._is_announcing = False
            try:
                with super().hold_trait_notifications():
                    yield
                    self._apply_waiting(hold)
            except TraitError:
                self._show(scene, lambda: setattr(self, "_history", history))
                raise
            finally:
                self._hold, self._is_announcing = None, True
                self._announce()
