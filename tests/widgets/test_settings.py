"""Settings: checked, observable, undone and carried to new data."""

import json

import numpy as np
import pytest
import traitlets
from ipywidgets.widgets.widget import _remove_buffers
from jupyter_client.session import json_packer
from support.kernel import WIDGETS, Page, rows
from support.tables import clusters, iris, wine

import pcpwidget as pcp


@pytest.fixture
def plot():
    return pcp.ParallelCoordinates(iris(), color="species", brushes={"petal_width": [(1, 2)]})


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        (
            "order",
            ["petal_lenght"],
            "unknown column 'petal_lenght' in order; did you mean 'petal_l",
        ),
        ("order", ["species", "species"], "twice"),
        ("order", [], "at least one column"),
        ("flipped", "species", "list of column names"),
        ("positions", [0, 1], "each of the 5 axes"),
        ("brushes", {"sepal_width": [("wide", 3)]}, "needs a number"),
        ("brushes", {"species": ["rose"]}, "'setosa', 'versicolor', 'virginica'"),
        ("color", "kind", "'species', 'neighbors'"),
        ("color", [1, 2], "one value per row"),
        ("measure", "person", "did you mean 'pearson'"),
        ("measure_options", {"bin": 3}, "did you mean 'bins'"),
        ("scales", {"species": "log"}, "category column"),
        ("ranges", {"sepal_width": (3, 1)}, "use flipped"),
        ("axis_shape", "round", "'straight', 'arc', 'double-arc'"),
        ("lines", None, "'bundled', 'ribbons'"),
        ("sections", 0, "from 1 to 200"),
        ("opacity", 2, "from 0.001 to 1"),
        ("height", "400px", "whole number"),
        ("colormap", "nonesuch", "viridis"),
        ("colour", "species", "did you mean 'color'"),
    ],
)
def test_a_bad_setting_names_the_fix_and_changes_nothing(plot, name, value, message):
    page, before = Page(plot), plot.view_state()
    for attempt in (
        lambda: setattr(plot, name, value),
        lambda: plot.update(theme="dark", **{name: value}),
        lambda: pcp.ParallelCoordinates(iris(), **{name: value}),
    ):
        with pytest.raises(pcp.InputError, match=message):
            attempt()
    assert (plot.view_state(), page.messages, plot.undo()) == (before, [], False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "best"}, "'table', 'optimal'"),
        ({"measure": "best"}, "'mutual_information'"),
        ({"n_axis": 3}, "did you mean 'n_axes'"),
        ({"first": "sepal"}, "'sepal_length'"),
    ],
)
def test_a_bad_search_names_the_choices_and_changes_nothing(plot, options, message):
    before = plot.view_state()
    with pytest.raises(pcp.InputError, match=message):
        plot.optimize(**options)
    assert plot.view_state() == before


@pytest.mark.parametrize("name", ["selected", "score", "notices"])
def test_results_are_read_only(plot, name):
    with pytest.raises(traitlets.TraitError, match="read-only"):
        setattr(plot, name, getattr(plot, name))


def test_observers_see_whole_changes(plot):
    seen = []
    plot.observe(lambda change: seen.append((change.name, len(plot.selection()), plot.score)))
    plot.update(brushes={"species": ["setosa"]}, order=["petal_length", "petal_width"])
    public = [entry for entry in seen if not entry[0].startswith("_")]
    score = pcp.weights(iris()).score(["petal_length", "petal_width"])
    assert sorted(public) == [
        (name, 50, score) for name in ("brushes", "order", "score", "selected", "selected_count")
    ]


def test_traitlets_links_and_held_notifications(plot):
    other = pcp.ParallelCoordinates(iris())
    traitlets.link((plot, "order"), (other, "order"))
    with other.hold_trait_notifications():
        other.positions = [0, 0.3]
        other.order = ["species", "sepal_width"]
    assert (plot.order, other.positions) == (["species", "sepal_width"], [0, 0.3])
    other.undo()
    assert (plot.order, other.positions) == (list(iris()), None)


def test_order_takes_a_method_or_an_ordering_at_first():
    best = pcp.find_order(wine(), measure="pearson", flip=True)
    plot = pcp.ParallelCoordinates(wine(), order=best)
    assert (plot.order, plot.flipped) == (list(best.columns), list(best.flipped))
    assert plot.score == pytest.approx(best.score)
    by_name = pcp.ParallelCoordinates(wine(), order="optimal", measure="pearson")
    assert by_name.order == plot.order


def test_separation_goes_by_the_colour_column():
    features = list(wine())[:-1]
    plot = pcp.ParallelCoordinates(wine(), columns=features, color="cultivar", measure="separation")
    assert plot.score == pytest.approx(
        pcp.weights(wine(), "separation", classes="cultivar").score(features)
    )


def test_another_method_reuses_the_weights():
    calls = []
    pcp.register_measure("counted", lambda x, y: calls.append(1) or abs(x @ y), "Counts calls")
    plot = pcp.ParallelCoordinates(iris(), measure="counted")
    for method in ("optimal", "greedy", "wegman"):
        plot.optimize(method)
    assert len(calls) == 10


def test_undo_and_redo(plot):
    states = [plot.view_state()]
    for step in (plot.optimize, lambda: plot.update(brushes={}, lines="curved")):
        step()
        states.append(plot.view_state())
    for state in states[1::-1]:
        assert plot.undo()
        assert plot.view_state() == state
    assert (plot.undo(), len(plot.selection())) == (False, 77)
    assert plot.redo()
    plot.height = 300
    assert not plot.redo()


def test_new_data_keeps_what_applies_and_says_what_does_not(plot):
    plot.update(order=["species", "sepal_width", "petal_width"], scales={"sepal_width": "log"})
    plot.set_data(iris().drop(columns="sepal_width").iloc[:100])
    assert (plot.order, plot.color, plot.scales) == (["species", "petal_width"], "species", {})
    assert rows(plot) == [*range(50, 100)]
    assert "'sepal_width' in order, 'sepal_width' in scales" in plot.notices[0]
    with pytest.raises(pcp.InputError):
        plot.set_data("iris.csv")
    assert len(plot.selected) == 100


def test_columns_travel_once_and_only_those_shown():
    plot = pcp.ParallelCoordinates(clusters(50_000), order=["v0", "v1", "v2"])
    page = Page(plot)
    assert [len(page.state[slot]["axis"]["codes"]) for slot in page.state["_column_slots"]] == [
        100_000
    ] * 3
    plot.order = ["v2", "v0"]
    plot.order = ["v1", "v2", "v0"]
    assert sum(message["size"] for message in page.messages) < 2000


def test_a_slope_brush_follows_the_picture():
    table = {"a": [0, 1, 0.5], "b": [1, 0, 0.5]}
    plot = pcp.ParallelCoordinates(table)
    plot.brush_slope("a", "b", 0.5, 1)
    assert rows(plot) == [0]
    plot.flipped = ["b"]
    assert rows(plot) == [0]
    plot.brush_slope("a", "b", -0.1, 0.1)
    assert rows(plot) == [0, 1, 2]


def test_neighbour_colours_unless_a_column_has_the_name():
    paint = Page(pcp.ParallelCoordinates(iris(), color="neighbors")).state["_paint"]
    colors = [paint["light"][entry] for entry in paint["index"]]
    levels = [[int(color[at : at + 2], 16) for at in (1, 3, 5)] for color in colors]
    assert np.abs(levels - 255 * pcp.neighbor_colors(iris())).max() < 2
    own = pcp.ParallelCoordinates(iris().assign(neighbors=1), color="neighbors")
    assert Page(own).state["_paint"]["column"] == "neighbors"


def test_linked_widgets_share_brushes_until_unlinked():
    widgets = [make(iris()) for make in WIDGETS.values()]
    link = pcp.link(*widgets)
    widgets[2].brushes = {"species": ["setosa"]}
    link.unlink()
    widgets[0].brushes = {}
    assert [len(widget.selection()) for widget in widgets] == [150, 50, 50, 50]
    with pytest.raises(pcp.InputError, match="same rows and columns"):
        pcp.link(widgets[0], pcp.ParallelCoordinates(wine()))


def test_a_search_runs_without_threads(plot, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr("threading.Thread.start", refuse)
    Page(plot).send("optimize", method="optimal", options={})
    assert plot.score == pytest.approx(pcp.find_order(iris()).score)


def test_a_lone_surrogate_reaches_a_live_page_as_a_replacement_character():
    plot = pcp.ParallelCoordinates({"a": [1, 2], "b": ["x\ud800", "y"]}, title="\udfff")
    state = json.loads(json_packer(_remove_buffers(plot.get_state())[0]))
    assert state["title"] == "\ufffd"
    assert Page(plot).cells("b") == ["x\ufffd", "y"]
