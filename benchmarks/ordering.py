"""The speed of the searches, beside python-tsp, and how soon they stop.

python-tsp pins old dependencies that its exact solver does not need:

    uv pip install --no-deps python-tsp
    python benchmarks/ordering.py
"""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
from harness import best_of, read, report
from measures import related_columns

import pcpwidget as pcp
from pcpwidget.progress import Cancelled, Monitor
from pcpwidget.table import as_table

search = partial(pcp.find_order, monitor=Monitor())


def proof(name: str, table: object, at_most: float, **options: object) -> None:
    assert search(table, **options).is_optimal  # It also imports the solvers.
    report(
        f"{name}: table to proved order", best_of(lambda: search(table, **options)), "s", at_most
    )


def beside_python_tsp(table: object, count: int) -> None:
    try:
        from python_tsp.exact import solve_tsp_dynamic_programming
    except ImportError:
        print("python-tsp is not installed; see the top of this file")
        return
    weights = pcp.weights(table.iloc[:, :count], "pearson")
    start = time.perf_counter()
    length = solve_tsp_dynamic_programming(np.pad(-weights.values, (0, 1)))[1]
    report(f"best path through {count} columns: python-tsp", time.perf_counter() - start, "s")
    assert np.isclose(-length, search(weights).score)
    report(f"best path through {count} columns: ours", best_of(lambda: search(weights)), "s")


def fifty_genes(genes: object) -> None:
    greedy = search(genes, "greedy", measure="pearson", n_axes=50)
    found = search(genes, measure="pearson", n_axes=50)
    report("50 of 2,030 by pearson: greedy score", greedy.score, "")
    report("50 of 2,030 by pearson: score", found.score, "", at_least=40.83)
    report(f"50 of 2,030 by pearson: bound (proved: {found.is_optimal})", found.bound, "")
    report("50 of 2,030 by pearson: time", found.seconds, "s", at_most=10)
    found = search(genes, "greedy", measure="separation", first="auto", n_axes=50)
    report('50 of 2,030 by separation, greedy, first="auto"', found.seconds, "s", at_most=10)
    found = search(genes, measure="pearson", time_limit=3)
    report(f"all 2,030 with time_limit=3 ({found.summary})", found.seconds, "s", at_most=3)


def cancelling(name: str, call: Callable[..., object], moments: list[float]) -> None:
    """The slowest response to a cancel, and the longest that the main thread was held up."""
    delay = stall = 0.0
    for moment in moments:
        monitor = Monitor()

        def work(monitor: Monitor = monitor) -> None:
            with suppress(Cancelled):
                call(monitor=monitor)

        thread = threading.Thread(target=work)
        start = time.perf_counter()
        thread.start()
        while (before := time.perf_counter()) < start + moment:
            time.sleep(0.001)
            stall = max(stall, time.perf_counter() - before)
        assert thread.is_alive(), f"{name} ended before it could be cancelled"
        monitor.cancel()
        thread.join()
        delay = max(delay, time.perf_counter() - before)
    report(f"{name}: cancel (main thread held up {stall:.2f} s)", delay, "s", at_most=0.5)


if __name__ == "__main__":
    genes = read("golub-2030.csv.gz").iloc[:, :-1]
    qsar = read("qsar-biodeg.csv").iloc[:, :-1]
    proof("white wine, 4,898 x 12", read("winequality-white.csv", sep=";"), 0.1)
    proof("QSAR, 41 columns", qsar, 1, measure="pearson")
    proof("Golub, 100 columns", genes.iloc[:, :100], 5, measure="pearson")
    for count in (12, 16):
        beside_python_tsp(qsar, count)
    fifty_genes(genes)
    hard = partial(pcp.find_order, pcp.weights(genes, "pearson"), n_axes=50, cycle=True)
    cancelling("best cycle of 50 of 2,030", hard, [0.1, 1, 2, 4.5])
    tall = as_table(related_columns(1_000_000, 12))
    for measure in ("spearman", "separation", "crossings", "neighbors"):
        cancelling(f"{measure}, 1,000,000 x 12", partial(pcp.weights, tall, measure), [0.2, 0.9])
