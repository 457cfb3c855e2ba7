"""A survey's rows as a table, and how to read any other batch in the same way."""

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
from .blocks import Reader, encoded, is_listed, is_measured, numbers, rows_at, single, stacked
from .engine import Batch, Engine
from .survey import MOST_LISTED, Census, Findings, Picked, least_rows


@dataclass(eq=False)
class Sample:
    table: Table
    #: So many rows lead the table, and were drawn evenly. The rest are extremes and rare values.
    n_even: int
    #: Of the columns that can be counted. The others are known only from the sample.
    readers: dict[str, Reader]
    censuses: dict[str, Census]
    places: dict[str, int]


def sampled_rows(findings: Findings, types: Mapping[int, Any]) -> tuple[Batch, int]:
    """The even rows in order, then the notable ones that add something; and the first's count."""
    even = Picked.joined(findings.even)
    even = even.at(np.argsort(even.positions))
    notable = findings.notable
    notable = notable.at(np.flatnonzero(~np.isin(notable.positions, even.positions)))
    is_wanted = np.zeros(len(notable.positions), bool)
    for place, census in findings.columns.items():
        have, offered = (single(each.rows[str(place)]) for each in (even, notable))
        if census.missing:
            is_wanted[_first_missing(offered, types[place])] |= not _first_missing(
                have, types[place]
            )
        if census.values is not None:
            is_wanted |= _of_scarce_values(
                have, offered, least_rows(types[place], len(census.values))
            )
        elif is_measured(types[place]):
            is_wanted[_extremes(offered)] = True
    rows = stacked([even.rows, rows_at(notable.rows, np.flatnonzero(is_wanted))])
    return rows, len(even.positions)


def _first_missing(array: Any, kind: Any) -> list[int]:
    is_absent = array.is_null(nan_is_null=is_measured(kind)).to_numpy(zero_copy_only=False)
    first: list[int] = np.flatnonzero(is_absent)[:1].tolist()
    return first


def _of_scarce_values(have: Any, offered: Any, least: int) -> Array:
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
    values, missing = numbers(array)
    present = np.ones(len(values), bool) if missing is None else ~missing
    groups = (np.flatnonzero(present), np.flatnonzero(present & np.isfinite(values)))
    return [
        int(rows[pick(values[rows])])
        for rows in groups
        if len(rows)
        for pick in (np.argmin, np.argmax)
    ]


def empty_findings(types: Mapping[int, Any]) -> Findings:
    rows = pyarrow.table({str(place): pyarrow.array([], kind) for place, kind in types.items()})
    nothing = Picked(rows, np.zeros(0, np.int64)).at(np.zeros(0, np.int64))
    return Findings([nothing], nothing, {p: Census(0, (0, 0), Counter(), 0) for p in types})


def read_sample(engine: Engine, types: Mapping[int, Any], findings: Findings) -> Sample:
    rows, n_even = sampled_rows(findings, types)
    arrays = [_typed(single(rows[str(place)]), kind) for place, kind in types.items()]
    table = read_table(engine.in_memory(dict(zip(types, arrays, strict=True))))
    places = dict(zip(table.columns, types, strict=True))
    readers, censuses = {}, {}
    for (name, place), array in zip(places.items(), arrays, strict=True):
        census = censuses[name] = findings.columns[place]
        column = table.columns[name]
        if is_measured(types[place]):
            readers[name] = Reader(place, column)
        elif is_listed(types[place]) and census.values is not None:
            readers[name] = _listed_reader(place, column, array)
        else:
            table.columns[name] = _as_uncounted(column, array, is_listed(types[place]))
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
    return Sample(table, n_even, readers, censuses, places)


def _typed(array: Any, kind: Any) -> Any:
    """Partitions with only nulls lose their type, and Spark's batches their time zone."""
    return array.cast(kind) if is_measured(kind) else array


def _without_notices_of(name: str, notices: list[str]) -> list[str]:
    return [notice for notice in notices if not notice.startswith(repr(name))]


def _listed_reader(place: int, column: Column, array: Any) -> Reader:
    distinct, indices = encoded(array)
    found, firsts = np.unique(indices, return_index=True)
    each = column.take(firsts[found < len(distinct)])
    values = np.concatenate([each.values, np.zeros(1, each.values.dtype)])
    listed = {value: index for index, value in enumerate(distinct.to_pylist())}
    return Reader(place, column, listed, values, np.append(~each.is_present(), True))


def _as_uncounted(column: Column, array: Any, is_text: bool) -> Column:
    if column.kind != "text":
        items = array.to_pylist()
        missing = np.array([item is None for item in items], bool)
        column = as_text(column.name, [item for item in items if item is not None], missing)
    why = f"has over {MOST_LISTED:,} different texts" if is_text else f"holds {array.type}"
    return replace(column, why_no_axis=why, format_1=None)
