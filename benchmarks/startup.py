"""What it costs before anything is drawn: the import, the bundle, and reading a messy table.

python benchmarks/startup.py
"""

import subprocess
import sys

import numpy as np
import pandas as pd
from harness import best_of, report

import pcpwidget as pcp
from pcpwidget.assets import static_text, widget_module


def import_seconds(statement: str) -> float:
    code = f"import time; t = time.perf_counter(); {statement}; print(time.perf_counter() - t)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(7))


def mixed_table(n: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    normal, whole = random.normal(size=n), random.integers(0, 10**6, n)
    return pd.DataFrame(
        {
            "float": normal,
            "single": random.random(n, np.float32),
            "gappy": np.where(whole % 10, random.lognormal(size=n), np.nan),
            "integer": whole,
            "nullable": pd.array(whole % 1000, "Int64"),
            "flag": normal > 0,
            "text": random.choice(["adam", "sgd", "lion"], n),
            "categorical": pd.Categorical.from_codes(whole % 8, list("abcdefgh")),
            "numbers as text": np.where(whole % 20, (whole % 5000 / 10).astype(str), "?"),
            "time": pd.Timestamp("2024-01-01") + pd.to_timedelta(whole * 30, "s"),
            "zoned": pd.to_datetime(random.integers(10**9, 2 * 10**9, n), unit="s", utc=True),
            "duration": pd.to_timedelta(random.integers(0, 10**7, n), "ms"),
        }
    )


if __name__ == "__main__":
    floor = import_seconds("import anywidget, numpy")
    report("import anywidget, numpy", floor, "s")
    for statement in ("import pcpwidget", "from pcpwidget import ParallelCoordinates"):
        report(f"{statement}, over that", import_seconds(statement) / floor, "x", at_most=1.3)
    for bundle in ("plot", "comparison", "plot3d", "tour"):
        size = len((widget_module(bundle) + static_text("style.css")).encode())
        report(f"bundle with styles, as sent: {bundle}", size / 1e3, "kB", at_most=150)
    table = mixed_table(1_000_000)
    seconds = best_of(lambda: pcp.ParallelCoordinates(table, color="text").close())
    report("1,000,000 x 12 of mixed types, to a widget", seconds, "s", at_most=2)
