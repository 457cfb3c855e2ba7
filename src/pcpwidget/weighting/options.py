"""Validate the options of measures and methods, and the arguments that register them."""

import inspect
import math
from collections.abc import Callable, Container
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError


def keyword_defaults(function: Callable[..., Any], leading: int) -> dict[str, Any]:
    """Return the defaults, by name, of the parameters after the first `leading` positional ones."""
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
    """Check that the option `name` is a boolean, and return it."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise InputError(f"{name} must be True or False, not {value!r}")


def number_above(name: str, value: object, low: float, most: float | None = None) -> float:
    """Check that `value` is above `low`, and finite or at most `most`. Return it as a float."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if low < number and (math.isfinite(number) if most is None else number <= most):
            return number
    ceiling = "" if most in (None, math.inf) else f" and at most {most:g}"
    raise InputError(f"{name} must be a number above {low:g}{ceiling}, not {value!r}")


def check_registration(
    what: str, name: object, function: object, description: object, built_in: Container[object]
) -> None:
    """Check the arguments of `register_measure` or `register_method`; `what` says which."""
    if not isinstance(name, str) or not name:
        raise InputError(f"a {what}'s name must be text, not {name!r}")
    if name in built_in:
        raise InputError(f"{name!r} is a built-in {what}; choose another name")
    if not callable(function):
        raise InputError(f"the {what} {name!r} needs a function, not {function!r}")
    if not isinstance(description, str):
        raise InputError(f"the description of {name!r} must be text, not {description!r}")
