"""What runs on a cluster's workers. Totals travel as bytes, which any process can pass on."""

import pickle
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import pyarrow

from .engine import BATCH_ROWS, Batch, Tally, Total, added, partition_total

if TYPE_CHECKING:
    from .pandas_columns import PandasColumn

_CODEC = "lz4"


def packed(total: Total[Any]) -> bytes:
    pickled = pickle.dumps(total)
    return len(pickled).to_bytes(8) + bytes(pyarrow.compress(pickled, _CODEC, asbytes=True))


def unpacked(data: bytes) -> Total[Any]:
    total: Total[Any] = pickle.loads(pyarrow.decompress(data[8:], int.from_bytes(data[:8]), _CODEC))
    return total


def merge_packed(tally: Tally[Any], totals: Iterable[bytes]) -> bytes:
    return packed(added(tally, map(unpacked, totals)))


def frame_total(
    tally: Tally[Any], columns: Mapping[int, "PandasColumn"], frame: Any, number: int
) -> bytes:
    """Return the packed total of a pandas partition, given its columns by place."""
    arrays = {str(place): column.to_arrow(frame) for place, column in columns.items()}
    return packed(partition_total(tally, [pyarrow.table(arrays)], number))


def batches_total(tally: Tally[Any], batches: Iterable[Any], number: int) -> bytes:
    return packed(partition_total(tally, _joined(batches), number))


def _joined(batches: Iterable[Any]) -> Iterator[Batch]:
    """Spark's batches are too small to count quickly."""
    waiting, rows = [], 0
    for batch in batches:
        waiting.append(batch)
        rows += len(batch)
        if rows + len(batch) > BATCH_ROWS:
            yield pyarrow.Table.from_batches(waiting)
            waiting, rows = [], 0
    if waiting:
        yield pyarrow.Table.from_batches(waiting)
