"""Expanding `**keywords`, so that `help`, Shift-Tab and completion show each setting."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast, get_args, get_type_hints

from ..errors import OptionError
from .foreign import refuse_keywords
from .settings import ARGUMENTS
from .traits import declared_settings

Function = TypeVar("Function", bound=Callable[..., Any])
Class = TypeVar("Class", bound=type)


def expand_keywords(traits: type) -> Callable[[Function], Function]:
    """Return a decorator that replaces `**keywords: Unpack[SomeTypedDict]` in a signature.

    The defaults and descriptions come from the settings of `traits`. The keywords are also added to
    the docstring, except a constructor's, which `document_keywords` adds to its class.
    """
    known = _known_keywords(traits)

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *leading, keywords = signature.parameters.values()
        types = get_type_hints(get_args(keywords.annotation)[0])
        names = sorted(types, key=list(known).index)
        expanded = [
            keywords.replace(
                name=name,
                kind=keywords.KEYWORD_ONLY,
                default=known[name][0],
                annotation=types[name],
            )
            for name in names
        ]
        function.__signature__ = signature.replace(parameters=leading + expanded)  # type: ignore[attr-defined]
        if function.__name__ != "__init__":
            function.__doc__ = _with_other_parameters(function.__doc__, function, traits)
        return _guarded(function, [each.name for each in leading], names)

    return decorate


def document_keywords(cls: Class) -> Class:
    """List a constructor's keywords in the docstring of its class, where numpydoc expects them."""
    cls.__doc__ = _with_other_parameters(cls.__doc__, vars(cls)["__init__"], cls)
    return cls


def _known_keywords(traits: type) -> dict[str, tuple[Any, str]]:
    """Return the default and the description of each constructor argument and setting."""
    settings = declared_settings(traits)
    return ARGUMENTS | {name: (each.initial, each.help) for name, each in settings.items()}


def _with_other_parameters(doc: str | None, function: Callable[..., Any], traits: type) -> str:
    """Return `doc` with an "Other Parameters" section of a function's keywords, before Examples."""
    known = _known_keywords(traits)
    names = [name for name in inspect.signature(function).parameters if name in known]
    entries = "".join(f"{name}\n    {known[name][1]}\n" for name in names)
    before, heading, examples = inspect.cleandoc(doc or "").partition("\nExamples\n--------\n")
    return f"{before.rstrip()}\n\nOther Parameters\n----------------\n{entries}{heading}{examples}"


def _guarded(function: Function, positional: list[str], keywords: list[str]) -> Function:
    """Wrap a function to explain foreign keywords and surplus positional arguments.

    Python itself would answer `data_frame=df` by saying only that `data` is missing.
    """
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
