"""Background jobs, for work that must not block the kernel."""

import contextvars
import sys
import threading
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

from ...engines.sharing import CONNECTIONS
from ...errors import PcpError
from ...ordering import Ordering
from ...progress import Cancelled, Monitor
from ...view.scene import Scene
from .publisher import Publisher
from .waiting import as_callback

_REPORT_SECONDS = 0.2


def describe(error: Exception) -> str:
    """Return an error's message for the user, with its type unless it is one of this package's."""
    return str(error) if isinstance(error, PcpError) else f"{type(error).__name__}: {error}"


@dataclass(eq=False)
class Job:
    """A background task. `work` runs on a thread; `finish` gets its result unless it is dropped."""

    key: str
    work: Callable[[Monitor], Any]
    finish: Callable[["Job", Any], None]
    #: The progress and other fields that the page shows for the job.
    status: dict[str, Any] = field(default_factory=dict)
    #: The settings that the job is computing, which the page already shows as chosen.
    pending: dict[str, Any] = field(default_factory=dict)
    edits_scene: bool = True
    #: The settings that it may change, if it edits the scene. None stands for any.
    sets: Collection[str] | None = None
    #: Returns whether a new scene makes the job's result useless.
    is_stale: Callable[[Scene], bool] = lambda scene: False
    #: Handles the text of an error. By default the page shows it as a message.
    fail: Callable[["Job", str], None] | None = None
    #: Called with a search's best ordering so far.
    on_best: Callable[[Ordering], None] | None = None
    monitor: Monitor = field(init=False)
    #: Set once it has changed the scene, failed or been dropped.
    ended: threading.Event = field(default_factory=threading.Event)


class JobRunner:
    """The running jobs of one widget, at most one for each key."""

    def __init__(self, publisher: Publisher) -> None:
        self._publisher = publisher
        self.running: dict[str, Job] = {}
        self._publish()

    def is_running(self, job: Job) -> bool:
        return self.running.get(job.key) is job

    def changing(self, settings: Collection[str] | None) -> list[Job]:
        """Return the running jobs that may change some settings; with None, any setting."""
        return [
            job
            for job in self.running.values()
            if job.edits_scene
            and (settings is None or job.sets is None or any(n in job.sets for n in settings))
        ]

    def start(self, job: Job, is_wanted: Callable[[], bool] = lambda: True) -> None:
        """Run a job in place of any with its key, if `is_wanted()` holds under the lock."""
        progress = {"stage": "", "fraction": None, "best": None}
        job.status = {"key": job.key, "editsScene": job.edits_scene, **progress, **job.status}
        job.monitor = self._monitor(job)
        with self._publisher.batch(), self._publisher.lock:
            if not is_wanted():
                return
            self.drop(lambda other: other.key == job.key)
            self.running = {**self.running, job.key: job}
            self._publish()
        # marimo delivers messages only from its own threads; ipykernel 7.0 needs the context.
        marimo = sys.modules.get("marimo")
        thread_type = marimo.Thread if marimo and marimo.running_in_notebook() else threading.Thread
        try:
            context = contextvars.copy_context()
            thread_type(
                target=context.run, args=[self._run_in_background, job], daemon=True
            ).start()
        except RuntimeError:  # Pyodide has no threads.
            self._run(job)

    def stop(self, key: str) -> None:
        """End a job early. A search still gives its best so far."""
        if job := self.running.get(key):
            job.monitor.cancel()

    def drop(self, is_unwanted: Callable[[Job], bool]) -> list[Job]:
        """Cancel the matching jobs and discard their results. Return those jobs."""
        with self._publisher.lock:
            dropped = [job for job in self.running.values() if is_unwanted(job)]
            for job in dropped:
                job.monitor.cancel()
            self.running = {key: job for key, job in self.running.items() if job not in dropped}
            self._publish()
            for job in dropped:
                job.ended.set()
        return dropped

    def _publish(self) -> None:
        with self._publisher.lock:
            self._publisher.put({"_job_states": [job.status for job in self.running.values()]})

    def _monitor(self, job: Job) -> Monitor:
        """Return a monitor that publishes the job's progress, at most every `_REPORT_SECONDS`."""
        reported = time.monotonic()
        unreported: list[Ordering] = []

        def on_progress(stage: str, fraction: float | None, best: Ordering | None) -> None:
            nonlocal reported
            status = {**job.status, "stage": stage, "fraction": fraction}
            unreported[:] = unreported if best is None else [best]
            if time.monotonic() - reported < _REPORT_SECONDS or not self.is_running(job):
                return
            with self._publisher.batch():
                if unreported:
                    best = unreported.pop()
                    status["best"] = {"columns": list(best.columns), "score": float(best.score)}
                    if job.on_best:
                        job.on_best(best)
                job.status, reported = status, time.monotonic()
                self._publish()

        return Monitor(on_progress)

    def _run_in_background(self, job: Job) -> None:
        CONNECTIONS.mark_as_background()
        with as_callback():
            self._run(job)

    def _run(self, job: Job) -> None:
        result, failure, is_cancelled = None, None, False
        try:
            result = job.work(job.monitor)
        except Cancelled:
            is_cancelled = True
        except Exception as error:  # A user's own measure can raise anything.
            failure = describe(error)
        with self._publisher.batch():
            try:
                if is_cancelled or not self.is_running(job):
                    return
                if failure is None:
                    job.finish(job, result)
                elif job.fail:
                    job.fail(job, failure)
                else:
                    self._publisher.show_error(failure)
            except Exception as error:
                self._publisher.show_error(describe(error))
            finally:
                self.drop(lambda other: other is job)
