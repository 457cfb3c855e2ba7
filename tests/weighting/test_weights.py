import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest

import pcpwidget as pcp
from pcpwidget.progress import Monitor
from pcpwidget.weighting import WeightCache


def test_a_users_matrix_is_copied_named_and_scored():
    matrix = np.array([[np.nan, 1, 2], [1, 9, -4], [2, -4, np.inf]])
    weights = pcp.Weights(matrix)
    matrix[0, 1] = 100
    assert weights.score(["x2", "x0", "x1"]) == 3
    assert weights.score([]) == 0
    assert weights.p_values is None
    assert pcp.Weights(pd.DataFrame(np.eye(2), columns=["a", "b"])).names == ["a", "b"]


@pytest.mark.parametrize(
    ("values", "names", "message"),
    [
        ([[0, 1, 2]], None, "square"),
        ([["a"]], None, "numbers"),
        ([[0, np.nan], [np.nan, 0]], None, "finite"),
        ([[0, 1], [2, 0]], None, "symmetric"),
        ([[0, 1, -1e12], [2, 0, 0], [-1e12, 0, 0]], None, "symmetric"),
        (np.eye(2), ["a", "a"], "distinct"),
        (np.eye(2), "ab", "list"),
    ],
)
def test_an_unusable_matrix_is_refused(values, names, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.Weights(values, names)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"measure": "pearsn"}, "did you mean 'pearson'"),
        ({"bin": 3}, "did you mean 'bins'"),
        ({"bins": 1}, "bins must be"),
        ({"binning": "widths"}, "did you mean 'width'"),
        ({"measure": "separation", "k": 1}, "k must be"),
        ({"measure": "separation", "classes": "z"}, "unknown column 'z' in classes"),
        ({"measure": "separation", "classes": [1, 2]}, "one value per row"),
        ({"measure": "outliers", "degrees_of_freedom": 0}, "above 0"),
        ({"measure": lambda x, y: "high"}, "one finite number"),
        ({"measure": lambda x, y: np.nan}, "columns 'a' and 'b'"),
        ({"monitor": print}, "Monitor"),
    ],
)
def test_errors_name_the_cause(gappy, options, message):
    with pytest.raises(pcp.InputError, match=message):
        pcp.weights(gappy, **options)


def test_a_registered_measure_gets_shared_rows_and_its_options(gappy):
    def power(x, y, exponent=1):
        return abs(np.corrcoef(x, y)[0, 1]) ** exponent

    pcp.register_measure("power", power, "A power of the correlation")
    assert pcp.measures()["power"] == "A power of the correlation"
    table = gappy.assign(constant=1.0)
    expected = pcp.weights(table, "pearson").values ** 2
    assert pcp.weights(table, "power", exponent=2).values == pytest.approx(expected)
    assert pcp.find_order(table, measure="power", exponent=2).measure_options == {"exponent": 2}
    with pytest.raises(pcp.InputError, match="built-in"):
        pcp.register_measure("pearson", power, "")


def test_the_cache_weighs_only_what_it_lacks(gappy):
    calls = []
    pcp.register_measure("counted", lambda x, y, scale=1: calls.append(1) or scale * len(x), "")
    cache = WeightCache(gappy)
    four = cache.get("counted", ["e", "a", "b", "c"])
    two = cache.get("counted", ["c", "e"], scale=1)
    assert len(calls) == 6
    assert two.values[0, 1] == four.values[3, 0] == gappy.c.count()
    assert cache.get("counted", ["c", "e"], scale=2).values[0, 1] == 2 * gappy.c.count()
    pcp.register_measure("counted", lambda x, y, scale=1: -1, "")
    assert cache.get("counted", ["c", "e"]).values[0, 1] == -1


def test_a_quick_request_does_not_wait_for_a_slow_one(gappy):
    cache, started, release = WeightCache(gappy), threading.Event(), threading.Event()
    slow = threading.Thread(target=cache.get, args=[lambda x, y: started.set() or release.wait(30)])
    slow.start()
    started.wait(30)
    quick = cache.get("pearson")
    still_running = slow.is_alive()
    release.set()
    slow.join()
    assert still_running
    assert quick.names == list("abcde")


@pytest.mark.parametrize(
    ("shape", "measure"), [((2, 10_001), "pearson"), ((2000, 2000), "separation")]
)
def test_too_many_pairs_are_refused_before_any_work(shape, measure):
    stages = []
    monitor = Monitor(lambda stage, *_: stages.append(stage))
    with pytest.raises(pcp.LimitError, match=r"past the limit.*columns=.*greedy"):
        pcp.weights(np.zeros(shape, np.int8), measure, monitor=monitor)
    assert not stages


def test_the_way_out_of_the_limit_works(random):
    table = random.normal(size=(20, 10_001))
    order = pcp.find_order(table, "greedy", measure="pearson", first="auto", n_axes=3)
    assert len(order.columns) == 3


def test_a_small_problem_imports_no_solver():
    code = (
        "import sys, numpy, pcpwidget;"
        "assert pcpwidget.find_order(numpy.random.rand(50, 12)).is_optimal;"
        "print([name for name in ('scipy', 'pulp', 'highspy') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
