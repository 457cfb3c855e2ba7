"""Work that must not block the kernel."""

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
    return str(error) if isinstance(error, PcpError) else f"{type(error).__name__}: {error}"


@dataclass(eq=False)
class Job:
    """`work` runs on a thread. `finish` gets the job and its result, unless it was dropped."""

    key: str
    work: Callable[[Monitor], Any]
    finish: Callable[["Job", Any], None]
    #: What the page shows of it.
    status: dict[str, Any] = field(default_factory=dict)
    #: The settings that it is working out, which the page already shows as chosen.
    pending: dict[str, Any] = field(default_factory=dict)
    edits_scene: bool = True
    #: The settings that it may change, if it edits the scene. None stands for any.
    sets: Collection[str] | None = None
    #: Whether a scene has left the job behind.
    is_stale: Callable[[Scene], bool] = lambda scene: False
    #: Takes the text of an error, which is otherwise shown as a message.
    fail: Callable[["Job", str], None] | None = None
    on_best: Callable[[Ordering], None] | None = None
    monitor: Monitor = field(init=False)
    #: Set once it has changed the scene, failed or been dropped.
    ended: threading.Event = field(default_factory=threading.Event)


class JobRunner:
    """At most one job runs for each key."""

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
            thread_type(target=context.run, args=[self._run_behind, job], daemon=True).start()
        except RuntimeError:  # Pyodide has no threads.
            self._run(job)

    def stop(self, key: str) -> None:
        """End a job early. A search still gives its best so far."""
        if job := self.running.get(key):
            job.monitor.cancel()

    def drop(self, is_unwanted: Callable[[Job], bool]) -> list[Job]:
        """End some jobs, so that nothing comes of them."""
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

    def _run_behind(self, job: Job) -> None:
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
