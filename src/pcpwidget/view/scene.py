"""A table with settings, and what follows from the two."""

from collections.abc import Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Mask
from ..color.paint import Paint, column_paint, plain_paint, rgb_paint
from ..errors import LimitError
from ..geometry.bundles import Sections, cut
from ..progress import Monitor
from ..table import Column, Table
from ..table.brushes import brush_mask
from ..table.scale import Scale
from ..weighting import WeightCache, Weights
from .axis_settings import Settings
from .linear import LinearBrush, brush_scale, linear_mask
from .memo import Memo
from .row_colors import RowColors
from .settings import revised, with_color_column

if TYPE_CHECKING:
    from .search import SearchResult

#: A table with more candidates than this shows only the first `AXES_WHEN_WIDE`.
WIDE_TABLE, AXES_WHEN_WIDE = 100, 50
#: Rows times axes. The page holds two bytes of each.
MAX_SHOWN_CELLS = 130_000_000


class Workspace:
    """A table, and the results that its scenes share."""

    def __init__(self, table: Table, as_read: Table | None = None) -> None:
        self.table = table
        #: It differs from `table` where a stored view refers to an earlier way of reading.
        self.as_read = as_read or table
        #: What was lost in taking a view over from another table.
        self.notices: list[str] = []
        self._weights = WeightCache(table)
        self.memo = Memo()
        self.is_wide = len(table.names) > WIDE_TABLE
        self.first_axes = table.names[: AXES_WHEN_WIDE if self.is_wide else None]

    def weight_cache(self, table: Table, scales: dict[str, Scale]) -> WeightCache:
        """Keeps whatever the last one weighed that still holds."""
        cache = self._weights if self._weights.table is table else self._weights.with_table(table)
        self._weights = cache = cache.with_scales(scales)
        return cache

    def with_categories(self, categories: dict[str, list[str]]) -> Table:
        def reordered(name: str) -> Column:
            build = partial(self.table.columns[name].with_categories, categories[name])
            return self.memo.get(("categories", name), categories[name], build)

        if not categories:
            return self.table
        columns = [reordered(name) for name in categories]
        return self.memo.get(
            "table by categories", columns, lambda: self.table.with_columns(*columns)
        )

    def check_room_for(self, n_axes: int) -> None:
        cells = self.table.n_rows * n_axes
        if cells > MAX_SHOWN_CELLS:
            raise LimitError(
                f"that would show {cells:,} cells, past the limit of {MAX_SHOWN_CELLS:,}; "
                "show fewer axes with columns=[...], or a sample of the rows"
            )


class Scene:
    """Never changes: `revised` makes a new one, so a refused change leaves nothing behind."""

    def __init__(
        self, workspace: Workspace, settings: Settings, search_result: "SearchResult | None" = None
    ) -> None:
        self.workspace = workspace
        self.settings = settings
        self.search_result = search_result
        self.memo = workspace.memo
        self._own_table = workspace.with_categories(settings["categories"])
        self.table = with_color_column(self._own_table, settings)

    def __getitem__(self, name: str) -> Any:
        return self.settings[name]

    def with_settings(self, checked: Settings) -> "Scene":
        return Scene(self.workspace, checked, self.search_result)

    def bare(self) -> "Scene":
        """Without what has been worked out for each row, which a history must not keep."""
        return Scene(self.workspace, self.settings)

    def with_result(self, result: "SearchResult | None") -> "Scene":
        return Scene(self.workspace, self.settings, result)

    def revised(self, changes: Mapping[str, Any]) -> "Scene":
        scene = self.with_settings(revised(self.workspace.table, self.settings, changes))
        for name in (*scene["scales"], *scene["ranges"]):
            scene.scale(name)
        return scene

    def title(self, name: str) -> str:
        return str(self["labels"].get(name, name))

    def in_table_order(self, names: set[str]) -> list[str]:
        return [name for name in self.table.columns if name in names]

    def scale(self, name: str) -> Scale:
        key = self.table.columns[name], self["scales"].get(name, "linear"), self["ranges"].get(name)
        return self.memo.get(("scale", name), key, lambda: Scale(*key))

    def _scale_when_drawn(self, name: str, brush: LinearBrush) -> Scale:
        fields = ("scales", "ranges", "categories")
        if all(brush.get(field, {}).get(name) == self[field].get(name) for field in fields):
            return self.scale(name)
        return brush_scale(self.workspace.table, brush, name)

    def sections(self, name: str) -> Sections:
        key = (self.scale(name), self["sections"])
        return self.memo.get(("sections", name), key, lambda: cut(*key))

    def linear_rows(self, place: int) -> Mask:
        brush: LinearBrush = self["linear_brushes"][place]

        def compute() -> Mask:
            return linear_mask(brush, [self._scale_when_drawn(n, brush) for n in brush["weights"]])

        return self.memo.get(("linear", place), brush, compute)

    @cached_property
    def selected(self) -> Mask:
        columns = [self.table.columns[name] for name in self["brushes"]]
        key = (columns, self["brushes"], self["linear_brushes"])
        return self.memo.get("selected", key, self._select)

    def _select(self) -> Mask:
        selected = np.ones(self.table.n_rows, dtype=bool)
        for name, brush in self["brushes"].items():
            key = (self.table.columns[name], brush)
            selected &= self.memo.get(("brush", name), key, partial(brush_mask, *key))
        for place in range(len(self["linear_brushes"])):
            selected &= self.linear_rows(place)
        selected.flags.writeable = False
        return selected

    @property
    def color_column(self) -> Column | None:
        color = self["color"]
        if isinstance(color, RowColors):
            return color.column
        return self.table.columns.get(color)

    def paint(self, monitor: Monitor | None = None) -> Paint:
        column, color, colormap = self.color_column, self["color"], self["colormap"]
        if column is not None:
            usual = self.workspace.table.columns.get(column.name, column).categories
            key = (self.scale(column.name), colormap, usual)
            return self.memo.get("paint", key, lambda: column_paint(*key))
        if color is None:
            return self.memo.get("paint", (None, colormap), lambda: plain_paint(colormap))
        if isinstance(color, RowColors):
            return self.memo.get("paint", color, lambda: rgb_paint(np.asarray(color.rgb), ""))
        return self.memo.get("neighbor paint", None, lambda: self._neighbor_paint(monitor))

    def _neighbor_paint(self, monitor: Monitor | None) -> Paint:
        from ..color.neighbors import neighbor_colors

        rgb = neighbor_colors(self.workspace.table, monitor=monitor)
        return rgb_paint(rgb, "like rows have like colours")

    def options_for(self, measure: Any) -> dict[str, Any]:
        """A measure's options here. Unless told otherwise, `separation` separates the colours."""
        options = dict(self["measure_options"]) if measure == self["measure"] else {}
        column = self.color_column
        if measure == "separation" and column is not None and not {"k", "classes"} & set(options):
            options["classes"] = column.name if isinstance(self["color"], str) else column
        return options

    @cached_property
    def weight_cache(self) -> WeightCache:
        scales = {name: self.scale(name) for name in (*self["scales"], *self["ranges"])}
        return self.workspace.weight_cache(self._own_table, scales)

    @property
    def selection_cache(self) -> WeightCache:
        cache, rows = self.weight_cache, self.selected
        key = (cache, np.packbits(rows).tobytes())
        return self.memo.get("selection", key, lambda: cache.with_table(cache.table.narrowed(rows)))

    def weights(
        self, names: set[str], measure: str | None = None, monitor: Monitor | None = None
    ) -> Weights:
        """The weights among some columns, in the table's order."""
        measure = measure or self["measure"]
        ordered = self.in_table_order(names)
        options = self.options_for(measure)
        return self.weight_cache.get(measure, ordered, monitor=monitor, **options)
