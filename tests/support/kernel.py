"""A widget as the page meets it, with no page: commands in, messages out."""

import base64
import itertools
import json
import re
import threading
import zlib

import numpy as np
from ipywidgets.widgets.widget import _remove_buffers

import pcpwidget as pcp

WIDGETS = {
    "plot": pcp.ParallelCoordinates,
    "compare": pcp.compare,
    "plot3d": pcp.ParallelCoordinates3D,
    "tour": pcp.GrandTour,
}
PATIENCE = 60


class Page:
    """Stands in for one view. Every message must be strict JSON, as in Jupyter."""

    def __init__(self, widget):
        self.widget = widget
        self.messages = []
        self._sequence = itertools.count(1)
        self._news = threading.Condition()
        self.state = widget.get_state()
        json.dumps(_remove_buffers(self.state)[0], allow_nan=False)
        widget._send = self._receive

    def _receive(self, message, buffers=None):
        size = len(json.dumps(message, allow_nan=False)) + sum(map(len, buffers or []))
        with self._news:
            self.messages.append({**message, "size": size})
            if message["method"] == "update":
                paths = message["buffer_paths"]
                self.state |= self.widget.get_state({*message["state"], *(p[0] for p in paths)})
            self._news.notify_all()

    def send(self, kind, **fields):
        command = {"type": kind, "view": "page", "seq": next(self._sequence), **fields}
        self.widget._handle_custom_msg({"commands": [command]}, [])

    def ask(self, question, **fields):
        self.widget._handle_custom_msg({"ask": question, "id": 1, **fields}, [])
        return self.messages[-1]["content"]

    def wait_for(self, condition):
        with self._news:
            assert self._news.wait_for(condition, PATIENCE)

    def settle(self):
        self.wait_for(lambda: not self.state["_job_states"])

    @property
    def failure(self):
        return (self.state["_message"] or {}).get("text")

    def column(self, name):
        columns = (self.state[slot] for slot in self.state["_column_slots"])
        return next(column for column in columns if column["name"] == name)

    def axis(self, name):
        return self.column(name)["axis"]

    def codes(self, name):
        return np.frombuffer(self.axis(name)["codes"], "<u2").astype(int)

    def ticks(self, name):
        return [tick["label"] for tick in self.axis(name)["ticks"]]

    def cells(self, name):
        rows = list(range(self.state["_table"]["rows"]))
        return self.ask("cells", names=[name], rows=rows)["answer"][0]

    def drag_brush(self, name, spans, missing=False, **fields):
        spans = [{"low": int(low), "high": int(high)} for low, high in spans]
        key = self.axis(name)["key"]
        self.send("filter", name=name, key=key, spans=spans, missing=missing, **fields)

    def selected(self):
        """The rows that the page works out from its codes, spans and masks."""
        n_rows = self.state["_table"]["rows"]

        def unpacked(mask):
            bits = np.unpackbits(np.frombuffer(mask, np.uint8), bitorder="little")
            return bits[:n_rows].astype(bool)

        selected = np.ones(n_rows, bool)
        for brush in self.state["_filters"]:
            codes = self.codes(brush["name"])
            picked = (codes == 0) & brush["missing"]
            for span in brush["spans"]:
                within = (codes > 0) & (codes >= span["low"]) & (codes <= span["high"])
                picked |= within & unpacked(brush["mask"]) if "mask" in span else within
            selected &= picked
        for brush in self.state["_linear"]:
            selected &= unpacked(brush["mask"])
        return selected


def rows(widget):
    return np.flatnonzero(widget.selected).tolist()


def saved_state(path):
    """The state within a saved page, with its buffers left out."""
    packed = re.search(r'id="plot">([^<]*)<', path.read_text(encoding="utf-8"))[1]
    content = zlib.decompress(base64.b64decode(packed))
    head = json.loads(content[4 : 4 + int.from_bytes(content[:4], "little")])

    def refuse(constant):
        raise AssertionError(f"the page cannot parse {constant}")

    return json.loads(head["state"], parse_constant=refuse)
