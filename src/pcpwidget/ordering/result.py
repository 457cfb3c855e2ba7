"""`Ordering`, the result of `find_order`."""

from dataclasses import dataclass, field
from typing import Any

_LISTED_COLUMNS = 20


@dataclass(frozen=True, repr=False)
class Ordering:
    """The result of `find_order`: the axes from left to right, and their score.

    `is_optimal` is true only when proved, and no order scores above `bound`. Both refer to orders
    with the same number of axes, from `n_candidates` columns, that start with `first` if it is set.

    With `cycle=True` the proof is about `cycle_score`, which includes the pair that was cut, and
    `cycle_bound` is its bound. Another open order may then score more, up to `bound`.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"a": [1, 2, 3, 4], "b": [2, 4, 1, 3], "c": [1, 2, 4, 3]}
    >>> ordering = pcp.find_order(table, measure="pearson")
    >>> ordering.columns, round(ordering.score, 2), ordering.is_optimal
    (['a', 'c', 'b'], 1.2, True)
    """

    #: The names of the axes, from left to right.
    columns: list[str]
    #: The sum of the weights of the adjacent pairs, with the flips.
    score: float
    #: An upper bound on the score of any order. None unless the method is "optimal".
    bound: float | None = None
    #: Whether the order is proved to be the best.
    is_optimal: bool = False
    #: The axes to draw upside down.
    flipped: list[str] = field(default_factory=list)
    #: A rising x in 0..1 for each axis, or None for even spacing.
    positions: list[float] | None = None
    #: The name of the method that found it.
    method: str = ""
    #: The name of the measure behind `score`.
    measure: str = ""
    #: How long the search took, in seconds.
    seconds: float = field(default=0.0, compare=False)
    #: The options that the measure was given.
    measure_options: dict[str, Any] = field(default_factory=dict, compare=False)
    #: With `cycle=True`, the score of the closed tour.
    cycle_score: float | None = None
    #: Whether the search was cancelled or interrupted, so that this is only its best so far.
    cancelled: bool = False
    #: With `cycle=True`, an upper bound on the score of any closed tour.
    cycle_bound: float | None = None
    #: The first axis, if it was fixed.
    first: str | None = None
    #: How many columns the axes were chosen from; 0 if unknown.
    n_candidates: int = field(default=0, compare=False)
    #: How many rows were weighed; 0 if unknown.
    n_rows: int = field(default=0, compare=False)
    #: Remarks on the search, such as that it used a sample or stopped at the time limit.
    notices: tuple[str, ...] = field(default=(), compare=False)
    #: The categories that were sorted: each column's labels, from bottom to top. Under a
    #: measure that depends on their order, candidates that got no axis are here too.
    categories: dict[str, list[str]] = field(default_factory=dict)
    #: For the method "target": the column that it orders by.
    target: str | None = None
    #: For the method "target": each candidate's `importance` for the target, highest first.
    importance: dict[str, float] = field(default_factory=dict)

    @property
    def summary(self) -> str:
        """The score as text, with how close to optimal it is, such as "40.8, within 8%".

        Examples
        --------
        >>> import pcpwidget as pcp
        >>> table = {"a": [1, 2, 3, 4], "b": [2, 4, 1, 3], "c": [1, 2, 4, 3]}
        >>> pcp.find_order(table, measure="pearson").summary
        '1.2, optimal'
        """
        text = f"{self.score:.4g}"
        if self.is_optimal:
            return text + (", optimal" if self.cycle_score is None else ", optimal cycle")
        if self.bound is None:
            return text
        gap = self.bound - self.score
        if gap >= abs(self.score):
            return f"{text}, at most {self.bound:.4g}"
        return f"{text}, within {100 * gap / abs(self.score):.2g}%"

    def __repr__(self) -> str:
        listed = [repr(name) for name in self.columns[:_LISTED_COLUMNS]]
        if len(self.columns) > len(listed):
            listed.append(f"... {len(self.columns) - len(listed):,} more")
        flipped = f", flipped {self.flipped}" if self.flipped else ""
        stopped = ", cancelled" if self.cancelled else ""
        method = self.method if self.target is None else f"target {self.target!r}, scored"
        return (
            f"Ordering([{', '.join(listed)}]{flipped}; {method} by {self.measure}: "
            f"score {self.summary}{stopped}; {self.seconds:.2g} s)"
        )
