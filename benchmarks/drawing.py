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

import pcpwidget as pcp

PLOT = "pcp.ParallelCoordinates(df, columns=df.columns[:12], color='group')"
#: When the picture is complete and the page takes input, which needs all its exact values.
OPENED = """window.opened = new Promise((resolve) => new MutationObserver(() => {
    const isReady = document.querySelector("main:not([inert]) .pcpwidget[aria-busy=false]");
    if (isReady) resolve(performance.now());
}).observe(document, { subtree: true, attributeFilter: ["aria-busy", "inert"] }))"""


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


def page_seconds(write: Callable[[Path], object], probe: str, result: str) -> tuple[float, ...]:
    """The seconds in Python, the seconds in a fresh browser, and the file's megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "page.html"
        start = time.perf_counter()
        write(path)
        in_python = time.perf_counter() - start
        with chromium("--enable-unsafe-swiftshader") as browser:
            page = browser.new_page(viewport={"width": 1150, "height": 900}, offline=True)
            page.add_init_script(probe)
            page.goto(path.as_uri(), timeout=0)
            return in_python, float(page.evaluate(result)) / 1000, path.stat().st_size / 1e6


def peer_seconds(make_page: Callable[[pd.DataFrame], str], table: pd.DataFrame) -> float:
    """As a page of its own, which spares it the notebook's overhead."""

    def write(path: Path) -> None:
        path.write_text(make_page(table), encoding="utf-8")

    return sum(page_seconds(write, f"{PROBES.read_text()}; watchStrokes()", "lastStroke")[:2])


def saved_seconds(table: pd.DataFrame) -> float:
    def write(path: Path) -> None:
        pcp.ParallelCoordinates(table, columns=table.columns[:12], color="group").save(path)

    runs = [page_seconds(write, OPENED, "opened") for _ in range(3)]
    in_python, in_browser, size = sorted(runs, key=lambda run: run[0] + run[1])[1]
    report("100,000 x 12 through a saved page, median of 3", in_python + in_browser, "s")
    report("100,000 x 12 through a saved page: of that, in Python", in_python, "s")
    report("100,000 x 12 through a saved page: the file", size, "MB")
    return in_python + in_browser


def lab_seconds() -> float:
    times = []
    for _ in range(3):
        with shown("clusters(100_000)", PLOT) as ours:
            times.append(ours.seconds)
    seconds: float = sorted(times)[1]
    report("100,000 x 12 in JupyterLab, median of 3", seconds, "s")
    return seconds


def host_seconds() -> float:
    """What JupyterLab and anywidget take by themselves, to show a widget that draws nothing."""
    markup = "<p class=pcpwidget aria-busy=false>.</p>"
    source = f"export default {{render({{el}}) {{el.innerHTML = '{markup}'}}}}"
    widget = f"type('Empty', (__import__('anywidget').AnyWidget,), {{'_esm': {source!r}}})()"
    times = []
    for _ in range(3):
        with shown("None", widget) as empty:
            times.append(empty.seconds)
    return sorted(times)[1]


def beside_peers() -> None:
    report("an empty widget in JupyterLab, median of 3", host_seconds(), "s")
    table = clusters(100_000)
    in_lab, saved = lab_seconds(), saved_seconds(table)
    theirs = peer_seconds(with_hiplot, table)
    report("100,000 x 12: HiPlot", theirs, "s")
    report("100,000 x 12: speed-up over HiPlot, in JupyterLab", theirs / in_lab, "x", at_least=40)
    report("100,000 x 12: speed-up over HiPlot, saved page", theirs / saved, "x", at_least=20)
    theirs = peer_seconds(with_plotly, table)
    report("100,000 x 12: plotly, software WebGL", theirs, "s")
    report("100,000 x 12: speed-up over plotly, in JupyterLab", theirs / in_lab, "x", at_least=15)


def large(rows: int, has_targets: bool) -> None:
    def target(value: float) -> float | None:
        return value if has_targets else None

    with shown(f"clusters({rows})", PLOT) as ours:
        size, name = ours.notebook.value("int(df.memory_usage().sum())") / 1e6, f"{rows:,} x 12"
        report(f"{name} in JupyterLab", ours.seconds, "s", target(1))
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
