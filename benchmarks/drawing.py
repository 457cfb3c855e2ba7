"""From a data frame to the complete picture, beside plotly and HiPlot.

python benchmarks/drawing.py
"""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import hiplot
import pandas as pd
import plotly.express
from harness import report
from lab import PROBES, shown
from support.chromium import chromium
from support.tables import clusters

PLOT = "pcp.ParallelCoordinates(df, columns=df.columns[:12], color='group')"


def with_plotly(table: pd.DataFrame) -> str:
    axes, classes = table.columns[:12], table["group"].cat.codes
    figure = plotly.express.parallel_coordinates(table, axes, color=classes, height=420)
    return str(figure.to_html())


def with_hiplot(table: pd.DataFrame) -> str:
    experiment = hiplot.Experiment.from_dataframe(table)
    experiment.colorby = "group"
    experiment.enabledDisplays = [hiplot.Displays.PARALLEL_PLOT]
    experiment.display_data(hiplot.Displays.PARALLEL_PLOT)["hide"] = ["uid", "from_uid", "group"]
    return str(experiment.to_html())


def peer_seconds(make_page: Callable[[pd.DataFrame], str], table: pd.DataFrame) -> float:
    """As a page of its own, which spares it the notebook's overhead."""
    start = time.perf_counter()
    html = make_page(table)
    in_python = time.perf_counter() - start
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium("--enable-unsafe-swiftshader") as browser,
    ):
        path = Path(folder) / "peer.html"
        path.write_text(html, encoding="utf-8")
        page = browser.new_page(viewport={"width": 1150, "height": 900}, offline=True)
        page.add_init_script(f"{PROBES.read_text()}; watchStrokes()")
        page.goto(path.as_uri(), timeout=0)
        return in_python + float(page.evaluate("lastStroke")) / 1000


def beside_peers() -> None:
    times = []
    for _ in range(3):
        with shown("clusters(100_000)", PLOT) as ours:
            times.append(ours.seconds)
    seconds = sorted(times)[1]
    report("100,000 x 12 in JupyterLab, median of 3", seconds, "s")
    for name, make_page in (("HiPlot", with_hiplot), ("plotly, software WebGL", with_plotly)):
        theirs = peer_seconds(make_page, clusters(100_000))
        report(f"100,000 x 12: {name}", theirs, "s")
        report(f"100,000 x 12: speed-up over {name}", theirs / seconds, "x", at_least=15)


def large(rows: int, has_targets: bool) -> None:
    def target(value: float) -> float | None:
        return value if has_targets else None

    with shown(f"clusters({rows})", PLOT) as ours:
        size, name = ours.notebook.value("int(df.memory_usage().sum())") / 1e6, f"{rows:,} x 12"
        report(f"{name} in JupyterLab", ours.seconds, "s", target(4))
        report(f"{name}: sent", ours.bytes / 1e6, "MB", target(30))
        report(f"{name}: added to the page's peak memory", ours.page_added, "MB", target(400))
        report(f"{name}: the page's peak, JupyterLab included", ours.page_peak, "MB")
        report(f"{name}: added in Python, over the table", ours.python_added / size, "x", target(3))
        before = ours.received()
        ours.change("order=plot.order[::-1]")
        report(f"{name}: a reorder sends", (ours.received() - before) / 1e3, "kB", target(10))


if __name__ == "__main__":
    beside_peers()
    large(1_000_000, has_targets=True)
    large(10_000_000, has_targets=False)
