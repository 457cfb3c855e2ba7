"""The speed of the neighbour divergence, beside its definition, and of the colours.

python benchmarks/neighbors.py
"""

import numpy as np
from harness import best_of, peak_memory, read, report
from measures import related_columns, weigh
from papers import scaled

import pcpwidget as pcp
from pcpwidget.progress import Monitor


def vectorised_definition(values: np.ndarray) -> np.ndarray:
    """Every row's neighbourhood on every axis, a few rows at a time so as to stay in the cache."""
    units = np.ascontiguousarray(scaled(values).T)
    cross = np.zeros((len(units), len(units)))
    for start in range(0, len(values), 8):
        rows = np.arange(start, min(start + 8, len(values)))
        logs = -((units[:, rows, None] - units[:, None]) ** 2) / 0.1**2
        probabilities = np.exp(logs)
        probabilities[:, rows - start, rows] = 0
        sums = probabilities.sum(axis=2, keepdims=True)
        probabilities /= sums
        logs -= np.log(sums)
        cross += probabilities.reshape(len(units), -1) @ logs.reshape(len(units), -1).T
    return np.diag(cross)[:, None] - cross


if __name__ == "__main__":
    wine = read("winequality-white.csv", sep=";")
    expected = vectorised_definition(wine.to_numpy())
    error = np.abs(weigh(wine, "neighbors").divergences() - expected).max() / expected.max()
    plain = best_of(lambda: vectorised_definition(wine.to_numpy()), 2)
    ours = best_of(lambda: weigh(wine, "neighbors"), 10)
    report("divergence, white wine: error over the largest entry", error, "", at_most=1e-6)
    report("divergence, white wine: the vectorised definition", plain, "s")
    report("divergence, white wine: ours", ours, "s")
    report("divergence, white wine: speed-up", plain / ours, "x", at_least=100)

    tall = related_columns(1_000_000, 12)
    seconds = best_of(lambda: weigh(tall, "neighbors"), 1)
    report("divergence, 1,000,000 x 12", seconds, "s", at_most=15)
    code = "import numpy, pcpwidget; pcpwidget.weights(numpy.random.randn(10**6, 12), 'neighbors')"
    report("divergence, 1,000,000 x 12: peak memory", peak_memory(code), "MB", at_most=1000)

    seconds = best_of(lambda: pcp.neighbor_colors(tall[:100_000], monitor=Monitor()), 2)
    report("colours, 100,000 x 12", seconds, "s", at_most=5)
