"""Formatting cells as exact text, and sorting rows, for tooltips, the row table and CSV."""

import csv
import io

import numpy as np

from ..arrays import Array
from .bounds import raw_text
from .column import Column
from .numbers import number_text

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def value_texts(column: Column, values: Array) -> list[str]:
    """Return the exact text of each of a column's raw `values`."""
    if column.kind == "number":
        return [number_text(value) for value in values]
    return [raw_text(column, value) for value in values.tolist()]


def cell_texts(column: Column, rows: Array) -> list[str | None]:
    """Return the exact text of a column at some row positions, with None where it is missing."""
    present = np.ones(len(rows), bool) if column.missing is None else ~column.missing[rows]
    texts = iter(value_texts(column, column.values[rows[present]]))
    return [next(texts) if there else None for there in present.tolist()]


def sorted_rows(column: Column, rows: Array, descending: bool) -> Array:
    """Return row positions sorted by a column. The sort is stable, with missing values last."""
    absent = np.zeros(len(rows), bool) if column.missing is None else column.missing[rows]
    step = -1 if descending else 1
    present = rows[~absent][::step]
    ranked = present[np.argsort(column.values[present], kind="stable")][::step]
    return np.concatenate([ranked, rows[absent]])


def as_csv(columns: list[Column], rows: Array) -> str:
    def cells(column: Column) -> list[str]:
        texts = [text or "" for text in cell_texts(column, rows)]
        return texts if column.kind == "number" else [_escape_formula(text) for text in texts]

    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(_escape_formula(column.name) for column in columns)
    writer.writerows(zip(*map(cells, columns), strict=True))
    return output.getvalue()


def _escape_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
