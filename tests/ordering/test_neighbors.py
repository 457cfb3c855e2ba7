import numpy as np
import pytest
from scipy.optimize import approx_fprime
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform
from scipy.special import softmax
from scipy.stats import entropy, rankdata

import pcpwidget as pcp
from pcpwidget.analysis.retrieval import Retrieval
from pcpwidget.color import neighbors
from pcpwidget.color.oklab import to_oklab
from pcpwidget.geometry.layout import place_axes
from pcpwidget.progress import Cancelled, Monitor
from pcpwidget.weighting.measures import divergence


def unit(values):
    low = np.nanmin(values, axis=0)
    return (values - low) / (np.nanmax(values, axis=0) - low)


def plain_divergence(units):
    total = 0
    for row in range(len(units)):
        logits = -((np.delete(units, row, axis=0) - units[row]) ** 2) / 0.1**2
        kernel = np.exp(logits)
        sums = kernel.sum(axis=0)
        cross = (kernel / sums).T @ (logits - np.log(sums))
        total = total + np.diag(cross)[:, None] - cross
    return total


def assert_matches_definition(values):
    expected = plain_divergence(unit(values))
    found = pcp.weights(values, "neighbors")
    assert found.divergences() == pytest.approx(expected, abs=1e-8 * expected.max())
    assert found.values == pytest.approx(-(expected + expected.T) / 2, abs=1e-8 * expected.max())


def test_the_divergence_of_iris(iris):
    expected = [
        [0.0, 879.7293, 583.9296, 872.3776],
        [1399.6584, 0.0, 2003.9048, 2397.3452],
        [280.6429, 492.6126, 0.0, 170.6372],
        [490.7268, 489.2783, 114.0117, 0.0],
    ]
    assert pcp.weights(iris, "neighbors").divergences() == pytest.approx(
        np.array(expected), abs=1e-4
    )


def test_the_divergence_of_the_white_wine(white_wine):
    assert_matches_definition(white_wine.to_numpy())


@pytest.mark.parametrize("kept_rows", [0, 50_000])
def test_the_divergence_with_far_outliers_and_ties(random, kept_rows, monkeypatch):
    monkeypatch.setattr(divergence, "_KEPT_ROWS", kept_rows)
    values = random.normal(size=(2400, 5))
    values[2390, 0] = 1e6
    values[:4, 1] = [-900, -300, 400, 1000]
    values[:, 2] = values[:, 2].round()
    values[:, 3] = np.arange(2400) < 2
    assert_matches_definition(values)


def test_the_divergence_of_a_wide_table(random):
    assert_matches_definition(random.normal(size=(6, 270)))


def test_the_divergence_is_taken_over_shared_rows(gappy):
    units, found = unit(gappy.to_numpy()), pcp.weights(gappy, "neighbors").divergences()
    for pair in ([0, 1], [2, 4], [3, 4]):
        shared = units[:, pair][~np.isnan(units[:, pair]).any(axis=1)]
        expected = plain_divergence(shared) * 90 / len(shared)
        assert found[np.ix_(pair, pair)] == pytest.approx(expected)


@pytest.mark.parametrize("dims", [1, 2, 3])
@pytest.mark.parametrize("tradeoff", [0, 0.2, 0.5, 1])
def test_the_retrieval_cost_and_its_gradient(dims, tradeoff, random):
    retrieval = Retrieval(random.random((9, 9)) * (1 - np.eye(9)), 4, tradeoff)
    positions = 0.4 * random.normal(size=(9, dims))
    true, shown = (
        softmax(-retrieval.precisions * squares - 1e4 * np.eye(9), axis=1)
        for squares in (retrieval.divergences, squareform(pdist(positions)) ** 2)
    )
    assert np.exp(entropy(true, axis=1)) == pytest.approx(4, abs=0.01)
    cost, gradient = retrieval.cost(positions)
    missed, false = entropy(true, shown, axis=1).sum(), entropy(shown, true, axis=1).sum()
    assert cost == pytest.approx(tradeoff * missed + (1 - tradeoff) * false)
    numeric = approx_fprime(
        positions.ravel(), lambda flat: retrieval.cost(flat.reshape(9, dims))[0]
    )
    assert gradient.ravel() == pytest.approx(numeric, abs=1e-4)


def test_the_tradeoff_exchanges_missed_neighbors_for_false_ones(random):
    points = random.normal(size=(40, 5))
    divergences = squareform(pdist(points)) ** 2
    judges = [Retrieval(divergences, 7, tradeoff) for tradeoff in (1, 0)]
    errors = []
    for tradeoff in (0, 0.5, 1):
        places = place_axes(divergences, np.ones(40, bool), 2, tradeoff, 0, Monitor())
        errors.append([judge.cost(places)[0] for judge in judges])
    missed, false = np.transpose(errors)
    assert missed[0] > missed[1] > missed[2]
    assert false[0] < false[1] < false[2]


@pytest.mark.parametrize(
    "call",
    [
        lambda table, **options: pcp.neighbor_layout(table, **options).positions,
        lambda table, **options: pcp.find_order(table, "neighbors", **options).positions,
        pcp.neighbor_colors,
    ],
)
def test_the_tradeoff_is_even_unless_given(call, gappy):
    usual = call(gappy)
    assert np.array_equal(call(gappy, tradeoff=0.5), usual)
    assert not np.allclose(call(gappy, tradeoff=0.1), usual)
    for wrong in (-0.1, 2, np.nan, "high", True):
        with pytest.raises(pcp.InputError, match="tradeoff must be a number from 0 to 1"):
            call(gappy, tradeoff=wrong)


def test_the_rank_layout_ignores_monotone_transforms(gappy):
    plain, bent = (pcp.neighbor_layout(t, dims=2, ranks=True) for t in (gappy, gappy**3))
    assert plain.edges == bent.edges
    assert plain.positions == pytest.approx(bent.positions)


def test_the_toy_groups_stay_together(papers):
    tables = [papers.toy_data(seed) for seed in range(50)]
    planes = [pcp.neighbor_layout(table, dims=2, seed=seed) for seed, table in enumerate(tables)]
    assert np.mean([papers.distance_ratio(plane.positions) for plane in planes]) <= 0.15
    assert all(papers.groups_are_contiguous(pcp.neighbor_layout(t).positions) for t in tables[:5])


def test_the_method_is_the_layout_on_a_line(papers):
    table = papers.toy_data(1)
    layout, found = pcp.neighbor_layout(table), pcp.find_order(table, "neighbors")
    order = layout.positions[:, 0].argsort()
    assert found.columns == [layout.names[index] for index in order]
    assert found.positions == pytest.approx(layout.positions[order, 0])
    gaps = np.diff(found.positions)
    assert (found.positions[0], found.positions[-1]) == (0, 1)
    assert gaps.min() >= 0.5 / 14 - 1e-12
    assert set(gaps.argsort()[-2:]) == {4, 9}


def test_edges_are_minimum_spanning_trees(papers):
    table = papers.toy_data(2)
    plane, balloon = pcp.neighbor_layout(table, dims=2), pcp.balloon_layout(table)
    divergences = pcp.weights(table, "neighbors").divergences()
    crowded = place_axes(divergences, np.ones(15, bool), 2, 0.5, 0, Monitor())
    by_rank = pcp.weights(rankdata(table, axis=0), "neighbors")
    for layout, distances in [
        (plane, squareform(pdist(crowded))),
        (pcp.neighbor_layout(table, dims=2, ranks=True), np.triu(-by_rank.values, 1)),
        (balloon, np.triu(1 - np.abs(np.corrcoef(table.T)), 1)),
    ]:
        expected = np.transpose(minimum_spanning_tree(distances).nonzero())
        assert set(layout.edges) == {tuple(sorted(edge)) for edge in expected}


@pytest.mark.parametrize(
    "names", [None, ["base"], ["base", "kind"], ["base", "copy", "tiny"], ["constant", "absent"]]
)
def test_no_axis_hides_another(awkward, names):
    layouts = [pcp.neighbor_layout(awkward, dims=dims, columns=names) for dims in (1, 2)]
    layouts.append(pcp.neighbor_layout(awkward, dims=2, ranks=True, columns=names))
    for layout in [*layouts, pcp.balloon_layout(awkward, columns=names)]:
        assert len(layout.positions) == len(layout.names) == len(layout.edges) + 1
        assert ((layout.positions >= 0) & (layout.positions <= 1)).all()
        assert pdist(layout.positions).min(initial=1) > 0.03


def test_layouts_refuse_what_they_cannot_do():
    with pytest.raises(pcp.InputError, match="dims"):
        pcp.neighbor_layout(np.eye(3), dims=3)
    with pytest.raises(pcp.LimitError, match="n_axes="):
        pcp.find_order(np.zeros((2, 501)), "neighbors")


def test_a_perfect_retrieval_scores_one(papers):
    groups = np.repeat([0, 1], 6)
    apart = (groups[:, None] != groups).astype(float)
    edges = [tuple(edge) for edge in np.argwhere(apart == 0)]
    assert papers.retrieval_area(apart, edges) == pytest.approx(1)


@pytest.mark.parametrize("landmarks", [800, 100])
def test_colors_retrieve_neighbors_better_than_components(papers, landmarks, monkeypatch):
    monkeypatch.setattr(neighbors, "LANDMARKS", landmarks)
    table = papers.toy_data(3)
    baseline = papers.color_recall(table, papers.component_colors(table))
    assert papers.color_recall(table, pcp.neighbor_colors(table)) > baseline + 0.03


def test_colors_are_repeatable_and_clear_of_both_backgrounds(awkward):
    doubled = {name: [*values, *values] for name, values in awkward.items()}
    colors = pcp.neighbor_colors(doubled, seed=1)
    assert (colors == pcp.neighbor_colors(doubled, seed=1)).all()
    assert colors[:40] == pytest.approx(colors[40:])
    assert len(np.unique(colors[:40].round(3), axis=0)) == 40
    assert ((colors >= 0) & (colors <= 1)).all()
    lightness = to_oklab(colors)[:, 0]
    assert 0.45 < lightness.min() < lightness.max() < 0.79


@pytest.mark.parametrize("shape", [(0, 2), (1, 2), (2, 1), (5, 6), (30, 1), (30, 2)])
def test_colors_of_the_smallest_tables(shape, random):
    colors = pcp.neighbor_colors(random.random(shape))
    assert np.unique(colors, axis=0).shape == (shape[0], 3)
    assert len(np.unique(pcp.neighbor_colors(np.ones(shape)), axis=0)) == min(shape[0], 1)


@pytest.mark.parametrize(
    ("call", "stage"),
    [(pcp.neighbor_colors, "Choosing colours"), (pcp.neighbor_layout, "Placing axes")],
)
def test_they_report_progress_and_can_be_cancelled(gappy, call, stage):
    monitor = Monitor(lambda reached, *_: reached == stage and monitor.cancel())
    with pytest.raises(Cancelled):
        call(gappy, monitor=monitor)
