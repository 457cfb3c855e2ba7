"""`Column`: one typed column, stored without loss of precision."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..arrays import Array, Floats, Mask

Kind = Literal["number", "time", "duration", "category", "text"]
Number = int | float


@dataclass(eq=False)
class Column:
    """A column of numbers, times, durations, categories or free text.

    `values` are the raw values, which sort as the column does and are arbitrary where `missing`.
    Times and durations are integer counts of `time_unit`; categories and text are indices into
    `categories`. Integers are never turned into floats, which would merge large ones.
    """

    name: str
    kind: Kind
    values: Array
    missing: Mask | None = None
    categories: list[str] = field(default_factory=list)
    #: The user's own value for each category, where it is not just the label.
    originals: list[Any] | None = None
    time_unit: str = ""
    zone: tzinfo | None = None
    #: Why free text gets no axis, as a phrase to follow its name: "has 500 different texts".
    why_no_axis: str = ""
    #: Whether the order of its categories means something, so that no search may change it.
    is_ordered: bool = False
    #: The value, or None, that each text such as "39.1 mm" was read as. Brushes take these texts.
    spellings: dict[str, Any] = field(default_factory=dict)
    #: Whether it was passed as one value per row, as colours may be, and is no column of the table.
    is_per_row: bool = False
    #: Whether this is a subset of rows that lost some categories, which settings may still name.
    is_part: bool = False
    #: Whether the values were float16. They are stored as float64 for computing.
    is_half: bool = False
    #: Builds the column as format 1 read it, if that differs. See `view/older_states.py`.
    format_1: Callable[[], "Column"] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.missing is not None and not self.missing.any():
            self.missing = None

    @property
    def is_category(self) -> bool:
        return self.kind in ("category", "text")

    @property
    def is_integer(self) -> bool:
        """Whether `values` are exact integers: numpy's, or Python's if they exceed 64 bits."""
        return self.values.dtype.kind in "iuO"

    @cached_property
    def has_infinity(self) -> bool:
        return not self.is_integer and bool(np.isinf(self._ends or 0).any())

    @cached_property
    def _ends(self) -> tuple[Any, Any] | None:
        """The least and greatest values, finite or not."""
        present = self.present()
        return (present.min(), present.max()) if len(present) else None

    def is_present(self) -> Mask:
        return np.ones(len(self.values), bool) if self.missing is None else ~self.missing

    def present(self) -> Array:
        """Return the raw values of the rows that are not missing."""
        return self.values if self.missing is None else self.values[~self.missing]

    def finite(self) -> Array:
        """Return the raw values that are neither missing nor infinite."""
        present = self.present()
        return present[np.isfinite(present)] if self.has_infinity else present

    @cached_property
    def extent(self) -> tuple[Number, Number] | None:
        """The least and greatest finite values, if there are any."""
        exact, ends = int if self.is_integer else float, self._ends
        if self.has_infinity:
            finite = self.finite()
            ends = (finite.min(), finite.max()) if len(finite) else None
        return ends and (exact(ends[0]), exact(ends[1]))

    @cached_property
    def unit_moments(self) -> tuple[float, float]:
        """The mean and standard deviation of the finite values, scaled to 0..1."""
        unit = fraction(self.finite(), *(self.extent or (0, 0)))
        return float(unit.mean()), float(unit.std())

    @cached_property
    def is_constant(self) -> bool:
        return self._ends is None or bool(self._ends[0] == self._ends[1])

    def few_values(self, most: int = 10) -> list[Number] | None:
        """Return the sorted distinct finite values, or None if there are more than `most`."""
        finite = self.finite()
        if len(np.unique(finite[:1000])) > most:
            return None
        distinct: list[Number] = np.unique(finite).tolist()
        return distinct if len(distinct) <= most else None

    def take(self, rows: Array | slice) -> "Column":
        """Return the column at some rows, given as a mask, positions or a slice."""
        missing = None if self.missing is None else self.missing[rows]
        return replace(self, values=self.values[rows], missing=missing)

    def equals(self, other: "Column") -> bool:
        """Return whether another column has the same value in every row."""
        same_terms = ("kind", "categories", "time_unit")
        return (
            all(getattr(self, name) == getattr(other, name) for name in same_terms)
            and np.array_equal(self.is_present(), other.is_present())
            and np.array_equal(self.present(), other.present())
        )

    def without_empty_categories(self) -> "Column":
        """Return the column without the categories that no row has."""
        if not self.is_category:
            return self
        is_used = np.bincount(self.present(), minlength=len(self.categories)) > 0
        if is_used.all():
            return self
        used = np.flatnonzero(is_used).tolist()
        places = np.maximum(np.cumsum(is_used) - 1, 0).astype(self.values.dtype)
        return replace(
            self,
            values=places[self.values],
            categories=[self.categories[index] for index in used],
            originals=self.originals and [self.originals[index] for index in used],
            is_part=True,
        )

    def with_categories(self, labels: list[str]) -> "Column":
        """Return the column with `labels` as its first categories, and the rest after them."""
        place = {label: index for index, label in enumerate(self.categories)}
        labels = [label for label in labels if label in place or not self.is_part]
        order = [place[label] for label in dict.fromkeys([*labels, *self.categories])]
        if not order:
            return self
        return replace(
            self,
            values=np.argsort(order).astype(self.values.dtype)[self.values],
            categories=[self.categories[index] for index in order],
            originals=self.originals and [self.originals[index] for index in order],
        )

    def codes(self) -> Array:
        """Return each row's index among the categories, -1 where missing."""
        return self.values if self.missing is None else np.where(self.missing, -1, self.values)

    def floats(self) -> Floats:
        """Return the raw values as a new float array, NaN where missing."""
        return self._blank_missing(self.values.astype(np.float64))

    def unit(self) -> Floats:
        """Return the values scaled to 0..1, NaN where missing. Infinities lie at the ends."""
        low, high = self.extent or (0, 0)
        unit = fraction(self.values, low, high)
        return self._blank_missing(np.clip(unit, 0, 1, out=unit))

    def _blank_missing(self, values: Floats) -> Floats:
        if self.missing is not None:
            values[self.missing] = np.nan
        return values


def fraction(values: Array, low: Number, high: Number) -> Floats:
    """Return (values - low) / (high - low), with no overflow and no loss on large integers.

    Where `low` equals `high`, that value is at 1/2 and all others are infinitely far.
    """
    if low == high:
        return np.where(values < low, -np.inf, np.where(values > high, np.inf, 0.5))
    if values.dtype.kind in "iuO" and max(abs(low), abs(high)) >= 2**52:
        return _integer_offsets(values, int(low)) / float(high - low)
    # Halving is exact and keeps 1e308 - -1e308 finite.
    factor = 0.5 if max(abs(low), abs(high)) > 1e300 else 1.0
    with np.errstate(over="ignore"):
        scaled = values.astype(np.float64)
        if factor != 1:
            scaled *= factor
        scaled -= low * factor
        scaled /= high * factor - low * factor
    return scaled


def _integer_offsets(values: Array, origin: int) -> Floats:
    """Return `values - origin` as floats, subtracting before rounding."""
    if values.dtype.kind == "O" or abs(origin) >= 2**64:
        return np.asarray(values.astype(object) - origin).astype(np.float64)
    # Each 32-bit half subtracts exactly, whatever the signs.
    wide = values if values.itemsize == 8 else values.astype(np.int64)
    upper = (wide >> 32).astype(np.float64) - (origin >> 32)
    lower = (wide & 0xFFFFFFFF).astype(np.float64) - (origin & 0xFFFFFFFF)
    return np.asarray(upper * 2.0**32 + lower)
