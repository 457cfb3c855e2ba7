"""Opening the view states that earlier releases wrote.

They lack the settings that were added since. And format 1 read text such as "39.1 mm" as
categories, on which a stored tour pose or slope brush depends. So a parser that now reads a column
differently leaves `Column.format_1`, from which this module builds the table as it was.
"""

from collections.abc import Mapping
from typing import Any

from ..rows.rows import RowsInMemory
from ..table import Table
from ..table.notices import quoted
from .settings.rules import REQUIRED, Rules
from .workspace import Workspace


def older_defaults(rules: Rules) -> dict[str, Any]:
    """Return the value to assume for each setting that an older state may lack."""
    return {n: r.in_older_states for n, r in rules.items() if r.in_older_states is not REQUIRED}


def needs_format_1(state: Mapping[str, Any]) -> bool:
    """Return whether a state is of format 1, or was written by a widget that had restored one."""
    return bool(state["version"] == 1 or state.get("reading") == 1)


def is_in_format_1(workspace: Workspace) -> bool:
    """Return whether a workspace parses its table as format 1 did."""
    return workspace.whole.normal_workspace is not None


def format_1_header(workspace: Workspace) -> dict[str, int]:
    """Return the entry, if any, by which `needs_format_1` knows a state of this workspace."""
    return {"reading": 1} if is_in_format_1(workspace) else {}


def workspace_for_state(whole: Workspace, uses_format_1: bool, keep_names: bool) -> Workspace:
    """Return the workspace that parses the table as a state needs, which may be `whole` itself."""
    normal = whole.normal_workspace or whole
    table = table_in_format_1(normal.table, keep_names) if uses_format_1 else normal.table
    if table is normal.table:
        return normal
    if whole is not normal:
        return whole
    older = Workspace(RowsInMemory(table), table, whole.rules, whole.hover)
    older.normal_workspace = normal
    return older


def table_in_format_1(table: Table, keep_names: bool = False) -> Table:
    """Return a table as format 1 read it, or the table itself if that is the same.

    With `keep_names`, the candidates for axes stay as they are.
    """
    own = [column for name, column in table.columns.items() if name not in table.row_names]
    changed = [column.format_1() for column in own if column.format_1]
    if not changed or not table.has_every_row:
        return table
    older = table.with_columns(*changed)
    if not keep_names:
        older.names = [c.name for c in own if older.columns[c.name].kind != "text"]
    starts = tuple(repr(column.name) for column in changed)
    others = [n for n in table.notices if not n.removeprefix("Each of ").startswith(starts)]
    names = quoted(column.name for column in changed)
    older.notices = [f"The stored view reads {names} as plain text.", *others]
    return older
