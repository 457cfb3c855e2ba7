"""Showing a page in the user's browser."""

import os
import sys
import tempfile
import webbrowser
from pathlib import Path


def open_in_browser(page: str) -> None:
    """Only the user can read the file. It stays, as the browser may read it after Python ends."""
    descriptor, name = tempfile.mkstemp(prefix="pcpwidget-", suffix=".html")
    with os.fdopen(descriptor, "wb") as file:
        file.write(page.encode())
    try:
        is_open = webbrowser.open_new_tab(Path(name).as_uri())
    except webbrowser.Error:
        is_open = False
    if not is_open:
        print(f"No browser could be opened. The plot is in {name}", file=sys.stderr)
