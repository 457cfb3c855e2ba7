"""The linked XY plot."""

from typing import Any

from . import checks


def checked_scatter(value: Any, context: checks.Context) -> list[str] | None:
    return None if value is None else context.table.resolve(value, "scatter")
