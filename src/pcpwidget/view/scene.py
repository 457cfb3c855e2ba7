"""A table with settings, and what follows from the two."""

from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any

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
from .linear import LinearBrush, linear_mask
from .memo import Memo
from .row_colors import RowColors
from .settings import revised, with_color_column

#: A table with more candidates than this shows only the first `AXES_WHEN_WIDE`.
WIDE_TABLE, AXES_WHEN_WIDE = 100, 50
#: Rows times axes. The page holds two bytes of each.
MAX_SHOWN_CELLS = 130_000_000


class Workspace:
    """A table, and the results that its scenes share."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.weights = WeightCache(table)
        self.memo = Memo()
        self.is_wide = len(table.names) > WIDE_TABLE
        self.first_axes = table.names[: AXES_WHEN_WIDE if self.is_wide else None]

    def check_room_for(self, n_axes: int) -> None:
        cells = self.table.n_rows * n_axes
        if cells > MAX_SHOWN_CELLS:
            raise LimitError(
                f"that would show {cells:,} cells, past the limit of {MAX_SHOWN_CELLS:,}; "
                "show fewer axes with columns=[...], or a sample of the rows"
            )


class Scene:
    """Never changes: `revised` makes a new one, so a refused change leaves nothing behind."""

    def __init__(self, workspace: Workspace, settings: Settings) -> None:
        self.workspace = workspace
        self.settings = settings
        self.memo = workspace.memo
        self.table = with_color_column(workspace.table, settings)

    def __getitem__(self, name: str) -> Any:
        return self.settings[name]

    def revised(self, changes: Mapping[str, Any]) -> "Scene":
        scene = Scene(self.workspace, revised(self.workspace.table, self.settings, changes))
        for name in (*scene["scales"], *scene["ranges"]):
            scene.scale(name)
        return scene

    def title(self, name: str) -> str:
        return str(self["labels"].get(name, name))

    def in_table_order(self, names: set[str]) -> list[str]:
        return [name for name in self.table.columns if name in names]

    def scale(self, name: str, source: Settings | None = None) -> Scale:
        """A column's scale, under the scene's scales and ranges or those of `source`."""

        def key(settings: Settings) -> tuple[Column, str, Any]:
            kind = settings["scales"].get(name, "linear")
            return self.table.columns[name], kind, settings["ranges"].get(name)

        wanted = key(source or self.settings)
        if wanted != key(self.settings):
            return Scale(*wanted)
        return self.memo.get(("scale", name), wanted, lambda: Scale(*wanted))

    def sections(self, name: str) -> Sections:
        key = (self.scale(name), self["sections"])
        return self.memo.get(("sections", name), key, lambda: cut(*key))

    def linear_rows(self, place: int) -> Mask:
        brush: LinearBrush = self["linear_brushes"][place]

        def compute() -> Mask:
            return linear_mask(brush, [self.scale(name, brush) for name in brush["weights"]])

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
            key = (self.scale(column.name), colormap)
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

    def weights(
        self, names: set[str], measure: str | None = None, monitor: Monitor | None = None
    ) -> Weights:
        """The weights among some columns, in the table's order."""
        measure = measure or self["measure"]
        ordered = self.in_table_order(names)
        options = self.options_for(measure)
        return self.workspace.weights.get(measure, ordered, monitor=monitor, **options)
