"""The papers' own experiments, repeated. Prints the tables of docs/papers.md.

python benchmarks/papers.py [experiment ...]
"""

import sys
from itertools import pairwise

import numpy as np
import pandas as pd
from harness import read
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import pdist, squareform
from sklearn.neighbors import KNeighborsClassifier, NearestNeighbors

import pcpwidget as pcp
from pcpwidget.analysis.retrieval import Retrieval
from pcpwidget.color.oklab import to_oklab
from pcpwidget.geometry.layout import place_axes
from pcpwidget.progress import Monitor

#: Peltonen and Lin's Tables 1 and 2: their method and its baseline in 3D, then in 2D.
PRINTED_AREAS = {
    "wdbc": (0.523, 0.440, 0.530, 0.214),
    "cardiotocography": (0.290, 0.265, 0.240, 0.242),
    "parkinsons": (0.536, 0.570, 0.508, 0.279),
    "qsar-biodeg": (0.273, 0.233, 0.201, 0.250),
    "leaf": (0.560, 0.561, 0.600, 0.254),
    "wine": (0.349, 0.301, 0.336, 0.201),
}
#: The paper does not say how many axes count as an axis's true neighbours.
RELEVANT_AXES = 5
TOY_GROUPS = np.repeat([0, 1, 2], 5)


def toy_data(seed: int) -> np.ndarray:
    """160 rows of three groups of five columns; each group has its own eight clusters."""
    random = np.random.default_rng(seed)
    groups = [random.random((8, 5))[random.integers(8, size=160)] for _ in range(3)]
    return np.hstack(groups) + random.uniform(0, 0.05, (160, 15))


def distance_ratio(positions: np.ndarray) -> float:
    """The sum of the distances within the toy groups, over the sum of those across them."""
    distances, across = pdist(positions), pdist(TOY_GROUPS[:, None]) > 0
    return distances[~across].sum() / distances[across].sum()


def groups_are_contiguous(positions: np.ndarray) -> bool:
    return np.count_nonzero(np.diff(TOY_GROUPS[np.argsort(positions[:, 0])])) == 2


def true_axis_distances(features: pd.DataFrame, classes: pd.Series) -> np.ndarray:
    """Between the class probabilities that 20 nearest neighbours give on each column alone."""
    columns = features.to_numpy(float).T[:, :, None]
    probabilities = [
        KNeighborsClassifier(20).fit(x, classes).predict_proba(x).ravel() for x in columns
    ]
    return squareform(pdist(probabilities))


def retrieval_area(truth: np.ndarray, edges: list[tuple[int, int]]) -> float:
    """The area under mean precision against mean recall, retrieving axes by hops along `edges`.

    Axes at the same number of hops are retrieved in random order, taken in expectation.
    """
    count = len(truth)
    graph = np.zeros((count, count))
    graph[*np.transpose(edges)] = 1
    hops = shortest_path(graph, directed=False)
    hits = np.zeros(count - 1)
    for axis in range(count):
        others = np.delete(np.arange(count), axis)
        relevant = np.isin(others, others[np.argsort(truth[axis, others])[:RELEVANT_AXES]])
        away = hops[axis, others]
        hits += np.cumsum([relevant[away == level].mean() for level in np.sort(away)]) / count
    precision, recall = hits / np.arange(1, count), hits / RELEVANT_AXES
    return np.trapezoid([precision[0], *precision], [0, *recall])


def scaled(values: np.ndarray) -> np.ndarray:
    return (values - values.min(axis=0)) / np.maximum(np.ptp(values, axis=0), 1e-300)


def component_colors(rows: np.ndarray) -> np.ndarray:
    """The first three principal components of the scaled columns, as red, green and blue."""
    centred = scaled(rows) - scaled(rows).mean(axis=0)
    return scaled(centred @ np.linalg.svd(centred, full_matrices=False)[2][:3].T)


def color_recall(rows: np.ndarray, srgb: np.ndarray, k: int = 20) -> float:
    """The share of a row's k nearest rows that are among its k nearest colours, in OKLab."""
    true, shown = (
        NearestNeighbors(n_neighbors=k).fit(space).kneighbors(return_distance=False)
        for space in (scaled(rows), to_oklab(srgb))
    )
    return (true[:, :, None] == shown[:, None, :]).any(axis=2).mean()


def show(title: str, header: str, rows: list[tuple]) -> None:
    print(f"\n{title}\n\n| {header} |\n|{'---|' * len(rows[0])}")
    for row in rows:
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)


def white_wine() -> None:
    wine, rows = read("winequality-white.csv", sep=";"), []
    for measure in ("mutual_information", "chi_square", "freeman_tukey", "cressie_read", "neyman"):
        weights = pcp.weights(wine, measure, bins=16, binning="width")
        orders = [pcp.find_order(weights, method) for method in ("table", "greedy")]
        orders += [pcp.find_order(weights, cycle=cycle) for cycle in (True, False)]
        rows.append((f"`{measure}`", *(order.score for order in orders)))
    show("White wine", "Measure | Table | Greedy | Best cycle, cut | Best path", rows)


def golub() -> None:
    genes, quiet = read("golub-2030.csv.gz").drop(columns="class"), Monitor()
    by_correlation = pcp.find_order(genes, "greedy", measure="pearson", n_axes=50).columns
    rows = []
    for k in (5, 7):
        options = {"measure": "separation", "k": k, "monitor": quiet}
        ours = pcp.find_order(genes, "greedy", n_axes=50, first="auto", **options).score
        theirs = pcp.weights(genes[by_correlation], **options).score(by_correlation)
        rows.append((k, ours, theirs, ours / theirs))
    show("Golub, under separation", "k | Separation order | Correlation order | Ratio", rows)


def glass() -> None:
    table = read("glass.csv")
    order = pcp.find_order(table, "similarity", bins=2, assume_uniform=True).columns
    straight, arcs = (
        pcp.crossings(table, order, axis_shape=shape, normalize="norm", spacing=1)
        for shape in ("straight", "double-arc")
    )
    gaps = [f"{left}, {right}" for left, right in pairwise(order)]
    rows = list(zip(gaps, straight.mean_angles, arcs.mean_angles, strict=True))
    rows.append(("All", straight.mean_angle, arcs.mean_angle))
    show("Glass, mean crossing angle", "Gap | Straight | Double arcs", rows)


def kdd() -> None:
    table = read("kdd99-sample.csv")
    rows = []
    for name, data, options in (
        ("all 42, raw", table, {}),
        ("the 38 of numbers, raw", table.select_dtypes("number"), {}),
        ("all 42, standardised", table, {"standardize": True}),
    ):
        kept = pcp.find_order(data, "contribution", retain=0.986, **options).columns
        eight = pcp.find_order(data, "contribution", n_axes=8, **options).columns
        rows.append((name, len(kept), ", ".join(eight)))
    show("KDD Cup 1999", "Columns | Kept for 98.6% | First eight", rows)
    pairs = (
        table.groupby("label")[["count", "srv_count"]]
        .median()
        .join(table.label.value_counts().rename("rows"))
    )
    largest = pairs.nlargest(3, "rows").astype(int)
    show(
        "Its largest classes, medians",
        "Class | count | srv_count | Rows",
        list(largest.itertuples()),
    )


def toy() -> None:
    tables = [toy_data(seed) for seed in range(50)]
    planes = [pcp.neighbor_layout(table, dims=2, seed=seed) for seed, table in enumerate(tables)]
    rows = []
    for name, layouts in (("neighbours", planes), ("balloon", map(pcp.balloon_layout, tables))):
        ratios = [distance_ratio(layout.positions) for layout in layouts]
        rows.append((name, f"{np.mean(ratios):.4f}", f"{np.std(ratios):.4f}"))
    show("Toy data, 50 seeds", "Layout | Mean distance ratio | Deviation", rows)
    lines = [pcp.neighbor_layout(table, seed=seed) for seed, table in enumerate(tables)]
    whole = sum(groups_are_contiguous(line.positions) for line in lines)
    print(f"\nGroups contiguous on the line: {whole} of 50")


def layout_area(truth: np.ndarray, features: pd.DataFrame, dims: int) -> float:
    layouts = (pcp.neighbor_layout(features, dims=dims, seed=seed) for seed in range(3))
    return np.mean([retrieval_area(truth, layout.edges) for layout in layouts])


def retrieval() -> None:
    in_3d, in_2d = [], []
    for name, printed in PRINTED_AREAS.items():
        features = read(f"{name}.csv")
        truth = true_axis_distances(features.drop(columns="class"), features.pop("class"))
        by_skewness = features.columns.get_indexer(pcp.find_order(features, "skewness").columns)
        plane, line = (layout_area(truth, features, dims=dims) for dims in (2, 1))
        # Its tree does not depend on the seed.
        ranked = retrieval_area(truth, pcp.neighbor_layout(features, dims=2, ranks=True).edges)
        chance = RELEVANT_AXES / (len(truth) - 1)
        tree = retrieval_area(truth, pcp.balloon_layout(features).edges)
        in_3d.append((name, plane, ranked, tree, chance, *printed[:2]))
        skewed = retrieval_area(truth, list(pairwise(by_skewness)))
        in_2d.append((name, line, skewed, chance, *printed[2:]))
    header = "Data | Ours | Baseline | Chance | Paper | Paper's baseline"
    show("Retrieval of axes in 3D", header.replace("Ours", "Ours | By ranks"), in_3d)
    show("Retrieval of axes in 2D", header, in_2d)


def colors() -> None:
    tables = {"toy": toy_data(0)}
    tables |= {name: read(f"{name}.csv").drop(columns="class") for name in PRINTED_AREAS}
    tables["white wine"] = read("winequality-white.csv", sep=";")
    tables["occupancy"] = read("occupancy.csv.gz").select_dtypes("number")
    rows = []
    for name, table in tables.items():
        values = np.asarray(table, float)
        ours = pcp.neighbor_colors(values, monitor=Monitor())
        recalls = (color_recall(values, srgb) for srgb in (ours, component_colors(values)))
        rows.append((name, f"{len(values):,}", *recalls))
    show("Retrieval of rows by colour", "Data | Rows | Ours | Principal components", rows)


def tradeoff() -> None:
    """Both errors as the paper defines them: divergences, for each axis."""
    rows = []
    for name in PRINTED_AREAS:
        divergences = pcp.weights(
            read(f"{name}.csv").drop(columns="class"), "neighbors"
        ).divergences()
        count = len(divergences)
        judges = [Retrieval(divergences, min((count - 1) / 2, 7), share) for share in (1, 0)]
        planes = [
            place_axes(divergences, np.ones(count, bool), 2, share, 0, Monitor())
            for share in (0, 0.5, 1)
        ]
        rows.append((name, *(judge.cost(plane)[0] / count for judge in judges for plane in planes)))
    show("The trade-off", "Data | Missed, at 0 | 0.5 | 1 | False, at 0 | 0.5 | 1", rows)


if __name__ == "__main__":
    for experiment in (white_wine, golub, glass, kdd, toy, retrieval, tradeoff, colors):
        if experiment.__name__ in sys.argv[1:] or not sys.argv[1:]:
            experiment()
