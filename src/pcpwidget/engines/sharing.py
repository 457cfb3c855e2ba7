"""Sharing DuckDB's connections with the user, as each serves only one query at a time.

A relation cannot be moved to a connection of our own. So a background query yields to the user: it
stops when a cell starts, and restarts when the cell has ended.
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
#: How long a claim waits for a running query to stop. After that, the user's query may fail.
_CLAIM_TIMEOUT_SECONDS = 10
#: How long background queries are held back after the user is handed a relation.
_HEAD_START_SECONDS = 1.0


class _Preempted(Exception):
    """Raised within a background query to stop it when the connections are claimed."""


class _Thread(threading.local):
    is_background = False


class Connections:
    """One lock for all DuckDB connections, as a relation does not tell which one it uses.

    While there is a claim, from a running cell or other user code, no background query starts.
    """

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._thread = _Thread()
        self._claims: set[object] = set()
        self._querying: threading.Thread | None = None
        self._shell: object = None
        self._quiet_until = 0.0

    def mark_as_background(self) -> None:
        """Make this thread's queries yield to claims from now on."""
        self._thread.is_background = True

    def follow_cells(self) -> None:
        """Claim the connections whenever an IPython cell runs, including the current one."""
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
        """Claim the connections for user code, such as observers, and run it as foreground."""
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
        """Release the running cell's claim while that cell waits for background work."""
        was_claimed = "cell" in self._claims
        self._release("cell")
        try:
            yield
        finally:
            if was_claimed:
                self._claim("cell")

    def expect_users_query(self) -> None:
        """Hold back background queries briefly, as the user is about to run a relation.

        Outside IPython there is no cell to claim the connections.
        """
        self._quiet_until = time.monotonic() + _HEAD_START_SECONDS

    def _is_free(self) -> bool:
        return not self._claims and time.monotonic() >= self._quiet_until

    def run(self, query: Callable[[Callable[[], None]], T], monitor: Monitor) -> T:
        """Run a query with sole use of the connections. A background one restarts if preempted.

        `query` gets a function to call between batches, and must close its stream if that raises.
        """
        if not self._thread.is_background:
            with self.claimed(), self._exclusive_use(monitor, lambda: True):
                return query(monitor.check)

        def check() -> None:
            monitor.check()
            if self._claims:
                raise _Preempted

        while True:
            if self._claims:
                monitor.step("Waiting for the connection")
            with suppress(_Preempted), self._exclusive_use(monitor, self._is_free):
                return query(check)

    @contextmanager
    def _exclusive_use(self, monitor: Monitor, may_start: Callable[[], bool]) -> Iterator[None]:
        """Wait until no query runs and `may_start()`, then hold the connections."""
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
        """Add a claim, and wait for any other thread's query to stop."""
        ours = (None, threading.current_thread())
        with self._changed:
            self._claims.add(token)
            self._changed.wait_for(lambda: self._querying in ours, _CLAIM_TIMEOUT_SECONDS)

    def _release(self, token: object) -> None:
        with self._changed:
            self._claims.discard(token)
            self._changed.notify_all()


CONNECTIONS = Connections()
