"""Further environments, made by uv. The set-up script uses this too, so it needs no package."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
#: What users install for the widget's own sake.
EXTRAS = ("matplotlib", "duckdb", "polars", "dask", "spark")


def uv(*arguments, by=sys.executable, **options):
    subprocess.run([by, "-m", "uv", "--quiet", *arguments], check=True, **options)


def new_environment(folder, python=sys.executable, by=sys.executable):
    """Gives its Python. `by` is a Python that has uv."""
    uv("venv", "--allow-existing", "--python", python, folder, by=by)
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def write_lowest_versions(path, extras, by=sys.executable):
    """As constraints: to uv, what a wheel requires is not direct, and would get the newest."""
    wanted = [f"--extra={extra}" for extra in extras]
    options = ("--resolution=lowest-direct", "--no-deps", "--no-header", "--no-annotate")
    path.unlink(missing_ok=True)
    source = ROOT / "pyproject.toml"
    uv("pip", "compile", source, *wanted, *options, "-o", path, by=by, stdout=subprocess.DEVNULL)
    return path
