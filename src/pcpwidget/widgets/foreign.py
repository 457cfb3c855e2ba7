"""Refusing another library's keyword with the name of ours."""

from collections.abc import Collection, Iterable

from ..errors import OptionError
from .keyword_hints import COUNTERPARTS, Counterpart
from .settings import ARGUMENTS

_BY_KEYWORD = {
    keyword: (library, counterpart)
    for library, counterparts in COUNTERPARTS.items()
    for counterpart in counterparts
    for keyword in counterpart.theirs.split()
}
#: plotly also writes `line=dict(cmin=0)` as `line_cmin=0`.
_NESTING = ("labelfont", "tickfont", "rangefont", "unselected", "colorbar", "domain")
#: Words under which a program may well keep something of its own on a widget.
_FREE_ATTRIBUTES = ("ax", "values", "counts", "mapping")
_ONLY_ON_MAKING = ("data", *ARGUMENTS)


def refuse_keywords(names: Iterable[str], valid: Collection[str], where: str) -> None:
    """One error for all of them, as a call that is carried over seldom has just one."""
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
    """A subclass from outside the package may have attributes of any name."""
    if widget.__module__.startswith(f"{__package__}.") and name not in _FREE_ATTRIBUTES:
        refuse_keywords([name], settings, widget.__name__)


def _look_up(name: str) -> tuple[str, Counterpart] | None:
    if name in _BY_KEYWORD:
        return _BY_KEYWORD[name]
    inner = name.removeprefix("line_")
    outer = inner.partition("_")[0]
    entry = _BY_KEYWORD.get(outer if outer in _NESTING else inner)
    return entry if entry and entry[0] == "plotly" else None


def _advice(counterpart: Counterpart, valid: Collection[str], where: str) -> str:
    usable = []
    for example in counterpart.ours:
        keyword = example.partition("=")[0]
        if not keyword.isidentifier():
            usable.append(f"the method {example}")
        elif keyword in valid:
            usable.append(example)
        elif keyword in _ONLY_ON_MAKING:
            usable.append(f"{example} when making the widget")
    if usable:
        advice = f"Use {' or '.join(usable)}"
    elif counterpart.ours:
        advice = f"{where} has none; ParallelCoordinates takes {' or '.join(counterpart.ours)}"
    else:
        advice = "There is none here"
    return f"{advice}. {counterpart.remark}" if counterpart.remark else advice
