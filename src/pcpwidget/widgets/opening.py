"""Opening a widget's tables according to its `columns`, `hover` and `pushdown` arguments."""

from collections.abc import Iterable
from typing import Any

from ..engines import mentioned_names, open_rows
from ..rows.rows import OpenedRows
from ..table import Table, as_table
from ..table.brushes import is_listlike
from ..table.containers.sources import MAX_CELLS
from ..view.settings.checks import Settings
from ..view.workspace import AXES_WHEN_WIDE, MAX_SHOWN_CELLS, WIDE_TABLE

MAX_ROWS = 10_000_000


class TableOpener:
    """The constructor's arguments about the table, kept so that `set_data` can apply them too."""

    def __init__(
        self,
        columns: Iterable[str] | None,
        hover: Iterable[str] | str | None,
        pushdown: bool | None,
    ) -> None:
        """Store `columns` and `hover` unchecked; `first_table` resolves them."""
        hover = [hover] if isinstance(hover, str) else hover
        self.columns, self.hover = _listed(columns), [] if hover is None else _listed(hover)
        self.pushdown = pushdown
        #: Whether the user said which columns to show, so that a saved page holds no others.
        self.names_its_columns = columns is not None or hover is not None

    def first_rows(self, data: Any, settings: Settings, first_look: bool) -> OpenedRows:
        """Open the constructor's table. With `first_look`, an engine's survey may be put off."""
        return self._open(data, self.columns, [self.hover, settings], first_look)

    def later_rows(self, data: Any, settings: Settings) -> OpenedRows:
        """Open a replacement table, which may lack some of the named columns."""
        return self._open(data, self.columns and [], [self.columns, self.hover, settings], False)

    def first_table(self, rows: OpenedRows) -> Table:
        """Return the sample with `columns` as its candidates, and check `columns` and `hover`."""
        table = as_table(rows.sample, self.columns)
        self.columns = None if self.columns is None else table.names
        self.hover = table.resolve(self.hover, "hover")
        return table

    def later_table(self, rows: OpenedRows) -> Table:
        """Return a replacement's sample, with those of `columns` that it has as candidates."""
        return as_table(rows.sample, _found_in(rows.sample, self.columns))

    def arguments(self, table: Table) -> dict[str, Any]:
        """Return the constructor keywords that would open `table` in the same way."""
        columns, hover = (_found_in(table, names) for names in (self.columns, self.hover))
        pushdown = None if self.pushdown is None else bool(self.pushdown)
        return {"columns": columns, "hover": hover, "pushdown": pushdown}

    def _open(self, data: Any, needed: Any, others: list[Any], first_look: bool) -> OpenedRows:
        names = None if needed is None else (needed, mentioned_names(others))
        return open_rows(
            data,
            self.pushdown,
            self._fits_in_memory,
            most_rows=MAX_ROWS,
            names=names,
            first_look=first_look,
        )

    def _fits_in_memory(self, n_rows: int, n_columns: int) -> bool:
        """Return whether a table of this shape is small enough to load into memory and show."""
        axes = len(self.columns) if isinstance(self.columns, list) else n_columns
        plotted_cells = n_rows * (AXES_WHEN_WIDE if axes > WIDE_TABLE else axes)
        return (
            n_rows <= MAX_ROWS
            and n_rows * n_columns <= MAX_CELLS
            and plotted_cells <= MAX_SHOWN_CELLS
        )


def _listed(names: Any) -> Any:
    return list(names) if is_listlike(names) else names


def _found_in(table: Table, names: list[str] | None) -> list[str] | None:
    """Return the names that are columns of `table`, or None if none is."""
    return [name for name in names or () if name in table.columns] or None
