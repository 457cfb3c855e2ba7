from collections import deque

from .axis_settings import Settings

_DEPTH = 200


class History:
    """Settings to return to. The many changes of one gesture are one step."""

    def __init__(self) -> None:
        self.past: deque[Settings] = deque(maxlen=_DEPTH)
        self.future: deque[Settings] = deque(maxlen=_DEPTH)
        self.gesture: str | None = None

    def copy(self) -> "History":
        copied = History()
        copied.past, copied.future = self.past.copy(), self.future.copy()
        return copied

    def record(self, before: Settings, gesture: str | None) -> None:
        if gesture is None or gesture != self.gesture:
            self.past.append(before)
        self.gesture = gesture
        self.future.clear()

    def travel(self, current: Settings, backwards: bool) -> None:
        """Note that the latest past step, or the next future one, has become the present."""
        source, target = (self.past, self.future) if backwards else (self.future, self.past)
        source.pop()
        target.append(current)
        self.gesture = None
