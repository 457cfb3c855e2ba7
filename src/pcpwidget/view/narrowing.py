"""Keeping or excluding the selected rows."""

from typing import Any

from ..table import Table
from . import checks

Step = dict[str, Any]


def checked_steps(value: Any, context: checks.Context) -> list[Step]:
    return checks.listed("narrowed", value)


def steps_json(steps: list[Step], table: Table) -> list[Step]:
    return steps
