"""The sample of a subset of an engine's rows, with columns typed as in the whole table."""

from dataclasses import replace

import numpy as np

from ..table import Column
from .blocks import ColumnReader
from .sample import Sample
from .survey import SurveyResult


def sample_of_part(
    whole: Sample, read: list[Column], n_uniform: int, result: SurveyResult
) -> Sample:
    """Build a subset's `Sample` from `read`: its sampled rows, read as the `whole` is read."""
    table = whole.table.with_columns()
    table.n_rows, readers = len(read[0].values), {}
    for column in read:
        name = column.name
        if reader := whole.readers.get(name):
            table.columns[name] = column = column.without_empty_categories()
            readers[name] = _reader_of(column, reader)
        else:
            table.columns[name] = replace(column, why_no_axis=table.columns[name].why_no_axis)
    column_stats = {name: result.columns[place] for name, place in whole.places.items()}
    return Sample(table, n_uniform, readers, column_stats, whole.places)


def _reader_of(column: Column, reader: ColumnReader) -> ColumnReader:
    """Adapt a reader of the whole table to a column that may have lost some categories."""
    labels = reader.column.categories
    if reader.values is None or column.categories == labels:
        return replace(reader, column=column)
    # No row of the subset has a dropped category, so any index will do for it.
    place = {label: index for index, label in enumerate(column.categories)}
    places = np.array([place.get(label, 0) for label in labels], reader.values.dtype)
    return replace(reader, column=column, values=places[reader.values])
