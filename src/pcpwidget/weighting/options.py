"""Checks of the options that measures and methods take."""

import inspect
import math
from collections.abc import Callable, Container
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError


def keyword_defaults(function: Callable[..., Any], leading: int) -> dict[str, Any]:
    """The keywords that follow a function's `leading` arguments, with their defaults."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:  # Some compiled functions have no signature.
        return {}
    return {
        parameter.name: parameter.default
        for position, parameter in enumerate(parameters)
        if parameter.kind is parameter.KEYWORD_ONLY
        or (parameter.kind is parameter.POSITIONAL_OR_KEYWORD and position >= leading)
    }


def switch(name: str, value: object) -> bool:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise InputError(f"{name} must be True or False, not {value!r}")


def number_above(name: str, value: object, low: float, most: float | None = None) -> float:
    """`value` as a float above `low`, and finite or at most `most`."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if low < number and (math.isfinite(number) if most is None else number <= most):
            return number
    ceiling = "" if most in (None, math.inf) else f" and at most {most:g}"
    raise InputError(f"{name} must be a number above {low:g}{ceiling}, not {value!r}")


def check_registration(
    what: str, name: object, function: object, description: object, built_in: Container[object]
) -> None:
    if not isinstance(name, str) or not name:
        raise InputError(f"a {what}'s name must be text, not {name!r}")
    if name in built_in:
        raise InputError(f"{name!r} is a built-in {what}; choose another name")
    if not callable(function):
        raise InputError(f"the {what} {name!r} needs a function, not {function!r}")
    if not isinstance(description, str):
        raise InputError(f"the description of {name!r} must be text, not {description!r}")
