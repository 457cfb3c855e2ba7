"""The errors pcpwidget raises. Each names its cause and the fix."""

from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral

_LISTED_CHOICES = 40


class PcpError(Exception):
    """The base class of every error that pcpwidget raises."""


class InputError(PcpError, ValueError):
    """A table, setting or argument that cannot be used."""


class OptionError(InputError, TypeError):
    """An unknown keyword argument."""


class LimitError(InputError):
    """A request that exceeds a documented size limit."""


class EngineError(PcpError):
    """A query that failed in DuckDB, polars, Dask or Spark, or a table that has changed there."""


def _describe_unknown(what: str, value: object, choices: Iterable[object], where: str) -> str:
    valid = list(choices)
    message = f"unknown {what} {value!r}" + (f" in {where}" if where else "")
    close = get_close_matches(str(value), [str(choice) for choice in valid], n=1, cutoff=0.65)
    message += f"; did you mean {close[0]!r}?" if close else "."
    listed = ", ".join(repr(choice) for choice in valid[:_LISTED_CHOICES]) or "none"
    rest = len(valid) - _LISTED_CHOICES
    return f"{message} Valid choices: {listed}" + (f" and {rest:,} more" if rest > 0 else "")


def unknown(what: str, value: object, choices: Iterable[object], where: str = "") -> InputError:
    """Return the error for a value that is not among `choices`, suggesting the closest one."""
    return InputError(_describe_unknown(what, value, choices, where))


def unknown_keyword(name: str, choices: Iterable[str], where: str = "") -> OptionError:
    """Return the error for a keyword that is not among `choices`, suggesting the closest one."""
    return OptionError(_describe_unknown("keyword", name, choices, where))


def whole_number(name: str, value: object, low: int, high: int | None = None) -> int:
    """Return `value` as an int. Raise `InputError` unless it is an integer in `low`..`high`."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if low <= number and (high is None or number <= high):
            return number
    span = f"of at least {low}" if high is None else f"from {low} to {high}"
    raise InputError(f"{name} must be a whole number {span}, not {value!r}")
