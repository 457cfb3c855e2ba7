"""A short hash of a table's contents, the same in every process."""

import hashlib
from weakref import WeakKeyDictionary

import numpy as np

from .column import Column
from .table import Table

#: Limits on what is hashed, so that a large table takes no longer than a small one.
_MOST_ROWS, _MOST_COLUMNS, _MOST_LABELS = 2000, 100, 20
_KNOWN = WeakKeyDictionary[Table, str]()


def fingerprint(table: Table) -> str:
    """Return a hash of the names and values. An engine's sample varies, so only names count."""
    if table not in _KNOWN:
        digest = hashlib.sha256(ascii((list(table.columns), table.engine or table.n_rows)).encode())
        if table.has_every_row:
            rows = slice(None, None, table.n_rows // _MOST_ROWS + 1)
            for column in list(table.columns.values())[:_MOST_COLUMNS]:
                digest.update(_as_bytes(column.take(rows)))
        _KNOWN[table] = digest.hexdigest()[:20]
    return _KNOWN[table]


def _as_bytes(column: Column) -> bytes:
    values = column.present()
    if values.dtype == object:  # Python's own integers, whose hashes are the same in every run.
        values = np.array([hash(value) for value in values])
    labels = ascii(column.categories[:_MOST_LABELS]).encode()
    return labels + np.packbits(column.is_present()).tobytes() + values.tobytes()
