import json
import threading
from itertools import combinations, pairwise

import pytest
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from support.kernel import PATIENCE, Page
from support.likeness import named
from support.tables import clusters, iris, wine

import pcpwidget as pcp
from pcpwidget.figures.theme import THEME


def test_the_scoreboard_holds_the_figures_of_the_plain_functions():
    table, mine = wine(), list(wine())[::-1]
    orders = {"mine": mine, "best": "optimal", "found": pcp.find_order(table, "greedy")}
    board = pcp.compare(table, orders).table
    assert [row["title"] for row in board] == list(orders)
    best = pcp.find_order(table).score
    for row in board:
        for measure, score in row["scores"].items():
            assert score == pytest.approx(pcp.weights(table, measure).score(row["columns"]))
        crossings = pcp.crossings(table, row["columns"])
        assert row["share_of_optimum"] == pytest.approx(row["score"] / best)
        assert row["crossings"] == sum(crossings.counts)
        assert row["mean_angle"] == pytest.approx(crossings.mean_angle)
    assert (board[0]["columns"], board[0]["seconds"]) == (mine, None)
    assert board[1]["seconds"] > 0


def test_under_a_distance_the_share_is_still_at_most_one():
    table, best = pcp.compare(wine(), ["table", "optimal"], measure="euclidean").table
    assert 0 < table["share_of_optimum"] < best["share_of_optimum"] == 1


@pytest.mark.parametrize("p", [4, 7])
def test_wegman_all_shows_every_pair(p):
    table = clusters(30, p - 1)
    board = pcp.compare(table, ["wegman-all"]).table
    shown = {frozenset(pair) for row in board for pair in pairwise(row["columns"])}
    assert len(board) == (p + 1) // 2
    assert shown == set(map(frozenset, combinations(table, 2)))


def test_panels_are_added_and_removed():
    comparison = pcp.compare(iris(), ["greedy"])
    comparison.add("greedy")
    comparison.add(["species", "sepal_width"], "two")
    comparison.remove("greedy")
    assert [row["title"] for row in comparison.table] == ["greedy (2)", "two"]
    with pytest.raises(pcp.InputError, match=r"did you mean 'optimal'.*'wegman-all'"):
        comparison.add("optimum")
    assert len(comparison.table) == 2


def test_panels_share_one_copy_of_the_data():
    def buffers(widget):
        state = Page(widget).state
        return [state[slot]["axis"]["codes"] for slot in state["_column_slots"]]

    assert buffers(pcp.compare(iris())) == buffers(pcp.ParallelCoordinates(iris()))


def field(comparison, name):
    return [panel[name] for panel in comparison.panels]


def with_held_method():
    """Register the method "held", and return the event that lets it finish."""
    release = threading.Event()
    pcp.register_method("held", lambda weights: release.wait(PATIENCE) and weights.names[::-1])
    return release


def test_an_added_panel_is_one_step_even_after_a_change_during_its_search():
    release, comparison = with_held_method(), pcp.compare(iris(), ["table"])
    page = Page(comparison)
    page.send("add_panel", method="held")
    comparison.title = "Iris"
    release.set()
    page.settle()
    assert field(comparison, "title") == ["table", "held"]
    comparison.undo()
    assert (field(comparison, "title"), comparison.title) == (["table"], "Iris")
    comparison.undo()
    assert (field(comparison, "title"), comparison.undo()) == (["table"], False)


def test_undo_during_the_search_takes_back_only_the_new_panel():
    release, comparison = with_held_method(), pcp.compare(iris(), ["table"])
    page, comparison.title = Page(comparison), "Iris"
    page.send("add_panel", method="held")
    page.send("undo")
    release.set()
    page.settle()
    assert (field(comparison, "title"), comparison.title) == (["table"], "Iris")


def test_a_failed_search_adds_no_panel():
    pcp.register_method("broken", lambda weights: 1 / 0)
    comparison = pcp.compare(iris(), ["table"])
    page = Page(comparison)
    page.send("add_panel", method="broken")
    page.settle()
    assert "division by zero" in page.failure
    assert (field(comparison, "title"), comparison.undo()) == (["table"], False)


@pytest.mark.parametrize(
    ("orders", "title"),
    [
        ({"optimal for the talk": "optimal"}, "optimal for the talk"),
        ({"None of these": list(iris())}, "None of these"),
        (["optimal", "optimal"], "greedy, pearson"),
        ([list(iris())], "greedy, pearson"),
        (["wegman-all"], "greedy, pearson"),
    ],
)
def test_only_a_default_title_follows_a_new_search(orders, title):
    comparison = pcp.compare(iris(), orders)
    page, last = Page(comparison), comparison.panels[-1]["title"]
    page.send("optimize", title=last, method="greedy", options={"measure": "pearson"})
    page.settle()
    assert (field(comparison, "title")[-1], field(comparison, "method")[-1]) == (title, "greedy")


def test_the_scoreboard_credits_a_method_only_with_its_own_order():
    def credits():
        return [(row["label"], row["method"]) for row in comparison.table]

    pcp.register_method("broken", lambda weights: 1 / 0)
    comparison = pcp.compare(iris(), ["greedy", "optimal", "broken"])
    first, *others = comparison.panels
    comparison.update(panels=[{**first, "order": list(iris())}, *others], measure="pearson")
    edited, failed = ("greedy (edited)", None), ("broken (failed)", "broken")
    assert credits() == [edited, ("optimal (by mutual information)", "optimal"), failed]
    figure = comparison.to_matplotlib()
    assert [text.get_text() for text in named(figure, "heading")] == [c[0] for c in credits()]
    comparison.set_data({name: values[::2] for name, values in iris().items()})
    assert credits() == [edited, ("optimal (earlier table)", "optimal"), failed]
    state, comparison = json.dumps(comparison.view_state()), pcp.compare(iris())
    comparison.restore(state)
    assert credits()[1][0] == "optimal (earlier table)"


def test_panels_keep_their_colours_in_states_code_and_figures():
    comparison = pcp.compare(iris())
    assert "color_index" not in json.dumps(comparison.view_state())
    comparison.remove("table")
    other, names = pcp.compare(iris()), {"df": iris()}
    other.restore(json.dumps(comparison.view_state()))
    exec(comparison.to_python(), names)
    assert field(other, "color_index") == field(names["plot"], "color_index") == [1, 2]
    strokes = comparison.to_matplotlib().findobj(LineCollection)
    drawn = {to_hex(color) for stroke in strokes for color in stroke.get_colors()}
    assert drawn & set(THEME.orderColors) == set(THEME.orderColors[1:3])
    comparison.add("wegman")
    comparison.panels = [*comparison.panels, {**comparison.panels[0], "title": "copy"}]
    assert field(comparison, "color_index") == [1, 2, 0, 3]
