"""Spelling out `**keywords`, so that `help`, Shift-Tab and completion show each setting."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast, get_args, get_type_hints

from ..errors import OptionError
from .foreign import refuse_keywords
from .settings import ARGUMENTS
from .traits import declared_settings

Function = TypeVar("Function", bound=Callable[..., Any])


def spelt_out(traits: type) -> Callable[[Function], Function]:
    """For a function whose last parameter is `**keywords: Unpack[SomeTypedDict]`."""
    settings = declared_settings(traits)
    known = ARGUMENTS | {name: (each.initial, each.help) for name, each in settings.items()}

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *leading, keywords = signature.parameters.values()
        types = get_type_hints(get_args(keywords.annotation)[0])
        names = sorted(types, key=list(known).index)
        spelt = [
            keywords.replace(
                name=name,
                kind=keywords.KEYWORD_ONLY,
                default=known[name][0],
                annotation=types[name],
            )
            for name in names
        ]
        function.__signature__ = signature.replace(parameters=leading + spelt)  # type: ignore[attr-defined]
        listed = "\n".join(f"{name}\n    {known[name][1]}" for name in names)
        function.__doc__ = f"{inspect.cleandoc(function.__doc__ or '')}\n\n{listed}".strip()
        return _guarded(function, [each.name for each in leading], names)

    return decorate


def _guarded(function: Function, positional: list[str], keywords: list[str]) -> Function:
    """Python itself would meet `data_frame=df` by saying only that `data` is missing."""
    where, valid = function.__qualname__.partition(".")[0], {*positional, *keywords}
    by_position = " and ".join(name for name in positional if name != "self") or "nothing"

    @functools.wraps(function)
    def guarded(*arguments: Any, **named: Any) -> Any:
        refuse_keywords(named, valid, where)
        if len(arguments) > len(positional):
            raise OptionError(
                f"{function.__qualname__.removesuffix('.__init__')} takes {by_position} by "
                'position; name the rest, as in color="kind"'
            )
        return function(*arguments, **named)

    return cast(Function, guarded)
