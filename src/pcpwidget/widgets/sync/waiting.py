"""Which code waits for work that the page started.

A notebook cell that reads a plot must see all that the user did before running it, so it waits
for a search or a slow setting to end. Observers, jobs and the handlers of the page's messages
never wait, as that work may be waiting for them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ...hosts import notebook_shell, running_marimo

_IS_CALLBACK = ContextVar("is_callback", default=False)


@contextmanager
def as_callback() -> Iterator[None]:
    """Mark a block that the widget runs by itself, in which reading a plot never waits."""
    token = _IS_CALLBACK.set(True)
    try:
        yield
    finally:
        _IS_CALLBACK.reset(token)


def is_in_cell() -> bool:
    """Return whether the caller is a notebook's own code. A web app's server must not block."""
    return not _IS_CALLBACK.get() and bool(notebook_shell() or running_marimo())
