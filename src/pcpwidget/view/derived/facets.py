"""Facets: one strip of the plot for each class of a column."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ...arrays import Array, Mask
from ...errors import InputError
from ...rows.filters import EVERY_ROW, Filter
from ...rows.rows import Bins
from ...scales.scale import Scale
from ...table import Column, Table
from ...table.cells import value_texts
from ..settings.checks import Context

if TYPE_CHECKING:
    from ..scene import Scene

#: More strips than this cannot be compared by eye. Missing values have one besides.
MAX_FACET_CLASSES = 12
_SUBSAMPLE_ROWS = 2000


@dataclass(frozen=True, eq=False)
class Facet:
    """The rows of one class, or those with a missing value."""

    label: str
    #: Its bin among `facet_bins`.
    number: int
    is_missing: bool
    #: The mask of its rows in the sample.
    members: Mask
    #: The number of its rows in the whole table.
    total: int


def checked_facet(value: Any, context: Context) -> str | None:
    if value is None:
        return None
    column = context.table.column(value, "facet")
    count = len(_classes(column))
    if count > MAX_FACET_CLASSES:
        fix = (
            "merge the rarer ones, or keep only the rows of some"
            if column.is_category
            else f"cut it into classes first, as with pandas.qcut(df[{column.name!r}], 4)"
        )
        others = ", ".join(map(repr, facet_columns(context.table)[:5]))
        raise InputError(
            f"facet draws a strip for each class, {MAX_FACET_CLASSES} at most, and "
            f"{column.name!r} has {count:,} different values; {fix}"
            + (f", or facet by {others}" if others else "")
        )
    return column.name


def facet_columns(table: Table) -> list[str]:
    """Return the columns to offer as facets, judged on a subsample to keep it cheap."""
    subsample = slice(None, None, max(1, table.n_rows // _SUBSAMPLE_ROWS))

    def is_suitable(column: Column) -> bool:
        if column.is_category and len(column.categories) <= MAX_FACET_CLASSES:
            return len(column.categories) + (column.missing is not None) > 1
        count = len(_classes(column.take(subsample)))
        # A column whose every row differs holds names or measurements, however short it is.
        return count + (column.missing is not None) > 1 and count <= min(
            MAX_FACET_CLASSES, table.n_rows - 1
        )

    return [name for name, column in table.columns.items() if is_suitable(column)]


def facets(scene: "Scene") -> list[Facet]:
    """Return the facets from top to bottom: the classes that have rows, then missing values."""
    if scene.settings.facet is None:
        return []
    column = scene.table.columns[scene.settings.facet]

    def build() -> list[Facet]:
        classes, bins = facet_bins(scene)
        labels = [*value_texts(column, classes), "missing"]
        bin_of_row, totals = bins.of(scene.table), scene.rows.counts([bins])
        return [
            Facet(label, index, index == len(classes), bin_of_row == index, int(totals[index]))
            for index, label in enumerate(labels)
            if totals[index]
        ]

    return scene.memo.get("facets", column, build)


def selected_counts(scene: "Scene") -> list[int]:
    """Return the number of selected rows in each facet, over the whole table."""
    if not scene.filter.conditions:
        return [facet.total for facet in facets(scene)]
    exact = scene.workspace.counts
    counts = exact.selected_by_facet(scene) if exact else None
    if counts is None:
        key, bins = (facets(scene), scene.filter), facet_bins(scene)[1]
        counts = scene.memo.get(
            "facet counts", key, lambda: scene.rows.counts([bins], scene.filter)
        )
    return [int(each) for each in counts[: len(facets(scene))]]


def histogram(scene: "Scene", index: int, name: str, bins: Bins, where: Filter) -> Array:
    """Return the counts of one facet's rows in an axis's bins. All facets are counted at once."""
    cache_name = ("facet histogram", name, where is EVERY_ROW)
    key = (facets(scene), scene.scale(name), bins.size, where)
    counts = scene.memo.get(
        cache_name, key, lambda: scene.rows.counts([facet_bins(scene)[1], bins], where)
    )
    return np.asarray(counts[index])


def _classes(column: Column) -> Array:
    """Return a column's distinct values, sorted; for categories, the indices of those in use."""
    if column.is_category:
        return np.flatnonzero(np.bincount(column.present()))
    return np.unique(column.present())


def facet_name(scene: "Scene") -> str:
    """Return the name of the facet column, for a scene that has one."""
    assert scene.settings.facet is not None
    return scene.settings.facet


def facet_bins(scene: "Scene") -> tuple[Array, Bins]:
    """Return the facet column's classes, and bins with one for each and a last for missing."""
    column = scene.table.columns[facet_name(scene)]
    # Not the axis's scale, whose range may leave several classes in one slot.
    classes, scale = _classes(column), Scale(column)
    codes, size = scale.encode(classes), len(classes) + 1
    if len(np.unique(codes)) == len(classes):
        lookup = np.full(2**16, len(classes), np.uint8)
        lookup[codes] = np.arange(len(classes))
        return classes, Bins.by_code(scale, size, lookup)

    def by_value(block: Table) -> Array:
        """Bin rows by value, where codes are too coarse, as for 1 and 2 beside a billion."""
        own = scale.column_in(block)
        return np.where(own.is_present(), np.searchsorted(classes, own.values), len(classes))

    return classes, Bins(size, by_value)
