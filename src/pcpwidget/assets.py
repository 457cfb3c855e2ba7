from functools import cache
from importlib.resources import files


@cache
def static_text(name: str) -> str:
    """A built file, as text: anywidget keeps alive every widget whose source is a path."""
    return (files("pcpwidget") / "static" / name).read_text(encoding="utf-8")
