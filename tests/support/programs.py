"""Finding programs, with the standard library alone, as the set-up script needs it too."""

import os
import shutil


def find_chromium():
    """$PCPWIDGET_CHROMIUM, or one on PATH, or None for Playwright's own."""
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("PCPWIDGET_CHROMIUM") or next(
        filter(None, map(shutil.which, names)), None
    )
