"""The wheel with the lowest declared versions, among them ipywidgets 7.7, as in Colab."""

import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.version import Version
from support.environments import ROOT, new_environment, write_lowest_versions
from support.installed import (
    build,
    check_main_job,
    install_without_node,
    run_in,
    run_tests_in,
    versions_in,
)

pytestmark = pytest.mark.skipif(
    sys.version_info >= (3, 13), reason="the lowest versions have no wheels for this Python"
)

#: Dask and Spark are large downloads. `scripts/test.py --on lowest` has them too.
EXTRAS = ("matplotlib", "duckdb", "polars")
COLAB = ("ipykernel<7", "jupyterlab<4", "jupyterlab_widgets<2")
STILL_PICTURE = """
import pcpwidget as pcp
from IPython import InteractiveShell

plot = pcp.ParallelCoordinates({"a": [1, 2], "b": [2, 1]}, still=True)
shown, _ = InteractiveShell.instance().display_formatter.format(plot)
assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= set(shown), list(shown)
"""


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lowest")
    lowest = write_lowest_versions(folder / "lowest.txt", EXTRAS)
    wheel = f"{build(folder / 'dist')[0]}[{','.join(EXTRAS)}]"
    inner = new_environment(folder / "env")
    install_without_node(inner, "-c", lowest, wheel, *COLAB, "pandas", "scikit-learn", "pytest")
    return inner


def test_the_lowest_declared_versions_install_together(python):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [line for extra in EXTRAS for line in project["optional-dependencies"][extra]]
    declared = {
        wanted.name: Version(bound.version)
        for wanted in map(Requirement, project["dependencies"] + extras)
        for bound in wanted.specifier
        if bound.operator == ">=" and (not wanted.marker or wanted.marker.evaluate())
    }
    found = versions_in(python, *declared)
    assert {name: Version(version) for name, version in found.items()} == declared


def test_the_wheel_does_the_main_job(python, tmp_path, new_page):
    check_main_job(tmp_path, python, new_page(1500, 1200))


def test_a_still_picture_shows(python):
    run_in(python, "-c", STILL_PICTURE)


@pytest.mark.slow
def test_a_part_of_the_tests_for_each_library(python):
    run_tests_in(python, "ordering/test_optimal.py")
