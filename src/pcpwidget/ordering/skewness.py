"""The baseline of Peltonen and Lin: each column by itself, the most skewed first."""

import numpy as np

from ..progress import with_progress
from ..table import Column
from ..weighting.measures.kernel import PREPARING
from ..weighting.measures.moments import standardized
from .request import Found, Request


def _absolute_skewness(column: Column) -> float:
    """Below zero where there is none: for a constant, and for categories in no order."""
    if column.is_constant:
        return -2
    if column.is_category and not column.is_ordered and len(column.categories) > 2:
        return -1
    scores = standardized(column)
    # Rounded, so that a column and its mirror image keep the table's order.
    return round(abs(float(np.nanmean(scores * scores * scores))), 9)


def skewness(request: Request) -> Found:
    columns = with_progress(request.columns(), PREPARING, request.monitor)
    order = np.argsort([-_absolute_skewness(column) for column in columns], kind="stable")
    return Found(request.lead_with_first(order.tolist()))
