"""The Dask engine: a task for each partition, whose results are merged in a tree."""

import re
import sys
import time
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import cloudpickle
import dask
import numpy as np
import pandas as pd
import pyarrow
from dask.dataframe.utils import has_known_categories

from ...arrays import Array
from ...errors import EngineError
from ...progress import Monitor
from ...table.times import NANOSECONDS
from ..engine import Engine, Expression, Reducer, Scan, T, Total
from ..pandas_columns import PandasColumn
from ..pandas_expressions import Input, PandasExpression, call
from ..partials import frame_total, merge_packed, unpacked
from ..shipping import shipped

_FAN_IN = 8
_POLL_SECONDS = 0.05
#: Long enough for a worker to restart, or for a cluster to scale up from none.
NO_WORKER_SECONDS = 120.0
_ROWS_FOR_TYPES = 1000


class Dask(Engine):
    """A Dask DataFrame. Its expressions are `PandasExpression`s."""

    name = "Dask"
    materialise = "persist()"

    def __init__(self, frame: Any) -> None:
        self._frame, self.labels = frame, list(frame.columns)
        self._columns: dict[int, PandasColumn] = {}
        index, first = frame._meta.index, len(self.labels)
        # An unnamed integer index only numbers each partition's rows, so it is not read.
        if index.names != [None] or index.dtype.kind not in "iu":
            self.labels += ["" if name is None else name for name in index.names]
        self.index_places = range(first, len(self.labels))

    def _level(self, place: int) -> int | None:
        return self.index_places.index(place) if place in self.index_places else None

    def _input(self, place: int) -> Input:
        """Return how to read a column, or a level of the index, from a partition."""
        label, level = self.labels[place], self._level(place)
        if level is None:
            return Input((label,), lambda partition: partition[label])
        return Input((), lambda rows: pd.Series(rows.index.get_level_values(level), rows.index))

    def arrow_types(self, places: Sequence[int], monitor: Monitor) -> dict[int, Any]:
        examples = {place: self._input(place).read(self._frame._meta) for place in places}
        # Only the partitions tell what objects are, and which categories a file's column has.
        if unknown := [place for place in places if not _has_known_type(examples[place])]:
            examples |= dict(_computed(self._heads(unknown), monitor, "Reading types").items())
        for place, example in examples.items():
            column = PandasColumn.like(self.labels[place], example, self._level(place))
            self._columns[place] = column
        return {
            place: pyarrow.float64() if self.is_decimal(place) else self._columns[place].arrow_type
            for place in places
        }

    def _heads(self, places: Sequence[int]) -> Any:
        """Return the first rows of each partition, in columns that are named by their places."""
        reads = {place: self._input(place).read for place in places}

        def head(partition: Any) -> Any:
            rows = partition.head(_ROWS_FOR_TYPES)
            return pd.DataFrame({place: read(rows).array for place, read in reads.items()})

        frame = self._with_columns(self._frame, places)
        return frame.map_partitions(head, meta=head(frame._meta), clear_divisions=True)

    def _with_columns(self, frame: Any, places: Sequence[int]) -> Any:
        return frame[[label for place in places for label in self._input(place).labels]]

    def is_decimal(self, place: int) -> bool:
        return bool(pyarrow.types.is_decimal(self._columns[place].arrow_type))

    def in_memory(self, arrays: Mapping[int, Any]) -> Any:
        series = {place: self._columns[place].from_arrow(array) for place, array in arrays.items()}
        levels = [series.pop(place) for place in self.index_places]
        frame = pd.DataFrame(series)
        frame.columns = pd.Index([self.labels[place] for place in series], tupleize_cols=False)
        if levels:
            frame.index = pd.MultiIndex.from_arrays(levels, names=self._frame._meta.index.names)
        return frame

    def plan(self) -> str:
        return " ".join(type(step).__name__ for step in self._frame.expr.walk())

    def has_unordered_limit(self, plan: str) -> bool:
        # A plan lists each step before its input.
        before_sort = re.split("SortValues|SetIndex", plan)[0]
        return bool(re.search("(Head|Tail).*(Shuffle|Merge|DropDuplicates)", before_sort))

    def count(self, where: Expression | None, monitor: Monitor) -> int:
        rows = self._frame.shape[0] if where is None else where.mask(self._frame).sum()
        return int(_computed(rows, monitor, "Counting rows"))

    def total(self, reducer: Reducer[T], scan: Scan) -> Total[T]:
        columns = {place: self._columns[place] for place in scan.places}
        frame = self._with_columns(self.filtered(scan.where), scan.places)
        one = _task(partial(frame_total, reducer, columns))
        merge = _task(partial(merge_packed, reducer))
        level = [one(part, number) for number, part in enumerate(frame.to_delayed())]
        while len(level) > 1:
            level = [merge(level[i : i + _FAN_IN]) for i in range(0, len(level), _FAN_IN)]
        total: Total[T] = unpacked(_computed(level[0], scan.monitor, scan.stage))
        return total

    def filtered(self, where: Expression | None) -> Any:
        return self._frame if where is None else self._frame[where.mask(self._frame)]

    def value(self, place: int) -> Expression:
        labels, read = self._input(place)
        if self.is_decimal(place):
            source = Input(labels, lambda partition: read(partition).astype("float64"))
        elif isinstance(self._columns[place].dtype, pd.PeriodDtype):
            source = Input(labels, lambda partition: read(partition).dt.start_time)
        else:
            source = Input(labels, read)
        return PandasExpression.of_input(place, source)

    def time_counts(self, place: int) -> tuple[Expression, int]:
        kind, (labels, read) = self._columns[place].arrow_type, self.value(place).inputs[place]

        def as_integers(partition: Any) -> Any:
            array = pyarrow.array(read(partition), kind, from_pandas=True)
            whole = array.cast(f"int{kind.bit_width}").cast("int64")
            return pd.Series(whole, partition.index, "int64[pyarrow]")

        unit = getattr(kind, "unit", "D" if kind.bit_width == 32 else "ms")
        time_counts = PandasExpression.of_input((place, "ticks"), Input(labels, as_integers))
        return time_counts, NANOSECONDS[unit]

    def literal(self, value: Any) -> Expression:
        return value

    def between(self, value: Expression, low: float, high: float) -> Expression:
        return self.null_as_false(call(pd.Series.between, value, low, high))

    def is_null(self, value: Expression) -> Expression:
        return call(pd.isna, value)

    def is_nan(self, value: Expression) -> Expression:
        return self.null_as_false(call(lambda series: series != series, value))

    def is_in(self, place: int, values: list[Any]) -> Expression:
        column = self._columns[place]
        if column.is_categorical:
            categories = column.dtype.categories.tolist()
            by_label = dict(zip(column.category_labels(), categories, strict=True))
            values = [by_label[label] for label in values]
        return self.null_as_false(call(pd.Series.isin, self.value(place), values))

    def is_in_numbers(self, value: Expression, numbers: Array) -> Expression:
        return self.null_as_false(call(pd.Series.isin, value, numbers))

    def null_as_false(self, condition: Expression) -> Expression:
        return call(lambda s: pd.Series(s.to_numpy(bool, na_value=False), s.index), condition)

    def as_float(self, value: Expression) -> Expression:
        return call(lambda series: series.astype("float64"), value)

    def apply(self, function: str, value: Expression) -> Expression:
        return call(getattr(np, function), value)

    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression:
        return call(pd.Series.mask, value, self.null_as_false(condition), by)


def _has_known_type(example: Any) -> bool:
    """Return whether an empty Series, as Dask keeps of each column, tells all about its type."""
    if isinstance(example.dtype, pd.CategoricalDtype):
        return bool(has_known_categories(example))
    return bool(example.dtype != object)


def _task(function: Any) -> Any:
    """Wrap a function as one node of Dask's graph, however many tasks call it."""
    return dask.delayed(shipped(function, cloudpickle), pure=False, traverse=False)


def _computed(work: Any, monitor: Monitor, stage: str) -> Any:
    """Compute a Dask collection with progress, on the user's distributed client if there is one."""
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
    """Compute on a cluster, and fail if its client closes or it stays without workers."""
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
