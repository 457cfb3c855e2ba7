"""Taking turns on DuckDB's connections, which serve one query at a time.

A relation cannot be moved to a connection of our own. So work in the background gives way to
the user's: it stops when a cell starts, and begins again when the cell has ended.
"""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from ..progress import Monitor

T = TypeVar("T")
_POLL_SECONDS = 0.05
#: A query that gives no batch for this long is left running, and the user's may then fail.
_PATIENCE_SECONDS = 10
_HEAD_START_SECONDS = 1.0


class _GiveWay(Exception): ...


class _Thread(threading.local):
    is_background = False


class Connections:
    """One for all of them, as a relation does not tell which is its own."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._thread = _Thread()
        self._claims: set[object] = set()
        self._querying: threading.Thread | None = None
        self._shell: object = None
        self._quiet_until = 0.0

    def mark_as_background(self) -> None:
        """This thread's queries give way from now on."""
        self._thread.is_background = True

    def follow_cells(self) -> None:
        ipython = sys.modules.get("IPython")
        shell = ipython and ipython.get_ipython()
        if shell and shell is not self._shell:
            self._shell = shell
            shell.events.register("pre_run_cell", lambda *_: self._claim("cell"))
            shell.events.register("post_run_cell", lambda *_: self._release("cell"))
            if getattr(shell.displayhook, "exec_result", None) is not None:
                self._claim("cell")

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """For code of the user's, such as observers. Its own queries are in the foreground."""
        token, was_background = object(), self._thread.is_background
        try:
            self._thread.is_background = False
            self._claim(token)
            yield
        finally:
            self._thread.is_background = was_background
            self._release(token)

    @contextmanager
    def lent(self) -> Iterator[None]:
        """Let the background query while the running cell waits for it."""
        was_claimed = "cell" in self._claims
        self._release("cell")
        try:
            yield
        finally:
            if was_claimed:
                self._claim("cell")

    def expect_users_query(self) -> None:
        """Outside IPython no cell says so, but whoever asks for a relation is about to run it."""
        self._quiet_until = time.monotonic() + _HEAD_START_SECONDS

    def _is_free(self) -> bool:
        return not self._claims and time.monotonic() >= self._quiet_until

    def run(self, query: Callable[[Callable[[], None]], T], monitor: Monitor) -> T:
        """`query` gets a function to call between batches, and closes its stream if that raises."""
        if not self._thread.is_background:
            with self.claimed(), self._turn(monitor, lambda: True):
                return query(monitor.check)

        def check() -> None:
            monitor.check()
            if self._claims:
                raise _GiveWay

        while True:
            if self._claims:
                monitor.step("Waiting for the connection")
            with suppress(_GiveWay), self._turn(monitor, self._is_free):
                return query(check)

    @contextmanager
    def _turn(self, monitor: Monitor, may_start: Callable[[], bool]) -> Iterator[None]:
        with self._changed:
            while self._querying or not may_start():
                monitor.check()
                self._changed.wait(_POLL_SECONDS)
            self._querying = threading.current_thread()
        try:
            yield
        finally:
            with self._changed:
                self._querying = None
                self._changed.notify_all()

    def _claim(self, token: object) -> None:
        ours = (None, threading.current_thread())
        with self._changed:
            self._claims.add(token)
            self._changed.wait_for(lambda: self._querying in ours, _PATIENCE_SECONDS)

    def _release(self, token: object) -> None:
        with self._changed:
            self._claims.discard(token)
            self._changed.notify_all()


CONNECTIONS = Connections()
