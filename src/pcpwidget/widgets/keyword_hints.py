"""What other libraries' keywords are called here. docs/coming-from.md has the same rows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class KeywordHint:
    """Another library's keywords, and what to use here instead."""

    #: The other library's keywords, separated by spaces.
    theirs: str
    #: Our keywords or methods, as examples on a table `df`. Empty if there is none.
    ours: tuple[str, ...] = ()
    remark: str = ""


def _hint(theirs: str, *ours: str, remark: str = "") -> KeywordHint:
    return KeywordHint(theirs, ours, remark)


_AXES = ('order=["a", "b"]', 'columns=["a", "b"]')
_COLOR = 'color="kind"'
_LABELS = 'labels={"a": "Length"}'
_RANGES = 'ranges={"a": (0, 10)}'
_CATEGORIES = 'categories={"kind": ["y", "x"]}'
_PALETTE = 'colormap={"x": "teal", "y": "orange"}'
_FIGURE = 'save("plot.png", size=(8, 4))'
_NEW_TABLE = "The table comes first, and `set_data` shows another"
_RAMP = "A ramp follows the range of its column's axis"
_AUTOMATIC_TICKS = "Ticks follow the column's type, scale and room"
_EACH_ROW_ONCE = "Each row counts once"
_NAMED_COLUMN = "A column that is named gets an axis"

KEYWORD_HINTS = {
    "plotly": [
        _hint("data_frame", "data=df", remark=_NEW_TABLE),
        _hint("dimensions", *_AXES),
        _hint("color_continuous_scale colorscale autocolorscale", 'colormap="plasma"'),
        _hint("reversescale", 'colormap="plasma_r"'),
        _hint("range_color cmin cmax cauto", _RANGES, remark=_RAMP),
        _hint("color_continuous_midpoint cmid", 'ranges={"a": (-5, 5)}', remark=_RAMP),
        _hint("color_discrete_map color_discrete_sequence", _PALETTE),
        _hint("category_orders categoryarray categoryorder", _CATEGORIES),
        _hint("hover_data hover_name customdata hoverinfo hovertemplate", 'hover=["kind"]'),
        _hint("facet_row facet_col", 'facet="kind"'),
        _hint("log_x log_y", 'scales={"a": "log"}'),
        _hint("subtitle", r'title="Above\nBelow"'),
        _hint("template", 'theme="dark"'),
        _hint("width domain", _FIGURE, remark="On screen a plot is as wide as its container"),
        _hint("dimensions_max_cardinality", _AXES[1], remark=_NAMED_COLUMN),
        _hint("line", _COLOR, 'colormap="plasma"', "line_width=2"),
        _hint("line_color", _COLOR),
        _hint("label", _LABELS),
        _hint("range", _RANGES),
        _hint("constraintrange multiselect", 'brushes={"a": [(1, 2), (3, 4)]}'),
        _hint("values", 'data={"a": [1, 2], "b": [4, 3]}', remark=_NEW_TABLE),
        _hint("visible displayindex", *_AXES),
        _hint("tickvals ticktext", _CATEGORIES, remark="Pass text as it is, with no codes"),
        _hint("labelfont tickfont rangefont", "font_size=14"),
        _hint("tickformat", remark=_AUTOMATIC_TICKS),
        _hint("labelangle labelside", remark="Titles stand on top, and wrap to fit"),
        _hint("showscale colorbar coloraxis", remark="A plot with a colour column has a legend"),
        _hint("unselected", remark="Rows outside the brushes are grey, and `keep()` hides them"),
        _hint("arrangement bundlecolors sortpaths", remark="Rows in a box are sorted by colour"),
        _hint("counts", remark=_EACH_ROW_ONCE),
    ],
    "HiPlot": [
        _hint("dataframe datapoints", "data=df", remark=_NEW_TABLE),
        _hint("colorby", _COLOR),
        _hint("colors", _PALETTE),
        _hint("parameters_definition", 'scales={"a": "log"}', _RANGES, _LABELS),
        _hint("value_type", 'scales={"a": "quantile"}', remark="Categories go by the dtype"),
        _hint("force_range force_value_min force_value_max", _RANGES),
        _hint("label_html label_css", _LABELS, remark="Titles are plain text"),
        _hint("hide", *_AXES, remark="Name the axes to show"),
        _hint("invert", 'flipped=["a"]'),
        _hint("categoricalMaximumValues", _AXES[1], remark=_NAMED_COLUMN),
        _hint("axis_x axis_y", 'scatter=("a", "b")'),
        _hint("lines_opacity dots_opacity", "opacity=0.3"),
        _hint("lines_thickness", "line_width=2"),
        _hint("store_state_key", "view_state()", remark="`restore` takes it back"),
        _hint("force_full_width", remark="A plot is as wide as its container"),
        _hint("weightcolumn", remark=_EACH_ROW_ONCE),
        _hint("from_uid", remark="Rows have no parents"),
    ],
    "pandas": [
        _hint("frame", "data=df", remark=_NEW_TABLE),
        _hint("class_column", _COLOR),
        _hint("cols", *_AXES),
        _hint("ax", "to_matplotlib(ax)"),
        _hint("xticks use_columns", "positions=[0, 0.2, 1]"),
        _hint("sort_labels", _CATEGORIES, remark="Classes are in natural order unless told"),
        _hint("axvlines axvlines_kwds", remark="Axes are always drawn"),
        _hint("alpha", "opacity=0.3"),
        _hint("linewidth lw", "line_width=2"),
        _hint("cmap", 'colormap="plasma"'),
        _hint("figsize", _FIGURE),
    ],
    "GGally": [
        _hint("groupColumn", _COLOR),
        _hint("scale", 'align="zscore"', 'scales={"a": "robust"}'),
        _hint("alphaLines", "opacity=0.3", remark="All rows have the same"),
        _hint("splineFactor", 'lines="curved"'),
        _hint("boxplot", "histograms=True", remark="It draws bars, not box plots"),
        _hint("mapping", _COLOR, "line_width=2"),
        _hint("scaleSummary centerObsID", remark='Only means can be level, by `align="zscore"`'),
        _hint("missing", remark="Blanks get a ring under their axis, and no row is dropped"),
        _hint("showPoints shadeBox", remark="`histograms` shows where the rows lie"),
    ],
}
