"""The method "target": the target is the last axis, with the most informative columns nearest."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..weighting import WeightCache, Weights
from ..weighting.importance import explained_by_column, ranked
from .request import MethodResult, Request


def with_target(source: WeightCache | Weights, names: list[str], target: Any) -> list[str]:
    """Add the target to `names`, as it gets an axis even if it is not among the candidates."""
    if isinstance(source, Weights) or target is None:
        return names
    return list(dict.fromkeys([*names, source.table.column(target, "target").name]))


def by_target(request: Request, *, target: Any = None) -> MethodResult:
    """Run the method "target": order the columns by increasing importance, then the target."""
    if target is None:
        return _by_last_column(request)
    cache = request.cache()
    name = cache.table.column(target, "target").name
    index_of = {each: index for index, each in enumerate(request.names)}
    if request.first is not None and (request.first == index_of[name]) != (request.n_axes == 1):
        raise InputError(
            f"the target {name!r} is the last axis, so {request.names[request.first]!r} cannot be "
            f"the first of {request.n_axes}; change first=, or leave it out"
        )
    shares = ranked(explained_by_column(cache, name, request.names, request.monitor))
    pinned = [] if request.first in (None, index_of[name]) else [request.names[request.first or 0]]
    from_right = [name, *(each for each in shares if each not in pinned)]
    order = pinned + from_right[: request.n_axes - len(pinned)][::-1]
    return MethodResult([index_of[each] for each in order], target=name, importance=shares)


def _by_last_column(request: Request) -> MethodResult:
    """Order by the last column that can be a target, as most tables end with theirs."""
    request.cache()
    for name in reversed(request.names):
        with suppress(InputError):
            found = by_target(request, target=name)
            return replace(found, notices=(f"With no target= given, the target is {name!r}.",))
    order = request.pin_and_truncate(range(len(request.names)))
    return MethodResult(order, notices=("No column can be a target, so the table's order stays.",))
