"""The rows that are left keep the colours that they had among all."""

from dataclasses import replace

import numpy as np

from ...arrays import Mask
from ...color.paint import Paint
from ...table import Column
from ...table.bounds import raw_text
from ...table.parsing.text import MAX_CATEGORIES


def usual_classes(column: Column) -> list[str]:
    """The labels of a whole column's classes, or none if it is coloured along a ramp."""
    if column.is_category:
        return column.categories if len(column.categories) <= MAX_CATEGORIES else []
    few = column.few_values() if column.kind == "number" else None
    if few is None or any(value != int(value) for value in few):
        return []
    return [raw_text(column, int(value)) for value in few]


def paint_of_part(whole: Paint, kept: Mask) -> Paint:
    """For colours that have no classes on an axis: a ramp, or RGB."""
    if whole.index is None:
        return whole
    index = whole.index[kept]
    counted = (replace(s, count=int(np.count_nonzero(index == s.entry))) for s in whole.swatches)
    return replace(whole, index=index, swatches=[swatch for swatch in counted if swatch.count])
