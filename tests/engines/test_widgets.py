"""What widgets do with any table in an engine, here DuckDB's."""

import json

import duckdb
import numpy as np
import pyarrow as pa
import pytest
from PIL import Image
from support.engines import ROWS, SQL, awkward_table, write_files
from support.kernel import Page

import pcpwidget as pcp
from pcpwidget.engines import opening
from pcpwidget.engines import rows as engine_rows
from pcpwidget.engines.backends.on_duckdb import DuckDB
from pcpwidget.view.derived.facets import selected_counts
from pcpwidget.view.derived.gap_counts import gap_requests
from pcpwidget.widgets import opening as widget_opening

TABLE = awkward_table()
FRAME = TABLE.to_pandas()
AXES = ["mass", "kind", "rate", "price", "when"]
BRUSHES = {"mass": [(1, 9)]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_files(TABLE, tmp_path_factory.mktemp("engines") / "table")


@pytest.fixture
def lazy(folder, monkeypatch):
    monkeypatch.setattr(engine_rows, "SAMPLE_ROWS", 300)
    monkeypatch.setattr(widget_opening, "MAX_SHOWN_CELLS", 0)
    with duckdb.connect() as connection:
        yield connection.read_parquet(f"{folder}/*.parquet")


@pytest.fixture
def scans(monkeypatch):
    """The columns of each real scan, as it starts."""
    seen, total = [], DuckDB.total

    def noted(self, tally, scan):
        seen.append([self.labels[place] for place in scan.places])
        return total(self, tally, scan)

    monkeypatch.setattr(DuckDB, "total", noted)
    return seen


def counted(plot):
    page = Page(plot)
    page.send("count")
    return settled(page)


def settled(page):
    page.wait_for(lambda: page.state["_engine"]["isCounted"] and not page.state["_job_states"])
    return page


def test_size_decides_where_a_table_stays(lazy, monkeypatch):
    monkeypatch.setattr(widget_opening, "MAX_SHOWN_CELLS", 10**6)
    monkeypatch.setattr(widget_opening, "MAX_ROWS", ROWS - 1)
    assert type(pcp.ParallelCoordinates(lazy).selection()) is type(lazy)
    assert pcp.ParallelCoordinates(lazy.limit(ROWS - 1)).selected.sum() == ROWS - 1
    assert type(pcp.ParallelCoordinates(lazy.limit(9), pushdown=True).selection()) is type(lazy)
    with pytest.raises(pcp.LimitError, match="past the limit"):
        pcp.ParallelCoordinates(lazy, pushdown=False)
    with pytest.raises(pcp.InputError, match="needs a DuckDB relation"):
        pcp.ParallelCoordinates(FRAME, pushdown=True)
    with pytest.raises(pcp.InputError, match="None, True or False"):
        pcp.ParallelCoordinates(lazy, pushdown="yes")


def test_only_the_columns_named_are_read(lazy, scans):
    plot = pcp.ParallelCoordinates(lazy, columns=["rate", "mass"], color="kind", hover="note")
    assert scans == [["mass", "rate", "kind", "note"]]
    assert "other 8 columns are not read" in " ".join(plot.notices)
    with pytest.raises(pcp.InputError, match="did you mean 'mass'"):
        pcp.ParallelCoordinates(lazy, columns=["mas"])


def test_gaps_hold_every_row_in_its_own_bins(lazy):
    plot = pcp.ParallelCoordinates(lazy, columns=AXES, color="paid", facet=SQL, brushes=BRUSHES)
    usual = Page(pcp.ParallelCoordinates(TABLE, columns=AXES))
    scene = plot._counting.complete()
    strips = FRAME[SQL].fillna(4).astype(int)
    for wanted in gap_requests(scene, plot._gaps(scene)):
        gap = scene.workspace.counts.known_gap(wanted)
        rows = FRAME.mass.between(1, 9) if wanted.is_brushed else np.ones(ROWS, bool)
        cells = []
        for name, levels in zip(gap.names, gap.levels, strict=True):
            codes = usual.codes(name)
            cells.append(np.searchsorted(levels.lows, codes, "right") - 1)
        expected = np.zeros_like(gap.cells())
        np.add.at(expected, tuple(c[rows] for c in (*cells, FRAME.paid.astype(int), strips)), 1)
        assert np.array_equal(gap.cells(), expected)


def test_nothing_is_counted_unseen_or_twice(lazy, scans):
    plot = pcp.ParallelCoordinates(lazy, columns=AXES)
    plot.update(flipped=["mass"], scales={"mass": "log"}, histograms=True)
    assert len(scans) == 1
    page = counted(plot)
    sent = len(page.messages)
    page.send("set", changes={"order": ["kind", "mass", "rate", "price", "when"]})
    settled(page)
    assert scans[1:] == [AXES, ["mass", "rate"]]
    gaps = {name for m in page.messages[sent:] for name in m["state"] if name[5:].isdigit()}
    assert len(gaps) == 1
    page.send("undo")
    page.send("set", changes={"flipped": [], "axis_shape": "arc", "lines": "curved"})
    assert page.state["_engine"]["isCounted"]
    assert len(scans) == 3


def test_an_earlier_brushs_counts_are_never_shown(lazy):
    plot = pcp.ParallelCoordinates(lazy, columns=AXES, brushes=BRUSHES)
    page, heard = counted(plot), []
    plot.observe(lambda change: heard.append(change.new), "selected_count")
    for high in (20, 30, 40):
        plot.brushes = {"mass": [(1, high)]}
        gaps = [page.state[slot] for slot in page.state["_gap_slots"]]
        is_known = page.state["_engine"]["selected"] is not None
        assert any(gap["isBrushed"] for gap in gaps) == is_known
    settled(page)
    assert heard[-1] == page.state["_engine"]["selected"] == FRAME.mass.between(1, 40).sum()
    assert set(heard) <= {FRAME.mass.between(1, high).sum() for high in (20, 30, 40)}


def test_bars_are_of_the_sample_until_optimize_weighs_every_row(lazy, scans):
    plot = pcp.ParallelCoordinates(lazy, columns=AXES)
    page = Page(plot)
    assert page.state["_weights"]["isSample"]
    assert "Optimize weighs them all" in " ".join(plot.notices)
    found = plot.optimize(sort_categories=True)
    assert (found.n_rows, found.is_optimal, len(scans)) == (ROWS, True, 2)
    assert "decided the order of categories" in found.notices[0]
    assert plot.score == pytest.approx(found.score)
    assert not page.state["_weights"]["isSample"]
    assert page.state["_result"]["isOptimal"]
    plot.optimize(measure="spearman")
    assert page.state["_weights"]["isSample"]


def test_a_first_look_gives_way_to_the_survey(lazy, monkeypatch):
    monkeypatch.setattr(opening, "FIRST_LOOK_CELLS", 0)
    monkeypatch.setattr(opening, "_SLICE_ROWS", 2)
    plot = pcp.ParallelCoordinates(lazy, columns=AXES, color="kind")
    page = Page(plot)
    assert page.state["_engine"]["isFirstLook"]
    assert "rare" not in page.axis("kind")["categories"]
    page.send("set", changes={"flipped": ["rate"]})
    page.send("optimize", method="optimal", options={})
    page.wait_for(lambda: page.state["_result"])
    settled(page)
    assert "rare" in page.axis("kind")["categories"]
    assert page.state["_weights"]["rows"] == ROWS
    assert [plot.undo(), plot.flipped, plot.undo(), plot.flipped] == [True, ["rate"], True, []]
    assert pcp.ParallelCoordinates(lazy, brushes={"kind": ["rare"]}).selected_count == 3
    plot = pcp.ParallelCoordinates(lazy)
    plot.brushes = {"kind": ["rare"]}
    assert len(plot.selection()) == 3


def test_the_row_table_comes_from_every_row(lazy):
    page = counted(pcp.ParallelCoordinates(lazy, brushes=BRUSHES))
    page.send("list", names=["id", "note"], by="id", down=True)
    page.wait_for(lambda: page.state.get("_listing"))
    wanted = FRAME[FRAME.mass.between(1, 9)].sort_values("id", ascending=False)[:500]
    assert page.state["_listing"]["values"] == [list(wanted.id.astype(str)), list(wanted.note)]


def test_view_states_pass_between_memory_and_an_engine(lazy):
    settings = {"brushes": BRUSHES, "color": "kind", "scales": {"mass": "log"}}
    usual = pcp.ParallelCoordinates(TABLE, **settings)
    usual.brush_slope("rate", "price", 0, 0.3)
    plot = pcp.ParallelCoordinates(lazy)
    plot.restore(json.dumps(usual.view_state()))
    assert plot.view_state() == usual.view_state()
    assert plot.selected_count == len(plot.selection()) == usual.selected_count
    names = {"df": lazy}
    exec(pcp.ParallelCoordinates(lazy, pushdown=True, **settings).to_python(), names)
    assert names["plot"].selected_count == FRAME.mass.between(1, 9).sum()
    plot.set_data(TABLE)
    assert plot.selected.sum() == usual.selected_count


def test_other_widgets(lazy):
    comparison = pcp.compare(lazy, columns=AXES)
    assert comparison.table[-1]["share_of_optimum"] == 1
    assert comparison.table[-1]["score"] == pytest.approx(
        pcp.find_order(lazy, columns=AXES, pushdown=True).score
    )
    assert len(counted(comparison).state["_gap_slots"]) > len(AXES) - 1
    widgets = [make(lazy, columns=AXES) for make in (pcp.ParallelCoordinates3D, pcp.GrandTour)]
    pcp.link(comparison, *widgets)
    comparison.brushes = BRUSHES
    for widget in widgets:
        assert "The picture is of a sample" in widget.notices[-1]
        assert widget.selected_count == FRAME.mass.between(1, 9).sum()


@pytest.mark.parametrize(
    ("settings", "way_out"),
    [
        ({"color": np.zeros(ROWS)}, "add it as a column"),
        ({"color": "neighbors"}, "add it as a column"),
        ({"order": ["note", "mass"]}, "cast it there"),
        ({"color": "note"}, "cast it there"),
    ],
)
def test_what_cannot_work_names_the_way_out(lazy, settings, way_out):
    plot = pcp.ParallelCoordinates(lazy)
    before = plot.view_state()
    with pytest.raises(pcp.InputError, match=way_out):
        plot.update(**settings)
    assert plot.view_state() == before


ODD_TABLES = {
    "no rows": "select 1.5::double a, 'x' b where false",
    "one column": "select range a from range(50)",
    "constant and blank": "select 1 a, null::double b, null::varchar c, range d from range(50)",
    "one name twice": "select range a, -range as a from range(50)",
    "widest integers": "select (range % 2 * 18446744073709551615)::ubigint a, range::hugeint b, "
    "(range - 9223372036854775808)::bigint c from range(50)",
    "other types": "select range::tinyint a, [range] b, uuid() c, to_days(range::int) d, "
    "make_timestamp_ns(range) e, 'x'::enum('y', 'x') f, "
    "make_timestamp(range * 1000000)::timestamp_s g from range(50)",
}


@pytest.mark.parametrize("query", ODD_TABLES.values(), ids=ODD_TABLES)
def test_odd_tables(query):
    with duckdb.connect() as connection:
        relation = connection.sql(query)
        plot = pcp.ParallelCoordinates(relation, pushdown=True)
        table = pa.table(relation.to_arrow_table())
        if "f" in table.column_names:
            # DuckDB's export forgets that an ENUM has an order.
            enum = pa.DictionaryArray.from_arrays([1] * 50, ["y", "x"], ordered=True)
            table = table.set_column(table.column_names.index("f"), "f", enum)
        page, whole = counted(plot), pcp.ParallelCoordinates(table)
        assert plot.optimize().n_rows == plot.selected_count == whole.selected_count
        for name in plot.order:
            page.drag_brush(name, [(0, 40_000)])
            whole.brushes = plot.brushes
            settled(page)
            assert plot.selected_count == len(plot.selection()) == whole.selected_count, name
            plot.brushes = {}
        plot.close()


@pytest.mark.parametrize(
    "settings",
    [
        {"color": "kind", "histograms": True, "brushes": BRUSHES, "flipped": ["kind"]},
        {"axis_shape": "double-arc", "lines": "ribbons", "facet": "paid", "brushes": BRUSHES},
        {"order": ["mass"], "color": "price"},
    ],
)
def test_a_figure_is_that_of_the_table_in_memory(lazy, settings, tmp_path):
    def drawn(data):
        plot = pcp.ParallelCoordinates(data, columns=AXES, measure="pearson", **settings)
        plot.optimize("table", columns=plot.order)
        figure = plot.to_matplotlib()
        figure.savefig(tmp_path / "figure.png", dpi=64)
        picture = Image.open(tmp_path / "figure.png").convert("L").reduce(8)
        texts = [text.get_text() for text in figure.axes[0].texts if "rows" in text.get_text()]
        return 255 - np.asarray(picture, float), texts

    (found, counts), (wanted, wanted_counts) = drawn(lazy), drawn(TABLE)
    assert counts == wanted_counts
    assert np.abs(found - wanted).sum() < 0.1 * wanted.sum()


def test_a_previews_estimate_for_a_facet_is_not_kept_for_the_figure():
    table = duckdb.sql("select hash(range) % 1000 km, range % 3 vendor from range(500000)")
    plot = pcp.ParallelCoordinates(table, facet="vendor", brushes={"km": (0, 300)}, pushdown=True)
    estimates = selected_counts(plot._current_scene())
    exact = table.df().query("km <= 300").groupby("vendor").size().tolist()
    assert estimates != exact == selected_counts(plot._counting.complete())
