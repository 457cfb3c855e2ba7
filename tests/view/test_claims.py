"""What a widget's score and its "optimal" stand for."""

from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from support.kernel import Page, rows
from support.tables import iris

import pcpwidget as pcp


def two_groups():
    """In group "p", a goes with b and c with d; in "q", a goes with c and b with d."""
    rng = np.random.default_rng(0)
    one, other = rng.normal(size=(2, 400))
    in_p = np.arange(400) < 100
    table = {"a": one, "b": np.where(in_p, one, other), "c": np.where(in_p, other, one), "d": other}
    noisy = {name: values + rng.normal(0, 0.2, 400) for name, values in table.items()}
    return pd.DataFrame({**noisy, "group": np.where(in_p, "p", "q")})


def sizes():
    rng = np.random.default_rng(1)
    size = rng.integers(0, 4, 200)
    labels = np.array(["small", "medium", "large", "huge"])[size]
    return pd.DataFrame({"size": labels, "mass": size + rng.normal(0, 0.2, 200)})


def matrix(page, field, dtype):
    weights = page.state["_weights"]
    return np.frombuffer(weights[field], dtype).reshape(len(weights["names"]), -1)


def test_a_search_of_the_selected_rows_is_that_of_the_subgroup():
    table = two_groups()
    plot = pcp.ParallelCoordinates(table, columns=list("abcd"), brushes={"group": ["p"]})
    page, subgroup = Page(plot), table[table.group == "p"][list("abcd")]
    found = plot.optimize(rows="selected", measure="pearson")
    assert found == pcp.find_order(subgroup, measure="pearson")
    assert found.columns == plot.order != pcp.find_order(table[list("abcd")]).columns
    assert plot.score == pytest.approx(pcp.weights(table, "pearson").score(plot.order))
    assert matrix(page, "values", "<f8") == pytest.approx(pcp.weights(subgroup, "pearson").values)
    assert (page.state["_weights"]["rows"], page.state["_result"]["isOptimal"]) == (100, True)
    assert "in the selected rows" in " ".join(t.get_text() for t in figure_texts(plot))

    plot.brushes = {"group": ["q"]}
    assert (page.state["_weights"]["isSelection"], page.state["_result"]) == (False, None)


def figure_texts(plot):
    from matplotlib.text import Text

    return plot.to_matplotlib().findobj(Text)


def test_classes_are_narrowed_with_the_selected_rows():
    table, wide = iris(), iris().sepal_width >= 3
    features, classes = list(table)[:4], list(table.species)
    plot = pcp.ParallelCoordinates(
        table, columns=features, color=classes, brushes={"sepal_width": [(3, 5)]}
    )
    wanted = pcp.find_order(table[wide], measure="separation", classes="species", columns=features)
    assert plot.optimize(rows="selected", measure="separation") == wanted
    assert Page(plot).state["_result"]["score"] == pytest.approx(wanted.score)


@pytest.mark.parametrize(
    ("choice", "message"), [("selected", "select 0 of the rows"), ("some", "'all', 'selected'")]
)
def test_rows_that_cannot_be_weighed_change_nothing(choice, message):
    plot = pcp.ParallelCoordinates(iris(), brushes={"sepal_width": [(8, 9)]})
    with pytest.raises(pcp.InputError, match=message):
        plot.optimize(rows=choice)
    assert not plot.undo()


def test_measures_of_shape_see_the_scale():
    x = np.geomspace(1, 1e6, 50)
    plot = pcp.ParallelCoordinates({"x": x, "y": np.log(x)}, measure="pearson", order="optimal")
    page = Page(plot)
    assert plot.score < 0.7
    plot.scales = {"x": "log"}
    assert (plot.score, page.state["_result"]) == (pytest.approx(1), None)
    assert plot.optimize().score == pytest.approx(1)
    board = pcp.compare({"x": x, "y": np.log(x)}, scales={"x": "log"}).table
    assert board[0]["scores"]["pearson"] == pytest.approx(1)


def test_a_scale_leaves_an_optimum_by_ranks_standing():
    plot = pcp.ParallelCoordinates(iris(), order="optimal")
    plot.scales = {"sepal_width": "log"}
    assert Page(plot).state["_result"]["isOptimal"]


def test_the_score_is_that_of_the_picture_with_its_flips():
    table = iris().iloc[::5, :4]
    pairs = len(table) * (len(table) - 1) / 2

    def share(order, flipped):
        return -sum(pcp.crossings(table, order, flipped=flipped).counts) / pairs

    best = max(
        share(order, [name for name, flip in zip(order, (0, *flips), strict=True) if flip])
        for order in permutations(table)
        for flips in product((0, 1), repeat=3)
    )
    plot = pcp.ParallelCoordinates(table)
    found = plot.optimize(measure="crossings", flip=True)
    assert plot.score == pytest.approx(best) == share(plot.order, plot.flipped)
    assert plot.optimize().score == pytest.approx(plot.score) == share(plot.order, [])
    plain, flipped = pcp.compare(table, ["optimal", found], measure="crossings").table
    assert flipped["score"] == pytest.approx(best)
    assert plain["share_of_optimum"] < flipped["share_of_optimum"] == 1


def test_a_measure_registered_again_is_weighed_anew():
    pcp.register_measure("mine", lambda x, y: 1.0, "One")
    plot = pcp.ParallelCoordinates(iris(), measure="mine", order="optimal")
    comparison, page = pcp.compare(iris(), ["table"], measure="mine"), Page(plot)
    pcp.register_measure("mine", lambda x, y: 0.5, "A half")
    plot.height = 300
    assert (plot.score, page.state["_result"]) == (2, None)
    assert (comparison.table[0]["score"], comparison.table[0]["share_of_optimum"]) == (2, 1)


def test_the_page_gets_the_terms_of_the_search_and_the_rows_behind_each_weight():
    table = iris().assign(sepal_width=lambda t: t.sepal_width.where(t.index < 100))
    plot = pcp.ParallelCoordinates(table)
    page = Page(plot)
    plot.optimize(first="sepal_width", n_axes=3)
    result, place = page.state["_result"], page.state["_weights"]["names"].index("sepal_width")
    assert (result["first"], result["candidates"], result["isCycle"]) == ("sepal_width", 5, False)
    assert set(matrix(page, "sharedRows", "<u4")[place]) == {100}
    assert page.state["_weights"]["beatsChance"]


def test_noise_and_scarce_pairs_are_called_so():
    noise = np.random.default_rng(0).normal(size=(100, 4))
    plot = pcp.ParallelCoordinates(noise)
    assert Page(plot).state["_weights"]["beatsChance"] is False
    assert any("stronger than chance" in text.get_text() for text in figure_texts(plot))
    noise[:49, 0] = noise[51:, 1] = np.nan
    scarce = pcp.weights(noise).notices[0]
    assert "'x0'" in scarce and scarce in pcp.ParallelCoordinates(noise).notices


def test_sorted_categories_become_the_setting():
    plot = pcp.ParallelCoordinates(sizes())
    page, found = Page(plot), plot.optimize(sort_categories=True)
    assert plot.categories == found.categories == {"size": ["small", "medium", "large", "huge"]}
    assert page.ticks("size") == plot.categories["size"]
    assert page.state["_result"]["sortedCategories"]
    assert pcp.ParallelCoordinates(sizes(), order=found).categories == found.categories
    assert pcp.compare(sizes(), [found]).categories == found.categories
    assert plot.undo()
    assert plot.categories == {}


def test_reordered_categories_keep_their_rows_and_colours():
    plot = pcp.ParallelCoordinates(sizes(), color="size", brushes={"size": ["huge", "small"]})
    plot.brush_slope("size", "mass", 0, 1)
    page = Page(plot)

    def meanings():
        paint = page.state["_paint"]
        return rows(plot), page.cells("size"), [paint["light"][entry] for entry in paint["index"]]

    before, key = meanings(), page.axis("size")["key"]
    page.send("entry", setting="categories", name="size", value=["small", "medium"])
    assert page.ticks("size") == ["small", "medium", "huge", "large"]
    assert meanings() == before
    assert np.array_equal(page.selected(), plot.selected)
    page.send("filter", name="size", key=key, spans=[{"low": 32, "high": 9000}], missing=False)
    assert "brush again" in page.failure

    other = pcp.ParallelCoordinates(sizes())
    other.restore(plot.view_state())
    assert (other.categories, rows(other)) == (plot.categories, rows(plot))
    plot.set_data(sizes().query("size != 'small'"))
    assert plot.categories == {"size": ["medium"]}
    assert "'small' in categories" in plot.notices[0]


@pytest.mark.parametrize(
    ("categories", "message"),
    [
        ({"size": ["smal"]}, "did you mean 'small'"),
        ({"size": ["huge", "huge"]}, "twice"),
        ({"size": "huge"}, "must be a list"),
        ({"mass": [1]}, "use flipped"),
    ],
)
def test_bad_categories_name_the_fix(categories, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.ParallelCoordinates(sizes(), categories=categories)
