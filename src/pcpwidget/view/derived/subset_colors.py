"""Helpers by which a subset's rows keep the colours that they have in the whole table."""

from dataclasses import replace

import numpy as np

from ...arrays import Mask
from ...color.paint import Paint
from ...table import Column
from ...table.bounds import raw_text
from ...table.parsing.text import MAX_CATEGORIES


def column_classes(column: Column) -> list[str]:
    """Return the labels of a column's classes, or [] if it is coloured along a ramp."""
    if column.is_category:
        return column.categories if len(column.categories) <= MAX_CATEGORIES else []
    few = column.few_values() if column.kind == "number" else None
    if few is None or any(value != int(value) for value in few):
        return []
    return [raw_text(column, int(value)) for value in few]


def subset_paint(whole: Paint, kept: Mask) -> Paint:
    """Return the whole table's ramp or RGB colours, cut to the `kept` rows."""
    if whole.index is None:
        return whole
    index = whole.index[kept]
    counted = (replace(s, count=int(np.count_nonzero(index == s.entry))) for s in whole.swatches)
    return replace(whole, index=index, swatches=[swatch for swatch in counted if swatch.count])
