"""Searching for an order of a scene's axes, and telling when the result is out of date."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Mask
from ...errors import InputError
from ...ordering import Ordering, find_order
from ...progress import Monitor
from ...table import Column
from ...weighting import Weights
from ...weighting.registry import find_measure, measures
from ..scene import Scene
from ..settings import checks
from ..settings.checks import Settings
from .selected_weights import selection_cache

_MIN_SELECTED = 3


def search(
    scene: Scene,
    axes: list[str],
    method: str,
    options: Mapping[str, Any],
    monitor: Monitor | None = None,
) -> Ordering:
    """Find an order of `axes`. With `n_axes` or `retain`, or on a wide table, choose from all."""
    workspace = scene.workspace
    workspace.check_cell_limit(len(axes))
    options = {"monitor": monitor, **options}
    if method == "neighbors":
        options.setdefault("tradeoff", scene.settings.tradeoff)
    if options.get("measure") is None:
        options["measure"] = scene.settings.measure
    if "classes" not in options and "k" not in options:
        options = scene.options_for(options["measure"]) | options
    is_selection = checks.one_of("rows", options.pop("rows", "all"), ("all", "selected")) != "all"
    if is_selection:
        _check_selection(scene, options["monitor"])
        options = for_selection(scene, options)
    if method == "target":
        options["target"] = _target(scene, options.get("target"))
    if options.get("columns") is None:
        chooses = options.get("n_axes") is not None or "retain" in options
        pool = set(axes) | set(workspace.table.names if chooses or workspace.is_wide else ())
        first = workspace.table.find(options.get("first"))
        pool |= {options["target"]} - {None} if method == "target" else set()
        options["columns"] = scene.in_table_order(pool | ({first.name} if first else set()))
        if workspace.is_wide and not chooses:
            options["n_axes"] = len(axes)
        if scene.settings.align != "range" and not scene.domains.axes.issuperset(
            options["columns"]
        ):
            # Columns that compete for a place are aligned like those that have one.
            scene = scene.with_settings({**scene.settings, "order": options["columns"]})
    cache = selection_cache(scene, options["monitor"]) if is_selection else scene.weight_cache
    return find_order(cache, method, **options)


def _target(scene: Scene, given: Any) -> str | None:
    """Return the `given` column, or else the plot's target, or else its colour column."""
    table = scene.workspace.table
    target = scene.settings.get("target") if given is None else given
    if target is not None:
        return table.column(target, "target").name
    if isinstance(scene.settings.color, str) and scene.settings.color in table.columns:
        return scene.settings.color
    return None


def target_settings(scene: Scene, ordering: Ordering) -> Settings:
    """Return the `target` setting that an ordering was found for, if the plot has that column."""
    is_known = ordering.target in scene.workspace.table.columns and "target" in scene.settings
    return {"target": ordering.target} if is_known else {}


def _check_selection(scene: Scene, monitor: Monitor | None) -> None:
    if (count := scene.exact_count(monitor)) < _MIN_SELECTED:
        raise InputError(
            f"the brushes select {count} of the rows, and weights need {_MIN_SELECTED} or more; "
            'widen the brushes, or use rows="all"'
        )


def for_selection(scene: Scene, options: dict[str, Any]) -> dict[str, Any]:
    """Return a measure's options, with classes given row by row cut to the selected rows."""
    classes = options.get("classes")
    if classes is None or (isinstance(classes, str | int | tuple) and scene.table.find(classes)):
        return options
    column = classes if isinstance(classes, Column) else scene.table.per_row(classes, "classes")
    return {**options, "classes": column.take(scene.selected)}


def arrangement(ordering: Ordering) -> Settings:
    """Return the `order`, `flipped` and `positions` settings that show an ordering."""
    positions = None if ordering.positions is None else list(ordering.positions)
    return {
        "order": list(ordering.columns),
        "flipped": list(ordering.flipped),
        "positions": positions,
    }


def measure_settings(scene: Scene, ordering: Ordering, given_classes: Any = None) -> Settings:
    """Return the settings for an ordering's measure, or {} if the plot cannot score by it."""
    if ordering.measure not in measures():
        return {}
    options = dict(ordering.measure_options)
    classes = options.get("classes") if given_classes is None else given_classes
    if scene.color_column is not None and (
        classes is scene.color_column or classes is scene.settings.color
    ):
        options.pop("classes", None)
    if options.get("seed") == 0:
        del options["seed"]
    settings = {"measure": ordering.measure, "measure_options": options}
    try:
        scene.revised(settings)
    except InputError:
        return {}
    return settings


@dataclass(frozen=True, eq=False)
class SearchResult:
    """An ordering, with the scene that it was found for."""

    ordering: Ordering
    options: Mapping[str, Any]
    scene: Scene
    measure: object

    @property
    def rows(self) -> Mask | None:
        """The selection that was weighed, or None for all rows."""
        return self.scene.selected if self.options.get("rows") == "selected" else None

    def holds_for(self, scene: Scene) -> bool:
        """Return whether `scene` still has the axes and the weights that the search used."""
        found, measure, columns = self.scene, scene.settings.measure, set(self.ordering.columns)
        if (
            find_measure(measure) != self.measure
            or scene.options_for(measure) != found.options_for(measure)
            or (self.rows is not None and not weighs_selection(scene))
            or columns != set(scene.settings.order)
        ):
            return False
        changed = {
            name
            for each in (scene, found)
            for name in (*each.domains.rescaled, *each["categories"])
            if _axis_settings(scene, name) != _axis_settings(found, name)
        }
        if changed - columns and self.ordering.n_candidates > len(columns):
            return False
        return not changed or np.allclose(
            displayed_weights(scene, columns).values, displayed_weights(found, columns, self).values
        )


def _axis_settings(scene: Scene, name: str) -> tuple[Any, ...]:
    """Return the settings that decide where a column's values lie on its axis."""
    return scene.domains.kind(name), scene.domains.ends(name), scene.settings.categories.get(name)


def with_result(
    scene: Scene, searched: Scene, ordering: Ordering, options: Mapping[str, Any]
) -> Scene:
    """Return `scene` in the order found for `searched`, which is that scene or an earlier one."""
    if scene.workspace is not searched.workspace:
        raise InputError("the table changed during the search; optimize again")
    classes = options.get("classes", searched.color_column if "rows" in options else None)
    changes = arrangement(ordering) | measure_settings(scene, ordering, classes)
    changes |= target_settings(scene, ordering)
    # The user's flips stay, unless they would change the score that was found.
    flips_matter = "measure" in changes and find_measure(ordering.measure).kernel.flips_matter
    if not options.get("flip") and not flips_matter:
        del changes["flipped"]

    def arranged(each: Scene) -> Scene:
        return each.revised({**changes, "categories": each["categories"] | ordering.categories})

    result = None
    if "measure" in changes and not _is_realigned(searched, ordering):
        found = arranged(searched).without_results()
        result = SearchResult(ordering, options, found, find_measure(ordering.measure))
    return arranged(scene).with_result(result)


def _is_realigned(searched: Scene, ordering: Ordering) -> bool:
    """Return whether leaving columns out moves the aligned ranges that the search weighed."""
    axes = searched.domains.axes
    is_choice = ordering.n_candidates > len(ordering.columns) or axes != set(ordering.columns)
    kernel = find_measure(ordering.measure).kernel
    is_aligned = searched["align"] != "range"
    return is_aligned and is_choice and kernel.depends_on_scale(ordering.measure_options)


def weighs_selection(scene: Scene, result: SearchResult | None = None) -> bool:
    """Return whether the last search weighed the selected rows, and they are still selected."""
    result = result or scene.search_result
    return result is not None and result.rows is not None and result.scene.has_same_selection(scene)


def displayed_weights(
    scene: Scene,
    names: set[str],
    result: SearchResult | None = None,
    monitor: Monitor | None = None,
) -> Weights:
    """Return the weights for the bars: of the selection after a search of it, else of all rows."""
    if not weighs_selection(scene, result):
        return scene.weights(names, monitor=monitor)
    options = for_selection(scene, scene.options_for(scene.settings.measure))
    ordered = scene.in_table_order(names)
    cache = selection_cache(scene, monitor).without_query(
        scene.settings.measure, ordered, **options
    )
    return cache.get(scene.settings.measure, ordered, monitor=monitor, **options)
