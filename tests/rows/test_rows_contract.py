"""What any `Rows` must do, against pandas. tests/engines holds each engine to the one in memory."""

import io

import numpy as np
import pandas as pd
import pytest
from support.kernel import Page
from support.partitions import PartitionedRows

import pcpwidget as pcp
from pcpwidget.rows.filters import EVERY_ROW, Brushed, Filter, SumWithin
from pcpwidget.rows.rows import Bins, RowsInMemory
from pcpwidget.scales.scale import Scale
from pcpwidget.table import read_table
from pcpwidget.table.cells import cell_texts

#: Each makes `Rows` of a pandas frame, and gives its `filtered` rows back as one.
IMPLEMENTATIONS = {
    "memory": (lambda frame: RowsInMemory(read_table(frame)), lambda rows: rows),
    "partitions": (PartitionedRows, lambda rows: rows),
}


def messy_frame(n=700):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "mass": rng.lognormal(size=n),
            "id": 2**53 + rng.permutation(n),
            "kind": rng.choice(["it's", 'a "b"', "; drop", None], n),
            "when": pd.date_range("2024-03-30", periods=n, freq="h", tz="Europe/Berlin"),
            "rate": rng.random(n).round(1),
        }
    )
    frame.loc[rng.random(n) < 0.2, "mass"] = np.nan
    frame.loc[[3, 404], "rate"] = [np.inf, -np.inf]
    frame.loc[555, "kind"] = "rare"
    return frame


FRAME = messy_frame()
BRUSHES = {"mass": [(0.5, 3), None], "kind": ["it's", "rare"], "id": [(2**53 + 51, 2**53 + 651)]}
BRUSHED = FRAME[
    (FRAME.mass.between(0.5, 3) | FRAME.mass.isna())
    & FRAME.kind.isin(BRUSHES["kind"])
    & FRAME.id.between(*BRUSHES["id"][0])
]


@pytest.fixture(params=IMPLEMENTATIONS)
def implementation(request):
    return IMPLEMENTATIONS[request.param]


@pytest.fixture
def rows(implementation):
    return implementation[0](FRAME)


def brushed(rows):
    return Filter([Brushed(rows.sample.columns[name], brush) for name, brush in BRUSHES.items()])


def test_the_sample_has_every_column_category_and_extreme(rows):
    whole = read_table(FRAME)
    assert rows.n_rows == len(FRAME)
    assert rows.sample.names == whole.names
    for name, column in rows.sample.columns.items():
        wanted = whole.columns[name]
        for part in ("kind", "categories", "zone", "extent", "has_infinity"):
            assert getattr(column, part) == getattr(wanted, part), (name, part)
        assert rows.summary(name) == (FRAME[name].isna().sum(), wanted.extent)
    assert set(cell_texts(rows.sample.columns["kind"], np.arange(rows.sample.n_rows))) >= set(
        FRAME.kind.dropna()
    )


def test_joint_counts(rows):
    labels = rows.sample.columns["kind"].categories[::-1]
    scale = Scale(rows.sample.columns["kind"].with_categories(labels))
    lookup = np.full(2**16, len(labels))
    lookup[scale.encode(np.arange(len(labels)))] = np.arange(len(labels))
    kinds = Bins.by_code(scale, len(labels) + 1, lookup)
    is_high = Bins(2, lambda block: block.columns["rate"].values > 0.5)
    for where, frame in ((EVERY_ROW, FRAME), (brushed(rows), BRUSHED)):
        wanted = pd.crosstab(frame.kind.fillna("none"), frame.rate > 0.5)
        wanted = wanted.reindex([*labels, "none"], fill_value=0).to_numpy()
        assert np.array_equal(rows.counts([kinds, is_high], where), wanted)
        assert rows.counts([], where) == len(frame)


def test_moments(rows):
    scales = [Scale(rows.sample.columns["mass"], "log"), Scale(rows.sample.columns["id"])]
    logs = np.log(FRAME.mass)
    x = ((logs - logs.min()) / (logs.max() - logs.min()))[BRUSHED.index]
    y = ((BRUSHED.id - 2**53) / (len(FRAME) - 1)).astype(float)
    counts, sums, products = rows.moments(scales, brushed(rows))
    assert counts.tolist() == [[x.count(), x.count()], [x.count(), y.count()]]
    assert sums == pytest.approx(np.array([[x.sum(), x.sum()], [y[x.notna()].sum(), y.sum()]]))
    assert products[0] == pytest.approx([(x * x).sum(), (x * y).sum()])


@pytest.mark.parametrize("down", [False, True])
@pytest.mark.parametrize("by", ["mass", "rate", "id"])
def test_first_rows(rows, by, down):
    wanted = BRUSHED.sort_values(by, ascending=not down, kind="stable").index

    def ids(block):
        return [int(text) for text in cell_texts(block.columns["id"], np.arange(block.n_rows))]

    assert ids(rows.first_rows(brushed(rows), 100, ["id"], by, down)) == list(
        FRAME.id[wanted[:100]]
    )
    assert ids(rows.first_rows(brushed(rows), 900, ["id"], by, down)) == list(FRAME.id[wanted])
    assert ids(rows.first_rows(brushed(rows), 9, ["id"])) == list(BRUSHED.id[:9])


def test_the_filtered_table(rows, implementation):
    collect = implementation[1]
    pd.testing.assert_frame_equal(collect(rows.filtered(brushed(rows))), BRUSHED)
    assert not len(collect(rows.filtered(Filter([Brushed(rows.sample.columns["id"], [(0, 1)])]))))
    scales = [Scale(rows.sample.columns[name]) for name in ("id", "when")]
    rising = SumWithin(scales, {"id": -1, "when": 1}, {}, (1e-4, 1))
    wanted = FRAME[FRAME.index > FRAME.id - 2**53]
    pd.testing.assert_frame_equal(collect(rows.filtered(Filter([rising]))), wanted)


def test_a_plot_counts_every_row(rows, implementation):
    settings = {"brushes": BRUSHES, "color": "kind", "lines": "ribbons", "histograms": True}
    settings["ranges"] = {"mass": (0.5, 2)}
    plot, usual = (pcp.ParallelCoordinates(data, **settings) for data in (rows, FRAME))
    page, wanted = Page(plot), Page(usual)
    assert plot.selected_count == len(BRUSHED)
    pd.testing.assert_frame_equal(implementation[1](plot.selection()), BRUSHED)
    assert page.state["_ribbons"] == wanted.state["_ribbons"]
    assert page.state["_paint"]["swatches"] == wanted.state["_paint"]["swatches"]
    for name in FRAME:
        for slot in ("missing", "under", "over"):
            assert page.axis(name)[slot] == wanted.axis(name)[slot]
    assert list(pd.read_csv(io.StringIO(page.ask("csv")["answer"])).id) == list(BRUSHED.id)
    assert pcp.GrandTour(rows).get_state()["_frame"]["centres"] == pytest.approx(
        pcp.GrandTour(FRAME).get_state()["_frame"]["centres"]
    )
    assert page.state["_weights"]["rows"] == pcp.weights(rows).n_rows == rows.sample.n_rows
