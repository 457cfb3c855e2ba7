"""A short name for a table's contents, the same in every process."""

import hashlib
from weakref import WeakKeyDictionary

import numpy as np

from .column import Column
from .table import Table

#: Only this many cells are read, evenly spaced, so that a large table costs no more.
_MOST_CELLS = 200_000
_LEAST_ROWS = 16
_KNOWN = WeakKeyDictionary[Table, str]()


def fingerprint(table: Table) -> str:
    """Return a hash of the names and values. An engine's sample varies, so only names count."""
    if table not in _KNOWN:
        digest = hashlib.sha256(ascii((list(table.columns), table.engine or table.n_rows)).encode())
        if not table.engine:
            most_rows = max(_MOST_CELLS // len(table.columns), _LEAST_ROWS)
            rows = slice(None, None, table.n_rows // most_rows + 1)
            for column in table.columns.values():
                digest.update(_as_bytes(column.take(rows)))
        _KNOWN[table] = digest.hexdigest()[:20]
    return _KNOWN[table]


def _as_bytes(column: Column) -> bytes:
    values = column.present()
    content = str(values.tolist()).encode() if values.dtype == object else values.tobytes()
    labels = ascii(column.categories[:_LEAST_ROWS]).encode()
    return labels + np.packbits(column.is_present()).tobytes() + content
