"""Install what is needed and open the first notebook. Arguments go to JupyterLab."""

import os
import sys
from contextlib import suppress

from environment import PYTHON, prepare, run

prepare("lab")
as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
# Unlike a file argument, this also holds for the address that is printed.
first = "--LabApp.default_url=/lab/tree/1-a-first-plot.ipynb"
with suppress(KeyboardInterrupt):
    run(PYTHON, "-m", "jupyterlab", "--notebook-dir=notebooks", first, *as_root, *sys.argv[1:])
