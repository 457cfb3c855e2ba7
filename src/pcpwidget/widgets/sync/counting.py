"""The queries that run in the background for a table in an engine, once a page shows it."""

import time
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from ...progress import Monitor
from ...rows.rows import OpenedRows, Queries
from ...view.derived.gap_counts import Pair
from ...view.scene import Scene
from ..wire.engine import listing_payload
from .editor import Editor
from .jobs import Job

#: The row table shows this many of the selected rows.
LISTED_ROWS = 500
#: A query waits this long first. A moving brush sends again sooner, even on a slow page, and so
#: cancels it.
_DEBOUNCE_SECONDS = 0.3
_COUNT, _LIST = "engine count", "engine list"


class BackgroundQueries:
    """The scheduler of an engine's background queries: the survey, exact counts and row table.

    `pairs(scene)` returns a scene's gaps. `migration_to(rows)` returns a function that migrates a
    scene to other rows.
    """

    def __init__(
        self,
        editor: Editor,
        pairs: Callable[[Scene], Sequence[Pair]],
        migration_to: Callable[[OpenedRows], Callable[[Scene], Scene]],
    ) -> None:
        self._editor, self._pairs, self._migration_to = editor, pairs, migration_to
        self._is_watched = False
        self._listing: dict[str, Any] | None = None
        #: The goal that each job was last started for, so a failed or cancelled job is not
        #: repeated.
        self._started: dict[str, Hashable] = {}
        self._after_survey: Callable[[], None] | None = None

    def watch(self) -> None:
        """Start counting, as a page wants exact counts. This also retries failed queries."""
        self._is_watched = True
        self._started = {k: v for k, v in self._started.items() if k in self._editor.jobs.running}
        self.resume()

    def unwatch(self) -> None:
        self._is_watched = False

    def finish_survey(self) -> None:
        """Run the survey now and switch to its rows, if the scene is still a first look."""
        rows = self._editor.scene.rows
        if (surveyed_rows := rows.surveyed()) is not rows:
            self._adopt(rows, surveyed_rows)

    def complete(self) -> Scene:
        """Run every query that the current scene still needs, and return that scene."""
        self.finish_survey()
        scene = self._editor.scene
        if counts := scene.workspace.counts:
            counts.complete(scene, self._pairs(scene))
            self._editor.refresh()
        return scene

    def _adopt(self, first_look: OpenedRows, rows: OpenedRows) -> None:
        """Migrate the scene from the first look to the surveyed rows, unless it has moved on."""
        self._editor.migrate(self._migration_to(rows), lambda scene: scene.rows is first_look)

    def list_rows(self, names: list[str], by: str | None, down: bool) -> None:
        """Set the columns and sort order of the page's row table. No names means it is closed."""
        self._listing = {"names": names, "by": by, "down": down} if names else None
        self.resume()

    def defer(self, action: Callable[[], None]) -> bool:
        """During a first look, postpone `action` until after the survey. Return whether it was."""
        if not self._editor.scene.rows.is_first_look:
            return False
        self._after_survey = action
        self.watch()
        return True

    def resume(self) -> None:
        """Start the queries that the current scene needs, and drop those of earlier scenes."""
        scene = self._editor.scene
        rows, counts = scene.rows, scene.workspace.counts
        if not self._is_watched or rows.queries is None:
            return
        if counts is None:
            self._start(_COUNT, rows, rows.surveyed, lambda _, found: self._adopt(rows, found))
            return
        if action := self._after_survey:
            self._after_survey = None
            action()
        pairs = self._pairs(scene)
        uncounted = frozenset(wanted.key for wanted in counts.uncounted(scene, pairs))

        def count(monitor: Monitor) -> None:
            if scene.filter.conditions:
                time.sleep(_DEBOUNCE_SECONDS)
            monitor.check()
            counts.count_next(scene, pairs, monitor)

        is_known = counts.known_count(scene) is not None
        goal = (
            None if is_known and not uncounted else (rows, uncounted, is_known or scene.brush_key)
        )
        self._start(_COUNT, goal, count, lambda job, _: self._editor.refresh(job))
        self._resume_listing(scene, rows.queries)

    def _resume_listing(self, scene: Scene, queries: Queries) -> None:
        request = self._listing or {}

        def fetch(monitor: Monitor) -> dict[str, Any]:
            time.sleep(_DEBOUNCE_SECONDS)
            monitor.check()
            names = scene.table.resolve(request["names"], "the row table")
            by = request["by"] and scene.table.column(request["by"]).name
            found = queries.first_rows(
                scene.filter, LISTED_ROWS, names, by, request["down"], monitor
            )
            return listing_payload(scene, request, found)

        goal = (scene.rows, scene.brush_key, repr(request)) if request else None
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
        """Replace the job under `key`, unless its goal is unchanged. A goal of None starts none."""
        with self._editor.publisher.lock:
            if self._started.get(key) == goal:
                return
            self._started[key] = goal
            self._editor.jobs.drop(lambda job: job.key == key)
        if goal is not None:
            job = Job(key, work, finish, edits_scene=False)
            self._editor.jobs.start(job, lambda: self._started.get(key) == goal)
