"""What other libraries' keywords are called here. docs/coming-from.md has the same rows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Counterpart:
    #: Their keywords, apart by spaces.
    theirs: str
    #: Our keywords or methods, as examples on a table `df`. Empty if there is none.
    ours: tuple[str, ...] = ()
    remark: str = ""


def _like(theirs: str, *ours: str, remark: str = "") -> Counterpart:
    return Counterpart(theirs, ours, remark)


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

COUNTERPARTS = {
    "plotly": [
        _like("data_frame", "data=df", remark=_NEW_TABLE),
        _like("dimensions", *_AXES),
        _like("color_continuous_scale colorscale autocolorscale", 'colormap="plasma"'),
        _like("reversescale", 'colormap="plasma_r"'),
        _like("range_color cmin cmax cauto", _RANGES, remark=_RAMP),
        _like("color_continuous_midpoint cmid", 'ranges={"a": (-5, 5)}', remark=_RAMP),
        _like("color_discrete_map color_discrete_sequence", _PALETTE),
        _like("category_orders categoryarray categoryorder", _CATEGORIES),
        _like("hover_data hover_name customdata hoverinfo hovertemplate", 'hover=["kind"]'),
        _like("facet_row facet_col", 'facet="kind"'),
        _like("log_x log_y", 'scales={"a": "log"}'),
        _like("subtitle", r'title="Above\nBelow"'),
        _like("template", 'theme="dark"'),
        _like("width domain", _FIGURE, remark="On screen a plot is as wide as its container"),
        _like("dimensions_max_cardinality", _AXES[1], remark=_NAMED_COLUMN),
        _like("line", _COLOR, 'colormap="plasma"', "line_width=2"),
        _like("line_color", _COLOR),
        _like("label", _LABELS),
        _like("range", _RANGES),
        _like("constraintrange multiselect", 'brushes={"a": [(1, 2), (3, 4)]}'),
        _like("values", 'data={"a": [1, 2], "b": [4, 3]}', remark=_NEW_TABLE),
        _like("visible displayindex", *_AXES),
        _like("tickvals ticktext", _CATEGORIES, remark="Pass text as it is, with no codes"),
        _like("labelfont tickfont rangefont", "font_size=14"),
        _like("tickformat", remark=_AUTOMATIC_TICKS),
        _like("labelangle labelside", remark="Titles stand on top, and wrap to fit"),
        _like("showscale colorbar coloraxis", remark="A plot with a colour column has a legend"),
        _like("unselected", remark="Rows outside the brushes are grey, and `keep()` hides them"),
        _like("arrangement bundlecolors sortpaths", remark="Rows in a box are sorted by colour"),
        _like("counts", remark=_EACH_ROW_ONCE),
    ],
    "HiPlot": [
        _like("dataframe datapoints", "data=df", remark=_NEW_TABLE),
        _like("colorby", _COLOR),
        _like("colors", _PALETTE),
        _like("parameters_definition", 'scales={"a": "log"}', _RANGES, _LABELS),
        _like("value_type", 'scales={"a": "quantile"}', remark="Categories go by the dtype"),
        _like("force_range force_value_min force_value_max", _RANGES),
        _like("label_html label_css", _LABELS, remark="Titles are plain text"),
        _like("hide", *_AXES, remark="Name the axes to show"),
        _like("invert", 'flipped=["a"]'),
        _like("categoricalMaximumValues", _AXES[1], remark=_NAMED_COLUMN),
        _like("axis_x axis_y", 'scatter=("a", "b")'),
        _like("lines_opacity dots_opacity", "opacity=0.3"),
        _like("lines_thickness", "line_width=2"),
        _like("store_state_key", "view_state()", remark="`restore` takes it back"),
        _like("force_full_width", remark="A plot is as wide as its container"),
        _like("weightcolumn", remark=_EACH_ROW_ONCE),
        _like("from_uid", remark="Rows have no parents"),
    ],
    "pandas": [
        _like("frame", "data=df", remark=_NEW_TABLE),
        _like("class_column", _COLOR),
        _like("cols", *_AXES),
        _like("ax", "to_matplotlib(ax)"),
        _like("xticks use_columns", "positions=[0, 0.2, 1]"),
        _like("sort_labels", _CATEGORIES, remark="Classes are in natural order unless told"),
        _like("axvlines axvlines_kwds", remark="Axes are always drawn"),
        _like("alpha", "opacity=0.3"),
        _like("linewidth lw", "line_width=2"),
        _like("cmap", 'colormap="plasma"'),
        _like("figsize", _FIGURE),
    ],
    "GGally": [
        _like("groupColumn", _COLOR),
        _like("scale", 'align="zscore"', 'scales={"a": "robust"}'),
        _like("alphaLines", "opacity=0.3", remark="All rows have the same"),
        _like("splineFactor", 'lines="curved"'),
        _like("boxplot", "histograms=True", remark="It draws bars, not box plots"),
        _like("mapping", _COLOR, "line_width=2"),
        _like("scaleSummary centerObsID", remark='Only means can be level, by `align="zscore"`'),
        _like("missing", remark="Blanks get a ring under their axis, and no row is dropped"),
        _like("showPoints shadeBox", remark="`histograms` shows where the rows lie"),
    ],
}
