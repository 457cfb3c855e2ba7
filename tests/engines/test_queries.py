"""Joins, rewritten files, long brushes, collations and session zones give pandas' rows."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support.engines import PATTERN, SQL, awkward_table, spark_with_connect, started, write_files
from support.kernel import Page

import pcpwidget as pcp
from pcpwidget.engines import open_rows
from pcpwidget.rows.filters import Filter, SumWithin
from pcpwidget.scales.scale import Scale

N = 3000
RNG = np.random.default_rng(1)
PEOPLE = pd.DataFrame(
    {
        "id": np.arange(N),
        "age": RNG.integers(18, 90, N),
        "income": RNG.integers(1000, 9000, N),
        "color": RNG.choice(["red", "Red", "RED", "blue"], N),
    }
)
VISITS = pd.DataFrame({"id": np.arange(0, N, 2), "age": RNG.integers(0, 9, N // 2)})
VISITS["cost"] = RNG.random(N // 2)
IN_PYTHON = ("duckdb", "polars", "dask")
SPARK = ("spark", "spark_connect")


@pytest.fixture(scope="module")
def spark_sources():
    with spark_with_connect() as sources:
        yield sources


@pytest.fixture(scope="module")
def source(request):
    if request.param in SPARK:
        yield request.getfixturevalue("spark_sources")[request.param]
    else:
        with started(request.param) as source:
            yield source


def on(*names):
    """Return a mark that runs a test on these engines."""
    params = [pytest.param(name, marks=[pytest.mark.slow] * (name in SPARK)) for name in names]
    return pytest.mark.parametrize("source", params, indirect=True)


@pytest.fixture
def lazy(source, tmp_path):
    """Return a function that writes a pandas frame to Parquet and opens it in the engine."""

    def written(frame, name="table"):
        (tmp_path / name).mkdir(exist_ok=True)
        table = pa.Table.from_pandas(frame, preserve_index=False).replace_schema_metadata()
        pq.write_table(table, tmp_path / name / "part.parquet")
        return source.read(tmp_path / name)

    return written


def check_rows(source, plot, wanted):
    """Check the count and the selection of a plot against the rows of a pandas frame."""
    rows = plot.selection()
    ids = rows["id"] if isinstance(rows, pa.Table) else source.ids(rows)
    assert sorted(np.asarray(ids).tolist()) == sorted(wanted.id)
    assert 0 < plot.selected_count == len(wanted)


def joined(source, left, right):
    return left.merge(right, on="id") if source.name == "dask" else left.join(right, "id")


@on(*IN_PYTHON, "spark_connect")
def test_a_join_has_its_own_values_on_each_axis(source, lazy):
    visits = VISITS.rename(columns={"age": "nights"})
    table = joined(source, lazy(PEOPLE, "people"), lazy(visits, "visits"))
    wanted = PEOPLE.merge(visits, on="id")
    plot = pcp.ParallelCoordinates(table, pushdown=True, brushes={"nights": (2, 4)})
    page = Page(plot)
    found = pd.DataFrame({name: page.cells(name) for name in wanted}).astype(wanted.dtypes)
    pd.testing.assert_frame_equal(found.sort_values("id", ignore_index=True), wanted)
    check_rows(source, plot, wanted[wanted.nights.between(2, 4)])


@on("duckdb", *SPARK)
@pytest.mark.parametrize("pushdown", [False, True])
def test_a_join_may_repeat_a_name(source, lazy, pushdown):
    table = joined(source, lazy(PEOPLE, "people"), lazy(VISITS, "visits"))
    brushes = {"age": (30, 60), "age (2)": (2, 4)}
    plot = pcp.ParallelCoordinates(table, pushdown=pushdown, brushes=brushes)
    wanted = PEOPLE.merge(VISITS, on="id")
    check_rows(source, plot, wanted[wanted.age_x.between(30, 60) & wanted.age_y.between(2, 4)])
    rows = plot.selection()
    assert (rows.columns if pushdown else rows.column_names) == table.columns


@on("duckdb")
def test_a_brush_applies_after_the_limit_of_a_join(source, lazy):
    table = joined(source, lazy(PEOPLE, "people"), lazy(VISITS[["id", "cost"]], "visits"))
    wanted = PEOPLE.merge(VISITS[["id", "cost"]])
    for query, rows in ((table.sort("id"), wanted), (table.sort("id").limit(50), wanted[:50])):
        plot = pcp.ParallelCoordinates(query, pushdown=True, brushes={"age": (30, 60)})
        check_rows(source, plot, rows[rows.age.between(30, 60)])


@on("polars")
def test_a_file_that_polars_would_misread_is_refused(source, lazy):
    plot = pcp.ParallelCoordinates(lazy(PEOPLE), pushdown=True, brushes={"age": (30, 40)})
    lazy(PEOPLE)
    check_rows(source, plot, PEOPLE[PEOPLE.age.between(30, 40)])
    rewritten = lazy(PEOPLE[["id", "income", "age", "color"]])
    plot.brushes = {"age": (50, 60)}
    for ask in (plot.selection, lambda: plot.selected_count):
        with pytest.raises(pcp.EngineError, match=r"part.parquet was rewritten.*set_data"):
            ask()
    plot.set_data(rewritten)
    check_rows(source, plot, PEOPLE[PEOPLE.age.between(50, 60)])


@on("duckdb", "dask", "spark_connect")
def test_a_rewritten_file_is_read_by_name(source, lazy):
    plot = pcp.ParallelCoordinates(lazy(PEOPLE), pushdown=True)
    lazy(PEOPLE[["id", "income", "age", "color"]])
    plot.brushes = {"age": (30, 40)}
    wanted = PEOPLE[PEOPLE.age.between(30, 40)]
    check_rows(source, plot, wanted)
    plot.keep()
    assert sorted(map(int, Page(plot).cells("income"))) == sorted(wanted.income)


@on(*IN_PYTHON, "spark_connect")
def test_a_brush_may_list_a_thousand_values(source, lazy):
    frame = pd.DataFrame(
        {
            "id": 2**62 + np.arange(N),
            "rate": np.append(RNG.random(N - 2), [-0.0, np.nan]).astype(np.float32),
            "at": np.datetime64("2024-01-01", "us") + RNG.integers(0, 10**13, N),
            "code": [f"c{i % 1500}" for i in range(N)],
        }
    )
    lists = {name: frame[name].iloc[RNG.permutation(N - 2)[:1000]].tolist() for name in frame}
    lists["rate"].append(0.0)
    plot = pcp.ParallelCoordinates(lazy(frame), pushdown=True, brushes=lists)
    is_listed = np.all([frame[name].isin(values) for name, values in lists.items()], axis=0)
    check_rows(source, plot, frame[is_listed])
    plot.brushes = {"rate": [(0, 0), (0.5, 0.5), None]}
    check_rows(source, plot, frame[-2:])


@on(*IN_PYTHON, "spark_connect")
def test_a_brush_may_have_many_ranges(source, lazy):
    # A chain of 80 is too deep for protobuf, and one of 700 for the others.
    stop = 4 * (80 if source.name == "spark_connect" else 700)
    ranges = [(start, start + 1) for start in range(0, stop, 4)]
    plot = pcp.ParallelCoordinates(lazy(PEOPLE), pushdown=True, brushes={"id": ranges})
    check_rows(source, plot, PEOPLE[(PEOPLE.id < stop) & (PEOPLE.id % 4 < 2)])


@on(*IN_PYTHON, "spark_connect")
def test_a_front_may_have_many_rows(source, lazy):
    ids = np.arange(600)
    # The first 60 rows trade one objective against the other, and each beats nine later rows.
    frame = pd.DataFrame({"id": ids, "cost": ids % 60 + ids // 60, "time": 60 - ids % 60})
    plot = pcp.ParallelCoordinates(lazy(frame), pushdown=True)
    plot.select_front({"cost": "min", "time": "min"})
    check_rows(source, plot, frame[:60])


@on("duckdb", "spark_connect")
def test_a_tours_box_may_weigh_many_columns(source, lazy):
    values = RNG.integers(0, 2, (200, 50))
    frame = pd.DataFrame(values).add_prefix("x").assign(id=range(200))
    rows = open_rows(lazy(frame), True, lambda *_: True)
    names = list(frame)[:50]
    scales = [Scale(rows.sample.columns[name]) for name in names]
    box = Filter([SumWithin(scales, dict.fromkeys(names, 1), {}, (19.5, 25.5))])
    wanted = frame.id[frame[names].sum(axis=1).between(20, 25)]
    assert sorted(source.ids(rows.exact.filtered(box))) == wanted.tolist()


@on("duckdb", "spark_connect")
def test_a_collation_does_not_widen_a_brush(source, lazy):
    if source.name == "duckdb":
        table = lazy(PEOPLE).project("id, color collate nocase as color")
    else:
        table = lazy(PEOPLE).selectExpr("id", "color collate utf8_lcase as color")
    plot = pcp.ParallelCoordinates(table, pushdown=True)
    for colors in (["red"], ["RED", "blue"]):
        plot.brushes = {"color": colors}
        check_rows(source, plot, PEOPLE[PEOPLE.color.isin(colors)])


@on("duckdb", *SPARK)
@pytest.mark.parametrize(("zone", "meant"), [("PST", "America/Los_Angeles"), ("GMT+8", "+08:00")])
def test_times_are_in_the_sessions_zone(source, lazy, zone, meant):
    def set_zone(name):
        source.session.sql(f"SET TIME ZONE '{name}'")

    at = pd.date_range("2024-06-30", periods=72, freq="h", tz="UTC", unit="us")
    frame = pd.DataFrame({"id": range(72), "at": at})
    wanted = frame[frame["at"].dt.tz_convert(meant).dt.day == 1]
    if source.name == "duckdb" and zone == "GMT+8":
        pytest.importorskip("duckdb", "2")
    set_zone(zone)
    try:
        for pushdown in (None, False, True):
            brushes = {"at": ("2024-07-01 00:00", "2024-07-01 23:00")}
            plot = pcp.ParallelCoordinates(lazy(frame), pushdown=pushdown, brushes=brushes)
            check_rows(source, plot, wanted)
            assert plot.notices == []
    finally:
        set_zone("Europe/Berlin")


@on("spark")
@pytest.mark.parametrize("pushdown", [None, True])
def test_spark_intervals_of_months_are_text_or_left_out(source, lazy, pushdown):
    table = lazy(PEOPLE).selectExpr("*", "make_ym_interval(0, cast(id % 2 as int)) as term")
    plot = pcp.ParallelCoordinates(table, columns=["id", "age"], pushdown=pushdown)
    plot.brushes = {"age": (30, 40)}
    check_rows(source, plot, PEOPLE[PEOPLE.age.between(30, 40)])
    brushes = {"term": ["INTERVAL '0-1' YEAR TO MONTH"]}
    plot = pcp.ParallelCoordinates(table, pushdown=pushdown, brushes=brushes)
    check_rows(source, plot, PEOPLE[PEOPLE.id % 2 == 1])
    assert "type of 'term', so the values are read as text" in " ".join(plot.notices)


@on(*IN_PYTHON, *SPARK)
def test_a_limit_on_rows_in_no_order_has_a_notice(source, lazy):
    def notices(table):
        first = table.head(50, -1, compute=False) if source.name == "dask" else table.limit(50)
        return " ".join(pcp.ParallelCoordinates(first, pushdown=True).notices)

    table = joined(
        source, lazy(PEOPLE[["id", "age"]], "people"), lazy(VISITS[["id", "cost"]], "visits")
    )
    assert "sort it before the limit, or materialise it" in notices(table)
    in_order = table.sort_values("id") if source.name == "dask" else table.sort("id")
    assert notices(in_order) == ""


@on("spark_connect")
def test_spark_connect_counts_and_orders_an_awkward_table(source, tmp_path):
    table = awkward_table()
    brushes = {
        "mass": [(0.5, 30), None],
        "kind": ["'; DROP TABLE t; --", "rare", None],
        "local": ("2024-03-31 02:30", None),
        "price": (3.07, 12.49),
        SQL: [0, 2, None],
        PATTERN: [(4, 22), None],
    }
    lazy = source.read(write_files(table, tmp_path / "table"))
    plot = pcp.ParallelCoordinates(lazy, pushdown=True, brushes=brushes)
    usual = pcp.ParallelCoordinates(table, brushes=brushes)
    check_rows(source, plot, usual.selection().to_pandas())
    assert plot.optimize().score == pytest.approx(usual.optimize().score)


@on("spark")
def test_pandas_on_spark_names_the_fix(source, lazy):
    pytest.importorskip("pyspark.pandas", exc_type=ImportError)  # It needs pandas 2.
    source.session.conf.set("spark.sql.ansi.enabled", "false")
    try:
        with pytest.raises(pcp.InputError, match=r"pass data.to_spark\(\)"):
            pcp.ParallelCoordinates(lazy(PEOPLE).pandas_api())
    finally:
        source.session.conf.unset("spark.sql.ansi.enabled")


@on(*SPARK)
def test_a_failure_on_a_spark_worker_keeps_its_message(source, lazy):
    def fail(batches):
        raise ValueError("the cause")

    table = lazy(PEOPLE).mapInArrow(fail, "id long")
    with pytest.raises(pcp.EngineError, match=r"(?s)^Spark failed: .*ValueError: the cause"):
        pcp.ParallelCoordinates(table)
