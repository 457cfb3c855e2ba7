"""Work that must not block the kernel."""

import contextvars
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from ..errors import PcpError
from ..ordering import Ordering
from ..progress import Cancelled, Monitor

_REPORT_EVERY = 0.2


def describe(error: Exception) -> str:
    return str(error) if isinstance(error, PcpError) else f"{type(error).__name__}: {error}"


class Job:
    """Runs `work` on a thread, calling `report` now and then and `finish` once.

    `status` is what the page shows of it.
    """

    def __init__(
        self,
        status: dict[str, Any],
        work: Callable[[Monitor], Any],
        report: Callable[["Job"], None],
        finish: Callable[["Job"], None],
    ) -> None:
        self.status = {"stage": "", "fraction": None, "best": None, **status}
        self.monitor = Monitor(self._on_progress)
        self.result: Any = None
        self.error: Exception | None = None
        self.cancelled = False
        self._work, self._report, self._finish = work, report, finish
        self._reported = time.monotonic()

    def start(self) -> None:
        # marimo delivers messages only from its own threads; ipykernel 7.0 needs the context.
        marimo = sys.modules.get("marimo")
        thread_type = marimo.Thread if marimo and marimo.running_in_notebook() else threading.Thread
        try:
            thread_type(
                target=contextvars.copy_context().run, args=[self._run], daemon=True
            ).start()
        except RuntimeError:  # Pyodide has no threads.
            self._run()

    def _run(self) -> None:
        try:
            self.result = self._work(self.monitor)
        except Cancelled:
            self.cancelled = True
        except Exception as error:  # A user's own measure can raise anything.
            self.error = error
        self._finish(self)

    def _on_progress(self, stage: str, fraction: float | None, best: Ordering | None) -> None:
        self.status = {**self.status, "stage": stage, "fraction": fraction}
        if best is not None:
            self.status["best"] = {"columns": list(best.columns), "score": float(best.score)}
        if time.monotonic() - self._reported > _REPORT_EVERY:
            self._reported = time.monotonic()
            self._report(self)
