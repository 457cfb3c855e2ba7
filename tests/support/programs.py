"""Finding programs, with the standard library alone, as the set-up script needs it too."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

#: The same engine with no windows around it, so a page opens in a fraction of the time.
QUICK_CHROMIUM = "chromium-headless-shell"


def _first_on_path(*names):
    return next(filter(None, map(shutil.which, names)), None)


def find_chromium():
    """$PCPWIDGET_CHROMIUM, or one on PATH, or None for Playwright's own."""
    names = (QUICK_CHROMIUM, "chromium", "chromium-browser", "google-chrome")
    return os.environ.get("PCPWIDGET_CHROMIUM") or _first_on_path(*names)


def find_firefox():
    """$PCPWIDGET_FIREFOX, or one on PATH, or None."""
    return os.environ.get("PCPWIDGET_FIREFOX") or _first_on_path("firefox-esr", "firefox")


def debian_browsers_to_install():
    """The apt packages of each missing browser. None are wanted if $PCPWIDGET_CHROMIUM is set."""
    if os.environ.get("PCPWIDGET_CHROMIUM"):
        return []
    chromium = [] if shutil.which(QUICK_CHROMIUM) else [[QUICK_CHROMIUM, "fonts-inter"]]
    return chromium + ([] if find_firefox() else [["firefox-esr"]])


def find_python(version):
    """One beside this Python, where version managers keep theirs, or on PATH, or None."""
    home = Path(sys.base_prefix)
    beside = [
        *home.parent.glob(f"*{version}*/bin/python{version}"),
        *home.parent.parent.glob(f"{version}*/{home.name}/bin/python{version}"),
    ]
    for path in filter(None, (*beside, shutil.which(f"python{version}"))):
        # A version manager's stand-in is on PATH even when it leads nowhere.
        if subprocess.run([path, "-V"], capture_output=True).returncode == 0:
            return path
    return None
