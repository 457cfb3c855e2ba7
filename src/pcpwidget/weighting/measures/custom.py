"""A user's pair function as a measure."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ...errors import InputError
from ...table import Column
from ..matrix import LARGEST_WEIGHT
from ..overlap import too_few
from .kernel import PairKernel
from .moments import shared_rows

PairFunction = Callable[..., Any]


class CustomMeasure(PairKernel):
    """A kernel that calls a user's function on each pair's shared rows."""

    row_cost = 10.0

    def prepare(self, function: PairFunction, /, **options: Any) -> None:
        self.function = function
        self.options = options

    def pairs_per_block(self) -> int:
        return 16  # Its speed is unknown, so report often.

    def pairs(self, first: Array, second: Array) -> Floats:
        pairs = zip(first, second, strict=True)
        values = np.array([self._weigh(self.columns[i], self.columns[j]) for i, j in pairs])
        # The function's range is unknown. If it is negative, put the worst below every value.
        self.worst = min(self.worst, 2 * float(values.min(initial=0)))
        return values

    def _weigh(self, a: Column, b: Column) -> float:
        self.monitor.check()
        a, b = shared_rows(a, b)
        if not len(a.values) or too_few(np.array(len(a.values)), self.n_rows):
            return 0.0
        # Most statistics are 0 / 0 on a constant column, which is no fault of the function.
        constant = a.is_constant or b.is_constant
        with np.errstate(all="ignore" if constant else None):
            result = self.function(a.floats(), b.floats(), **self.options)
        try:
            weight = float(result)
        except (TypeError, ValueError):
            weight, constant = math.nan, False
        if abs(weight) <= LARGEST_WEIGHT:
            return weight
        if constant:
            return 0.0
        raise InputError(
            f"the measure gave {result!r} for columns {a.name!r} and {b.name!r}; "
            "a pair function must return one finite number"
        )
