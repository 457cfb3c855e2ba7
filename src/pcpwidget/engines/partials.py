"""The reductions that run on a cluster's workers.

Partial totals travel as bytes, so that a process without pcpwidget can pass them on.
"""

import pickle
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import pyarrow

from .engine import BATCH_ROWS, Batch, Reducer, Total, merge_totals, partition_total

if TYPE_CHECKING:
    from .pandas_columns import PandasColumn

_CODEC = "lz4"


def packed(total: Total[Any]) -> bytes:
    """Pickle and compress a total, prefixed with its uncompressed length."""
    pickled = pickle.dumps(total)
    return len(pickled).to_bytes(8) + bytes(pyarrow.compress(pickled, _CODEC, asbytes=True))


def unpacked(data: bytes) -> Total[Any]:
    total: Total[Any] = pickle.loads(pyarrow.decompress(data[8:], int.from_bytes(data[:8]), _CODEC))
    return total


def merge_packed(reducer: Reducer[Any], totals: Iterable[bytes]) -> bytes:
    return packed(merge_totals(reducer, map(unpacked, totals)))


def frame_total(
    reducer: Reducer[Any], columns: Mapping[int, "PandasColumn"], frame: Any, number: int
) -> bytes:
    """Return the packed total of a pandas partition, given its columns by place."""
    arrays = {str(place): column.to_arrow(frame) for place, column in columns.items()}
    return packed(partition_total(reducer, [pyarrow.table(arrays)], number))


def batches_total(reducer: Reducer[Any], batches: Iterable[Any], number: int) -> bytes:
    """Return the packed total of the Spark partition with this `number`."""
    return packed(partition_total(reducer, _joined(batches), number))


def _joined(batches: Iterable[Any]) -> Iterator[Batch]:
    """Join Spark's record batches into larger ones, as they are too small to count quickly."""
    waiting, rows = [], 0
    for batch in batches:
        waiting.append(batch)
        rows += len(batch)
        if rows + len(batch) > BATCH_ROWS:
            yield pyarrow.Table.from_batches(waiting)
            waiting, rows = [], 0
    if waiting:
        yield pyarrow.Table.from_batches(waiting)
