"""Checks of plain values. Each returns the normalised value, or raises an `InputError`."""

import math
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple, get_args

import numpy as np

from ...errors import InputError, LimitError, unknown, whole_number
from ...table import Table
from ...table.brushes import is_listlike
from ...table.numbers import as_float
from ...weighting.registry import find_measure, measures

Settings = dict[str, Any]
MAX_NESTING = 32


class Context(NamedTuple):
    """The inputs of a setting's check: its name, the table, and the settings as checked so far."""

    name: str
    table: Table
    settings: Settings


Check = Callable[[Any, Context], Any]
ToJson = Callable[[Any, Table], Any]


def one_of(name: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise unknown(name, value, choices)
    return choices[choices.index(value)]


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    if isinstance(value, Real) and not isinstance(value, bool):
        found = as_float(value)
        if math.isfinite(found) and low <= found <= high:
            return found
    wanted = "a finite number" if low == -math.inf else f"a number from {low:g} to {high:g}"
    raise InputError(f"{name} must be {wanted}, not {value!r}")


def text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"{name} must be text, not {value!r}")
    return str(value)


def by_column(name: str, value: Any, table: Table) -> dict[str, Any]:
    """Check a dict whose keys are columns, and key it by their names. None gives an empty dict."""
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"{name} must be a dict with column names as keys, not {value!r}")
    return {table.column(key, name).name: entry for key, entry in (value or {}).items()}


def listed(name: str, value: Any) -> list[Any]:
    if not is_listlike(value):
        raise InputError(f"{name} must be a list, not {value!r}")
    return list(value)


def too_deep(name: str) -> LimitError:
    return LimitError(
        f"{name} nests lists or dicts past the limit of {MAX_NESTING} levels; "
        "pass what view_state() returned"
    )


def nesting(name: str, value: Any) -> None:
    """Refuse lists and dicts that are nested so deeply that even printing them could fail."""
    level = [value]
    for _ in range(MAX_NESTING + 1):
        # By identity, so that a list that holds itself twice does not double at each level.
        containers = {id(item): item for item in level if isinstance(item, dict | list | tuple)}
        if not containers:
            return
        level = [
            item
            for container in containers.values()
            for item in (container.values() if isinstance(container, dict) else container)
        ]
    raise too_deep(name)


def choice(literal: Any) -> Check:
    """Return a check that accepts the values of a `Literal` type."""
    return lambda value, context: one_of(context.name, value, get_args(literal))


def within(low: float, high: float) -> Check:
    """Return a check that accepts a number from `low` to `high`."""
    return lambda value, context: number(context.name, value, low, high)


def whole(low: int, high: int) -> Check:
    """Return a check that accepts an integer from `low` to `high`."""
    return lambda value, context: whole_number(context.name, value, low, high)


def optional(check: Check) -> Check:
    return lambda value, context: None if value is None else check(value, context)


def each(check: Check) -> Check:
    """Return a check that applies `check` to each item of a list."""
    return lambda value, context: [check(item, context) for item in listed(context.name, value)]


def switch(value: Any, context: Context) -> bool:
    """Check a setting that is True or False."""
    return flag(context.name, value)


def measure(value: Any, context: Context) -> str:
    return one_of("measure", value, list(measures()))


def measure_options(value: Any, context: Context) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f'measure_options must be a dict like {{"bins": 16}}, not {value!r}')
    options = {str(k): v.item() if isinstance(v, np.generic) else v for k, v in value.items()}
    if not all(map(_is_json_scalar, options.values())):
        raise InputError(
            "measure_options takes numbers, text and booleans; pass anything else to optimize()"
        )
    found = find_measure(context.settings["measure"])
    found.check(options)
    if found.kernel.takes_classes and options.get("classes") is not None:
        context.table.column(options["classes"], "classes")
    return options


def _is_json_scalar(value: Any) -> bool:
    """Return whether a value is a JSON scalar."""
    return (
        value is None
        or isinstance(value, str | int)
        or (isinstance(value, float) and math.isfinite(value))
    )
