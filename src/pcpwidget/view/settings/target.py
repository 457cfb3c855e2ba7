"""The check of the `target` setting."""

from typing import Any

from ...weighting.target_tables import check_target
from .checks import Context


def checked_target(value: Any, context: Context) -> str | None:
    if value is None:
        return None
    column = context.table.column(value, "target")
    check_target(column)
    return column.name
