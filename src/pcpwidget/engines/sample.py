"""Turning a survey's rows into a `Table`, with readers that read other batches the same way."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow

from ..arrays import Array
from ..table import Column, Table, read_table
from ..table.notices import quoted
from ..table.objects import as_text, is_missing
from .blocks import (
    ColumnReader,
    encoded,
    is_nominal,
    is_quantitative,
    numbers,
    rows_at,
    single,
    stacked,
)
from .engine import Batch, Engine
from .survey import MOST_NOMINAL_VALUES, ColumnStats, PickedRows, SurveyResult, least_rows


@dataclass(eq=False)
class Sample:
    """The sampled rows of an engine's table, and what the survey found about each column."""

    table: Table
    #: The number of leading rows that were sampled uniformly. The rest hold extreme, rare or
    #: missing values.
    n_uniform: int
    #: A reader for each column that can be counted. The others are known only from the sample.
    readers: dict[str, ColumnReader]
    column_stats: dict[str, ColumnStats]
    places: dict[str, int]


def sampled_rows(result: SurveyResult, types: Mapping[int, Any]) -> tuple[Batch, int]:
    """Return the sample's rows, and how many of them, at the start, were sampled uniformly.

    The others are the notable rows with an extreme, or with a value that is otherwise too scarce.
    """
    uniform = PickedRows.joined(result.uniform)
    uniform = uniform.at(np.argsort(uniform.positions))
    notable = result.notable
    notable = notable.at(np.flatnonzero(~np.isin(notable.positions, uniform.positions)))
    is_wanted = np.zeros(len(notable.positions), bool)
    for place, stats in result.columns.items():
        have, offered = (single(each.rows[str(place)]) for each in (uniform, notable))
        if stats.missing:
            is_wanted[_first_missing(offered, types[place])] |= not _first_missing(
                have, types[place]
            )
        if stats.values is not None:
            is_wanted |= _of_scarce_values(
                have, offered, least_rows(types[place], len(stats.values))
            )
        elif is_quantitative(types[place]):
            is_wanted[_extremes(offered)] = True
    rows = stacked([uniform.rows, rows_at(notable.rows, np.flatnonzero(is_wanted))])
    return rows, len(uniform.positions)


def _first_missing(array: Any, kind: Any) -> list[int]:
    """Return a list of the first missing row, which is empty if there is none."""
    is_absent = array.is_null(nan_is_null=is_quantitative(kind)).to_numpy(zero_copy_only=False)
    first: list[int] = np.flatnonzero(is_absent)[:1].tolist()
    return first


def _of_scarce_values(have: Any, offered: Any, least: int) -> Array:
    """Return the mask of the `offered` rows that bring each value in `have` up to `least` rows."""
    if pyarrow.types.is_temporal(have.type):
        # Python's datetime cannot hold every time, nor find every zone.
        have, offered = (each.view(f"int{each.type.bit_width}") for each in (have, offered))
    distinct, indices = encoded(have)
    counts = Counter(dict(zip(distinct.to_pylist(), np.bincount(indices).tolist(), strict=False)))
    is_wanted = np.zeros(len(offered), bool)
    for row, value in enumerate(offered.to_pylist()):
        if not is_missing(value) and counts[value] < least:
            is_wanted[row] = True
            counts[value] += 1
    return is_wanted


def _extremes(array: Any) -> list[int]:
    """Return the rows of the least and greatest values, and of the least and greatest finite."""
    values, missing = numbers(array)
    present = np.ones(len(values), bool) if missing is None else ~missing
    groups = (np.flatnonzero(present), np.flatnonzero(present & np.isfinite(values)))
    return [
        int(rows[pick(values[rows])])
        for rows in groups
        if len(rows)
        for pick in (np.argmin, np.argmax)
    ]


def empty_survey_result(types: Mapping[int, Any]) -> SurveyResult:
    """Return the survey result of a table with no rows."""
    rows = pyarrow.table({str(place): pyarrow.array([], kind) for place, kind in types.items()})
    nothing = PickedRows(rows, np.zeros(0, np.int64)).at(np.zeros(0, np.int64))
    return SurveyResult(
        [nothing], nothing, {p: ColumnStats(0, (0, 0), Counter(), 0) for p in types}
    )


def read_sample(engine: Engine, types: Mapping[int, Any], result: SurveyResult) -> Sample:
    """Read a survey's rows as a table, and build a reader for each column that can be counted."""
    rows, n_uniform = sampled_rows(result, types)
    arrays = [_typed(single(rows[str(place)]), kind) for place, kind in types.items()]
    table = read_table(engine.in_memory(dict(zip(types, arrays, strict=True))))
    places = dict(zip(table.columns, types, strict=True))
    readers, column_stats = {}, {}
    for (name, place), array in zip(places.items(), arrays, strict=True):
        stats = column_stats[name] = result.columns[place]
        column = table.columns[name]
        if is_quantitative(types[place]):
            readers[name] = ColumnReader(place, column)
        elif is_nominal(types[place]) and stats.values is not None:
            readers[name] = _nominal_reader(place, column, array)
        else:
            table.columns[name] = _as_uncounted(column, array, is_nominal(types[place]))
            table.notices = _without_notices_of(name, table.notices)
    table.engine = engine.name
    usable = (name for name, column in table.columns.items() if column.kind != "text")
    table.names = [name for name in usable if name not in table.row_names]
    table.notices += engine.notices(list(types))
    if unread := len(engine.labels) - len(types):
        others = "other column is" if unread == 1 else f"other {unread:,} columns are"
        table.notices.append(f"The {others} not read from {engine.name}; see columns=.")
    if decimals := [name for name, place in places.items() if engine.is_decimal(place)]:
        table.notices.append(f"The decimals of {quoted(decimals)} are read as floats.")
    return Sample(table, n_uniform, readers, column_stats, places)


def _typed(array: Any, kind: Any) -> Any:
    """Restore an array's type: all-null partitions lose it, and Spark's batches lose the zone."""
    return array.cast(kind) if is_quantitative(kind) else array


def _without_notices_of(name: str, notices: list[str]) -> list[str]:
    return [notice for notice in notices if not notice.startswith(repr(name))]


def _nominal_reader(place: int, column: Column, array: Any) -> ColumnReader:
    """Return a reader that maps each distinct value of `array` to its raw value in `column`."""
    distinct, indices = encoded(array)
    found, firsts = np.unique(indices, return_index=True)
    each = column.take(firsts[found < len(distinct)])
    values = np.concatenate([each.values, np.zeros(1, each.values.dtype)])
    value_index = {value: index for index, value in enumerate(distinct.to_pylist())}
    return ColumnReader(place, column, value_index, values, np.append(~each.is_present(), True))


def _as_uncounted(column: Column, array: Any, is_text: bool) -> Column:
    """Return a column that cannot be counted in the engine as free text, with the reason."""
    if column.kind != "text":
        items = array.to_pylist()
        missing = np.array([item is None for item in items], bool)
        column = as_text(column.name, [item for item in items if item is not None], missing)
    why = f"has over {MOST_NOMINAL_VALUES:,} different texts" if is_text else f"holds {array.type}"
    return replace(column, why_no_axis=why, format_1=None)
