"""The values of a widget's traits, and telling the page and observers when they change."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ..hosts.relay import host_relay

_EXPIRY_SECONDS = 1.0


class _ThreadState(threading.local):
    """A per-thread flag of being inside a re-entrant block."""

    is_inside = False


class ExpiringLock:
    """A re-entrant lock that expires, so it cannot deadlock.

    It lets a change and its observers finish before another thread's change begins, as
    `traitlets.link` loses updates unless they come one at a time. An ordinary lock would deadlock
    with an observer that waits for another thread.
    """

    def __init__(self) -> None:
        self._ended = threading.Condition()
        self._expires = 0.0
        self._thread = _ThreadState()

    @contextmanager
    def acquired(self) -> Iterator[None]:
        if self._thread.is_inside:
            yield
            return
        with self._ended:
            while (remaining := self._expires - time.monotonic()) > 0:
                self._ended.wait(remaining)
            ours = self._expires = time.monotonic() + _EXPIRY_SECONDS
        self._thread.is_inside = True
        try:
            yield
        finally:
            self._thread.is_inside = False
            with self._ended:
                if self._expires == ours:
                    self._expires = 0.0
                    self._ended.notify_all()


#: Shared by all widgets, as observers can link any two.
CHANGE_LOCK = ExpiringLock()


class Publisher:
    """The store of a widget's trait values.

    It calls `send(names)` to update the page, and `notify(name, old, new)` to tell observers.
    """

    def __init__(
        self, send: Callable[[list[str]], None], notify: Callable[[str, Any, Any], None]
    ) -> None:
        #: Guards a widget's state. No observer or measure ever runs under it.
        self.lock = threading.RLock()
        self.values: dict[str, Any] = {}
        relayed = host_relay()
        self._send, self._notify = relayed(send), relayed(notify)
        self._unsent: dict[str, None] = {}
        #: The value that observers last saw, for each public trait that has changed since.
        self._unannounced: dict[str, Any] = {}
        self._pauses = 0
        self._batch = _ThreadState()

    def put(self, values: Mapping[str, Any]) -> None:
        """Change some values together. They are sent to the page when the current batch ends."""
        with self.batch(), self.lock:
            old = self.values
            changed = {n: v for n, v in values.items() if n not in old or not _same(old[n], v)}
            for name in changed:
                if name in old and not name.startswith("_"):
                    self._unannounced.setdefault(name, old[name])
            self._unsent |= dict.fromkeys(changed)
            self.values = old | changed

    def show_error(self, text: str) -> None:
        """Show a message in the page, for a failure that has no running cell to raise in."""
        with self.lock:
            count = (self.values.get("_message") or {"count": 0})["count"] + 1
            self.put({"_message": {"count": count, "text": text}})

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Send this thread's changes in the block as one message, even if the block raises."""
        was_inside, self._batch.is_inside = self._batch.is_inside, True
        try:
            yield
        finally:
            self._batch.is_inside = was_inside
            if not was_inside:
                with self.lock:
                    names, self._unsent = list(self._unsent), {}
                    if names:
                        self._send(names)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Delay all notifications of observers until the block ends."""
        with self.lock:
            self._pauses += 1
        try:
            yield
        finally:
            with self.lock:
                self._pauses -= 1
            self.announce()

    def announce(self) -> None:
        """Notify observers of the changes so far, and then raise the first error of any.

        Each observer gets the latest value last, even if another observer changes it or raises.
        """
        failures = []
        with CHANGE_LOCK.acquired():
            while change := self._next_unannounced():
                try:
                    self._notify(*change)
                except Exception as error:
                    failures.append(error)
        if failures:
            raise failures[0]

    def _next_unannounced(self) -> tuple[str, Any, Any] | None:
        with self.lock:
            while self._unannounced and not self._pauses:
                name = next(iter(self._unannounced))
                old, new = self._unannounced.pop(name), self.values[name]
                if not _same(old, new):
                    return name, old, new
        return None


def _same(old: Any, new: Any) -> bool:
    if old is new:
        return True
    if hasattr(old, "shape") and hasattr(new, "shape"):
        return bool(old.shape == new.shape and (old == new).all())
    return type(old) is type(new) and bool(old == new)
