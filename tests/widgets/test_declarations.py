"""Types, traits, signatures, view states and the docs agree on what the settings are."""

import inspect
import json
import pydoc
import re
import subprocess
import sys
from pathlib import Path

import pytest
import traitlets
from support.kernel import WIDGETS
from support.tables import iris

import pcpwidget as pcp
from pcpwidget.widgets.traits import declared_settings

ROOT = Path(__file__).parents[2]
MISTAKES = """import pcpwidget as pcp

plot = pcp.ParallelCoordinates([], color="a", order="optimal", lines="curved", columns=["a"])
plot.update(height=300, flipped=["a"], ranges={"a": (0, 1)})
names: list[str] = plot.order
pcp.compare([], ["table"], board_measures=["pearson"], still=True)
pcp.ParallelCoordinates([], colour="a")  # wrong
plot.update(height="tall")  # wrong
plot.update(lines="wavy")  # wrong
pcp.GrandTour([], lines="curved")  # wrong
pcp.compare([], order=["a"])  # wrong
pcp.ParallelCoordinates3D([]).update(columns=["a"])  # wrong
count: int = plot.order  # wrong
"""


@pytest.mark.filterwarnings("ignore:Widget.* is deprecated")
@pytest.mark.parametrize("make", WIDGETS.values())
def test_keywords_traits_and_states_have_the_same_settings(make):
    widget = make(iris())
    settings = declared_settings(type(widget))
    assert set(inspect.signature(widget.update).parameters) == set(settings)
    assert set(widget.view_state()["settings"]) - {"pose"} == set(settings)
    for function in (make, type(widget)):
        parameters = inspect.signature(function).parameters
        arguments = {"data", "columns", "hover", "still", "pushdown"}
        assert set(parameters) - {"orders"} == {*settings, *arguments}
        shown = pydoc.render_doc(function, renderer=pydoc.plaintext)
        for name, setting in settings.items():
            assert parameters[name].default == setting.initial
            assert setting.help in shown


@pytest.mark.parametrize("make", WIDGETS.values())
def test_the_docs_describe_each_setting(make):
    docs = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    for name, setting in declared_settings(type(make(iris()))).items():
        assert f"| `{name}` | {setting.help} |" in docs


def test_the_docs_have_no_other_settings():
    docs = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    tables = "".join(re.findall(r"\| Setting \|.*?\n\n", docs, re.DOTALL))
    declared = {n for make in WIDGETS.values() for n in declared_settings(type(make(iris())))}
    assert set(re.findall(r"^\| `(\w+)`", tables, re.MULTILINE)) == declared


def test_the_page_and_python_know_the_same_commands():
    wire = (ROOT / "js" / "src" / "model" / "wire.ts").read_text(encoding="utf-8")
    commands = wire[wire.index("export type Command") :].partition("\n\n")[0]
    sent = set(re.findall(r'"(\w+)"', " ".join(re.findall(r"type: ([^;}]+)", commands))))
    assert sent == {name for make in WIDGETS.values() for name in make(iris())._channel.commands}


def test_shift_tab_shows_the_settings():
    from IPython import version_info
    from IPython.core.oinspect import Inspector

    inspector = Inspector(theme_name="nocolor") if version_info >= (9,) else Inspector()
    shown = inspector._get_info(pcp.ParallelCoordinates, "ParallelCoordinates")["text/plain"]
    assert "axis_shape" in shown
    assert "bars on each axis, selected against all" in shown


@pytest.mark.parametrize("checker", ["mypy", "pyright"])
def test_type_checkers_catch_wrong_settings(checker, tmp_path):
    if checker == "pyright" and traitlets.version_info < (5, 15):
        pytest.skip("before traitlets 5.15, pyright checks no constructor of a class with traits")
    program = tmp_path / "program.py"
    program.write_text(MISTAKES)
    options = {
        "mypy": ["--cache-dir", ROOT / ".mypy_cache", "--follow-imports=silent"],
        "pyright": ["--outputjson", "--pythonpath", sys.executable],
    }
    command = [sys.executable, "-m", checker, *options[checker], program]
    output = subprocess.run(command, capture_output=True, text=True, cwd=ROOT).stdout
    if checker == "mypy":
        lines = {int(line) for line in re.findall(r"program\.py:(\d+): error", output)}
    else:
        found = json.loads(output[output.index("{") :])["generalDiagnostics"]
        lines = {each["range"]["start"]["line"] + 1 for each in found}
    assert lines == {n for n, line in enumerate(MISTAKES.splitlines(), 1) if "# wrong" in line}
