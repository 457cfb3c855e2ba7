"""What runs on a cluster's workers. Totals travel as bytes, which any process can pass on."""

import pickle
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pyarrow

from .engine import BATCH_ROWS, Batch, Tally, Total, added, partition_total

_CODEC = "lz4"


def packed(total: Total[Any]) -> bytes:
    pickled = pickle.dumps(total)
    return len(pickled).to_bytes(8) + bytes(pyarrow.compress(pickled, _CODEC, asbytes=True))


def unpacked(data: bytes) -> Total[Any]:
    total: Total[Any] = pickle.loads(pyarrow.decompress(data[8:], int.from_bytes(data[:8]), _CODEC))
    return total


def merge_packed(tally: Tally[Any], totals: Iterable[bytes]) -> bytes:
    return packed(added(tally, map(unpacked, totals)))


def frame_total(tally: Tally[Any], types: Mapping[int, Any], frame: Any, number: int) -> bytes:
    """Of a pandas partition. `types` are Arrow's for its columns, by their places in the source."""
    columns = {
        str(place): _as_arrow(frame.iloc[:, i], kind)
        for i, (place, kind) in enumerate(types.items())
    }
    return packed(partition_total(tally, [pyarrow.table(columns)], number))


def _as_arrow(series: Any, kind: Any) -> Any:
    if pyarrow.types.is_decimal(kind):
        series = series.astype("float64")
    elif series.dtype == object and pyarrow.types.is_large_string(kind):
        series = series.astype("string")
    elif pyarrow.types.is_integer(kind) and series.dtype.kind == "f":
        # pandas reads a file's integers as floats wherever a partition has a null.
        return pyarrow.array(series, kind, from_pandas=True)
    # A NaN is missing either way, and turning it into a null costs a pass.
    return pyarrow.array(series, from_pandas=series.dtype.kind != "f")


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
