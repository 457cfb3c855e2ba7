"""Checks of plain values. Each returns the value as it is kept, or says what is required."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError, unknown
from ..table import Table
from ..table.numbers import as_float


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
    """A dict whose keys are columns. None is an empty one."""
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"{name} must be a dict with column names as keys, not {value!r}")
    return {table.column(key, name).name: entry for key, entry in (value or {}).items()}


def is_plain(value: Any) -> bool:
    """Whether a value is a JSON scalar."""
    return (
        value is None
        or isinstance(value, str | int)
        or (isinstance(value, float) and math.isfinite(value))
    )
