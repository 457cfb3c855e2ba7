"""A query that fails or does not repeat, or a worker that cannot run it, names cause and fix."""

import subprocess
import sys

import cloudpickle
import duckdb
import polars as pl
import pytest
from support.environments import new_environment, uv

import pcpwidget as pcp
from pcpwidget.engines.shipping import shipped


@pytest.fixture
def connection():
    with duckdb.connect() as connection:
        connection.execute("create table t as select range a, range % 7 b from range(5000)")
        yield connection


def notices(table):
    return " ".join(pcp.ParallelCoordinates(table, pushdown=True).notices)


@pytest.mark.parametrize(
    "query",
    ["from t using sample 500", "select a, random() r from t", "from t order by uuid() limit 99"],
)
def test_a_random_query_has_a_notice(connection, query):
    assert "other rows each time that it runs" in notices(connection.sql(query))
    assert "seed its sample or sort it, or materialise it" in notices(connection.sql(query))
    collected = pcp.ParallelCoordinates(connection.sql(query), brushes={"a": (0, 2500)})
    assert (collected.notices, collected.selected_count) == ([], len(collected.selection()))


@pytest.mark.parametrize(
    "query",
    [
        "from t using sample 500 (reservoir, 1)",
        "from t limit 99",
        "select a as sample, b as limit_speed from t join range(99) r(a) using (a)",
    ],
)
def test_a_query_that_repeats_has_no_notice(connection, query):
    assert notices(connection.sql(query)) == ""


def test_a_sample_of_no_fixed_size_is_refused_or_has_a_notice(connection):
    try:
        said = notices(connection.sql("from t using sample 50% (bernoulli)"))
    except pcp.EngineError as error:  # Only by chance do two runs have as many rows.
        said = str(error)
    assert "seed" in said and "materialise it with create(" in said


def test_a_polars_sample_has_a_notice_unless_it_is_seeded():
    frame = pl.LazyFrame({"a": range(5000)})
    assert "collect().lazy()" in notices(frame.select(pl.col("a").sample(500)))
    assert notices(frame.select(pl.col("a").sample(500, seed=1))) == ""


def panic(frame):
    raise pl.exceptions.PanicException("the cause")


@pytest.mark.parametrize("pushdown", [None, False, True])
def test_polars_failures_are_engine_errors(tmp_path, pushdown):
    (tmp_path / "t.csv").write_text("a,b\n" + "1,2\n" * 500 + "oops,3\n")
    scan = pl.scan_csv(tmp_path / "t.csv")
    panicking = pl.LazyFrame({"a": [1]}).map_batches(panic)
    for table, cause in ((scan, "oops"), (scan.select("c"), '"c"'), (panicking, "the cause")):
        with pytest.raises(pcp.EngineError, match=f"(?s)^polars failed: .*{cause}"):
            pcp.ParallelCoordinates(table, pushdown=pushdown)


def test_functions_that_collect_report_engine_errors_too(connection):
    with pytest.raises(pcp.EngineError, match=r"DuckDB failed: .*the cause"):
        pcp.pareto_rank(connection.sql("select error('the cause') a from t"), {"a": "min"})


@pytest.mark.slow
@pytest.mark.skipif(sys.version_info >= (3, 13), reason="numpy 1 has no wheels for this Python")
def test_a_worker_with_numpy_1_names_the_fix(tmp_path):
    python = new_environment(tmp_path / "worker")
    uv("pip", "install", "--python", python, "numpy<2", "cloudpickle")
    run = "import pickle, sys; pickle.load(sys.stdin.buffer)([])"
    task = cloudpickle.dumps(shipped(len, cloudpickle))
    done = subprocess.run([python, "-I", "-c", run], input=task, capture_output=True)
    assert b'run pip install "numpy>=2" on every worker' in done.stderr
