"""Errors that answer another library's keyword with the equivalent in this one."""

from collections.abc import Collection, Iterable

from ..errors import OptionError
from .keyword_hints import KEYWORD_HINTS, KeywordHint
from .settings import ARGUMENTS

_BY_KEYWORD = {
    keyword: (library, hint)
    for library, hints in KEYWORD_HINTS.items()
    for hint in hints
    for keyword in hint.theirs.split()
}
#: plotly also writes `line=dict(cmin=0)` as `line_cmin=0`.
_PLOTLY_GROUPS = ("labelfont", "tickfont", "rangefont", "unselected", "colorbar", "domain")
#: Foreign keywords so generic that user code may store its own attribute under that name.
_FREE_ATTRIBUTES = ("ax", "values", "counts", "mapping")
_CONSTRUCTOR_ONLY = ("data", *ARGUMENTS)


def refuse_keywords(names: Iterable[str], valid: Collection[str], where: str) -> None:
    """Raise one error for all the foreign keywords in `names`, as ported calls often have many."""
    found = {name: _look_up(name) for name in names if name not in valid}
    lines = [
        f"unknown keyword {name!r} in {where}; it is {entry[0]}'s. "
        + _advice(entry[1], valid, where)
        for name, entry in found.items()
        if entry
    ]
    if lines:
        raise OptionError("\n".join(lines))


def refuse_attribute(widget: type, name: str, settings: Collection[str]) -> None:
    """Raise if `name` is a foreign keyword. Users' subclasses may have attributes of any name."""
    if widget.__module__.startswith(f"{__package__}.") and name not in _FREE_ATTRIBUTES:
        refuse_keywords([name], settings, widget.__name__)


def _look_up(name: str) -> tuple[str, KeywordHint] | None:
    """Return the library that a keyword belongs to, and its hint; None if it is unknown."""
    if name in _BY_KEYWORD:
        return _BY_KEYWORD[name]
    inner = name.removeprefix("line_")
    outer = inner.partition("_")[0]
    entry = _BY_KEYWORD.get(outer if outer in _PLOTLY_GROUPS else inner)
    return entry if entry and entry[0] == "plotly" else None


def _advice(hint: KeywordHint, valid: Collection[str], where: str) -> str:
    """Return the text that says what to use instead, given the keywords that are `valid` here."""
    usable = []
    for example in hint.ours:
        keyword = example.partition("=")[0]
        if not keyword.isidentifier():
            usable.append(f"the method {example}")
        elif keyword in valid:
            usable.append(example)
        elif keyword in _CONSTRUCTOR_ONLY:
            usable.append(f"{example} when making the widget")
    if usable:
        advice = f"Use {' or '.join(usable)}"
    elif hint.ours:
        advice = f"{where} has none; ParallelCoordinates takes {' or '.join(hint.ours)}"
    else:
        advice = "There is none here"
    return f"{advice}. {hint.remark}" if hint.remark else advice
