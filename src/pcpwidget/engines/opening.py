"""Opening data as `Rows`: deciding whether it is read into memory or stays in its engine."""

import time
from collections.abc import Callable, Collection, Iterable, Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError, PcpError, unknown
from ..progress import Monitor, watching
from ..rows.custom import CustomRows
from ..rows.rows import OpenedRows, RowsInMemory
from ..table import Table, read_table
from ..table.containers.lazy import collect, engine_errors, engine_name, may_be_a_stream
from .engine import Engine
from .estimates import EstimatedRows

if TYPE_CHECKING:
    from .rows import RowsInEngine

#: The module and the class of each engine, by its name.
_ENGINES = {
    "DuckDB": ("on_duckdb", "DuckDB"),
    "polars": ("on_polars", "Polars"),
    "Dask": ("on_dask", "Dask"),
    "Spark": ("on_spark", "Spark"),
}
#: A first look is a quick sample of slices, shown until the full survey is done. With fewer cells
#: than this, the survey is about as quick.
FIRST_LOOK_CELLS = 100_000_000
_SLICES, _SLICE_ROWS, _LEAST_SLICES = 32, 1500, 8
_FIRST_LOOK_SECONDS = 1.0
_GOLDEN_RATIO = 0.6180339887498949


def open_rows(
    data: Any,
    pushdown: bool | None,
    fits: Callable[[int, int], bool],
    *,
    most_rows: int | None = None,
    names: tuple[Iterable[Any], Collection[str]] | None = None,
    first_look: bool = False,
    monitor: Monitor | None = None,
) -> OpenedRows:
    """Return the `Rows` for any data, in memory or left in its engine.

    With `pushdown=None`, a lazy table is collected if `fits(rows, columns)`. `names` limits what is
    read from a table that stays: the required columns, and optional ones that are read if present.
    `first_look` lets a large table start from a quick sample, and be surveyed later.
    """
    if pushdown is not None and not isinstance(pushdown, bool | np.bool_):
        raise InputError(f"pushdown must be None, True or False, not {pushdown!r}")
    pushdown = None if pushdown is None else bool(pushdown)
    name = engine_name(data)
    # Not `isinstance(data, Rows)`: a data frame has an attribute for each of its columns.
    if name is None and isinstance(getattr(data, "sample", None), Table):
        return data if isinstance(data, EstimatedRows) else CustomRows(data)
    if name is None and pushdown:
        raise InputError(
            "pushdown=True needs a DuckDB relation, a polars LazyFrame, or a Dask or PySpark "
            f"DataFrame, not a {type(data).__name__}; leave pushdown out"
        )
    has_arrow = name is not None and find_spec("pyarrow") is not None
    if pushdown and not has_arrow:
        raise PcpError("pushdown=True needs pyarrow; install it with: pip install pyarrow")
    with engine_errors(name or ""):
        may_stay = pushdown or (pushdown is None and has_arrow and not may_be_a_stream(data))
    if name is None or not may_stay:
        return RowsInMemory(read_table(data, most_rows))
    module, kind = _ENGINES[name]
    with watching(monitor) as watcher:
        with engine_errors(name):
            engine: Engine = getattr(import_module(f".backends.{module}", __package__), kind)(data)
            n_rows = engine.count(None, watcher)
        if pushdown or not fits(n_rows, len(engine.labels)):
            return _in_engine(engine, n_rows, _places(engine, names), first_look, watcher)
    with engine.reporting():
        collected, notices = collect(engine.filtered(None))
    table = read_table(collected, most_rows)
    table.notices += notices
    return RowsInMemory(table)


def mentioned_names(values: Iterable[Any]) -> set[str]:
    """Return every string nested in some settings, as each could be a column's name."""
    names: set[str] = set()
    for value in values:
        if isinstance(value, Mapping):
            names |= mentioned_names([*value, *value.values()])
        elif isinstance(value, list | tuple):
            names |= mentioned_names(value)
        elif isinstance(value, str):
            names.add(value)
    return names


def _places(engine: Engine, names: tuple[Iterable[Any], Collection[str]] | None) -> list[int]:
    """Return the places of the columns to read, given the `names` of `open_rows`."""
    labels = list(map(str, engine.labels))
    # Repeated names are told apart only once the table is read.
    own = labels[: len(labels) - len(engine.index_places)]
    if names is None or isinstance(names[0], str) or len(set(own) - {""}) < len(own):
        return list(range(len(labels)))
    needed = list(map(str, names[0]))
    for name in needed:
        if name not in labels:
            raise unknown("column", name, labels, "columns")
    wanted = [place for place, label in enumerate(labels) if label in {*needed, *names[1]}]
    return sorted({*wanted, *engine.index_places}) if wanted else list(range(len(labels)))


def _in_engine(
    engine: Engine, n_rows: int, places: list[int], first_look: bool, monitor: Monitor
) -> EstimatedRows:
    from .rows import surveyed

    with engine.reporting():
        types = engine.arrow_types(places, monitor)
        is_large = first_look and engine.can_slice and n_rows * len(types) > FIRST_LOOK_CELLS
        unsurveyed = _first_look(engine, types, n_rows, monitor) if is_large else None
    if unsurveyed is None:
        return EstimatedRows(surveyed(engine, types, n_rows, monitor))
    return EstimatedRows(unsurveyed, lambda watcher: surveyed(engine, types, n_rows, watcher))


def _first_look(
    engine: Engine, types: dict[int, Any], n_rows: int, monitor: Monitor
) -> "RowsInEngine | None":
    """Sample short slices from all over the table. Return None if seeking is slow, as in CSV."""
    from .blocks import stacked
    from .rows import RowsInEngine
    from .sample import read_sample
    from .survey import Survey

    started, runs = time.monotonic(), []
    length = min(_SLICE_ROWS, n_rows // _SLICES + 1)
    for number in range(1, _SLICES + 1):
        start = int(number * _GOLDEN_RATIO % 1 * (n_rows - length))
        runs.append(engine.slice(list(types), start, length, monitor))
        elapsed = time.monotonic() - started
        if number < _LEAST_SLICES and elapsed > 3 * _FIRST_LOOK_SECONDS:
            return None
        if number >= _LEAST_SLICES and elapsed > _FIRST_LOOK_SECONDS:
            break
    result = Survey(types, 1).of(stacked(runs), 0)
    return RowsInEngine(engine, types, n_rows, read_sample(engine, types, result))
