"""The project's own virtual environment, made on first use."""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / ".venv"
PROGRAMS = FOLDER / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")


def succeeds(*command: str | Path) -> bool:
    print("+", *command, flush=True)
    try:
        return subprocess.run(command, cwd=ROOT).returncode == 0
    except FileNotFoundError:
        return False


def run(*command: str | Path) -> None:
    if not succeeds(*command):
        sys.exit(f"failed: {' '.join(map(str, command))}")


def install(*requirements: str) -> None:
    """uv is several times quicker, but only pip knows of the mirrors in pip's settings."""
    quick = (PYTHON, "-m", "uv", "pip", "install", "--quiet", "--python", PYTHON)
    if not succeeds(*quick, *requirements):
        run(PYTHON, "-m", "pip", "install", "--quiet", *requirements)


def prepare(extra: str) -> None:
    """Install the project with an extra, and put its programs first on PATH."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"pcpwidget needs Python 3.11 or later, and this is {sys.version.split()[0]}")
    if not PYTHON.exists():
        venv.create(FOLDER, with_pip=True)
    os.environ["PATH"] = f"{PROGRAMS}{os.pathsep}{os.environ['PATH']}"
    # The system's certificates, as pip uses behind a company's proxy.
    os.environ.setdefault("UV_SYSTEM_CERTS", "1")
    # uv compiles nothing, so with this set every kernel would compile its libraries anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "uv")
    install("--editable", f".[{extra}]")
