"""The target rightmost, and the columns that say most about it nearest."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..weighting import WeightCache, Weights
from ..weighting.importance import against_target, ranked
from .request import Found, Request


def with_target(source: WeightCache | Weights, names: list[str], target: Any) -> list[str]:
    """The target has an axis, even if it is no candidate."""
    if isinstance(source, Weights) or target is None:
        return names
    return list(dict.fromkeys([*names, source.table.column(target, "target").name]))


def by_target(request: Request, *, target: Any = None) -> Found:
    if target is None:
        return _by_last_column(request)
    cache = request.cache()
    name = cache.table.column(target, "target").name
    place = {each: index for index, each in enumerate(request.names)}
    if request.first is not None and (request.first == place[name]) != (request.n_axes == 1):
        raise InputError(
            f"the target {name!r} is the last axis, so {request.names[request.first]!r} cannot be "
            f"the first of {request.n_axes}; change first=, or leave it out"
        )
    shares = ranked(against_target(cache, name, request.names, request.monitor))
    pinned = [] if request.first in (None, place[name]) else [request.names[request.first or 0]]
    from_right = [name, *(each for each in shares if each not in pinned)]
    order = pinned + from_right[: request.n_axes - len(pinned)][::-1]
    return Found([place[each] for each in order], target=name, importance=shares)


def _by_last_column(request: Request) -> Found:
    """Like every method, it needs no argument. Most tables end with their target."""
    request.cache()
    for name in reversed(request.names):
        with suppress(InputError):
            found = by_target(request, target=name)
            return replace(found, notices=(f"With no target= given, the target is {name!r}.",))
    order = request.lead_with_first(range(len(request.names)))
    return Found(order, notices=("No column can be a target, so the table's order stays.",))
