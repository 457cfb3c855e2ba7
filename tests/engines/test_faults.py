"""A failed query gives the engine's own message, no hang and no wrong count."""

import _thread
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import cloudpickle
import dask.dataframe
import duckdb
import numpy as np
import pytest
from support.engines import ROWS, awkward_table, dask_client, started, write_files
from support.kernel import PATIENCE, Page
from support.servers import wait_until

import pcpwidget as pcp
from pcpwidget.engines.backends import on_dask
from pcpwidget.engines.sharing import CONNECTIONS
from pcpwidget.progress import Cancelled, Monitor

TABLE = awkward_table()
BRUSHES = {"mass": [(1, 9)]}
BRUSHED = int(TABLE.to_pandas().mass.between(1, 9).sum())


@pytest.fixture
def folder(tmp_path):
    return write_files(TABLE, tmp_path / "table")


def is_counted(page):
    return page.state["_engine"]["isCounted"] and not page.state["_job_states"]


def failed(page):
    page.wait_for(lambda: page.failure and not page.state["_job_states"])
    assert page.state["_engine"]["selected"] is None
    return page.failure


@pytest.mark.parametrize("engine", ["duckdb", "polars"])
def test_a_removed_file_is_reported_and_the_count_can_be_retried(engine, folder):
    with started(engine) as source:
        plot = pcp.ParallelCoordinates(source.read(folder), pushdown=True)
        page = Page(plot)
        page.send("count")
        page.wait_for(lambda: is_counted(page))
        last_picture = page.state["_gap_slots"]
        (folder / "part-2.parquet").rename(folder / "away")
        plot.brushes = BRUSHES
        assert "part-2" in failed(page) or "it had 3,000 rows" in page.failure
        assert page.state["_gap_slots"] == last_picture
        with pytest.raises(pcp.EngineError):
            plot.selected_count  # noqa: B018
        (folder / "away").rename(folder / "part-2.parquet")
        page.send("count")
        page.wait_for(lambda: is_counted(page))
        assert page.state["_engine"]["selected"] == BRUSHED


def test_a_closed_connection_is_reported(folder):
    connection = duckdb.connect()
    plot = pcp.ParallelCoordinates(connection.read_parquet(f"{folder}/*"), pushdown=True)
    page = Page(plot)
    connection.close()
    plot.brushes = BRUSHES
    page.send("count")
    assert failed(page).startswith("DuckDB failed") and "closed" in page.failure
    before = plot.view_state()
    with pytest.raises(pcp.EngineError, match="closed"):
        plot.optimize()
    assert plot.view_state() == before


class Gate:
    """Holds a real DuckDB scan between two batches, by a function in its query."""

    def __init__(self):
        self.connection, self.reached, self.opened = (
            duckdb.connect(),
            *(threading.Event() for _ in "ab"),
        )
        self.opened.set()
        self.connection.execute("SET threads = 1")
        self.connection.create_function("gate", self.through, ["BIGINT"], "BIGINT", type="arrow")
        query = "select gate(range) % 1000 a, range % 7 b from range(3000000)"
        self.plot = pcp.ParallelCoordinates(self.connection.sql(query), pushdown=True)

    def through(self, values):
        if len(values) and values[0].as_py() > 1_000_000:
            self.reached.set()
            assert self.opened.wait(PATIENCE)
        return values

    def shut(self):
        self.reached.clear()
        self.opened.clear()

    def held_page(self):
        page = Page(self.plot)
        self.shut()
        page.send("count")
        assert self.reached.wait(PATIENCE)
        return page


@pytest.fixture
def gate():
    gate = Gate()
    yield gate
    gate.opened.set()
    gate.plot.close()


def test_closing_during_a_scan_ends_it(gate):
    page = gate.held_page()
    gate.plot.close()
    gate.opened.set()
    wait_until(lambda: CONNECTIONS._querying is None)
    assert not page.state["_engine"]["isCounted"]
    assert gate.connection.sql("select 7").fetchall() == [(7,)]


def test_a_cancelled_count_stays_approximate_until_it_is_asked_for_again(gate):
    page = gate.held_page()
    page.send("cancel", key="engine count")
    gate.opened.set()
    page.settle()
    page.send("set", changes={"theme": "dark"})
    assert not page.state["_job_states"] and not page.state["_engine"]["isCounted"]
    page.send("count")
    page.wait_for(lambda: is_counted(page))


def test_an_observers_own_query_has_the_connection_to_itself(gate):
    found = []
    gate.plot.observe(lambda _: found.append(len(gate.plot.selection().fetchall())), "brushes")
    page = gate.held_page()
    threading.Thread(
        target=lambda: [wait_until(lambda: CONNECTIONS._claims), gate.opened.set()]
    ).start()
    gate.plot.brushes = {"a": [(0, 0)]}
    page.wait_for(lambda: is_counted(page))
    assert found == [3000] == [page.state["_engine"]["selected"]]
    assert not page.failure


def test_an_interrupt_leaves_the_plot_and_the_connection_usable(gate):
    def interrupt():
        assert gate.reached.wait(PATIENCE)
        _thread.interrupt_main()
        gate.opened.set()

    before = gate.plot.view_state()
    gate.shut()
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        gate.plot.optimize()
    assert gate.plot.view_state() == before
    assert gate.plot.optimize().n_rows == 3_000_000


def test_faults_on_a_cluster(folder, tmp_path, monkeypatch):
    trap, hold = tmp_path / "kill a worker", tmp_path / "hold"

    def perilous(partition):
        import time

        while hold.exists():
            time.sleep(0.01)
        try:
            trap.unlink()
        except FileNotFoundError:
            return partition
        os.kill(os.getpid(), signal.SIGKILL)

    with dask_client() as client:
        frame = dask.dataframe.read_parquet(folder, columns=["mass", "rate", "kind"])
        frame = frame.map_partitions(perilous, meta=frame._meta)
        plot = pcp.ParallelCoordinates(frame, pushdown=True, brushes=BRUSHES)
        page = Page(plot)
        trap.touch()
        page.send("count")
        page.wait_for(lambda: is_counted(page))
        assert not trap.exists()
        assert (page.state["_engine"]["selected"], page.failure) == (BRUSHED, None)

        hold.touch()
        monitor = Monitor(lambda *_: monitor.cancel())
        with pytest.raises(Cancelled):
            plot.optimize(monitor=monitor)
        hold.unlink()
        assert plot.optimize().n_rows == ROWS

        (folder / "part-3.parquet").unlink()
        plot.brushes = {"mass": [(2, 3)]}
        assert failed(page).startswith("Dask failed: FileNotFoundError")

        monkeypatch.setattr(on_dask, "NO_WORKER_SECONDS", 1.5)
        client.cluster.scale(0)
        wait_until(lambda: not client.nthreads())
        with pytest.raises(pcp.EngineError, match="no workers"):
            plot.selected_count  # noqa: B018


WORKER = """
import pickle, sys
class Only:
    def find_spec(self, name, path=None, target=None):
        if name.partition(".")[0] in ("scipy", "pandas", "narwhals", "traitlets", "pulp"):
            raise ImportError(name)
sys.meta_path.insert(0, Only())
sys.path.append(sys.argv[1])
for function, batch in pickle.load(sys.stdin.buffer):
    total = function([batch], 0)
    from pcpwidget.engines.partials import unpacked
    print(unpacked(total).rows, ".zip" in sys.modules["pcpwidget"].__file__)
"""


def test_workers_need_only_numpy_and_pyarrow(folder, monkeypatch):
    from functools import partial

    from pcpwidget.engines.backends.on_duckdb import DuckDB
    from pcpwidget.engines.partials import batches_total
    from pcpwidget.engines.shipping import shipped

    tasks, total = [], DuckDB.total

    def noted(self, tally, scan):
        batch = self.slice(scan.places, 0, 100, Monitor()).to_batches()[0]
        tasks.append((shipped(partial(batches_total, tally), cloudpickle), batch))
        return total(self, tally, scan)

    monkeypatch.setattr(DuckDB, "total", noted)
    with started("duckdb") as source:
        settings = {"color": "kind", "scales": {"mass": "quantile"}, "facet": "paid"}
        plot = pcp.ParallelCoordinates(source.read(folder), pushdown=True, **settings)
        plot.optimize(), plot.optimize(measure="pearson"), plot._counting.complete()
    # Without `site`, the path has neither this checkout nor the file that points to it.
    command = [sys.executable, "-IS", "-c", WORKER, Path(np.__file__).parents[1]]
    done = subprocess.run(command, input=cloudpickle.dumps(tasks), capture_output=True)
    assert done.stdout.decode().splitlines() == ["100 True"] * 4, done.stderr.decode()
    assert max(len(cloudpickle.dumps(function)) for function, _ in tasks) < 3_000_000
