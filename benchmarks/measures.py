"""The speed and memory of the measures, beside scikit-learn.

python benchmarks/measures.py
"""

import time
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd
from harness import DATA, best_of, peak_memory, read, report
from sklearn.metrics import mutual_info_score

import pcpwidget as pcp
from pcpwidget.progress import Monitor
from pcpwidget.table import as_table
from pcpwidget.weighting.binning import default_bins

weigh = partial(pcp.weights, monitor=Monitor())


def related_columns(rows: int, count: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    return pd.DataFrame(random.normal(size=(rows, count)) + random.normal(size=(rows, 1)))


def beside_scikit_learn(name: str, table: pd.DataFrame, sampled: int, at_least: float) -> None:
    """Ours is timed from the data frame; theirs on some pairs, with the binning done for it."""
    codes = ((table.rank(method="min") - 1) * default_bins(len(table)) // len(table)).astype(int)
    pairs = list(combinations(np.ascontiguousarray(codes.T), 2))
    sample = pairs[:: len(pairs) // sampled]
    theirs = best_of(lambda: [mutual_info_score(*pair) for pair in sample], 1)
    theirs *= len(pairs) / len(sample)
    ours = best_of(lambda: weigh(table))
    report(f"mutual information, {name}: ours", ours, "s")
    report(f"mutual information, {name}: scikit-learn, from {len(sample)} pairs", theirs, "s")
    report(f"mutual information, {name}: speed-up", theirs / ours, "x", at_least=at_least)


def growth_with_rows() -> None:
    small, large = (as_table(related_columns(rows, 6)) for rows in (100_000, 1_000_000))
    for measure in pcp.measures():
        times = [
            best_of(partial(weigh, small, measure)),
            best_of(partial(weigh, large, measure), 2),
        ]
        label = f"{measure}, 6 columns: 1,000,000 rows ({times[1]:.2f} s) over 100,000"
        report(label, times[1] / times[0], "x", at_most=15)


def refusal() -> None:
    table = as_table(np.zeros((72, 20_000)))
    start = time.perf_counter()
    try:
        weigh(table)
    except pcp.LimitError:
        report("refusing 20,000 columns", time.perf_counter() - start, "s", at_most=0.5)
    else:
        raise AssertionError("20,000 columns were not refused")


if __name__ == "__main__":
    tall = related_columns(1_000_000, 12)
    beside_scikit_learn("1,000,000 x 12", tall, 11, at_least=40)
    beside_scikit_learn("72 x 2,030", read("golub-2030.csv.gz").iloc[:, :-1], 2000, at_least=1000)
    code = f"import pandas, pcpwidget; table = pandas.read_csv({str(DATA / 'golub.csv.gz')!r}); "
    code += "pcpwidget.find_order(table.iloc[:, :-1], n_axes=50, time_limit=5)"
    report("all 7,129 Golub columns, weights and search", peak_memory(code), "MB", at_most=1500)
    growth_with_rows()
    refusal()
