"""Keeping `selection()` consistent with the plot when the user edits the table in place.

Object columns are copied, which only copies pointers. Fixed-width columns hold the bulk of a large
table, so they are shared with the user, and checked for edits when rows are taken.
"""

import copy
import sys
import zlib
from collections.abc import MutableSequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError
from .column import Column
from .reading import read_column

NUMBER_KINDS = "fiubMm"
_BLOCK = 65_536


def edited_error(what: str) -> InputError:
    """Return the error for a column or row that was edited in place after it was plotted."""
    return InputError(
        f"{what} was changed in place after it was plotted, so its rows no longer match the plot; "
        "call set_data with the table as it is now, or plot a copy"
    )


def holds_numbers(values: Any) -> bool:
    """Return whether a column is a buffer of numbers, times or booleans, which may be shared."""
    dtype = getattr(values, "dtype", None)
    if hasattr(dtype, "kind"):
        return getattr(values, "ndim", 1) == 1 and dtype.kind in NUMBER_KINDS  # type: ignore[union-attr]
    if hasattr(dtype, "is_float"):
        return bool(dtype.is_float() or dtype.is_integer() or dtype.is_temporal())  # type: ignore[union-attr]
    pyarrow = sys.modules.get("pyarrow")
    is_arrow = pyarrow and isinstance(values, pyarrow.Array | pyarrow.ChunkedArray)
    return bool(pyarrow and is_arrow and pyarrow.types.is_primitive(values.type))


def snapshot(values: Any) -> Any:
    """Return a cheap copy of a column, which shares only a buffer of fixed-width values."""
    if isinstance(values, np.ndarray):
        return values.copy() if values.dtype.hasobject else values.view()
    if hasattr(values, "iloc"):
        return values.copy(deep=not holds_numbers(values))
    if hasattr(values, "clone"):
        return values.clone()
    if isinstance(values, MutableSequence):
        return copy.copy(values)
    return values.copy() if hasattr(values, "copy") and not holds_numbers(values) else values


class EditDetector:
    """Detects whether a column that is shared with the user has changed since it was read."""

    def __init__(self, values: Any, column: Column) -> None:
        self._values, self._column = values, column
        self._checksum = self._text_checksum()

    def check(self, positions: Array) -> None:
        """Raise `InputError` on an edit. Numbers are compared only at the row `positions`."""
        if self._checksum != self._text_checksum() or not self._has_same_numbers(positions):
            raise edited_error(f"column {self._column.name!r}")

    def _text_checksum(self) -> int:
        """Return a checksum of a numpy array of fixed-width text, or 0 for other columns."""
        values, checksum = self._values, 0
        is_array = isinstance(values, np.ndarray) and not values.dtype.hasobject
        if is_array and not holds_numbers(values):
            for start in range(0, len(values), _BLOCK):
                checksum = zlib.crc32(values[start : start + _BLOCK].tobytes(), checksum)
        return checksum

    def _has_same_numbers(self, positions: Array) -> bool:
        values = self._values
        if not holds_numbers(values) or self._column.kind == "text" or not len(positions):
            return True
        if hasattr(values, "iloc") and isinstance(values.dtype, np.dtype):
            values = values.to_numpy()
        # numpy's take would first copy a column of a 2D array whole.
        can_take = hasattr(values, "take") and not isinstance(values, np.ndarray)
        picked = values.take(positions) if can_take else values[positions]
        now, then = read_column("", picked, []), self._column.take(positions)
        if not np.array_equal(now.is_present(), then.is_present()):
            return False
        # Python objects get their time unit or categories from the rows that are read, so the raw
        # values of a subset may differ without any edit.
        is_comparable = (now.time_unit, now.categories) == (then.time_unit, then.categories)
        return not is_comparable or np.array_equal(now.present(), then.present())
