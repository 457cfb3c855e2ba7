"""A real JupyterLab in Chromium, with the means to measure a widget in it."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any
from urllib.request import urlopen

import numpy as np
import psutil
from harness import ROOT
from playwright.sync_api import sync_playwright

sys.path.append(str(ROOT / "tests"))
from support.chromium import FLAGS
from support.gestures import Plot
from support.programs import find_chromium
from support.servers import Notebook, Server, wait_until, write_notebook

PROBES = Path(__file__).with_name("probes.js")
FRAMES = 120


def memory(pid: int, field: str) -> float:
    """In MB: "VmRSS" now, or "VmHWM" at its peak."""
    return int(Path(f"/proc/{pid}/status").read_text().split(f"{field}:")[1].split()[0]) * 1024e-6


def reset_peak(pid: int) -> float:
    Path(f"/proc/{pid}/clear_refs").write_text("5")
    return memory(pid, "VmRSS")


class Browser:
    """A Chromium that Playwright can let go of.

    While attached, Playwright gets a copy of every message from the kernel, which costs more
    time and memory than the widget does.
    """

    def __init__(self, playwright: Any, profile: Path, flags: list[str]) -> None:
        self.playwright = playwright
        program = find_chromium() or playwright.chromium.executable_path
        flags = [*flags, *FLAGS, "--headless", "--remote-debugging-port=0"]
        flags += [f"--user-data-dir={profile}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        self.process = psutil.Popen([program, *flags, "about:blank"], stderr=subprocess.DEVNULL)
        note = profile / "DevToolsActivePort"
        port = wait_until(lambda: note.exists() and note.read_text().split())[0]
        self.address = f"http://127.0.0.1:{port}"

    def attach(self) -> Any:
        self.connection = self.playwright.chromium.connect_over_cdp(self.address)
        return self.connection.contexts[0].pages[0]

    def detach_until(self, fragment: str) -> Any:
        """The page, once its address has the fragment."""
        self.connection.close()
        wait_until(lambda: f"#{fragment}" in urlopen(f"{self.address}/json").read().decode())
        return self.attach()

    def largest_tab(self) -> int:
        children = self.process.children(recursive=True)
        tabs = [each for each in children if "--type=renderer" in " ".join(each.cmdline())]
        return int(max(tabs, key=lambda tab: tab.memory_info().rss).pid)


class Shown:
    """A widget that has just been drawn in a fresh kernel, and what that took."""

    def __init__(self, browser: Browser, notebook: Notebook) -> None:
        tab, kernel = browser.largest_tab(), notebook.value("os.getpid()")
        tab_before, kernel_before = reset_peak(tab), reset_peak(kernel)
        notebook.page.evaluate("void timeFirstPicture()")
        self.notebook = notebook
        self.page = notebook.page = browser.detach_until("drawn")
        self.seconds, self.bytes = self.page.evaluate("firstPicture")
        self.page_peak = memory(tab, "VmHWM")
        self.page_added = self.page_peak - tab_before
        self.python_added = memory(kernel, "VmHWM") - kernel_before
        self.plot: Plot = notebook.plot()

    def received(self) -> int:
        return int(self.page.evaluate("received"))

    def change(self, settings: str) -> None:
        self.notebook.run(f"plot.update({settings})")
        self.page.evaluate("frameTimes(Array(20).fill(null))")
        self.plot.drawn()

    def frames(self, start: Any = None, end: Any = None) -> list[float]:
        """Frame times in milliseconds, while dragging from `start` to `end` if they are given."""
        if start is None:
            return list(self.page.evaluate("frameTimes", [None] * FRAMES))
        self.page.mouse.move(*start)
        self.page.mouse.down()
        times = self.page.evaluate("frameTimes", np.linspace(start, end, FRAMES).tolist())
        self.page.mouse.move(*end)
        self.page.mouse.up()
        self.plot.drawn()
        return list(times)

    def release(self, start: Any, end: Any) -> float:
        """Milliseconds from the end of a drag, with no rest before it, to the full picture."""
        self.page.mouse.move(*start)
        self.page.mouse.down()
        time = self.page.evaluate("releaseTime", np.linspace(start, end, 20).tolist())
        self.page.mouse.up()
        self.plot.drawn()
        return float(time)


@contextmanager
def shown(table: str, widget: str, *flags: str, height: int = 1000) -> Iterator[Shown]:
    """`table` is code for the data frame `df`, which is not timed. `widget` is."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        server = stack.enter_context(Server(folder).jupyter())
        write_notebook(folder / "bench.ipynb", f"plot = {widget}\nplot")
        playwright = stack.enter_context(sync_playwright())
        browser = Browser(playwright, folder / "profile", [f"--window-size=1500,{height}", *flags])
        stack.callback(browser.process.wait)
        stack.callback(browser.process.terminate)
        page = browser.attach()
        page.add_init_script(path=PROBES)
        notebook = Notebook(server, page, "bench.ipynb")
        stack.callback(notebook.close)
        notebook.run(
            f"import os, sys; sys.path.append({str(ROOT / 'tests')!r})\n"
            "import pcpwidget as pcp, pcpwidget.widgets.plot\n"
            "from support.tables import clusters\n"
            f"df = {table}"
        )
        yield Shown(browser, notebook)
