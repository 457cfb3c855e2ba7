"""The sample of some of a table's rows, whose columns are read as the whole table's are."""

from dataclasses import replace

import numpy as np

from ..table import Column
from .blocks import Reader
from .sample import Sample
from .survey import Findings


def sample_of_part(whole: Sample, read: list[Column], n_even: int, findings: Findings) -> Sample:
    """`read` are the part's sampled rows, in the columns of the `whole`."""
    table = whole.table.with_columns()
    table.n_rows, readers = len(read[0].values), {}
    for column in read:
        name = column.name
        if reader := whole.readers.get(name):
            table.columns[name] = column = column.without_empty_categories()
            readers[name] = _reader_of(column, reader)
        else:
            table.columns[name] = replace(column, why_no_axis=table.columns[name].why_no_axis)
    censuses = {name: findings.columns[place] for name, place in whole.places.items()}
    return Sample(table, n_even, readers, censuses, whole.places)


def _reader_of(column: Column, reader: Reader) -> Reader:
    labels = reader.column.categories
    if reader.values is None or column.categories == labels:
        return replace(reader, column=column)
    # No row has a category that has gone, so any place will do for it.
    place = {label: index for index, label in enumerate(column.categories)}
    places = np.array([place.get(label, 0) for label in labels], reader.values.dtype)
    return replace(reader, column=column, values=places[reader.values])
