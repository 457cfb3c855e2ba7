"""Showing a page in the user's browser."""

import os
import sys
import tempfile
import webbrowser
from pathlib import Path


def open_in_browser(page: str) -> None:
    """Write HTML to a temporary file that only the user can read, and open it in the browser.

    The file is not deleted, as the browser may read it after Python has exited.
    """
    descriptor, name = tempfile.mkstemp(prefix="pcpwidget-", suffix=".html")
    with os.fdopen(descriptor, "wb") as file:
        file.write(page.encode())
    try:
        is_open = webbrowser.open_new_tab(Path(name).as_uri())
    except webbrowser.Error:
        is_open = False
    if not is_open:
        print(f"No browser could be opened. The plot is in {name}", file=sys.stderr)
