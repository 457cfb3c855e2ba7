"""What would be published, and the sdist and a git URL on another Python."""

import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest
from support.environments import ROOT, new_environment
from support.installed import (
    build,
    check_main_job,
    install_without_node,
    run_tests_in,
    versions_in,
)
from support.programs import find_python

#: Python 3.11 gets PuLP 3, and later ones PuLP 4.
OTHER_VERSION, OTHER_PULP = ("3.13", "4") if sys.version_info < (3, 12) else ("3.11", "3")
OTHER_PYTHON = find_python(OTHER_VERSION)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build(tmp_path_factory.mktemp("dist"))


@pytest.fixture(scope="module")
def python(built, tmp_path_factory):
    inner = new_environment(tmp_path_factory.mktemp("env"), OTHER_PYTHON or sys.executable)
    install_without_node(inner, built[1], "jupyterlab", "pandas", "scikit-learn", "pytest")
    return inner


def files_in(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }


def test_the_wheel_and_the_sdist_pass_twine(built):
    subprocess.run([sys.executable, "-m", "twine", "check", "--strict", *built], check=True)


def test_they_hold_the_whole_package_and_no_strays(built):
    with zipfile.ZipFile(built[0]) as wheel, tarfile.open(built[1]) as sdist:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
        tops = {name.split("/")[1] for name in sdist.getnames()}
    assert packed == {f"pcpwidget/{name}" for name in files_in(ROOT / "src" / "pcpwidget")}
    front_end = {"js", "package.json", "package-lock.json", "tsconfig.json"}
    assert tops == {"src", "README.md", "pyproject.toml", "PKG-INFO", ".gitignore", *front_end}


def test_the_sdist_does_the_main_job(python, tmp_path, new_page):
    check_main_job(tmp_path, python, new_page(1500, 1200))


@pytest.mark.skipif(not OTHER_PYTHON, reason=f"Python {OTHER_VERSION} is not installed")
def test_the_other_python_and_its_pulp(python):
    assert versions_in(python, "pulp")["pulp"][0] == OTHER_PULP
    run_tests_in(python, "ordering/test_optimal.py", "released")


def test_a_git_url_installs_the_whole_package_with_no_node(tmp_path):
    origin = tmp_path / "origin"
    shutil.copytree(ROOT / "src", origin / "src")
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, origin)
    git = ("git", "-C", origin, "-c", "user.name=Test", "-c", "user.email=test@example.org")
    for arguments in (("init", "-q"), ("add", "."), ("commit", "-qm", "Test", "--no-gpg-sign")):
        subprocess.run([*git, *arguments], check=True)

    install_without_node(new_environment(tmp_path / "env"), "--no-deps", f"git+{origin.as_uri()}")
    [installed] = tmp_path.glob("env/lib/*/site-packages/pcpwidget")
    assert files_in(installed) == files_in(ROOT / "src" / "pcpwidget")
