"""What the benchmarks share: data, timing, memory and one way to report."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("PCPWIDGET_DATA", ROOT.parent / "shared" / "data"))


def read(name: str, **options: Any) -> pd.DataFrame:
    if not (DATA / name).exists():
        sys.exit(f"{name} is not in {DATA}; set PCPWIDGET_DATA to the data folder")
    return pd.read_csv(DATA / name, **options)


def best_of(call: Callable[[], object], repeats: int = 3) -> float:
    """The least time of several calls, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_memory(code: str) -> float:
    """The peak resident memory, in MB, of a fresh Python that runs `code`."""
    # VmHWM starts afresh in the child, whereas ru_maxrss inherits the parent's peak.
    probe = "\nprint(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    output = subprocess.check_output([sys.executable, "-c", code + probe], text=True)
    return int(output.split()[-1]) * 1024 / 1e6


def report(
    name: str, value: float, unit: str, at_most: float | None = None, at_least: float | None = None
) -> None:
    verdict = ""
    if at_most is not None:
        verdict = f"target <= {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        verdict = f"target >= {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    print(f"{name:<68} {value:>10.4g} {unit:<4} {verdict}", flush=True)
