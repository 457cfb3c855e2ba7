"""Rows in several partitions, with a small sample: what an engine's table is like to the rest."""

import numpy as np

from pcpwidget.rows.filters import EVERY_ROW
from pcpwidget.rows.rows import Moments, Summary, block_moments, count_block
from pcpwidget.table import read_table
from pcpwidget.table.cells import sorted_rows


class PartitionedRows:
    def __init__(self, data, every=10):
        self._whole = read_table(data)
        self.n_rows = self._whole.n_rows
        cuts = np.split(np.arange(self.n_rows), [self.n_rows // 7] * 2 + [self.n_rows // 2])
        self._partitions = [self._whole.narrowed(numbers) for numbers in cuts]
        kept = np.arange(self.n_rows) % every == 0
        for column in self._whole.columns.values():
            present = ~np.isnan(column.floats())
            for value in np.unique(column.present()) if column.is_category else ():
                kept[np.argmax(present & (column.values == value))] = True
            for value in (*(column.extent or ()), -np.inf, np.inf):
                kept[np.argmax(present & (column.values == value))] = True
        self.sample = self._whole.narrowed(kept)

    def summary(self, name):
        columns = [block.columns[name] for block in self._partitions]
        ends = [end for column in columns for end in column.extent or ()]
        missing = sum(len(column.values) - len(column.present()) for column in columns)
        return Summary(missing, (min(ends), max(ends)) if ends else None)

    def counts(self, bins, where=EVERY_ROW):
        return sum(count_block(block, bins, where) for block in self._partitions)

    def moments(self, scales, where=EVERY_ROW):
        return Moments(*np.sum([block_moments(b, scales, where) for b in self._partitions], axis=0))

    def _mask(self, where):
        return np.concatenate([where.mask(block) for block in self._partitions])

    def sums(self, function, names, where=EVERY_ROW, monitor=None):
        parts = [function(b.narrowed(where.mask(b), names)) for b in self._partitions]
        return [sum(each) for each in zip(*parts, strict=True)]

    def first_rows(self, where, count, names, by=None, down=False):
        numbers = np.flatnonzero(self._mask(where))
        if by is not None:
            numbers = sorted_rows(self._whole.columns[by], numbers, down)
        return self._whole.narrowed(numbers[:count], names)

    def filtered(self, where):
        return self._whole.take(self._mask(where))
