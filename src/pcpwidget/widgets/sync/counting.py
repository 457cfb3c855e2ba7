"""The queries that run in the background for a table in an engine, once a page shows it."""

import time
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from ...engines.estimates import EstimatedRows
from ...progress import Monitor, watching
from ...rows.rows import Rows
from ...view.derived.gap_counts import Pair
from ...view.scene import Scene
from ..wire.engine import listing_payload
from .editor import Editor
from .jobs import Job

#: The row table shows this many of the selected rows.
LISTED_ROWS = 500
#: A moving brush sends again within this time, even on a slow page, so no query starts in vain.
_REST_SECONDS = 0.3
_COUNT, _LIST = "engine count", "engine list"


def surveyed(rows: Rows) -> Rows:
    """The same rows, unless they are only a first look."""
    if not (isinstance(rows, EstimatedRows) and rows.is_first_look):
        return rows
    with watching(None) as monitor:
        return rows.surveyed(monitor)


class Counting:
    """`pairs` gives a scene's gaps, and `carrier_to(rows)` takes a scene over to other rows."""

    def __init__(
        self,
        editor: Editor,
        pairs: Callable[[Scene], Sequence[Pair]],
        carrier_to: Callable[[Rows], Callable[[Scene], Scene]],
    ) -> None:
        self._editor, self._pairs, self._carrier_to = editor, pairs, carrier_to
        self._is_watched = False
        self._listing: dict[str, Any] | None = None
        #: What each job was last started for. After a failure or a cancel it is not started again.
        self._started: dict[str, Hashable] = {}
        self._after_survey: Callable[[], None] | None = None

    def watch(self) -> None:
        """A page wants exact counts, or wants to try again."""
        self._is_watched = True
        self._started = {k: v for k, v in self._started.items() if k in self._editor.jobs.running}
        self.resume()

    def unwatch(self) -> None:
        self._is_watched = False

    def settle(self) -> None:
        """Wait for the survey, if the scene is still that of a first look."""
        rows = self._editor.scene.rows
        if (better := surveyed(rows)) is not rows:
            self._adopt(rows, better)

    def complete(self) -> Scene:
        """The scene, once all that it shows has been counted."""
        self.settle()
        scene = self._editor.scene
        if counts := scene.workspace.counts:
            counts.complete(scene, self._pairs(scene))
            self._editor.refresh()
        return scene

    def _adopt(self, first_look: Rows, rows: Rows) -> None:
        self._editor.carry(self._carrier_to(rows), lambda scene: scene.rows is first_look)

    def list_rows(self, names: list[str], by: str | None, down: bool) -> None:
        """With no names, the page no longer shows its row table."""
        self._listing = {"names": names, "by": by, "down": down} if names else None
        self.resume()

    def defer(self, action: Callable[[], None]) -> bool:
        """During a first look, keeps an action until the survey is done."""
        rows = self._editor.scene.rows
        if not (isinstance(rows, EstimatedRows) and rows.is_first_look):
            return False
        self._after_survey = action
        self.watch()
        return True

    def resume(self) -> None:
        """Start what the current scene lacks, in place of what an earlier one did."""
        scene = self._editor.scene
        rows, counts = scene.rows, scene.workspace.counts
        if not (self._is_watched and isinstance(rows, EstimatedRows)):
            return
        if counts is None:
            self._start(_COUNT, rows, rows.surveyed, lambda _, found: self._adopt(rows, found))
            return
        if action := self._after_survey:
            self._after_survey = None
            action()
        pairs = self._pairs(scene)
        lacking = frozenset(wanted.key for wanted in counts.lacking(scene, pairs))

        def count(monitor: Monitor) -> None:
            if scene.filter.conditions:
                time.sleep(_REST_SECONDS)
            monitor.check()
            counts.count_next(scene, pairs, monitor)

        is_known = counts.known_count(scene) is not None
        goal = None if is_known and not lacking else (rows, lacking, is_known or scene.brush_key)
        self._start(_COUNT, goal, count, lambda job, _: self._editor.refresh(job))
        self._resume_listing(scene, rows)

    def _resume_listing(self, scene: Scene, rows: EstimatedRows) -> None:
        request = self._listing or {}

        def fetch(monitor: Monitor) -> dict[str, Any]:
            time.sleep(_REST_SECONDS)
            monitor.check()
            names = scene.table.resolve(request["names"], "the row table")
            by = request["by"] and scene.table.column(request["by"]).name
            found = rows.exact.first_rows(
                scene.filter, LISTED_ROWS, names, by, request["down"], monitor
            )
            return listing_payload(scene, request, found)

        goal = (rows, scene.brush_key, repr(request)) if request else None
        self._start(
            _LIST, goal, fetch, lambda _, rows: self._editor.publisher.put({"_listing": rows})
        )

    def _start(
        self,
        key: str,
        goal: Hashable,
        work: Callable[[Monitor], Any],
        finish: Callable[[Job, Any], None],
    ) -> None:
        with self._editor.publisher.lock:
            if self._started.get(key) == goal:
                return
            self._started[key] = goal
            self._editor.jobs.drop(lambda job: job.key == key)
        if goal is not None:
            job = Job(key, work, finish, edits_scene=False)
            self._editor.jobs.start(job, lambda: self._started.get(key) == goal)
