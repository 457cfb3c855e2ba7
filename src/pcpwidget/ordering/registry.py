"""The registry of ordering methods: the built-in ones, and those that users add."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any

from ..errors import InputError, unknown, unknown_keyword
from ..weighting.options import check_registration, keyword_defaults
from ..weighting.registry import DEFAULT_MEASURE, find_measure
from .greedy import greedy
from .neighbors import neighbors
from .optimal import optimal
from .request import MethodResult, Request
from .skewness import skewness
from .spectral import component, contribution, similarity
from .target import by_target
from .wegman import wegman

#: The keywords of `find_order` itself.
COMMON_KEYWORDS = (
    "measure",
    "columns",
    "n_axes",
    "first",
    "cycle",
    "flip",
    "sort_categories",
    "time_limit",
    "seed",
)
#: The keywords that a user's method receives if its signature names them.
_PASSED_ON = ("n_axes", "first", "time_limit", "seed")


@dataclass(frozen=True)
class Method:
    """A registry entry: the function that runs a method, and the names of its options."""

    run: Callable[..., MethodResult]
    description: str
    keywords: tuple[str, ...]
    #: The measure that the method always orders by, even if another one gives the score.
    own_measure: str | None = None

    @property
    def reads_rows(self) -> bool:
        """Whether the method needs rows, not just weights, and so uses an engine's sample."""
        return self.run in (component, contribution, similarity, neighbors, skewness)


def _table(request: Request) -> MethodResult:
    """Run the method "table": keep the columns in the table's order."""
    return MethodResult(request.pin_and_truncate(range(len(request.names))))


def _built_in(run: Callable[..., MethodResult], description: str, own: str | None = None) -> Method:
    return Method(run, description, tuple(keyword_defaults(run, 1)), own)


_METHODS = {
    "table": _built_in(_table, "The table's own order"),
    "optimal": _built_in(optimal, "The greatest total weight, proved or with a bound"),
    "greedy": _built_in(greedy, "The best pair, then always the best next neighbour"),
    "wegman": _built_in(wegman, "The Wegman permutation with the most level lines"),
    "component": _built_in(component, "By loading on the first principal component, in turn"),
    "contribution": _built_in(contribution, "By contribution to the first singular vector"),
    "similarity": _built_in(
        similarity, "From the greatest contribution, then by nonlinear correlation", "ncc"
    ),
    "neighbors": _built_in(neighbors, "Like axes close together, unevenly spaced"),
    "skewness": _built_in(skewness, "Each column by itself, the most skewed first"),
    "target": _built_in(by_target, "The target last, and what says most about it nearest"),
}
_BUILT_IN = frozenset(_METHODS)


def methods() -> dict[str, str]:
    """List the available ordering methods, including any that were registered.

    Returns
    -------
    dict of str to str
        A one-line description of each method, by name.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> pcp.methods()["greedy"]
    'The best pair, then always the best next neighbour'
    """
    return {name: method.description for name, method in _METHODS.items()}


def register_method(name: str, function: Callable[..., Any], description: str = "") -> None:
    """Add an ordering method, or replace one that you registered before.

    Parameters
    ----------
    name : str
        The name to pass as `method`. It cannot be that of a built-in method.
    function : callable
        `function(weights)` gets a `Weights` and returns column names, or their indices, from left
        to right. `first` is then moved to the front, and the result is cut to `n_axes`. The
        function also gets any of `n_axes`, `first`, `time_limit` and `seed` that it names as
        keywords. Its other keywords become the method's options.
    description : str, optional
        One line for `methods()` and the menus. By default, the name.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> pcp.register_method("alphabetical", lambda weights: sorted(weights.names))
    >>> pcp.find_order({"b": [1, 2, 3], "a": [3, 1, 2]}, "alphabetical").columns
    ['a', 'b']
    """
    check_registration("method", name, function, description, _BUILT_IN)
    keywords = tuple(key for key in keyword_defaults(function, 1) if key not in COMMON_KEYWORDS)
    _METHODS[name] = Method(partial(_run_custom, function), description or name, keywords)


def _run_custom(function: Callable[..., Any], request: Request, /, **options: Any) -> MethodResult:
    """Call a user's method, and check the names or indices that it returns."""
    weights = request.weights()
    for keyword in keyword_defaults(function, 1).keys() & _PASSED_ON:
        options[keyword] = getattr(request, keyword)
    if options.get("first") is not None:
        options["first"] = request.names[options["first"]]
    answer = function(weights, **options)
    where = f"the result of the method {request.method!r}"
    if isinstance(answer, Iterable) and not isinstance(answer, str):
        known = range(len(weights.names))
        answer = [
            weights.names[int(item)] if isinstance(item, Integral) and int(item) in known else item
            for item in answer
        ]
    order = weights.indices(answer, where)
    if not order:
        raise InputError(f"{where} is empty; return at least one column name")
    return MethodResult(request.pin_and_truncate(order))


def find_method(method: object) -> Method:
    if isinstance(method, str) and method in _METHODS:
        return _METHODS[method]
    raise unknown("method", method, _METHODS)


def split_options(
    method: object, measure: object, options: Mapping[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Split `options` into the method's and the measure's. Raise for an unknown one."""
    chosen = find_method(method)
    scoring = find_measure(DEFAULT_MEASURE if measure is None else measure)
    valid = dict.fromkeys([*COMMON_KEYWORDS, *chosen.keywords, *scoring.defaults])
    for name in options:
        if name not in valid:
            raise unknown_keyword(name, valid, f"{method!r} by {scoring.name!r}")
    for_method = {name: value for name, value in options.items() if name in chosen.keywords}
    shared = chosen.own_measure == scoring.name
    for_measure = {
        name: value
        for name, value in options.items()
        if name in scoring.defaults and (shared or name not in for_method)
    }
    return for_method, for_measure


def check_request(method: object, measure: object, options: Mapping[str, Any]) -> None:
    """Raise for an unknown method, measure or keyword. `find_order`'s own keywords may be given."""
    split_options(method, measure, options)
