"""Real engines over a folder of Parquet files, and an awkward table to put in it."""

import datetime
import decimal
import os
import shutil
import socket
import sys
from collections.abc import Callable
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

ENGINES = ("duckdb", "polars", "dask", "spark")
ROWS = 3000
SQL = "x\"); DROP TABLE t; --`'"
PATTERN = "^m.*$"
#: On small tables, compiling code well costs Spark far more than running it.
SPARK_FOR_SMALL_TABLES = {
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
}


class Source(NamedTuple):
    name: str
    #: From a folder of Parquet files to a lazy table, and from a lazy table to its ids.
    read: Callable[[Any], Any]
    ids: Callable[[Any], list[int]]
    #: DuckDB's connection, or Spark's session.
    session: Any = None


def awkward_table(n=ROWS):
    """Sorted by `when`, so that the head says nothing of the tail."""
    rng = np.random.default_rng(0)
    drift = np.linspace(0, 3, n)
    mass = np.exp(drift + rng.normal(size=n))
    mass[rng.random(n) < 0.1] = np.nan
    rate = (drift / 3 + rng.normal(size=n) / 4).round(1).astype(np.float32)
    rate[[3, n // 2]] = np.inf, -np.inf
    kind = rng.choice(np.array(["it's", 'a "b"', "'; DROP TABLE t; --", None], object), n)
    kind[n - 40 : n - 37] = "rare"
    start = datetime.datetime(2024, 3, 30, tzinfo=datetime.UTC)
    hours = [start + datetime.timedelta(hours=i, microseconds=i) for i in range(n)]
    cents = (drift * 500 + rng.integers(0, 400, n)).astype(int).tolist()

    def blanked(values, share, kind=None):
        return pa.array(values, kind, mask=rng.random(n) < share)

    return pa.table(
        {
            "id": 2**62 + rng.permutation(n),
            "mass": blanked(mass, 0.1),
            "rate": rate,
            "kind": pa.array(kind, pa.string()),
            "when": pa.array(hours, pa.timestamp("us", "Europe/Berlin")),
            "local": blanked(np.datetime64("2024-03-31", "us") + rng.integers(0, 10**11, n), 0.1),
            "day": blanked(np.datetime64("1969-12-01") + rng.integers(0, 90, n), 0.05),
            "price": pa.array([decimal.Decimal(c).scaleb(-2) for c in cents], pa.decimal128(9, 2)),
            "paid": pa.array(drift + rng.normal(size=n) > 1.5),
            SQL: blanked(rng.integers(0, 4, n), 0.2, pa.int32()),
            PATTERN: np.where(rng.random(n) < 0.1, "?", (drift * 10).astype(int).astype(str)),
            "note": [f"note {i}" for i in range(n)],
        }
    )


def write_files(table, folder):
    """Write the table as files of uneven sizes, one of them empty."""
    folder.mkdir(exist_ok=True)
    cuts = [0, len(table) // 7, len(table) // 7, len(table) // 2, len(table)]
    for number in range(4):
        part = table.slice(cuts[number], cuts[number + 1] - cuts[number])
        pq.write_table(
            part, folder / f"part-{number}.parquet", row_group_size=max(len(table) // 8, 1)
        )
    return folder


@contextmanager
def started(name):
    with globals()[f"_{name}"]() as parts:
        yield Source(name, *parts)


@contextmanager
def _duckdb():
    import duckdb

    with duckdb.connect() as connection:
        connection.execute("SET TimeZone = 'Europe/Berlin'")
        yield (
            lambda folder: connection.read_parquet(f"{folder}/*.parquet"),
            lambda rows: [row[0] for row in rows.project("id").fetchall()],
            connection,
        )


@contextmanager
def _polars():
    import polars

    yield (
        lambda folder: polars.scan_parquet(f"{folder}/*.parquet"),
        lambda rows: rows.select("id").collect()["id"].to_list(),
    )


@contextmanager
def dask_client(workers=2):
    from distributed import Client, LocalCluster

    options = {"threads_per_worker": 1, "processes": True, "dashboard_address": None}
    with LocalCluster(n_workers=workers, **options) as cluster, Client(cluster) as client:
        yield client


@contextmanager
def _dask():
    import dask.dataframe

    with dask_client():
        yield (
            lambda folder: dask.dataframe.read_parquet(folder),
            lambda rows: rows["id"].compute().tolist(),
        )


@contextmanager
def spark_session(tuning=SPARK_FOR_SMALL_TABLES):
    if not (shutil.which("java") or os.environ.get("JAVA_HOME")):
        pytest.skip("Spark needs Java 17 or later, and none is on the PATH")
    from pyspark.sql import SparkSession

    os.environ["PYSPARK_PYTHON"] = sys.executable
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.sql.session.timeZone": "Europe/Berlin",
        "spark.sql.shuffle.partitions": "2",
        **tuning,
    }
    session = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    try:
        yield session
    finally:
        session.stop()


def _spark_parts(session):
    return (
        lambda folder: session.read.parquet(str(folder)),
        lambda rows: [row.id for row in rows.select("id").collect()],
        session,
    )


@contextmanager
def _spark():
    with spark_session() as session:
        yield _spark_parts(session)


@contextmanager
def spark_with_connect():
    """Start Spark with a Spark Connect server on loopback, and give a source of each by name.

    They share a JVM, as starting and warming one takes longer than most tests.
    """
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    server = {
        "spark.plugins": "org.apache.spark.sql.connect.SparkConnectPlugin",
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": str(port),
    }
    with spark_session(SPARK_FOR_SMALL_TABLES | server) as classic:
        from pyspark.sql.connect.session import SparkSession

        sessions = {"spark": classic, "spark_connect": SparkSession(f"sc://127.0.0.1:{port}")}
        try:
            yield {name: Source(name, *_spark_parts(each)) for name, each in sessions.items()}
        finally:
            sessions["spark_connect"].stop()
