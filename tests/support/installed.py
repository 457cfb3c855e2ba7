"""The package as a user gets it: built, and installed outside the checkout."""

import os
import shutil
import subprocess

from .environments import ROOT, uv
from .main_job import do_main_job, open_wine
from .servers import Server


def build(folder):
    """The wheel and the sdist."""
    uv("build", "--out-dir", folder, ROOT)
    [wheel], [sdist] = folder.glob("*.whl"), folder.glob("*.tar.gz")
    return wheel, sdist


def install_without_node(python, *arguments):
    """With only git and its helpers on PATH."""
    programs = python.parents[1] / "path"
    if not programs.exists():
        programs.mkdir()
        for name in ("git", "basename", "sed", "uname"):
            (programs / name).symlink_to(shutil.which(name))
    variables = {**os.environ, "PATH": str(programs)}
    uv("pip", "install", "--python", python, *arguments, env=variables, cwd=programs)


def run_in(python, *arguments):
    """What it prints. Python's own variables are ignored, as they could lead to the checkout."""
    done = subprocess.run(
        [python, "-I", *arguments], cwd=python.parents[1], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def run_tests_in(python, *paths):
    tests = [ROOT / "tests" / path for path in paths]
    run_in(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests)


def versions_in(python, *names):
    code = f"from importlib.metadata import version; print(*map(version, {names!r}))"
    return dict(zip(names, run_in(python, "-c", code).split(), strict=True))


def check_main_job(folder, python, page):
    with Server(folder, python).jupyter() as server:
        notebook = open_wine(server, page, "wine.ipynb")
        do_main_job(notebook)
        assert notebook.value("pcp.__file__").startswith(str(python.parents[1].resolve()))
        notebook.close()
