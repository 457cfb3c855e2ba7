"""A setting takes arrays, Series, tuples and numpy scalars as it takes lists and numbers."""

import json

import numpy as np
import pandas as pd
import polars as pl
import pytest

import pcpwidget as pcp

TABLE = {"a": [1, 2, 4, 3], "b": [2, 1, 3, 5], "c": [5, 1, 2, 2], "k": ["x", "y", "x", "z"]}
PLOT = {
    "order": ["b", "a", "k"],
    "flipped": ["a", "b"],
    "positions": [0.0, 0.25, 1.0],
    "scatter": ["a", "b"],
    "pinned": [1, 2],
    "ranges": {"a": [0, 8]},
    "categories": {"k": ["z", "x"]},
    "color": [3, 1, 2, 2],
    "colormap": ["red", "blue"],
    "class_colors": {"x": ["#ff0000", "#00ff00"]},
    "brushes": {"k": ["x", "y"]},
    "objectives": {"a": "min"},
    "front": True,
    "opacity": 0.5,
    "height": 200,
    "sections": 4,
    "measure_options": {"bins": 4},
}
PANEL = {"title": "t", "order": ["a", "b"], "method": "greedy", "seconds": 0.5}
CASES = [
    (pcp.ParallelCoordinates, PLOT),
    (pcp.ParallelCoordinates, {"pinned": [], "flipped": [], "colormap": "plasma"}),
    (pcp.compare, {"panels": [PANEL], "board_measures": ["pearson", "spearman"]}),
    (pcp.ParallelCoordinates3D, {"pinned": [0, 3], "seed": 3, "zoom": 2.0}),
    (pcp.GrandTour, {"pinned": [0, 3], "step": 0.25, "playing": False}),
]


def converted(value, container):
    """Return the value with each list in a container, and each scalar as numpy's."""
    if isinstance(value, dict):
        return {key: converted(item, container) for key, item in value.items()}
    if not isinstance(value, list):
        return np.array(value)[()]
    if container is pl.Series:
        return value if value == [PANEL] else container(value)
    return container([converted(item, container) for item in value])


@pytest.mark.parametrize("container", [np.array, pd.Series, pd.Index, pl.Series, tuple])
@pytest.mark.parametrize(("make", "settings"), CASES)
def test_the_view_is_that_of_the_plain_values(make, settings, container):
    given, plain, updated = converted(settings, container), make(TABLE, **settings), make(TABLE)
    updated.update(**given)
    for widget in (make(TABLE, pushdown=np.False_, **given), updated):
        assert json.dumps(widget.view_state()) == json.dumps(plain.view_state())
        assert "np." not in widget.to_python()
    assert updated.to_python() == plain.to_python()


def test_a_colormap_may_be_rgb_rows_or_a_series_by_class():
    rows, by_class = np.array([[1.0, 0, 0], [0, 0, 1]]), pd.Series({"y": "red", "x": "blue"})
    plot = pcp.ParallelCoordinates(TABLE, color="k", colormap=rows)
    assert plot.colormap == ["#ff0000", "#0000ff"]
    plot.colormap = by_class
    assert plot.colormap == {"y": "#ff0000", "x": "#0000ff"}


@pytest.mark.parametrize("name", ["pinned", "order", "flipped", "positions", "ranges", "color"])
def test_an_array_with_no_dimensions_is_no_list(name):
    with pytest.raises(pcp.InputError, match=name):
        pcp.ParallelCoordinates(TABLE, **{name: np.array(1.5)})
