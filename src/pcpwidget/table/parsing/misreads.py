"""Detecting that a file was read with the wrong options. No row is ever dropped."""

import re
from collections.abc import Iterable
from functools import reduce

import numpy as np

from ...arrays import Mask
from ..column import Column
from ..notices import quoted
from .dates import is_date
from .numbers import NUMBER, clipped, quantity
from .text import without_label

#: What pandas and polars call a column whose header cell is empty.
_UNNAMED = re.compile(r"Unnamed: \d+|_duplicated_\d+")
_TOTAL = re.compile(r"\W*((grand|sub) ?)?(totals?|totale|sum|summe|gesamt|合計|合计)\W*", re.I)
_SEPARATORS = {";": ";", "\t": r"\t", "|": "|", ",": ","}
_MOST_COLUMNS = 50
_TITLE = (
    "The file seems to have a title or comments above its header; "
    "read it with skiprows= set to the number of such lines."
)


def misread_notices(columns: list[Column], index: list[Column]) -> list[str]:
    """Return notices of a wrong separator or header, a row of totals, and empty rows."""
    if not columns or not len(columns[0].values):
        return []
    empty = _empty_rows(columns)
    end = len(empty) - int(empty[::-1].argmin()) if empty[-1] else len(empty)
    before_empty = [column.take(np.s_[:end]) for column in columns[:_MOST_COLUMNS]]
    found = (
        _separator_notice(columns, index) or _header_notice(columns, index),
        _total_notice(before_empty, [level.take(np.s_[:end]) for level in index]),
        _empty_rows_notice(int(np.count_nonzero(empty))),
    )
    return [notice for notice in found if notice]


def without_stray_row(
    columns: dict[str, Column], column_notices: dict[str, list[str]]
) -> list[str]:
    """Parse the columns that are text only because of a row of units or a repeated header.

    The stray cells become missing. Both arguments are updated in place, and the result holds a
    notice if any column was converted.
    """
    if any(_UNNAMED.fullmatch(name) for name in list(columns)[1:2]):
        return []
    first = {name: _label(column, 0) for name, column in columns.items() if _is_stray(column, 0)}
    repeated = {name: name for name, column in columns.items() if _repeats_name(column)}
    for strays, notice in (
        (first, "The first row seems to hold units or names ({}); {}; skiprows=[1] leaves it out."),
        (repeated, "The header seems to be repeated among the rows ({}); {}; drop those rows."),
    ):
        notices: dict[str, list[str]] = {name: [] for name in strays}
        read = {name: without_label(columns[name], strays[name], notices[name]) for name in strays}
        converted = {name: column for name, column in read.items() if column}
        # One such column is enough in a first row that has no number or date at all.
        if len(converted) >= 2 or (
            converted and strays is first and _starts_blank(columns.values())
        ):
            columns.update(converted)
            column_notices.update({name: notices[name] for name in converted})
            words = quoted(dict.fromkeys(strays[name] for name in converted), 4)
            return [notice.format(words, "among numbers and dates they count as missing")]
    return []


def _starts_blank(columns: Iterable[Column]) -> bool:
    """Return whether there are several number or time columns, all missing in the first row."""
    masks = [column.missing for column in columns if not column.is_category]
    return len(masks) > 1 and all(mask is not None and mask[0] for mask in masks)


def _label(column: Column, row: int) -> str:
    """Return the label of a cell of a category or text column, and "" for any other cell."""
    if column.missing is not None and column.missing[row]:
        return ""
    return clipped(column.categories[column.values[row]]) if column.is_category else ""


def _is_stray(column: Column, row: int) -> bool:
    """Return whether a cell is a word that occurs once, in a column that also has digits."""
    if not len(column.values) or column.originals or not (label := _label(column, row).strip()):
        return False
    other = column.categories[0] if column.values[row] else column.categories[-1]
    is_word = not (quantity(label) or is_date(label))
    return is_word and any(map(str.isdigit, clipped(other))) and _occurs_once(column, row)


def _repeats_name(column: Column) -> bool:
    """Return whether a column has its own name as a category, as from a repeated header."""
    return column.kind == "category" and not column.originals and column.name in column.categories


def _occurs_once(column: Column, row: int) -> bool:
    return bool(np.count_nonzero(column.present() == column.values[row]) == 1)


def _separator_notice(columns: list[Column], index: list[Column]) -> str | None:
    """Return a notice if the file seems to have been split at the wrong separator."""
    name, cell = columns[0].name, _label(columns[0], 0)
    if re.fullmatch(r"sep=.?", name):
        return f'The file starts with "sep="; read it with skiprows=1 and sep="{name[4:] or ","}".'
    if len(columns) > 1:
        # Commas within names, or decimal commas, cut the line in the wrong places.
        found = ";" if len(columns) < name.count(";") and ";" in cell else ""
    else:
        line = "".join(_label(column, 0) for column in index) + cell
        in_both = (sep for mark, sep in _SEPARATORS.items() if mark in name and mark in line)
        found = next(in_both, "")
        words = cell.split()
        if not found and len(words) == len(name.split()) > 1 and any(map(NUMBER.fullmatch, words)):
            found = r"\s+"
    if not found:
        return None
    written = f'r"{found}"' if found == r"\s+" else f'"{found}"'
    return (
        f"The file seems to have been read with the wrong separator, as {quoted([name])} is one "
        f"column; read it with sep={written}."
    )


def _header_notice(columns: list[Column], index: list[Column]) -> str | None:
    """Return a notice if the column names suggest a misread header, index or stray separator."""
    unnamed = [column for column in columns if _UNNAMED.fullmatch(column.name)]
    empty = [column for column in unnamed if not len(column.present())]
    filled = [column for column in unnamed if column not in empty]
    if 2 * len([c for c in filled if c is not columns[0]]) >= len(columns) - len(empty) > 1:
        return _TITLE
    # Under a title of one cell, pandas takes all but the last column as the index.
    is_indexed = len(index) >= len(columns) and index[0].name in ("index", "level_0")
    suspects = index + columns if len(index) > 1 else index
    if is_indexed and any(_is_stray(column, 0) for column in suspects):
        return _TITLE
    if len(columns) == 1 and _hides_header(columns[0]):
        return _TITLE.replace("lines.", "lines, and with its sep=.")
    if 2 * sum(map(_is_named_by_a_value, columns[:_MOST_COLUMNS])) > len(columns[:_MOST_COLUMNS]):
        return "The column names look like a row of values; read the file with header=None."
    if filled == columns[:1] and filled[0].is_integer:
        return f"{filled[0].name!r} seems to be a saved index; read the file with index_col=0."
    if empty:
        names = quoted((column.name for column in empty), 4)
        return f'Stray separators seem to have left {names} empty; use dropna(axis=1, how="all").'
    return None


def _hides_header(column: Column) -> bool:
    """Return whether the cells of a lone column look like unsplit lines, below a title."""
    first, last = _label(column, 0), _label(column, -1)
    return any(first.count(mark) == last.count(mark) > 1 for mark in ";\t")


def _is_named_by_a_value(column: Column) -> bool:
    """Return whether a column's name is a decimal number within the range of its values."""
    name = clipped(column.name)
    if "." not in name or not NUMBER.fullmatch(name) or column.kind != "number":
        return False
    low, high = column.extent or (0, 0)
    return len(column.values) > 5 and low <= float(name) <= high


def _total_notice(columns: list[Column], index: list[Column]) -> str | None:
    """Return a notice if the last row is labelled as a total, or holds the sums of the others."""
    is_named = any(
        _TOTAL.fullmatch(_label(column, -1)) and _occurs_once(column, -1)
        for column in (*index, *columns)
    )
    numbers = [column for column in columns if column.kind == "number"]
    sums = sum(map(_ends_with_sum, numbers))
    if is_named or (sums >= 2 and 2 * sums > len(numbers)):
        return (
            "The last row seems to be a total, which stretches the axes; "
            "leave it out with skipfooter=1 or df[:-1]."
        )
    return None


def _ends_with_sum(column: Column) -> bool:
    if len(column.values) < 5 or (column.missing is not None and column.missing[-1]):
        return False
    last, head = float(column.values[-1]), column.values[:-1][:100].astype(np.float64)
    # A total is usually larger than its terms. Testing that first saves summing most columns.
    if not abs(last) > np.fmax.reduce(np.abs(head)):
        return False
    with np.errstate(over="ignore", invalid="ignore"):
        total = float(column.present()[:-1].sum(dtype=np.float64))
    return abs(total - last) < 1e-4 * abs(last)


def _empty_rows(columns: list[Column]) -> Mask:
    masks = [column.missing for column in columns if column.missing is not None]
    if len(masks) < max(len(columns), 2):
        return np.zeros(len(columns[0].values), bool)
    return reduce(np.logical_and, masks)


def _empty_rows_notice(count: int) -> str | None:
    if not count:
        return None
    rows = "1 row is" if count == 1 else f"{count:,} rows are"
    return (
        f"{rows} empty, as from blank lines in a sheet, and drawn as missing on every axis; "
        'dropna(how="all") leaves such rows out.'
    )
