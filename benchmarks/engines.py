"""Tables that stay in an engine, beside a bare scan of the same gaps on the same engine.

python benchmarks/engines.py FOLDER [duckdb polars dask spark page billion datashader]

FOLDER gets 4.5 GB of Parquet. Each part runs in a process of its own, for its peak memory.
"""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from engine_data import AXES, CHAIN, CLASSES, generated
from harness import ROOT, report

import pcpwidget as pcp

sys.path.append(str(ROOT / "tests"))
from support.engines import dask_client, spark_session
from support.kernel import Page

ROWS = 100_000_000
BRUSH = (0.0, 2.0)
PARTS = ("duckdb", "polars", "dask", "spark", "page", "billion", "datashader")


def bare_counter() -> Callable[[Any], np.ndarray]:
    """Local, so that it is pickled by value. It is told the range, and knows of no blanks."""
    axes, classes = list(AXES), list(CLASSES)

    def count(batch: Any) -> np.ndarray:
        group = pc.index_in(batch["group"], pa.array(classes)).to_numpy()
        bins = [((batch[name].to_numpy() + 16) * 8).astype(np.int32) for name in axes]
        cells = ((a * 256 + b) * len(classes) + group for a, b in pairwise(bins))
        return np.array([np.bincount(each, minlength=256 * 256 * len(classes)) for each in cells])

    return count


def bare_scan(engine: str, table: Any, is_brushed: bool) -> int:
    count, (low, high) = bare_counter(), BRUSH
    if engine == "duckdb":
        table = table.filter(f"v0 between {low} and {high}") if is_brushed else table
        total = sum(map(count, table.to_arrow_reader(1 << 19)))
    elif engine == "polars":
        import polars

        table = table.filter(polars.col("v0").is_between(low, high)) if is_brushed else table
        total = sum(count(each.to_arrow()) for each in table.collect_batches(chunk_size=1 << 19))
    elif engine == "dask":
        import dask

        table = table[table.v0.between(low, high)] if is_brushed else table
        one = dask.delayed(lambda part: count(pa.Table.from_pandas(part, preserve_index=False)))
        total = dask.delayed(sum)([one(part) for part in table.to_delayed()]).compute()
    else:

        def one(batches: Iterator[Any]) -> Iterator[Any]:
            yield pa.record_batch({"counts": [sum(map(count, batches)).tobytes()]})

        table = table.filter(table.v0.between(low, high)) if is_brushed else table
        rows = table.mapInArrow(one, "counts binary").collect()
        total = sum(np.frombuffer(row.counts, np.int64) for row in rows)
    return int(total.sum()) // (len(AXES) - 1)


@contextmanager
def opened(engine: str, folder: Path, workers: int = 2) -> Iterator[Any]:
    if engine == "duckdb":
        import duckdb

        yield duckdb.read_parquet(f"{folder}/*.parquet")
    elif engine == "polars":
        import polars

        yield polars.scan_parquet(f"{folder}/*.parquet")
    elif engine == "dask":
        import dask.dataframe

        with dask_client(workers):
            yield dask.dataframe.read_parquet(folder)
    else:
        # For the bare scan's sake: it collects every partition's counts, and the usual 10,000
        # rows a batch are too few to count quickly.
        batch = {"spark.sql.execution.arrow.maxRecordsPerBatch": str(1 << 18)}
        with spark_session({"spark.driver.memory": "6g", **batch}) as session:
            yield session.read.parquet(str(folder))


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def peak_megabytes() -> float:
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024e-6


def until(page: Page, condition: Callable[[dict[str, Any]], Any]) -> None:
    while not condition(page.state["_engine"]):
        assert not page.failure, page.failure
        time.sleep(0.01)


def main_job(engine: str, folder: Path, rows: int, steps: int = 3, workers: int = 2) -> None:
    """The steps are the picture, a brush and Optimize. The baseline runs last, for the memory."""
    name = f"{engine}, {rows:,} rows" + (f", {workers} workers" if engine == "dask" else "")
    with opened(engine, generated(folder, rows), workers) as table:
        make = partial(pcp.ParallelCoordinates, table, columns=AXES, color="group", pushdown=True)
        seconds, plot = timed(make)
        report(f"{name}: to a widget", seconds, "s")
        page = Page(plot)
        page.send("count")
        survey, _ = timed(lambda: until(page, lambda state: not state["isFirstLook"]))
        report(f"{name}: the survey after it", survey, "s")
        times = {"exact picture": timed(lambda: until(page, lambda s: s["isCounted"]))[0]}
        if steps > 1:
            plot.brushes = {"v0": [BRUSH]}
            times["brushed"] = timed(lambda: until(page, lambda state: state["isCounted"]))[0]
        page.settle()
        if steps > 2:
            plot._counting.unwatch()  # Or counting the new gaps would share the cores.
            times["proved order"], found = timed(plot.optimize)
            assert (
                found.is_optimal and found.n_rows == rows and found.columns in (CHAIN, CHAIN[::-1])
            )
        report(f"{name}: Python's peak memory", peak_megabytes(), "MB", 1500)
        for step, seconds in times.items():
            report(f"{name}: {step}", seconds, "s")
        if rows > ROWS:
            return
        baseline, counted = timed(partial(bare_scan, engine, table, False))
        assert counted == rows
        report(f"{name}: bare scan", baseline, "s")
        for step, seconds in times.items():
            bare = baseline
            if step == "brushed":
                bare, counted = timed(partial(bare_scan, engine, table, True))
                assert counted == plot.selected_count
                report(f"{name}: bare scan of the brushed rows", bare, "s")
            target = 4 if step == "proved order" else 1.5
            report(f"{name}: {step}, over the bare scan", seconds / bare, "x", target)


def in_the_page(folder: Path) -> None:
    from gestures import UNCAPPED, report_frames, report_times
    from lab import shown
    from playwright.sync_api import expect

    files = f"{generated(folder, ROWS)}/*.parquet"
    widget = f"pcp.ParallelCoordinates(df, columns={AXES}, color='group')"
    for engine, read in (("duckdb", "read_parquet"), ("polars", "scan_parquet")):
        with shown(f"__import__({engine!r}).{read}({files!r})", widget, *UNCAPPED) as ours:
            report(f"{engine}: first picture in JupyterLab", ours.seconds, "s", 3)
            plot = ours.plot
            expect(plot.root.locator(".pcp-engine[data-exact]")).to_be_attached(timeout=300_000)
            report(f"{engine}: sent until the picture is exact", ours.received() / 1e6, "MB", 15)
            if engine == "duckdb":
                y = plot.title("v1").bounding_box()["y"] + 6
                ends = [(plot.point(name, 0)[0], y) for name in ("v1", "v9")]
                report_frames(f"{engine}: dragging", partial(ours.frames, *ends), 16)
                plot.brush("v0", 0.55, 0.25)
                low, high = (plot.point("v0", height) for height in (0.4, 0.7))
                report_times(f"{engine}: brushing", ours.frames(low, high), 16)


def beside_datashader(folder: Path, rows: int = 1_000_000) -> None:
    import datashader
    import pandas as pd

    frame = pd.read_parquet(generated(folder, ROWS) / "part-0000.parquet")[:rows]
    frame["group"] = frame["group"].astype("category")
    canvas = datashader.Canvas(1000, 400, (0, len(AXES) - 1), (-12, 12))
    options = {"x": np.arange(len(AXES)), "y": AXES, "axis": 1, "agg": datashader.by("group")}
    canvas.line(frame[:1000], **options)  # Compiles it.
    seconds, _ = timed(lambda: canvas.line(frame, **options))
    report(f"datashader, {rows:,} rows already in memory", seconds, "s")


def run(folder: Path, part: str) -> None:
    if part == "page":
        in_the_page(folder)
    elif part == "datashader":
        beside_datashader(folder)
    elif part == "billion":
        main_job("duckdb", folder, 10 * ROWS, steps=1)
    elif part == "dask, one worker":
        main_job("dask", folder, ROWS, steps=1, workers=1)
    else:
        main_job(part.removesuffix(", small"), folder, ROWS // (10 if "small" in part else 1))


if __name__ == "__main__":
    if sys.argv[2:3] == ["--alone"]:
        run(Path(sys.argv[1]), sys.argv[3])
    else:
        more = {"duckdb": "duckdb, small", "polars": "polars, small", "dask": "dask, one worker"}
        for wanted in sys.argv[2:] or PARTS:
            for each in (wanted, *([more[wanted]] if wanted in more else [])):
                subprocess.run([sys.executable, __file__, sys.argv[1], "--alone", each], check=True)
