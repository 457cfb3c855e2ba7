"""The registry of measures: the built-in ones, and those that users add."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import unknown, unknown_keyword
from .measures.correlation import Euclidean, Gaussian, Pearson, Spearman
from .measures.custom import CustomMeasure, PairFunction
from .measures.dependence import Dependence, NonlinearCorrelation
from .measures.divergence import Neighbors
from .measures.inversions import Crossing
from .measures.kernel import Kernel
from .measures.mixtures import Outliers, Separation
from .measures.shapes import Dispersion, Skewness
from .measures.statistics import STATISTICS
from .options import check_registration, keyword_defaults

DEFAULT_MEASURE = "mutual_information"


@dataclass(frozen=True)
class Measure:
    """A registry entry: a measure's kernel class, and its options with their defaults."""

    name: str
    description: str
    #: Together with the name, the key under which its weights are cached.
    identity: object
    kernel: type[Kernel] = field(compare=False)
    #: The positional arguments of `Kernel.prepare`.
    arguments: tuple[object, ...] = field(compare=False)
    defaults: dict[str, Any] = field(compare=False)

    def check(self, options: Iterable[str]) -> None:
        """Raise if any of `options` is not an option of this measure."""
        for name in options:
            if name not in self.defaults:
                raise unknown_keyword(name, self.defaults, f"the measure {self.name!r}")


def _built_in(name: str, kernel: type[Kernel], description: str) -> Measure:
    arguments = (STATISTICS[name],) if name in STATISTICS else ()
    defaults = keyword_defaults(kernel.prepare, 1 + len(arguments))
    return Measure(name, description, kernel, kernel, arguments, defaults)


def _custom(name: str, function: PairFunction, description: str, identity: object) -> Measure:
    defaults = keyword_defaults(function, 2)
    return Measure(name, description, identity, CustomMeasure, (function,), defaults)


_KERNELS: dict[str, tuple[type[Kernel], str]] = {
    "mutual_information": (Dependence, "Dependence of any shape, as mutual information"),
    "likelihood_ratio": (Dependence, "Dependence, by the likelihood-ratio statistic"),
    "chi_square": (Dependence, "Dependence, by Pearson's chi-square statistic"),
    "freeman_tukey": (Dependence, "Dependence, by the Freeman-Tukey statistic"),
    "neyman": (Dependence, "Dependence, by Neyman's chi-square statistic"),
    "cressie_read": (Dependence, "Dependence, by the Cressie-Read statistic"),
    "gaussian": (Gaussian, "Linear dependence, as the information of a bivariate normal"),
    "separation": (Separation, "Clusters, or with classes= how far the classes lie apart"),
    "outliers": (Outliers, "Heavy tails: how much better Student's t fits than a normal"),
    "dispersion": (Dispersion, "Spread: how evenly the lines fill both axes"),
    "skewness": (Skewness, "Lopsided pairs, by Mardia's skewness"),
    "pearson": (Pearson, "Linear correlation, of either sign"),
    "spearman": (Spearman, "Rank correlation, of either sign"),
    "ncc": (NonlinearCorrelation, "Nonlinear correlation coefficient, on a fine grid of ranks"),
    "euclidean": (Euclidean, "Level lines: a small distance between the scaled columns"),
    "neighbors": (Neighbors, "Rows that are close on one axis are close on the other"),
    "crossings": (Crossing, "Few crossing lines"),
}
_MEASURES = {name: _built_in(name, *entry) for name, entry in _KERNELS.items()}


def measures() -> dict[str, str]:
    """List the available measures, including any that were registered.

    Returns
    -------
    dict of str to str
        A one-line description of each measure, by name.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> pcp.measures()["pearson"]
    'Linear correlation, of either sign'
    """
    return {name: measure.description for name, measure in _MEASURES.items()}


def register_measure(name: str, pair_function: PairFunction, description: str = "") -> None:
    """Add a measure, or replace one that you registered before.

    Parameters
    ----------
    name : str
        The name to pass as `measure`. It cannot be that of a built-in measure.
    pair_function : callable
        `pair_function(x, y)` gets two float arrays, holding the rows where both columns have a
        value. It returns a finite number that is higher for better neighbours. Its further
        keywords become the measure's options.
    description : str, optional
        One line for `measures()` and the menus. By default, the name.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> pcp.register_measure("matches", lambda x, y: (x == y).mean(), "Share of equal values")
    >>> pcp.weights({"a": [1, 2, 3, 4], "b": [1, 2, 4, 3]}, "matches").score(["a", "b"])
    0.5
    """
    check_registration("measure", name, pair_function, description, _KERNELS)
    # A new identity bypasses cached weights: even the same function may now give other results.
    _MEASURES[name] = _custom(name, pair_function, description or name, object())


def wants_classes(measure: object, options: Mapping[str, Any]) -> bool:
    """Return whether `measure` names one whose classes default to a plot's colour column."""
    found = _MEASURES.get(measure) if isinstance(measure, str) else None
    return found is not None and found.kernel.wants_classes(options)


def find_measure(measure: object) -> Measure:
    """Look up a measure by name, or wrap a pair function as one."""
    if callable(measure):
        return _custom(getattr(measure, "__name__", "custom"), measure, "", id(measure))
    if isinstance(measure, str) and measure in _MEASURES:
        return _MEASURES[measure]
    raise unknown("measure", measure, _MEASURES)
