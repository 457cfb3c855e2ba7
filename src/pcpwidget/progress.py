"""Progress and cancellation for long computations."""

import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import Any, TypeVar

from .errors import InputError, PcpError
from .hosts import is_unattended, notebook_shell, running_marimo

#: A progress callback. It gets the stage, the fraction done, and the best result so far, which has
#: a `summary`.
Listener = Callable[[str, float | None, Any], object]

Item = TypeVar("Item")
Result = TypeVar("Result")

_REPORT_SECONDS = 0.05
_QUIET_SECONDS = 2.0
_NOTEBOOK_PACKAGES = ("ipykernel", "pyodide_kernel")


class Cancelled(PcpError):
    """The work was cancelled before it had any result."""


class Monitor:
    """Receives the progress of a computation, and can cancel it from any thread.

    `on_progress(stage, fraction, best)` is called from the working thread. `fraction` is None where
    it is unknown, and `best` is an `Ordering` whenever the order or its bound improved.
    """

    def __init__(self, on_progress: Listener | None = None) -> None:
        self._on_progress = on_progress
        self._cancelled = threading.Event()
        self._stage = ""
        self._reported = 0.0

    def cancel(self) -> None:
        """Ask the work to stop. A search then returns its best order so far."""
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        """Whether `cancel` has been called."""
        return self._cancelled.is_set()

    def check(self) -> None:
        """Raise `Cancelled` if the work should stop."""
        if self.cancelled:
            raise Cancelled("cancelled before there was a result")

    def step(self, stage: str, fraction: float | None = None, best: Any = None) -> None:
        """Report progress, then `check`. Reports with no new stage or `best` are throttled."""
        now = time.monotonic()
        has_changed = best is not None or stage != self._stage
        if self._on_progress and (has_changed or now - self._reported >= _REPORT_SECONDS):
            self._stage, self._reported = stage, now
            self._on_progress(stage, fraction, best)
        self.check()


class UntimedMonitor(Monitor):
    """A monitor for searches whose result must not depend on the machine's load.

    Such a search turns its time limit into an estimated amount of work, and never reads the clock.
    """


def with_progress(items: Sequence[Item], stage: str, monitor: Monitor) -> Iterator[Item]:
    """Yield the items, reporting progress and checking for cancellation before each."""
    for done, item in enumerate(items):
        monitor.step(stage, done / len(items))
        yield item


def _is_interactive() -> bool:
    """Return whether output goes to a terminal or notebook. A log cannot rewrite a line."""
    if running_marimo():
        return True
    package = type(sys.stderr).__module__.partition(".")[0]
    try:
        return package in _NOTEBOOK_PACKAGES or sys.stderr.isatty()
    except (AttributeError, ValueError):  # There is no stderr, or it is closed.
        return False


class _StderrLine:
    """A line on stderr that is rewritten in place."""

    def __init__(self) -> None:
        self._width = 0

    def write(self, text: str) -> None:
        self._width = max(self._width, len(text))
        print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)


class _JupyterLine:
    """A Jupyter output that is updated in place. Text on stderr would leave a red band behind."""

    def __init__(self) -> None:
        self._handle = import_module("IPython.display").DisplayHandle()
        self._publish = self._handle.display

    def write(self, text: str) -> None:
        self._publish({"text/plain": text}, raw=True)
        self._publish = self._handle.update

    def clear(self) -> None:
        # `display` skips an empty bundle, and `clear_output` would take the user's outputs too.
        transient = {"display_id": self._handle.display_id}
        notebook_shell().display_pub.publish({}, transient=transient, update=True)


class _MarimoLine:
    """marimo's own spinner, which it removes from the cell's output at the end."""

    def __init__(self) -> None:
        self._stack = ExitStack()
        self._spinner = self._stack.enter_context(running_marimo().status.spinner())

    def write(self, text: str) -> None:
        self._spinner.update(subtitle=text)

    def clear(self) -> None:
        self._stack.close()


def _new_line() -> _StderrLine | _JupyterLine | _MarimoLine:
    if running_marimo():
        return _MarimoLine()
    return _JupyterLine() if notebook_shell() else _StderrLine()


class _StatusLine:
    """Progress as one line of text, which appears only once a call is slow."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _QUIET_SECONDS
        self._line: _StderrLine | _JupyterLine | _MarimoLine | None = None
        self._best = ""

    def show(self, stage: str, fraction: float | None, best: Any) -> None:
        if best is not None:
            self._best = f", best {best.summary}"
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + 0.5
        if self._line is None:
            self._line = _new_line()
        share = "" if fraction is None else f" {fraction:.0%}"
        self._line.write(f"pcpwidget: {stage}{share}{self._best}")

    def clear(self) -> None:
        if self._line:
            self._line.clear()


@contextmanager
def watching(monitor: Monitor | None) -> Iterator[Monitor]:
    """Yield `monitor` or, if it is None, one that shows progress in a terminal or notebook."""
    if monitor is None:
        line = _StatusLine()
        try:
            yield Monitor(line.show if _is_interactive() and not is_unattended() else None)
        finally:
            line.clear()
    elif isinstance(monitor, Monitor):
        yield monitor
    else:
        raise InputError(f"monitor must be a pcpwidget.progress.Monitor, not {monitor!r}")


def run_in_thread(work: Callable[[], Result], check: Callable[[], object]) -> Result:
    """Run uninterruptible `work` in a thread, and call `check` repeatedly until it is done.

    If `check` raises, the thread is left to finish by itself.
    """
    pool = ThreadPoolExecutor(1, "pcpwidget")
    try:
        future = pool.submit(work)
    except RuntimeError:  # Pyodide has no threads.
        return work()
    try:
        while not wait([future], timeout=0.02).done:
            check()
        return future.result()
    finally:
        pool.shutdown(wait=False)


def load(module: str, check: Callable[[], object]) -> Any:
    """Import a large library in a thread, so that `check` can cancel or time out meanwhile."""
    if module in sys.modules:
        return import_module(module)
    return run_in_thread(lambda: import_module(module), check)
