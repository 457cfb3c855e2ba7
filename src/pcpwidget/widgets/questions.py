"""What the page may ask. Nothing here changes the scene."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import LimitError
from ..table.cells import as_csv, cell_texts, sorted_rows
from ..view.scene import Scene

MAX_CSV_CELLS = 5_000_000


def cells(scene: Scene, names: list[str], rows: list[int]) -> list[list[str | None]]:
    numbers, whole = np.array(rows, dtype=np.intp), list(map(scene.table.column, names))
    block = scene.rows.block(numbers, [column.name for column in whole if not column.is_apart])
    columns = (c.take(numbers) if c.is_apart else block.columns[c.name] for c in whole)
    return [cell_texts(column, np.arange(len(rows))) for column in columns]


def sorted_page(scene: Scene, name: str, descending: bool, start: int, stop: int) -> list[int]:
    column = scene.table.column(name)
    if column is scene.workspace.table.columns.get(name):
        numbers = scene.rows.page(scene.filter, slice(start, stop), name, descending)
    else:
        numbers = sorted_rows(column, np.flatnonzero(scene.selected), descending)[start:stop]
    return [int(number) for number in numbers]


def selection_csv(scene: Scene) -> str:
    table = scene.workspace.table
    names = list(dict.fromkeys([*table.row_names, *table.columns]))
    if (size := len(names) * scene.selected_count) > MAX_CSV_CELLS:
        raise LimitError(
            f"the selection has {size:,} cells, past the limit of {MAX_CSV_CELLS:,} for a "
            "download; write selection() to a file from Python"
        )
    block = scene.rows.block(scene.rows.page(scene.filter, slice(None)), names)
    return as_csv([block.columns[name] for name in names], np.arange(block.n_rows))


QUESTIONS: dict[str, Callable[..., Any]] = {
    "cells": cells,
    "sorted": sorted_page,
    "csv": selection_csv,
}
