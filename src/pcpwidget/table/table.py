"""`Table`: the user's table as named, typed columns, and the functions that read it."""

import copy
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..arrays import Array, Mask
from ..errors import InputError, unknown
from .column import Column
from .containers.sources import Source, is_reordered, open_source
from .edits import EditDetector
from .notices import merged, quoted
from .parsing.misreads import misread_notices, without_stray_row
from .parsing.text import as_identifier, categories, is_nearly_distinct
from .reading import read_column


class Table:
    """All columns of a table. `names` lists the candidates: those that may become axes."""

    def __init__(
        self, source: Source, columns: dict[str, Column], names: list[str], notices: list[str]
    ) -> None:
        self._source = source
        self.columns = columns
        self.names = names
        self.notices = notices
        self.n_rows = source.n_rows
        #: The names of the columns made from a pandas index. They are not candidates.
        self.row_names: tuple[str, ...] = ()
        #: The notices that say how the file may have been misread.
        self.causes: list[str] = []
        #: The name of the engine that holds the full table, if these rows are only a sample of it.
        #: It is for messages. To decide anything, ask `has_every_row`.
        self.engine = ""
        #: The mask of these rows in the original table, if `filtered_by` made this one.
        self.kept: Mask | None = None
        self._edit_detectors = list(map(EditDetector, source.columns, columns.values()))

    @property
    def axes(self) -> list[Column]:
        """The columns that are candidates for axes."""
        return [self.columns[name] for name in self.names]

    @property
    def has_every_row(self) -> bool:
        """Whether every row is at hand, as masks, positions and values given by row need."""
        return not self.engine

    @property
    def has_numbered_rows(self) -> bool:
        """Whether the pandas index is unnamed integers, such as remain after filtering a frame."""
        index = self._source.index
        return index is not None and index.names == [None] and index.dtype.kind in "iu"

    def find(self, key: object) -> Column | None:
        """Return the column with a name or an original label, such as an integer, or else None."""
        if isinstance(key, str):
            return self.columns.get(key)
        for label, column in zip(self._source.labels, self.columns.values(), strict=False):
            if isinstance(key, tuple) == isinstance(label, tuple) and str(label) == str(key):
                return column
        return None

    def column(self, name: object, where: str = "") -> Column:
        """Return what `find` does, or raise an error that names `where` the column was given."""
        found = self.find(name)
        if found is None:
            raise unknown("column", name, self.columns, where)
        return found

    def matching_column(self, column: Column) -> Column:
        """Return this block's rows of a column that comes from another block of the table."""
        return column if column.is_per_row else self.columns[column.name]

    def resolve(self, names: object, where: str) -> list[str]:
        """Validate a list of distinct columns, and return their names. Errors name `where`."""
        if isinstance(names, str | bytes | Mapping) or not np.iterable(names):
            raise InputError(f"{where} must be a list of column names, not {names!r}")
        resolved = [self.column(name, where).name for name in names]
        if len(set(resolved)) < len(resolved):
            twice = next(name for name in resolved if resolved.count(name) > 1)
            raise InputError(f"column {twice!r} is in {where} twice; name each column once")
        return resolved

    def subset(self, names: Iterable[str]) -> "Table":
        """Return a copy in which only `names` are candidates. It keeps every column."""
        table = copy.copy(self)
        table.names = self.resolve(names, "columns")
        return table

    def with_columns(self, *columns: Column) -> "Table":
        """Return a copy with some columns replaced or added. Added ones are not candidates."""
        table = copy.copy(self)
        table.columns = {**self.columns, **{column.name: column for column in columns}}
        return table

    def narrowed(self, rows: Array, names: Iterable[str] | None = None) -> "Table":
        """Return some rows, by mask or position, of all columns or of those in `names`.

        The result's `take` still expects a mask of the original table.
        """
        table = copy.copy(self)
        kept = self.columns if names is None else names
        table.columns = {name: self.columns[name].take(rows) for name in kept}
        table.n_rows = int(rows.sum()) if rows.dtype == bool else len(rows)
        table.kept = None
        return table

    def filtered_by(self, kept: Mask, names: Iterable[str] | None = None) -> "Table":
        """Return the `kept` rows as a table that remembers their positions in this one.

        Categories that are left with no rows are dropped.
        """
        table = self.narrowed(np.flatnonzero(kept), names)
        table.columns = {n: each.without_empty_categories() for n, each in table.columns.items()}
        table.kept = kept
        return table

    def to_full_mask(self, rows: Mask) -> Mask:
        """Convert a mask of this table's rows to a mask of the original table's rows."""
        if self.kept is None:
            return rows
        spread = np.zeros(len(self.kept), bool)
        spread[self.kept] = rows
        spread.flags.writeable = False
        return spread

    def with_rows(self, block: "Table") -> "Table":
        """Return a copy that holds the rows of `block`, with categories in this table's order."""
        table = copy.copy(self)
        table.n_rows, table.columns = block.n_rows, {}
        for name, column in block.columns.items():
            labels = self.columns[name].categories
            table.columns[name] = column.with_categories(labels) if labels else column
        return table

    def per_row(self, values: Any, name: str, notices: list[str] | None = None) -> Column:
        """Read one value per row, matched by position, as a column.

        A table from `filtered_by` also accepts one value per row of the original table.
        """
        has_length = hasattr(values, "__len__") and getattr(values, "ndim", 1) != 0
        if isinstance(values, str | bytes | Mapping | set) or not has_length:
            raise InputError(f"{name} must be a column name or one value per row, not {values!r}")
        self.check_has_every_row(name)
        column = read_column(name, values, [] if notices is None else notices)
        if self.kept is not None and len(column.values) == len(self.kept):
            return column.take(self.kept).without_empty_categories()
        self.check_length(column, name)
        return column

    def is_misaligned(self, values: Any) -> bool:
        """Return whether pandas values have the labels of the table's index in another order."""
        index = self._source.index
        return index is not None and hasattr(values, "iloc") and is_reordered(values.index, index)

    def has_row_labels_of(self, other: "Table") -> bool:
        """Return whether two tables label their rows alike. With no index, positions are labels."""
        own, others = self._source.index, other._source.index
        if self.n_rows != other.n_rows or bool(self.row_names) != bool(other.row_names):
            return False
        return not self.row_names or bool(own.equals(others))

    def check_has_every_row(self, name: str) -> None:
        """Raise `InputError` if this is an engine's sample, as `name` needs a value per row."""
        if not self.has_every_row:
            raise InputError(
                f"{name} cannot be given row by row, as the rows stay in {self.engine}; "
                "add it as a column there, and pass that column's name"
            )

    def check_length(self, column: Column, name: str) -> None:
        if len(column.values) != self.n_rows:
            raise InputError(
                f"{name} has {len(column.values):,} values but the table has {self.n_rows:,} "
                "rows; give one value per row, or a column name"
            )

    def take(self, rows: Mask) -> Any:
        """Return the rows that a mask selects, in the type of the user's own table."""
        if self.kept is not None:
            rows = self.to_full_mask(rows).copy()
        positions = np.flatnonzero(rows)
        for detector in self._edit_detectors:
            detector.check(positions)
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
        if own := [name for name in table.columns if name not in table.row_names]:
            reason = f"it holds only free text or objects ({quoted(own, 5)}); "
            reason += "columns=[...] shows them"
        if causes := table.causes or table.notices[:3]:
            reason += ". " + " ".join(causes)
        raise InputError(f"the table has no usable column: {reason}")
    return table


def read_table(data: Any, most_rows: int | None = None) -> Table:
    """Read any supported table. Unlike `as_table`, accept one with no usable column."""
    if isinstance(data, Table):
        return data
    if isinstance(sample := getattr(data, "sample", None), Table):  # Any `Rows`.
        return sample
    source = open_source(data, most_rows)
    notices = list(source.notices)
    column_notices: dict[str, list[str]] = {
        name: [] for name in _unique_names(source.labels, notices)
    }
    columns = {
        name: read_column(name, values, column_notices[name])
        for name, values in zip(column_notices, source.columns, strict=True)
    }
    index = _index_columns(source.index, columns)
    causes = misread_notices(list(columns.values()), list(index.values()))
    causes += without_stray_row(columns, column_notices)
    candidates = [name for name, column in columns.items() if column.kind != "text"]
    identifiers = [name for name in candidates if is_nearly_distinct(columns[name])]
    # A crowded axis is better than none.
    if len(identifiers) < len(candidates):
        columns |= {name: as_identifier(columns[name]) for name in identifiers}
        candidates = [name for name in candidates if columns[name].kind != "text"]
    table = Table(source, columns | index, candidates, causes + notices + merged(column_notices))
    table.row_names, table.causes = tuple(index), causes
    return table


def _index_columns(index: Any, taken: Mapping[str, Column]) -> dict[str, Column]:
    """Return a column for each level of a pandas index, unless it only counts the rows."""
    if index is None or (index.names == [None] and _counts_rows(index)):
        return {}
    columns: dict[str, Column] = {}
    for level, label in enumerate(index.names):
        unnamed = "index" if index.nlevels == 1 else f"level_{level}"
        name = unnamed if label is None else _label_text(label) or unnamed
        # color="neighbors" has a meaning of its own.
        while name in taken or name in columns or name == "neighbors":
            name += " (index)"
        values = index.get_level_values(level)
        column = read_column(name, values, [])
        if column.kind == "number" and values.dropna().inferred_type == "string":
            # A name such as "1.10" stays as typed.
            codes, labels = values.factorize()
            column = categories(name, labels.tolist(), codes)
        column.why_no_axis = ""
        columns[name] = column
    return columns


def _counts_rows(index: Any) -> bool:
    """Return whether a pandas index is 0, 1, 2 and so on."""
    if hasattr(index, "step"):
        return range(index.start, index.stop, index.step) == range(len(index))
    is_integer = isinstance(index.dtype, np.dtype) and index.dtype.kind in "iu"
    return not len(index) or (is_integer and np.array_equal(index, np.arange(len(index))))


def _unique_names(labels: list[Any], notices: list[str]) -> list[str]:
    """Return a distinct, non-empty name for each label, with notices of those that changed."""
    texts = [_label_text(label) for label in labels]
    reserved = set(texts)
    names: dict[str, None] = {}
    renamed = []
    for position, text in enumerate(texts):
        name = stem = text or f"x{position}"
        number = 1
        while name in names or (name != text and name in reserved):
            number += 1
            name = f"{stem} ({number})"
        if name != text:
            cause = f"repeats the name {text!r}" if text else "has no name"
            renamed.append((name, f"Column {position + 1} {cause}, so it is called {name!r}."))
        names[name] = None
    if len(renamed) > 3:
        called = quoted(name for name, _ in renamed)
        notices.append(f"Columns with no name or a repeated one are called {called}.")
    else:
        notices += [notice for _, notice in renamed]
    return list(names)


def _label_text(label: Any) -> str:
    if isinstance(label, tuple):
        return " / ".join(str(part) for part in label if part != "")
    return str(label)
