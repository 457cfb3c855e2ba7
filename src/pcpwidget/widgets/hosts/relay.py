"""Passing calls to a host that accepts changes only on its own thread."""

import asyncio
import sys
from collections import deque
from collections.abc import Callable
from contextvars import Context
from functools import partial
from typing import Any

Call = Callable[..., None]


def host_relay() -> Callable[[Call], Call]:
    """Return a decorator for functions that update the page or observers in the current host."""
    shiny = sys.modules.get("shiny")
    session = shiny and shiny.session.get_current_session()
    if session and not session.is_stub_session():
        return _ShinyRelay(shiny, session).wrap
    return lambda call: call


class _ShinyRelay:
    """A queue of calls that run, in order, on a Shiny session's event loop.

    Shiny is not thread-safe, and sends nothing until its reactive graph is flushed.
    """

    def __init__(self, shiny: Any, session: Any) -> None:
        self._shiny, self._session = shiny, session
        self._loop = asyncio.get_running_loop()
        self._waiting: deque[Callable[[], None]] = deque()

    def wrap(self, call: Call) -> Call:
        return partial(self._relay, call)

    def _relay(self, call: Call, *arguments: Any) -> None:
        self._waiting.append(partial(call, *arguments))
        if self._is_on_loop():
            self._run_waiting()
        else:
            # A job's context is that of the reactive effect that started it, which is over.
            Context().run(asyncio.run_coroutine_threadsafe, self._deliver(), self._loop)

    def _is_on_loop(self) -> bool:
        try:
            return asyncio.get_running_loop() is self._loop
        except RuntimeError:
            return False

    def _run_waiting(self) -> None:
        with self._shiny.session.session_context(self._session):
            while self._waiting:
                self._waiting.popleft()()

    async def _deliver(self) -> None:
        reactive = self._shiny.reactive
        async with reactive.lock():
            while self._waiting:
                try:
                    with reactive.isolate():
                        self._run_waiting()
                except Exception as error:  # From an observer; there is no caller to raise to.
                    self._loop.call_exception_handler({"message": str(error), "exception": error})
            await reactive.flush()
