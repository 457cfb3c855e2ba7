"""The target rightmost, and the columns that say most about it nearest."""

from typing import Any

from ..errors import InputError
from ..weighting import WeightCache, Weights
from ..weighting.importance import against_target, ranked
from .request import Found, Request


def with_target(source: WeightCache | Weights, names: list[str], target: Any) -> list[str]:
    """The target has an axis, even if it is no candidate."""
    if isinstance(source, Weights):
        return names
    if target is None:
        raise InputError("the method 'target' needs a column to explain; name it with target=")
    return list(dict.fromkeys([*names, source.table.column(target, "target").name]))


def by_target(request: Request, *, target: Any = None) -> Found:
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
