"""One strip for each class of a column."""

from typing import Any

from .checks import Context


def checked_facet(value: Any, context: Context) -> str | None:
    return None if value is None else context.table.column(value, "facet").name
