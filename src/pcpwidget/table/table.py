"""The user's table as named columns."""

import copy
from collections.abc import Iterable, Mapping
from typing import Any

from ..arrays import Mask
from ..errors import InputError, LimitError, unknown
from .column import Column
from .reading import read_column
from .sources import Source, open_source


class Table:
    """Every column of a table, and `names`: those that are candidates for axes."""

    def __init__(
        self, source: Source, columns: dict[str, Column], names: list[str], notices: list[str]
    ) -> None:
        self._source = source
        self.columns = columns
        self.names = names
        self.notices = notices
        self.n_rows = source.n_rows
        #: The columns that name a row, as a pandas index does. They are no candidates.
        self.row_names: list[str] = []

    @property
    def axes(self) -> list[Column]:
        return [self.columns[name] for name in self.names]

    def find(self, key: object) -> Column | None:
        """The column with a name, or with the integer or tuple label it came with."""
        if isinstance(key, str):
            return self.columns.get(key)
        for label, column in zip(self._source.labels, self.columns.values(), strict=False):
            if isinstance(key, tuple) == isinstance(label, tuple) and str(label) == str(key):
                return column
        return None

    def column(self, name: object, where: str = "") -> Column:
        found = self.find(name)
        if found is None:
            raise unknown("column", name, self.columns, where)
        return found

    def resolve(self, names: object, where: str) -> list[str]:
        """A list of distinct column names, checked."""
        if isinstance(names, str | bytes | Mapping) or not isinstance(names, Iterable):
            raise InputError(f"{where} must be a list of column names, not {names!r}")
        resolved = [self.column(name, where).name for name in names]
        if len(set(resolved)) < len(resolved):
            twice = next(name for name in resolved if resolved.count(name) > 1)
            raise InputError(f"column {twice!r} is in {where} twice; name each column once")
        return resolved

    def subset(self, names: Iterable[str]) -> "Table":
        """The same table with other candidates."""
        table = copy.copy(self)
        table.names = self.resolve(names, "columns")
        return table

    def with_columns(self, *columns: Column) -> "Table":
        """The same table with some columns replaced or added. An added one is no candidate."""
        table = copy.copy(self)
        table.columns = {**self.columns, **{column.name: column for column in columns}}
        return table

    def narrowed(self, rows: Mask) -> "Table":
        """Some of the rows, to weigh. `take` belongs to the whole table."""
        table = self.with_columns(*(column.take(rows) for column in self.columns.values()))
        table.n_rows = int(rows.sum())
        return table

    def per_row(self, values: Any, name: str) -> Column:
        """A column made of one value per row, matched by position."""
        if isinstance(values, str | bytes | Mapping | set) or not hasattr(values, "__len__"):
            raise InputError(f"{name} must be a column name or one value per row, not {values!r}")
        column = read_column(name, values, [])
        self.check_length(column, name)
        return column

    def check_length(self, column: Column, name: str) -> None:
        if len(column.values) != self.n_rows:
            raise InputError(
                f"{name} has {len(column.values):,} values but the table has {self.n_rows:,} "
                "rows; give one value per row, or a column name"
            )

    def take(self, rows: Mask) -> Any:
        """Some rows, as the type that came in."""
        return self._source.take(rows)


def as_table(data: Any, columns: Iterable[str] | None = None) -> Table:
    """Read any supported table. `columns` limits the candidates for axes."""
    table = read_table(data)
    if columns is not None:
        table = table.subset(columns)
        if not table.names:
            raise InputError("columns is empty; name at least one column, or leave it out")
    if not table.names:
        reason = "it has no columns"
        if table.columns:
            listed = ", ".join(repr(name) for name in list(table.columns)[:5])
            reason = f"it holds only free text or objects ({listed}); columns=[...] shows them"
        raise InputError(f"the table has no usable column: {reason}")
    return table


def read_table(data: Any, most_rows: int | None = None) -> Table:
    """As `as_table`, but the table may have no usable column."""
    if isinstance(data, Table):
        return data
    source = open_source(data)
    if most_rows is not None and source.n_rows > most_rows:
        raise LimitError(
            f"the table has {source.n_rows:,} rows, past the limit of {most_rows:,} for a widget; "
            "plot a sample, such as df.sample(1_000_000). find_order takes the whole table"
        )
    notices = list(source.notices)
    names = _unique_names(source.labels, notices)
    columns = {
        name: read_column(name, values, notices)
        for name, values in zip(names, source.columns, strict=True)
    }
    candidates = [name for name, column in columns.items() if column.kind != "text"]
    return Table(source, columns, candidates, notices)


def _unique_names(labels: list[Any], notices: list[str]) -> list[str]:
    texts = [_label_text(label) for label in labels]
    reserved = set(texts)
    names: dict[str, None] = {}
    for position, text in enumerate(texts):
        name = stem = text or f"x{position}"
        number = 1
        while name in names or (name != text and name in reserved):
            number += 1
            name = f"{stem} ({number})"
        if name != text:
            cause = f"repeats the name {text!r}" if text else "has no name"
            notices.append(f"Column {position + 1} {cause}, so it is called {name!r}.")
        names[name] = None
    return list(names)


def _label_text(label: Any) -> str:
    if isinstance(label, tuple):
        return " / ".join(str(part) for part in label if part != "")
    return str(label)
