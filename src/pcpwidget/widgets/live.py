"""How settings change: checked together, worked out, and only then published, all at once."""

import threading
from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import anywidget
from traitlets.utils.bunch import Bunch

from ..assets import static_text
from ..errors import InputError, unknown_keyword
from ..progress import Monitor
from ..view.history import History
from ..view.scene import Scene
from ..view.settings import public
from .jobs import Job, describe
from .traits import Derived, Setting, SettingError

_UNSET = object()


class LiveWidget(anywidget.AnyWidget):
    """Subclasses say what follows from a scene, in `_derive`."""

    #: The name of its front end in static/.
    _bundle: ClassVar[str]

    _history_state = Derived[dict[str, int]]()
    _job_states = Derived[list[dict[str, Any]]]()
    _message = Derived[dict[str, Any]]()

    def __init__(self, scene: Scene) -> None:
        # Observers, the page's commands and jobs may each be on a thread of their own.
        self._lock = threading.RLock()
        self._history = History()
        self._jobs: dict[str, Job] = {}
        self._published: dict[str, Any] = {}
        #: The value that observers last heard of, for each trait that has changed since.
        self._unannounced: dict[str, Any] = {}
        self._is_announcing = True
        self._scene = scene
        self._esm = static_text(f"{self._bundle}.js")
        self._css = static_text("style.css")
        self._show(scene, lambda: None, is_open=False)
        self._publish({"_job_states": []}, is_open=False)
        super().__init__()
        self._own_layout = self.layout

    @classmethod
    def _settings(cls) -> dict[str, Setting[Any]]:
        return {n: trait for n, trait in cls.class_traits().items() if isinstance(trait, Setting)}

    @classmethod
    def _check_keywords(cls, names: Mapping[str, Any], also: tuple[str, ...] = ()) -> None:
        valid = [*also, *cls._settings()]
        for name in names:
            if name not in valid:
                raise unknown_keyword(name, valid, cls.__name__)

    def _derive(self, scene: Scene, monitor: Monitor | None = None) -> dict[str, Any]:
        """The value of each derived trait. May be slow, may raise, and changes nothing."""
        raise NotImplementedError

    def _column_traits(self, scene: Scene) -> dict[str, Any]:
        """The traits that carry columns, for a scene that is about to be shown."""
        raise NotImplementedError

    def _after_change(self, before: Scene) -> None:
        """Called once a new scene is the current one."""

    def update(self, **settings: Any) -> None:
        """Change several settings as one step. If any is refused, none changes."""
        self._check_keywords(settings)
        self._change(settings)

    def undo(self) -> bool:
        """Take back the last change. False if there is none."""
        return self._travel(backwards=True)

    def redo(self) -> bool:
        """Repeat the change last taken back. False if there is none."""
        return self._travel(backwards=False)

    def close(self) -> None:
        for key in list(getattr(self, "_jobs", ())):
            self._drop_job(key)
        # ipywidgets keeps every open widget alive, and each has a layout widget of its own.
        if layout := self.__dict__.pop("_own_layout", None):
            layout.close()
        super().close()

    def _change(self, changes: Mapping[str, Any], gesture: str | None = None) -> None:
        with self._lock:
            before = self._scene.settings

            def record() -> None:
                if any(scene[name] != before[name] for name in self._undoable()):
                    self._history.record(before, gesture)
                for name in changes:
                    self._drop_job(f"set {name}")

            try:
                scene = self._scene.revised(changes)
                self._show(scene, record)
            except InputError as error:
                if type(error) is InputError and self._scene.settings is before:
                    raise SettingError(*error.args) from None
                raise

    def _undoable(self) -> list[str]:
        return [name for name, trait in self._settings().items() if trait.undoable]

    def _travel(self, backwards: bool) -> bool:
        with self._lock:
            steps = self._history.past if backwards else self._history.future
            if not steps:
                return False
            current = self._scene.settings
            settings = current | {name: steps[-1][name] for name in self._undoable()}
            scene = Scene(self._scene.workspace, settings)
            self._show(scene, lambda: self._history.travel(current, backwards))
            return True

    def _show(self, scene: Scene, commit: Callable[[], None], is_open: bool = True) -> None:
        """Make a scene the current one. `commit` runs once nothing can fail any more."""
        values = {**scene.settings, **self._derive(scene), **self._column_traits(scene)}
        commit()
        before, self._scene = self._scene, scene
        history = self._history
        values["_history_state"] = {"undo": len(history.past), "redo": len(history.future)}
        if not is_open:
            self._publish(values, is_open)
            return
        with self.hold_sync():
            # What `_after_change` publishes is announced with the rest.
            was_announcing, self._is_announcing = self._is_announcing, False
            try:
                self._after_change(before)
            finally:
                self._is_announcing = was_announcing
            self._publish(values)

    def _publish(self, values: Mapping[str, Any], is_open: bool = True) -> None:
        """Observers run after every value is in place, so they never see half a change."""
        new_traits = {name: Derived[Any]() for name in values if not self.has_trait(name)}
        if new_traits:
            self.add_traits(**new_traits)
        changed = [n for n, v in values.items() if not _same(self._published.get(n, _UNSET), v)]
        for name in changed:
            if is_open:
                self._unannounced.setdefault(name, self._published.get(name))
            self._published[name] = self._trait_values[name] = values[name]
        if not is_open:
            return
        with self.hold_sync():
            # Even if an observer raises, the page gets the whole change.
            self._states_to_send.update(name for name in changed if name in self.keys)
            self._announce()

    def _announce(self) -> None:
        """Each observer hears the latest value last, even if another changes it or raises."""
        settings, failures = self._settings(), []
        while self._is_announcing and self._unannounced:
            name = next(iter(self._unannounced))
            old, new = self._unannounced.pop(name), self._published[name]
            if _same(old, new):
                continue
            if name in settings:
                old, new = public(old), public(new)
            try:
                self.notify_change(Bunch(name=name, old=old, new=new, owner=self, type="change"))
            except Exception as error:
                failures.append(error)
        if failures:
            raise failures[0]

    def _say(self, text: str) -> None:
        """Show a failure in the widget."""
        count = (self._message or {"count": 0})["count"] + 1
        self._publish({"_message": {"count": count, "text": text}})

    def _start_job(
        self,
        key: str,
        work: Callable[[Monitor], Any],
        apply: Callable[[Any], None],
        fail: Callable[[str], None] | None = None,
        **status: Any,
    ) -> None:
        """Run `work` in the background and `apply` its result, unless it has gone stale."""

        def report(job: Job) -> None:
            with self._lock:
                if self._jobs.get(key) is job:
                    self._publish_jobs()

        def finish(job: Job) -> None:
            with self._lock, self.hold_sync():
                if self._jobs.get(key) is not job:
                    return
                del self._jobs[key]
                try:
                    if job.error is not None:
                        (fail or self._say)(describe(job.error))
                    elif not job.cancelled:
                        apply(job.result)
                except Exception as error:  # No cell is running that could show it.
                    self._say(describe(error))
                self._publish_jobs()

        self._drop_job(key)
        job = self._jobs[key] = Job({"key": key, **status}, work, report, finish)
        self._publish_jobs()
        job.start()

    def _drop_job(self, key: str) -> None:
        with self._lock:
            if key in self._jobs:
                self._jobs.pop(key).monitor.cancel()
                self._publish_jobs()

    def _publish_jobs(self) -> None:
        self._publish({"_job_states": [job.status for job in self._jobs.values()]})


def _same(old: Any, new: Any) -> bool:
    if old is new:
        return True
    if hasattr(old, "shape") and hasattr(new, "shape"):
        return bool(old.shape == new.shape and (old == new).all())
    return type(old) is type(new) and bool(old == new)
