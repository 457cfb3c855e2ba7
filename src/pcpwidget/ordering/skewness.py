"""The baseline of Peltonen and Lin: each column by itself, the most skewed first."""

import numpy as np

from ..progress import with_progress
from ..table import Column
from ..weighting.measures.kernel import PREPARING
from ..weighting.measures.moments import standardized
from .request import MethodResult, Request


def _absolute_skewness(column: Column) -> float:
    """Return the absolute skewness; negative for a constant or for unordered categories."""
    if column.is_constant:
        return -2
    if column.is_category and not column.is_ordered and len(column.categories) > 2:
        return -1
    scores = standardized(column)
    # Rounded, so that a column and its mirror image keep the table's order.
    return round(abs(float(np.nanmean(scores * scores * scores))), 9)


def skewness(request: Request) -> MethodResult:
    """Run the method "skewness": sort the columns by decreasing absolute skewness."""
    columns = with_progress(request.columns(), PREPARING, request.monitor)
    order = np.argsort([-_absolute_skewness(column) for column in columns], kind="stable")
    return MethodResult(request.pin_and_truncate(order.tolist()))
