"""Real widgets in a real page, with no Jupyter in between: quick, and easy to observe."""

import json
import queue
import threading
import weakref
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from ipywidgets.widgets.widget import _remove_buffers

from .gestures import Plot

PAGE = b"""<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title>
<link rel="icon" href="data:,"><style></style><body style="margin:8px"><main></main>
<script type="module" src="host.js"></script></body></html>"""


class Bridge:
    def __init__(self, page):
        self.page = page
        self.widgets = weakref.WeakValueDictionary()
        self.outbox = queue.Queue()
        self.sent = self.bytes_sent = 0
        self.lock = threading.Lock()
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), handler_for(self))
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        page.goto(f"http://127.0.0.1:{self.server.server_port}/")

    def put(self, model_id, data, buffers=None):
        buffers = buffers or []
        head = json.dumps(
            {"id": model_id, "data": data, "sizes": list(map(len, buffers))}, allow_nan=False
        ).encode()
        message = b"".join([len(head).to_bytes(4, "little"), head, *buffers])
        with self.lock:
            self.sent += 1
            self.bytes_sent += len(message)
            self.outbox.put(message)

    def display(self, widget):
        """Display a widget, or another view of one."""
        model_id = widget.model_id
        if model_id not in self.widgets:
            self.widgets[model_id] = widget
            with widget._publisher.lock:
                widget._send = lambda data, buffers=None: self.put(model_id, data, buffers)
                state, paths, buffers = _remove_buffers(widget.get_state())
                self.put(
                    model_id, {"method": "update", "state": state, "buffer_paths": paths}, buffers
                )
        self.put(model_id, {"method": "display"})

    def show(self, widget, wait=True):
        self.display(widget)
        self.delivered()
        roots = self.page.locator(".pcpwidget")
        if wait:
            self.settle()
        return Plot(self.page, roots.nth(roots.count() - 1), self.settle)

    def remove(self, widget):
        self.put(widget.model_id, {"method": "close"})
        widget.close()

    def delivered(self):
        self.page.wait_for_function(f"window.host?.received >= {self.sent}")

    def settle(self):
        """Wait until neither side has anything left to say or draw."""
        while True:
            sent = self.sent
            self.page.wait_for_function(f"window.host?.received >= {sent} && host.isSettled()")
            self.page.evaluate("new Promise(requestAnimationFrame)")
            if sent == self.sent and self.page.evaluate("host.isSettled()"):
                return

    def set_busy(self, busy):
        self.page.evaluate("busy => { host.busy = busy; host.post(); }", busy)

    def close(self):
        for widget in list(self.widgets.values()):
            widget.close()
        self.outbox.put(b"")
        self.server.shutdown()
        self.server.server_close()


def handler_for(bridge):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            if self.path == "/receive":
                self.reply(bridge.outbox.get(), "application/octet-stream")
            elif self.path == "/host.js":
                self.reply(Path(__file__).with_name("host.js").read_bytes(), "text/javascript")
            else:
                self.reply(PAGE, "text/html")

        def do_POST(self):
            message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            if widget := bridge.widgets.get(message["id"]):
                widget._handle_msg({"content": {"data": message["data"]}, "buffers": []})
            self.reply(b"", "text/plain")

        def reply(self, body, content_type):
            with suppress(ConnectionError):
                self.send_response(200)
                self.send_header("Content-Type", content_type)
                self.send_header("Content-Length", str(len(body)))
                self.end_headers()
                self.wfile.write(body)

        def log_message(self, *args):
            pass

    return Handler
