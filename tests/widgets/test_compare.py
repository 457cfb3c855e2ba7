from itertools import combinations, pairwise

import pytest
from support.kernel import Page
from support.tables import clusters, iris, wine

import pcpwidget as pcp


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
