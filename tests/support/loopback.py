"""Browsers and servers that can reach nothing but loopback."""

import socket
from contextlib import contextmanager

from .chromium import chromium


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def dead_end():
    """A port of ours that refuses every connection, to be the proxy for all other addresses."""
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        yield unheard.getsockname()[1]


@contextmanager
def confined_chromium():
    with dead_end() as port, chromium(f"--proxy-server=127.0.0.1:{port}") as browser:
        yield browser
