"""Enums, infinite times, string views and pandas' own types are read as they are in memory."""

import io

import dask.dataframe
import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from support.kernel import Page

import pcpwidget as pcp
from pcpwidget.table.containers.session_zones import arrow_zone

N = 400
RNG = np.random.default_rng(2)
SIZES = ["small", "medium", "large", "huge"]
FRAME = pd.DataFrame(
    {
        "id": np.arange(N),
        "size": pd.Categorical(RNG.choice([*SIZES[:3], None], N), SIZES, ordered=True),
        "month": pd.period_range("2020-01", periods=N, freq="M").where(RNG.random(N) < 0.9),
        "mass": RNG.random(N) * 20,
    },
    pd.Index([f"run {i:03}" for i in range(N)], name="run"),
)


@pytest.fixture
def connection():
    with duckdb.connect() as connection:
        yield connection


def check_as_in_memory(lazy, eager, ids):
    """Check each axis, and the rows of brushes on it, against a plot of the table in memory."""
    plot, usual = pcp.ParallelCoordinates(lazy, pushdown=True), pcp.ParallelCoordinates(eager)
    page, wanted = Page(plot), Page(usual)
    assert (plot.order, plot.notices) == (usual.order, usual.notices)
    for name in usual.order:
        assert page.axis(name) == wanted.axis(name), name
        for span, missing in (((1, 30_000), True), ((30_001, 65_535), False)):
            page.drag_brush(name, [span], missing)
            usual.brushes = plot.brushes
            assert sorted(ids(plot.selection())) == np.asarray(eager["id"])[usual.selected].tolist()
            assert 0 < plot.selected_count == usual.selected_count < len(eager), name
        plot.brushes = {}
    return plot, usual


def duckdb_ids(rows):
    return [row[0] for row in rows.project("id").fetchall()]


def dask_ids(rows):
    return rows["id"].compute().tolist()


@pytest.mark.parametrize("pushdown", [None, False, True])
def test_a_duckdb_enum_keeps_its_order(connection, pushdown):
    frame = FRAME[["id", "size"]].reset_index(drop=True)
    plot = pcp.ParallelCoordinates(connection.from_df(frame), pushdown=pushdown)
    assert Page(plot).axis("size") == Page(pcp.ParallelCoordinates(frame)).axis("size")
    assert Page(plot).axis("size")["categories"] == SIZES
    plot.select_front({"size": "max"})
    assert plot.selected_count == len(plot.selection()) == (frame["size"] == "large").sum()


@pytest.mark.parametrize(
    "kind", ["date", "timestamp", "timestamptz", "timestamp_s", "timestamp_ms", "timestamp_ns"]
)
def test_infinite_times_lie_past_all_others(connection, kind):
    texts = "['-infinity', '1969-12-30', '2024-01-01', null, '2024-06-01', 'infinity']"
    relation = connection.sql(f"select range as id, {texts}[range + 1]::{kind} as t from range(6)")
    plot, _ = check_as_in_memory(relation, relation.to_arrow_table(), duckdb_ids)
    assert "infinite times of 't'" in plot.notices[0]
    for brush, ids in {("2024-02-01", None): [4, 5], (None, "2024-02-01"): [0, 1, 2]}.items():
        plot.brushes = {"t": brush}
        assert (duckdb_ids(plot.selection()), plot.selected_count) == (ids, len(ids))


def test_zoned_nanoseconds_are_exact(connection):
    pytest.importorskip("duckdb", "2")  # Earlier versions hold only microseconds with a zone.
    connection.execute("SET TimeZone = 'Asia/Tokyo'")
    at = pa.array(17 * 10**17 + np.arange(N), pa.timestamp("ns", "Asia/Tokyo"))
    table = pa.table({"id": np.arange(N), "at": at})
    check_as_in_memory(connection.from_arrow(table), table, duckdb_ids)


def test_string_views_are_text(connection):
    words = pa.array(RNG.choice(["a", "b", "c", None], N).tolist(), pa.string_view())
    table = pa.table({"id": np.arange(N), "word": words})
    check_as_in_memory(connection.from_arrow(table), table, duckdb_ids)
    pytest.importorskip("duckdb", "2")  # Earlier versions cannot export views in batches.
    connection.execute("SET arrow_output_version = '1.4'; SET produce_arrow_string_view = true")
    check_as_in_memory(connection.from_arrow(table), table, duckdb_ids)
    nested = connection.sql("select range as id, ['a'] as tags, {'k': 'v'} as more from range(9)")
    assert Page(pcp.ParallelCoordinates(nested, pushdown=True)).cells("tags") == ["['a']"] * 9


def test_dask_reads_a_files_categories_periods_and_index(tmp_path):
    for number, start in enumerate(range(0, N, 150)):
        FRAME[start : start + 150].to_parquet(tmp_path / f"part-{number}.parquet")
    plot, usual = check_as_in_memory(dask.dataframe.read_parquet(tmp_path), FRAME, dask_ids)
    assert Page(plot).state["_table"]["rowNames"] == ["run"]
    for each in (plot, usual):
        each.brushes = {"month": [pd.Period("2021", "Y")]}
    found, wanted = (Page(each).ask("csv")["answer"] for each in (plot, usual))
    assert found == wanted
    assert pd.read_csv(io.StringIO(found)).run[0] == FRAME[FRAME.month.dt.year == 2021].index[0]


@pytest.mark.parametrize(
    "classify",
    [
        lambda mass: pd.cut(mass, [0, 2.5, 10, 15]),
        lambda mass: pd.cut(mass, [0, 5, 15, 20], labels=["low", "mid", "high"]),
        lambda mass: (mass // 5).astype(int).astype(pd.CategoricalDtype([3, 1, 0, 2], True)),
    ],
    ids=["intervals", "labels", "numbers"],
)
def test_dask_keeps_the_order_of_bins(classify):
    frame = FRAME[["id", "mass"]].reset_index(drop=True)
    lazy = dask.dataframe.from_pandas(frame, npartitions=3)
    lazy["bin"] = lazy.mass.map_partitions(classify)
    check_as_in_memory(lazy, frame.assign(bin=classify(frame.mass)), dask_ids)


def test_a_dask_index_can_be_an_axis():
    frame = FRAME[["id", "mass"]].set_axis(pd.date_range("2024", periods=N, name="day"))
    lazy = dask.dataframe.from_pandas(frame, npartitions=3)
    brushes = {"day": ("2024-02-01", "2024-06-30")}
    plot = pcp.ParallelCoordinates(lazy, columns=["day", "mass"], brushes=brushes, pushdown=True)
    assert plot.order == ["day", "mass"]
    assert dask_ids(plot.selection()) == frame.id["2024-02-01":"2024-06-30"].tolist()


@pytest.mark.parametrize(("name", "shown"), [(None, "index"), ("id", "id (index)")])
def test_a_dask_index_may_repeat_and_have_any_name(name, shown):
    frame = FRAME[["id", "mass"]].set_axis(pd.Index(np.repeat(["a", "b"], N // 2), name=name))
    lazy = dask.dataframe.from_pandas(frame.assign(more=1), npartitions=2)
    brushes = {"id": [(3, 4), (300, 300)], "mass": (0, 20)}
    plot = pcp.ParallelCoordinates(lazy, columns=["id", "mass"], brushes=brushes, pushdown=True)
    assert Page(plot).state["_table"]["rowNames"] == [shown]
    assert "other column is not read" in " ".join(plot.notices)
    assert dask_ids(plot.selection()) == [3, 4, 300]


def test_one_brush_on_a_nullable_dask_column_selects_rows_and_not_their_mask():
    frame = FRAME[["id", "mass"]].astype({"mass": "Float64"}).reset_index(drop=True)
    lazy = dask.dataframe.from_pandas(frame.astype({"id": "Int64"}), npartitions=3)
    plot = pcp.ParallelCoordinates(lazy, pushdown=True, brushes={"id": (5, 9)})
    assert plot.selection().compute().mass.tolist() == frame.mass[5:10].tolist()


def test_the_keys_of_a_dask_groupby_name_its_rows():
    frame = pd.DataFrame({"a": np.arange(N) % 3, "b": np.arange(N) % 5, "id": np.arange(N)})
    lazy = dask.dataframe.from_pandas(frame, npartitions=3).groupby(["a", "b"]).min()
    plot = pcp.ParallelCoordinates(lazy, pushdown=True, brushes={"b": (4, 4)})
    assert Page(plot).state["_table"]["rowNames"] == ["a", "b"]
    assert sorted(dask_ids(plot.selection())) == [4, 9, 14]


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("GMT-3", "-03:00"),
        ("UTC+05:30", "+05:30"),
        ("+0545", "+05:45"),
        ("-08:00:00", "-08:00"),
        ("Z", "UTC"),
        ("IST", "Asia/Kolkata"),
        ("Etc/GMT+8", "Etc/GMT+8"),
    ],
)
def test_java_zone_names(name, meant):
    assert arrow_zone(name) == meant
