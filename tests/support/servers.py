"""Real notebook servers on loopback, and a way into their kernels."""

import ast
import json
import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat
import psutil
import zmq
from jupyter_client import BlockingKernelClient
from playwright.sync_api import expect

from .gestures import Plot
from .loopback import dead_end, free_port

PATIENCE = 90
_APP = "(window.jupyterapp ?? window.jupyterlab)"
_KERNEL = f"{_APP}?.shell.currentWidget?.sessionContext?.session?.kernel"
IDLE_KERNEL = f"{_KERNEL}?.status === 'idle' && {_KERNEL}.id"
_SETTINGS = {
    "settings/@jupyterlab/apputils-extension/notification.jupyterlab-settings": {
        "fetchNews": "false"
    },
    "config/labconfig/page_config.json": {"exposeAppInBrowser": True},
}


def wait_until(condition):
    """The condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.05)
    return found


def write_notebook(path, *cells):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path)


class Server:
    """Runs `python -m ...` in `folder`, with no settings but its own."""

    def __init__(self, folder, python=sys.executable):
        self.folder, self.python = Path(folder), python
        self.home, self.token = self.folder / ".home", secrets.token_hex(8)
        self.port = free_port()
        for name, settings in _SETTINGS.items():
            path = self.home / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(settings))

    def url(self, path=""):
        return f"http://127.0.0.1:{self.port}/{path}?token={self.token}"

    @contextmanager
    def running(self, *arguments, **variables):
        with dead_end() as port:
            proxy = f"http://127.0.0.1:{port}"
            confined = {
                "http_proxy": proxy,
                "https_proxy": proxy,
                "no_proxy": "127.0.0.1,localhost",
            }
            yield from self._run(arguments, confined | variables)

    def _run(self, arguments, variables):
        folders = {
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "JUPYTER_RUNTIME_DIR": "runtime",
            "JUPYTERLAB_SETTINGS_DIR": "settings",
            "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
            "IPYTHONDIR": "ipython",
            "XDG_CONFIG_HOME": "config",
        }
        environment = {
            **os.environ,
            **{name: str(self.home / folder) for name, folder in folders.items()},
            "JUPYTER_TOKEN": self.token,
            "MARIMO_SKIP_UPDATE_CHECK": "1",
            "PATH": str(Path(self.python).parent),
            **variables,
        }
        if self.python != sys.executable:
            environment.pop("PYTHONPATH", None)
        log = self.home / "server.log"
        with log.open("w") as output:
            process = psutil.Popen(
                [self.python, "-m", *arguments],
                cwd=self.folder,
                env=environment,
                stdout=output,
                stderr=subprocess.STDOUT,
            )

        def is_up():
            assert process.poll() is None, log.read_text()
            with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return True

        try:
            wait_until(is_up)
            yield self
        finally:
            with suppress(psutil.NoSuchProcess):
                for each in (*process.children(recursive=True), process):
                    with suppress(psutil.NoSuchProcess):
                        each.kill()
            process.wait()

    def jupyter(self, app="jupyterlab", **variables):
        """JupyterLab or Notebook 7."""
        return self.running(
            app,
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            f"--port={self.port}",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
            **variables,
        )


class Notebook:
    """A notebook that is open in JupyterLab or Notebook 7, with a second client of its kernel."""

    def __init__(self, server, page, name, route="lab/tree"):
        self.server, self.page = server, page
        page.goto(server.url(f"{route}/{name}") + "&reset")
        # A context of its own would hang the garbage collector if a failure left it open.
        self.client = BlockingKernelClient(context=zmq.Context.instance())
        self.client.load_connection_file(server.home / "runtime" / f"kernel-{self.ready()}.json")
        self.client.start_channels(iopub=False, stdin=False, hb=False, control=False)

    def ready(self):
        """Waits for an idle kernel, and gives its id."""
        return self.page.wait_for_function(IDLE_KERNEL, timeout=PATIENCE * 1000).json_value()

    def command(self, name):
        self.page.evaluate(
            "async name => { await (window.jupyterapp ?? jupyterlab).commands.execute(name); }",
            name,
        )

    def start_cell(self, number):
        """Runs a cell as Ctrl+Enter does, and does not wait for it."""
        self.page.evaluate(
            f"""number => {{
                {_APP}.shell.currentWidget.content.activeCellIndex = number;
                void {_APP}.commands.execute('notebook:run-cell');
            }}""",
            number,
        )

    def output(self, number):
        return self.page.locator(".jp-Cell").nth(number).locator(".jp-OutputArea")

    def restart(self):
        self.page.evaluate(f"{_APP}.shell.currentWidget.sessionContext.restartKernel()")
        self.ready()

    def plot(self, number=0):
        plot = Plot(self.page, self.page.locator(".pcpwidget").nth(number))
        expect(plot.root).to_be_attached(timeout=PATIENCE * 1000)
        plot.root.scroll_into_view_if_needed()
        plot.drawn()
        return plot

    def run(self, code="", expression="None"):
        """Runs code in the kernel, and gives the literal value of an expression."""
        reply = self.client.execute(
            code, silent=True, user_expressions={"x": expression}, reply=True, timeout=PATIENCE
        )["content"]
        assert reply["status"] == "ok", reply
        result = reply["user_expressions"]["x"]
        assert result["status"] == "ok", result
        return ast.literal_eval(result["data"]["text/plain"])

    def value(self, expression):
        return self.run(expression=expression)

    def selected_rows(self):
        """The labels of `plot`'s selected rows. As text, since IPython shortens a long list."""
        return json.loads(self.value("str(plot.selection().index.tolist())"))

    def wait_for(self, expression):
        wait_until(lambda: self.value(f"bool({expression})"))

    def close(self):
        self.client.stop_channels()
