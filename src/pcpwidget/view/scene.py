"""The scene: a table with checked settings, and the scales, filter and weights they give."""

from collections.abc import Mapping
from copy import deepcopy
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Mask
from ..color.paint import Paint
from ..geometry.bundles import Sections, cut
from ..progress import Monitor
from ..rows.filters import Brushed, Condition, Filter, Listed, SumWithin
from ..rows.rows import Bins
from ..scales.scale import MISSING, OVER, UNDER, Scale
from ..scales.suggestions import better_scale
from ..table import Column, Table
from ..weighting import WeightCache, Weights
from ..weighting.registry import wants_classes
from .derived.domains import Domains, visible_axes
from .derived.painting import paint_of
from .selection.front import selection_filter
from .selection.linear import LinearBrush, brush_scale
from .selection.row_brushes import rows_from_text
from .selection.spans import positions_brush, split_by_position
from .selection.subset import subset_workspace
from .settings.checks import Settings
from .settings.refitting import refitted
from .settings.row_colors import RowColors, with_color_column
from .settings.rules import revised
from .settings.values import SettingValues
from .workspace import Workspace

if TYPE_CHECKING:
    from .derived.search import SearchResult

#: These are checked against the subset that `narrowed` leaves; the others, against the whole table.
_CHECKED_ON_SUBSET = ("linear_brushes", "facet")


class Scene:
    """An immutable view of a table. `revised` makes a new one, so a refused change does no harm.

    Its `workspace`, `rows` and `table` hold only the rows that the steps of `narrowed` leave.
    """

    def __init__(
        self, workspace: Workspace, settings: Settings, search_result: "SearchResult | None" = None
    ) -> None:
        self.workspace = workspace = subset_workspace(workspace, settings["narrowed"])
        self.settings = SettingValues(settings)
        is_of_these_rows = search_result and search_result.scene.workspace is workspace
        self.search_result = search_result if is_of_these_rows else None
        #: Notices of the settings that were adjusted to fit these rows. The next change drops them.
        self.adjustments: list[str] = []
        self.rows, self.memo = workspace.rows, workspace.memo
        self._own_table = workspace.with_categories(settings["categories"])
        #: The input table before `narrowed`, plus the column of any colours given row by row.
        self.whole_table = with_color_column(workspace.whole.table, settings)
        self.table = self._with_colors(self._own_table)

    def _with_colors(self, table: Table) -> Table:
        """Return `table` plus the column of any per-row colours, cut to the table's rows."""
        if (kept := table.kept) is None:
            return with_color_column(table, self.settings)
        own = self.workspace.whole.table.columns
        added = [
            each for name, each in self.whole_table.columns.items() if own.get(name) is not each
        ]
        subset_columns = self.memo.get(
            "colors left", added, lambda: [c.take(kept).without_empty_categories() for c in added]
        )
        return table.with_columns(*subset_columns) if subset_columns else table

    def __getitem__(self, name: str) -> Any:
        """Return a setting whose name varies. A fixed one is typed as `scene.settings.order`."""
        return self.settings[name]

    def with_settings(self, checked: Settings) -> "Scene":
        """Return a scene with other settings, which must already have been checked."""
        return Scene(self.workspace, checked, self.search_result)

    def without_results(self) -> "Scene":
        """Return a copy without this scene's cached properties and search result."""
        return Scene(self.workspace, self.settings)

    def fork(self) -> "Scene":
        """Return a copy with its own cache, to try settings without evicting a widget's results."""
        return Scene(self.workspace.fork(), self.settings)

    def with_result(self, result: "SearchResult | None") -> "Scene":
        return Scene(self.workspace, self.settings, result)

    def revised(self, changes: Mapping[str, Any], monitor: Monitor | None = None) -> "Scene":
        """Check some changes of settings, and return the scene that they give.

        `monitor` follows the survey that a change of `narrowed` needs on an engine.
        """
        rules, whole = self.workspace.rules, self.workspace.whole
        # Without every row at hand, pins are rows of the subset's own sample.
        names = _CHECKED_ON_SUBSET if whole.table.has_every_row else (*_CHECKED_ON_SUBSET, "pinned")
        subset_changes = {name: value for name, value in changes.items() if name in names}
        whole_changes = {name: value for name, value in changes.items() if name not in names}
        position_brushes: dict[str, Any] = {}
        if "brushes" in whole_changes:
            whole_changes["brushes"], position_brushes = split_by_position(whole_changes["brushes"])
        settings = revised(rules, whole.table, self.settings, whole_changes)
        scene = Scene(
            subset_workspace(whole, settings["narrowed"], monitor), settings, self.search_result
        )
        notices: list[str] = []
        if scene.workspace is not self.workspace:
            needed, notices = refitted(scene, self, changes)
            subset_changes |= needed
        if subset_changes:
            scene = scene.with_settings(
                revised(rules, scene.workspace.table, settings, subset_changes)
            )
        if position_brushes:
            brushes = dict(scene.settings.brushes)
            for name, parts in position_brushes.items():
                scale = scene.scale(scene.table.column(name, "brushes").name)
                brushes[scale.column.name] = positions_brush(scale, parts)
            scene = scene.revised({"brushes": brushes})
        scene.adjustments = notices
        for name in scene.domains.rescaled:
            scene.scale(name)
        return scene

    def as_json(self, name: str) -> Any:
        """Return a copy of a setting's value, in the form that a view state stores."""
        to_json = self.workspace.rules[name].to_json
        return deepcopy(to_json(self[name], self.whole_table) if to_json else self[name])

    def title(self, name: str) -> str:
        return str(self.settings.labels.get(name, name))

    def in_table_order(self, names: set[str]) -> list[str]:
        return [name for name in self.table.columns if name in names]

    @cached_property
    def domains(self) -> Domains:
        table, names = self.workspace.table, ("scales", "ranges", "align", "color")
        key = (visible_axes(table, self.settings), *(self[name] for name in names))
        return self.memo.get("domains", key, lambda: Domains(table, self.settings))

    def scale(self, name: str) -> Scale:
        domains = self.domains
        is_padded = self.settings.align == "zscore" and name in domains.aligned
        key = self.table.columns[name], domains.kind(name), domains.ends(name), is_padded
        return self.memo.get(("scale", name), key, lambda: Scale(*key))

    def unaligned_scale(self, name: str) -> Scale:
        """Return the scale that a column would have without `align`."""
        if name not in self.domains.aligned:
            return self.scale(name)
        key = self.table.columns[name], self.domains.kind(name), self.domains.given(name)
        return self.memo.get(("unaligned scale", name), key, lambda: Scale(*key))

    def better_scale(self, name: str) -> str | None:
        """Return the kind of scale to suggest for an axis whose rows are piled up, if any."""
        scale, domains = self.scale(name), self.domains
        # Only under `align` does one axis's range depend on the others.
        key = (scale, self.settings.ranges, self.settings.align != "range" and domains)

        def find() -> str | None:
            return better_scale(scale, lambda kind: domains.with_scale(name, kind).ends(name))

        return self.memo.get(("better scale", name), key, find) if name in domains.axes else None

    def slots(self, name: str) -> dict[str, int]:
        """Count the rows in the slots off an axis: "missing", and "under" and "over" its range."""
        scale = self.scale(name)

        def count() -> dict[str, int]:
            if not (scale.cuts_off_values or scale.column.has_infinity or scale.column.is_per_row):
                return {"missing": self.rows.summary(name).missing, "under": 0, "over": 0}
            lookup = np.zeros(2**16, np.uint8)
            lookup[[MISSING, UNDER, OVER]] = 1, 2, 3
            counts = self.rows.counts([Bins.by_code(scale, 4, lookup)]).tolist()
            return dict(zip(("missing", "under", "over"), counts[1:], strict=True))

        return self.memo.get(("slots", name), scale, count)

    def _scale_when_drawn(self, name: str, brush: LinearBrush) -> Scale:
        """Return the scale that a column had when a linear brush was drawn."""
        fields = ("scales", "categories")
        is_same = all(brush.get(field, {}).get(name) == self[field].get(name) for field in fields)
        if is_same and brush["ranges"].get(name) == self.domains.ends(name):
            return self.scale(name)
        return brush_scale(self.workspace.table, brush, name)

    def sections(self, name: str) -> Sections:
        key = (self.scale(name), self.settings.sections)
        return self.memo.get(("sections", name), key, lambda: cut(*key))

    def linear_condition(self, index: int) -> SumWithin:
        """Return the condition of the linear brush at an index of `linear_brushes`."""
        brush: LinearBrush = self.settings.linear_brushes[index]

        def build() -> SumWithin:
            scales = [self._scale_when_drawn(name, brush) for name in brush["weights"]]
            return SumWithin(scales, brush["weights"], brush["fill"], brush["range"])

        return self.memo.get(("linear", index), brush, build)

    def row_condition(self, name: str) -> Listed:
        """Return the condition of one entry of `row_brushes`."""
        text = self.settings.row_brushes[name]

        def build() -> Listed:
            rows, kept = rows_from_text(text, self.whole_table.n_rows), self.table.kept
            return Listed(rows if kept is None else rows[kept])

        return self.memo.get(("row brush", name), text, build)

    @cached_property
    def filter(self) -> Filter:
        """The filter that combines all the brushes and the Pareto front."""
        conditions: list[Condition] = []
        for name, brush in self.settings.brushes.items():
            key = (self.table.columns[name], brush)
            conditions.append(self.memo.get(("brush", name), key, partial(Brushed, *key)))
        conditions += map(self.linear_condition, range(len(self.settings.linear_brushes)))
        conditions += map(self.row_condition, self.settings.row_brushes)
        objectives = self.settings.objectives if self.settings.front else None
        return self.memo.get(
            "filter",
            (conditions, objectives),
            lambda: selection_filter(conditions, objectives, self.rows.sample),
        )

    @property
    def selected(self) -> Mask:
        """The mask of the selected rows in the sample."""
        return self.filter.mask(self.rows.sample)

    @property
    def pinned(self) -> list[int]:
        """The indices in `table` of the pinned rows that `narrowed` leaves."""
        if (kept := self.table.kept) is None:
            return list(self.settings.pinned)
        return [int(np.count_nonzero(kept[:row])) for row in self.settings.pinned if kept[row]]

    @cached_property
    def brush_key(self) -> str:
        """A string that is equal for scenes with the same `narrowed` steps, brushes and front."""
        steps = self.workspace.narrowing.key if self.workspace.narrowing else ""
        front = self.settings.front and self.settings.objectives
        brushes = (
            sorted(self.settings.brushes.items()),
            self.settings.linear_brushes,
            self.settings.row_brushes,
        )
        return steps + repr((*brushes, front))

    def has_same_selection(self, other: "Scene") -> bool:
        """Return whether two scenes select the same rows, by their masks or else their brushes."""
        if not self.table.has_every_row or self.table.kept is not other.table.kept:
            return self.brush_key == other.brush_key
        return np.array_equal(self.selected, other.selected)

    @property
    def selected_count(self) -> int:
        """The number of selected rows. On an engine, an estimate until it has been counted."""
        counts = self.workspace.counts
        if (known := counts.known_count(self) if counts else None) is not None:
            return known
        return self.memo.get("count", self.filter, lambda: int(self.rows.counts([], self.filter)))

    @property
    def known_count(self) -> int | None:
        """The exact number of selected rows, or None if that needs a query."""
        if self.rows.queries is None:
            return self.selected_count
        if counts := self.workspace.counts:
            return counts.known_count(self)
        return None if self.filter.conditions else self.rows.n_rows

    def exact_count(self, monitor: Monitor | None = None) -> int:
        """Return the exact number of selected rows. On an engine this may run a query."""
        counts = self.workspace.counts
        return counts.count(self, monitor) if counts else self.selected_count

    @property
    def color_column(self) -> Column | None:
        """The column that colours the rows; None for one colour, RGB or neighbour colours."""
        color = self.settings.color
        if isinstance(color, RowColors):
            return color.column and self.table.columns[color.column.name]
        return self.table.columns.get(color)

    def paint(self, monitor: Monitor | None = None) -> Paint:
        return paint_of(self, monitor)

    def options_for(self, measure: Any) -> dict[str, Any]:
        """Return a measure's options. One that wants classes gets the colour column's."""
        options = dict(self.settings.measure_options) if measure == self.settings.measure else {}
        column = self.color_column
        if column is not None and wants_classes(measure, options):
            options["classes"] = column.name if isinstance(self.settings.color, str) else column
        return options

    @cached_property
    def weight_cache(self) -> WeightCache:
        scales = {name: self.scale(name) for name in self.domains.rescaled}
        return self.workspace.weight_cache(self._own_table, scales)

    def weights(
        self, names: set[str], measure: str | None = None, monitor: Monitor | None = None
    ) -> Weights:
        """Return the weights among some columns, in table order, without querying an engine."""
        measure = measure or self.settings.measure
        ordered = self.in_table_order(names)
        options = self.options_for(measure)
        cache = self.weight_cache.without_query(measure, ordered, **options)
        return cache.get(measure, ordered, monitor=monitor, **options)
