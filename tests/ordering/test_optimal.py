import threading
from itertools import permutations

import numpy as np
import pytest

import pcpwidget as pcp
from pcpwidget.ordering import optimal
from pcpwidget.ordering.optimal import heuristic, program, relaxation
from pcpwidget.progress import Cancelled, Monitor


def random_weights(random, count, kind="normal"):
    values = {
        "normal": lambda: random.normal(size=(count, count)),
        "ties": lambda: random.integers(-2, 3, (count, count)).astype(float),
        "tiny": lambda: 1e-200 * random.random((count, count)),
        "offset": lambda: 1e6 + random.random((count, count)),
        "forbidden": lambda: (
            np.where(random.random((count, count)) < 0.1, -1e12, 0) + random.random((count, count))
        ),
        "clusters": lambda: (
            (np.arange(count)[:, None] // 3 == np.arange(count) // 3)
            + 0.3 * random.random((count, count))
        ),
    }[kind]()
    return pcp.Weights(np.triu(values, 1) + np.triu(values, 1).T)


KINDS = ["normal", "ties", "tiny", "offset", "forbidden", "clusters"]


def random_requests(random, counts, least_axes, repeats):
    for index in range(repeats):
        count = int(random.choice(counts))
        yield (
            random_weights(random, count, KINDS[index % len(KINDS)]),
            {
                "n_axes": count
                if random.random() < 0.4
                else int(random.integers(least_axes, count + 1)),
                "first": f"x{random.integers(count)}" if random.random() < 0.4 else None,
                "cycle": bool(random.random() < 0.4),
            },
        )


def brute_force(weights, n_axes, first, cycle):
    orders = np.array(list(permutations(range(len(weights.names)), n_axes)))
    if first:
        orders = orders[orders[:, 0] == weights.names.index(first)]
    gaps = weights.values[orders, np.roll(orders, 1, axis=1)]
    return gaps[:, 0 if cycle else 1 :].sum(axis=1).max()


def total(ordering):
    return ordering.score if ordering.cycle_score is None else ordering.cycle_score


def total_bound(ordering):
    return ordering.bound if ordering.cycle_score is None else ordering.cycle_bound


def assert_proved(weights, options, best):
    reports = []
    monitor = Monitor(lambda stage, fraction, found: found and reports.append(found))
    found = pcp.find_order(weights, time_limit=None, monitor=monitor, **options)
    assert found.is_optimal
    assert total_bound(found) == total(found)
    assert found.bound >= found.score == weights.score(found.columns)
    assert len(found.columns) == options["n_axes"]
    assert options["first"] in (None, found.columns[0])
    assert total(found) == pytest.approx(best, rel=1e-11, abs=1e-210 if best else 1e-9)
    for report in reports:
        assert total_bound(report) >= best - 1e-9 * abs(best) - 1e-210


def test_small_problems_agree_with_brute_force(random):
    for weights, options in random_requests(random, range(1, 8), 1, 200):
        assert_proved(weights, options, brute_force(weights, **options))


def test_no_path_scores_above_the_bound_of_a_cycle(random):
    for weights, options in random_requests(random, range(1, 8), 1, 120):
        best = brute_force(weights, **options | {"cycle": False})
        found = pcp.find_order(weights, **options | {"cycle": True})
        assert found.bound >= best - 1e-12 * abs(best)
        assert (found.first, found.n_candidates) == (options["first"], len(weights.names))


@pytest.mark.parametrize("handicap", ["none", "no heuristic", "no heuristic, one round of cuts"])
def test_the_solver_agrees_with_dynamic_programming(handicap, random, monkeypatch):
    """Without help, the relaxation and the integer program must find the best order themselves."""
    monkeypatch.setattr(optimal.incumbent, "_REPORT_SECONDS", 0)
    if handicap != "none":
        monkeypatch.setattr(heuristic.Heuristic, "construct", lambda self: None)
        monkeypatch.setattr(heuristic.Heuristic, "perturb", lambda self, rounds, until: None)
    if "one round" in handicap:
        monkeypatch.setattr(relaxation, "violated_cuts", lambda *_: [])
        monkeypatch.setattr(program, "FIRST_EDGES", 4)
    for weights, options in random_requests(random, range(9, 13), 3, 42):
        monkeypatch.setattr(optimal, "MOST_COLUMNS", 16)
        best = total(pcp.find_order(weights, **options))
        monkeypatch.setattr(optimal, "MOST_COLUMNS", 0)
        assert_proved(weights, options, best)


def test_a_few_axes_of_many_agree_with_brute_force(random):
    for weights, options in random_requests(random, [20], 3, 12):
        options["n_axes"] = 3 + options["n_axes"] % 2
        assert_proved(weights, options, brute_force(weights, **options))


@pytest.mark.parametrize(
    ("name", "shortest"),
    [
        ("gr17", 2085),
        ("fri26", 937),
        ("bays29", 2020),
        ("att48", 10628),
        ("berlin52", 7542),
        ("st70", 675),
        ("kroA100", 21282),
    ],
)
def test_tsplib(shared_data, name, shortest):
    weights = pcp.Weights(-shared_data(f"tsplib/{name}.csv", header=None))
    found = pcp.find_order(weights, cycle=True, time_limit=None)
    assert (found.cycle_score, found.is_optimal) == (-shortest, True)
    order = weights.indices(found.columns)
    assert weights.values[order[0], order[-1]] <= weights.values[order[:-1], order[1:]].min()


@pytest.mark.parametrize(
    ("name", "count", "best"),
    [
        ("wdbc.csv", 30, 22.63262),
        ("qsar-biodeg.csv", 41, 22.641767),
        ("golub-2030.csv.gz", 100, 64.878627),
    ],
)
def test_best_paths_by_correlation(shared_data, name, count, best):
    found = pcp.find_order(shared_data(name).iloc[:, :count], measure="pearson", time_limit=None)
    assert found.is_optimal
    assert found.score == pytest.approx(best, abs=1e-6)


def test_fifty_of_golubs_columns_beat_a_beam_search(golub):
    def stop_when_good(stage, fraction, best):
        if best and best.score >= 40.83:
            monitor.cancel()

    monitor = Monitor(stop_when_good)
    found = pcp.find_order(golub, measure="pearson", n_axes=50, time_limit=None, monitor=monitor)
    assert found.bound >= found.score >= 40.83


def test_a_finished_search_is_repeatable_among_ties(random):
    weights = random_weights(random, 40, "ties")
    runs = [pcp.find_order(weights, n_axes=25, seed=3, time_limit=None) for _ in range(2)]
    assert runs[0] == runs[1]


def test_equal_weights_are_proved_at_once():
    assert pcp.find_order(pcp.Weights(np.full((300, 300), 0.1)), time_limit=1e-9).is_optimal


@pytest.mark.parametrize("limit", [1e-9, 0.2])
def test_out_of_time_it_is_no_worse_than_greedy_and_claims_no_proof(limit, random):
    weights = random_weights(random, 900, "clusters")
    found = pcp.find_order(weights, time_limit=limit)
    assert found.bound > found.score >= pcp.find_order(weights, "greedy").score - 1e-9
    assert not found.is_optimal
    assert not found.cancelled


@pytest.mark.parametrize("stage", ["Searching", "Bounding", "Proving"])
@pytest.mark.parametrize("interrupt", [False, True])
def test_a_stopped_search_keeps_its_best(stage, interrupt, random, monkeypatch):
    def stop(reached, fraction, best):
        if reached == stage:
            if interrupt:
                raise KeyboardInterrupt
            monitor.cancel()

    monkeypatch.setattr(relaxation, "violated_cuts", lambda *_: [])
    monitor, weights = Monitor(stop), random_weights(random, 30, "clusters")
    found = pcp.find_order(weights, time_limit=None, monitor=monitor)
    assert found.cancelled
    assert not found.is_optimal
    assert found.bound > found.score >= pcp.find_order(weights, "greedy").score - 1e-9


def test_a_cancel_stops_highs(random, monkeypatch):
    def cancel_while_solving(*_):
        workers.extend(t for t in threading.enumerate() if t.name.startswith("pcpwidget"))
        if workers:
            monitor.cancel()

    pytest.importorskip("pulp")
    monkeypatch.setattr(relaxation, "violated_cuts", lambda *_: [])
    workers, monitor = [], Monitor(cancel_while_solving)
    weights = random_weights(random, 150, "clusters")
    assert pcp.find_order(weights, n_axes=50, time_limit=None, monitor=monitor).cancelled
    for worker in workers:
        worker.join(30)
        assert not worker.is_alive()


def test_a_cancel_before_any_order_raises(gappy):
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        pcp.find_order(gappy, monitor=monitor)
