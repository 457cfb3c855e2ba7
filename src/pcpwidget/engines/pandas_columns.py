"""The columns of a Dask table's pandas partitions, converted to Arrow and back."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow

from ..table.containers.arrow import without_views


@dataclass(frozen=True)
class PandasColumn:
    """A column, or a level of the index, with the pandas type that it has in the whole table."""

    label: Any
    dtype: Any
    #: The Arrow type of its values. Categories are held as their labels, and periods as starts.
    arrow_type: Any
    #: The level of the index, or None for a column.
    level: int | None = None

    @classmethod
    def like(cls, label: Any, example: Any, level: int | None = None) -> "PandasColumn":
        """Describe a column from a Series with its type and, for objects, some of its values."""
        if isinstance(example.dtype, pd.CategoricalDtype):
            return cls(label, example.dtype, pyarrow.large_string(), level)
        try:
            array = pyarrow.array(_period_starts(example), from_pandas=True)
        except (pyarrow.ArrowException, TypeError, ValueError):
            return cls(label, example.dtype, pyarrow.large_string(), level)
        return cls(label, example.dtype, without_views(array, pyarrow).type, level)

    @property
    def is_categorical(self) -> bool:
        return isinstance(self.dtype, pd.CategoricalDtype)

    def category_labels(self) -> list[str]:
        """Return a distinct text for each category, since Arrow cannot hold every kind of them."""
        categories = self.dtype.categories.tolist()
        labels = list(map(str, categories))
        return labels if len(set(labels)) == len(labels) else list(map(repr, categories))

    def to_arrow(self, partition: Any) -> Any:
        """Return this column of a partition as an Arrow array."""
        if self.level is None:
            series = partition[self.label]
        else:
            series = pd.Series(partition.index.get_level_values(self.level))
        if self.is_categorical:
            return self._labelled(series)
        series, kind = _period_starts(series), self.arrow_type
        if pyarrow.types.is_decimal(kind):
            series = series.astype("float64")
        elif series.dtype == object and pyarrow.types.is_large_string(kind):
            series = series.astype("string")
        elif pyarrow.types.is_integer(kind) and series.dtype.kind == "f":
            # pandas reads a file's integers as floats wherever a partition has a null.
            return pyarrow.array(series, kind, from_pandas=True)
        # A NaN is missing either way, and turning it into a null costs a pass.
        array = pyarrow.array(series, from_pandas=series.dtype.kind != "f")
        if pyarrow.types.is_timestamp(kind) or pyarrow.types.is_duration(kind):
            return array.cast(kind)
        return without_views(array, pyarrow)

    def _labelled(self, series: Any) -> Any:
        """Return a categorical Series as an Arrow dictionary array of its category labels."""
        own = series.astype("category").cat
        categories = own.categories.tolist()
        known = dict(zip(self.dtype.categories.tolist(), self.category_labels(), strict=True))
        labels = [known.get(category, str(category)) for category in categories]
        codes = own.codes.to_numpy()
        return pyarrow.DictionaryArray.from_arrays(
            pyarrow.array(codes, mask=codes < 0), pyarrow.array(labels, self.arrow_type)
        )

    def from_arrow(self, array: Any) -> Any:
        """Return the values of an Arrow array as a Series that reads as this column would."""
        if self.is_categorical:
            codes = {label: code for code, label in enumerate(self.category_labels())}
            found = np.array([codes.get(label, -1) for label in array.to_pylist()], np.int64)
            return pd.Series(pd.Categorical.from_codes(found, dtype=self.dtype))
        if isinstance(self.dtype, pd.PeriodDtype):
            return array.to_pandas().dt.to_period(self.dtype.freq)
        return pd.Series(pd.arrays.ArrowExtensionArray(array))


def _period_starts(series: Any) -> Any:
    return series.dt.start_time if isinstance(series.dtype, pd.PeriodDtype) else series
