"""The `scatter` setting, and what its plot says of the pair's weight."""

import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.metrics import mutual_info_score
from support.tables import clusters, iris, messy

import pcpwidget as pcp
from pcpwidget.scales.scale import decode

PAIR = ["sepal_length", "petal_length"]


def seen(plot):
    return plot._scatter


def band_of_rows(plot, axis):
    """By the drawn grid alone; -1 outside it."""
    codes = plot._scene.scale(plot.scatter[axis]).codes
    found = np.full(len(codes), -1)
    for number, (low, high) in reversed(list(enumerate(seen(plot)["bands"][axis]))):
        found[(low <= codes) & (codes <= high)] = number
    return found


def artists(figure, name):
    return [each for each in figure.axes[0].get_children() if each.get_label() == f"_{name}"]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("sepal_length", "two column names"),
        (["sepal_length"], "two column names.*not 1"),
        ([*PAIR, "species"], "two column names.*not 3"),
        (set(PAIR), "in order"),
        (["sepal_length", "petal_lenght"], "did you mean 'petal_length'"),
        (["species", "species"], "twice"),
        (3, "list of column names"),
    ],
)
def test_bad_pairs_are_refused(value, message):
    plot = pcp.ParallelCoordinates(iris(), scatter=tuple(PAIR))
    with pytest.raises(ValueError, match=message):
        plot.scatter = value
    assert plot.scatter == PAIR


@pytest.mark.parametrize("options", [{}, {"bins": 7}, {"binning": "width"}, {"missing": "bin"}])
@pytest.mark.parametrize("pair", [("a", "b"), ("b", "kind"), ("ties", "a")])
def test_the_drawn_grid_gives_the_weight_and_the_shading(pair, options):
    random = np.random.default_rng(3)
    a = random.normal(size=400)
    b = np.where(random.random(400) < 0.1, np.nan, a**2 + random.normal(size=400) / 2)
    kind, ties = np.where(np.abs(a) > 1, "far", "near"), (2 * a).round()
    table = pd.DataFrame({"a": a, "b": b, "kind": kind, "ties": ties})
    options = {**options, "adjust": False}
    plot = pcp.ParallelCoordinates(table, order=pair, scatter=pair, measure_options=options)
    x, y = band_of_rows(plot, 0), band_of_rows(plot, 1)
    both = (x >= 0) & (y >= 0)
    assert mutual_info_score(x[both], y[both]) * both.mean() == pytest.approx(plot.score)
    joint = pd.crosstab(x[both], y[both])
    counts, n = joint.to_numpy(), both.sum()
    # Given its margins, a cell's count is hypergeometric.
    chance = stats.hypergeom(n, counts.sum(axis=1)[:, None], counts.sum(axis=0))
    is_over = counts > chance.mean() + 2 * chance.std() * np.sqrt((n - 1) / n)
    expected = {(joint.index[i], joint.columns[j]) for i, j in np.argwhere(is_over)}
    assert expected
    assert set(seen(plot)["cells"]) == expected


def test_the_line_is_least_squares_on_the_axes_scales():
    table = messy().query("loss < 100")
    pair = ["learning rate", "loss"]
    plot = pcp.ParallelCoordinates(table, scatter=pair, measure="pearson", scales={pair[0]: "log"})
    x, y = ((v - v.min()) / np.ptp(v) for v in (np.log(table[pair[0]]), table["loss"]))
    across, up = decode(np.array(seen(plot)["line"])).T
    assert list(across) == [0, 1]
    assert up == pytest.approx(np.polyval(np.polyfit(x, y, 1), across), abs=1e-3)


def test_the_rank_fit_follows_any_rising_curve():
    x = np.linspace(0, 1, 200)
    plot = pcp.ParallelCoordinates({"x": x, "y": x**4}, scatter=["x", "y"], measure="spearman")
    across, up = decode(np.array(seen(plot)["line"])).T
    assert up == pytest.approx(across**4, abs=2e-3)


@pytest.mark.parametrize("measure", pcp.measures())
def test_every_measure_explains_awkward_pairs(measure):
    table = messy(40).assign(blank=np.nan, same=1.0)
    plot = pcp.ParallelCoordinates(table, order=["loss", "batch"], measure=measure)
    for pair in (["loss", "optimizer"], ["same", "dropout"], ["blank", "started"], ["run", "loss"]):
        plot.scatter = pair
        assert seen(plot)["note"]


def test_it_is_undone_stored_and_written_as_code():
    plot, other = pcp.ParallelCoordinates(iris()), pcp.ParallelCoordinates(iris())
    plot.scatter = PAIR
    other.restore(plot.view_state())
    assert other.scatter == PAIR
    assert "scatter=" in plot.to_python()
    plot.undo()
    assert plot.scatter is seen(plot) is None


def test_a_figure_has_every_row_in_its_facet_and_the_weight():
    plot = pcp.ParallelCoordinates(iris(), order=PAIR, scatter=PAIR, facet="species")
    figure = plot.to_matplotlib()
    dots = [len(each.get_offsets()) for each in artists(figure, "selected")[-4:]]
    assert dots == [150, 50, 50, 50]
    assert artists(figure, "xy weight")[0].get_text() == f"Mutual information {plot.score:.3f}"


def test_an_engine_counts_the_pair():
    connection = duckdb.connect()
    relation = connection.from_df(clusters(3000, 4))
    plot = pcp.ParallelCoordinates(relation, pushdown=True, order=["v0", "v1"])
    plot.scatter = ["v3", "v0"]
    assert artists(plot.to_matplotlib(), "xy cells")
    scene = plot._scene
    assert scene.workspace.counts.gap(scene, ("v3", "v0"), False).cells().sum() == 3000


def test_it_follows_kept_rows_and_a_search_of_the_selection():
    plot = pcp.ParallelCoordinates(iris(), scatter=["species", "petal_length"], pinned=[70])
    plot.brushes = {"species": ["versicolor", "virginica"]}
    plot.optimize(rows="selected")
    assert seen(plot)["weights"]["rows"] == 100
    assert [len(bands) for bands in seen(plot)["bands"]] == [2, 4]
    assert seen(plot)["bands"][0][0][0] > 20_000
    plot.keep()
    assert seen(plot)["bands"][0][0][0] < 100
    assert len(artists(plot.to_matplotlib(), "selected")[-1].get_offsets()) == 100
