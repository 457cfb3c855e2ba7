"""One strip for each class of a column."""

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
MOST_CLASSES = 12
_ROWS_TO_GLANCE_AT = 2000


@dataclass(frozen=True, eq=False)
class Facet:
    label: str
    #: Its bin among `facet_bins`.
    number: int
    is_missing: bool
    #: Of the sample.
    members: Mask
    #: Of the whole table.
    total: int


def checked_facet(value: Any, context: Context) -> str | None:
    if value is None:
        return None
    column = context.table.column(value, "facet")
    count = len(_classes(column))
    if count > MOST_CLASSES:
        fix = (
            "merge the rarer ones, or keep only the rows of some"
            if column.is_category
            else f"cut it into classes first, as with pandas.qcut(df[{column.name!r}], 4)"
        )
        others = ", ".join(map(repr, facet_columns(context.table)[:5]))
        raise InputError(
            f"facet draws a strip for each class, {MOST_CLASSES} at most, and {column.name!r} has "
            f"{count:,} different values; {fix}" + (f", or facet by {others}" if others else "")
        )
    return column.name


def facet_columns(table: Table) -> list[str]:
    """The columns worth offering. A glance at some rows rules out most, and costs little."""
    glance = slice(None, None, max(1, table.n_rows // _ROWS_TO_GLANCE_AT))

    def is_fit(column: Column) -> bool:
        if column.is_category and len(column.categories) <= MOST_CLASSES:
            return len(column.categories) + (column.missing is not None) > 1
        count = len(_classes(column.take(glance)))
        # A column whose every row differs holds names or measurements, however short it is.
        return count + (column.missing is not None) > 1 and count <= min(
            MOST_CLASSES, table.n_rows - 1
        )

    return [name for name, column in table.columns.items() if is_fit(column)]


def facets(scene: "Scene") -> list[Facet]:
    """From top to bottom: the classes that have rows, in their order, then missing values."""
    if scene["facet"] is None:
        return []
    column = scene.table.columns[scene["facet"]]

    def build() -> list[Facet]:
        classes, bins = facet_bins(scene)
        labels = [*value_texts(column, classes), "missing"]
        places, totals = bins.of(scene.table), scene.rows.counts([bins])
        return [
            Facet(label, place, place == len(classes), places == place, int(totals[place]))
            for place, label in enumerate(labels)
            if totals[place]
        ]

    return scene.memo.get("facets", column, build)


def selected_counts(scene: "Scene") -> list[int]:
    """For each facet, over the whole table."""

    def count() -> list[int]:
        if not scene.filter.conditions:
            return [facet.total for facet in facets(scene)]
        exact = scene.workspace.counts
        counts = exact.selected_by_facet(scene) if exact else None
        if counts is None:
            counts = scene.rows.counts([facet_bins(scene)[1]], scene.filter)
        return [int(each) for each in counts[: len(facets(scene))]]

    return scene.memo.get("facet counts", (facets(scene), scene.filter), count)


def histogram(scene: "Scene", place: int, name: str, bins: Bins, where: Filter) -> Array:
    """A facet's rows in the bins of an axis. All the facets are counted at once."""
    slot = ("facet histogram", name, where is EVERY_ROW)
    key = (facets(scene), scene.scale(name), bins.size, where)
    counts = scene.memo.get(
        slot, key, lambda: scene.rows.counts([facet_bins(scene)[1], bins], where)
    )
    return np.asarray(counts[place])


def _classes(column: Column) -> Array:
    if column.is_category:
        return np.flatnonzero(np.bincount(column.present()))
    return np.unique(column.present())


def facet_bins(scene: "Scene") -> tuple[Array, Bins]:
    """The classes, and a bin for each and then one for missing values."""
    column = scene.table.columns[scene["facet"]]
    # Not the axis's scale, whose range may leave several classes in one slot.
    classes, scale = _classes(column), Scale(column)
    codes, size = scale.encode(classes), len(classes) + 1
    if len(np.unique(codes)) == len(classes):
        lookup = np.full(2**16, len(classes), np.uint8)
        lookup[codes] = np.arange(len(classes))
        return classes, Bins.by_code(scale, size, lookup)

    def by_value(block: Table) -> Array:
        """Codes cannot tell 1 from 2 beside a billion."""
        own = scale.column_in(block)
        return np.where(own.is_present(), np.searchsorted(classes, own.values), len(classes))

    return classes, Bins(size, by_value)
