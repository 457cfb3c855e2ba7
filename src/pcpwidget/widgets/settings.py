"""Every setting: its trait, with default, check and description, and its type as a keyword.

Settings are checked in the order of their traits, so a check may look at those above it.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

from traitlets import HasTraits

from ..color.colormaps import checked_colormap
from ..geometry.bundles import checked_sections
from ..ordering import Ordering
from ..rows.pareto import Objectives, checked_objectives
from ..view.derived.facets import checked_facet
from ..view.derived.scatter import checked_scatter
from ..view.selection import linear
from ..view.selection.front import checked_front
from ..view.selection.narrowing import checked_steps, steps_json
from ..view.selection.row_brushes import checked_row_brushes
from ..view.settings import axes, checks
from ..view.settings.checks import choice, switch, whole, within
from ..view.settings.class_colors import checked_class_colors
from ..view.settings.panels import Panel, checked_panels, panels_json
from ..view.settings.row_colors import checked_color, color_json
from ..view.settings.target import checked_target
from .traits import Setting

Theme = Literal["auto", "light", "dark"]
AxisShape = Literal["straight", "arc", "double-arc"]
Lines = Literal["straight", "curved", "bundled", "ribbons"]
RibbonShare = Literal["section", "all"]
CategoryStyle = Literal["boxes", "points"]
Align = Literal["range", "shared", "zscore"]
Plane = Literal["neighbors", "ranks", "balloon"]
Guide = Literal["holes", "cmass", "lda", "pda"]
Display = Literal["scatter", "parallel"]


def _height(default: int) -> Setting[int]:
    description = "of the picture, or of each panel: 120 to 2,000 pixels"
    return Setting(default, whole(120, 2000), description, sync=True)


def _flipped() -> Setting[list[str]]:
    return Setting([], axes.checked_flipped, "the axes drawn upside down", sync=True)


def _category_style() -> Setting[CategoryStyle]:
    description = '`"boxes"`, as tall as their counts, or `"points"`'
    return Setting("boxes", choice(CategoryStyle), description, sync=True, in_older_states="points")


class TableTraits(HasTraits):
    """The settings of every widget."""

    ranges = Setting[Any](
        {},
        axes.checked_ranges,
        "name → `(low, high)`, or one `(low, high)` for every number axis",
        to_json=axes.ranges_json,
    )
    scales = Setting[dict[str, str]](
        {},
        axes.checked_scales,
        'name → `"linear"`, `"log"`, `"symlog"`, `"quantile"` or `"robust"`',
    )
    align = Setting[Align](
        "range",
        choice(Align),
        'of the number axes: `"range"`, each its own; `"shared"`; or `"zscore"`',
        sync=True,
        in_older_states="range",
    )
    categories = Setting[dict[str, list[str]]](
        {},
        axes.checked_categories,
        "name → its categories, bottom to top; those not listed follow",
        in_older_states={},
    )
    labels = Setting[dict[str, str]]({}, axes.checked_labels, "name → title")
    color = Setting[Any](
        None,
        checked_color,
        'None, a column, one value per row, n × 3 RGB in 0..1, `"clusters"` or `"neighbors"`',
        to_json=color_json,
    )
    colormap = Setting[Any](
        None,
        lambda value, _: checked_colormap(value),
        'None; `"viridis"`, `"plasma"`, `"cividis"`, `"blue-red"`, or a name of matplotlib\'s or '
        "plotly's; a list of colours, or of `[position, colour]`; a dict by class",
        sync=True,
    )
    class_colors = Setting[dict[str, list[str]]](
        {},
        checked_class_colors,
        "class → its `[light, dark]` colours, as `set_data` keeps them. "
        "A new `color` or `colormap` empties it",
        in_older_states={},
    )
    tradeoff = Setting[float](
        0.5,
        within(0, 1),
        "of neighbour layouts and colours: 1 avoids missed neighbours, 0 false ones",
        sync=True,
        is_slow=True,
        in_older_states=0.5,
    )
    opacity = Setting[float | None](
        None,
        checks.optional(within(0.001, 1)),
        "of one line, 0.001 to 1, or None for automatic",
        sync=True,
    )
    brushes = Setting[dict[str, list[Any]]](
        {},
        axes.checked_brushes,
        "name → closed `(low, high)` ranges in the column's units, or → categories",
        to_json=axes.brushes_json,
    )
    linear_brushes = Setting[list[dict[str, Any]]](
        [],
        linear.checked_linear_brushes,
        "slope brushes and a tour's boxes: dicts of `weights` by column and the `range` for "
        "their sum of axis positions",
        to_json=linear.linear_json,
    )
    row_brushes = Setting[dict[str, str]](
        {},
        checked_row_brushes,
        "the rows of a linked widget's brush on colours that this one lacks, packed as text",
        in_older_states={},
    )
    objectives = Setting[Objectives](
        {},
        lambda value, context: checked_objectives(value, context.table),
        'name → `"min"` or `"max"`: which end of a column is best',
        in_older_states={},
    )
    front = Setting[bool](
        False,
        checked_front,
        "select only the Pareto front of the brushed rows: those that none beats on `objectives`",
        in_older_states=False,
    )
    narrowed = Setting[list[dict[str, Any]]](
        [],
        checked_steps,
        "the steps of `keep()` and `exclude()`, each with the brushes that it was taken on",
        to_json=steps_json,
        in_older_states=[],
    )
    pinned = Setting[list[int]](
        [], axes.checked_pinned, "row numbers, by position, that stay highlighted", sync=True
    )
    title = Setting[str](
        "",
        lambda value, _: checks.text("title", value),
        "a heading over the picture",
        sync=True,
        in_older_states="",
    )
    font_size = Setting[float | None](
        None,
        checks.optional(within(6, 40)),
        "of the axes' titles, 6 to 40 pixels, or None for automatic; other text follows",
        sync=True,
        in_older_states=None,
    )
    line_width = Setting[float | None](
        None,
        checks.optional(within(0.25, 8)),
        "of one row's line, 0.25 to 8 pixels, or None for automatic",
        sync=True,
        in_older_states=None,
    )
    height: Setting[int] = _height(420)
    theme = Setting[Theme]("auto", choice(Theme), '`"auto"`, `"light"` or `"dark"`', sync=True)


class TableSettings(TypedDict, total=False):
    """The types of the keywords for `TableTraits`. Each class of traits has such a `TypedDict`."""

    ranges: Mapping[Any, Sequence[Any]] | Sequence[Any] | None
    scales: Mapping[Any, str] | None
    align: Align
    categories: Mapping[Any, Iterable[Any]] | None
    labels: Mapping[Any, str] | None
    color: Any
    colormap: str | Sequence[Any] | Mapping[Any, Any] | None
    class_colors: Mapping[Any, Sequence[str]]
    tradeoff: float
    opacity: float | None
    brushes: Mapping[Any, Any] | None
    linear_brushes: Iterable[Mapping[str, Any]]
    row_brushes: Mapping[str, str]
    objectives: Mapping[Any, str] | None
    front: bool
    narrowed: Iterable[Mapping[str, Any]]
    pinned: Iterable[int]
    title: str
    font_size: float | None
    line_width: float | None
    height: int
    theme: Theme


class TableArguments(TypedDict, total=False):
    """The types of the constructor keywords that are not settings."""

    columns: Iterable[Any] | None
    hover: Iterable[Any] | str | None
    still: bool
    pushdown: bool | None


#: What a constructor takes beside the settings: the default and description of each.
ARGUMENTS = {
    "columns": (None, "the candidates for axes"),
    "hover": (None, "more columns for the tooltip"),
    "still": (False, "also store a picture in the cell's output, for readers with no kernel"),
    "pushdown": (None, "whether a lazy table stays in its engine; None goes by its size"),
}


class OrderTraits(TableTraits):
    """The settings that `ParallelCoordinates` and `Comparison` share."""

    measure = Setting[str](
        "mutual_information", checks.measure, "one of `measures()`", sync=True, is_slow=True
    )
    measure_options = Setting[dict[str, Any]](
        {}, checks.measure_options, 'the options of the measure, such as `{"bins": 16}`'
    )
    axis_shape = Setting[AxisShape](
        "straight", choice(AxisShape), '`"straight"`, `"arc"` or `"double-arc"`', sync=True
    )
    lines = Setting[Lines](
        "straight", choice(Lines), '`"straight"`, `"curved"`, `"bundled"` or `"ribbons"`', sync=True
    )
    sections = Setting[int | str](
        3,
        lambda value, _: checked_sections(value),
        'of an axis, for bundles and ribbons: a number, or `"clusters"`',
        sync=True,
    )
    ribbon_share = Setting[RibbonShare](
        "section",
        choice(RibbonShare),
        'what a ribbon\'s opacity is a share of: `"section"` or `"all"`',
        sync=True,
    )
    histograms = Setting[bool](False, switch, "bars on each axis, selected against all", sync=True)
    category_style: Setting[CategoryStyle] = _category_style()
    target = Setting[str | None](
        None,
        checked_target,
        'None, or the column that the method `"target"` orders by; each axis shows its share of it',
        in_older_states=None,
    )


class OrderSettings(TableSettings, total=False):
    measure: str
    measure_options: Mapping[str, Any]
    axis_shape: AxisShape
    lines: Lines
    sections: int | Literal["clusters"]
    ribbon_share: RibbonShare
    histograms: bool
    category_style: CategoryStyle
    target: Any


class PlotTraits(OrderTraits):
    """The settings of `ParallelCoordinates`."""

    order = Setting[list[str]](
        [],
        axes.checked_order,
        "the axes, left to right. The constructor also takes a method's name or an `Ordering`",
        sync=True,
    )
    flipped: Setting[list[str]] = _flipped()
    positions = Setting[list[float] | None](
        None,
        lambda value, context: axes.checked_positions(value, context.settings["order"]),
        "None for even spacing, or a rising x in 0..1 for each axis",
        sync=True,
    )
    scatter = Setting[list[str] | None](
        None,
        checked_scatter,
        "None, or two columns: a linked XY plot of them",
        sync=True,
        in_older_states=None,
    )
    facet = Setting[str | None](
        None,
        checked_facet,
        "None, or a column of classes: one strip for each, with the same axes and brushes",
        sync=True,
        in_older_states=None,
    )


class _PlotSettingsBase(OrderSettings, total=False):
    """The plot's keywords except `order`, for which the constructor takes more types."""

    flipped: Iterable[Any]
    positions: Iterable[float] | None
    scatter: Iterable[Any] | None
    facet: Any


class PlotSettings(_PlotSettingsBase, total=False):
    order: Iterable[Any]


class PlotArguments(_PlotSettingsBase, TableArguments, total=False):
    order: Iterable[Any] | str | Ordering | None


class ComparisonTraits(OrderTraits):
    """The settings of `Comparison`."""

    panels = Setting[list[Panel]](
        [],
        checked_panels,
        "a dict for each, with `title`, `order`, `flipped` and `positions`",
        sync=True,
        to_json=panels_json,
    )
    board_measures = Setting[list[str]](
        ["mutual_information", "pearson", "spearman"],
        checks.each(checks.measure),
        "the measures on the scoreboard, beside `measure`",
    )
    height: Setting[int] = _height(270)


class ComparisonSettings(OrderSettings, total=False):
    panels: Sequence[Mapping[str, Any]]
    board_measures: Iterable[str]


class ComparisonArguments(ComparisonSettings, TableArguments): ...


class Plot3DTraits(TableTraits):
    """The settings of `ParallelCoordinates3D`."""

    plane = Setting[Plane](
        "neighbors",
        choice(Plane),
        '`"neighbors"`; `"ranks"` for the same on ranks; or `"balloon"` for the baseline, '
        "a spanning tree on correlations",
        sync=True,
        is_slow=True,
    )
    seed: Setting[int] = Setting(0, whole(0, 2**53), "of the layout")
    flipped: Setting[list[str]] = _flipped()
    category_style: Setting[CategoryStyle] = _category_style()
    azimuth = Setting[float](
        15.0, within(-360, 360), "the camera's turn, in degrees", sync=True, undoable=False
    )
    elevation = Setting[float](
        30.0, within(0, 90), "its tilt, in degrees; 90 is the top view", sync=True, undoable=False
    )
    zoom = Setting[float](1.0, within(0.25, 8), "from 0.25 to 8", sync=True, undoable=False)
    height: Setting[int] = _height(520)


class Plot3DSettings(TableSettings, total=False):
    plane: Plane
    seed: int
    flipped: Iterable[Any]
    category_style: CategoryStyle
    azimuth: float
    elevation: float
    zoom: float


class Plot3DArguments(Plot3DSettings, TableArguments): ...


class TourTraits(TableTraits):
    """The settings of `GrandTour`."""

    display = Setting[Display](
        "scatter",
        choice(Display),
        '`"scatter"` for the first two rotated coordinates, `"parallel"` for all',
        sync=True,
    )
    guide = Setting[Guide | None](
        None,
        checks.optional(choice(Guide)),
        'None, or the index to climb: `"holes"`, `"cmass"`, `"lda"` or `"pda"`',
        sync=True,
        is_slow=True,
        in_older_states=None,
    )
    tracking = Setting[bool](
        False, switch, "keep earlier frames on screen until the plane changes", sync=True
    )
    playing = Setting[bool](True, switch, "whether it moves", sync=True, undoable=False)
    speed = Setting[float](4.0, within(0.1, 100), "steps a second", sync=True, undoable=False)
    step = Setting[float](0.1, within(0.001, 1.5), "radians a step")
    seed: Setting[int] = Setting(0, whole(0, 2**53), "of the planes")
    height: Setting[int] = _height(460)


class TourSettings(TableSettings, total=False):
    display: Display
    guide: Guide | None
    tracking: bool
    playing: bool
    speed: float
    step: float
    seed: int


class TourArguments(TourSettings, TableArguments): ...
