"""Every notebook with its answers, and every example in the README and docs, runs."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(markdown):
    return re.findall(r"^```python\n(.*?)^```", markdown, re.S | re.M)


def by_name(path):
    return path.name


@pytest.mark.parametrize("path", NOTEBOOKS, ids=by_name)
def test_a_notebook_and_its_answers_run_without_warnings(path, tmp_path):
    notebook = nbformat.read(path, 4)
    answers = [code for cell in notebook.cells for code in examples(cell.source)]
    assert answers
    notebook.cells += map(nbformat.v4.new_code_cell, answers)
    folder = {"metadata": {"path": tmp_path}}
    NotebookClient(notebook, resources=folder, store_widget_state=False).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("application/vnd.jupyter.widget-view+json" in o.get("data", {}) for o in outputs)
    assert [output.text for output in outputs if "Warning" in output.get("text", "")] == []


@pytest.mark.parametrize("path", PAGES, ids=by_name)
def test_a_pages_examples_run_and_its_links_lead_somewhere(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = path.read_text(encoding="utf-8"), {}
    for example in examples(text):
        exec(compile(example, path.name, "exec"), names)
    links = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [link for link in links if not (path.parent / link).exists()] == []
