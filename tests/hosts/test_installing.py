"""Clean environments outside the checkout, each doing the main job in its own JupyterLab."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.main_job import do_main_job, open_wine
from support.servers import Server

ROOT = Path(__file__).parents[2]
UV = (sys.executable, "-m", "uv", "--quiet")
COLAB = ("ipywidgets==7.7.1", "ipykernel<7", "jupyterlab<4", "jupyterlab_widgets<2")
STILL_PICTURE = """
import pcpwidget as pcp
from IPython import InteractiveShell

plot = pcp.ParallelCoordinates({"a": [1, 2], "b": [2, 1]}, still=True)
shown, _ = InteractiveShell.instance().display_formatter.format(plot)
assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= set(shown), list(shown)
"""


def run(*command, **options):
    subprocess.run(command, check=True, **options)


def python_with_the_other_pulp():
    """Python 3.11 gets PuLP 3, and later ones PuLP 4."""
    for version in ("3.13", "3.12") if sys.version_info < (3, 12) else ("3.11",):
        beside = Path(sys.base_prefix).parent.glob(f"*{version}*/bin/python3")
        for path in (*beside, shutil.which(f"python{version}")):
            if path and subprocess.run([path, "-V"], capture_output=True).returncode == 0:
                return path
    return None


def environment(folder, python, *requirements):
    """Installed with only git and its helpers on PATH, so with no Node."""
    (folder / "path").mkdir()
    for name in ("git", "basename", "sed", "uname"):
        (folder / "path" / name).symlink_to(shutil.which(name))
    run(*UV, "venv", "--python", python, folder / "env")
    inner = folder / "env" / "bin" / "python"
    variables = {**os.environ, "PATH": str(folder / "path")}
    wanted = (*requirements, "pandas", "scikit-learn")
    run(*UV, "pip", "install", "--python", inner, *wanted, env=variables, cwd=folder)
    return inner


def check_main_job(folder, python, page):
    with Server(folder, python).jupyter() as server:
        notebook = open_wine(server, page, "wine.ipynb")
        do_main_job(notebook)
        assert notebook.value("pcp.__file__").startswith(str(folder.resolve()))
        notebook.run("import ipywidgets, pulp, importlib.metadata as m")
        majors = notebook.value("[m.version(name)[0] for name in ('ipywidgets', 'pulp')]")
        notebook.close()
    return majors


def test_the_wheel_with_ipywidgets_7_as_in_colab(tmp_path, new_page):
    run(*UV, "build", "--out-dir", tmp_path, ROOT)
    python = environment(tmp_path, sys.executable, *tmp_path.glob("*.whl"), *COLAB, "matplotlib")
    assert list(tmp_path.glob("env/lib/*/site-packages/pcpwidget/py.typed"))
    assert check_main_job(tmp_path, python, new_page(1500, 1200))[0] == "7"
    run(python, "-c", STILL_PICTURE, cwd=tmp_path)


def test_a_git_url_with_no_node_and_the_other_pulp(tmp_path, new_page):
    origin = tmp_path / "origin"
    shutil.copytree(ROOT / "src", origin / "src")
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, origin)
    git = ("git", "-C", origin, "-c", "user.name=Test", "-c", "user.email=test@example.org")
    for arguments in (("init", "-q"), ("add", "."), ("commit", "-qm", "Test", "--no-gpg-sign")):
        run(*git, *arguments)

    other = python_with_the_other_pulp()
    url = f"git+{origin.as_uri()}"
    python = environment(tmp_path, other or sys.executable, url, "jupyterlab", "pytest")
    pulp = check_main_job(tmp_path, python, new_page(1500, 1200))[1]
    if other is None:
        pytest.skip("the install works, but no other Python is here to try the other PuLP")
    assert pulp == ("4" if sys.version_info < (3, 12) else "3")
    solver_tests = ROOT / "tests" / "math" / "test_optimal.py"
    run(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", solver_tests)
