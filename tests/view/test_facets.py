"""Which strips a facet gives, and what they count."""

import numpy as np
import pandas as pd
import pytest
from support.tables import iris, messy

import pcpwidget as pcp
from pcpwidget.view.derived.facets import facet_columns, facets, selected_counts


def strips(plot):
    return [(facet.label, facet.total) for facet in facets(plot._scene)]


@pytest.mark.parametrize("seed", range(6))
def test_strips_are_the_groups_that_pandas_finds(seed):
    rng = np.random.default_rng(seed)
    values = [
        ["b", "a", "missing"],
        [True, False],
        [3, 1, 2],
        [0, 1, 2, 10**12],
        [0.5, np.inf],
        [7],
    ]
    key = pd.Series(rng.choice(np.array([*values[seed], None], object), 300))
    table = pd.DataFrame({"key": key, "x": rng.random(300), "y": rng.random(300)})
    plot = pcp.ParallelCoordinates(table, facet="key", brushes={"x": [(0.2, 0.7)]})
    found = facets(plot._scene)
    groups = [*(key == value for value in key.dropna().unique()), key.isna()]
    assert {tuple(facet.members) for facet in found} == {tuple(group) for group in groups}
    assert [facet.is_missing for facet in found] == [False] * (len(groups) - 1) + [True]
    assert [facet.total for facet in found] == [facet.members.sum() for facet in found]
    brushed = table["x"].between(0.2, 0.7)
    assert selected_counts(plot._scene) == [brushed[facet.members].sum() for facet in found]


def test_strips_follow_the_categories_and_skip_those_without_rows():
    plot = pcp.ParallelCoordinates(iris().iloc[30:100], facet="species")
    assert strips(plot) == [("setosa", 20), ("versicolor", 50)]
    plot.categories = {"species": ["versicolor"]}
    assert strips(plot) == [("versicolor", 50), ("setosa", 20)]


def test_an_axis_range_does_not_merge_strips():
    plot = pcp.ParallelCoordinates(messy(), facet="batch", ranges={"batch": (0, 10)})
    counts = messy()["batch"].value_counts().sort_index()
    assert strips(plot) == [(str(size), count) for size, count in counts.items()]


@pytest.mark.parametrize(
    ("name", "fix"),
    [("loss", "qcut.*'optimizer'"), ("run", "120 different values; merge"), ("btach", "'batch'")],
)
def test_a_column_without_few_classes_is_refused_with_the_fix(name, fix):
    plot = pcp.ParallelCoordinates(messy(), facet="optimizer")
    with pytest.raises(pcp.InputError, match=fix):
        plot.facet = name
    assert plot.facet == "optimizer"


def test_the_columns_offered_are_those_with_few_classes():
    table = pcp.ParallelCoordinates(messy().assign(constant=1))._scene.table
    assert facet_columns(table) == ["optimizer", "batch", "warm start"]


def test_new_data_keeps_the_facet_or_says_why_not():
    plot = pcp.ParallelCoordinates(messy(), facet="batch")
    plot.set_data(messy().assign(batch=8))
    assert strips(plot) == [("8", 120)]
    plot.set_data(messy().assign(batch=range(120)))
    assert plot.facet is None
    assert any("facet" in notice for notice in plot.notices)
