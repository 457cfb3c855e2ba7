"""The `row_brushes` setting: rows that are selected one by one.

A linked widget gets them for a brush on colours that it does not have, such as clusters.
"""

import base64
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...arrays import Mask
from ...errors import InputError
from ...table import Table
from ..settings.checks import Context


def checked_row_brushes(value: Any, context: Context) -> dict[str, str]:
    return checked_row_sets(value, context.table, "row_brushes")


def checked_row_sets(value: Any, table: Table, where: str) -> dict[str, str]:
    """Check a dict from a label to a set of rows, each written by `rows_as_text`."""
    damaged = InputError(
        f"the rows of {where} are damaged, or are those of a table of another length; "
        "leave them out"
    )
    if not isinstance(value, Mapping):
        raise damaged
    for text in value.values():
        table.check_has_every_row(where)
        try:
            rows_from_text(text, table.n_rows)
        except (ValueError, zlib.error):
            raise damaged from None
    return {str(name): text for name, text in value.items()}


def rows_as_text(mask: Mask) -> str:
    """Pack a mask as "<length>:<base64 of its compressed bits>"."""
    return f"{len(mask)}:{base64.b64encode(zlib.compress(np.packbits(mask).tobytes())).decode()}"


def rows_from_text(text: Any, n_rows: int) -> Mask:
    """Unpack the result of `rows_as_text`. Raise if it is not a mask of `n_rows` rows."""
    length, _, packed = str(text).partition(":")
    size = (n_rows + 7) // 8
    bits = zlib.decompressobj().decompress(base64.b64decode(packed), size + 1)
    if length != str(n_rows) or len(bits) != size:
        raise ValueError("not a mask of this many rows")
    return np.unpackbits(np.frombuffer(bits, np.uint8), count=n_rows).view(bool)
