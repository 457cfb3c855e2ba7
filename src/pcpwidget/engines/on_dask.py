"""A Dask DataFrame: a task for each partition, and a tree of sums."""

import sys
import time
from functools import partial
from typing import Any

import cloudpickle
import dask
import numpy as np
import pandas as pd
import pyarrow

from ..errors import EngineError
from ..progress import Monitor
from ..table.times import NANOSECONDS
from .engine import Engine, Expression, Scan, T, Tally, Total
from .partials import frame_total, merge_packed, unpacked
from .shipping import shipped

_FAN_IN = 8
_POLL_SECONDS = 0.05
#: Long enough for a worker to restart, or for a cluster to scale up from none.
NO_WORKER_SECONDS = 120.0
_ROWS_FOR_TYPES = 1000


class Dask(Engine):
    name = "Dask"

    def __init__(self, frame: Any) -> None:
        self._frame, self.labels = frame, list(frame.columns)
        self._types: list[Any] = []

    def arrow_types(self, monitor: Monitor) -> list[Any]:
        frame = self._frame
        objects = [label for label, kind in frame.dtypes.items() if kind == np.dtype(object)]
        # Only their values tell what columns of objects hold.
        heads = frame[objects].map_partitions(pd.DataFrame.head, _ROWS_FOR_TYPES)
        examples = _computed(heads, monitor, "Reading types") if objects else {}
        self._types = [
            _arrow_type(examples[label] if label in objects else pd.Series([], dtype=kind))
            for label, kind in frame.dtypes.items()
        ]
        return [pyarrow.float64() if self.is_decimal(i) else t for i, t in enumerate(self._types)]

    def is_decimal(self, place: int) -> bool:
        return bool(pyarrow.types.is_decimal(self._types[place]))

    def declared(self, place: int) -> tuple[list[Any], bool] | None:
        column = self._frame[self.labels[place]]
        if isinstance(column.dtype, pd.CategoricalDtype) and column.cat.known:
            return column.dtype.categories.tolist(), bool(column.dtype.ordered)
        return None

    def count(self, where: Expression | None, monitor: Monitor) -> int:
        rows = self._frame.shape[0] if where is None else where.sum()
        return int(_computed(rows, monitor, "Counting rows"))

    def total(self, tally: Tally[T], scan: Scan) -> Total[T]:
        frame = self.filtered(scan.where)[[self.labels[place] for place in scan.places]]
        types = {place: self._types[place] for place in scan.places}
        one = _task(partial(frame_total, tally, types))
        merge = _task(partial(merge_packed, tally))
        level = [one(part, number) for number, part in enumerate(frame.to_delayed())]
        while len(level) > 1:
            level = [merge(level[i : i + _FAN_IN]) for i in range(0, len(level), _FAN_IN)]
        total: Total[T] = unpacked(_computed(level[0], scan.monitor, scan.stage))
        return total

    def filtered(self, where: Expression | None) -> Any:
        return self._frame if where is None else self._frame[where]

    def collected(self) -> Any:
        return self._frame.compute()

    def value(self, place: int) -> Expression:
        column = self._frame[self.labels[place]]
        return column.astype("float64") if self.is_decimal(place) else column

    def ticks(self, place: int) -> tuple[Expression, int]:
        kind = self._types[place]

        def as_integers(series: Any) -> Any:
            array = pyarrow.array(series, kind, from_pandas=True)
            whole = array.cast(f"int{kind.bit_width}").cast("int64")
            return pd.Series(whole, series.index, "int64[pyarrow]")

        meta = pd.Series([], dtype="int64[pyarrow]")
        unit = getattr(kind, "unit", "D" if kind.bit_width == 32 else "ms")
        return self.value(place).map_partitions(as_integers, meta=meta), NANOSECONDS[unit]

    def literal(self, value: Any) -> Expression:
        return value

    def between(self, value: Expression, low: float, high: float) -> Expression:
        return self.holds(super().between(value, low, high))

    def is_null(self, value: Expression) -> Expression:
        return value.isna()

    def is_nan(self, value: Expression) -> Expression:
        return self.holds(value != value)

    def is_in(self, place: int, values: list[Any]) -> Expression:
        return self.value(place).isin(values)

    def holds(self, condition: Expression) -> Expression:
        is_plain = condition.dtype == np.dtype(bool)
        return condition if is_plain else condition.fillna(False).astype(bool)

    def as_float(self, value: Expression) -> Expression:
        return value.astype("float64")

    def apply(self, function: str, value: Expression) -> Expression:
        return getattr(np, function)(value)

    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression:
        return value.mask(self.holds(condition), by)


def _arrow_type(series: Any) -> Any:
    try:
        return pyarrow.array(series, from_pandas=True).type
    except (pyarrow.ArrowException, TypeError, ValueError):
        return pyarrow.large_string()


def _task(function: Any) -> Any:
    """The function is one node of the graph, however many tasks call it."""
    return dask.delayed(shipped(function, cloudpickle), pure=False, traverse=False)


def _computed(work: Any, monitor: Monitor, stage: str) -> Any:
    """On the user's own client if there is one."""
    client = getattr(dask.base.get_scheduler(collections=[work]), "__self__", None)
    distributed = sys.modules.get("distributed")
    if distributed and isinstance(client, distributed.Client):
        return _on_cluster(client, work, monitor, stage)
    done = 0

    def after_task(key: Any, result: Any, graph: Any, state: Any, worker: Any) -> None:
        nonlocal done
        done += 1
        monitor.step(stage, min(1, done / max(len(state["dependencies"]), 1)))

    return work.compute(callbacks=[(None, None, None, after_task, None)])


def _on_cluster(client: Any, work: Any, monitor: Monitor, stage: str) -> Any:
    future, seen = client.compute(work), time.monotonic()
    try:
        while not future.done():
            monitor.step(stage)
            if client.status not in ("running", "connecting"):
                raise EngineError("Dask's client is closed; connect one, and try again")
            if time.monotonic() - seen > 1 and client.nthreads():
                seen = time.monotonic()
            if time.monotonic() - seen > NO_WORKER_SECONDS:
                raise EngineError("Dask's cluster has no workers; start some, and try again")
            time.sleep(_POLL_SECONDS)
        return future.result()
    finally:
        if not future.done() and client.status == "running":
            future.cancel()
