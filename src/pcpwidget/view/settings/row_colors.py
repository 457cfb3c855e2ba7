"""The `color` setting, which may be one value, one RGB triple or one cluster per row."""

from collections.abc import Container, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ...analysis.clusters import find_clusters
from ...arrays import Floats
from ...errors import InputError, unknown
from ...progress import Monitor
from ...table import Column, Table, times
from ...table.cells import cell_texts
from ...table.parsing.text import from_labels
from ...table.reading import read_column
from .checks import Context, Settings

CLUSTERS = "clusters"


@dataclass(frozen=True, eq=False)
class RowColors:
    """Colours given row by row: either a `column`, which can be brushed like any, or `rgb`."""

    #: The value as the user gave it, which reading the setting returns.
    given: Any
    column: Column | None = None
    rgb: Floats | None = None
    #: Notices of what was assumed in reading the values.
    notices: tuple[str, ...] = ()

    def as_json(self) -> str | dict[str, Any]:
        if isinstance(self.given, str):
            return self.given
        if self.column is None:
            return {"rgb": np.asarray(self.rgb).tolist()}
        column = self.column
        stored: dict[str, Any] = {"name": column.name, "kind": column.kind}
        if column.is_category:
            stored["categories"] = column.categories
        if column.is_ordered:
            stored["ordered"] = True
        if column.zone is not None:
            stored["zone"] = str(column.zone)
        return {**stored, "values": cell_texts(column, np.arange(len(column.values)))}


def is_by_row(color: Any) -> bool:
    """Return whether a `color` setting holds the user's own value for each row."""
    return isinstance(color, RowColors) and not isinstance(color.given, str)


_CLUSTER_COLORS = WeakKeyDictionary[Table, RowColors]()


def checked_color(value: Any, context: Context) -> str | RowColors | None:
    """Check `color`, and return None, a column's name, "neighbors" or `RowColors`."""
    table = context.table
    if value is None:
        return None
    if isinstance(value, RowColors) and isinstance(value.given, str):
        value = value.given
    if asks_for_clusters(value, table):
        return cluster_colors(table)
    if isinstance(value, str | int | np.integer) or (
        isinstance(value, tuple) and table.find(value)
    ):
        found = table.find(value)
        if found is None and value != "neighbors":
            raise unknown("column", value, [*table.columns, "neighbors", CLUSTERS], "color")
        if found is None:
            table.check_has_every_row('color="neighbors"')
        return found.name if found else "neighbors"
    table.check_has_every_row("color")
    return checked_row_colors(value, table)


def asks_for_clusters(value: Any, table: Table) -> bool:
    """Return whether `color` asks for clustering. A column called "clusters" takes precedence."""
    return isinstance(value, str) and value == CLUSTERS and CLUSTERS not in table.columns


def cluster_colors(table: Table, monitor: Monitor | None = None) -> RowColors:
    """Cluster the rows. The result is cached by table, so a job can compute it in advance."""
    if not table.has_every_row:
        raise InputError(
            f'color="clusters" needs every row, and the rows stay in {table.engine}; pass '
            "pushdown=False or a sample of the rows, or add a column of classes there and name it"
        )
    if table not in _CLUSTER_COLORS:
        found = find_clusters(table.axes, None, 0, monitor)
        numbers = list(range(found.labels.max(initial=-1) + 1))
        column = from_labels(CLUSTERS, list(map(str, numbers)), found.labels, [], numbers)
        column.is_per_row = True
        _CLUSTER_COLORS.setdefault(table, RowColors(CLUSTERS, column, notices=found.notices))
    return _CLUSTER_COLORS[table]


def color_json(value: str | RowColors | None, table: Table) -> Any:
    return value.as_json() if isinstance(value, RowColors) else value


def with_color_column(table: Table, settings: Settings) -> Table:
    """Return `table` plus the column of the colours, if they are given row by row."""
    color = settings["color"]
    if isinstance(color, RowColors) and color.column is not None:
        return table.with_columns(color.column)
    return table


def checked_row_colors(value: Any, table: Table) -> RowColors:
    """Read one value or RGB triple per row, as given by the user or stored in a view state."""
    if isinstance(value, RowColors):
        value = value.given
    name = getattr(value, "name", None)
    if isinstance(value, Mapping) and ("rgb" in value or "kind" in value):
        if "rgb" in value:
            return _from_rgb(value["rgb"], table)
        column = _stored_column(value)
        table.check_length(column, "color")
        # A stored view's brushes know its colours by this name, even if the index has it too.
        column.name = _free_name(column.name, table.columns.keys() - set(table.row_names))
        column.is_per_row = True
        return RowColors(value, column)
    if _holds_triples(value):
        return _from_rgb(value, table)
    notices = list(_misalignment_notices(value, table))
    column = table.per_row(value, "color", notices)
    column.name = _free_name(name, table.columns)
    column.is_per_row = True
    return RowColors(value, column, notices=tuple(notices))


def _free_name(wanted: Any, taken: Container[str]) -> str:
    """Return a name for the column of colours that is not `taken`."""
    name = wanted if isinstance(wanted, str) and wanted else "color"
    while name in taken:
        name += " (colour)"
    return name


def _misalignment_notices(value: Any, table: Table) -> tuple[str, ...]:
    """Return a notice if the values' index has the table's row labels in another order."""
    notice = (
        "The colours go by position, though their index has the table's labels in another order; "
        "color=values.reindex(df.index) matches them by label."
    )
    return (notice,) if table.is_misaligned(value) else ()


def _holds_triples(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return bool(value) and isinstance(value[0], list | tuple | np.ndarray)
    return getattr(value, "ndim", 1) == 2


def _from_rgb(value: Any, table: Table) -> RowColors:
    try:
        rgb: Floats = np.array(value, dtype=float).reshape(len(value), -1 if len(value) else 3)
    except (TypeError, ValueError):
        rgb = np.zeros(0)
    if rgb.shape != (table.n_rows, 3) or not ((rgb >= 0) & (rgb <= 1)).all():
        raise InputError(
            f"color given as RGB needs {table.n_rows:,} rows of three numbers from 0 to 1"
        )
    return RowColors(value, rgb=rgb, notices=_misalignment_notices(value, table))


def _stored_column(stored: Mapping[str, Any]) -> Column:
    """Rebuild the column that `RowColors.as_json` stored."""
    try:
        name, kind, values = stored["name"], stored["kind"], stored["values"]
        if "categories" in stored:
            labels = list(stored["categories"])
            index = {None: -1, **{label: code for code, label in enumerate(labels)}}
            codes = np.array([index[value] for value in values], dtype=np.int32)
            return from_labels(name, labels, codes, [], labels, is_ordered="ordered" in stored)
        if kind == "duration":
            parsed = times.duration_in_nanoseconds
            values = [None if v is None else times.as_duration(parsed(v)) for v in values]
        column = read_column(name, values, [])
        if "zone" in stored:
            with suppress(KeyError, ValueError):
                column.zone = times.find_zone(stored["zone"])
        return column
    except (KeyError, TypeError, ValueError):
        raise InputError("the stored colours are damaged; give color one value per row") from None
