"""Handlers of the page's questions. None of them changes the scene."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...errors import LimitError
from ...table.cells import as_csv, cell_texts, sorted_rows
from ...view.derived.distinguishing import quick_distinguishing
from ...view.scene import Scene

MAX_CSV_CELLS = 5_000_000


def cells(scene: Scene, names: list[str], rows: list[int]) -> list[list[str | None]]:
    """Return the text of some rows' cells, as a list for each column."""
    numbers = np.array(rows, dtype=np.intp)
    return [cell_texts(scene.table.column(name), numbers) for name in names]


def sorted_slice(scene: Scene, name: str, descending: bool, start: int, stop: int) -> list[int]:
    """Return the row numbers from `start` to `stop` of the selection, sorted by a column."""
    column = scene.table.column(name)
    numbers = scene.memo.get(
        "sorted",
        (column, descending, scene.filter),
        lambda: sorted_rows(column, np.flatnonzero(scene.selected), descending),
    )
    return [int(number) for number in numbers[start:stop]]


def selection_csv(scene: Scene) -> str:
    table = scene.workspace.table
    names = list(dict.fromkeys([*table.row_names, *table.columns]))
    if (size := len(names) * (count := scene.exact_count())) > MAX_CSV_CELLS:
        raise LimitError(
            f"the selection has {size:,} cells, past the limit of {MAX_CSV_CELLS:,} for a "
            "download; write selection() to a file from Python"
        )
    block = scene.rows.exact.first_rows(scene.filter, count, names)
    return as_csv([block.columns[name] for name in names], np.arange(block.n_rows))


QUESTIONS: dict[str, Callable[..., Any]] = {
    "cells": cells,
    "sorted": sorted_slice,
    "distinguishing": quick_distinguishing,
    "csv": selection_csv,
}
