"""A cell that keeps the kernel busy until the test lets it end."""

from contextlib import contextmanager

from .servers import wait_until

BUSY_CELL = """
import pathlib, time
pathlib.Path("busy").touch()
while pathlib.Path("busy").exists():
    time.sleep(0.02)
"""


@contextmanager
def busy(folder, start):
    """`start` runs `BUSY_CELL` in a kernel that works in `folder`."""
    start()
    wait_until((folder / "busy").exists)
    try:
        yield
    finally:
        (folder / "busy").unlink()
