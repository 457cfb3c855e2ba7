"""Every engine gives the counts, selections and weights of the same table in memory."""

import datetime
import io

import numpy as np
import pandas as pd
import pytest
from support.engines import ENGINES, PATTERN, ROWS, SQL, awkward_table, started, write_files
from support.kernel import Page

import pcpwidget as pcp
from pcpwidget.engines import open_rows
from pcpwidget.engines import rows as engine_rows
from pcpwidget.rows.filters import EVERY_ROW, Brushed, Filter, SumWithin
from pcpwidget.rows.rows import Bins, RowsInMemory
from pcpwidget.scales.scale import Scale
from pcpwidget.table import read_table
from pcpwidget.table.cells import cell_texts

TABLE = awkward_table()
MEMORY = RowsInMemory(read_table(TABLE))
AXES = MEMORY.sample.names
IDS = TABLE["id"].to_numpy()
SAMPLED = 150
BRUSHES = {
    "numbers and blanks": {
        "mass": [(0.5, 3), (20, None), None],
        "id": [(2**62 + 51, 2**62 + 2001)],
    },
    "no NaN in an open range": {"mass": [(0, None)], "rate": [(0.1, 0.7), (5, None)]},
    "text that looks like SQL": {"kind": ["'; DROP TABLE t; --", "rare", None], SQL: [0, 2, None]},
    "times": {
        "when": [("2024-03-31 03:00:00.000025", "2024-07-01")],
        "local": [("2024-03-31 02:30", None), None],
        "day": [(datetime.date(1969, 12, 25), "1970-02-01 12:00")],
    },
    "decimals, flags and numbers as text": {
        "price": [(3.07, 12.49)],
        "paid": [True],
        PATTERN: [(4, 22), None],
    },
    "nothing": {"id": [(0, 1)]},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_files(TABLE, tmp_path_factory.mktemp("engines") / "table")


@pytest.fixture(scope="module", params=ENGINES)
def source(request):
    with started(request.param) as source:
        yield source


@pytest.fixture(scope="module")
def lazy(source, folder):
    return source.read(folder)


def opened(lazy, sampled):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine_rows, "SAMPLE_ROWS", sampled)
        return open_rows(lazy, True, lambda *_: True)


@pytest.fixture(scope="module")
def estimated(lazy):
    """With a small sample, so that no answer can come from it by mistake."""
    return opened(lazy, SAMPLED)


@pytest.fixture(scope="module")
def whole(lazy):
    """With every row in the sample, so that bins have the edges that they have in memory."""
    return opened(lazy, ROWS)


def texts(table, name):
    return cell_texts(table.columns[name], np.arange(table.n_rows))


def brushed(rows, brushes):
    checked = pcp.ParallelCoordinates(TABLE, brushes=brushes).brushes
    return Filter([Brushed(rows.sample.columns[name], brush) for name, brush in checked.items()])


def coarse(rows, name):
    return Bins.by_code(Scale(rows.sample.columns[name]), 17, (np.arange(2**16) + 4095) // 4096)


def test_the_sample_is_small_even_and_misses_nothing(estimated):
    sample = estimated.sample
    assert (estimated.n_rows, sample.names) == (ROWS, AXES)
    assert SAMPLED * 0.9 < estimated.n_uniform <= sample.n_rows < ROWS / 3
    for name in AXES:
        column, wanted = sample.columns[name], MEMORY.sample.columns[name]
        for part in ("kind", "categories", "has_infinity"):
            assert getattr(column, part) == getattr(wanted, part), (name, part)
        ends = [Scale(each).codes for each in (column, wanted)]
        assert estimated.summary(name).missing == MEMORY.summary(name).missing, name
        for pick in (np.argmin, np.argmax):
            found = [pick(np.where(np.isin(c, [0, 16, 65520]), 30_000, c)) for c in ends]
            if not column.is_category and name != "mass":
                assert texts(sample, name)[found[0]] == texts(MEMORY.sample, name)[found[1]], name
    assert sample.columns["mass"].extent == MEMORY.sample.columns["mass"].extent
    assert texts(sample, "kind").count("rare") == 3
    thirds = np.histogram(Scale(sample.columns["when"]).positions()[: estimated.n_uniform], 3)[0]
    assert thirds == pytest.approx([SAMPLED / 3] * 3, abs=4)


def test_the_sample_is_seeded(lazy, estimated):
    assert texts(opened(lazy, SAMPLED).sample, "id") == texts(estimated.sample, "id")


def test_classes_and_blanks_are_counted_exactly_without_a_query(estimated):
    for name in ("kind", "paid", SQL, PATTERN, "rate"):
        counts = estimated.counts([coarse(estimated, name)])
        assert counts.tolist() == MEMORY.counts([coarse(MEMORY, name)]).tolist(), name
    assert estimated.counts([coarse(estimated, "mass")])[0] == MEMORY.summary("mass").missing


@pytest.mark.parametrize("brushes", BRUSHES.values(), ids=BRUSHES)
def test_brushes_select_and_count_the_same_rows(source, estimated, brushes):
    rows, wanted = estimated.exact, brushed(MEMORY, brushes)
    where = brushed(rows, brushes)
    ids = sorted(IDS[wanted.mask(MEMORY.sample)])
    assert bool(ids) == (brushes is not BRUSHES["nothing"])
    assert sorted(source.ids(rows.filtered(where))) == ids
    assert rows.count(where) == len(ids)
    names = [*brushes, "kind"][:3]
    counts = rows.counts([coarse(rows, name) for name in names], where)
    assert np.array_equal(counts, MEMORY.counts([coarse(MEMORY, name) for name in names], wanted))


@pytest.mark.parametrize(
    ("kinds", "fill"),
    [
        ({"mass": "log", "id": "linear", "when": "linear"}, {}),
        ({"kind": "linear", "rate": "linear", "day": "linear", PATTERN: "linear"}, {"kind": 0.4}),
        ({"mass": "quantile", "price": "linear"}, {"mass": 0.5}),
    ],
)
def test_linear_brushes_select_the_same_rows(source, whole, kinds, fill):
    def condition(rows):
        scales = [Scale(rows.sample.columns[name], kind) for name, kind in kinds.items()]
        weights = dict(zip(kinds, (1, -1, 0.5, -0.5), strict=False))
        return Filter([SumWithin(scales, weights, fill, (-0.1234, 0.3456))])

    ids = sorted(IDS[condition(MEMORY).mask(MEMORY.sample)])
    assert 100 < len(ids) == whole.exact.count(condition(whole))
    if "quantile" in kinds.values():
        with pytest.raises(pcp.InputError, match="linear, robust or log scale"):
            whole.exact.filtered(condition(whole))
    else:
        assert sorted(source.ids(whole.exact.filtered(condition(whole)))) == ids


def test_moments(estimated):
    def moments(rows):
        scales = [Scale(rows.sample.columns["mass"], "log"), Scale(rows.sample.columns["id"])]
        return np.array(rows.moments(scales, EVERY_ROW))

    assert moments(estimated.exact) == pytest.approx(moments(MEMORY))


@pytest.mark.parametrize(("by", "down"), [("mass", True), ("id", False)])
def test_first_rows(estimated, by, down):
    brushes = BRUSHES["text that looks like SQL"]
    names = ["id", "note", "when", "kind"]
    found, wanted = (
        rows.first_rows(brushed(rows, brushes), 40, names, by, down)
        for rows in (estimated.exact, MEMORY)
    )
    assert [texts(found, name) for name in names] == [texts(wanted, name) for name in names]


@pytest.mark.parametrize(
    ("measure", "options"),
    [
        ("mutual_information", {}),
        ("chi_square", {"missing": "bin"}),
        ("ncc", {}),
        ("mutual_information", {"binning": "width", "bins": 6}),
        ("pearson", {}),
        ("euclidean", {}),
    ],
)
def test_weights_are_those_of_the_table_in_memory(whole, measure, options):
    found, wanted = (pcp.weights(data, measure, **options) for data in (whole, TABLE))
    assert (found.n_rows, found.notices) == (ROWS, wanted.notices)
    for part in ("values", "opposed", "shared_rows", "p_values", "beats_chance"):
        assert getattr(found, part) == pytest.approx(getattr(wanted, part), abs=1e-9), part


def test_weights_count_every_row_though_the_sample_is_small(estimated):
    # Moments are exact. Counts are too, but between edges that so small a sample places roughly.
    for measure, slack in (("gaussian", 1e-9), ("mutual_information", 0.12)):
        found, wanted = (pcp.weights(data, measure) for data in (estimated, TABLE))
        assert found.n_rows == ROWS
        assert found.values == pytest.approx(wanted.values, abs=slack / 12, rel=slack)
        assert np.array_equal(found.shared_rows, wanted.shared_rows)
    order = pcp.find_order(estimated, measure="spearman")
    assert order.n_rows == estimated.sample.n_rows
    assert f"a sample: {order.n_rows} of the 3,000 rows" in order.notices[0]


def test_excluding_keeps_the_blanks_that_no_brush_picked(source, lazy, estimated):
    plot, usual = (pcp.ParallelCoordinates(data, color="kind") for data in (estimated, TABLE))
    for each in (plot, usual):
        each.brushes = BRUSHES["no NaN in an open range"]
        each.exclude()
        each.brushes = {"mass": [(None, 3), None], "paid": [True]}
        each.keep()
        each.brushes = {"price": (3.07, None)}
    assert TABLE["mass"].filter(usual.selected).null_count
    assert Page(plot).state["_paint"]["swatches"] == Page(usual).state["_paint"]["swatches"]
    assert plot.selected_count == usual.selected_count
    assert type(plot.selection()) is type(lazy)
    assert sorted(source.ids(plot.selection())) == sorted(IDS[usual.selected])


def test_a_plot_does_the_main_job(source, lazy, estimated):
    brushes = BRUSHES["numbers and blanks"]
    plot, usual = (
        pcp.ParallelCoordinates(data, color="kind", brushes=brushes) for data in (estimated, TABLE)
    )
    page, wanted = Page(plot), Page(usual)
    assert page.state["_engine"]["selected"] is None
    assert page.state["_paint"]["swatches"] == wanted.state["_paint"]["swatches"]
    page.send("count")
    page.wait_for(lambda: page.state["_engine"]["isCounted"])
    assert page.state["_engine"]["selected"] == plot.selected_count == usual.selected_count
    assert len(page.state["_gap_slots"]) == 2 * (len(AXES) - 1)
    assert type(plot.selection()) is type(lazy)
    assert sorted(source.ids(plot.selection())) == sorted(IDS[usual.selected])
    table = pd.read_csv(io.StringIO(page.ask("csv")["answer"]))
    assert sorted(table.id) == sorted(IDS[usual.selected])
    with pytest.raises(pcp.InputError, match=r"selection\(\).*selected_count"):
        plot.selected  # noqa: B018
    found, best = (each.optimize(rows="selected", measure="pearson") for each in (plot, usual))
    assert (found.n_rows, found.is_optimal) == (usual.selected_count, True)
    assert found.score == pytest.approx(best.score)
    assert page.state["_weights"]["rows"] == usual.selected_count
    plot.close()


@pytest.mark.slow
def test_the_front_of_a_sample_holds_the_true_one_and_keeping_it_finds_that(source, estimated):
    plot = pcp.ParallelCoordinates(estimated)
    plot.select_front({"price": "min", "paid": "max", "local": "min"})
    front = set(IDS[pcp.pareto_rank(TABLE, plot.objectives) == 0])
    assert front < set(source.ids(plot.selection()))
    assert plot.selected_count < ROWS / 4
    assert "The front goes by the sample" in " ".join(plot.notices)
    plot.keep()
    plot.select_front()
    assert set(source.ids(plot.selection())) == front
    assert plot.selected_count == len(front)


def test_a_small_lazy_table_is_collected(lazy):
    plot = pcp.ParallelCoordinates(lazy, brushes=BRUSHES["nothing"] | {"id": [(0, 2**62 + 4)]})
    assert plot.selected.sum() == len(plot.selection()) == 5
